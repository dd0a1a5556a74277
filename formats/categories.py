"""Archival categories (annex to poz. 1518)."""

import re
from dataclasses import dataclass
from typing import Literal, cast

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.text import single_line

MAX_YEARS = 500

Letter = Literal["A", "B", "BE", "Bc"]
_TYPED = re.compile(r"(A|BC|BE|B)(?:[-‐‑–—−]?([0-9]{1,3}))?(?:\*+\)?)?\.?")


@dataclass(frozen=True)
class Category:
    letter: Letter
    years: int | None = None

    def __str__(self) -> str:
        return f"{self.letter}{self.years or ''}"

    @property
    def rank(self) -> tuple[bool, bool, int, bool]:
        """Higher is kept longer: A, then the longer period, then BE over B, with Bc lowest."""
        # A bare B has no known end, so no period may count as longer than it.
        return self.letter == "A", self.letter != "Bc", self.years or MAX_YEARS + 1, self.letter == "BE"


def parse_category(text: str) -> Category | None:
    """Read `B5`, `B-5`, `be 10`, `BC`, `B*)`. Blank gives None; anything else is refused."""
    compact = re.sub(r"(?<![0-9]) | (?![0-9])", "", single_line(text)).upper()
    if not compact:
        return None
    if match := _TYPED.fullmatch(compact):
        letter = cast(Letter, "Bc" if match[1] == "BC" else match[1])
        if match[2] is None:
            return Category(letter)
        if letter in ("B", "BE") and 1 <= int(match[2]) <= MAX_YEARS:
            return Category(letter, int(match[2]))
    raise FormatError(
        _("“%(text)s” is not an archival category. Write it as A, B5, BE10 or Bc.") % {"text": text[:40]}
    )


def is_higher(category: str, than: str) -> bool:
    """Whether `category` keeps a record longer. Any category is higher than none."""
    first, second = parse_category(category), parse_category(than)
    return first is not None and (second is None or first.rank > second.rank)
