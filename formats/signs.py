"""Case signs (znak sprawy, IK § 5) as people type them, and the keys by which they are found."""

import re
from dataclasses import dataclass, replace

from formats.text import fold, single_line

MAX_SIGN_LENGTH = 150
MAX_KEY_LENGTH = 200
MAX_CASES_IN_SIGN = 100
# Fixed, so that a stored key never changes: 49 is 2049 and 50 is 1950.
_FIRST_SHORT_YEAR = 50
_LONGEST_CASE_YEARS = 15

_PUNCTUATION = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | {"\\": "/", "_": "."})
_LETTER = r"[^\W\d_]"
# A unit's symbol has a letter, and no part after a separator that could be a class.
_UNIT_TEXT = rf"[0-9-]*+{_LETTER}(?:(?![./ -][0-9]{{3,}}\b)[\w./ -]){{0,40}}?"
_UNIT = f"(?P<unit>{_UNIT_TEXT})"
_NUMBER = rf"(?P<number>[0-9]{{1,7}}{_LETTER}?(?:[,-][0-9]{{1,7}})*)"
_YEAR = "(?:19|20)[0-9]{2}"
_ANY = "[./ -]"
_END = "(?![0-9])(?P<suffix>.*)"
_SUBFOLDER = rf"(?P<subfolder>(?:[0-9]{{1,7}}{_ANY}){{0,2}}"
_INITIALS = rf"(?:/(?P<initials>{_LETTER}{{1,4}}))?"
_LONG_CLASS = rf"(?:{_UNIT}{_ANY}|(?P<glued>{_LETTER}{{1,10}}))??(?P<symbol>[0-9]{{3,10}})"
_SHORT_CLASS = rf"(?:{_UNIT}{_ANY})?(?P<symbol>[0-9]{{1,2}})"
_CASE_FORMS = [
    re.compile(form)
    for form in (
        # Today's form comes first: its unit may end in a number (KDIT2-2, OR-101).
        rf"(?P<unit>[0-9-]*+{_LETTER}[\w-]{{0,40}}(?=\.[0-9]{{3}})|{_UNIT_TEXT})\.(?P<symbol>[0-9]{{1,10}})\."
        rf"(?P<subfolder>(?:[0-9]{{1,7}}\.){{0,2}}?){_NUMBER}\.(?P<year>{_YEAR}){_END}",
        rf"{_LONG_CLASS}{_ANY}{_SUBFOLDER}?){_NUMBER}{_INITIALS}{_ANY}(?P<year>{_YEAR}){_END}",
        rf"{_LONG_CLASS}{_ANY}{_SUBFOLDER}){_NUMBER}{_INITIALS}[./](?P<year>[0-9]{{2}}){_END}",
        rf"{_UNIT}{_ANY}(?P<symbol>[0-9]{{1,2}}){_ANY}{_SUBFOLDER}?){_NUMBER}{_INITIALS}"
        rf"(?:{_ANY}(?={_YEAR})|/)(?P<year>{_YEAR}|[0-9]{{2}}){_END}",
    )
]
_FOLDER_END = (
    rf"(?P<subfolder>(?:{_ANY}(?!{_YEAR}\b|(?<=/)[0-9]{{2}}$)[0-9]{{1,7}}){{0,2}})"
    rf"(?:{_ANY}(?P<year>{_YEAR}|(?<=/)[0-9]{{2}}))?(?P<suffix>(?:{_ANY}.*)?)"
)
_FOLDER_FORMS = [
    re.compile(form + _FOLDER_END)
    for form in (rf"{_UNIT}\.(?P<symbol>[0-9]{{1,2}})(?=\.{_YEAR}|$)", _LONG_CLASS, _SHORT_CLASS)
]
_CAPTION = re.compile(r"(?:(?:nasz|wasz) )?(?:znak|nr|numer|sygn|sygnatura)(?: (?:sprawy|akt|teczki))?", re.I)


@dataclass(frozen=True)
class Sign:
    """The parts as typed. `number` may be a list or a range, and is blank in a folder's sign."""

    unit: str
    class_symbol: str
    subfolder: str = ""
    number: str = ""
    year: str = ""
    suffix: str = ""

    @property
    def full_year(self) -> int | None:
        if len(self.year) != 2:
            return int(self.year) if self.year else None
        return int(self.year) + (1900 if int(self.year) >= _FIRST_SHORT_YEAR else 2000)


