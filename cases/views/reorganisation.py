"""Closing and merging units, and the protocol of the cases that passed on."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cases.models import Case, CaseLink, CaseState, LinkKind
from cases.selectors.visibility import visible_cases
from cases.services import reorganisation
from cases.views.case_pages import CASES
from formats.printouts import Block, Paragraph, Signatures, Signer, Table, TableColumn
from office.accounts.views.units import UNITS
from office.errors import Refused
from office.models import Job, Role, Unit, User
from office.papers import letterhead
from office.queries import in_order
from office.rights import KEEP_ARCHIVE, LEAD_UNIT, READ_RECORDS
from office.selectors import working_units
from office.web.access import actor_of
from office.web.forms import ActionForm, RecordField, SearchableSelect
from office.web.fragments import fragment, table
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Panel
from office.web.responses import send_printout


class CloseUnitForm(ActionForm):
    successor = RecordField(
        label=_("Successor"),
        required=False,
        widget=SearchableSelect(),
        help_text=_("To merge units, close each of them with the same successor."),
    )

    def prepare(self) -> None:
        self.offer("successor", working_units().exclude(pk=self.subject.pk))


class PassOnForm(ActionForm):
    unit = RecordField(label=_("Unit"), widget=SearchableSelect())

    def prepare(self) -> None:
        self.offer("unit", working_units().exclude(pk=self.subject.unit_id))


def _passed_on(user: User, unit: Unit) -> QuerySet[CaseLink]:
    seen = visible_cases(user).filter(unit=unit)
    return CaseLink.objects.filter(kind=LinkKind.REORGANISATION, earlier__in=seen)


def check_protocol(actor: User, unit: Unit) -> None:
    if not _passed_on(actor, unit).exists():
        raise Refused(_("No case of this unit has passed to another."))


def send_protocol(request: HttpRequest, unit: Unit) -> HttpResponseBase:
    links = _passed_on(actor_of(request), unit).select_related("earlier", "later").order_by("pk")
    columns = [
        TableColumn(str(label), width)
        for label, width in (
            (_("No."), 0.4),
            (_("Previous sign"), 1.3),
            (_("Title"), 3),
            (_("Passed on"), 0.9),
            (_("Taken over by"), 1.6),
            (_("New sign"), 1.3),
        )
    ]
    rows = (
        [
            number,
            link.earlier.sign,
            link.earlier.title,
            link.later.opened_on,
            link.later.unit_name,
            link.later.sign,
        ]
        for number, link in enumerate(in_order(links), 1)
    )
    blocks: list[Block] = [
        Table(columns, rows),
        Paragraph(str(_("A copy goes to the body's archive (instrukcja kancelaryjna § 64)."))),
        Signatures([Signer(str(_("Handed over by"))), Signer(str(_("Taken over by")))]),
    ]
    printout = letterhead(
        str(_("Protocol of passing on unfinished cases")), blocks, subtitle=str(unit), landscape=True
    )
    return send_printout(request, f"protokol-{unit.symbol}.pdf", printout)


def closing_warning(unit: Unit) -> str:
    warning = gettext(
        "Its people and subunits move to the successor. Each open case is closed under its old sign "
        "and goes on there under a new one. Closed cases go to the body's archive. This cannot be undone."
    )
    heads = [str(user) for user in unit.members.filter(is_active=True) if Role.HEAD_OF_UNIT in user.roles]
    if not heads:
        return warning
    kept_role = gettext(
        "Everyone keeps their roles, so these people will head the successor and see all its cases: %(heads)s."
    )
    return f"{warning} {kept_role % {'heads': ', '.join(heads)}}"


def protocol_note(request: HttpRequest, unit: Unit) -> str | None:
    if not CaseLink.objects.filter(kind=LinkKind.REORGANISATION, earlier__unit=unit).exists():
        return None
    may_print = READ_RECORDS.held_by(request.user) and _passed_on(actor_of(request), unit).exists()
    url = UNITS.url("hand-over.pdf", unit) if may_print else ""
    return fragment(request, "cases/passed_on.html", {"url": url})


def left_open_panel(request: HttpRequest, unit: Unit) -> str | None:
    cases: QuerySet[Case] = visible_cases(actor_of(request)).filter(unit=unit, state=CaseState.OPEN)
    return table(request, CASES, cases) if unit.closed_on else None


UNITS.add(
    Action(
        name="close",
        label=_("Close down or merge"),
        submit=_("Close the unit down"),
        right=reorganisation.REORGANISE,
        check=reorganisation.check_close_unit,
        service=reorganisation.close_unit,
        form=CloseUnitForm,
        creates=Job,
        explanation=closing_warning,
        done=_("Unit closed down"),
        style="danger",
    ),
    Download(
        name="hand-over.pdf",
        label=_("Protocol of passing on unfinished cases"),
        right=READ_RECORDS,
        check=check_protocol,
        rows_of=lambda unit: CaseLink.objects.filter(kind=LinkKind.REORGANISATION, earlier__unit=unit),
        respond=send_protocol,
    ),
    Panel("", protocol_note, 0),
    Panel(_("Cases still to be completed and closed"), left_open_panel, 20),
)
in_menu(UNITS, "tools", 30, KEEP_ARCHIVE)
CASES.add(
    Action(
        name="pass-on",
        label=_("Pass to another unit"),
        right=LEAD_UNIT,
        check=reorganisation.check_pass_on,
        service=reorganisation.pass_on,
        form=PassOnForm,
        explanation=_(
            "Only after a reorganisation. The case is closed under its old sign, and goes on in the other unit under a new one."
        ),
        style="more",
    )
)
