"""A delivery: many scans, checked one by one and against each other."""

import os
import pickle
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from formats.content.identify import extension_of
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.checking import Finding, check_record, duplicate, image_number
from formats.scans.files import Scan, format_of, read_scan

_EXTENSIONS = ("tif", "tiff", "jpg", "jpeg", "pdf", "djvu", "djv")


@dataclass(frozen=True)
class Result:
    # Its path within the delivery.
    name: str
    scan: Scan | None
    findings: list[Finding] = field(default_factory=list)

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_fault]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.is_fault]


def _raise(error: OSError) -> None:
    raise error


def _is_scan(path: Path) -> bool:
    """One that only its name calls a scan counts too, and is then reported as unreadable."""
    if extension_of(path.name) in _EXTENSIONS:
        return path.is_file() or not path.exists()
    return path.is_file() and format_of(path) is not None


def find_scans(root: Path) -> dict[str, Path]:
    """The scans in a folder and below it, by their paths within it; or the one file given."""
    if not root.is_dir():
        if not root.is_file():
            raise FormatError(_("There is no file or folder %(path)s.") % {"path": root})
        return {root.name: root}
    found = {}
    for folder, folders, names in os.walk(root, onerror=_raise):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for path in (Path(folder, name) for name in sorted(names) if not name.startswith(".")):
            if _is_scan(path):
                found[path.relative_to(root).as_posix()] = path
            if len(found) > limits.MAX_DELIVERY_FILES:
                message = _("A delivery may have at most %(limit)s scans. Take its folders one at a time.")
                raise FormatError(message % {"limit": limits.MAX_DELIVERY_FILES})
    if not found:
        raise FormatError(_("There is no TIFF, JPEG, PDF or DjVu file in %(path)s.") % {"path": root})
    return found


def reason_of(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def unreadable(name: str, reason: str) -> Result:
    return Result(name, None, [Finding("unreadable", "", reason)])


def checked(name: str, scan: Scan) -> Result:
    return Result(name, scan, check_record(scan.format, scan.record))


def check_file(name: str, path: Path) -> Result:
    try:
        return checked(name, read_scan(path))
    except (FormatError, OSError) as error:
        return unreadable(name, reason_of(error))


class Delivery:
    """Add every result, then go through them with their duplicates marked. They wait on disk."""

    def __init__(self) -> None:
        self._spool = tempfile.SpooledTemporaryFile(16 * 1024 * 1024)  # noqa: SIM115
        self._holders: dict[int, list[str]] = {}
        self.count = 0

    def add(self, result: Result) -> None:
        pickle.dump(result, self._spool)
        self.count += 1
        record = result.scan.record if result.scan else {}
        if (number := image_number(record)) and len(self._holders.setdefault(number, [])) < 2:
            self._holders[number].append(result.name)

    def __iter__(self) -> Iterator[Result]:
        self._spool.seek(0)
        for _position in range(self.count):
            result: Result = pickle.load(self._spool)
            number = image_number(result.scan.record) if result.scan else None
            if number and (others := [name for name in self._holders[number] if name != result.name]):
                result = replace(result, findings=[duplicate(number, others[0]), *result.findings])
            yield result

    def close(self) -> None:
        self._spool.close()
