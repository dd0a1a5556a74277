"""The registers of what the archive made available, and of loans."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django.db.models import Model, QuerySet
from django.forms import CheckboxInput
from django.http import HttpRequest
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from archive import printouts
from archive.models import Access, AccessForm
from archive.selectors.access import loans_out, overdue, visible_accesses
from archive.serializers import AccessSerializer
from archive.services import accesses
from archive.views import access_forms as forms
from cases.models import Case
from cases.selectors.visibility import is_visible_case
from cases.views.case_pages import CASES
from office import clock
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE, READ_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Tone, facts
from office.web.exports import list_exports
from office.web.filters import IdFilter, NumberFilter, TextFilter
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, link_to, register
from office.web.responses import send_printout
from office.web.tables import Column


def state_badge(access: Access) -> Badge:
    if not accesses.is_running(access):
        return Badge(
            pgettext_lazy("access", "Returned") if access.is_loan else pgettext_lazy("access", "Ended")
        )
    if access.lost_on:
        return Badge(pgettext_lazy("access", "Lost"), "danger")
    if access.due_on and access.due_on < clock.today():
        return Badge(pgettext_lazy("access", "Overdue"), "danger")
    return Badge(pgettext_lazy("access", "Running"), "info")


def record_of(access: Access) -> object:
    """A borrower from another unit has the folder in hand, but cannot open its page."""
    return link_to(access.case) if access.is_seen else access.case  # type: ignore[attr-defined]


def title_of(access: Access) -> str:
    """Many folders share a sign."""
    return access.case.title if access.is_seen else ""  # type: ignore[attr-defined]


def check_protocol(actor: User, access: Access) -> None:
    if not (access.lost_on or access.is_damaged):
        raise Refused(gettext("No loss or damage has been recorded."))


class AccessFilters(django_filters.FilterSet):
    q = TextFilter("case__sign", "case__shelf_mark", "request__applicant_name", label=_("Sign or person"))
    form = django_filters.ChoiceFilter(label=_("Form of access"), choices=AccessForm.choices)
    year = NumberFilter("given_on", "year", label=_("Year"), min_value=1000, max_value=2999)
    case = IdFilter()
    applicant = IdFilter("request__applicant")


class LoanFilters(django_filters.FilterSet):
    q = AccessFilters.base_filters["q"]
    year = AccessFilters.base_filters["year"]
    out = django_filters.BooleanFilter(label=_("Not yet returned"), method="filter_out", widget=CheckboxInput)
    overdue = django_filters.BooleanFilter(
        label=pgettext_lazy("access", "Overdue"), method="filter_out", widget=CheckboxInput
    )
    case = IdFilter()
    applicant = IdFilter("request__applicant")

    def filter_out(self, loans: QuerySet[Access], name: str, value: bool) -> QuerySet[Access]:
        return (loans_out if name == "out" else overdue)(loans) if value else loans


class Accesses(Resource[Access]):
    name = "accesses"
    model = Access
    title = _("Register of access")
    right = READ_RECORDS
    serializer = AccessSerializer
    filters: type[django_filters.FilterSet] = AccessFilters
    empty = _("Nothing has been made available yet. Each access begins with a request.")
    list_template = "archive/access_list.html"
    columns = [
        Column(_("Number"), str),
        Column(_("Case or folder"), record_of),
        Column(_("Shelf mark"), "case.shelf_mark"),
        Column(_("Made available to"), "request.applicant_name"),
        Column(_("Form of access"), "form"),
        Column(_("Made available on"), "given_on", ["given_on"]),
        Column(_("Last day"), "due_on", ["due_on"]),
        Column(_("Returned or ended on"), "ended_on"),
        Column(_("State"), state_badge),
    ]
    list_downloads = list_exports(title, columns, right)
    actions = [
        Action(
            name="return",
            label=_("Take the folder back"),
            right=KEEP_ARCHIVE,
            check=accesses.check_return,
            service=accesses.take_return,
            form=forms.ReturnForm,
            done=_("Back from a loan"),
            style="primary",
        ),
        Action(
            name="extend",
            label=_("Change the last day"),
            right=KEEP_ARCHIVE,
            check=accesses.check_running,
            service=accesses.extend,
            form=forms.ExtendForm,
        ),
        Action(
            name="end",
            label=_("End the access now"),
            right=KEEP_ARCHIVE,
            check=accesses.check_end,
            service=accesses.end,
            done=_("Access revoked"),
        ),
        Action(
            name="report-loss",
            label=_("Record a loss"),
            right=KEEP_ARCHIVE,
            check=accesses.check_report_loss,
            service=accesses.report_loss,
            form=forms.LossForm,
            explanation=_(
                "The folder stays marked as lent, so it cannot be disposed of. You can print the protocol."
            ),
            style="more",
        ),
    ]
    downloads = [
        Download(
            name="protocol.pdf",
            label=_("Protocol of loss or damage (PDF)"),
            right=OVERSEE_ARCHIVE,
            check=check_protocol,
            respond=lambda request, access: send_printout(
                request, "protokol.pdf", printouts.loss_printout(access)
            ),
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[Access]:
        is_seen = is_visible_case(user)
        return visible_accesses(user).select_related("case", "request", "given_by").annotate(is_seen=is_seen)

    def subheading(self, record: Access) -> str:
        return title_of(record)

    def badges(self, record: Access) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: Access) -> list[tuple[Any, object]]:
        listed = [(column.label, column.cell(record)) for column in self.columns[1:-1]]
        damage = facts(record, "is_damaged") if record.is_damaged else []
        shelved = facts(record.case, "location") if title_of(record) else []
        return [*listed, *shelved, *facts(record, "given_by", "lost_on"), *damage, *facts(record, "remarks")]

    def parent(self, record: Access) -> Model:
        return record.request


class Loans(Accesses):
    name = "loans"
    title = _("Loans of paper")
    filters = LoanFilters
    introduction = _("A folder on loan is never destroyed.")
    empty = _("Nothing has been lent yet. A loan begins with a request for access.")
    columns = [column for column in Accesses.columns if column.value != "form"]
    list_downloads = list_exports(title, columns, READ_RECORDS)

    def visible(self, user: User) -> QuerySet[Access]:
        return super().visible(user).filter(form=AccessForm.LOAN)


def accesses_panel(request: HttpRequest, case: Case) -> str | None:
    columns = [ACCESSES.columns[0], *ACCESSES.columns[3:]]
    rows = ACCESSES.visible(actor_of(request)).filter(case=case)
    return table(request, ACCESSES, rows, columns=columns) if case.archived_on else None


ACCESSES = register(Accesses())
LOANS = register(Loans())
in_menu(LOANS, "access", 44, OVERSEE_ARCHIVE)
CASES.add(Panel(_("Made available by the archive"), accesses_panel, 62))


@duties(READ_RECORDS)
def loans_due(user: User) -> Iterator[Duty]:
    if KEEP_ARCHIVE.held_by(user):
        late = overdue(Access.objects.all()).count()
        yield Duty(_("Loans past their day of return"), f"{LOANS.url()}?overdue=on", late, "danger")
    own = Access.objects.filter(request__applicant=user)
    borrowed = loans_out(own).filter(lost_on=None).count()
    tone: Tone = "danger" if borrowed and overdue(own).exists() else "neutral"
    yield Duty(
        _("Folders to return to the archive"), f"{LOANS.url()}?out=on&applicant={user.pk}", borrowed, tone
    )
    readable = own.filter(grant__expires_on__gte=clock.today()).count()
    url = f"{ACCESSES.url()}?form=electronic&applicant={user.pk}"
    yield Duty(_("Archived cases that you can now read"), url, readable, "good")
