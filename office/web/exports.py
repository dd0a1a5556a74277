"""A filtered list as a spreadsheet or a printout."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from formats.printouts import Table, TableColumn, write_pdf
from formats.tables import write_xlsx
from formats.text import fold
from office.errors import Refused
from office.papers import letterhead
from office.queries import in_order
from office.rights import Right
from office.services.lists import note_download
from office.web.access import actor_of
from office.web.display import as_text
from office.web.resources import RESOURCES, Download
from office.web.responses import send_made, send_written
from office.web.rows import filters_in_words
from office.web.tables import Column

MAX_ROWS = {"xlsx": 100_000, "pdf": 50_000}
ROWS_MEASURED = 200


def require_within_limit(count: int, form: str) -> None:
    if count > MAX_ROWS[form]:
        raise Refused(
            _("This form of download takes at most %(limit)s rows. Narrow the filters.")
            % {"limit": MAX_ROWS[form]}
        )


def _file_stem(title: str) -> str:
    """`slugify` alone would run the parts of a sign together."""
    return slugify(re.sub("[./]", " ", fold(title)))


def _cells(
    request: HttpRequest, title: str, rows: QuerySet[Any], columns: Sequence[Column], form: str
) -> Iterator[list[object]]:
    require_within_limit(rows.order_by().values("pk")[: MAX_ROWS[form] + 1].count(), form)
    note_download(actor_of(request), title)
    return ([column.plain(row) for column in columns] for row in in_order(rows))


def send_xlsx(
    request: HttpRequest,
    title: str,
    rows: QuerySet[Any],
    columns: Sequence[Column],
    preamble: Sequence[str] = (),
) -> HttpResponseBase:
    cells = _cells(request, title, rows, columns, "xlsx")
    header = [str(column.label) for column in columns]
    name = f"{_file_stem(title)}.xlsx"
    return send_written(
        request, name, lambda out: write_xlsx(out, header, cells, title=title, preamble=preamble)
    )


def _head(column: Column, values: Sequence[object]) -> TableColumn:
    """Its share of the width grows with its text, but more slowly: one column of essays must not starve the rest."""
    lengths = sorted(len(as_text(value)) for value in values) or [0]
    usual_length = lengths[len(lengths) * 9 // 10]
    return TableColumn(
        str(column.label), (usual_length + 2) ** 0.75, "right" if column.style == "number" else "left"
    )


def send_pdf(
    request: HttpRequest,
    title: str,
    rows: QuerySet[Any],
    columns: Sequence[Column],
    preamble: Sequence[str] = (),
) -> HttpResponseBase:
    cells = _cells(request, title, rows, columns, "pdf")
    first = list(islice(cells, ROWS_MEASURED))
    heads = [_head(column, [row[index] for row in first]) for index, column in enumerate(columns)]
    table = Table(heads, chain(first, cells))
    printout = letterhead(title, [table], subtitle="; ".join(preamble), landscape=True)
    return send_made(request, f"{_file_stem(title)}.pdf", lambda path: write_pdf(printout, path))


def list_exports(title: StrOrPromise, columns: Sequence[Column], right: Right) -> list[Download]:
    """For a resource's `list_downloads`."""

    def print_list(request: HttpRequest, rows: QuerySet[Any]) -> HttpResponseBase:
        resource = next(each for each in RESOURCES.values() if printout in each.list_downloads)
        return send_pdf(request, str(title), rows, columns, filters_in_words(request, resource))

    printout = Download(
        name="list.pdf", label=gettext_lazy("Printout (PDF)"), right=right, respond=print_list
    )
    return [
        Download(
            name="list.xlsx",
            label=gettext_lazy("Spreadsheet (XLSX)"),
            right=right,
            respond=lambda request, rows: send_xlsx(request, str(title), rows, columns),
        ),
        printout,
    ]
