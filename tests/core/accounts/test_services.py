import hashlib
import re
from datetime import timedelta
from smtplib import SMTPRecipientsRefused
from unittest.mock import Mock

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from core.models import ApiToken, Invitation, Membership
from tests.support.pages import html, submit, text
from tests.support.people import PASSWORD, api_client

NEWCOMER = {"name": "Newcomer", "password": PASSWORD}


def invite(owner, email, role="reader"):
    return text(owner.client.post(reverse("members"), {"email": email, "role": role}), "#link")


def sign_in(email, password):
    return Client().post(reverse("sign-in"), {"username": email, "password": password})


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(editor):
    secret = text(editor.client.post(reverse("account"), {"name": "Laptop"}), "#secret")
    row = ApiToken.objects.values().get()
    assert secret not in str(row) + editor.client.get(reverse("account")).text
    assert row["secret_hash"] == hashlib.sha256(secret.encode()).hexdigest()
    assert api_client(secret).get("/api/v1/projects/").status_code == 200
    editor.client.post(reverse("revoke-token", args=[row["id"]]))
    assert api_client(secret).get("/api/v1/projects/").status_code == 401


def test_tokens_are_managed_through_the_api_by_their_holder_alone(editor, owner):
    made = editor.api.post("/api/v1/tokens/", {"name": "Script"}).json()
    assert made["secret"] not in editor.api.get("/api/v1/tokens/").text
    assert owner.api.delete(f"/api/v1/tokens/{made['id']}/").status_code == 404
    assert editor.api.delete(f"/api/v1/tokens/{made['id']}/").status_code == 204
    assert api_client(made["secret"]).get("/api/v1/tokens/").status_code == 401


def test_a_token_follows_its_members_role_and_goes_with_the_member(owner, editor):
    member = f"/api/v1/members/{editor.membership.pk}/"
    assert editor.api.post("/api/v1/projects/", {}).status_code == 400
    owner.api.put(member, {"role": "reader"})
    assert editor.api.post("/api/v1/projects/", {}).status_code == 403
    owner.api.delete(member)
    assert editor.api.get("/api/v1/projects/").status_code == 401
    assert editor.client.get("/").status_code == 403


def test_an_invitation_works_once(owner, client, mailoutbox):
    link = invite(owner, "New@Example.com", "editor")
    assert link in mailoutbox[0].body
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert submit(client, link, NEWCOMER).url == "/"
    assert Membership.objects.get(user__email="new@example.com").role == "editor"
    assert Client().get(link).status_code == 404


def test_an_expired_or_withdrawn_invitation_is_gone(owner, client):
    expired = invite(owner, "late@example.com")
    Invitation.objects.update(expires_at=timezone.now())
    withdrawn = owner.api.post("/api/v1/invitations/", {"email": "no@example.com", "role": "reader"}).json()
    owner.client.post(reverse("withdraw-invitation", args=[withdrawn["id"]]))
    assert [client.get(link).status_code for link in (expired, withdrawn["link"])] == [404, 404]


def test_someone_with_an_account_signs_in_to_join_and_can_switch(owner, outsider, client, scenario):
    link = invite(owner, outsider.user.email)
    assert client.post(link, NEWCOMER).url.startswith("/sign-in/")
    submit(outsider.client, link)
    assert "Test landfill" in text(outsider.client.get("/"))
    outsider.client.post(
        reverse("switch-organisation"), {"organisation": outsider.membership.organisation_id}
    )
    assert "Test landfill" not in text(outsider.client.get("/"))


@pytest.mark.parametrize("role", ["editor", "reader"])
def test_only_owners_manage_members(request, role):
    member = request.getfixturevalue(role)
    promotion = reverse("change-member", args=[member.membership.pk])
    assert member.client.get(reverse("members")).status_code == 403
    assert member.client.post(promotion, {"role": "owner"}).status_code == 403
    assert member.api.get("/api/v1/members/").status_code == 403
    assert (
        member.api.post("/api/v1/invitations/", {"email": "a@example.com", "role": "owner"}).status_code
        == 403
    )


def test_an_owner_manages_no_other_organisations_members(outsider, editor):
    assert outsider.client.post(reverse("change-member", args=[editor.membership.pk])).status_code == 404
    assert outsider.api.delete(f"/api/v1/members/{editor.membership.pk}/").status_code == 404


@pytest.mark.parametrize("change", [{"role": "editor"}, {"remove": ""}])
def test_the_last_owner_stays(owner, change):
    assert owner.client.post(reverse("change-member", args=[owner.membership.pk]), change).status_code == 409
    assert Membership.objects.get().role == "owner"


def test_signing_in_ignores_case_and_locks_after_five_failures(editor):
    assert sign_in("Editor@Example.com", PASSWORD).url == "/"
    for _ in range(5):
        sign_in("EDITOR@example.com", "mistyped")
    assert html(sign_in("editor@example.com", PASSWORD)).h1.text == "Too many attempts"


