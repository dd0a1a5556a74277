"""Any records as a package for another system, with their change history beside it."""

import io
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from cases.description import describe_document, with_descriptions
from cases.jrwa.models import JrwaClass
from cases.models import Case, CaseLink, CaseState, Document, DueAction, Medium
from cases.selectors.due import under_hold
from cases.selectors.timeline import events_of_case, events_of_document
from cases.selectors.visibility import is_visible_case
from formats.disk import whole_file
from formats.metadata.model import (
    CASE_SIGN,
    Access,
    Creator,
    DocumentType,
    EventDate,
    Format,
    Grouping,
    Identifier,
    Metadata,
    Title,
)
from formats.metadata.parties import Institution
from formats.package.writer import PackageFile, PackageWriter
from office import audit, clock, store
from office.jobs.kinds import Progress
from office.models import AuditEvent, User
from office.queries import in_batches
from office.selectors import body_as_party
from transfer.exchange import supplement
from transfer.packaging import PackedCase, PackedDocument, records_of

PACKAGE = "paczka"
HISTORY = "historia.jsonl"
STUBS = (CaseState.DESTROYED, CaseState.ANNULLED)

_NO_FILE = PackageFile(
    supplement.NO_FILE_NAME, len(supplement.NO_FILE), "", partial(io.BytesIO, supplement.NO_FILE)
)


def _hidden_relatives(actor: User, cases: QuerySet[Case]) -> set[str]:
    """The signs of linked cases that the actor may not see. One query each way, since an OR would use no index."""
    found = set()
    for near, far in (("earlier", "later"), ("later", "earlier")):
        links = CaseLink.objects.filter(**{f"{near}__in": cases}).exclude(is_visible_case(actor, far))
        found |= {str(getattr(link, far)) for link in links.select_related(far)}
    return found


class _CaseDescriber:
    def __init__(self, actor: User, cases: QuerySet[Case]) -> None:
        self.held = set(cases.filter(under_hold()).values_list("pk", flat=True))
        special = JrwaClass.objects.filter(~Q(trigger_event="") | ~Q(superseding_category=""))
        self.classes = special.in_bulk()
        self.unsigned = set(cases.filter(sign="").values_list("pk", flat=True))
        repeated = cases.order_by().values("sign").annotate(uses=Count("pk")).filter(uses__gt=1)
        self.repeated = {row["sign"] for row in repeated}
        self.hidden = _hidden_relatives(actor, cases)

    def __call__(self, case: Case, metadata: Metadata) -> tuple[str, Metadata]:
        """The case's name in the package, and its metadata."""
        facts: dict[str, Any] = dict.fromkeys(supplement.CASE_FACTS)
        facts |= {name: getattr(case, name) for name in supplement.CASE_COLUMNS}
        facts |= {"is_open": case.is_open, "is_held": case.pk in self.held, "volumes": case.volumes or None}
        if rules := self.classes.get(case.jrwa_class_id):
            case.jrwa_class = rules
            facts["is_undecided"] = bool(case.proposed_category)
            if rules.trigger_event and not case.trigger_on:
                facts[supplement.AWAITED_EVENT] = rules.trigger_event
        changes: dict[str, Any] = {
            "relations": [item for item in metadata.relations if item.target.value not in self.hidden]
        }
        if not case.category and (given := Metadata.model_validate(case.metadata).qualification):
            changes["qualification"] = given
            facts["is_undecided"] = case.due_action == DueAction.UNDECIDED or case.is_open
        name = case.sign
        if case.pk in self.unsigned:
            facts["sign"] = supplement.NO_SIGN
        elif name in self.repeated and case.medium == Medium.PAPER and not case.document_count:
            # Old folders share signs, and the cases of a package cannot.
            facts["sign"], name = name, f"{name} #{case.pk}"
            others = [given for given in metadata.identifiers if given.value != case.sign]
            changes["identifiers"] = [Identifier(type=CASE_SIGN, value=name), *others]
        return name, supplement.attach(metadata.model_copy(update=changes), facts)


