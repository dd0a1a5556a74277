"""The check beforehand: all that would stop a transfer."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from cases.explanation import why_due
from cases.models import Case, CaseState, Document, DocumentFile, DocumentState, Filing
from cases.selectors.completeness import document_gaps
from office.queries import in_batches
from transfer.models import Transfer
from transfer.selectors.lists import belonging_in, cases_of


@dataclass(frozen=True)
class Obstacle:
    text: str
    # Where it is mended: in the document, else in the case, else in the list itself.
    case: Case | None = None
    document: Document | None = None

    def __str__(self) -> str:
        place = [str(self.case)] if self.case else []
        place += [f"„{self.document}”"] if self.document else []
        return ": ".join([*place, self.text])


def obstacles(transfer: Transfer) -> Iterator[Obstacle]:
    """What stops the package and the papers from being prepared. It is found as it is asked for."""
    cases = cases_of(transfer)
    if not cases.exists():
        yield Obstacle(_("The list is empty. Add records to it, or withdraw the transfer."))
        return
    for batch in in_batches(cases.exclude(belonging_in(transfer)).select_related("jrwa_class")):
        yield from (Obstacle(why_not(transfer, case), case) for case in batch)
    for batch in in_batches(cases.filter(is_on_loan=True)):
        yield from (Obstacle(_("It is on loan. Record its return first."), case) for case in batch)
    if transfer.is_electronic:
        if not cases.filter(document_count__gt=0).exists():
            yield Obstacle(_("No record on the list has a document, and a package cannot be empty."))
        yield from _in_documents(transfer)


def why_not(transfer: Transfer, case: Case) -> str:
    """Of a record that does not belong in the transfer."""
    if case.is_open and case.is_restricted:
        return _("It is open, with restricted access. Have its unit close it, or take it off the list.")
    if case.medium != transfer.medium:
        return _("Paper and electronic records go in separate transfers. Take it off the list.")
    if case.state == CaseState.ANNULLED:
        return _("It has been annulled. Take it off the list.")
    if not case.category or case.proposed_category:
        return _("An archivist must decide its category first.")
    if not transfer.is_for_archive:
        return _("Its term has passed, so it goes to the state archive and not to the successor.")
    if case.is_open:
        return _("It has been reopened. Take it off the list.")
    if case.category != "A":
        return _("Its category is now %(category)s. Take it off the list.") % {"category": case.category}
    return _("It is not due (%(why)s). Take it off the list, or record an agreed earlier term.") % {
        "why": why_due(case).rstrip(".")
    }


def _filings(transfer: Transfer) -> QuerySet[Filing]:
    return Filing.objects.filter(case__transfer_item__transfer=transfer, document__state=DocumentState.KEPT)


def files_of(transfer: Transfer) -> QuerySet[DocumentFile]:
    return DocumentFile.objects.filter(document__in=_filings(transfer).values("document"))


def _in_documents(transfer: Transfer) -> Iterator[Obstacle]:
    # The database picks the few documents that may have a gap, so that the page need not read them all.
    files = DocumentFile.objects.filter(document=OuterRef("document"))
    doubtful = (
        Q(~Exists(files))
        | Q(Exists(files.filter(Q(is_encrypted=True) | Q(stored=None))))
        | Q(document__title="")
        | Q(document__dated="")
        | Q(document__metadata__creators__0__isnull=True)
        | Q(document__metadata__access__level__isnull=True)
        | Q(document__metadata__type__category__isnull=True)
    )
    filings = _filings(transfer).filter(doubtful).select_related("case", "document")
    for batch in in_batches(filings.prefetch_related("document__files")):
        for filing in batch:
            # A successor takes encrypted files as they are; poz. 1519 § 4 binds only the state archive's package.
            gaps = document_gaps(filing.document, archival=transfer.is_for_archive)
            if any(file.stored_id is None for file in filing.document.files.all()):
                gaps.append(_("its files are no longer kept"))
            yield from (Obstacle(gap, filing.case, filing.document) for gap in gaps)


def damage(transfer: Transfer) -> Iterator[Obstacle]:
    """What the last build found in the store. It stops no new build, since the files may have been restored."""
    damaged = DocumentFile.objects.filter(pk__in=transfer.damaged_files)
    filings = _filings(transfer).filter(document__in=damaged.values("document"))
    text = _("a file is missing or damaged; ask the administrator to restore it from a backup")
    for filing in filings.select_related("case", "document").order_by("pk") if transfer.damaged_files else ():
        yield Obstacle(text, filing.case, filing.document)


def findings(transfer: Transfer) -> Iterator[Obstacle]:
    yield from obstacles(transfer)
    yield from damage(transfer)
