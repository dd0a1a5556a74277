"""Text from bytes in the encodings that Polish offices use, and from HTML."""

import codecs
import re

from formats.code_pages import likeliest_encoding

# Mail programs put these labels on Polish text by mistake.
_UNTRUSTED = ("ascii", "iso8859-1")
_BLOCK_TAGS = ("p", "div", "br", "tr", "li", "td", "th", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote")


def decode_text(data: bytes, declared: str | None = None) -> str:
    """Decode by the mark or the declared charset if it fits, else by what reads best as Polish."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        if declared and codecs.lookup(declared).name not in _UNTRUSTED:
            return data.decode(declared).removeprefix("\ufeff")
    except (LookupError, ValueError):
        pass
    try:
        # Incremental, since the bytes may have been cut inside a character.
        decoder = codecs.getincrementaldecoder("utf-8-sig")()
        text = decoder.decode(data)
        if text.isascii() and decoder.getstate()[0]:
            raise UnicodeError
    except UnicodeError:
        return data.decode(likeliest_encoding(data), "replace").removeprefix("\ufeff")
    return text


def html_to_text(markup: str) -> str:
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, no_network=True)
    root = etree.fromstring(markup.encode("utf-8", "replace") or b" ", parser)
    if root is None:
        return ""
    etree.strip_elements(root, "script", "style", "head", with_tail=False)
    pieces = []
    for event, element in etree.iterwalk(root, events=("start", "end")):
        pieces.append("\n" if element.tag in _BLOCK_TAGS else "")
        pieces.append(re.sub(r"\s+", " ", (element.text if event == "start" else element.tail) or ""))
    return "\n".join(filter(None, map(str.strip, "".join(pieces).split("\n"))))
