"""What a browser's session has proved, and the middleware that holds every page to it."""

import time
from collections.abc import Callable
from typing import Any

from django.contrib import auth
from django.contrib.auth.middleware import AuthenticationMiddleware
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

from core.accounts.access import memberships_of
from core.accounts.two_factor import authenticator_of
from core.models import User

CODE_SECONDS = 600
"""How long a right password waits for its code."""
_AWAITED, _PROVED = "awaited_code", "authenticator"
_OPEN_BEFORE_SETTING_UP = ("two-factor", "sign-out", "switch-organisation")


def sign_in_as(request: HttpRequest, user: User) -> None:
    auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")


def await_code(request: HttpRequest, user: User, destination: str) -> None:
    """The password was right, but nobody is signed in yet."""
    request.session.cycle_key()
    request.session[_AWAITED] = {
        "user": str(user.pk),
        "password": user.get_session_auth_hash(),
        "until": time.time() + CODE_SECONDS,
        "destination": destination,
    }


def awaited_user(request: HttpRequest) -> User | None:
    awaited = request.session.get(_AWAITED)
    if not awaited or awaited["until"] < time.time():
        return None
    user = User.objects.filter(pk=awaited["user"]).first()
    return (
        user
        if user and user.get_session_auth_hash() == awaited["password"] and authenticator_of(user)
        else None
    )


def finish_signing_in(request: HttpRequest, user: User) -> str:
    """Once the code is right. Returns the address that the user was going to."""
    destination = request.session.pop(_AWAITED)["destination"]
    sign_in_as(request, user)
    note_proof(request, user)
    return destination


def note_proof(request: HttpRequest, user: User) -> None:
    """This session has shown a code of the user's present authenticator, or has just removed it."""
    request.session.cycle_key()
    request.session[_PROVED] = _authenticator_id(user)


def _authenticator_id(user: User) -> int | None:
    device = authenticator_of(user)
    return device.pk if device else None


def _proven_user(request: HttpRequest) -> User | AnonymousUser:
    user = auth.get_user(request)
    if isinstance(user, User) and request.session.get(_PROVED) != _authenticator_id(user):
        request.session.flush()
        return AnonymousUser()
    return user


class ProvenUserMiddleware(AuthenticationMiddleware):
    """Ends a session that has not proved its user's present authenticator, however it was signed in."""

    def process_request(self, request: HttpRequest) -> None:
        request.user = SimpleLazyObject(lambda: _proven_user(request))  # type: ignore[assignment]


class TwoFactorRequiredMiddleware(MiddlewareMixin):
    """Where the organisation requires two-factor sign-in, a member without it can only set it up."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        match = request.resolver_match
        if not getattr(view, "login_required", True) or (
            match and match.view_name in _OPEN_BEFORE_SETTING_UP
        ):
            return None
        memberships = memberships_of(request)
        if (
            not memberships
            or not memberships[0].organisation.requires_two_factor
            or request.session.get(_PROVED)
        ):
            return None
        if request.method == "GET" and "HX-Request" not in request.headers:
            return redirect("two-factor")
        # A redirect would lose what was typed.
        raise PermissionDenied(
            "Your organisation requires two-factor sign-in. Set it up under Account in another tab, then try again."
        )
