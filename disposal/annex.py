"""Reading the annex of a protokół zniszczenia back, to repeat that destruction after a restore."""

import re
from collections.abc import Iterator, Mapping

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from archive.services.imports import bytes_of
from cases.models import Case
from disposal.printouts.protocols import ANNEX_CLASS, ANNEX_ID, ANNEX_PLACE, ANNEX_SIGN
from formats.tables import read_rows
from formats.tables.rows import label, place
from office.errors import Refused
from office.store import Upload
from office.web.forms import MAX_ID_DIGITS

# A record's sign and the symbol of its class.
Identity = tuple[str, str]


def _identity(sign: str, class_symbol: str) -> Identity:
    # A spreadsheet that was saved again may have dropped a symbol's leading zeros.
    return label(sign).lstrip("0"), label(class_symbol).lstrip("0")


def read_annex(file: Upload) -> dict[int, Identity]:
    """The records that it names, by id."""
    wanted = [label(name) for name in (ANNEX_PLACE, ANNEX_ID, ANNEX_SIGN, ANNEX_CLASS)]
    columns: list[int] = []
    named = {}
    for row in read_rows(bytes_of(file), file.name):
        if set(wanted) <= set(labels := list(map(label, row.cells))):
            columns = [labels.index(name) for name in wanted]
        elif columns:
            position, number, sign, class_symbol = map(row.cell, columns)
            if not re.fullmatch("b[ce]?[0-9]+", label(position)):
                continue  # A total or a note that somebody added.
            if not (number.isdecimal() and len(number) < MAX_ID_DIGITS):
                raise Refused(
                    _("%(name)s, %(place)s: the identifier is not a number.")
                    % {"name": file.name, "place": place(row.line, row.sheet)},
                    field="annex",
                )
            named[int(number)] = _identity(sign, class_symbol)
    if not named:
        raise Refused(
            _(
                "This file names no records. Give the spreadsheet that was written with the protocol of destruction."
            ),
            field="annex",
        )
    return named


def named_in(annex: Mapping[int, Identity], cases: QuerySet[Case]) -> Iterator[QuerySet[Case]]:
    """In batches. An id may have been given again since the restore, so the sign and the class must agree too."""
    ids = list(annex)
    for start in range(0, len(ids), 5_000):
        found = cases.filter(pk__in=ids[start : start + 5_000]).values_list("pk", "sign", "class_symbol")
        if same := [pk for pk, sign, symbol in found if annex[pk] == _identity(sign, symbol)]:
            yield cases.filter(pk__in=same)