def _add_document(writer: PackageWriter, record: PackedDocument, parents: dict[int, str]) -> None:
    """What the schemas demand and the document lacks gets a stand-in, which an import takes out again."""
    document, metadata = record.document, record.metadata
    stand_ins: dict[str, Any] = {}
    if not metadata.creators:
        stand_ins["creators"] = [Creator(party=Institution(name="nie podano"))]
    if not metadata.date_of("stworzony"):
        day = document.earliest_on or document.registered_at.date()
        stand_ins["dates"] = [*metadata.dates, EventDate(type="stworzony", on=day.isoformat())]
    if not metadata.access:
        stand_ins["access"] = Access(level="niedostepne")
    if not metadata.type:
        stand_ins["type"] = DocumentType(category="Text")
    if not record.files:
        stand_ins["format"] = Format(type="text/plain")
    facts = {
        "direction": document.direction,
        "parent": parents.get(document.pk),
        "stand_ins": " ".join(stand_ins),
        "format": metadata.format.model_dump_json() if metadata.format and not record.files else None,
    }
    described = supplement.attach(metadata.model_copy(update=stand_ins), facts)
    writer.add_document(document.identifier, described, record.files or [_NO_FILE])


def _stand_in_case() -> Metadata:
    today = clock.today().isoformat()
    metadata = Metadata(
        identifiers=[Identifier(type=CASE_SIGN, value=supplement.NO_CASE)],
        creators=[Creator(party=body_as_party())],
        title=Title(text=supplement.NO_CASE),
        dates=[EventDate(type="daty skrajne", on=today, until=today)],
        format=Format(type="text/xml"),
        access=Access(level="metadane"),
        type=DocumentType(category="Collection"),
    )
    return supplement.attach(metadata, {"is_stand_in": True})


def _loose_records(documents: QuerySet[Document]) -> Iterator[PackedDocument]:
    group = Grouping(type=CASE_SIGN, code=supplement.NO_CASE, description=supplement.NO_CASE)
    for batch in in_batches(with_descriptions(documents).prefetch_related("files__stored")):
        for document in batch:
            metadata = describe_document(document, [])
            files = [
                PackageFile(file.name, file.size, file.sha256, partial(store.open_file, file.stored))
                for file in document.files.all()
                if file.stored
            ]
            grouped = metadata.model_copy(update={"groupings": [group, *metadata.groupings]})
            yield PackedDocument(document, grouped, files)


def write_records(
    actor: User, cases: QuerySet[Case], loose: QuerySet[Document], path: Path, progress: Progress
) -> PackageWriter:
    """Write the cases, and the documents that are in none, as a tar with its checksum beside it."""
    cases = cases.exclude(state__in=STUBS)
    total = cases.aggregate(total=Sum("document_count", default=0))["total"] + loose.count()
    describe = _CaseDescriber(actor, cases)
    notes = Document.objects.exclude(parent=None)
    parents = dict(notes.filter(filings__case__in=cases).values_list("pk", "parent__identifier"))
    parents |= loose.exclude(parent=None).values_list("pk", "parent__identifier")
    with PackageWriter(path, modified=clock.now()) as writer:
        for record in records_of(cases):
            if isinstance(record, PackedCase):
                writer.add_case(*describe(record.case, record.metadata))
            else:
                _add_document(writer, record, parents)
                progress(min(writer.documents, total), total)
        for number, record in enumerate(_loose_records(loose)):
            if not number:
                writer.add_case(supplement.NO_CASE, _stand_in_case())
            _add_document(writer, record, parents)
            progress(min(writer.documents, total), total)
    return writer


def _lines(sign: str | None, found: QuerySet[AuditEvent]) -> Iterator[str]:
    for batch in in_batches(found):
        named = Document.objects.filter(pk__in={event.document_id or 0 for event in batch})
        identifiers = dict(named.values_list("pk", "identifier"))
        for event in batch:
            line = {
                "number": event.pk,
                "at": event.at.isoformat(),
                "case": sign,
                "document": identifiers.get(event.document_id or 0),
                "action": event.action,
                "label": str(audit.LABELS.get(event.action, event.action)),
                "person": event.actor_name,
                "post": event.actor_post,
                "details": None if event.is_erased else audit.details_of(event),
                "hash": event.hash,
            }
            yield json.dumps(line, ensure_ascii=False) + "\n"


def write_history(actor: User, cases: QuerySet[Case], loose: QuerySet[Document], path: Path) -> None:
    """One event a line, case by case, as the case's own page tells them."""
    with whole_file(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as out:
        for batch in in_batches(cases.only("sign", "kind", "shelf_mark")):
            for case in batch:
                out.writelines(_lines(str(case), events_of_case(case)))
        for documents in in_batches(loose.only("pk")):
            for document in documents:
                out.writelines(_lines(None, events_of_document(actor, document)))
