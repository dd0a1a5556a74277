"""A draft version: imported or copied, then edited. Nothing is filed in it until it comes into force."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import PurePath

from django.utils.translation import gettext as _

from cases.jrwa import events
from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.jrwa.services import MAINTAIN_JRWA
from cases.jrwa.services.mapping import compare
from formats.categories import parse_category
from formats.jrwa import ClassEntry, JrwaFile, Remark, notes_bear_on_retention, read_jrwa
from formats.jrwa.model import MAX_CLASSES, MAX_SYMBOL_DIGITS
from formats.tables.limits import MAX_BYTES
from formats.text import single_line
from office import audit
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.store import Upload


def read_upload(file: Upload, encoding: str = "") -> JrwaFile:
    return read_jrwa(file.content.read(MAX_BYTES + 1), file.name, encoding=encoding or None)


def import_jrwa(actor: User, *, file: Upload, name: str = "", encoding: str = "") -> Jrwa:
    """The draft is the preview: its page shows the classes and every irregular row."""
    MAINTAIN_JRWA.require(actor)
    read = read_upload(file, encoding)
    return draft_from(actor, name or PurePath(file.name).stem, read.classes, read.remarks)


def draft_from(actor: User, name: str, entries: Iterable[ClassEntry], remarks: Sequence[Remark] = ()) -> Jrwa:
    classes = [
        JrwaClass(
            symbol=entry.symbol,
            heading=entry.heading,
            category=entry.category,
            other_category=entry.other_category,
            notes=entry.notes,
            needs_review=entry.notes_bear_on_retention,
            kept_on_paper=entry.kept_on_paper,
        )
        for entry in entries
    ]
    return _save_draft(actor, name, classes, remarks)


def copy_jrwa(actor: User, jrwa: Jrwa, *, name: str) -> Jrwa:
    classes = list(jrwa.classes.order_by("symbol"))
    for item in classes:
        item.pk = item.parent = item.successor = None
        item.superseding_category, item.revision = "", 1
    return _save_draft(actor, name, classes)


@change()
def _save_draft(actor: User, name: str, classes: list[JrwaClass], remarks: Sequence[Remark] = ()) -> Jrwa:
    MAINTAIN_JRWA.require(actor)
    jrwa = Jrwa.objects.create(
        name=single_line(name)[:200] or "JRWA", remarks=[asdict(item) for item in remarks]
    )
    for item in classes:
        item.jrwa = jrwa
    JrwaClass.objects.bulk_create(classes, batch_size=500)
    _arrange(jrwa)
    audit.record(actor, events.JRWA_DRAFTED, jrwa, name=jrwa.name, classes=len(classes))
    return jrwa


def _arrange(jrwa: Jrwa) -> None:
    """The tree follows from the symbols."""
    by_symbol = {item.symbol: item for item in jrwa.classes.all()}
    inner = {symbol[:size] for symbol in by_symbol for size in range(1, len(symbol))}
    moved: dict[tuple[int | None, bool], list[int]] = {}
    for symbol, item in by_symbol.items():
        ancestors = (symbol[:size] for size in range(len(symbol) - 1, 0, -1))
        parent = next((by_symbol[ancestor].pk for ancestor in ancestors if ancestor in by_symbol), None)
        if (place := (parent, symbol not in inner)) != (item.parent_id, item.is_leaf):
            moved.setdefault(place, []).append(item.pk)
    for (parent, is_leaf), ids in moved.items():
        JrwaClass.objects.filter(pk__in=ids).update(parent=parent, is_leaf=is_leaf)
    # Only a final class has a category (the 2011 regulation, § 4).
    jrwa.classes.filter(is_leaf=False).update(category="", other_category="")
    compare(jrwa)


def check_draft(actor: User, jrwa: Jrwa) -> None:
    MAINTAIN_JRWA.require(actor)
    if jrwa.state != JrwaState.DRAFT:
        raise Refused(_("A JRWA is locked once adopted. Make a new version to change its classes."))


def check_draft_class(actor: User, jrwa_class: JrwaClass) -> None:
    check_draft(actor, jrwa_class.jrwa)


@change()
def rename_jrwa(actor: User, jrwa: Jrwa, *, name: str) -> None:
    MAINTAIN_JRWA.require(actor)
    if changed := assign(lock(jrwa), name=name):
        jrwa.save()
        audit.record(actor, events.JRWA_RENAMED, jrwa, **changed)


@change()
def discard_draft(actor: User, jrwa: Jrwa) -> None:
    check_draft(actor, lock(jrwa))
    audit.record(actor, events.JRWA_DISCARDED, jrwa, name=jrwa.name)
    jrwa.delete()


def _save_class(actor: User, event: audit.Event, item: JrwaClass, symbol: str, **values: str) -> None:
    others = item.jrwa.classes.exclude(pk=item.pk)
    if not re.fullmatch(f"[0-9]{{1,{MAX_SYMBOL_DIGITS}}}", symbol):
        raise Refused(_("A symbol is 1 to 10 digits."), field="symbol")
    if others.filter(symbol=symbol).exists():
        raise Refused(_("Another class has this symbol."), field="symbol")
    for field in ("category", "other_category"):
        values[field] = str(parse_category(values[field]) or "")
        if values[field] and others.filter(symbol__startswith=symbol).exists():
            raise Refused(_("Only a final class has a category."), field=field)
    changed = assign(item, symbol=symbol, **values)
    if "notes" in changed:
        item.needs_review = notes_bear_on_retention(item.notes)
    item.revision += 1
    item.save()
    _arrange(item.jrwa)
    audit.record(actor, event, item, **changed)


@change()
def add_class(
    actor: User,
    jrwa: Jrwa,
    *,
    symbol: str,
    heading: str,
    category: str = "",
    other_category: str = "",
    notes: str = "",
) -> JrwaClass:
    check_draft(actor, lock(jrwa))
    if jrwa.classes.count() >= MAX_CLASSES:
        raise Refused(_("A JRWA may have at most %(limit)s classes.") % {"limit": MAX_CLASSES})
    item = JrwaClass(jrwa=jrwa)
    _save_class(
        actor,
        events.CLASS_ADDED,
        item,
        symbol,
        heading=heading,
        category=category,
        other_category=other_category,
        notes=notes,
    )
    return item


@change()
def edit_class(
    actor: User, jrwa_class: JrwaClass, *, symbol: str, revision: int | None = None, **values: str
) -> None:
    """`values` are heading, category, other_category and notes."""
    check_draft_class(actor, lock(jrwa_class))
    require_revision(jrwa_class, revision)
    kept = {field: getattr(jrwa_class, field) for field in ("heading", "category", "other_category", "notes")}
    _save_class(
        actor,
        events.CLASS_EDITED,
        jrwa_class,
        symbol,
        **{field: values.get(field, own) for field, own in kept.items()},
    )


@change()
def delete_class(actor: User, jrwa_class: JrwaClass) -> None:
    check_draft_class(actor, lock(jrwa_class))
    audit.record(actor, events.CLASS_DELETED, jrwa_class.jrwa, symbol=str(jrwa_class))
    jrwa_class.delete()
    _arrange(jrwa_class.jrwa)
