"""A user's authenticator app and recovery codes. django-otp checks the codes, spends them and slows guessing."""

import hashlib
import math
import re
from base64 import b64encode
from datetime import datetime

import django_otp
from django.db import transaction
from django.utils import timezone
from django.utils.timesince import timeuntil
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from calculations.errors import InputError
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.models import Organisation, User

RECOVERY_CODES = 10


def authenticator_of(user: User) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=user).first()


def recovery_codes_left(user: User) -> int:
    return StaticToken.objects.filter(device__user=user).count()


def protected_users(organisation: Organisation) -> set[object]:
    """The ids of the members who have two-factor sign-in."""
    devices = TOTPDevice.objects.filter(user__memberships__organisation=organisation)
    return set(devices.values_list("user_id", flat=True))


def _plain(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()


def _digest(recovery_code: str) -> str:
    """As much of a hash as django-otp's column holds: 96 bits, for a code of 80."""
    return b64encode(hashlib.sha256(recovery_code.encode(errors="replace")).digest()).decode()[:16]


def is_recovery_code(code: str) -> bool:
    return not re.fullmatch(r"[0-9]{1,8}", _plain(code))


def spend_code(user: User, code: str) -> None:
    """Takes either kind. Call it outside a transaction, whose rollback would forget a wrong guess."""
    kind, token = (
        (StaticDevice, _digest(_plain(code))) if is_recovery_code(code) else (TOTPDevice, _plain(code))
    )
    device = kind.objects.filter(user=user).first()
    if device and (wait := device.verify_is_allowed()[1]):
        raise InputError(f"After a wrong code there is a wait. Try again in {_until(wait['locked_until'])}.")
    if not device or not django_otp.verify_token(user, device.persistent_id, token):
        raise InputError("This code is wrong, or has been used. Each code works once.")


def _until(moment: datetime) -> str:
    seconds = max(1, math.ceil((moment - timezone.now()).total_seconds()))
    return f"{seconds} s" if seconds < 120 else timeuntil(moment)


def _record(user: User, action: str, subject: str) -> None:
    for membership in user.memberships.select_related("organisation"):
        record_change(Actor(membership, "form"), action, subject)


def _replace_recovery_codes(user: User) -> list[str]:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="Recovery codes")
    codes = [StaticToken.random_token() + StaticToken.random_token() for _ in range(RECOVERY_CODES)]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=_digest(code)) for code in codes)
    return ["-".join(re.findall("....", code)) for code in codes]


@transaction.atomic
def turn_on(user: User, key: str, code: str) -> list[str]:
    """`code` shows that the app has the key. Returns the recovery codes, which are not stored."""
    User.objects.select_for_update().get(pk=user.pk)
    if authenticator_of(user):
        raise ConflictError("Two-factor sign-in is already on.")
    if not TOTPDevice.objects.create(user=user, name="Authenticator app", key=key).verify_token(_plain(code)):
        raise InputError("This is not the app’s current code. Check that the phone’s clock is right.")
    _record(user, "turned on", "two-factor sign-in")
    return _replace_recovery_codes(user)


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    User.objects.select_for_update().get(pk=user.pk)
    _record(user, "made", "new recovery codes")
    return _replace_recovery_codes(user)


@transaction.atomic
def turn_off(user: User, by_operator: bool = False) -> None:
    for kind in (TOTPDevice, StaticDevice):
        kind.objects.filter(user=user).delete()
    if by_operator:
        _record(user, "had", "two-factor sign-in turned off by the operator")
    else:
        _record(user, "turned off", "two-factor sign-in")


@transaction.atomic
def set_required(actor: Actor, required: bool) -> None:
    actor.require_owner()
    if required and not authenticator_of(actor.membership.user):
        raise ConflictError("Turn on two-factor sign-in for yourself first, under Account.")
    Organisation.objects.filter(pk=actor.organisation.pk).update(requires_two_factor=required)
    record_change(actor, "required" if required else "stopped requiring", "two-factor sign-in")
