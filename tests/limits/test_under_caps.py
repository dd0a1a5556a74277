"""Each kind of input, just past its limit, in a process that has little memory and CPU time to refuse it."""

import io
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest
from PIL import Image

from formats import safe_xml
from formats.content import pages
from formats.package import sources
from formats.tables import limits
from formats.zips import has_more_members
from tests.messages import ROOT

MEMORY_BYTES, CPU_SECONDS = 256 * 2**20, 20
# The caps pass on to any process that the reader starts.
CAPPED = f"""
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_DATA, ({MEMORY_BYTES}, {MEMORY_BYTES}))
resource.setrlimit(resource.RLIMIT_CPU, ({CPU_SECONDS}, {CPU_SECONDS}))
from formats.errors import FormatError
from formats.i18n import language
path = pathlib.Path(sys.argv[1])
try:
    with language("en"):
        exec(sys.argv[2])
except FormatError as error:
    print(error)
"""
TABLE = "from formats.tables import read_rows; read_rows(path.read_bytes(), 'x')"
XML = "from formats.safe_xml import parse_xml; parse_xml(path.read_bytes())"
PACKAGE = "from formats.package.reader import PackageReader; PackageReader(path).__enter__()"
IMAGE = "from formats.content import render_page; render_page(path, 'image/png')"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")


def crowded_zip(members):
    """Its end record owns up to one member."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("a", "")
    data = out.getvalue()
    start, end = data.index(b"PK\x01\x02"), data.index(b"PK\x05\x06")
    ending = bytearray(data[end:])
    struct.pack_into("<I", ending, 12, (end - start) * members)
    return data[:start] + data[start:end] * members + ending


def zip_of_zeros(name, size):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(name, bytes(size))
    return out.getvalue()


def png_that_claims(pixels):
    Image.new("RGB", (1, 1)).save(out := io.BytesIO(), "PNG")
    data = out.getvalue()
    header = b"IHDR" + struct.pack(">II", pixels // 1000 + 1, 1000) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def nested(levels):
    return b"<a>" * levels + b"</a>" * levels


def attributes(count):
    return b"<a>" + b'<b a="" b="" c="" d=""/>' * (count // 4) + b'<b a=""/></a>'


PAST_THE_LIMIT = {
    "table rows": (TABLE, lambda: b"a;b\n" * (limits.MAX_ROWS + 1), f"{limits.MAX_ROWS} rows"),
    "table size": (TABLE, lambda: b"a" * (limits.MAX_BYTES + 1), "more than 30 MB"),
    "workbook members": (TABLE, lambda: crowded_zip(limits.MAX_MEMBERS + 1), "too large"),
    "workbook of nothing but members": (TABLE, lambda: crowded_zip(limits.MAX_BYTES // 48), "too large"),
    "workbook unpacked": (TABLE, lambda: zip_of_zeros("xl/a", limits.MAX_UNPACKED_BYTES + 1), "200 MB"),
    "XML size": (XML, lambda: b"<a>".ljust(safe_xml.MAX_XML_BYTES - 3) + b"</a>", "larger than"),
    "XML depth": (XML, lambda: nested(safe_xml.MAX_DEPTH + 1), "depth"),
    "XML tags": (XML, lambda: b"<a>" + b"<b/>x" * (safe_xml.MAX_TAGS - 1) + b"</a>", "1000000 tags"),
    "XML attributes": (XML, lambda: attributes(2 * safe_xml.MAX_TAGS), "2000000 attributes"),
    "package members": (PACKAGE, lambda: crowded_zip(sources.MAX_MEMBERS + 1), str(sources.MAX_MEMBERS)),
    "package unpacked": (PACKAGE, lambda: zip_of_zeros("dokumenty/a", 20_000_001), "100"),
    "image pixels": (IMAGE, lambda: png_that_claims(pages.MAX_PIXELS), "pixels"),
}


@pytest.mark.parametrize("kind", PAST_THE_LIMIT)
def test_past_the_limit(kind, tmp_path):
    reader, make, said = PAST_THE_LIMIT[kind]
    (path := tmp_path / "input").write_bytes(make())

    result = subprocess.run(
        [sys.executable, "-c", CAPPED, path, reader], cwd=ROOT, capture_output=True, text=True, check=False
    )

    path.unlink()
    assert (result.returncode, result.stderr) == (0, "")
    assert said in result.stdout


def test_at_the_limit():
    assert safe_xml.parse_xml(nested(safe_xml.MAX_DEPTH)).tag == "a"
    assert len(safe_xml.parse_xml(b"<a><b/></a>", max_tags=3)) == 1
    data = crowded_zip(70_000)
    assert len(zipfile.ZipFile(io.BytesIO(data)).infolist()) == 70_000
    assert [has_more_members(io.BytesIO(data), limit) for limit in (69_999, 70_000)] == [True, False]
