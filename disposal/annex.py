"""Reading the annex of a protokół zniszczenia back, to repeat that destruction after a restore."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from archive.printouts import years_of
from archive.services.imports import bytes_of
from cases.models import Case, CaseKind
from disposal.printouts.protocols import ANNEX_CLASS, ANNEX_ID, ANNEX_PLACE, ANNEX_SIGN, ANNEX_YEARS
from formats.tables import read_rows
from formats.tables.rows import label, place
from office.errors import Refused
from office.queries import chunks
from office.store import Upload
from office.web.forms import MAX_ID_DIGITS

_COMPARED = (
    "kind", "sign", "class_symbol", "dates_as_typed", "opened_on", "closed_on", "earliest_document_on",
    "latest_document_on",
)  # fmt: skip


class Identity(NamedTuple):
    sign: str
    class_symbol: str
    years: str

    @classmethod
    def of(cls, *texts: str) -> "Identity":
        # A spreadsheet that was saved again may have dropped a symbol's leading zeros.
        return cls(*(label(text).lstrip("0") for text in texts))

    def is_of(self, case: Case) -> bool:
        """An id may have been given again since the restore. Folders share signs, so their dates count too."""
        own = self.of(case.sign, case.class_symbol, years_of(case))
        has_own_sign = case.kind == CaseKind.CASE and case.sign
        return own == (self._replace(years=own.years) if has_own_sign else self)


def read_annex(file: Upload) -> dict[int, Identity]:
    """The records that it names, by id."""
    wanted = [label(name) for name in (ANNEX_PLACE, ANNEX_ID, ANNEX_SIGN, ANNEX_CLASS, ANNEX_YEARS)]
    columns: list[int] = []
    named = {}
    for row in read_rows(bytes_of(file), file.name):
        if set(wanted) <= set(labels := list(map(label, row.cells))):
            columns = [labels.index(name) for name in wanted]
        elif columns:
            position, number, *identity = map(row.cell, columns)
            if not re.fullmatch("b[ce]?[0-9]+", label(position)):
                continue  # A total or a note that somebody added.
            if not (number.isdecimal() and len(number) < MAX_ID_DIGITS):
                raise Refused(
                    _("%(name)s, %(place)s: the identifier is not a number.")
                    % {"name": file.name, "place": place(row.line, row.sheet)},
                    field="annex",
                )
            named[int(number)] = Identity.of(*identity)
    if not named:
        raise Refused(
            _(
                "This file names no records. Give the spreadsheet that was written with the protocol of destruction."
            ),
            field="annex",
        )
    return named


def named_in(annex: Mapping[int, Identity], cases: QuerySet[Case]) -> Iterator[QuerySet[Case]]:
    """In batches."""
    ids = list(annex)
    for some_ids in chunks(ids, 5_000):
        found = cases.filter(pk__in=some_ids).only(*_COMPARED)
        if same := [case.pk for case in found if annex[case.pk].is_of(case)]:
            yield cases.filter(pk__in=same)
