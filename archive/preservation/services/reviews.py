"""The yearly review of a random sample of documents (poz. 1518 § 4 ust. 2 pkt 2)."""

import hashlib
import heapq
import secrets
from collections import Counter
from collections.abc import Iterator

from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from archive.preservation import events
from archive.preservation.models import TROUBLE, USUAL_SAMPLE_SIZE, Outcome, Review, ReviewState, SampleItem
from archive.preservation.selectors import documents_to_sample, procedure_in_force
from archive.preservation.services.faults import note_findings
from archive.preservation.services.formats_held import count_formats
from cases.models import DocumentFile
from cases.selectors.completeness import document_gaps
from cases.selectors.visibility import visible_documents
from formats.content import inspect_file
from office import audit, clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.integrity.files import read_fault
from office.jobs.kinds import KINDS
from office.models import User
from office.notices import notify
from office.queries import in_batches
from office.rights import KEEP_ARCHIVE

JOB = "preservation.review"
IDS_AT_ONCE = 20_000


def usual_sample_size() -> int:
    procedure = procedure_in_force()
    return procedure.sample_size if procedure else USUAL_SAMPLE_SIZE


def check_start(actor: User) -> None:
    KEEP_ARCHIVE.require(actor)
    # Or an awkward sample could be quietly drawn again.
    if Review.objects.exclude(state=ReviewState.CONCLUDED).exists():
        raise Refused(_("Conclude the review that is under way first."))
    if not documents_to_sample().exists():
        raise Refused(_("There are no electronic documents to draw from."))


@change()
def start_review(actor: User, *, sample_size: int | None = None) -> Review:
    check_start(actor)
    review = Review.objects.create(
        year=clock.today().year,
        procedure=procedure_in_force(),
        started_by=actor,
        seed=secrets.token_hex(16),
        sample_size=sample_size or usual_sample_size(),
    )
    audit.record(actor, events.REVIEW_STARTED, review, seed=review.seed, sample_size=review.sample_size)
    jobs.start(actor, KINDS[JOB], subject=review, review_id=review.pk)
    return review


def lot_of(seed: str, identifier: str) -> str:
    """The documents with the lowest lots are the sample. Anybody can work it out again with `sha256sum`."""
    return hashlib.sha256(f"{seed}:{identifier}".encode()).hexdigest()


def _draw(actor: User, review: Review) -> None:
    population = 0

    def lots() -> Iterator[tuple[str, int]]:
        nonlocal population
        for batch in in_batches(documents_to_sample().only("identifier"), IDS_AT_ONCE):
            population += len(batch)
            yield from ((lot_of(review.seed, document.identifier), document.pk) for document in batch)

    drawn = [pk for _lot, pk in heapq.nsmallest(review.sample_size, lots())]
    formats = [[held.media_type, held.pronom_id, held.file_count, held.size] for held in count_formats()]
    with change():
        positions: Counter[int] = Counter()
        items = []
        for file in DocumentFile.objects.filter(document__in=drawn).order_by("document", "pk"):
            positions[file.document_id] += 1
            items.append(
                SampleItem(
                    review=review,
                    document_id=file.document_id,
                    file=file,
                    position=positions[file.document_id],
                    media_type=file.media_type,
                )
            )
        SampleItem.objects.bulk_create(items, batch_size=500)
        review.population, review.sample_size, review.formats = population, len(positions), formats
        review.save()
        audit.record(
            actor, events.SAMPLE_DRAWN, review, population=population, sample_size=review.sample_size
        )


def _opened(file: DocumentFile) -> str:
    """What comes of reading an intact file as its format, and of its document's metadata."""
    assert file.stored
    with store.local_path(file.stored) as path, store.scratch_folder() as scratch:
        found = inspect_file(path, file.name, scratch=scratch)
    was_read = bool(found.page_count or found.text)
    if found.encrypted and not was_read:
        return Outcome.ENCRYPTED
    if found.problem:
        return Outcome.UNREADABLE
    if document_gaps(file.document):
        return Outcome.BAD_METADATA
    return Outcome.SOUND if was_read else Outcome.INTACT


def _test(actor: User, item: SampleItem) -> None:
    files = DocumentFile.objects.filter(pk=item.file_id or 0, stored__isnull=False)
    outcome, findings = str(Outcome.GONE), {}
    if (file := files.select_related("stored", "document").first()) and file.stored:
        findings[file.stored] = read_fault(file.stored)
        try:
            outcome = Outcome.DAMAGED if findings[file.stored] else _opened(file)
        except FileNotFoundError:
            outcome = Outcome.DAMAGED
    with change():
        note_findings(actor, findings)
        SampleItem.objects.filter(pk=item.pk).update(outcome=outcome if files.exists() else Outcome.GONE)


def test_sample(run: jobs.Run, review: Review) -> None:
    """Draw once, then test what is still untested."""
    if review.population is None:
        _draw(run.actor, review)
    untested, total = review.items.filter(outcome=Outcome.UNTESTED), review.items.count()
    done = total - untested.count()
    for batch in in_batches(untested):
        for item in batch:
            _test(run.actor, item)
            run.progress(done := done + 1, total)
    with change():
        if lock(review).state == ReviewState.TESTING:
            review.state = ReviewState.TESTED
            review.save()
            message = gettext_noop("The sample has been tested, and waits for your conclusions.")
            notify([review.started_by], message, reverse("preservation-reviews:detail", args=[review.pk]))


def check_conclude(actor: User, review: Review) -> None:
    KEEP_ARCHIVE.require(actor)
    if review.state == ReviewState.TESTING:
        raise Refused(_("The sample is still being tested."))
    if review.state == ReviewState.CONCLUDED:
        raise Refused(_("The review has been concluded."))


def check_judge(actor: User, item: SampleItem) -> None:
    check_conclude(actor, item.review)
    if item.file_id is None or not visible_documents(actor).filter(pk=item.document_id).exists():
        raise PermissionDenied(_("You may not read this file."))


@change()
def judge(actor: User, item: SampleItem, *, is_legible: bool) -> None:
    """A person has opened the file. No program can say that it still makes sense."""
    check_judge(actor, lock(item))
    item.is_legible = is_legible
    item.save()
    audit.record(actor, events.SAMPLE_JUDGED, item, is_legible=is_legible)


def troubled(review: Review) -> int:
    return (review.items.filter(outcome__in=TROUBLE) | review.items.filter(is_legible=False)).count()


@change()
def conclude(actor: User, review: Review, *, conclusions: str, needs_move: bool = False) -> None:
    check_conclude(actor, lock(review))
    if not conclusions.strip():
        raise Refused(_("Write down the conclusions."), field="conclusions")
    review.state, review.conclusions, review.needs_move = ReviewState.CONCLUDED, conclusions, needs_move
    review.concluded_at, review.concluded_by_name, review.concluded_by_post = (
        clock.now(),
        str(actor),
        actor.post,
    )
    review.save()
    audit.record(actor, events.REVIEW_CONCLUDED, review, conclusions=conclusions, needs_move=needs_move)
