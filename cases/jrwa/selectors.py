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


def counterparts_elsewhere(jrwa_class: JrwaClass) -> set[int]:
    """The ids of the classes, in earlier and later versions, that stand for this one or for one below it."""
    own = JrwaClass.objects.filter(jrwa=jrwa_class.jrwa_id, symbol__startswith=jrwa_class.symbol)
    found: set[int] = set()
    for step in ("successor__in", "predecessors__in"):
        reached = JrwaClass.objects.filter(**{step: own})
        while ids := set(reached.values_list("pk", flat=True)) - found:
            found |= ids
            reached = JrwaClass.objects.filter(**{step: ids})
    return found
