"""Two-factor sign-in from start to end, on a phone's screen."""

from base64 import b32decode

from django_otp.oath import totp

from tests.end_to_end.test_every_page import WIDTH, faults_of
from tests.support.server import OWNER


def test_it_is_set_up_required_and_used_on_a_phone(owner_page):
    page, found = owner_page, {}
    page.set_viewport_size({"width": WIDTH, "height": 844})

    def press(role, name, **typed):
        for field, value in typed.items():
            page.fill(f"main [name={field}]", value)
        with page.expect_navigation():
            page.get_by_role(role, name=name, exact=True).click()
        found[name] = faults_of(page)

    press("link", "Account")
    press("link", "Set up two-factor sign-in")
    key = b32decode(page.inner_text("#key").replace(" ", ""))
    press("button", "Turn on", password=OWNER["password"], code=f"{totp(key):06}")
    codes = page.locator("#codes li").all_inner_texts()
    press("link", "Members")
    press("button", "Require it of everyone")
    press("link", "Make it optional")
    press("button", "Sign out")
    page.goto("/account/")
    press("button", "Sign in", username=OWNER["email"], password=OWNER["password"])
    page.get_by_label("Code").fill(codes[0])
    page.keyboard.press("Enter")
    press("link", "Manage two-factor sign-in")
    assert "9 recovery codes left" in page.inner_text("main")
    assert {step: faults for step, faults in found.items() if faults} == {}
