from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from office.accounts.events import Method
from office.accounts.selectors import awaits_setup
from office.accounts.services import sessions
from office.accounts.views.forms import PasswordField, address_of
from office.models import Body, User
from office.rights import PUBLIC, SIGNED_IN
from office.selectors import active_users, plain_username
from office.web.access import allow

MAX_DEMO_ACCOUNTS = 20


class SignInForm(AuthenticationForm):
    password = PasswordField(label=_("Password"), autocomplete="current-password")
    error_messages = {"invalid_login": _("The user name or the password is wrong.")}

    def clean_username(self) -> str:
        return plain_username(self.cleaned_data["username"])[:150]


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form = context["form"]
        if Body.objects.filter(is_demo=True).exists():
            context["demo_accounts"] = (
                active_users().exclude(password__startswith="!").order_by("pk")[:MAX_DEMO_ACCOUNTS]
            )
            context["demo_password"] = settings.DEMO_PASSWORD
            if chosen := self.request.GET.get("as"):
                form.initial.update(username=chosen, password=settings.DEMO_PASSWORD)
                form.fields["password"].widget.render_value = not form.is_bound
        return context | {"has_sso": bool(settings.OIDC_ISSUER), "awaits_setup": awaits_setup()}

    def form_valid(self, form: Any) -> HttpResponse:
        sessions.note_first_step(form.get_user(), Method.PASSWORD, address_of(self.request))
        return super().form_valid(form)

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        # Set only when a password was tried. Knocking on a locked door must not fill the trail.
        was_tried = getattr(self.request, "axes_failures_since_start", None)
        if was_tried and (user := User.objects.filter(username=form.cleaned_data["username"]).first()):
            sessions.note_failure(user, Method.PASSWORD, address_of(self.request))
        return super().form_invalid(form)


def locked_out(request: HttpRequest, *_details: object) -> HttpResponse:
    response = render(request, "accounts/locked_out.html", status=429)
    response["Retry-After"] = int(settings.AXES_COOLOFF_TIME.total_seconds())
    return response


@allow(PUBLIC)
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        sessions.note_sign_out(request.user)
    auth.logout(request)
    return redirect("sign-in")


@allow(SIGNED_IN)
@require_safe
def still_here(request: HttpRequest) -> HttpResponse:
    """Asked for while somebody types or uploads, so that the idle timeout does not cost them their form."""
    return HttpResponse(status=204)


urlpatterns = [
    path("sign-in/", allow(PUBLIC)(SignIn.as_view()), name="sign-in"),
    path("sign-out/", sign_out, name="sign-out"),
    path("account/still-here", still_here, name="still-here"),
]
