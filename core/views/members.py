"""The owner's page of members and invitations."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from core.accounts import services, two_factor
from core.accounts.access import actor_of
from core.forms.accounts import InvitationForm


@never_cache
def members(request: HttpRequest) -> HttpResponse:
    actor, invited, link = actor_of(request), None, None
    actor.require_owner()
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        invited, link = services.invite(actor, request, **form.cleaned_data)
        form = InvitationForm()
    context = {
        "form": form,
        "invited": invited,
        "link": link,
        "members": actor.organisation.memberships.select_related("user"),
        "protected": two_factor.protected_users(actor.organisation),
        "invitations": actor.organisation.invitations.all(),
    }
    return render(request, "accounts/members.html", context)


@require_POST
def change_member(request: HttpRequest, member_id: str) -> HttpResponse:
    actor = actor_of(request)
    member = get_object_or_404(actor.organisation.memberships, pk=member_id)
    if "remove" in request.POST:
        services.remove_member(actor, member)
    else:
        services.change_role(actor, member, request.POST.get("role", ""))
    messages.success(request, "The access is changed.")
    return redirect("home" if member.user_id == actor.membership.user_id else "members")


@require_POST
def withdraw_invitation(request: HttpRequest, invitation_id: str) -> HttpResponse:
    actor = actor_of(request)
    services.withdraw_invitation(actor, get_object_or_404(actor.organisation.invitations, pk=invitation_id))
    return redirect("members")
