"""When a record falls due, and for what. A pure function: docs/cases.md gives the rules."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from formats.categories import parse_category
from formats.dates import local_day

Action = Literal["none", "undecided", "transfer", "disposal", "appraisal"]

# Poz. 1518 § 15 ust. 1; art. 5 ust. 1 of the Act on the national archival holdings.
TRANSFER_TERMS = {"electronic": 10, "paper": 25}
# Instrukcja kancelaryjna § 37 and § 63.
YEARS_BEFORE_INTAKE = 2


@dataclass(frozen=True)
class Due:
    action: Action
    due_from: date | None = None
    base_year: int | None = None


def assess(
    *,
    category: str,
    medium: str,
    closed: date | datetime | None,
    latest_document: date | datetime | None = None,
    counts_from_event: bool = False,
    event: date | None = None,
    transfer_term: int | None = None,
    transfer_exempt: bool = False,
    appraised: bool = False,
) -> Due:
    """`appraised` means that an ekspertyza has allowed the destruction of a BE record."""
    if closed is None:
        return Due("none")
    kept = parse_category(category)
    if kept is None or (kept.letter in ("B", "BE") and kept.years is None):
        return Due("undecided")
    if kept.letter == "A" and transfer_exempt:
        return Due("none")
    if counts_from_event and event is None:
        return Due("undecided")

    # Poz. 1518 counts from the documents and the 2015 regulation from the closing: the later one is safe.
    base_year = max(local_day(day).year for day in (closed, latest_document, event) if day)
    action: Action
    if kept.letter == "A":
        action, years = "transfer", TRANSFER_TERMS[medium] if transfer_term is None else transfer_term
    else:
        action, years = "appraisal" if kept.letter == "BE" and not appraised else "disposal", kept.years or 0
    return Due(action, date(base_year + years + 1, 1, 1), base_year)


def intake_from(closed: date) -> date:
    return date(closed.year + YEARS_BEFORE_INTAKE + 1, 1, 1)


def needs_consent(category: str, medium: str) -> bool:
    """Poz. 1518 § 9 ust. 2 frees only electronic Bc."""
    return not (category == "Bc" and medium == "electronic")
