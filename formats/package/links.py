"""What a package's metadata files say, checked against each other, the files and the spis."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from lxml import etree

from formats.ade import SpisRow
from formats.metadata import codes
from formats.metadata.model import CASE_SIGN, NAMESPACE
from formats.package.names import safe_stem
from formats.package.rules import Fault, fault

_PREFIXES = {"n": NAMESPACE}
_NAME_STARTS = len(NAMESPACE) + 2
_HAS_CREATION_DATE = etree.XPath("boolean(n:data[n:typ='stworzony'])", namespaces=_PREFIXES)
_HAS_DATE_RANGE = etree.XPath("boolean(n:data[n:typ='daty skrajne']/n:od)", namespaces=_PREFIXES)
_PART = {
    name: f"{{{NAMESPACE}}}{name}"
    for name in ("typ", "kod", "wartosc", "funkcja", "wielkosc", "identyfikator")
}
_READ = [f"{{{NAMESPACE}}}{name}" for name in ("format", "grupowanie", "identyfikator", "relacja", "tworca")]


def _part(element: etree._Element, name: str) -> Any:
    """As `find`, in a third of the time."""
    wanted = _PART[name]
    for child in element:
        if child.tag == wanted:
            return child
    return None


def _text(element: etree._Element | None, name: str) -> str:
    part = None if element is None else _part(element, name)
    return "" if part is None else (part.text or "").strip()


class Links:
    """Give it every case, then every document, then call `finish`."""

    def __init__(self, note: Callable[[Fault], None]) -> None:
        self._note = note
        self._case_paths: dict[str, str] = {}
        self._case_sizes: Counter[str] = Counter()
        self._cases: list[str] = []
        self._values: set[str] = set()
        self._owners: dict[tuple[bool, str, str], tuple[str, int]] = {}
        self._unresolved: list[tuple[str, int | None, str]] = []

    def add_case(self, path: str, stem: str, root: etree._Element) -> None:
        identifiers, _groups = self._read(path, root, None)
        signs = [entry for entry in identifiers if entry[0].lower() == CASE_SIGN]
        self._claim(path, signs[:1] or identifiers, is_case=True)
        self._cases.append(path)
        for _type, value, _line in identifiers:
            self._case_paths.setdefault(value, path)
        # Characters that a name cannot hold may have been replaced, and a repeated name numbered.
        stems = [safe_stem(value) for _type, value, _line in signs + identifiers]
        if stems and safe_stem(stem.partition("~")[0]) not in stems:
            self._note(fault("case-file-name", path, name=stems[0]))
        if not _HAS_DATE_RANGE(root):
            self._note(fault("no-date", path, root.sourceline, type="daty skrajne"))

    def add_document(self, path: str, root: etree._Element, size: int | None) -> None:
        identifiers, groups = self._read(path, root, size)
        self._claim(path, identifiers, is_case=False)
        cases = {self._case_paths[code] for _type, code, _line in groups if code in self._case_paths}
        for case in cases:
            self._case_sizes[case] += 1
        if not cases:
            self._note(fault("no-case", path, groups[0][2] if groups else root.sourceline))
        for kind, code, line in groups:
            if cases and kind == CASE_SIGN and code not in self._case_paths:
                self._note(fault("outside-case", path, line, sign=code))
        if not _HAS_CREATION_DATE(root):
            self._note(fault("no-date", path, root.sourceline, type="stworzony"))

    def _read(self, path: str, root: etree._Element, size: int | None) -> tuple[list, list]:
        """The identifiers and the groupings, each as its type, value and line."""
        identifiers, groups = [], []
        for element in root.iterchildren(*_READ):
            name, line = str(element.tag)[_NAME_STARTS:], element.sourceline
            if name == "identyfikator":
                if value := _text(element, "wartosc"):
                    identifiers.append((_text(element, "typ"), value, line))
                    self._values.add(value)
            elif name == "grupowanie":
                groups.append((_text(element, "typ"), _text(element, "kod"), line))
            elif name == "tworca":
                self._spelling("spelling", path, line, _text(element, "funkcja"), codes.creator_role)
            elif name == "relacja":
                self._spelling("spelling", path, line, _text(element, "typ"), codes.relation_type)
                if (target := _text(_part(element, "identyfikator"), "wartosc")) not in self._values:
                    self._unresolved.append((path, line, target))
            else:
                self._spelling("media-type", path, line, _text(element, "typ"), codes.media_type)
                self._size(path, _part(element, "wielkosc"), size)
        return identifiers, groups

    def _spelling(
        self, rule: str, path: str, line: int | None, text: str, mend: Callable[[str], str]
    ) -> None:
        if (standard := mend(text)) != text:
            self._note(fault(rule, path, line, written=text, value=standard))

    def _size(self, path: str, element: etree._Element | None, size: int | None) -> None:
        if element is not None and size is not None and element.get("jednostka") == "bajt":
            declared = "".join((element.text or "").split())
            if declared and declared.lstrip("0") != str(size).lstrip("0"):
                self._note(fault("size", path, element.sourceline, declared=declared, size=size))

    def _claim(self, path: str, identifiers: list, *, is_case: bool) -> None:
        """Letters may share a further identifier, such as a sender's sign, so only the first is claimed."""
        if identifiers:
            kind, value, line = identifiers[0]
            whole = hash(frozenset(entry[:2] for entry in identifiers))
            other, others_whole = self._owners.setdefault((is_case, kind, value), (path, whole))
            if other != path:
                rule = "duplicate-id" if whole == others_whole else "shared-id"
                self._note(fault(rule, path, line, value=value, other=other))

    def finish(self) -> None:
        for path, line, target in self._unresolved:
            if target not in self._values:
                self._note(fault("relation", path, line, value=target))
        for path in self._cases:
            if not self._case_sizes[path]:
                self._note(fault("empty-case", path))

    def compare(self, name: str, rows: list[SpisRow]) -> None:
        listed = set()
        for row in rows:
            if (case := self._case_paths.get(row.sign)) is None:
                self._note(fault("spis-extra", name, sign=row.sign))
            elif case in listed:
                self._note(fault("spis-duplicate", name, sign=row.sign))
            elif row.documents != (found := self._case_sizes[case]):
                self._note(fault("spis-count", name, sign=row.sign, stated=row.documents, found=found))
            listed.add(case)
        for case in self._cases:
            if case not in listed:
                self._note(fault("spis-missing", case))
