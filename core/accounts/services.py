"""Accounts, memberships, invitations and API tokens."""

import hashlib
import logging
import secrets
from datetime import timedelta
from uuid import UUID

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from calculations.errors import InputError
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.models import ApiToken, Invitation, Membership, Organisation, Role, User

log = logging.getLogger("flarebook")
INVITATION_LIFETIME = timedelta(days=7)
_PRINTED_MAIL = "django.core.mail.backends.console.EmailBackend"


def hash_secret(secret: str) -> str:
    # The secrets are long and random, so a fast hash is enough.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def first_visit_is_open() -> bool:
    """In production a stranger could be the first visitor, so the owner is invited from the command line."""
    return not settings.PRODUCTION and not User.objects.exists()


def create_user(email: str, name: str, password: str) -> User:
    user = User(email=email.lower(), name=name)
    user.set_password(password)
    user.save()
    return user


@transaction.atomic
def found_organisation(owner: User, name: str) -> Membership:
    organisation = Organisation.objects.create(name=name)
    return Membership.objects.create(user=owner, organisation=organisation, role=Role.OWNER)


def create_invitation(
    organisation: Organisation, email: str, role: str, project_id: UUID | None = None
) -> tuple[Invitation, str]:
    """The invitation and the path of its link, which is not stored."""
    if (role == Role.VALIDATOR) != (project_id is not None):
        raise InputError("A validator is invited to one project; every other role to all.", "project_id")
    if project_id and not organisation.projects.filter(pk=project_id).exists():
        raise InputError("Your organisation has no such project.", "project_id")
    secret = secrets.token_urlsafe(32)
    invitation = Invitation.objects.create(
        organisation=organisation,
        email=email.lower(),
        role=role,
        project_id=project_id,
        secret_hash=hash_secret(secret),
        expires_at=timezone.now() + INVITATION_LIFETIME,
    )
    return invitation, reverse("invitation", args=[secret])


def invite(
    actor: Actor, request: HttpRequest, email: str, role: str, project_id: UUID | None = None
) -> tuple[Invitation, str]:
    """Invite by e-mail. The link is returned too, to pass on where the mail did not go."""
    actor.require_owner()
    with transaction.atomic():
        invitation, path = create_invitation(actor.organisation, email, role, project_id)
        record_change(actor, "invited", f"{email} as {invitation.get_role_display().lower()}", project_id)
    link = request.build_absolute_uri(path)
    body = f"{actor.email} invites you to {actor.organisation} on Flarebook. This link works for 7 days:\n\n{link}\n"
    invitation.mailed = _mail(invitation.email, "Your invitation to Flarebook", body)
    Invitation.objects.filter(pk=invitation.pk).update(mailed=invitation.mailed)
    return invitation, link


def _mail(address: str, subject: str, body: str) -> bool:
    """Whether a mail server took it."""
    try:
        send_mail(subject, body, None, [address])
    except (OSError, ValueError):
        log.exception("“%s” could not be mailed", subject)
        return False
    return settings.EMAIL_BACKEND != _PRINTED_MAIL


@transaction.atomic
def withdraw_invitation(actor: Actor, invitation: Invitation) -> None:
    actor.require_owner()
    record_change(actor, "withdrew", f"the invitation of {invitation}", invitation.project_id)
    invitation.delete()


@transaction.atomic
def accept_invitation(invitation: Invitation, user: User) -> Membership:
    """An invitation never lowers the access that a member already has."""
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise ConflictError("This invitation has been used.")
    membership, _ = Membership.objects.get_or_create(
        user=user, organisation=invitation.organisation, defaults={"role": invitation.role}
    )
    membership.role = min(membership.role, invitation.role, key=Role.values.index)
    if invitation.project_id:
        membership.project_ids = sorted({*membership.project_ids, str(invitation.project_id)})
    membership.save()
    record_change(
        Actor(membership, "form"),
        "joined",
        f"as {membership.get_role_display().lower()}",
        invitation.project_id,
    )
    return membership


def _keep_an_owner(membership: Membership) -> None:
    owners = Membership.objects.select_for_update().filter(
        organisation=membership.organisation, role=Role.OWNER
    )
    if list(owners) == [membership]:
        raise ConflictError("An organisation needs an owner. Make someone else an owner first.")


@transaction.atomic
def change_role(actor: Actor, membership: Membership, role: str) -> None:
    actor.require_owner()
    if role not in (Role.OWNER, Role.EDITOR, Role.READER):
        raise InputError("Should be owner, editor or reader. A validator is invited to a project.", "role")
    if role != Role.OWNER:
        _keep_an_owner(membership)
    record_change(actor, "changed", f"Member {membership}", None, {"role": membership.role}, {"role": role})
    membership.role = role
    membership.save()


@transaction.atomic
def remove_member(actor: Actor, membership: Membership) -> None:
    actor.require_owner()
    _keep_an_owner(membership)
    record_change(actor, "removed", f"Member {membership}")
    membership.delete()


@transaction.atomic
def end_validation(actor: Actor, membership: Membership, project_id: UUID) -> None:
    """Take one project from a validator. With none left, the membership ends."""
    actor.require_owner()
    if membership.role != Role.VALIDATOR:
        raise ConflictError(f"{membership} is no validator.")
    record_change(actor, "removed", f"Validator {membership}", project_id)
    membership.project_ids = [other for other in membership.project_ids if other != str(project_id)]
    if membership.project_ids:
        membership.save()
    else:
        membership.delete()


@transaction.atomic
def create_token(actor: Actor, name: str) -> tuple[ApiToken, str]:
    """The token and its secret, which is shown once and not stored."""
    secret = f"fb_{secrets.token_urlsafe(32)}"
    token = ApiToken.objects.create(
        membership=actor.membership, name=name, prefix=secret[:9], secret_hash=hash_secret(secret)
    )
    record_change(actor, "created", f"API token “{name}”")
    return token, secret


@transaction.atomic
def revoke_token(actor: Actor, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record_change(actor, "revoked", f"API token “{token}”")
