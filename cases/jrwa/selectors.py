from collections.abc import Iterator

from django.db.models import QuerySet

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from formats.jrwa import ClassEntry


def current_jrwa() -> Jrwa | None:
    return Jrwa.objects.filter(state=JrwaState.CURRENT).first()


def filing_classes() -> QuerySet[JrwaClass]:
    """The classes that take new records: the leaves of the list in force."""
    return JrwaClass.objects.filter(jrwa__state=JrwaState.CURRENT, is_leaf=True).order_by("symbol")


def entries_of(jrwa: Jrwa) -> Iterator[ClassEntry]:
    """The version as `formats.jrwa` writes it."""
    for item in jrwa.classes.order_by("symbol"):
        yield ClassEntry(
            item.symbol, item.heading, item.category, item.other_category, item.notes,
            is_leaf=item.is_leaf, kept_on_paper=item.kept_on_paper,
        )  # fmt: skip


def counterpart_in_force(jrwa_class: JrwaClass) -> JrwaClass | None:
    found: JrwaClass | None = jrwa_class
    while found and found.jrwa.state != JrwaState.CURRENT:
        found = found.successor
    return found
