"""The values of a record, and their plain-text form in tags, cells and form fields.

A value is text, a number or a truth value; a list for a Bag or a Seq; a dict by language for a Lang-Alt.
A value that a file spells wrongly stays text, so that the check can name it.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.i18n import language
from formats.scans import limits
from formats.scans.elements import ELEMENTS, Element
from formats.tables.rows import label
from formats.text import fold, multi_line

Record = dict[str, Any]
# None removes an element. A Lang-Alt changes only the languages that it names.
Changes = Mapping[str, Any]

DEFAULT_LANGUAGE = "x-default"
MAX_NATURAL = 2**32 - 1
RANGES = {"natural": (1, MAX_NATURAL), "rating": (-1, 100)}

_INTEGER = re.compile(r"([+-]?[0-9]{1,30})(?:\.00?)?")
# One group after a point or a comma could be a fraction.
_THOUSANDS = re.compile(r"[0-9]{1,3}((\s[0-9]{3})+|([.,][0-9]{3}){2,})")
_TRUTHS = {"true": True, "tak": True, "yes": True, "prawda": True, "1": True}
_TRUTHS |= {"false": False, "nie": False, "no": False, "falsz": False, "0": False}
_COLON_DATE = re.compile(r"([0-9]{4}):([0-9]{2}):([0-9]{2})(?: (?=[0-9])|$)")
_ISO_DATE = re.compile(r"[0-9]{4}(-[0-9]{2}(-[0-9]{2}(T[0-9]{2}:[0-9:.]+(Z|[+-][0-9]{2}:[0-9]{2})?)?)?)?")
_MEDIA_TYPE = re.compile(r"(?:application|image|text|audio|video|multipart)/[a-z0-9][\w.+-]*", re.I | re.A)
_LANGUAGE_TAG = re.compile(r"x-default|[a-z]{2,3}(?:-[a-z0-9]{2,8}){0,3}", re.I | re.A)
_WITH_LANGUAGE = re.compile(r"(.+?) ?(?:-|\[)([a-z]{2,3}(?:-[a-z0-9]{2,8}){0,3})\]?", re.I | re.A)


def main_text(value: Any) -> str:
    """The default language of a Lang-Alt, or the first item of a list."""
    if isinstance(value, dict):
        return str(value.get(DEFAULT_LANGUAGE) or value.get("pl") or next(iter(value.values()), ""))
    return str(next(filter(None, value), "") if isinstance(value, list) else value)


def as_text(value: Any, separator: str = "; ") -> str:
    return separator.join(map(str, value)) if isinstance(value, list) else main_text(value)


def items_of(value: Any) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else [value]


def _typed(element: Element, text: str) -> Any:
    if element.kind in RANGES and (number := _INTEGER.fullmatch(text)):
        return int(number[1])
    if element.kind == "boolean":
        return _TRUTHS.get(fold(text), text)
    if element.kind in ("date", "moment") and (day := _COLON_DATE.match(text)):
        return "T".join(filter(None, ["-".join(day.groups()), text[day.end() :]]))
    return text


def shaped(element: Element, found: str | list[str] | dict[str, str]) -> Any:
    """What a place holds, in the element's own shape; None if that is nothing."""
    if isinstance(found, dict) and element.shape == "Alt":
        return {code: text for code, raw in found.items() if (text := multi_line(raw))} or None
    if isinstance(found, dict):
        found = main_text(found)
    if isinstance(found, str):
        found = found.split(";") if element.is_list else [found]
    items = [_typed(element, multi_line(item)) for item in found]
    # A blank keeps the fields of one history event, or of one supplier, at the same position.
    if "/" not in element.xmp or element.shape == "Bag":
        items = [item for item in items if item != ""]
    while items and items[-1] == "":
        items.pop()
    if not items:
        return None
    if element.is_list or len(items) > 1:
        return items
    return {DEFAULT_LANGUAGE: items[0]} if element.shape == "Alt" else items[0]


def is_date(text: str) -> bool:
    with suppress(FormatError):
        return bool(_ISO_DATE.fullmatch(text) and parse_vague_date(text))
    return False


def fault_of(element: Element, value: Any) -> tuple[str, str] | None:
    """The rule that the value breaks, and how."""
    if isinstance(value, list) and not element.is_list:
        return "repeated", _("It may have one value only.")
    for item in items_of(value):
        shown = {"value": str(item)[:60]}
        if element.kind in RANGES:
            low, high = RANGES[element.kind]
            message = _("“%(value)s” is not a whole number from %(low)s to %(high)s.")
            if type(item) is not int or not low <= item <= high:
                return "range" if type(item) is int else "type", message % (
                    shown | {"low": low, "high": high}
                )
        elif element.kind == "boolean" and not isinstance(item, bool):
            return "type", _("“%(value)s” is neither True nor False.") % shown
        elif element.kind == "moment" and item and not is_date(item):
            return "type", _("“%(value)s” is not a date such as 2024-03-15 or 2024-03-15T14:05:00Z.") % shown
        elif element.kind == "media type" and not _MEDIA_TYPE.fullmatch(item):
            return "type", _("“%(value)s” is not a media type such as image/tiff.") % shown
    return None


