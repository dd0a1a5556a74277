"""Carry a plan out in short changes. A case appears only with all of its documents."""

from collections.abc import Iterator, Sequence
from typing import IO, Any

from django.utils.translation import gettext as _

from cases import events, signals
from cases.description import OWN_IDENTIFIER
from cases.models import Case, Document, DocumentFile, DocumentState, Filing, HoldKind
from cases.models.documents import new_identifier
from cases.services.custody import recount
from cases.services.documents import MAX_FILE_NAME
from cases.services.holds import hold_case
from cases.services.imported import Provenance, save_imported_cases
from office import audit, store
from office.changes import change, lock
from office.errors import Conflict, Refused
from office.inserting import insert
from office.jobs.kinds import Progress
from office.models import StoredFile, User
from office.queries import chunks
from transfer.exchange.importing import linking, matching, records
from transfer.exchange.importing.plan import CaseDraft, Plan, PlannedCase, PlannedDocument
from transfer.exchange.models import Origin, PackageImport, State

# A change ends between cases once it has this many records, and inside a case at twice as many.
BATCH = 200
EARLIER_SIGN = "znak sprawy w systemie źródłowym"
EARLIER_IDENTIFIER = "ndap-rm w systemie źródłowym"


def load(actor: User, record: PackageImport, plan: Plan, progress: Progress) -> None:
    """After an interruption, a new survey finds what is here already, and this does the rest."""
    loader = _Loader(actor, record, plan)
    done, total = 0, sum(document.is_new for document in plan.documents)
    for documents, cases in _batches(plan):
        loader.save(documents, cases)
        done += len(documents)
        progress(done, total)
    linking.link(plan)


def _batches(plan: Plan) -> Iterator[tuple[list[PlannedDocument], list[PlannedCase]]]:
    waiting = {document for document in plan.documents if document.is_new}
    documents: list[PlannedDocument] = []
    cases: list[PlannedCase] = []
    for case in [*plan.cases.values(), None]:
        for document in case.documents if case else plan.documents:
            if document in waiting:
                if len(documents) >= 2 * BATCH:
                    yield documents, cases
                    documents, cases = [], []
                waiting.remove(document)
                documents.append(document)
        if case and case.is_new:
            cases.append(case)
        if len(documents) + len(cases) >= (BATCH if case else 1):
            yield documents, cases
            documents, cases = [], []


def _contents(documents: Sequence[PlannedDocument]) -> Iterator[IO[bytes]]:
    for document in documents:
        for file in document.files:
            with file.source.open() as content:
                yield content


def _note_filed(case_ids: Sequence[int | None]) -> None:
    Document.objects.filter(pk__in=Filing.objects.filter(case__in=case_ids).values("document")).update(
        is_filed=True
    )


def _conflict() -> Conflict:
    return Conflict(_("The package or the records here changed during the import. Try it again."))


