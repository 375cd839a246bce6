from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from core.forms.accounts import PasswordResetForm
from core.views import accounts, health, jobs, members, two_factor

urlpatterns = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-in/code/", two_factor.code, name="sign-in-code"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path(
        "password/reset/",
        auth.PasswordResetView.as_view(
            form_class=PasswordResetForm,
            template_name="accounts/reset.html",
            email_template_name="accounts/reset_mail.txt",
        ),
        name="password_reset",
    ),
    path(
        "password/reset/sent/",
        auth.PasswordResetDoneView.as_view(template_name="accounts/reset_sent.html"),
        name="password_reset_done",
    ),
    path(
        "password/reset/<uidb64>/<token>/",
        auth.PasswordResetConfirmView.as_view(
            template_name="accounts/new_password.html", success_url=reverse_lazy("sign-in")
        ),
        name="password_reset_confirm",
    ),
    path(
        "password/",
        auth.PasswordChangeView.as_view(
            template_name="accounts/new_password.html", success_url=reverse_lazy("account")
        ),
        name="password_change",
    ),
    path("invitations/<str:secret>/", accounts.invitation, name="invitation"),
    path("account/", accounts.account, name="account"),
    path("account/two-factor/", two_factor.own, name="two-factor"),
    path("account/organisation/", accounts.switch_organisation, name="switch-organisation"),
    path("account/tokens/<uuid:token_id>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("members/", members.members, name="members"),
    path("members/two-factor/", two_factor.requirement, name="require-two-factor"),
    path("members/<uuid:member_id>/", members.change_member, name="change-member"),
    path(
        "members/invitations/<uuid:invitation_id>/withdraw/",
        members.withdraw_invitation,
        name="withdraw-invitation",
    ),
    path("health/", health.health, name="health"),
    path("ready/", health.ready, name="ready"),
    path("jobs/<uuid:job_id>/", jobs.progress, name="job"),
]
