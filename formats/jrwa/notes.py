"""Finds the notes that an archivist should read before trusting a class's category."""

import re

from formats.text import fold, single_line

_WORDS = re.compile(
    r"\b(okres|czas|termin)\w* (\w+ ){0,2}(przechow|archiwiz|retencj)"
    r"|\b(liczy|nalicza|oblicza) sie\b|\b(liczon\w+|liczac|liczyc|biegnie) od\b"
    r"|\bprzechow\w+ (sie |jest |sa )?(\w+ ){0,2}(przez|do|wieczyscie|trwale|bezterminowo|co najmniej|\d+)\b"
    r"|\bkat(egori\w+|\.)? ?(archiwaln\w+ |arch\. )?[„\"]?(a|b[ce]?)[- ]?\d*\b"
    r"|\b\d+ (lat|lata|rok|roku|latach) (od|po)\b|\bpo uplywie\b"
    r"|\b(wy|z)?brakuje sie\b|\bpodlega\w* (wy)?brakowaniu|\bniszczy sie\b"
)
_CATEGORY = re.compile(r"\b(BE?[-– ]?\d{1,3}|B[cC])\b")


def notes_bear_on_retention(notes: str) -> bool:
    """Do the notes speak of another period, another start for it, or another category for some records?"""
    notes = single_line(notes)
    return bool(_CATEGORY.search(notes) or _WORDS.search(fold(notes)))
