import logging

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from mozilla_django_oidc.views import OIDCAuthenticationCallbackView, OIDCAuthenticationRequestView

from office.accounts import sso
from office.accounts.events import Method
from office.accounts.services import sessions
from office.accounts.views.forms import address_of
from office.rights import PUBLIC
from office.web.access import View, allow

logger = logging.getLogger(__name__)


class Start(OIDCAuthenticationRequestView):
    get_settings = staticmethod(sso.setting)


class Callback(OIDCAuthenticationCallbackView):
    def login_success(self) -> HttpResponse:
        sessions.note_first_step(self.user, Method.SSO, address_of(self.request))
        response: HttpResponse = super().login_success()
        return response

    def login_failure(self) -> HttpResponse:
        problem = _(
            "Single sign-on did not let you in. Ask an administrator whether you have an account here."
        )
        messages.error(self.request, problem)
        return redirect("sign-in")


def surviving_the_provider(view: View) -> View:
    @allow(PUBLIC)
    def page(request: HttpRequest) -> HttpResponseBase:
        if not settings.OIDC_ISSUER:
            raise Http404
        try:
            return view(request)
        except sso.FAILURES as failure:
            logger.warning("Single sign-on failed: %r", failure)
            messages.error(request, _("Single sign-on failed. Try again, or sign in with a password."))
            return redirect("sign-in")

    return page


urlpatterns = [
    path("sign-in/sso/", surviving_the_provider(Start.as_view()), name="sso"),
    path("sign-in/sso/callback/", surviving_the_provider(Callback.as_view()), name="sso-callback"),
]
