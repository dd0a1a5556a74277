"""The register of consents, and applications for a general one."""

from typing import Any

import django_filters
from django.db.models import Exists, Model, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from disposal.models import Consent, ConsentKind, Disposal
from disposal.printouts.letters import general_application
from disposal.serializers import DisposalConsentSerializer
from disposal.services import consents
from disposal.views import forms
from disposal.views.lists import DISPOSALS
from disposal.views.papers import paper_link
from office import clock
from office.errors import Refused
from office.models import User
from office.rights import DISPOSE, OVERSEE_ARCHIVE
from office.web.display import Badge, facts
from office.web.filters import IdFilter
from office.web.forms import ReasonForm
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_printout
from office.web.tables import Column


def consent_badge(consent: Consent) -> Badge:
    if consent.withdrawn_on:
        return Badge(pgettext_lazy("consent", "Withdrawn"), "danger")
    if not consent.issued_on:
        return Badge(pgettext_lazy("consent", "Applied for"), "info")
    if consent.is_valid_on(clock.today()):
        return Badge(pgettext_lazy("consent", "Valid"), "good")
    return Badge(pgettext_lazy("consent", "Expired"))


def check_has_application(actor: User, consent: Consent) -> None:
    # Once granted, the row holds the scope as granted, which is not the one applied for.
    if not consent.applied_on or consent.issued_on:
        raise Refused(gettext("This consent is not being applied for."))


def send_application(request: HttpRequest, consent: Consent) -> HttpResponseBase:
    return send_printout(request, "wniosek-o-zgode-generalna.pdf", general_application(consent))


class ConsentFilters(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=ConsentKind.choices)
    disposal = IdFilter()


class Consents(Resource[Consent]):
    name = "disposal-consents"
    model = Consent
    title = _("Consents to disposal")
    right = OVERSEE_ARCHIVE
    serializer = DisposalConsentSerializer
    filters = ConsentFilters
    introduction = _(
        "A one-time consent is recorded on its disposal list. A general one covers electronic records of named classes for a term."
    )
    empty = _("No consent has been recorded yet.")
    detail_template = "disposal/consent.html"
    columns = [
        Column(_("Consent number"), str),
        Column(_("Kind"), "kind"),
        Column(_("Date of the consent"), "issued_on", ["issued_on"]),
        Column(pgettext_lazy("consent", "Given by"), "issuer", style="wide"),
        Column(_("Valid until"), "valid_until"),
        Column(_("State"), consent_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Record a general consent"),
            right=DISPOSE,
            service=consents.record_general,
            form=forms.GeneralConsentForm,
            creates=Consent,
            done=_("Consent recorded"),
            style="primary",
        ),
        Action(
            name="apply",
            label=_("Apply for a general consent"),
            submit=_("Write the application"),
            right=DISPOSE,
            service=consents.apply_for_general,
            form=forms.GeneralApplicationForm,
            creates=Consent,
            done=_("The application is ready to download, sign and send."),
        ),
    ]
    actions = [
        Action(
            name="record-grant",
            label=_("Record the consent"),
            right=DISPOSE,
            check=consents.check_record_grant,
            service=consents.record_general,
            form=forms.GeneralConsentForm,
            explanation=_("Give the term and the scope as they were granted."),
            done=_("Consent recorded"),
            style="primary",
        ),
        Action(
            name="withdraw",
            label=_("Mark as withdrawn"),
            right=DISPOSE,
            check=consents.check_withdraw,
            service=consents.withdraw_consent,
            form=ReasonForm,
            explanation=_(
                "For a consent that was refused, revoked or recorded by mistake. Nothing more will be destroyed under it."
            ),
            done=_("Consent withdrawn"),
            style="danger",
        ),
    ]
    downloads = [
        Download(
            name="application.pdf",
            label=_("Application (PDF)"),
            right=OVERSEE_ARCHIVE,
            check=check_has_application,
            respond=send_application,
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[Consent]:
        return Consent.objects.all() if OVERSEE_ARCHIVE.held_by(user) else Consent.objects.none()

    def heading(self, record: Consent) -> str:
        return f"{gettext('Consent')} {record.number}" if record.number else str(record)

    def parent(self, record: Consent) -> Model | None:
        return record.disposal

    def badges(self, record: Consent) -> list[Badge]:
        return [consent_badge(record)]

    def facts(self, record: Consent) -> list[tuple[Any, object]]:
        paper = getattr(record, "paper", None)
        return [
            *facts(record, "kind", "applied_on", "issued_on", "issuer", "valid_until", "withdrawn_on"),
            *facts(record, "scope", "class_symbols", "justification"),
            (_("Document"), paper_link(paper) if paper else None),
        ]


CONSENTS = register(Consents())
in_menu(CONSENTS, "disposal", 30)


def consents_panel(request: HttpRequest, disposal: Disposal) -> str | None:
    if not CONSENTS.right.held_by(request.user):
        return None
    used = Exists(disposal.items.filter(consent=OuterRef("pk")))
    return table(request, CONSENTS, Consent.objects.filter(Q(disposal=disposal) | Q(used)))


DISPOSALS.add(Panel(CONSENTS.title, consents_panel, 45))
