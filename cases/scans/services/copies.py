"""Writing to a registered file, which never changes: the values go into a copy, registered as its version."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.models import Case, Document, DocumentFile
from cases.scans import events
from cases.scans.models import OrderedCopy
from cases.services.documents import add_document, receiving_files, require_readable
from cases.services.filing import check_handle, link
from cases.services.lifecycle import check_work
from cases.services.versions import next_status
from formats.scans.elements import BY_MEDIA_TYPE
from formats.scans.files import Written, write_scan
from formats.scans.values import Changes, accepted_changes
from office import audit, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import Job, StoredFile, User
from office.notices import notify
from office.rights import WORK_ON_RECORDS
from office.store import Upload


@contextmanager
def rewritten(stored: StoredFile, changes: Changes) -> Iterator[tuple[BinaryIO, Written]]:
    with store.local_path(stored) as source, store.scratch_folder() as folder:
        written = write_scan(source, folder / "copy", changes)
        with (folder / "copy").open("rb") as content:
            yield content, written


def require_changes(changes: Changes) -> Changes:
    if not changes:
        raise Refused(_("No value was changed."))
    return accepted_changes(changes)


def check_copy(actor: User, file: DocumentFile) -> None:
    WORK_ON_RECORDS.require(actor)
    if file.media_type not in BY_MEDIA_TYPE:
        raise Refused(_("This is not a TIFF, JPEG, PDF or DjVu file."))
    if file.stored_id is None:
        raise Refused(_("The file was removed after its transfer to the state archive."))
    if file.is_signed:
        raise Refused(_("A signed PDF is never rewritten: that would break its signature."))
    if file.is_encrypted:
        raise Refused(_("An encrypted PDF is never rewritten."))


def _check_place(actor: User, file: DocumentFile, case: Case | None) -> None:
    check_copy(actor, lock(file))
    require_readable(actor, file)
    if case:
        check_work(actor, lock(case))
    elif file.document.filings.exists():
        raise Refused(_("Choose the open case that the copy goes into."), field="case")
    else:
        check_handle(actor, file.document)


@change()
def order_copy(actor: User, file: DocumentFile, *, changes: Changes, case: Case | None = None) -> Job:
    from cases.scans.tasks import make_copy

    _check_place(actor, file, case)
    order = OrderedCopy.objects.create(file=file, case=case, changes=require_changes(changes))
    audit.record(actor, events.COPY_ORDERED, file, name=file.name, elements=list(order.changes))
    return jobs.start(actor, make_copy, subject=file.document, order_id=order.pk)


def register_copy(actor: User, order: OrderedCopy) -> Document:
    file = order.file
    check_copy(actor, file)
    assert file.stored
    with rewritten(file.stored, order.changes) as (content, written):
        if not written.changed:
            raise Refused(_("The file already holds these values."))
        with receiving_files([Upload(file.name, content)]) as received, change():
            lock(order).delete()
            _check_place(actor, file, order.case)
            original = lock(file.document)
            entered = original.entered()
            metadata = entered.model_copy(
                update={"identifiers": [], "format": None, "status": next_status(entered)}
            )
            copy = add_document(actor, received, metadata, case=order.case, direction=original.direction)
            link(actor, copy, original, "jestWersja")
            message = gettext_noop("The copy with the changed record is registered.")
            if any("PDF/A" in warning for warning in written.warnings):
                message = gettext_noop(
                    "The copy with the changed record is registered. It may no longer be PDF/A."
                )
            notify([actor], message, reverse("documents:detail", args=[copy.pk]))
    return copy
