"""Lists of what an archive already holds: a spis zdawczo-odbiorczy of folders, or a spis spraw."""

from formats.holdings.mending import write_doubtful
from formats.holdings.model import FIELDS, Column, DoubtfulRow, Holding, HoldingsFile, Reason, SkippedRow
from formats.holdings.reading import read_holdings
from formats.holdings.spans import parse_date_span

__all__ = [
    "FIELDS",
    "Column",
    "DoubtfulRow",
    "Holding",
    "HoldingsFile",
    "Reason",
    "SkippedRow",
    "parse_date_span",
    "read_holdings",
    "write_doubtful",
]
