"""What the two registers and the skład chronologiczny share."""

from typing import Any

from office.web.display import Badge, Link
from office.web.resources import url_of


def is_readable(entry: Any) -> bool:
    """An entry that was just made is not annotated, and its maker can read the document."""
    return getattr(entry, "is_readable", True)


def title_of(entry: Any) -> str | Badge:
    document = entry.document
    return document.title if document.is_kept else Badge(document.get_state_display(), "danger")


def document_link(entry: Any) -> object:
    document = entry.document
    return Link(document, url_of(document)) if is_readable(entry) and document.is_kept else title_of(entry)
