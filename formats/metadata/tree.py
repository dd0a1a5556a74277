"""Metadata XML as a loose tree, and the `tematyka/inne` entries that extend it.

What not every schema version can hold is written as an `inne` whose key is the path where the value belongs:
`/dokument/tworca/podmiot/osoba/adres[2]/miejscowosc`. Reading puts it back there.
"""

import re
from collections.abc import Callable, Iterator

from lxml import etree

from formats.metadata.parties import Party

ROOT = "/dokument"
ABSENT = " (brak)"
"""Ends the key of a value that was written only because the schemas require one."""
FILE_NAME = "/plik/nazwa oryginalna/"
QUOTED_FILE_NAME = "/plik/nazwa oryginalna (kodowanie URL)/"
RESERVED_KEY = re.compile("/+(dokument|plik)/")
"""A user's key that looks like ours is written with one more slash."""

_STEP = re.compile(r"(@?[a-z]+)(?:\[([1-9][0-9]{0,4})\])?")
_MAX_STEPS = 40

Recall = Callable[[etree._Element], Party | None]
"""Gives a `podmiot` ready-made, so that its node needs no children."""


class Node:
    """An element or attribute. Names are in lower case, with no namespace; attributes start with `@`."""

    __slots__ = ("children", "party", "path", "text", "used")

    def __init__(self, path: str, text: str = "") -> None:
        self.path = path
        self.text = text
        self.children: dict[str, list[Node]] = {}
        self.used = False
        self.party: Party | None = None

    @classmethod
    def of(cls, element: etree._Element, path: str = ROOT, recall: Recall | None = None) -> "Node":
        node = cls(path)
        node._fill(element, recall)
        return node

    def _fill(self, element: etree._Element, recall: Recall | None) -> None:
        text = element.text or ""
        for name, value in element.items():
            if not name.startswith("{"):
                self.add("@" + name.lower()).text = value
        for child in element:
            if isinstance(tag := child.tag, str):
                node = self.add(name := tag.rpartition("}")[2].lower())
                if recall and name == "podmiot":
                    node.party = recall(child)
                if node.party is None:
                    node._fill(child, recall)
            text += child.tail or ""
        self.text = text

    def add(self, name: str) -> "Node":
        siblings = self.children.setdefault(name, [])
        node = Node(f"{self.path}/{name}[{len(siblings) + 1}]" if siblings else f"{self.path}/{name}")
        siblings.append(node)
        return node

    def all(self, name: str) -> list["Node"]:
        return self.children.get(name, [])

    def first(self, name: str) -> "Node | None":
        siblings = self.children.get(name)
        return siblings[0] if siblings else None

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            for siblings in reversed(node.children.values()):
                waiting += reversed(siblings)

    def restore(self, key: str, value: str) -> bool:
        """Put the value of an `inne` where its key points. False when the key is no usable path."""
        steps = key.removesuffix(ABSENT).removeprefix(ROOT + "/").split("/")
        if len(steps) > _MAX_STEPS:
            return False
        parent = node = self
        for step in steps:
            match = _STEP.fullmatch(step)
            if not match or (index := int(match[2] or 1) - 1) > len(siblings := node.all(match[1])):
                return False
            name = match[1]
            parent, node = node, siblings[index] if index < len(siblings) else node.add(name)
        if key.endswith(ABSENT):
            del parent.children[name][index]
        else:
            node.text = value
        return True
