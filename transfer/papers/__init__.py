"""The papers that go with a transfer. They are for a Polish archive, so they are Polish in every language."""

from collections.abc import Callable
from pathlib import Path

from django.db.models import Count
from django.utils import translation

from cases.jrwa.models import Jrwa, JrwaState
from cases.jrwa.selectors import current_jrwa, entries_of
from formats.jrwa import write_jrwa
from formats.printouts import write_pdf
from office.models import User
from transfer.models import PaperKind, Transfer
from transfer.papers import letters, spis
from transfer.selectors.lists import cases_of

LANGUAGE = "pl"
CARRIER_FILE = "opis-nosnika.pdf"


def write_papers(
    actor: User, transfer: Transfer, folder: Path, progress: Callable[[int], object]
) -> list[tuple[PaperKind, Path]]:
    """`progress` is told how many rows of the spis are printed."""
    written = []

    def path(kind: PaperKind, name: str) -> Path:
        written.append((kind, folder / name))
        return folder / name

    with translation.override(LANGUAGE):
        if transfer.is_for_archive:
            write_pdf(letters.application(transfer), path(PaperKind.APPLICATION, "wniosek.pdf"))
        else:
            write_pdf(letters.protocol(transfer), path(PaperKind.PROTOCOL, "protokol.pdf"))
        if transfer.is_for_archive and transfer.is_electronic:
            letters.write_application_xml(transfer, path(PaperKind.APPLICATION, "wniosek.xml"))
        write_pdf(spis.printout(actor, transfer), path(PaperKind.SPIS, "spis.pdf"), progress)
        if transfer.is_electronic:
            spis.write_xml(transfer, path(PaperKind.SPIS, "spis.xml"))
        spis.write_sheet(transfer, path(PaperKind.SPIS, "spis.xlsx"))
        for number, jrwa in enumerate(_versions_used(transfer), 1):
            with path(PaperKind.JRWA, f"wykaz-{number}.xml" if number > 1 else "wykaz.xml").open("wb") as out:
                write_jrwa(out, entries_of(jrwa), "xml")
        write_pdf(letters.changes_note(actor, transfer), path(PaperKind.CHANGES, "zmiany-organizacyjne.pdf"))
        if transfer.winding_up:
            write_pdf(letters.history(transfer.winding_up), path(PaperKind.HISTORY, "dzieje-podmiotu.pdf"))
        if transfer.is_electronic:
            write_carrier(transfer, path(PaperKind.CARRIER, CARRIER_FILE))
    return written


def write_carrier(transfer: Transfer, path: Path) -> None:
    with translation.override(LANGUAGE):
        write_pdf(letters.carrier(transfer), path)


def _versions_used(transfer: Transfer) -> list[Jrwa]:
    """The most used first. Records that are classed in none go with the version in force."""
    classed = (
        cases_of(transfer).exclude(jrwa_class=None).exclude(jrwa_class__jrwa__state=JrwaState.HISTORICAL)
    )
    uses = (
        classed.values_list("jrwa_class__jrwa")
        .annotate(uses=Count("pk"))
        .order_by("-uses", "jrwa_class__jrwa")
    )
    return [Jrwa.objects.get(pk=pk) for pk, _uses in uses] or list(filter(None, [current_jrwa()]))
