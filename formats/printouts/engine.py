"""Runs typst on the project's own templates, with its embedded fonts only."""

import json
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from formats.text import fold

MISSING_GLYPH = "□"

_FOLDER = Path(__file__).parent
# Outside these, a character is tried before use: PDF/A forbids printing one that no font has.
_UNCERTAIN = re.compile("[^\n\x20-\x7e\xa0-\u017e\u0400-\u045f\u200b–—‘’“”„…€□]")
_FIRST_EAST_ASIAN = "\u2e80"
# typst keeps the layouts of its last ten runs in memory.
_CACHED_RUNS = 11


@cache
def _fonts() -> Any:
    import typst

    return typst.Fonts(include_system_fonts=False)


@cache
def _source(template: str) -> bytes:
    return (_FOLDER / "common.typ").read_bytes() + (_FOLDER / template).read_bytes()


def _compile(source: bytes, data: str, tagged: bool = False) -> bytes:
    import typst

    return typst.compile(  # type: ignore[type-var]
        source,
        root=_FOLDER,
        font_paths=_fonts(),
        sys_inputs={"data": data},
        pdf_standards=["a-2b"],
        pdf_tags=tagged,
    )


@cache
def _stand_in(character: str) -> str:
    """The character itself if a font has it, else its plain form or an empty square."""
    import typst

    try:
        _compile(b"#sys.inputs.data", "a" + character)
    except typst.TypstError:
        return _plain(character)
    return character


def _plain(character: str) -> str:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return ""
    plain = fold(character)
    if not (plain.isascii() and plain.isalnum()):
        return MISSING_GLYPH
    return plain.upper() if character.isupper() else plain


def _printable(match: re.Match[str]) -> str:
    # Marks that change direction or join letters could make a paper read other than it says.
    if match[0] >= _FIRST_EAST_ASIAN or unicodedata.category(match[0]) == "Cf":
        return _plain(match[0])
    return _stand_in(match[0])


def typeset(template: str, data: object, *, tagged: bool = False) -> bytes:
    import typst

    encoded = json.dumps(data, ensure_ascii=False)
    try:
        return _compile(_source(template), _UNCERTAIN.sub(_printable, encoded), tagged)
    except typst.TypstError:
        # Characters that print alone may still be in no one font together, such as a letter and its accent.
        return _compile(_source(template), _UNCERTAIN.sub(lambda match: _plain(match[0]), encoded), tagged)


def release_memory() -> None:
    for _run in range(_CACHED_RUNS):
        _compile(b"", "")
