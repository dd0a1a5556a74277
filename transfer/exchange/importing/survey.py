"""Read a whole package and work out what importing it would do. Nothing is changed."""

import hashlib
import io
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from cases.description import OWN_IDENTIFIER
from cases.services.documents import MAX_FILE_NAME
from formats.categories import is_higher
from formats.content.encryption import is_encrypted
from formats.content.identify import guess_media_type
from formats.errors import FormatError
from formats.metadata.labels import element_names
from formats.metadata.model import CASE_SIGN, Metadata
from formats.package.files import PackageError, PackageFile
from formats.package.reader import ImportedCase, ImportedDocument, PackageReader
from formats.text import fold
from office import audit, store
from office.jobs.kinds import Progress
from office.models import User
from transfer.exchange import supplement
from transfer.exchange.importing import matching, records
from transfer.exchange.importing.plan import Note, Plan, PlannedCase, PlannedDocument, PlannedFile, Spool
from transfer.exchange.models import Level

_UUID = re.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_NO_FILE_SHA256 = hashlib.sha256(supplement.NO_FILE).hexdigest()
# These differ between two packages of one system that hold the same document in different cases.
_CIRCUMSTANCES = ("groupings", "relations", "qualification")


@contextmanager
def surveyed(actor: User, path: Path, name: str, progress: Progress) -> Iterator[Plan]:
    """The plan can be carried out until the block ends. A package that cannot be opened is a `FormatError`."""
    with (
        PackageReader(path, skip_unreadable=True, name=name) as reader,
        store.scratch_folder() as folder,
        tempfile.TemporaryFile(dir=folder) as file,
    ):
        survey = _Survey(Plan(Spool(file)))
        plan = survey.plan
        plan.notes += [Note(Level.MEND, "", mend) for mend in reader.mends]
        total = reader.case_count + reader.document_count
        for done, case in enumerate(reader.cases()):
            progress(done, total)
            survey.add_case(case)
        for done, document in enumerate(reader.documents(), reader.case_count):
            progress(done, total)
            try:
                survey.add_document(document)
            except FormatError as error:
                plan.notes.append(Note(Level.FAULT, "", str(error)))
        plan.notes += [Note(Level.FAULT, "", problem) for problem in reader.problems]
        matching.match(actor, plan)
        yield plan


def _examined(file: PackageFile) -> PlannedFile:
    """Reads it to the end, so that damage is found before anything is imported."""
    if file.size > settings.MAX_UPLOAD_BYTES:
        limit = _("A file may have at most %(limit)s MB.") % {"limit": settings.MAX_UPLOAD_BYTES >> 20}
        raise PackageError(f"{file.name}: {limit}")
    name = file.name[-MAX_FILE_NAME:]
    with file.open() as stream:
        content: Any = io.BytesIO(stream.read()) if file.size <= store.CHUNK else stream
        sha256 = store.sha256_of(content)
        content.seek(0)
        media_type = guess_media_type(content.read(4096), name)
        content.seek(0)
        return PlannedFile(file, sha256, media_type, is_encrypted(content, name))


class _Survey:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._uses: Counter[str] = Counter()

    def _key(self, *facts: object) -> str:
        """Two records of one package are never taken for one, however alike."""
        key = audit.digest(audit.canonical(facts))
        self._uses[key] += 1
        return key if self._uses[key] == 1 else audit.digest(f"{key} {self._uses[key]}")

    def _note(self, level: Level, path: str, texts: list[str]) -> None:
        self.plan.notes += [Note(level, path, text) for text in texts]

    def add_case(self, read: ImportedCase) -> None:
        if (draft := records.draft_case(read.sign, read.metadata)) is None:
            return
        draft.xml, draft.mends = read.xml, read.mends
        self._note(Level.MEND, read.path, read.mends)
        start = read.metadata.date_of("daty skrajne")
        self.plan.cases[read.sign] = PlannedCase(
            key=self._key(
                draft.case.sign, draft.case.title, start and start.on, draft.case.metadata.get("creators")
            ),
            path=read.path,
            place=self.plan.spool.put(draft),
            sign=read.sign,
            category=draft.given_category,
            relations=[(relation.type, relation.target.value) for relation in read.metadata.relations],
        )

    def add_document(self, read: ImportedDocument) -> None:
        plan = self.plan
        files = [_examined(file) for file in read.files]
        if [file.sha256 for file in files] == [_NO_FILE_SHA256]:
            files = []
        metadata, columns, parent = records.draft_document(read.metadata, has_no_file=not files)
        homes = [plan.cases[sign] for sign in read.signs if sign in plan.cases]
        warnings = _shortcomings(metadata, files)
        mends = read.mends
        if not read.signs:
            warnings.append(_("The document belongs to no case in the package."))
            mends = [mend for mend in mends if mend not in warnings]
        self._note(Level.MEND, read.path, mends)
        self._note(Level.WARNING, read.path, warnings)
        essence = {name: value for name, value in columns["metadata"].items() if name not in _CIRCUMSTANCES}
        own = (entry.value for entry in metadata.identifiers if entry.type == OWN_IDENTIFIER)
        document = PlannedDocument(
            key=self._key(essence, [file.sha256 for file in files]),
            path=read.path,
            place=plan.spool.put((columns, read.xml, mends, warnings)),
            files=files,
            signs=[home.sign for home in homes],
            identifier=next(filter(_UUID.fullmatch, own), ""),
            parent=parent,
            relations=[(link.type, (link.target.type, link.target.value)) for link in metadata.relations],
        )
        plan.documents.append(document)
        for entry in metadata.identifiers:
            if plan.by_identifier.setdefault((entry.type, entry.value), document) is not document:
                plan.by_identifier[entry.type, entry.value] = None
        category = records.category_of(metadata)
        outranks = category and all(is_higher(category, home.category) for home in homes)
        for home in homes:
            home.documents.append(document)
            if outranks and is_higher(category, home.higher_category):
                home.higher_category = category
            if not home.heading:
                named = (group for group in metadata.groupings if group.code == home.sign)
                home.heading = next((g.description for g in named if fold(g.type) == CASE_SIGN), "")


def _shortcomings(metadata: Metadata, files: list[PlannedFile]) -> list[str]:
    found = []
    if missing := [name for name in metadata.missing() if name != "format"]:
        elements = ", ".join(element_names()[name].lower() for name in missing)
        found.append(_("Obligatory metadata is missing: %(elements)s.") % {"elements": elements})
    if any(file.is_encrypted for file in files):
        found.append(_("The file is encrypted (poz. 1519 § 4)."))
    return found
