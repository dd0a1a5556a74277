"""Cases as an archival package (poz. 1519), streamed and read in batches."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext as _

from cases.description import (
    Setting,
    describe_case,
    own_metadata,
    placed,
    relations_of,
    setting_in,
    with_links,
)
from cases.models import Case, Document, DocumentFile, DocumentState, Filing, Medium
from formats.metadata.model import Creator, Metadata
from formats.package.writer import PackageFile, PackageWriter
from office import clock, store
from office.errors import Refused
from office.queries import chunks
from office.selectors import body_as_party

BATCH = 500
_OF_FILE = ("document_id", "stored_id", "name", "size", "sha256", "media_type", "pronom_id")


@dataclass(frozen=True)
class PackedCase:
    case: Case
    metadata: Metadata


@dataclass(frozen=True)
class PackedDocument:
    document: Document
    metadata: Metadata
    # Those whose bytes are still kept.
    files: list[PackageFile]


def write_package(
    cases: QuerySet[Case],
    path: Path,
    container: str = "tar",
    progress: Callable[[int, int], object] | None = None,
) -> PackageWriter:
    """Write the package and its checksum file. The caller has checked who may, and that nothing is encrypted.

    The finished writer gives `sha256`, `size`, `cases`, `documents` and `documents_in(sign)`.
    """
    if cases.filter(medium=Medium.PAPER).exists():
        raise Refused(_("Paper records never enter an electronic package."))
    # A document of several cases is counted in each, so this may be a little too many.
    total = cases.aggregate(total=Sum("document_count", default=0))["total"]
    with PackageWriter(path, container, modified=clock.now()) as writer:
        for record in records_of(cases):
            if isinstance(record, PackedCase):
                writer.add_case(record.case.sign, record.metadata)
            else:
                writer.add_document(record.document.identifier, record.metadata, record.files)
                if progress:
                    progress(min(writer.documents, total), total)
    return writer


def records_of(cases: QuerySet[Case]) -> Iterator[PackedCase | PackedDocument]:
    """Each case, and once each of their kept documents, naming only the cases given here."""
    case_ids = sorted(set(cases.values_list("pk", flat=True)))
    wanted, written = set(case_ids), set[int]()
    body = [Creator(party=body_as_party())]
    for ids in chunks(case_ids, BATCH):
        batch = _cases(with_links(Case.objects.filter(pk__in=ids)))
        levels, document_ids = defaultdict(list), set()
        kept = Filing.objects.filter(case__in=ids, document__state=DocumentState.KEPT)
        for case_id, document_id, level in kept.values_list(
            "case", "document", "document__metadata__access__level"
        ):
            levels[case_id].append(level)
            document_ids.add(document_id)
        for case in batch.values():
            metadata = describe_case(case, levels[case.pk])
            # An imported case may name no creator. Its files are the body's, and nobody could add one later.
            yield PackedCase(
                case, metadata if metadata.creators else metadata.model_copy(update={"creators": body})
            )
        for chunk in chunks(sorted(document_ids - written), BATCH):
            yield from _documents(chunk, batch, wanted)
        written |= document_ids


def _cases(cases: QuerySet[Case]) -> dict[int, Case]:
    found = {case.pk: case for case in cases.order_by("pk")}
    for case in found.values():
        # Documents name their case by its sign. These rows are never saved.
        case.sign = str(case)
    return found


def _documents(ids: Sequence[int], at_hand: dict[int, Case], wanted: set[int]) -> Iterator[PackedDocument]:
    homes = defaultdict(list)
    for document_id, case_id in (
        Filing.objects.filter(document__in=ids).order_by("pk").values_list("document", "case")
    ):
        if case_id in wanted:
            homes[document_id].append(case_id)
    cases = dict(at_hand)
    for others in chunks(sorted({pk for pks in homes.values() for pk in pks} - at_hand.keys()), BATCH):
        cases |= _cases(Case.objects.filter(pk__in=others))
    # Prefetching would make three querysets for each document, which costs more than writing its XML.
    files: defaultdict[int, list[Any]] = defaultdict(list)
    relations, settings = relations_of(ids), dict[tuple[int, ...], Setting]()
    open_file = store.opener()
    for file in (
        DocumentFile.objects.filter(document__in=ids).order_by("pk").values_list(*_OF_FILE, named=True)
    ):
        files[file.document_id].append(file)
    for document in Document.objects.filter(pk__in=ids).order_by("pk"):
        if (home := tuple(homes[document.pk])) not in settings:
            settings[home] = setting_in([cases[pk] for pk in home])
        own_files = files[document.pk]
        yield PackedDocument(
            document,
            placed(own_metadata(document, own_files), relations[document.pk], settings[home]),
            [
                PackageFile(file.name, file.size, file.sha256, partial(open_file, file.stored_id))
                for file in own_files
                if file.stored_id
            ],
        )
