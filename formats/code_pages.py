"""Telling apart the encodings of Polish text that does not declare one."""

import re

_CODE_PAGES = ("cp1250", "iso-8859-2", "cp852")
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
_PUNCTUATION = "„”“’–—…§°\xa0"
_ASCII = bytes(range(128))
_CAPITAL_INSIDE_WORD = re.compile("[a-z][ĄĆĘŁŃÓŚŹŻ]")
_POLISH_IN_UTF8 = re.compile(b"|".join(letter.encode() for letter in _POLISH + _PUNCTUATION))


def likeliest_encoding(data: bytes) -> str:
    """For bytes that are not sound UTF-8: a code page, or UTF-8 after all, with stray bytes."""
    high_bytes = len(data.translate(None, _ASCII))
    # A code page almost never forms Polish letters in UTF-8 by chance.
    if len(_POLISH_IN_UTF8.findall(data)) * 4 >= high_bytes:
        return "utf-8"
    return max(_CODE_PAGES, key=lambda codec: _likeness(data, codec, high_bytes))


def _likeness(data: bytes, codec: str, high_bytes: int) -> int:
    text = data.decode(codec, "replace")
    letters, marks = sum(map(text.count, _POLISH)), sum(map(text.count, _PUNCTUATION))
    strange = high_bytes - letters - marks + len(_CAPITAL_INSIDE_WORD.findall(text))
    return 2 * letters + marks - 2 * strange - 4 * text.count("\ufffd")
