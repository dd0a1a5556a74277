"""The first visit."""

from typing import Any

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext_lazy as _

from office.accounts.events import Method
from office.accounts.services import sessions, setup
from office.accounts.views.body import BodyForm
from office.accounts.views.forms import NewPasswordForm, PersonForm, address_of, form_page
from office.rights import PUBLIC
from office.selectors import the_body
from office.web.access import allow
from office.web.display import step_bar

STEPS = (_("The body's details"), _("First administrator"), "JRWA")


class AdministratorForm(NewPasswordForm, PersonForm):
    pass


def _step(current: int) -> dict[str, Any]:
    return {"heading": STEPS[current], "steps": step_bar(STEPS, current)}


@allow(PUBLIC)
def body_step(request: HttpRequest, secret: str) -> HttpResponse:
    setup.require_link(secret)

    def act(**details: Any) -> HttpResponse:
        setup.describe_body(secret, **details)
        return redirect("setup-administrator", secret)

    lead = _("These details go on every spis, protocol and package. You can change them later.")
    return form_page(request, "accounts/setup.html", BodyForm, act, the_body(), lead=lead, **_step(0))


@allow(PUBLIC)
def administrator_step(request: HttpRequest, secret: str) -> HttpResponse:
    setup.require_link(secret)

    def act(**details: Any) -> HttpResponse:
        user = setup.create_first_administrator(secret, **details)
        auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
        sessions.note_first_step(user, Method.PASSWORD, address_of(request))
        messages.success(
            request,
            _(
                "Your account is ready. The last step is the JRWA; the home page then leads to units and users."
            ),
        )
        return redirect("jrwa:new")

    lead = _("An administrator manages units and accounts, and does not read records.")
    return form_page(request, "accounts/setup.html", AdministratorForm, act, lead=lead, **_step(1))


urlpatterns = [
    path("setup/<slug:secret>/", body_step, name="setup"),
    path("setup/<slug:secret>/administrator/", administrator_step, name="setup-administrator"),
]
