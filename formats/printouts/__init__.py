"""Every official paper as PDF/A: describe it as a `Printout`, and `write_pdf` typesets it."""

from formats.printouts.labels import Label, write_labels
from formats.printouts.model import (
    Block,
    Facts,
    Heading,
    PageBreak,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from formats.printouts.writer import write_pdf

__all__ = [
    "Block",
    "Facts",
    "Heading",
    "Label",
    "PageBreak",
    "Paragraph",
    "Printout",
    "Signatures",
    "Signer",
    "Table",
    "TableColumn",
    "write_labels",
    "write_pdf",
]
