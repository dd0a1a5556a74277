"""Copying every stored file to a folder that is laid out like the store's, and reading each copy back."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.db.models import Count, Exists, OuterRef, QuerySet, Sum
from django.utils.translation import gettext as _

from archive.preservation import events
from archive.preservation.models import Copy, MoveState, StorageMove
from archive.preservation.selectors import PRESERVE, held_files, unfinished_move
from archive.preservation.services.faults import note_findings
from archive.preservation.services.moves import check_unfinished, plan_move, while_nobody_copies
from formats.disk import sync_folder, sync_stream
from office import audit, clock, store
from office.changes import change, lock
from office.errors import Refused
from office.integrity.files import read_fault
from office.models import StoredFile, User
from office.queries import in_batches
from office.storage.folder import Folder, made_folder

FILES_AT_ONCE = 100


def _require_fit(folder: Path, move: StorageMove | None) -> None:
    files = Path(settings.DATA_FOLDER, "files").resolve()
    is_same = folder.exists() and files.exists() and folder.samefile(files)
    if is_same or folder.is_relative_to(files) or files.is_relative_to(folder):
        raise Refused(_("%(folder)s is the storage in use, or overlaps it.") % {"folder": folder})
    if move and move.folder:
        if Path(move.folder) != folder:
            raise Refused(
                _("This move has begun in %(folder)s. Go on there, or call it off first.")
                % {"folder": move.folder}
            )
    elif folder.exists() and any(entry.name != "lost+found" for entry in folder.iterdir()):
        raise Refused(_("%(folder)s is not empty.") % {"folder": folder})


def _is_true_copy(path: Path, stored: StoredFile) -> bool:
    try:
        with path.open("rb") as copy:
            if hasattr(os, "posix_fadvise"):
                # Read what is on the medium, not what the system remembers writing.
                os.posix_fadvise(copy.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            return store.sha256_of(copy) == stored.sha256
    except FileNotFoundError:
        return False


def _copy(stored: StoredFile, folder: Path) -> str | None:
    """Leave a true copy in the folder, or say what is wrong with the original. None if it was not read."""
    target = folder / store.place_of(stored.pk)
    if _is_true_copy(target, stored):
        return None
    part = made_folder(target.parent) / f"{target.name}.part"
    try:
        with store.open_file(stored) as original, part.open("wb") as out:
            shutil.copyfileobj(original, out, store.CHUNK)
            sync_stream(out)
        if not _is_true_copy(part, stored):
            raise Refused(
                _("%(path)s reads back differently from what was written. The new storage is faulty.")
                % {"path": part}
            )
        part.replace(target)
    except (OSError, Refused):
        part.unlink(missing_ok=True)
        # With a sound original the fault is the new storage's, and that ends the run.
        if problem := read_fault(stored):
            return problem
        raise
    sync_folder(target.parent)
    return ""


def _verified(move: StorageMove) -> Exists:
    return Exists(move.copies.filter(file_id=OuterRef("pk"), verified_in=move.reading))


def _copy_batch(actor: User, move: StorageMove, batch: list[StoredFile]) -> None:
    with change():
        Copy.objects.bulk_create(
            (Copy(move=move, file_id=stored.pk) for stored in batch), ignore_conflicts=True
        )
    problems = {stored: _copy(stored, Path(move.folder)) for stored in batch}
    copied = [stored for stored in batch if not problems[stored]]
    with change():
        move.copies.filter(file_id__in=[stored.pk for stored in copied]).update(verified_in=move.reading)
        note_findings(actor, {stored: problem for stored, problem in problems.items() if problem is not None})
        lock(move).file_count += len(copied)
        move.size += sum(stored.size for stored in copied)
        move.save()


def _drop_destroyed(move: StorageMove) -> None:
    """What was destroyed since it was copied must not live on in the new storage."""
    for batch in in_batches(move.copies.exclude(Exists(held_files().filter(pk=OuterRef("file_id"))))):
        places = [store.place_of(copy.file_id) for copy in batch]
        Folder(Path(move.folder)).delete([*places, *(f"{place}.part" for place in places)])
        with change():
            Copy.objects.filter(pk__in=[copy.pk for copy in batch]).delete()


@change()
def _begin(actor: User, move: StorageMove | None, folder: Path, only_new: bool) -> StorageMove:
    move = move or plan_move(actor, medium=str(folder)[-300:], due_on=clock.today())
    check_unfinished(actor, lock(move))
    if move.state == MoveState.PLANNED:
        move.folder, move.started_at = str(folder), clock.now()
        audit.record(actor, events.MOVE_STARTED, move, folder=move.folder)
    if move.state == MoveState.PLANNED or (move.state == MoveState.COPIED and not only_new):
        move.reading, move.file_count, move.size = move.reading + 1, 0, 0
    move.state = MoveState.COPYING
    move.save()
    return move


def uncopied(move: StorageMove) -> QuerySet[StoredFile]:
    return held_files().exclude(_verified(move))


def copy_files(
    actor: User, folder: Path, *, only_new: bool = False, progress: Callable[[int, int], None] | None = None
) -> StorageMove:
    """Carry out the planned move, or record one. An interrupted run goes on from where it stopped.

    A run after a finished one reads all copies again, unless `only_new`. The originals are only read.
    """
    PRESERVE.require(actor)
    folder = folder.resolve()
    with while_nobody_copies():
        planned = unfinished_move()
        _require_fit(folder, planned)
        made_folder(folder)
        move = _begin(actor, planned, folder, only_new)
        done, total = 0, uncopied(move).count()
        for batch in in_batches(uncopied(move), FILES_AT_ONCE):
            _copy_batch(actor, move, batch)
            done += len(batch)
            if progress:
                progress(done, max(done, total))
        # Ids are random, so a file that came meanwhile may lie behind the place reached.
        tried = Exists(move.copies.filter(file_id=OuterRef("pk")))
        for batch in in_batches(held_files().exclude(tried), FILES_AT_ONCE):
            _copy_batch(actor, move, batch)
        _drop_destroyed(move)
        totals = (
            held_files().filter(_verified(move)).aggregate(count=Count("pk"), size=Sum("size", default=0))
        )
        fault_count = move.copies.exclude(verified_in=move.reading).count()
        with change():
            lock(move).state, move.verified_at = MoveState.COPIED, clock.now()
            move.file_count, move.size, move.fault_count = totals["count"], totals["size"], fault_count
            move.save()
            audit.record(
                actor, events.MOVE_VERIFIED, move, file_count=move.file_count, fault_count=fault_count
            )
        return move
