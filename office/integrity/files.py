import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import islice

from django.utils.translation import gettext as _

from office import store
from office.errors import Refused
from office.jobs.kinds import Progress
from office.models import StoredFile
from office.queries import in_batches
from office.storage import storage

# Reading and hashing release the GIL.
READERS = 4


@contextmanager
def despite_a_bad_file() -> Iterator[None]:
    """Go on past a file that is missing or cannot be read, but not past a store that is away."""
    try:
        yield
    except ConnectionError:
        raise
    except OSError:
        pass


def read_fault(stored: StoredFile) -> str:
    """As `store.fault_of`. A disk that fails on one file must not end the reading of the others."""
    try:
        return store.fault_of(stored)
    except ConnectionError as error:
        # A bucket that is away says nothing about its files.
        raise Refused(_("The file store cannot be reached. Try again later.")) from error
    except OSError as error:
        return _("The file cannot be read: %(cause)s.") % {"cause": error.strerror or type(error).__name__}


def file_faults(progress: Progress) -> Iterator[str]:
    kept = StoredFile.objects.filter(deletion_ordered=False)
    done, total = 0, kept.count()
    with ThreadPoolExecutor(READERS) as readers:
        for batch in in_batches(kept):
            for stored, is_suspect in zip(batch, readers.map(read_fault, batch), strict=True):
                # Asked again here: in this thread's language, and in case it has just been destroyed.
                if is_suspect and (fault := read_fault(stored)) and kept.filter(pk=stored.pk).exists():
                    yield f"{store.place_of(stored.pk)}{_owner(stored)}: {fault}"
            done += len(batch)
            progress(done, max(done, total))


def _owner(stored: StoredFile) -> str:
    file = getattr(stored, "document_file", None)
    return f" ({_('Document')} {file.document.identifier})" if file else ""


def id_of(name: str) -> uuid.UUID | None:
    """The reverse of `store.place_of`."""
    with suppress(ValueError):
        file_id = uuid.UUID(name.rpartition("/")[2])
        return file_id if store.place_of(file_id) == name else None
    return None


def stray_faults() -> Iterator[str]:
    names = storage().names()
    while batch := {name: id_of(name) for name in islice(names, 500)}:
        named = [file_id for file_id in batch.values() if file_id]
        known = set(StoredFile.objects.filter(pk__in=named).values_list("pk", flat=True))
        for name, file_id in batch.items():
            if file_id not in known and _is_still_stray(name, file_id):
                yield f"{name}: {_('No record names this file.')}"


def _is_still_stray(name: str, file_id: uuid.UUID | None) -> bool:
    """It may have been on its way in or out."""
    if file_id and (store.is_arriving(file_id) or StoredFile.objects.filter(pk=file_id).exists()):
        return False
    with despite_a_bad_file():
        try:
            storage().open(name).close()
        except FileNotFoundError:
            return False
    return True
