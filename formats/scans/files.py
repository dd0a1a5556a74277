"""Reading and writing the record of one file.

`read_scan` and `write_scan` work in a limited child process, so that no file can hang or crash the caller.
"""

import errno
import shutil
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from formats.content.identify import HEAD_BYTES, guess_media_type
from formats.content.sandbox import run_limited
from formats.disk import sync_file
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.carrier import Carrier
from formats.scans.djvu import Djvu
from formats.scans.elements import BY_MEDIA_TYPE, ELEMENTS, Element, Format, Place, elements_of, places
from formats.scans.jpeg import Jpeg
from formats.scans.tiff import Tiff
from formats.scans.values import Changes, Record, accepted_changes, after_change, as_text, check_size, shaped

# What XMP keeps in another container than the element's shape suggests.
_CONTAINERS = {"prism:isbn": "Bag", "pdf:Keywords": ""}


@dataclass(frozen=True)
class Scan:
    format: Format
    pages: int
    # Keyed by the elements' TIFF names.
    record: Record

    def by_own_names(self) -> Record:
        return {ELEMENTS[name].name_in(self.format): value for name, value in self.record.items()}


@dataclass(frozen=True)
class Written:
    scan: Scan
    # The elements whose values changed.
    changed: list[str]
    warnings: list[str] = field(default_factory=list)


def format_of(path: Path) -> Format | None:
    """By content alone."""
    with path.open("rb") as stream:
        head = stream.read(HEAD_BYTES)
    found = BY_MEDIA_TYPE.get(guess_media_type(head, ""))
    return found or (Format.PDF if b"%PDF-" in head[:1024] and not head.startswith(b"PK") else None)


def _opened(path: Path) -> tuple[Format, Carrier]:
    format = format_of(path)
    if format is None:
        raise FormatError(_("This is not a TIFF, JPEG, PDF or DjVu file."))
    if format is Format.PDF:
        from formats.scans.pdf import Pdf  # pikepdf is slow to load.

        return format, Pdf(path)
    return format, {Format.TIFF: Tiff, Format.JPEG: Jpeg, Format.DJVU: Djvu}[format](path)


def _held(carrier: Carrier, place: Place) -> Any:
    return carrier.packet.get(str(place.key)) if place.is_xmp else carrier.get(place.key)


def _record(carrier: Carrier, format: Format) -> Record:
    record = {}
    for element in elements_of(format):
        for place in places(element, format):
            if (found := _held(carrier, place)) and (value := shaped(element, found)) is not None:
                record[element.name] = value
                break
    check_size(record)
    return record


def _put(carrier: Carrier, format: Format, element: Element, value: Any) -> None:
    for place in places(element, format):
        if (value is None or not place.is_usual) and _held(carrier, place) is None:
            continue
        if place.is_xmp:
            container = _CONTAINERS.get(str(place.key), "" if element.shape == "one" else element.shape)
            carrier.packet.set(str(place.key), value, container)
        else:
            carrier.set(place.key, None if value is None else as_text(value))


def read_here(path: Path) -> Scan:
    format, carrier = _opened(path)
    with closing(carrier):
        return Scan(format, carrier.pages, _record(carrier, format))


def write_here(source: Path, target: Path, changes: Changes) -> Written:
    """`changes` are accepted ones. The new file is read back, and must hold exactly the record meant."""
    format, carrier = _opened(source)
    with closing(carrier):
        before = _record(carrier, format)
        foreign = [name for name in changes if format not in ELEMENTS[name].formats]
        wanted = before | {
            name: after_change(before.get(name), value)
            for name, value in changes.items()
            if name not in foreign
        }
        changed = [name for name, value in wanted.items() if value != before.get(name)]
        warnings = []
        if skipped := ", ".join(name for name in foreign if changes[name] is not None):
            message = _("Left out, since the record of a %(format)s file lacks them: %(names)s.")
            warnings.append(message % {"format": format.label, "names": skipped})
        if not changed:
            return Written(Scan(format, carrier.pages, before), [], warnings)
        for name in changed:
            _put(carrier, format, ELEMENTS[name], wanted[name])
        warnings += carrier.save(target)
    scan = read_here(target)
    lost = [name for name in ELEMENTS if scan.record.get(name) != wanted.get(name)]
    if lost or scan.pages != carrier.pages:
        message = _("The file was left as it was, since these would not read back: %(names)s.")
        raise FormatError(message % {"names": ", ".join(lost) or _("the number of pages")})
    return Written(scan, changed, warnings)


def _passing_on_os_errors(function: Any, *arguments: object) -> Any:
    """A full disk or a missing file is not a damaged scan."""
    try:
        return function(*arguments)
    except OSError as error:
        return OSError(error.errno or errno.EIO, error.strerror or "")


def _limited(function: Any, *arguments: object, seconds: float) -> Any:
    result = run_limited(_passing_on_os_errors, function, *arguments, seconds=seconds)
    if isinstance(result, OSError):
        raise result
    return result


def read_scan(path: Path, *, seconds: float = limits.READ_SECONDS) -> Scan:
    scan: Scan = _limited(read_here, path.absolute(), seconds=seconds)
    return scan


def write_scan(source: Path, target: Path, changes: Changes) -> Written:
    """Write `source` with these changes to `target`, which may be the same path, whole or not at all.

    Changes are keyed by any name of an element; None removes it.
    """
    changes, source, target = accepted_changes(changes), source.resolve(), target.resolve()
    seconds = round(limits.READ_SECONDS + source.stat().st_size * limits.WRITE_SECONDS_PER_BYTE)
    with TemporaryDirectory(prefix=".ndap-rm-", dir=target.parent) as folder:
        made = Path(folder, "scan")
        written: Written = _limited(write_here, source, made, changes, seconds=seconds)
        if not written.changed:
            if source == target:
                return written
            shutil.copyfile(source, made)
        sync_file(made)
        if source == target:
            shutil.copymode(source, made)
        made.replace(target)
    return written
