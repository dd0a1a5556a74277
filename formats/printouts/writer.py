"""Typesets a paper. A long one is set in parts, which keeps memory flat, and joined into one file."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from formats.disk import whole_file
from formats.i18n import language, pgettext
from formats.printouts.engine import release_memory, typeset
from formats.printouts.items import Item, items_of, page_settings
from formats.printouts.model import Printout

PART_CELLS = 8_000
# More than a page can hold.
_MARKED_ITEMS = 80


def write_pdf(printout: Printout, path: Path, progress: Callable[[int], object] | None = None) -> None:
    """Write PDF/A-2b. `progress` is told, now and then, how many table rows have been set so far."""
    with language(printout.language):
        page_label = pgettext("printout", "Page %(page)s of %(pages)s")
    settings = page_settings(printout) | {"page_label": page_label}
    items = items_of(printout)
    report = progress or (lambda _rows: None)
    part: list[Item] = []
    with whole_file(Path(path)) as draft:
        if _fill(part, items):
            _write_in_parts(settings, part, items, draft, report)
        else:
            draft.write_bytes(typeset("paper.typ", settings | {"blocks": _blocks(part)}, tagged=True))
            report(_row_count(part))
            if sum(item.cost for item in part) > PART_CELLS // 10:
                release_memory()


def _fill(part: list[Item], items: Iterator[Item]) -> bool:
    """Add a part's worth of items, and say whether more may follow."""
    cost = 0
    for item in items:
        part.append(item)
        cost += item.cost
        if cost >= PART_CELLS and item.table is not None:
            return True
    return False


def _row_count(part: list[Item]) -> int:
    return sum(item.table is not None and item.table["kind"] == "table" for item in part)


def _blocks(part: list[Item], marked: bool = False) -> list[dict[str, Any]]:
    blocks: list[dict[str, Any]] = []
    table = None
    for index, item in enumerate(part):
        data = (
            item.data | {"mark": f"item:{index}"}
            if marked and index >= len(part) - _MARKED_ITEMS
            else item.data
        )
        if item.table is None:
            blocks.append(data)
        elif item.table is table:
            blocks[-1]["rows"].append(data)
        else:
            blocks.append(item.table | {"rows": [data]})
        table = item.table
    return blocks


def _write_in_parts(
    settings: dict[str, Any],
    part: list[Item],
    items: Iterator[Item],
    draft: Path,
    report: Callable[[int], object],
) -> None:
    with TemporaryDirectory(dir=draft.parent, prefix=".parts-") as folder:
        files: list[Path] = []
        rows, more = 0, True
        while part:
            data = settings | {
                "blocks": _blocks(part, marked=more),
                "continued": bool(files),
                "page_label": "",
            }
            files.append(Path(folder, f"{len(files)}.pdf"))
            done = _keep_full_pages(typeset("paper.typ", data), part, files[-1])
            release_memory()
            rows += _row_count(part[:done])
            report(rows)
            part = part[done:]
            more = more and _fill(part, items)
        _join(files, settings, draft)


def _keep_full_pages(pdf_bytes: bytes, part: list[Item], path: Path) -> int:
    """Save the part without its last, half-empty page, and return how many items the saved pages hold.

    The template marks the closing items with links, which tell on what page each of them fell.
    """
    import pikepdf

    with pikepdf.open(BytesIO(pdf_bytes)) as pdf:
        links: Any = pdf.pages[-1].get("/Annots", [])
        done = min((int(str(link.A.URI).removeprefix("item:")) for link in links), default=0)
        if done and len(pdf.pages) > 1 and not part[done - 1].may_span_pages:
            del pdf.pages[-1]
        else:
            done = len(part)
        for page in pdf.pages:
            if "/Annots" in page:
                del page["/Annots"]
        pdf.save(path, fix_metadata_version=False)
    return done


def _join(files: list[Path], settings: dict[str, Any], draft: Path) -> None:
    """The first part gives the PDF/A metadata. Page numbers go on last, when their total is known."""
    import pikepdf

    with ExitStack() as stack:
        whole = stack.enter_context(pikepdf.open(files[0]))
        for file in files[1:]:
            whole.pages.extend(stack.enter_context(pikepdf.open(BytesIO(file.read_bytes()))).pages)
        count = len(whole.pages)
        blank = settings | {"blocks": [], "continued": True, "footer": "", "blank_pages": count}
        numbers = stack.enter_context(pikepdf.open(BytesIO(typeset("paper.typ", blank))))
        for page, number in zip(list(whole.pages), list(numbers.pages), strict=True):
            page.add_overlay(number, None)
        metadata = whole.Root.Metadata.read_bytes()
        whole.Root.Metadata.write(re.sub(rb"(?<=<xmpTPg:NPages>)\d+", b"%d" % count, metadata))
        if "/Outlines" in whole.Root:
            del whole.Root["/Outlines"]  # It would list the first part's headings only.
        whole.save(draft, fix_metadata_version=False)
    release_memory()
