"""What the body's official papers share."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils.translation import get_language

from formats.printouts import Block, Printout
from office import clock
from office.selectors import the_body


def letterhead(title: str, blocks: Iterable[Block], *, on: date | None = None, **details: Any) -> Printout:
    """A printout with the body's name and address, the place and the date."""
    body = the_body()
    day = f"{on or clock.today():%d.%m.%Y}"
    defaults: dict[str, Any] = {
        "issuer": [body.name, body.address],
        "place_and_date": f"{body.city}, {day}",
        # Instrukcja kancelaryjna § 61: the date on each page.
        "footer": f"{body.name}, {day}",
        "language": get_language() or "pl",
    }
    return Printout(title=title, blocks=blocks, **(defaults | details))
