"""The yearly report, as rows and as a printout."""

from typing import Any

from django.utils import translation
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from archive.models import YearlyReport
from archive.printouts import filled_facts
from formats.printouts import (
    Block,
    Facts,
    Heading,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office.papers import letterhead
from office.selectors import the_body


def amount_heads() -> list[str]:
    return [
        _("Electronic cases"),
        _("Classes by year, without cases"),
        _("Paper folders"),
        _("Linear metres"),
    ]


def _amounts(row: dict[str, Any]) -> list[object]:
    return [row["cases"], row["groups"], row["folders"], number_format(row["metres"], 2)]


def total_rows(figures: dict[str, Any]) -> list[list[object]]:
    labels = {
        "taken_in_archival": _("Taken in: category A"),
        "taken_in_other": _("Taken in: other categories"),
        "made_available": _("Made available or lent"),
        "transferred": _("Transferred to the state archive in the year"),
        "passed_to_successor": _("Transferred to the successor in the year"),
        "disposed_of": _("Disposed of in the year"),
        "held_archival": _("Held at the year's end: category A"),
        "held_other": _("Held at the year's end: other categories"),
    }
    if not any(figures["passed_to_successor"].values()):
        del labels["passed_to_successor"]
    return [[label, *_amounts(figures[key])] for key, label in labels.items()]


def unit_rows(figures: dict[str, Any]) -> list[list[object]]:
    return [
        [
            f"{row['unit_name'] or row['unit_symbol'] or '—'}: "
            + (_("category A") if row["is_archival"] else _("other categories")),
            *_amounts(row),
        ]
        for row in figures["intake_by_unit"]
    ]


def store_lines(figures: dict[str, Any]) -> list[str]:
    return [_("%(name)s. Items: %(items)s.") % store for store in figures["stores"]]


@translation.override("pl")
def report_printout(report: YearlyReport, figures: dict[str, Any]) -> Printout:
    def table(first: str, rows: list[list[object]]) -> Table:
        return Table(
            [TableColumn(first, 3), *(TableColumn(head, 1, "right") for head in amount_heads())], rows
        )

    body, units = the_body(), unit_rows(figures)
    remarks: list[Block] = [Heading(_("Remarks")), Paragraph(report.remarks)]
    blocks: list[Block] = [
        filled_facts(
            (_("The body's archivist"), f"{report.archivist_name}, {report.archivist_post}"),
            (_("The archive's premises"), report.premises),
        ),
        Heading(_("The year in figures")),
        table(_("Records"), total_rows(figures)),
        Paragraph(
            _("Metres are estimated at %(count)s volumes to a metre of shelf.")
            % {"count": report.volumes_per_metre}
        ),
        Facts(
            [
                (_("Times made available"), figures["accesses"]),
                (_("People who used the records"), figures["users"]),
            ]
        ),
        Heading(_("Intake from each unit")),
        table(_("Unit"), units) if units else Paragraph(_("Nothing was taken in.")),
        Heading(_("Taken in from the składy")),
        Paragraph(
            "\n".join(filter(None, [*store_lines(figures), report.from_stores])) or _("Nothing was taken in.")
        ),
        *(remarks if report.remarks else []),
        Signatures([Signer(_("The body's archivist"), report.archivist_name, report.archivist_post)]),
    ]
    return letterhead(
        _("Report on the work of the body's archive in %(year)s") % {"year": report.year},
        blocks,
        addressee=[
            line for line in (f"{body.head_post} {body.head_name}".strip(), body.state_archive) if line
        ],
    )
