"""What a record is found by: its words, and marks such as `_unit7` that no typed word can be."""

from collections.abc import Iterable, Iterator
from hashlib import sha256

from cases.description import OWN_IDENTIFIER
from formats.signs import parse_sign, sign_keys
from formats.text import fold

# A PostgreSQL tsvector holds under 1 MB.
MAX_LENGTH = 900_000
IDS_IN_BLOCK = 8_192

_CODED = {
    "role", "type", "level", "language", "languages", "country", "category", "dates", "periods", "format",
    "qualification", "available_after",
}  # fmt: skip
_PARTY_KINDS = ("person", "institution")


def mark(name: str, value: object) -> str:
    text = fold(str(value))
    plain = text.isascii() and text.isalnum() and len(text) <= 64
    return f"_{name}_{text if plain else sha256(text.encode()).hexdigest()[:20]}"


def marks(name: str, values: Iterable[object]) -> list[str]:
    return [mark(name, value) for value in dict.fromkeys(values) if value]


def in_title(terms: Iterable[str]) -> list[str]:
    return [f"_{term}" for term in terms]


def sign_marks(text: str) -> list[str]:
    return marks("sign", sign_keys(text)) if parse_sign(text) else []


def class_marks(symbol: str) -> list[str]:
    """A class is also found by each class above it."""
    return marks("class", (symbol[:length] for length in range(1, len(symbol) + 1)))


def block_of(record_id: int) -> int:
    return record_id // IDS_IN_BLOCK


def joined(record_id: int, tokens: Iterable[str]) -> str:
    """Each token once; those past the limit are left out."""
    text = " ".join(dict.fromkeys([mark("block", block_of(record_id)), *tokens]))
    return text if len(text) <= MAX_LENGTH else text[: text.rindex(" ", 0, MAX_LENGTH)]


def readable_values(metadata: object) -> Iterator[str]:
    """What people wrote in stored metadata, without its codes and dates."""
    if isinstance(metadata, dict):
        if metadata.get("type") == OWN_IDENTIFIER:
            return
        for key, value in metadata.items():
            if key not in _CODED and not (key == "kind" and value in _PARTY_KINDS):
                yield from readable_values(value)
    elif isinstance(metadata, list):
        for value in metadata:
            yield from readable_values(value)
    elif metadata:
        yield str(metadata)
