"""Fitting text to a width: column widths, and break points in words that are too long for a line."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import lru_cache

from formats.text import multi_line

BREAK = "\u200b"
_LONGEST_WHOLE_WORD = 22
_CLAUSE = re.compile(r".+?(?:[./_,;:=\\-]+|$)")
# A little more than the letters' widths in Libertinus Serif Bold, in ems.
_WIDTHS = (
    dict.fromkeys("ijlłtfrI.,:;!|'()[]/- ", 0.4)
    | dict.fromkeys("aąbcćdeęghknńoópqsśuvxyzźż0123456789_", 0.56)
    | dict.fromkeys("AĄBCĆDEĘFGHJKLŁNŃOÓPQRSŚTUVXYZŹŻ", 0.78)
    | dict.fromkeys("mw", 0.88)
)
_WIDEST = 1.05


def plain(value: object) -> str:
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y %H:%M" if isinstance(value, datetime) else "%d.%m.%Y")
    return "" if value is None else multi_line(str(value)).replace("\t", " ").replace(BREAK, "")


@lru_cache(maxsize=8192)
def ems(word: str) -> float:
    return sum(_WIDTHS.get(character, _WIDEST) for character in word)


def breakable(text: str, line_ems: float) -> str:
    """Words wider than the line get break points: after punctuation if that is enough, else anywhere."""

    def split(match: re.Match[str]) -> str:
        if ems(match[0][:200]) <= line_ems:
            return match[0]
        clauses = _CLAUSE.findall(match[0])
        return BREAK.join(part if ems(part[:200]) <= line_ems else BREAK.join(part) for part in clauses)

    return re.sub(f"[^ \n]{{{max(int(line_ems / _WIDEST), 2)},}}", split, text)


def column_widths(shares: Sequence[float], samples: Sequence[Sequence[str]], total_ems: float) -> list[float]:
    """Divide the width by shares, but give each column what its ordinary words need, where there is room."""
    needs = [
        max([ems("00000"), *(ems(word) for text in texts for word in text.split() if _is_ordinary(word))])
        + 0.01
        for texts in samples
    ]
    if sum(needs) >= total_ems:
        return [need * total_ems / sum(needs) for need in needs]
    fixed: dict[int, float] = {}
    while True:
        free = {index: max(share, 0.01) for index, share in enumerate(shares) if index not in fixed}
        unit = (total_ems - sum(fixed.values())) / sum(free.values())
        narrow = {index: needs[index] for index, share in free.items() if share * unit < needs[index]}
        if not narrow:
            return [fixed.get(index) or free[index] * unit for index in range(len(shares))]
        fixed |= narrow


def _is_ordinary(word: str) -> bool:
    return len(word) <= _LONGEST_WHOLE_WORD
