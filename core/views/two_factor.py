"""Two-factor sign-in: giving a code, setting it up, changing it, and requiring it."""

import re
from base64 import b32encode

import segno
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from calculations.errors import InputError
from core.accounts import sessions, two_factor
from core.accounts.access import actor_of
from core.forms.two_factor import CodeForm, ProofForm, SetUpForm
from core.models import User

_OFFERED_KEY = "offered_key"


@login_not_required
@never_cache
def code(request: HttpRequest) -> HttpResponse:
    user = sessions.awaited_user(request)
    if user is None:
        if request.method == "POST":
            messages.info(request, "That sign-in has lapsed. Start again.")
        return redirect("sign-in")
    form = CodeForm(request, user)
    form.fields["code"].widget.attrs["autofocus"] = True
    if not form.is_valid():
        return render(request, "accounts/code.html", {"form": form})
    if two_factor.is_recovery_code(form.cleaned_data["code"]):
        left = two_factor.recovery_codes_left(user)
        messages.warning(
            request, f"Recovery codes left: {left}. Make new ones, or set up a new phone, under Account."
        )
    return redirect(sessions.finish_signing_in(request, user))


@never_cache
def own(request: HttpRequest) -> HttpResponse:
    user = request.user
    assert isinstance(user, User)
    return _change(request, user) if two_factor.authenticator_of(user) else _set_up(request, user)


def _set_up(request: HttpRequest, user: User) -> HttpResponse:
    key, form = request.session.setdefault(_OFFERED_KEY, default_key()), SetUpForm(request, user)
    if form.is_valid():
        try:
            codes = two_factor.turn_on(user, key, form.cleaned_data["code"])
        except InputError as error:
            form.add_error("code", str(error))
        else:
            del request.session[_OFFERED_KEY]
            sessions.note_proof(request, user)
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
    offered = TOTPDevice(user=user, key=key)
    context = {
        "form": form,
        "picture": segno.make_qr(offered.config_url).svg_data_uri(light="white", omitsize=True),
        "key": " ".join(re.findall("....", b32encode(offered.bin_key).decode())),
    }
    return render(request, "accounts/two_factor_set_up.html", context)


def _change(request: HttpRequest, user: User) -> HttpResponse:
    form = ProofForm(request, user)
    if "renew" in request.POST and form.is_valid():
        return render(
            request, "accounts/recovery_codes.html", {"codes": two_factor.renew_recovery_codes(user)}
        )
    if "turn_off" in request.POST and form.is_valid():
        two_factor.turn_off(user)
        sessions.note_proof(request, user)
        messages.success(request, "Two-factor sign-in is off.")
        return redirect("account")
    if request.method == "POST" and not {"renew", "turn_off"} & request.POST.keys():
        return redirect(
            "two-factor"
        )  # The set-up page was sent again; showing its errors would spend a code.
    return render(
        request, "accounts/two_factor.html", {"form": form, "left": two_factor.recovery_codes_left(user)}
    )


@never_cache
def requirement(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require_owner()
    if "require" in request.POST:
        two_factor.set_required(actor, True)
        messages.success(request, "Two-factor sign-in is now required.")
    elif actor.organisation.requires_two_factor:
        form = ProofForm(request, actor.membership.user)
        if not form.is_valid():
            return render(request, "accounts/two_factor_optional.html", {"form": form})
        two_factor.set_required(actor, False)
        messages.success(request, "Two-factor sign-in is now optional.")
    return redirect("members")
