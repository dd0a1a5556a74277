"""A template's description (wyróżnik), with what § 18 pkt 3 asks of it."""

from dataclasses import dataclass

from lxml import etree

from formats.text import fold, single_line

_MAX_LENGTH = 2_000
# Descriptions differ between versions of the schema, so elements are found by name, the likeliest first.
_NAMES = {
    "title": ("nazwadokumentu", "nazwawzoru", "tytulwzoru", "tytul"),
    "creator": ("tworcawzoru", "tworca", "nazwainstytucji", "instytucja"),
    "legal_basis": ("podstawaprawna", "opispodstawyprawnej", "aktprawny"),
    "scope": ("zakresuzytkowy", "zakresuzytkowania", "zakres", "opiswzoru", "opis"),
}


@dataclass(frozen=True)
class Description:
    title: str = ""
    creator: str = ""
    legal_basis: str = ""
    scope: str = ""


def is_description(root: etree._Element, file_name: str) -> bool:
    return "wyroznik" in fold(f"{root.tag!s} {file_name}") or etree.QName(root).localname == "OpisWzoru"


def read_description(root: etree._Element) -> Description:
    values: dict[str, list[str]] = {}
    wanted = {name for names in _NAMES.values() for name in names}
    for element in root.iter(etree.Element):
        name = fold(etree.QName(element).localname)
        if name in wanted and (text := single_line(" ".join(element.itertext()))):
            values.setdefault(name, []).append(text)
    found = {field: next(filter(None, map(values.get, names)), []) for field, names in _NAMES.items()}
    return Description(
        **{field: "; ".join(dict.fromkeys(texts))[:_MAX_LENGTH] for field, texts in found.items()}
    )
