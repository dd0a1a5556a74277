"""An office whose cases are all due for the state archive, with real bytes in its store."""

import hashlib
import math
import os
from collections.abc import Iterable
from pathlib import Path
from random import Random
from uuid import UUID

from django.conf import settings

from benchmarks.generator import sql
from benchmarks.generator.records import generate
from cases.models import DocumentFile
from office import store

HEAD, TAIL = b"%PDF-1.4\n", b"\ntrailer\n<<>>\n%%EOF\n"
# With it, a median of 70 kB gives a mean of 130 kB.
SIGMA = 1.11
# A file above this is sparse: all zeros between its head and its tail.
LARGEST_WRITTEN = 64 << 20


def path_of(stored: UUID) -> Path:
    path = Path(settings.DATA_FOLDER, "files", store.place_of(stored))
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def give_bytes(stored: Iterable[UUID]) -> None:
    """A few bytes each, for work that deletes files without reading them."""
    for each in stored:
        path_of(each).write_bytes(HEAD + TAIL)


def _write(path: Path, size: int, chance: Random) -> str:
    with path.open("w+b") as out:
        out.write(HEAD + (chance.randbytes(size - len(HEAD + TAIL)) if size <= LARGEST_WRITTEN else b""))
        out.seek(size - len(TAIL))
        out.write(TAIL)
        out.seek(0)
        return hashlib.file_digest(out, "sha256").hexdigest()


def generate_for_transfer(cases: int, documents_in_case: int, median_size: int, sigma: float = SIGMA) -> None:
    generate(cases=cases, documents=[documents_in_case], for_transfer=True)
    chance, rows = Random(1), []
    for pk, stored in DocumentFile.objects.order_by("pk").values_list("pk", "stored"):
        size = max(round(chance.lognormvariate(math.log(median_size), sigma)), 100)
        rows.append((pk, size, _write(path_of(stored), size, chance)))
    sql.lookup("written", "size bigint, sha256 text", rows)
    for statement in (
        "UPDATE cases_documentfile SET size = w.size, sha256 = w.sha256 FROM written w WHERE w.id = cases_documentfile.id",
        "UPDATE cases_document SET size = w.size FROM written w WHERE w.id = cases_document.id",
        "UPDATE office_storedfile SET size = f.size, sha256 = f.sha256 FROM cases_documentfile f"
        " WHERE f.stored_id = office_storedfile.id",
        "UPDATE cases_case SET size = (SELECT sum(w.size) FROM cases_filing f JOIN written w ON w.id = f.document_id"
        " WHERE f.case_id = cases_case.id)",
    ):
        sql.run(statement)
    os.sync()
