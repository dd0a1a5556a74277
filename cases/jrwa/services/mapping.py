"""Which class of a new version takes the place of each class of the one in force."""

from collections import defaultdict

from django.utils.translation import gettext as _

from cases.jrwa import events
from cases.jrwa.models import NOT_YET_IN_FORCE, ClassMapping, Difference, Jrwa, JrwaClass
from cases.jrwa.selectors import filing_classes
from cases.jrwa.services import MAINTAIN_JRWA
from formats.text import fold
from office import audit
from office.changes import change, lock
from office.errors import Refused
from office.models import User


def _difference(old: JrwaClass, new: JrwaClass | None) -> Difference:
    if new is None:
        return Difference.REMOVED
    if old.category != new.category:
        return Difference.CATEGORY
    return (
        Difference.SAME
        if (old.symbol, fold(old.heading)) == (new.symbol, fold(new.heading))
        else Difference.RENAMED
    )


def compare(jrwa: Jrwa) -> None:
    """Match by heading, then by symbol. What an archivist chose stays."""
    old_classes = list(filing_classes())
    new_classes = {item.symbol: item for item in jrwa.classes.filter(is_leaf=True)} if old_classes else {}
    by_heading = defaultdict(list)
    for item in new_classes.values():
        by_heading[fold(item.heading)].append(item)
    existing = {row.old_id: row for row in jrwa.mappings.exclude(old=None).select_related("new")}

    rows = []
    for old in old_classes:
        earlier = existing.get(old.pk)
        is_manual = bool(earlier and earlier.is_manual and (earlier.new is None or earlier.new.is_leaf))
        namesakes, same_symbol = by_heading[fold(old.heading)], new_classes.get(old.symbol)
        new = namesakes[0] if len(namesakes) == 1 else same_symbol
        if earlier and is_manual:
            new = earlier.new
        # The row keeps its id, so that a page which is open still points to it.
        rows.append(
            ClassMapping(
                pk=earlier.pk if earlier else None,
                jrwa=jrwa,
                old=old,
                new=new,
                symbol=old.symbol,
                difference=_difference(old, new),
                is_manual=is_manual,
            )
        )
    taken = {row.new_id for row in rows}
    rows += [
        ClassMapping(jrwa=jrwa, new=new, symbol=new.symbol, difference=Difference.ADDED)
        for new in new_classes.values()
        if new.pk not in taken
    ]
    jrwa.mappings.all().delete()
    ClassMapping.objects.bulk_create(rows, batch_size=500)


def check_map(actor: User, mapping: ClassMapping) -> None:
    MAINTAIN_JRWA.require(actor)
    if mapping.old_id is None or mapping.jrwa.state not in NOT_YET_IN_FORCE:
        raise Refused(
            _("A counterpart is chosen for a previous class, before the new JRWA comes into force.")
        )


@change()
def map_class(actor: User, mapping: ClassMapping, *, new: JrwaClass | None) -> None:
    check_map(actor, lock(mapping))
    if new and not (lock(new).is_leaf and new.jrwa_id == mapping.jrwa_id):
        raise Refused(_("Choose a final class of the new JRWA."), field="new")
    mapping.new, mapping.is_manual = new, True
    mapping.save()
    compare(mapping.jrwa)
    audit.record(actor, events.CLASS_MAPPED, mapping.jrwa, old=mapping.old, new=new)
