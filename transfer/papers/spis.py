"""The spis zdawczo-odbiorczy (poz. 1518 § 17 ust. 3-4), with the columns of folders where they are paper."""

from collections.abc import Iterator
from pathlib import Path

from django.db.models import Count, F
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from cases.models import Case, CaseKind, DocumentState, Filing
from cases.selectors.due import under_hold
from formats.ade import SpisRow, write_spis
from formats.printouts import Printout, Signatures, Table, TableColumn
from formats.tables import write_xlsx
from office.models import User
from office.papers import letterhead
from office.queries import in_order
from office.selectors import the_body
from transfer.models import PaperKind, Transfer
from transfer.papers.letters import parties, preparer, subject_of, years_between
from transfer.selectors.lists import SPIS_ORDER, cases_of


def _event_note(case: Case, event: str) -> str:
    day = f"{case.trigger_on:%d.%m.%Y}" if case.trigger_on else _("not recorded yet")
    return _("the period counts from: %(event)s (%(day)s)") % {"event": event, "day": day}


def _noted_cases(transfer: Transfer) -> Iterator[tuple[Case, int, str]]:
    """Each case with its number of documents and its remarks."""
    stubs = Filing.objects.filter(
        case__transfer_item__transfer=transfer, document__state=DocumentState.REMOVED
    )
    removed = dict(stubs.values_list("case").annotate(Count("pk")))
    cases = (
        cases_of(transfer).annotate(packed=F("transfer_item__documents")).defer("metadata", "qualified_by")
    )
    # The package cannot say these, and a successor who does not know them would destroy the records early.
    passed = Case.objects.none() if transfer.is_for_archive else cases_of(transfer)
    held = set(passed.filter(under_hold()).values_list("pk", flat=True))
    counted_from = dict(
        passed.filter(jrwa_class__trigger_event__gt="").values_list("pk", "jrwa_class__trigger_event")
    )
    for case in in_order(cases.order_by(*SPIS_ORDER)):
        notes = [
            _("records without a case") if case.kind == CaseKind.GROUP else "",
            _("case still open") if case.is_open else "",
            _("restricted access") if case.is_restricted else "",
            _("documents removed: %(count)s") % {"count": removed[case.pk]} if case.pk in removed else "",
            "" if transfer.is_for_archive or not transfer.is_electronic else f"kat. {case.category}",
            _event_note(case, counted_from[case.pk]) if case.pk in counted_from else "",
            _("disposal is on hold") if case.pk in held else "",
        ]
        yield case, case.packed, "; ".join(filter(None, notes))  # type: ignore[attr-defined]


def _rows(transfer: Transfer) -> Iterator[SpisRow]:
    for case, documents, notes in _noted_cases(transfer):
        closed_on = case.closed_on or case.last_day
        yield SpisRow(str(case), case.class_heading, case.title, case.opened_on, closed_on, documents, notes)


def _table(transfer: Transfer) -> Table:
    number = TableColumn(pgettext("spis", "No."), 0.35, "right")
    # A successor gets remarks on every row.
    remarks = TableColumn(_("Remarks"), 1.2 if transfer.is_for_archive else 2.4)
    if transfer.is_electronic:
        columns = [
            TableColumn(_("Case sign"), 1.5),
            TableColumn(_("Class heading"), 2.2),
            TableColumn(pgettext("spis", "Title of the case"), 3.2),
            TableColumn(pgettext("spis", "Date of opening"), 0.9),
            TableColumn(pgettext("spis", "Date of closing"), 0.9),
            TableColumn(pgettext("spis", "Number of documents"), 0.9, "right"),
        ]
        rows: Iterator[tuple[object, ...]] = (
            (row.sign, row.heading, row.title, row.opened_on, row.closed_on, row.documents, row.notes)
            for row in _rows(transfer)
        )
    else:
        columns = [
            TableColumn(pgettext("spis", "Sign of the folder"), 1.4),
            TableColumn(_("Class heading"), 2),
            TableColumn(pgettext("spis", "Title of the folder"), 3),
            TableColumn(_("Covering dates"), 1),
            TableColumn(_("Cat."), 0.45),
            TableColumn(_("Volumes"), 0.6, "right"),
            TableColumn(_("Shelf mark"), 0.9),
        ]
        rows = (
            (
                case.sign,
                case.class_heading,
                case.title,
                covering_dates(case),
                case.category,
                case.volumes,
                case.shelf_mark,
                notes,
            )
            for case, _documents, notes in _noted_cases(transfer)
        )
    return Table([number, *columns, remarks], ((position, *row) for position, row in enumerate(rows, 1)))


def covering_dates(case: Case) -> str:
    return case.dates_as_typed or years_between(case.first_day.year, case.last_day.year)


def write_xml(transfer: Transfer, path: Path) -> None:
    with path.open("wb") as out:
        write_spis(out, _rows(transfer))


def write_sheet(transfer: Transfer, path: Path) -> None:
    table = _table(transfer)
    with path.open("wb") as out:
        write_xlsx(
            out,
            [column.label for column in table.columns],
            table.rows,
            title=str(PaperKind.SPIS.label),
            preamble=[the_body().name, subject_of(transfer)],
        )


def printout(actor: User, transfer: Transfer) -> Printout:
    return letterhead(
        str(PaperKind.SPIS.label),
        [_table(transfer), Signatures([preparer(actor), *parties()])],
        subtitle=subject_of(transfer),
        reference=transfer.reference,
        landscape=True,
    )
