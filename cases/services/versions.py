"""A file never changes, so a new version is a new document, related to the one before."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cases.description import DELIVERED_BY, SENT_BY
from cases.models import Direction, Document
from cases.selectors.documents import later_versions
from cases.selectors.visibility import workable_cases
from cases.services.documents import add_document, receiving_files, registered_before
from cases.services.filing import check_file, check_relate, link, place
from formats.metadata.model import Metadata, Status, Title
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS
from office.store import Upload


def check_add_version(actor: User, document: Document) -> None:
    check_file(actor, document)
    check_relate(actor, document)
    if later_versions(document).exists():
        raise Refused(_("This document already has a later version. Add the next one to that."))


def next_status(earlier: Metadata, changes: str = "") -> Status:
    version = earlier.status.version if earlier.status else "1"
    number = int(version) + 1 if version.isdecimal() and len(version) < 10 else 2
    return Status(kind="kolejna wersja", version=str(number), description=changes)


def _next_metadata(earlier: Document, title: str, changes: str) -> Metadata:
    """The description carries over; what was true of the earlier files and their handling does not."""
    metadata = earlier.entered()
    is_own = earlier.direction != Direction.INCOMING
    other = [entry for entry in metadata.subjects.other if entry.key not in (DELIVERED_BY, SENT_BY)]
    return metadata.model_copy(
        update={
            "title": Title(text=title) if title and title != earlier.title else metadata.title,
            "creators": [] if is_own else [c for c in metadata.creators if c.role != "zatwierdzil"],
            "status": next_status(metadata, changes),
            "subjects": metadata.subjects.model_copy(update={"other": other}),
            "identifiers": [],
            "dates": [],
            "relations": [],
            "locations": [],
            "format": None,
            "qualification": None,
        }
    )


def add_version(
    actor: User,
    document: Document,
    *,
    files: Sequence[Upload],
    title: str = "",
    changes: str = "",
    idempotency_key: str = "",
) -> Document:
    WORK_ON_RECORDS.require(actor)
    if not files:
        raise Refused(_("Add at least one file."), field="files")
    with receiving_files(files) as received, change():
        if earlier := registered_before(actor, idempotency_key, received):
            return earlier
        check_add_version(actor, lock(document))
        version = add_document(
            actor,
            received,
            _next_metadata(document, title, changes),
            direction=document.direction,
            idempotency_key=idempotency_key,
        )
        link(actor, version, document, "jestWersja")
        cases = list(workable_cases(actor).filter(filings__document=document))
        if not cases and document.filings.exists():
            raise Refused(_("A new version goes into the document's case, which is not yours to work on."))
        for case in cases:
            place(actor, version, lock(case))
        return version