def parse_sign(text: str) -> Sign | None:
    """A case's sign: `OR.0050.2.21.2025.RW`, or an older form such as `GBLI. 7331-22/09`."""
    return _parse(text, _CASE_FORMS)


def parse_folder_sign(text: str) -> Sign | None:
    """As `parse_sign`, but also a sign without a case's number: `OR.0050`, `OR.0050.2015`, `0050`."""
    return _parse(text, _CASE_FORMS + _FOLDER_FORMS)


def sign_key(text: str) -> str:
    """One spelling for every way of typing a sign, without the clerk's suffix. Any text has a key."""
    if not text:
        return ""
    sign = parse_folder_sign(text)
    if sign is None:
        return _plain_key(text)
    # A folder has no clerk: what follows its sign tells it from others, as "t. 2" does.
    return _key(sign, sign.number, "" if sign.number else _plain_key(sign.suffix))


def sign_keys(text: str) -> list[str]:
    """`sign_key`, and after it the keys of each case in a range and of the other likely readings."""
    keys = [sign_key(text)]
    if sign := parse_sign(text):
        keys += [_key(sign, number) for number in _numbers(sign.number)]
        if _CAPTION.fullmatch(sign.unit):
            keys.append(_key(replace(sign, unit=""), sign.number))
        if later_year := re.match(_YEAR, sign.suffix):
            # What was taken for the year may be the number of a case in a subfolder.
            keys.append(
                _key(
                    Sign(sign.unit, sign.class_symbol, year=later_year[0]),
                    f"{sign.subfolder}.{sign.number}.{sign.year}",
                )
            )
    return [key for key in dict.fromkeys(keys) if key]


def _parse(text: str, forms: list[re.Pattern[str]]) -> Sign | None:
    if len(text) > MAX_SIGN_LENGTH:
        return None
    typed = single_line(text).translate(_PUNCTUATION).strip("„”\"'()[].,; ")
    # Without a colon or a space after it, "NR" may be the symbol of a unit.
    if (caption := _CAPTION.match(typed)) and (
        gap := re.match(r"\.? ?: ?|\.? (?![0-9./-])", typed[caption.end() :])
    ):
        typed = typed[caption.end() + gap.end() :]
    typed = re.sub(r" ?([.,/-])[./ -]*", r"\1", typed)
    match = next(filter(None, (form.fullmatch(typed) for form in forms)), None)
    if match is None:
        return None
    part = match.groupdict("")
    subfolder, number, year = re.findall("[0-9]+", part["subfolder"]), part.get("number", ""), part["year"]
    suffix = part["suffix"].strip("./- ")
    second = re.match(rf"\.({_YEAR})(?![0-9])", part["suffix"])
    if second and number.isdecimal() and not 0 < int(second[1]) - int(year) <= _LONGEST_CASE_YEARS:
        # In OR.6730.2.1950.2024 the first "year" is the case's number.
        subfolder, number, year, suffix = [*subfolder, number], year, second[1], suffix[4:].strip("./- ")
    unit = (part["unit"] or part.get("glued", "")).strip("./- ")
    return Sign(
        unit,
        part["symbol"],
        ".".join(subfolder),
        number,
        year,
        f"{part.get('initials', '')} {suffix}".strip(),
    )


def _plain_key(text: str) -> str:
    folded = fold(single_line(text[: MAX_KEY_LENGTH * 4]))
    return (".".join(re.findall(r"[^\W_]+", folded)) or folded)[:MAX_KEY_LENGTH]


def _key(sign: Sign, number: str, rest: str = "") -> str:
    # The zeros of a class are part of its symbol; those of a number are padding.
    numbers = re.sub(r"(?<![0-9])0+(?=[0-9])", "", fold(f"{sign.subfolder}.{number}")).split(".")
    unit = _plain_key(sign.unit).replace(".", "")
    return ".".join(filter(None, [unit, sign.class_symbol, *numbers, str(sign.full_year or ""), rest]))[
        :MAX_KEY_LENGTH
    ]


def _numbers(typed: str) -> list[str]:
    numbers: list[str] = []
    for item in typed.split(","):
        first, _dash, last = item.partition("-")
        if first.isdecimal() and last.isdecimal() and 0 < int(last) - int(first) < MAX_CASES_IN_SIGN:
            numbers += map(str, range(int(first), int(last) + 1))
        else:
            numbers.append(item)
    return numbers[:MAX_CASES_IN_SIGN]
