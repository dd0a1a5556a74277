"""The papers of preservation. They name documents by identifier alone, and so may outlive them."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Count
from django.utils import translation
from django.utils.translation import gettext as _

from archive.preservation.models import ChecksumCheck, Outcome, Procedure, Review, StorageMove
from archive.preservation.services.formats_held import outlook_of
from archive.printouts import filled_facts
from formats.dates import local_day
from formats.printouts import (
    Block,
    Heading,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office import clock
from office.papers import letterhead
from office.queries import in_order
from office.web.display import as_text, facts, size


def _paragraphs(text: str) -> list[Paragraph]:
    return [Paragraph(line) for line in text.splitlines() if line.strip()]


@translation.override("pl")
def procedure_printout(procedure: Procedure) -> Printout:
    terms = filled_facts(*facts(procedure, "adopted_on", "review_on", "sample_size", "days_between_checks"))
    return letterhead(
        _("Procedure for storing electronic documents"),
        [terms, *_paragraphs(procedure.text)],
        on=procedure.adopted_on,
    )


def check_summary(check: ChecksumCheck | None) -> str:
    if check is None or check.finished_at is None:
        return _("None has been finished.")
    return _("%(day)s; files read: %(files)s; faulty: %(faults)s") % {
        "day": as_text(local_day(check.finished_at)),
        "files": check.file_count,
        "faults": check.fault_count,
    }


def outcomes_of(review: Review) -> list[tuple[str, int]]:
    counts = dict(review.items.order_by().values_list("outcome").annotate(Count("pk")))
    judged = dict(review.items.order_by().values_list("is_legible").annotate(Count("pk")))
    lines = [(str(label), counts.get(outcome, 0)) for outcome, label in Outcome.choices]
    lines += [
        (_("Opened by a person, and legible"), judged.get(True, 0)),
        (_("Opened by a person, and not legible"), judged.get(False, 0)),
    ]
    return [(label, count) for label, count in lines if count]


def _review_blocks(review: Review) -> Iterator[Block]:
    checks = ChecksumCheck.objects.filter(finished_at__lte=review.concluded_at or clock.now())
    yield filled_facts(
        *facts(review, "started_at", "procedure", "population", "sample_size", "seed"),
        (_("Last checksum check of all files"), check_summary(checks.order_by("pk").last())),
    )
    yield Paragraph(
        _(
            "The sample is the documents with the lowest SHA-256 of the text “seed:identifier”. Each of "
            "their files was compared with its checksum and read as its format, and each document's "
            "obligatory metadata was checked."
        )
    )
    yield Heading(_("Results"))
    yield Table(
        [TableColumn(_("Result of the test"), 4), TableColumn(_("Files"), 1, "right")], outcomes_of(review)
    )
    yield Heading(_("Conclusions"))
    yield from _paragraphs(review.conclusions)
    yield filled_facts(*facts(review, "needs_move"))
    yield Signatures([Signer(_("Concluded by"), review.concluded_by_name, review.concluded_by_post)])
    yield Heading(_("Formats held"))
    yield Table(
        [
            TableColumn(_("Format"), 3),
            TableColumn("PRONOM"),
            TableColumn(_("Files"), 1, "right"),
            TableColumn(_("Size"), 1, "right"),
            TableColumn(_("Outlook"), 3),
        ],
        [
            [kind, pronom, count, size(total), str(outlook_of(kind).label)]
            for kind, pronom, count, total in review.formats
        ],
    )
    yield Heading(_("The sample"))
    items = in_order(review.items.select_related("document").order_by("pk"))
    yield Table(
        [
            TableColumn(_("No."), 0.5, "right"),
            TableColumn(_("Identifier of the document"), 4),
            TableColumn(_("File no."), 0.6, "right"),
            TableColumn(_("Format"), 2),
            TableColumn(_("Result of the test"), 2),
            TableColumn(_("Legible to a person")),
        ],
        [
            [
                number,
                item.document.identifier,
                item.position,
                item.media_type,
                item.get_outcome_display(),
                as_text(item.is_legible),
            ]
            for number, item in enumerate(items, 1)
        ],
    )


@translation.override("pl")
def review_report(review: Review) -> Printout:
    return letterhead(
        _("Report on the yearly review of a sample of electronic documents"),
        list(_review_blocks(review)),
        on=local_day(review.concluded_at or clock.now()),
        subtitle=f"{review} (Dz.U. 2006 nr 206 poz. 1518, § 4 ust. 2 pkt 2)",
    )


def move_facts(move: StorageMove) -> list[tuple[Any, object]]:
    copied = [
        *facts(move, "folder", "started_at", "verified_at", "file_count"),
        (_("Size"), size(move.size)),
        (_("Files that could not be copied"), move.fault_count),
    ]
    return [
        *facts(move, "medium", "due_on", "reason", "review", "planned_by", "planned_at"),
        *(copied if move.started_at else []),
        *facts(move, "ended_at", "ended_by_name", "remarks"),
        (_("Check of the new storage"), move.checksum_check and check_summary(move.checksum_check)),
    ]


@translation.override("pl")
def move_record(move: StorageMove) -> Printout:
    signer = (
        Signer(_("Ended by"), move.ended_by_name)
        if move.ended_at
        else Signer(_("Planned by"), str(move.planned_by))
    )
    return letterhead(
        _("Record of a move to new storage") if move.started_at else _("Plan of a move to new storage"),
        [filled_facts(*facts(move, "state"), *move_facts(move)), Signatures([signer])],
        subtitle=f"{move} (Dz.U. 2006 nr 206 poz. 1518, § 4 ust. 2 pkt 3)",
    )
