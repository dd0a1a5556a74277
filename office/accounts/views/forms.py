"""What the pages of accounts share."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from office.models import Role
from office.services.users import MAX_PASSWORD_LENGTH
from office.web.forms import ActionForm, LineField
from office.web.pages import SHOWN_IN_FORMS, show_refusal

EmailField = partial(forms.EmailField, label=_("E-mail"), max_length=254)
RolesField = partial(forms.MultipleChoiceField, choices=Role.choices, widget=forms.CheckboxSelectMultiple)


class PasswordField(forms.CharField):
    def __init__(self, *, autocomplete: str = "new-password", **kwargs: Any) -> None:
        widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
        super().__init__(max_length=MAX_PASSWORD_LENGTH, strip=False, widget=widget, **kwargs)


class NewPasswordForm(ActionForm):
    password = PasswordField(
        label=_("New password"),
        help_text=_("At least 12 characters. A few unrelated words are easy to remember and hard to guess."),
    )
    password_again = PasswordField(label=_("The same password again"))

    def clean(self) -> None:
        typed = self.cleaned_data
        if {"password", "password_again"} <= typed.keys() and typed["password"] != typed["password_again"]:
            self.add_error("password_again", _("The two passwords differ."))

    def arguments(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "password_again"}


class PersonForm(ActionForm):
    first_name = LineField(label=_("First name"), max_length=100)
    last_name = LineField(label=_("Surname"), max_length=100)
    post = LineField(label=_("Post"), help_text=_("It goes into the metadata and the audit trail."))
    username = LineField(label=_("User name"), max_length=150)
    email = EmailField(required=False, help_text=_("For resetting the password, and for single sign-on."))


def form_page(
    request: HttpRequest,
    template: str,
    form_class: type[ActionForm],
    act: Callable[..., HttpResponse],
    subject: Any = None,
    **context: Any,
) -> HttpResponse:
    """A form that belongs to no resource. `act` takes its values and answers, or refuses."""
    data = request.POST if request.method == "POST" else None
    form = form_class(data, actor=request.user, subject=subject)  # type: ignore[arg-type]
    if form.is_valid():
        try:
            return act(**form.arguments())
        except SHOWN_IN_FORMS as refusal:
            show_refusal(form, refusal)
    return render(request, template, {"form": form, **context}, status=400 if form.errors else 200)


def address_of(request: HttpRequest) -> str:
    return str(request.META.get("REMOTE_ADDR", ""))
