"""Cleaning, folding and ordering of Polish text."""

import re
import unicodedata
from functools import cache

# What XML 1.0 cannot hold, and the other control characters but tab and line breaks.
_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_COMBINING = re.compile("[\u0300-\u036f]")
_ALPHABET = "aąbcćdeęfghijklłmnńoópqrsśtuvwxyzźż"
_RANKS = {letter: chr(0x100 + rank) for rank, letter in enumerate(_ALPHABET)}


def multi_line(text: str) -> str:
    """Composed Unicode that XML and both databases can hold, with plain line breaks."""
    text = unicodedata.normalize("NFC", _UNWRITABLE.sub("", text))
    return "\n".join(text.splitlines()).strip()


def single_line(text: str) -> str:
    """As `multi_line`, with each run of white space (no-break too) made one space."""
    if text.isprintable():  # Nearly every value is, and then has nothing unwritable.
        return " ".join(unicodedata.normalize("NFC", text).split())
    return " ".join(unicodedata.normalize("NFC", _UNWRITABLE.sub("", text)).split())


def fold(text: str) -> str:
    """Lower case without diacritics, so that `lodz` matches `Łódź`."""
    return _COMBINING.sub("", unicodedata.normalize("NFKD", text).casefold()).replace("ł", "l")


def polish_order(text: str) -> str:
    """A sort key for the Polish alphabet."""
    return unicodedata.normalize("NFC", text).casefold().translate(_ranks())


@cache
def _ranks() -> list[str]:
    """By code point, up to the last Latin letter. A letter with a foreign accent goes with its plain form."""
    return [_RANKS.get(char) or _RANKS.get(fold(char), char) for char in map(chr, range(0x2000))]
