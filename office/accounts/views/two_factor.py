import base64
import textwrap

import segno
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_totp.models import TOTPDevice, default_key

from office.accounts.middleware import DEVICE, GIVE_CODE, SET_UP_CODES
from office.accounts.selectors import device_of
from office.accounts.services import two_factor
from office.accounts.views.forms import address_of, form_page
from office.rights import SIGNED_IN
from office.web.access import actor_of, allow
from office.web.forms import ActionForm, LineField
from office.web.pages import way_back

# The session holds the key until a code proves that the app has it.
OFFERED_KEY = "offered_key"


class CodeForm(ActionForm):
    code = LineField(
        label=_("Code from the app"),
        max_length=20,
        widget=forms.TextInput(attrs={"autocomplete": "one-time-code", "autocapitalize": "none"}),
        help_text=_("Without the phone, type one of your recovery codes."),
    )


class FirstCodeForm(CodeForm):
    def prepare(self) -> None:
        self.fields["code"].help_text = ""


def _mark_verified(request: HttpRequest) -> None:
    if device := device_of(actor_of(request)):
        request.session.cycle_key()
        request.session[DEVICE] = device.pk


@allow(SIGNED_IN)
def give_code(request: HttpRequest) -> HttpResponse:
    if getattr(request, "step_due", "") != GIVE_CODE:
        return redirect(way_back(request) or "home")

    def act(code: str) -> HttpResponse:
        two_factor.finish_signing_in(actor_of(request), code=code, address=address_of(request))
        _mark_verified(request)
        return redirect(way_back(request) or "home")

    return form_page(request, "accounts/code.html", CodeForm, act, heading=_("Two-step sign-in"))


@allow(SIGNED_IN)
def set_up(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    if device_of(user):
        return redirect("account")
    key = request.session.setdefault(OFFERED_KEY, default_key())
    device = TOTPDevice(user=user, key=key)

    def act(code: str) -> HttpResponse:
        codes = two_factor.enable(user, key=key, code=code)
        del request.session[OFFERED_KEY]
        _mark_verified(request)
        context = {
            "heading": _("Recovery codes"),
            "codes": codes,
            "next": way_back(request) or reverse("account"),
        }
        return render(request, "accounts/recovery_codes.html", context)

    return form_page(
        request,
        "accounts/two_factor.html",
        FirstCodeForm,
        act,
        heading=_("Turn on two-step sign-in"),
        is_demanded=two_factor.is_demanded(user),
        picture=segno.make(device.config_url).svg_data_uri(scale=4, light="#fff"),
        key=" ".join(textwrap.wrap(base64.b32encode(device.bin_key).decode(), 4)),
    )


@allow(SIGNED_IN)
def turn_off(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    if not device_of(user):
        return redirect("account")

    def act(code: str) -> HttpResponse:
        two_factor.disable(user, code=code, address=address_of(request))
        del request.session[DEVICE]
        messages.success(request, _("Two-step sign-in turned off"))
        return redirect("account")

    return form_page(
        request,
        "accounts/form.html",
        CodeForm,
        act,
        heading=_("Disconnect the phone"),
        explanation=_(
            "Its codes and your recovery codes will stop working. You can then connect a phone again."
        ),
    )


urlpatterns = [
    path("sign-in/code/", give_code, name=GIVE_CODE),
    path("account/two-factor/", set_up, name=SET_UP_CODES),
    path("account/two-factor/off/", turn_off, name="account-two-factor-off"),
]
