"""Signing in, accepting an invitation, and one's own account."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.accounts import services
from core.accounts.access import SESSION_KEY, actor_of, memberships_of
from core.accounts.sessions import await_code, sign_in_as
from core.accounts.two_factor import authenticator_of
from core.forms.accounts import NameForm, NewUserForm
from core.models import Invitation, User


@method_decorator(login_not_required, name="dispatch")
class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        return (
            redirect("welcome")
            if services.first_visit_is_open()
            else super().dispatch(request, *args, **kwargs)
        )

    def form_valid(self, form: Any) -> HttpResponse:
        if not authenticator_of(form.get_user()):
            return super().form_valid(form)
        await_code(self.request, form.get_user(), self.get_success_url())
        return redirect("sign-in-code")


@login_not_required
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    invited = get_object_or_404(
        Invitation, secret_hash=services.hash_secret(secret), expires_at__gt=timezone.now()
    )
    user = User.objects.filter(email=invited.email).first()
    if user and user != request.user:
        messages.info(request, f"Sign in as {invited.email} to accept the invitation.")
        return auth_views.redirect_to_login(request.path)
    form = None if user else NewUserForm(request.POST if request.method == "POST" else None)
    if request.method == "POST" and (form is None or form.is_valid()):
        with transaction.atomic():
            if form:
                user = services.create_user(invited.email, **form.cleaned_data)
            assert user
            services.accept_invitation(invited, user)
        sign_in_as(request, user)
        request.session[SESSION_KEY] = str(invited.organisation_id)
        return redirect("project", invited.project_id) if invited.project_id else redirect("home")
    return render(request, "accounts/invitation.html", {"invitation": invited, "form": form})


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    actor, secret = actor_of(request), None
    form = NameForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        _, secret = services.create_token(actor, form.cleaned_data["name"])
        form = NameForm()
    context = {
        "form": form,
        "secret": secret,
        "tokens": actor.membership.tokens.all(),
        "authenticator": authenticator_of(actor.membership.user),
    }
    return render(request, "accounts/account.html", context)


@require_POST
def revoke_token(request: HttpRequest, token_id: str) -> HttpResponse:
    actor = actor_of(request)
    services.revoke_token(actor, get_object_or_404(actor.membership.tokens, pk=token_id))
    messages.success(request, "The token is revoked.")
    return redirect("account")


@require_POST
def switch_organisation(request: HttpRequest) -> HttpResponse:
    chosen = request.POST.get("organisation")
    if chosen not in [str(membership.organisation_id) for membership in memberships_of(request)]:
        raise Http404
    request.session[SESSION_KEY] = chosen
    return redirect("home")
