"""One document as a single XML file that holds its metadata and its content (poz. 1517 § 2 ust. 3-4)."""

from base64 import encodebytes
from collections.abc import Iterator, Sequence

from formats.metadata.model import Metadata
from formats.metadata.writing import DECLARATION, escape, write_metadata
from formats.package.files import PackageFile
from formats.text import single_line

NAMESPACE = "urn:ndap-rm:dokument-elektroniczny:1"
_BYTES_PER_LINE = 57


def _base64_lines(file: PackageFile) -> Iterator[bytes]:
    rest = b""
    for chunk in file.checked_chunks():
        data = rest + chunk
        whole = len(data) - len(data) % _BYTES_PER_LINE
        rest = data[whole:]
        yield encodebytes(data[:whole])
    yield encodebytes(rest)


def _chunks(described: bytes, files: Sequence[PackageFile]) -> Iterator[bytes]:
    yield f'{DECLARATION}<dokumentElektroniczny xmlns="{NAMESPACE}">\n'.encode() + described
    for file in files:
        checksum = f' sha256="{escape(file.sha256)}"' if file.sha256 else ""
        name = escape(single_line(file.name))
        yield f'<plik nazwa="{name}" wielkosc="{file.size}"{checksum} kodowanie="base64">\n'.encode()
        yield from _base64_lines(file)
        yield b"</plik>\n"
    yield b"</dokumentElektroniczny>\n"


def single_xml(metadata: Metadata, files: Sequence[PackageFile]) -> Iterator[bytes]:
    """Chunks to stream. Incomplete metadata is refused at the call, and a changed file on the way."""
    return _chunks(write_metadata(metadata).removeprefix(DECLARATION.encode()), files)
