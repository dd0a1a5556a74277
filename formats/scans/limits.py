"""How large a record and a delivery may be. docs/limits.md lists these."""

from formats.errors import FormatError
from formats.i18n import gettext as _

MAX_METADATA_BYTES = 8 * 1024 * 1024
MAX_VALUE_CHARACTERS = 20_000
MAX_ITEMS = 10_000
MAX_RECORD_CHARACTERS = 1_000_000
MAX_PAGES = 100_000
# Tags in one TIFF directory, and segments before the picture of a JPEG.
MAX_ENTRIES = 4_096
MAX_DELIVERY_FILES = 200_000

READ_SECONDS = 60
# Writing gets this much more time for each byte: a slow network drive copies 5 MB a second.
WRITE_SECONDS_PER_BYTE = 1 / 5_000_000


def check_metadata_size(size: int) -> None:
    if size > MAX_METADATA_BYTES:
        raise FormatError(
            _("The file's metadata takes more than %(limit)s MB.") % {"limit": MAX_METADATA_BYTES >> 20}
        )


def damaged(detail: str) -> FormatError:
    return FormatError(_("The file is damaged: %(detail)s.") % {"detail": detail})


def cut_short() -> FormatError:
    return damaged(_("part of it is missing"))
