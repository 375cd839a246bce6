import re
from base64 import b32decode
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from core.accounts import services, two_factor
from core.models import Change, Membership, Organisation
from tests.support.pages import html, submit, text
from tests.support.people import PASSWORD
from tests.support.phones import Phone, give_code, give_password

OWN, REQUIREMENT = "/account/two-factor/", "/members/two-factor/"


@pytest.fixture
def phone(owner):
    return Phone(owner)


def is_in(client) -> bool:
    return client.get("/").status_code == 200


def wait(seconds):
    for kind in (TOTPDevice, StaticDevice):
        kind.objects.update(
            throttling_failure_timestamp=F("throttling_failure_timestamp") - timedelta(seconds=seconds)
        )


def set_up(client, **typed):
    page = client.get(OWN)
    code = f"{totp(b32decode(text(page, '#key').replace(' ', ''))):06}"
    return submit(client, page, {"password": PASSWORD, "code": code} | typed)


def test_setting_up_shows_the_recovery_codes_once_and_ends_other_sessions(editor):
    other = Client()
    other.force_login(editor.user, "django.contrib.auth.backends.ModelBackend")
    assert html(editor.client.get(OWN)).select_one("main img")["src"].startswith("data:image/svg+xml")
    page = set_up(editor.client)
    codes = text(page, "#codes li").split()
    assert len(set(codes)) == 10
    assert "no-store" in page["Cache-Control"]
    assert codes[0].replace("-", "") not in str(list(StaticToken.objects.values()))
    assert not html(editor.client.get(OWN)).select("#key, #codes")
    assert (is_in(editor.client), is_in(other)) == (True, False)
    assert give_code(give_password(editor), f" {codes[0].upper()} ").url == "/"


@pytest.mark.parametrize("typed", [{"password": "mistyped"}, {"code": "12345678"}, {"code": "çöp"}])
def test_setting_up_needs_the_password_and_a_code_and_keeps_its_key(editor, typed):
    key = text(editor.client.get(OWN), "#key")
    page = set_up(editor.client, **typed)
    assert html(page).select(f"#id_{next(iter(typed))}_error")
    assert (text(page, "#key"), TOTPDevice.objects.count()) == (key, 0)


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_a_code_works_once(owner, phone, kind):
    code = phone.code() if kind == "app" else phone.recovery_codes[0]
    first, second = give_password(owner, next="/members/"), give_password(owner)
    assert not is_in(first)
    assert give_code(first, f"{code[:3]} {code[3:]}").url == "/members/"
    assert "has been used" in text(give_code(second, code))
    assert (is_in(first), is_in(second)) == (True, False)


def test_someone_elses_code_is_wrong(owner, phone, editor):
    assert "is wrong" in text(give_code(give_password(owner), Phone(editor).recovery_codes[0]))


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_each_wrong_code_doubles_the_wait_in_every_browser(owner, phone, kind):
    right, wrong = (phone.code(), "1234567") if kind == "app" else (phone.recovery_codes[0], "mistyped")
    for guess in range(8):
        wait(2**guess)
        assert "is wrong" in text(give_code(give_password(owner), wrong))
    wait(64)
    assert "Try again in" in text(give_code(give_password(owner), right))
    wait(64)
    assert give_code(give_password(owner), right).url == "/"


def test_a_password_waits_for_its_code_only_so_long(owner, phone, monkeypatch):
    monkeypatch.setattr("core.accounts.sessions.CODE_SECONDS", -1)
    assert give_code(give_password(owner), phone.code()).url == reverse("sign-in")


def test_the_code_leads_to_no_other_site(owner, phone):
    assert give_code(give_password(owner, next="//example.org/"), phone.code()).url == "/"


def test_a_password_reset_does_not_stand_in_for_the_code(owner, phone, client, mailoutbox):
    halfway, new = give_password(owner), "another long password"
    submit(client, reverse("password_reset"), {"email": owner.user.email})
    page = client.get(re.search(r"http\S+", mailoutbox[0].body)[0], follow=True)
    submit(client, page, {"new_password1": new, "new_password2": new})
    assert give_code(halfway, phone.code()).url == reverse("sign-in")
    assert not any(map(is_in, (client, halfway, give_password(owner, new))))


def test_changing_the_password_keeps_the_session(phone):
    client, new = phone.signed_in(), "another long password"
    submit(
        client,
        reverse("password_change"),
        {"old_password": PASSWORD, "new_password1": new, "new_password2": new},
    )
    assert is_in(client)


