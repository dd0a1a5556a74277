from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.jrwa.entries import read_entries
from formats.jrwa.layout import body_rows
from formats.jrwa.model import MAX_CLASSES, JrwaFile, Remark
from formats.jrwa.structured import structured_rows
from formats.jrwa.tree import build_tree
from formats.tables.limits import MAX_BYTES, check_size
from formats.tables.reading import is_office_file, read_rows, tidy_rows
from formats.tables.rows import place


def read_jrwa(data: bytes, name: str, *, encoding: str | None = None) -> JrwaFile:
    """The classes in tree order, with a remark for each irregular row. `name` is used in messages only."""
    check_size(len(data), MAX_BYTES, name)
    structured = None if is_office_file(data) else structured_rows(data, name, encoding)
    rows = tidy_rows(structured, name) if structured else read_rows(data, name, encoding=encoding)
    if len(rows) > MAX_CLASSES:
        raise FormatError(
            _("%(name)s has more than %(limit)s rows, which is too many for a JRWA.")
            % {"name": name, "limit": MAX_CLASSES}
        )
    body = list(body_rows(rows))
    remarks: list[Remark] = []
    classes = build_tree(read_entries(body, remarks), remarks)
    unsettled = [remark for remark in remarks if remark.code == "ambiguous_symbol"]
    if len(unsettled) > len(classes):
        raise FormatError(f"{name}, {place(unsettled[0].line, unsettled[0].sheet)}: {unsettled[0].message}")
    has_categories = any(layout and layout.category is not None for _row, layout in body)
    unread = sum(remark.code in ("bad_symbol", "bad_category") for remark in remarks)
    has_none_readable = unread >= len(classes) and not any(entry.category for entry in classes)
    if not classes or not has_categories or has_none_readable:
        raise FormatError(
            _(
                "%(name)s does not look like a JRWA. It needs columns with the symbol, the heading "
                "(hasło) and the archival category, and at least one class."
            )
            % {"name": name}
        )
    sheets = {sheet: order for order, sheet in enumerate(dict.fromkeys(row.sheet for row in rows))}
    return JrwaFile(classes, sorted(remarks, key=lambda remark: (sheets[remark.sheet], remark.line)))
