"""A member's authenticator app."""

from django.test import Client
from django.urls import reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from core.accounts import two_factor
from tests.support.people import PASSWORD


class Phone:
    """Turns two-factor sign-in on."""

    key = bytes(range(20))

    def __init__(self, member):
        self.member = member
        self.recovery_codes = two_factor.turn_on(member.user, self.key.hex(), self.code())
        # As if that was long ago.
        TOTPDevice.objects.filter(user=member.user).update(last_t=0, drift=0)

    def code(self, steps_ahead: int = 0) -> str:
        return f"{totp(self.key, drift=steps_ahead):06}"

    def signed_in(self) -> Client:
        """With the last recovery code, which leaves the app's code unspent."""
        client = give_password(self.member)
        assert give_code(client, self.recovery_codes.pop()).url == "/"
        return client


def give_password(member, password: str = PASSWORD, **more) -> Client:
    client = Client()
    typed = {"username": member.user.email, "password": password, **more}
    assert client.post(reverse("sign-in"), typed).url == reverse("sign-in-code")
    return client


def give_code(client: Client, code: str):
    return client.post(reverse("sign-in-code"), {"code": code})
