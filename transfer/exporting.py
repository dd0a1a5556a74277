"""Putting a transfer's files in a folder. Each takes its name only when it is whole."""

import os
import shutil
from pathlib import Path

from django.utils.translation import gettext as _

from formats.disk import draft_of, sync_folder, whole_file
from office import attachments, store
from office.errors import Refused
from office.models import User
from transfer.folders import FOLDER_NAME, unpack
from transfer.models import Container, PaperKind, Transfer, TransferPaper
from transfer.selectors.lists import papers_in_order
from transfer.services.keeping import BUILT_KINDS
from transfer.services.package import note_reading


def export_files(actor: User, transfer: Transfer, folder: Path) -> list[Path]:
    papers = [paper for paper in papers_in_order(transfer) if paper.kind in BUILT_KINDS]
    if transfer.container == Container.FOLDER and (folder / FOLDER_NAME).exists():
        raise Refused(_("%(path)s already exists. Choose another folder.") % {"path": folder / FOLDER_NAME})
    # A crash must not leave the package beside an earlier export's checksum or spis.
    for paper in reversed(papers):
        (folder / paper.name).unlink(missing_ok=True)
    paths = []
    for paper in papers:
        note_reading(actor, paper)
        is_folder = paper.kind == PaperKind.PACKAGE and transfer.container == Container.FOLDER
        paths.append(_unpack(paper, folder) if is_folder else _put(paper, folder))
    sync_folder(folder)
    return paths


def _put(paper: TransferPaper, folder: Path) -> Path:
    path = folder / paper.name
    draft_of(path).unlink(missing_ok=True)
    with store.local_path(attachments.stored_file(paper)) as source:
        if paper.kind == PaperKind.PACKAGE and _linked(source, path):
            return path
        with whole_file(path) as draft:
            shutil.copyfile(source, draft)
    return path


def _linked(source: Path, path: Path) -> bool:
    """On the store's own file system, a second name spares writing gigabytes again."""
    try:
        os.link(source, path)
    except OSError:
        return False
    return True


def _unpack(paper: TransferPaper, folder: Path) -> Path:
    draft = folder / f".{FOLDER_NAME}.part"
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    try:
        with store.local_path(attachments.stored_file(paper)) as source:
            sha256 = unpack(source, draft / FOLDER_NAME, draft / "checksums")
        if sha256 != paper.transfer.sha256:
            raise Refused(_("The file's checksum has changed."))
        return (draft / FOLDER_NAME).replace(folder / FOLDER_NAME)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
