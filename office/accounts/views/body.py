"""What there is one of: the body, and its rules for signing in."""

from collections.abc import Iterator
from typing import Any, TypeVar

from django import forms
from django.conf import settings
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from office.accounts.models import MAX_IDLE_MINUTES, MIN_IDLE_MINUTES, SignInPolicy
from office.accounts.services.sessions import edit_policy
from office.accounts.views.forms import EmailField, RolesField
from office.models import Body, Role, User
from office.rights import ADMINISTER, OVERSEE_ACCOUNTS, SIGNED_IN
from office.services.body import DETAILS, edit_body
from office.web import fragments
from office.web.access import actor_of
from office.web.display import facts
from office.web.forms import ActionForm, LineField, NumberField, RevisionField
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column

M = TypeVar("M", bound=Model)

MAX_WAITING_DAYS = 365


class Single(Resource[M]):
    """Its one record is shown in the place of a list."""

    has_page = False
    list_template = "web/detail.html"
    columns = [Column(_("Name"), str)]
    panels = [HISTORY]

    def list_context(self, request: HttpRequest, rows: QuerySet[M]) -> dict[str, Any]:
        record = get_object_or_404(self.visible(actor_of(request)))
        return {
            "facts": fragments.fact_list(request, self.facts(record)),
            "buttons": fragments.buttons(request, self, record),
            "panels": fragments.rendered(self.panels, request, record),
        }


class BodySerializer(serializers.ModelSerializer[Body]):
    class Meta:
        model = Body
        fields = ["id", *DETAILS, "revision"]


class BodyForm(ActionForm):
    name = LineField(label=_("The body's full name"), max_length=300)
    street = LineField(label=_("Street"), required=False)
    building = LineField(label=_("Building number"), required=False, max_length=20)
    postcode = LineField(label=_("Postcode"), required=False, max_length=10)
    city = LineField(label=_("Town"), max_length=100)
    regon = LineField(label="REGON", required=False, max_length=30)
    email = EmailField(required=False)
    head_name = LineField(label=_("Head of the body"), required=False)
    head_post = LineField(label=_("The head's post"), required=False)
    state_archive = LineField(label=_("Competent state archive"), required=False, max_length=300)
    state_archive_address = LineField(label=_("Address of the state archive"), required=False, max_length=300)
    has_separate_archive = forms.BooleanField(
        label=_("The body has an archiwum wyodrębnione"), required=False
    )
    supervising_organ = LineField(label=_("Supervising organ"), required=False, max_length=300)
    destruction_waiting_days = NumberField(
        label=_("Days of waiting before destruction"),
        max_value=MAX_WAITING_DAYS,
        help_text=_("In this time an ordered destruction can still be stopped."),
    )
    revision = RevisionField()
    prefill = True
    folded = ("has_separate_archive", "supervising_organ", "destruction_waiting_days")


class TheBody(Single[Body]):
    name = "body"
    model = Body
    title = _("The body's details")
    right = SIGNED_IN
    serializer = BodySerializer
    actions = [
        Action(
            name="edit",
            label=_("Edit"),
            right=ADMINISTER,
            form=BodyForm,
            service=edit_body,
            explanation=_("Registered documents keep the name and address of their own day."),
            submit=_("Save"),
            style="primary",
        )
    ]

    def visible(self, user: User) -> QuerySet[Body]:
        return Body.objects.all()

    def facts(self, record: Body) -> list[tuple[Any, object]]:
        return facts(record, *DETAILS)


class SignInPolicySerializer(serializers.ModelSerializer[SignInPolicy]):
    two_factor_roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))

    class Meta:
        model = SignInPolicy
        fields = ["id", "two_factor_roles", "idle_minutes", "revision"]


class PolicyForm(ActionForm):
    two_factor_roles = RolesField(
        label=_("Roles that must use two-step sign-in"),
        required=False,
        help_text=_(
            "These people will be asked to connect an authenticator app before they can go on working."
        ),
    )
    idle_minutes = NumberField(
        label=_("Minutes of idleness before signing out"),
        min_value=MIN_IDLE_MINUTES,
        max_value=MAX_IDLE_MINUTES,
    )
    revision = RevisionField()
    prefill = True


class ThePolicy(Single[SignInPolicy]):
    name = "sign-in-policy"
    model = SignInPolicy
    title = _("Sign-in rules")
    right = OVERSEE_ACCOUNTS
    serializer = SignInPolicySerializer
    actions = [
        Action(
            name="edit",
            label=_("Edit"),
            right=ADMINISTER,
            form=PolicyForm,
            service=edit_policy,
            submit=_("Save"),
            style="primary",
        )
    ]

    def visible(self, user: User) -> QuerySet[SignInPolicy]:
        return SignInPolicy.objects.all()

    def facts(self, record: SignInPolicy) -> list[tuple[Any, object]]:
        roles = [Role(role).label for role in record.two_factor_roles]
        return [
            (_("Roles that must use two-step sign-in"), roles or "—"),
            *facts(record, "idle_minutes"),
            (_("Single sign-on"), settings.OIDC_ISSUER or False),
            (_("Password reset by e-mail"), settings.MAIL_ENABLED),
        ]


BODY = register(TheBody())
POLICY = register(ThePolicy())
in_menu(BODY, "administration", 10, OVERSEE_ACCOUNTS)
in_menu(POLICY, "administration", 35)


@duties(ADMINISTER)
def missing_details(user: User) -> Iterator[Duty]:
    body = Body.objects.first()
    if body and not (body.head_name and body.state_archive and body.postcode):
        text = _("Complete the body's address, head and state archive: the papers need them")
        yield Duty(text, BODY.url("edit", body))
