"""A built package: reading it, attaching its signature and describing its carrier."""

import io
from datetime import date
from functools import partial
from typing import BinaryIO

from django.utils.translation import gettext as _

from cases.services.opening import require_not_future
from formats.errors import FormatError
from formats.xades import MAX_SIGNATURE_BYTES, verify_signature
from office import attachments, audit, store
from office.changes import assign, change, lock
from office.errors import Conflict, Refused
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.store import Upload
from transfer import events
from transfer.models import Container, PaperKind, Transfer, TransferPaper, TransferState
from transfer.papers import CARRIER_FILE, write_carrier
from transfer.selectors.lists import paper_of
from transfer.services import keeping


def check_read(actor: User, paper: TransferPaper) -> None:
    OVERSEE_ARCHIVE.require(actor)
    # Nothing outdated may reach the archive, and a reopened case may be closed to the reader by now.
    if paper.kind in keeping.BUILT_KINDS:
        keeping.require_fresh(paper.transfer)


def package_of(transfer: Transfer) -> TransferPaper:
    if (package := paper_of(transfer, PaperKind.PACKAGE)) is None:
        raise Refused(_("This transfer has no package."))
    return package


@change()
def note_reading(actor: User, paper: TransferPaper) -> None:
    check_read(actor, lock(paper))
    if paper.kind == PaperKind.PACKAGE:
        audit.record(actor, events.PACKAGE_READ, paper.transfer, sha256=paper.transfer.sha256)


def read_paper(actor: User, paper: TransferPaper) -> BinaryIO:
    note_reading(actor, paper)
    return attachments.open_for_download(attachments.stored_file(paper))


def check_finish_package(actor: User, transfer: Transfer) -> None:
    keeping.require_state(actor, transfer, TransferState.READY, TransferState.SENT, TransferState.ACCEPTED)
    package_of(transfer)
    keeping.require_fresh(transfer)


def _require_same_package(actor: User, transfer: Transfer) -> None:
    revision = transfer.revision
    check_finish_package(actor, lock(transfer))
    if transfer.revision != revision:
        raise Conflict(_("The transfer was prepared again meanwhile. Open it and try once more."))


def attach_signature(actor: User, transfer: Transfer, *, file: Upload) -> None:
    """A folder is signed through its list of checksums."""
    transfer.refresh_from_db()
    check_finish_package(actor, transfer)
    is_folder = transfer.container == Container.FOLDER
    signed = transfer.papers.get(kind=PaperKind.CHECKSUM if is_folder else PaperKind.PACKAGE)
    content = file.content.read(MAX_SIGNATURE_BYTES + 1)
    try:
        signature = verify_signature(
            content,
            sha256=transfer.sha256,
            open_package=partial(store.open_file, attachments.stored_file(signed)),
        )
    except FormatError as error:
        raise Refused(str(error), field="file") from error
    with store.receiving([io.BytesIO(content)]) as [stored], change():
        _require_same_package(actor, transfer)
        keeping.discard(transfer, [PaperKind.SIGNATURE])
        keeping.keep(actor, transfer, PaperKind.SIGNATURE, stored, f"{signed.name}.xades")
        transfer.signer, transfer.certificate_issuer = signature.signer[:300], signature.issuer[:300]
        transfer.save()
        audit.record(actor, events.SIGNED, transfer, signer=transfer.signer, sha256=transfer.sha256)


def describe_carrier(
    actor: User,
    transfer: Transfer,
    *,
    carrier_label: str,
    carrier_written_on: date,
    carrier_protection: str,
    carrier_devices: str,
) -> None:
    transfer.refresh_from_db()
    check_finish_package(actor, transfer)
    require_not_future(carrier_written_on, "carrier_written_on")
    details = {
        "carrier_label": carrier_label,
        "carrier_written_on": carrier_written_on,
        "carrier_protection": carrier_protection,
        "carrier_devices": carrier_devices,
    }
    assign(transfer, **details)
    with store.scratch_folder() as folder:
        write_carrier(transfer, folder / CARRIER_FILE)
        with (folder / CARRIER_FILE).open("rb") as content, store.receiving([content]) as [stored], change():
            _require_same_package(actor, transfer)
            changed = assign(transfer, **details)
            transfer.save()
            keeping.discard(transfer, [PaperKind.CARRIER])
            keeping.keep(actor, transfer, PaperKind.CARRIER, stored, CARRIER_FILE)
            audit.record(actor, events.CARRIER_DESCRIBED, transfer, **changed)
