from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from office.accounts.rates import seconds_to_wait
from office.accounts.services import passwords
from office.accounts.views.forms import EmailField, NewPasswordForm, PasswordField, address_of, form_page
from office.errors import Refused
from office.rights import PUBLIC, SIGNED_IN
from office.web.access import actor_of, allow
from office.web.forms import ActionForm

RESETS_AN_HOUR = 60


class ChangePasswordForm(NewPasswordForm):
    current_password = PasswordField(label=_("Present password"), autocomplete="current-password")
    field_order = ["current_password"]


class ResetForm(ActionForm):
    email = EmailField()


@allow(SIGNED_IN)
def change_password(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    passwords.check_change_password(user)

    def act(**typed: str) -> HttpResponse:
        passwords.change_password(user, **typed)
        auth.update_session_auth_hash(request, user)
        messages.success(request, _("The password has been changed. Your other sessions have ended."))
        return redirect("account")

    return form_page(request, "accounts/form.html", ChangePasswordForm, act, heading=_("Change the password"))


@allow(PUBLIC)
def forgotten_password(request: HttpRequest) -> HttpResponse:
    template, heading = "accounts/forgotten_password.html", _("Forgotten password")
    if not settings.MAIL_ENABLED:
        return render(request, template, {"heading": heading})

    def act(email: str) -> HttpResponse:
        if seconds_to_wait(f"reset@{address_of(request)}", RESETS_AN_HOUR, 3600):
            raise Refused(_("Too many requests have come from this address. Ask an administrator."))
        passwords.ask_for_reset(email)
        messages.success(
            request, _("If an account has this address, a link is on its way. It works for an hour.")
        )
        return redirect("sign-in")

    return form_page(request, template, ResetForm, act, heading=heading)


@allow(PUBLIC)
def set_password(request: HttpRequest, secret: str) -> HttpResponse:
    account = passwords.find_link(secret).user

    def act(password: str) -> HttpResponse:
        passwords.set_password(secret, password=password)
        auth.logout(request)
        messages.success(request, _("The password has been set. Sign in with it."))
        return redirect("sign-in")

    return form_page(
        request,
        "accounts/set_password.html",
        NewPasswordForm,
        act,
        heading=_("Set your password"),
        account=account,
    )


urlpatterns = [
    path("account/password/", change_password, name="account-password"),
    path("sign-in/forgotten/", forgotten_password, name="forgotten-password"),
    path("sign-in/link/<slug:secret>/", set_password, name="set-password"),
]
