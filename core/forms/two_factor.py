"""The proofs that two-factor sign-in asks for."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.http import HttpRequest

from calculations.errors import InputError
from core.accounts import two_factor
from core.models import User

_CODE_INPUT = {"autocomplete": "one-time-code", "autocapitalize": "none", "spellcheck": "false"}


class _UsersForm(forms.Form):
    def __init__(self, request: HttpRequest, user: User) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request, self.user = request, user


class _PasswordForm(_UsersForm):
    password = forms.CharField(
        label="Your password", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def clean_password(self) -> None:
        # As a sign-in does, so that wrong guesses count towards the lockout.
        if not authenticate(self.request, username=self.user.email, password=self.cleaned_data["password"]):
            raise forms.ValidationError("This is not your password.")


class SetUpForm(_PasswordForm):
    code = forms.CharField(
        label="The app’s 6-digit code",
        max_length=40,
        widget=forms.TextInput(_CODE_INPUT | {"inputmode": "numeric"}),
    )


class CodeForm(_UsersForm):
    """Validating it spends the code."""

    code = forms.CharField(
        max_length=40,
        help_text="The 6 digits from your authenticator app, or a recovery code.",
        widget=forms.TextInput(_CODE_INPUT),
    )

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                two_factor.spend_code(self.user, self.cleaned_data["code"])
            except InputError as error:
                self.add_error("code", str(error))
        return self.cleaned_data


class ProofForm(_PasswordForm, CodeForm):
    field_order = ["password", "code"]