def check_size(record: Changes) -> None:
    if sum(len(str(item)) + 1 for value in record.values() for item in items_of(value)) > (
        limits.MAX_RECORD_CHARACTERS
    ):
        message = _("The record is longer than %(limit)s characters.")
        raise FormatError(message % {"limit": limits.MAX_RECORD_CHARACTERS})


def _plain(element: Element, given: object) -> str:
    if not isinstance(given, str | int | float):
        raise FormatError(_("A text or a number is expected here."))
    if len(text := multi_line(str(given))) > limits.MAX_VALUE_CHARACTERS:
        raise FormatError(
            _("This text is longer than %(limit)s characters.") % {"limit": limits.MAX_VALUE_CHARACTERS}
        )
    if element.kind in ("date", "moment") and not is_date(text):
        with suppress(FormatError):
            return parse_vague_date(text)
    is_grouped = element.kind == "natural" and _THOUSANDS.fullmatch(text)
    return re.sub("[^0-9]", "", text) if is_grouped else text


def accepted(element: Element, given: Any) -> Any:
    """A value as it will be written; None to remove it. In text, `|` or a line break parts a list's items."""
    if given is None:
        return None
    if element.shape == "Alt" and not isinstance(given, list):
        texts = given if isinstance(given, dict) else {DEFAULT_LANGUAGE: given}
        if wrong := next((code for code in texts if not _LANGUAGE_TAG.fullmatch(code)), None):
            raise FormatError(_("“%(value)s” is not a language code.") % {"value": wrong[:40]})
        if not isinstance(given, dict) and not _plain(element, given):
            return None
        return {code.lower(): _plain(element, text or "") for code, text in texts.items()}
    if isinstance(given, str) and element.is_list:
        given = re.split(r"[|\n]", given)
    items = given if isinstance(given, list) else [given]
    if element.name in ("XPKeywords", "XPSubject"):  # They are kept as one text, with semicolons.
        items = [part for item in items for part in _plain(element, item).split(";")]
    if len(items) > limits.MAX_ITEMS:
        raise FormatError(_("A list may have at most %(limit)s items.") % {"limit": limits.MAX_ITEMS})
    value = shaped(element, [_plain(element, item) for item in items])
    if value is not None and (fault := fault_of(element, value)):
        raise FormatError(fault[1])
    return value


@cache
def _by_label() -> dict[str, Element]:
    names = {}
    # The TIFF names come last and win: Language is element 12, not 62.
    for spell in (
        lambda e: e.label,
        lambda e: e.meaning,
        lambda e: e.djvu,
        lambda e: e.pdf,
        lambda e: e.name,
    ):
        with language("pl"):
            names.update({label(spell(element)): element for element in ELEMENTS.values() if spell(element)})
    return names


def element_named(name: str) -> tuple[Element, str] | None:
    """By any format's name or by its label, with the language of `Title-en` or `Title [en]` if any."""
    if element := _by_label().get(label(name)):
        return element, ""
    if (match := _WITH_LANGUAGE.fullmatch(name[:120])) and (element := _by_label().get(label(match[1]))):
        return (element, match[2].lower()) if element.shape == "Alt" else None
    return None


def accepted_changes(given: Mapping[str, Any]) -> Record:
    """Changes keyed by any names of the elements, checked and keyed by their TIFF names."""
    changes: Record = {}
    for name, raw in given.items():
        if not (named := element_named(name)):
            raise FormatError(_("The record has no element “%(name)s”.") % {"name": name[:60]})
        element, code = named
        try:
            value = accepted(element, {code: raw} if code else raw)
        except FormatError as error:
            raise FormatError(f"{name}: {error}") from None
        changes = combined(changes, {element.name: value})
    check_size(changes)
    return changes


def combined(earlier: Changes, later: Changes) -> Record:
    both = {**earlier, **later}
    for name, value in later.items():
        if isinstance(value, dict) and isinstance(earlier.get(name), dict):
            both[name] = earlier[name] | value
    return both


def after_change(before: Any, change: Any) -> Any:
    if not isinstance(change, dict):
        return change
    texts = dict(before) if isinstance(before, dict) else {}
    if DEFAULT_LANGUAGE in change and (old := texts.get(DEFAULT_LANGUAGE)):
        # XMP repeats the default text under its own language, and the two must stay alike.
        texts = {code: change[DEFAULT_LANGUAGE] if text == old else text for code, text in texts.items()}
    return {code: text for code, text in (texts | change).items() if text} or None
