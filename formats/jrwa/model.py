from dataclasses import dataclass

from formats.i18n import gettext as _
from formats.i18n import gettext_noop
from formats.tables.limits import MEGABYTE

MAX_CLASSES = 20_000
MAX_MERGED_CHARACTERS = 2_000
MAX_JSON_OR_XML_BYTES = 10 * MEGABYTE
MAX_SYMBOL_DIGITS = 10  # R2015 § 3
_QUOTED_CHARACTERS = 200

MESSAGES = {
    "no_symbol": gettext_noop("The row has no symbol and was left out: “%(text)s”."),
    "bad_symbol": gettext_noop("A symbol is 1 to 10 digits. The row was left out: “%(text)s”."),
    "ambiguous_symbol": gettext_noop(
        "The symbol was stored as a number and may have lost its leading zeros: it could be %(text)s. "
        "The row was left out. Store the symbols as text."
    ),
    "restored_symbol": gettext_noop("The symbol was stored as the number %(text)s. Its zeros were restored."),
    "repeated_symbol": gettext_noop("The symbol is already used above. The row was left out: “%(text)s”."),
    "no_heading": gettext_noop("The class has no heading, so its symbol stands in for one."),
    "run_on": gettext_noop("The text seems to run on from the row above, and was not joined: “%(text)s”."),
    "joined": gettext_noop("The text runs on from the row above, and was joined to it: “%(text)s”."),
    "spilled_notes": gettext_noop("The notes spill into the next field, and were joined: “%(text)s”."),
    "missing_parent": gettext_noop("The list has no class %(text)s, to which this class belongs."),
    "inner_category": gettext_noop("The class has subclasses, so its category %(text)s was left out."),
    "no_category": gettext_noop("This final class has no category. Its cases will wait for a decision."),
    "bad_category": gettext_noop("“%(text)s” is not an archival category, and was left out."),
}


@dataclass(frozen=True)
class ClassEntry:
    symbol: str
    heading: str
    category: str = ""
    other_category: str = ""
    notes: str = ""
    # The nearest ancestor that the list has.
    parent: str | None = None
    is_leaf: bool = True
    notes_bear_on_retention: bool = False
    kept_on_paper: bool = False
    line: int = 0
    sheet: str = ""


@dataclass(frozen=True)
class Remark:
    line: int
    symbol: str
    code: str
    message: str
    sheet: str = ""


@dataclass(frozen=True)
class JrwaFile:
    classes: list[ClassEntry]
    remarks: list[Remark]


def remark(code: str, entry: ClassEntry, text: str = "") -> Remark:
    message = _(MESSAGES[code]) % {"text": text[:_QUOTED_CHARACTERS]}
    return Remark(entry.line, entry.symbol, code, message, entry.sheet)
