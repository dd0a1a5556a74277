"""A paper as a lazy stream of items (a heading, a paragraph, one row), ready to pass to the template."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from formats.printouts.model import Facts, Heading, Paragraph, Printout, Signatures, Table
from formats.printouts.wrapping import breakable, column_widths, plain

# Sizes in points, shared with paper.typ.
_TEXT_SIZE = 11
_CELL_PADDING = 4
_SAMPLE_ROWS = 200
_LINES_KEPT_TOGETHER = 14


@dataclass(frozen=True)
class Item:
    data: dict[str, Any]
    table: dict[str, Any] | None = None
    """For a row, the layout of its table: the same object for all its rows."""
    cost: int = 1
    """Roughly in cells, for cutting a long paper into parts."""

    @property
    def may_span_pages(self) -> bool:
        return bool(self.data.get("long"))


def _page_width(printout: Printout) -> float:
    return (297 - 30 if printout.landscape else 210 - 40) * 72 / 25.4


def _is_long(text: str, line_ems: float) -> bool:
    return text.count("\n") + len(text) * 0.55 / line_ems > _LINES_KEPT_TOGETHER


def page_settings(printout: Printout) -> dict[str, Any]:
    width = _page_width(printout)

    def fit(text: str, share: float, size: float = _TEXT_SIZE) -> str:
        return breakable(plain(text), width * share / size)

    return {
        "name": " ".join(plain(printout.title).split())[:500],
        "title": fit(printout.title, 1, 15),
        "subtitle": fit(printout.subtitle, 1),
        "issuer": [fit(line, 0.55) for line in printout.issuer if line],
        "addressee": [fit(line, 0.45) for line in printout.addressee if line],
        "place_and_date": fit(printout.place_and_date, 0.4),
        "reference": fit(printout.reference, 0.55),
        "footer": fit(" ".join(plain(printout.footer).split())[:600], 0.8, 8),
        "landscape": printout.landscape,
        "language": printout.language[:2],
    }


def items_of(printout: Printout) -> Iterator[Item]:
    width = _page_width(printout)
    line = width / _TEXT_SIZE
    for block in printout.blocks:
        if isinstance(block, Table):
            yield from _table(block, width)
        elif isinstance(block, Facts):
            widths = [line * 0.33, line * 0.71]  # Facts are set a point smaller.
            yield from _rows(block.pairs, {"kind": "facts", "widths": widths}, widths)
        elif isinstance(block, Heading):
            yield Item({"kind": "heading", "text": breakable(plain(block.text), width / 12)})
        elif isinstance(block, Paragraph):
            text = breakable(plain(block.text), line)
            yield Item({"kind": "paragraph", "text": text, "long": _is_long(text, line)}, cost=_cost([text]))
        elif isinstance(block, Signatures):
            signers = [
                [breakable(plain(text), line / 3.4) for text in (signer.caption, signer.name, signer.post)]
                for signer in block.signers
            ]
            if signers:
                yield Item({"kind": "signatures", "signers": signers, "long": len(signers) > 9})
        else:
            yield Item({"kind": "break"})


def _cost(cells: Sequence[str]) -> int:
    return len(cells) + sum(map(len, cells)) // 60


def _table(table: Table, width: float) -> Iterator[Item]:
    count = len(table.columns)
    size = 9.5 if width / count > 75 else 8.5
    rows = iter(table.rows)
    first = list(islice(rows, _SAMPLE_ROWS))
    labels = [plain(column.label) for column in table.columns]
    samples = [[plain(row[index]) for row in [labels, *first] if index < len(row)] for index in range(count)]
    padding = 2 * _CELL_PADDING
    widths = column_widths(
        [column.width for column in table.columns], samples, (width - padding * count) / size
    )
    layout = {
        "kind": "table",
        "size": size,
        "widths": [line * size + padding for line in widths],
        "labels": [breakable(label, line) for label, line in zip(labels, widths, strict=True)],
        "aligns": [column.align for column in table.columns],
    }
    # An empty list is struck through, so that nothing can be written in after signing.
    yield from _rows(chain(first or [["—"] * count], rows), layout, widths)


def _rows(rows: Iterable[Sequence[object]], layout: dict[str, Any], widths: list[float]) -> Iterator[Item]:
    for number, row in enumerate(rows, 1):
        if len(row) > len(widths):
            raise ValueError(f"Row {number} has {len(row)} cells for {len(widths)} columns")
        cells = [breakable(plain(value), line) for value, line in zip(row, widths, strict=False)]
        cells += [""] * (len(widths) - len(cells))
        yield Item({"cells": cells, "long": any(map(_is_long, cells, widths))}, layout, _cost(cells))