def test_a_forgotten_password_is_reset_by_mail(editor, client, mailoutbox):
    submit(client, reverse("password_reset"), {"email": editor.user.email})
    page = client.get(re.search(r"http\S+", mailoutbox[0].body)[0], follow=True)
    submit(client, page, dict.fromkeys(["new_password1", "new_password2"], "another long password"))
    assert sign_in(editor.user.email, "another long password").url == "/"


def reset_link(client, member, mailoutbox):
    submit(client, reverse("password_reset"), {"email": member.user.email.upper()})
    return re.search(r"http\S+", mailoutbox[-1].body)[0]


def test_a_reset_link_works_once_and_ends_the_open_sessions(editor, client, mailoutbox):
    assert editor.client.get("/").status_code == 200
    link = reset_link(client, editor, mailoutbox)
    typed = dict.fromkeys(["new_password1", "new_password2"], "another long password")
    submit(client, client.get(link, follow=True), typed)
    assert not html(Client().get(link, follow=True)).select("input[type=password]")
    assert editor.client.get("/").url.startswith("/sign-in/")
    assert sign_in(editor.user.email, PASSWORD).status_code == 200


def test_a_reset_link_expires(editor, client, mailoutbox, settings):
    link = reset_link(client, editor, mailoutbox)
    settings.PASSWORD_RESET_TIMEOUT = -1
    assert not html(client.get(link, follow=True)).select("input[type=password]")


def test_a_reset_does_not_tell_who_has_an_account(editor, client, mailoutbox):
    known, unknown = (
        submit(client, reverse("password_reset"), {"email": email}).url
        for email in (editor.user.email, "nobody@example.com")
    )
    assert known == unknown
    assert [mail.to for mail in mailoutbox] == [[editor.user.email]]


def test_a_lockout_spares_others_and_ends_after_15_minutes(editor, owner):
    for _ in range(5):
        sign_in(editor.user.email, "mistyped")
    assert sign_in(owner.user.email, PASSWORD).url == "/"
    for minutes, status in ((14, 429), (16, 302)):
        AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=minutes))
        assert sign_in(editor.user.email, PASSWORD).status_code == status


def test_signing_in_leads_to_no_other_site(editor, client):
    typed = {"username": editor.user.email, "password": PASSWORD, "next": "//example.org/"}
    assert client.post(reverse("sign-in"), typed).url == "/"


def test_an_invitation_asks_for_a_good_password_and_stays_open_until_then(owner, client):
    link = invite(owner, "new@example.com")
    assert "too short" in text(submit(client, link, NEWCOMER | {"password": "short"}))
    assert submit(client, link, NEWCOMER).url == "/"


def test_an_invitation_is_for_its_addressee_alone(owner, editor, outsider):
    link = invite(owner, outsider.user.email, "owner")
    assert editor.client.post(link).url.startswith("/sign-in/")
    assert Membership.objects.filter(organisation=owner.actor.organisation, role="owner").count() == 1


def test_an_invitation_lowers_no_access(owner, editor):
    submit(editor.client, invite(owner, editor.user.email, "reader"))
    assert Membership.objects.get(user=editor.user).role == "editor"
    assert not Invitation.objects.exists()


@pytest.mark.parametrize(
    "fault", [None, SMTPRecipientsRefused({}), TimeoutError(), UnicodeError(), "no server"]
)
def test_invited_is_said_only_of_a_mail_that_went(owner, scenario, fault, monkeypatch, settings):
    if fault == "no server":
        settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    else:
        monkeypatch.setattr("core.accounts.services.send_mail", Mock(side_effect=fault))
    typed = {"email": "new@example.com", "role": "reader"}
    for address in (reverse("members"), reverse("manage", args=[scenario.project_id])):
        page = owner.client.post(address, typed)
        assert ("Invited" in text(page), "No mail was sent" in text(page)) == (not fault, bool(fault))
        assert Client().get(text(page, "#link")).status_code == 200
    assert owner.api.post("/api/v1/invitations/", typed).json()["mailed"] is (not fault)
    assert ("not mailed" in text(owner.client.get(reverse("members")))) is bool(fault)


@pytest.mark.parametrize("way", ["reset link", "command"])
def test_a_new_password_lifts_that_accounts_lockout(way, editor, owner, client, mailoutbox, monkeypatch):
    for member in (editor, owner) * 5:
        sign_in(member.user.email.upper(), "mistyped")
    link, new = reset_link(client, editor, mailoutbox), "another long password"
    assert sign_in(editor.user.email, PASSWORD).status_code == 429
    if way == "command":
        monkeypatch.setattr("getpass.getpass", lambda prompt: new)
        call_command("changepassword", editor.user.email)
    else:
        submit(client, client.get(link, follow=True), {"new_password1": new, "new_password2": new})
    assert sign_in(editor.user.email, new).url == "/"
    assert sign_in(owner.user.email, PASSWORD).status_code == 429
