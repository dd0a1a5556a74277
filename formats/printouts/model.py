"""What a paper says. All text is printed as it is: none of it is ever read as markup."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Facts:
    """Labels with their values, one pair to a line."""

    pairs: Iterable[tuple[str, object]]


@dataclass(frozen=True)
class TableColumn:
    label: str
    width: float = 1
    """A share of the page. A column too narrow for its words is widened."""
    align: Literal["left", "center", "right"] = "left"


@dataclass(frozen=True)
class Table:
    columns: Sequence[TableColumn]
    rows: Iterable[Sequence[object]]
    """Read once, as needed. `None` prints as an empty cell, and a date as 31.12.2024."""


@dataclass(frozen=True)
class Signer:
    caption: str
    name: str = ""
    post: str = ""


@dataclass(frozen=True)
class Signatures:
    signers: Sequence[Signer]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Facts | Table | Signatures | PageBreak


@dataclass(frozen=True)
class Printout:
    title: str
    blocks: Iterable[Block]
    issuer: Sequence[str] = ()
    place_and_date: str = ""
    addressee: Sequence[str] = ()
    subtitle: str = ""
    reference: str = ""
    footer: str = ""
    landscape: bool = False
    language: str = "pl"