def test_an_invitation_does_not_stand_in_for_the_code(owner, phone, outsider):
    _, link = services.create_invitation(outsider.actor.organisation, owner.user.email, "reader")
    client = give_password(owner, next=link)
    assert client.post(link).url.startswith("/sign-in/")
    assert give_code(client, phone.code()).url == link
    submit(client, link)
    assert (is_in(client), owner.user.memberships.count()) == (True, 2)


def test_a_session_signed_in_by_any_other_way_is_ended(owner, phone):
    assert not is_in(owner.client)


@pytest.mark.parametrize(
    ("address", "button"), [(OWN, "turn_off"), (OWN, "renew"), (REQUIREMENT, "optional")]
)
def test_a_change_needs_both_the_password_and_a_code(owner, phone, address, button):
    client = phone.signed_in()
    client.post(REQUIREMENT, {"require": ""})
    before = Change.objects.count()
    for password, code in [("", ""), ("mistyped", phone.code()), (PASSWORD, ""), (PASSWORD, "mistyped")]:
        assert html(client.post(address, {button: "", "password": password, "code": code})).select(".fault")
    assert Change.objects.count() == before
    client.post(address, {button: "", "password": PASSWORD, "code": phone.code()})
    assert Change.objects.count() == before + 1
    assert Organisation.objects.get().requires_two_factor is (address == OWN)
    assert TOTPDevice.objects.exists() is (button != "turn_off")


def test_wrong_passwords_as_proof_count_towards_the_lockout(phone):
    client = phone.signed_in()
    for password in ["mistyped"] * 5 + [PASSWORD]:
        page = client.post(OWN, {"turn_off": "", "password": password, "code": phone.code()})
    assert (page.status_code, TOTPDevice.objects.count()) == (429, 1)


def test_new_recovery_codes_void_the_old(owner, phone):
    page = phone.signed_in().post(OWN, {"renew": "", "password": PASSWORD, "code": phone.code()})
    assert give_code(give_password(owner), text(page, "#codes li").split()[0]).url == "/"
    assert "is wrong" in text(give_code(give_password(owner), phone.recovery_codes[0]))


def test_a_lost_phone_is_replaced_with_recovery_codes(owner, phone):
    lost, client = phone.signed_in(), phone.signed_in()
    assert "Recovery codes left: 8" in text(client.get("/"))
    client.post(OWN, {"turn_off": "", "password": PASSWORD, "code": phone.recovery_codes[0]})
    assert len(html(set_up(client)).select("#codes li")) == 10
    assert (is_in(client), is_in(lost)) == (True, False)


def test_the_operator_lets_in_someone_who_has_lost_everything(owner, phone, client):
    lost = phone.signed_in()
    call_command("reset_two_factor", owner.user.email.upper(), stdout=StringIO())
    submit(client, reverse("sign-in"), {"username": owner.user.email, "password": PASSWORD})
    assert (is_in(client), is_in(lost), StaticToken.objects.count()) == (True, False, 0)
    assert "by the operator" in Change.objects.first().subject
    for email, refusal in [(owner.user.email, "has no two-factor"), ("nobody@example.com", "No account")]:
        with pytest.raises(CommandError, match=refusal):
            call_command("reset_two_factor", email)


def test_only_an_owner_who_has_it_requires_it(owner, editor):
    assert owner.client.post(REQUIREMENT, {"require": ""}).status_code == 409
    assert Phone(editor).signed_in().post(REQUIREMENT, {"require": ""}).status_code == 403
    assert not Organisation.objects.get().requires_two_factor


def test_once_required_members_and_newcomers_set_it_up_and_tokens_go_on(owner, phone, editor, client):
    assert is_in(editor.client)
    submit(phone.signed_in(), reverse("members"), {"require": ""}, f"form[action='{REQUIREMENT}']")
    _, link = services.create_invitation(owner.actor.organisation, "new@example.com", "reader")
    submit(client, link, {"name": "Newcomer", "password": PASSWORD})
    assert [member.api.get("/api/v1/projects/").status_code for member in (owner, editor)] == [200, 200]
    for browser in (editor.client, client):
        assert browser.get("/").url == OWN
        assert browser.get("/", headers={"HX-Request": "true"}).status_code == 403
        set_up(browser)
        assert is_in(browser)
    assert len(two_factor.protected_users(owner.actor.organisation)) == 3


def test_the_requirement_binds_only_its_own_organisation(organisation, outsider):
    Membership.objects.create(user=outsider.user, organisation=organisation, role="reader")
    Organisation.objects.filter(pk=organisation.pk).update(requires_two_factor=True)
    for chosen, is_open in [(organisation, False), (outsider.actor.organisation, True)]:
        outsider.client.post(reverse("switch-organisation"), {"organisation": chosen.pk})
        assert is_in(outsider.client) is is_open
