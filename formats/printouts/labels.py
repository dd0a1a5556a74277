"""Labels for folders and boxes, on A4 sheets to cut."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from itertools import islice
from pathlib import Path
from typing import Literal

from formats.disk import whole_file
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.i18n import language as in_language
from formats.i18n import pgettext
from formats.printouts.engine import release_memory, typeset
from formats.printouts.wrapping import breakable, plain

MAX_LABELS = 2_000
_MAX_TITLE = 600
_MAX_FIELD = 200


@dataclass(frozen=True)
class Label:
    """The description that goes on a folder's cover or a box. What is empty is left out."""

    title: str = ""
    body: str = ""
    unit: str = ""
    sign: str = ""
    category: str = ""
    dates: str = ""
    volume: str = ""
    shelf_mark: str = ""
    """The sygnatura archiwalna; for a box, the range that it holds."""
    location: str = ""


def _fitted(label: Label) -> dict[str, str]:
    fields = {}
    for name, value in asdict(label).items():
        text, limit = plain(value), _MAX_TITLE if name == "title" else _MAX_FIELD
        text = text if len(text) <= limit else text[: limit - 1] + "…"
        fields[name] = breakable(text, 20 if name in ("title", "body", "unit") else 9)
    return fields


def write_labels(
    labels: Iterable[Label], path: Path, size: Literal["folder", "box"] = "folder", language: str = "pl"
) -> None:
    """Three folder labels (180 × 90 mm) or eight box labels (90 × 67 mm) to a sheet."""
    fitted = [_fitted(label) for label in islice(labels, MAX_LABELS + 1)]
    if not 0 < len(fitted) <= MAX_LABELS:
        raise FormatError(_("Choose from 1 to %(limit)s labels to print at once.") % {"limit": MAX_LABELS})
    with in_language(language):
        captions = {
            "name": pgettext("label", "Labels"),
            "sign": pgettext("label", "File sign"),
            "category": pgettext("label", "Archival category"),
            "volume": pgettext("label", "Volume"),
            "shelf_mark": pgettext("label", "Shelf mark"),
            "location": pgettext("label", "Location"),
        }
    data = {
        "name": captions["name"],
        "captions": captions,
        "labels": fitted,
        "size": size,
        "language": language,
    }
    with whole_file(Path(path)) as draft:
        draft.write_bytes(typeset("labels.typ", data))
    release_memory()
