"""Turns the bytes of a text file into text, in the encodings that Polish offices use."""

import codecs
import re

from formats.code_pages import likeliest_encoding
from formats.errors import FormatError
from formats.i18n import gettext as _

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 4096
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """A byte-order mark counts first, then `encoding`, then what reads best as Polish."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or encoding or _detect(data)
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(codec, "replace").count("\n") + 1
        raise FormatError(
            _("%(name)s, line %(line)s: this is not %(encoding)s text. Save the file again as UTF-8.")
            % {"name": name, "line": line, "encoding": codec}
        ) from None
    except (LookupError, ValueError):
        raise FormatError(_("“%(encoding)s” is not a known encoding.") % {"encoding": codec[:40]}) from None
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if len(_BINARY.findall(text[:_SAMPLE])) > len(text[:_SAMPLE]) // 50:
        raise not_a_table(name)
    return text


def not_a_table(name: str) -> FormatError:
    return FormatError(
        _("%(name)s is not a table that can be read. Save it as XLSX, ODS, DOCX or CSV.") % {"name": name}
    )


def _detect(data: bytes) -> str:
    start = data[:_SAMPLE].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 4 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        # UTF-8 with a damaged byte is then refused, not read as a code page.
        return likeliest_encoding(data)
    return "utf-8"
