"""How large a table may be. docs/limits.md lists these."""

from formats.errors import FormatError
from formats.i18n import gettext as _

MEGABYTE = 1024 * 1024

MAX_BYTES = 30 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_WORD_TEXT_BYTES = 60 * MEGABYTE
MAX_WORD_TAGS = 4_000_000
MAX_MEMBERS = 5_000
MAX_ROWS = 200_000
MAX_COLUMNS = 256
MAX_CELLS = 4_000_000
MAX_CELL_CHARACTERS = 32_767
MAX_CHARACTERS = 50 * MEGABYTE
MAX_WORKBOOK_SECONDS = 60


def check_size(size: int, limit: int, name: str) -> None:
    if size > limit:
        raise FormatError(
            _("%(name)s holds more than %(limit)s MB of data. Split it into smaller files.")
            % {"name": name, "limit": limit // MEGABYTE}
        )


def too_large(name: str) -> FormatError:
    return FormatError(
        _(
            "The table in %(name)s is too large: the limits are %(rows)s rows, %(columns)s columns and "
            "%(cells)s cells. Split the file, or delete stray cells far from the table."
        )
        % {"name": name, "rows": MAX_ROWS, "columns": MAX_COLUMNS, "cells": MAX_CELLS}
    )


def damaged(name: str) -> FormatError:
    return FormatError(
        _("%(name)s is damaged or protected by a password. Open it and save it again without one.")
        % {"name": name}
    )
