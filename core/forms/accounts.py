from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest

from core.models import Role, User


def lockout_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """Sign-in ignores case, so the count of failures must too."""
    return str((credentials or request.POST).get("username") or "").strip().lower()


class NewUserForm(forms.Form):
    name = forms.CharField(label="Your name", max_length=200)
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        help_text="At least 10 characters.",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class EmailForm(forms.Form):
    email = forms.EmailField(label="E-mail", max_length=254)


class FirstVisitForm(NewUserForm, EmailForm):
    organisation = forms.CharField(max_length=200)
    field_order = ["organisation", "name", "email", "password"]


class PasswordResetForm(auth_forms.PasswordResetForm):
    def get_users(self, email: str) -> Any:
        return User.objects.filter(email=email.lower())


class InvitationForm(EmailForm):
    role = forms.ChoiceField(
        choices=[choice for choice in Role.choices if choice[0] != Role.VALIDATOR], initial=Role.EDITOR
    )


class NameForm(forms.Form):
    name = forms.CharField(max_length=200)