class _Loader:
    def __init__(self, actor: User, record: PackageImport, plan: Plan) -> None:
        self.actor, self.record, self.plan = actor, record, plan

    def save(self, documents: list[PlannedDocument], cases: list[PlannedCase]) -> None:
        with store.receiving(_contents(documents)) as stored, change():
            if [row.sha256 for row in stored] != [f.sha256 for item in documents for f in item.files]:
                raise _conflict()
            if lock(self.record).state != State.LOADING:
                raise Refused(_("The uploaded package has been deleted. Upload it again to import the rest."))
            if documents:
                self._save_documents(documents, stored)
            if cases:
                self._save_cases(cases)
            self._add_to_earlier_cases(documents)
            signals.documents_imported.send(
                Document,
                new_ids=[item.pk for item in documents if item.pk],
                filed_ids=[item.pk for case in cases for item in case.documents if item.pk],
            )

    def _rename(self, metadata: dict[str, Any]) -> None:
        """Or it would point at the other case that has the sign here."""
        if renamed := self.plan.renamed:
            for group in metadata.get("groupings", ()):
                group["code"] = renamed.get(group["code"], group["code"])
            for relation in metadata.get("relations", ()):
                target = relation["target"]
                target["value"] = renamed.get(target["value"], target["value"])

    def _origin(self, planned: PlannedCase | PlannedDocument, **values: object) -> dict[str, Any]:
        return {"package_import_id": self.record.pk, "key": planned.key, "path": planned.path, **values}

    def _save_documents(self, planned: list[PlannedDocument], stored: list[StoredFile]) -> None:
        rows, origins = [], []
        for item in planned:
            columns, xml, mends, warnings = self.plan.spool.get(item.place)
            self._rename(columns["metadata"])
            if not item.identifier:
                for entry in columns["metadata"]["identifiers"]:
                    entry["type"] = EARLIER_IDENTIFIER if entry["type"] == OWN_IDENTIFIER else entry["type"]
            columns["identifier"] = item.identifier or new_identifier()
            columns["size"] = sum(file.source.size for file in item.files)
            rows.append(columns | {"registered_by_id": self.actor.pk})
            origins.append(self._origin(item, xml=xml, mends=mends, warnings=warnings))
        insert(Document, rows)
        saved = Document.objects.filter(identifier__in=[row["identifier"] for row in rows])
        ids = dict(saved.values_list("identifier", "pk"))
        files, sealed, places = [], [], iter(stored)
        for item, row, origin in zip(planned, rows, origins, strict=True):
            item.pk = origin["document_id"] = ids[row["identifier"]]
            own: list[dict[str, Any]] = [
                {
                    "document_id": item.pk,
                    "stored_id": next(places).pk,
                    "name": file.source.name[-MAX_FILE_NAME:],
                    "size": file.source.size,
                    "sha256": file.sha256,
                    "media_type": file.media_type,
                    "is_encrypted": file.is_encrypted,
                }
                for file in item.files
            ]
            files += own
            sealed.append(document := Document(pk=item.pk, **row))
            document.files_in_hand = [(file["name"], file["size"], file["sha256"]) for file in own]
        insert(StoredFile, [{"id": row.pk, "sha256": row.sha256, "size": row.size} for row in stored])
        insert(DocumentFile, files)
        insert(Origin, origins)
        details = {"package_import": self.record.pk}
        audit.record_many(self.actor, events.DOCUMENT_IMPORTED, ((item, details) for item in sealed))

    def _save_cases(self, planned: list[PlannedCase]) -> None:
        drafts: list[CaseDraft] = [self.plan.spool.get(item.place) for item in planned]
        if matching.with_signs([d.case.sign for d in drafts if not records.is_old_paper(d.case)]):
            raise _conflict()
        provenance = Provenance(self.actor)
        ids = [[document.pk for document in item.documents if document.pk] for item in planned]
        found: dict[int, Any] = {}
        for chunk in chunks([pk for of_case in ids for pk in of_case]):
            kept = Document.objects.filter(pk__in=chunk, state=DocumentState.KEPT)
            found |= {
                row.pk: row for row in kept.values_list("pk", "size", "earliest_on", "latest_on", named=True)
            }
        for item, draft, of_case in zip(planned, drafts, ids, strict=True):
            if not found.keys() >= set(of_case):
                raise _conflict()
            case, held = draft.case, [found[pk] for pk in of_case]
            records.attribute(draft, provenance)
            self._rename(case.metadata)
            if item.sign in self.plan.renamed:
                _note_earlier_sign(case, item.sign)
            case.document_count, case.size = len(held), sum(row.size for row in held)
            case.earliest_document_on = min(filter(None, (row.earliest_on for row in held)), default=None)
            case.latest_document_on = max(filter(None, (row.latest_on for row in held)), default=None)
        save_imported_cases(self.actor, [draft.case for draft in drafts], package_import=self.record.pk)

        filings, origins = [], []
        for item, draft, of_case in zip(planned, drafts, ids, strict=True):
            item.pk = draft.case.pk
            filings += [{"case_id": item.pk, "document_id": pk} for pk in of_case]
            told = {"xml": draft.xml, "mends": draft.mends, "warnings": draft.warnings}
            origins.append(self._origin(item, case_id=item.pk, sign=item.sign[: records.MAX_SIGN], **told))
        insert(Filing, filings)
        _note_filed([item.pk for item in planned])
        insert(Origin, origins)
        for draft in drafts:
            if draft.is_held:
                reason = _("It was under a hold in the system that it came from.")
                hold_case(self.actor, draft.case, kind=HoldKind.OTHER, reason=reason)

    def _add_to_earlier_cases(self, documents: list[PlannedDocument]) -> None:
        added: dict[int, list[int]] = {}
        for document in documents:
            for home in (self.plan.cases[sign] for sign in document.signs):
                if home.takes_documents and home.pk and document.pk:
                    added.setdefault(home.pk, []).append(document.pk)
        for case in Case.objects.filter(pk__in=added):
            if not matching.takes_documents(case):
                raise _conflict()
            Filing.objects.bulk_create(Filing(case=case, document_id=pk) for pk in added[case.pk])
            _note_filed([case.pk])
            filed = Document.objects.filter(pk__in=added[case.pk]).prefetch_related("files")
            details = {"case": str(case)}
            audit.record_many(self.actor, events.DOCUMENT_FILED, ((item, details) for item in filed), case.pk)
            recount(case)


def _note_earlier_sign(case: Case, sign: str) -> None:
    for entry in case.metadata.get("identifiers", ()):
        entry["value"] = case.sign if entry["value"] == sign else entry["value"]
    subjects = case.metadata.setdefault("subjects", {})
    subjects.setdefault("other", []).append({"key": EARLIER_SIGN, "value": sign})
