"""Putting a version into force. Old cases keep their class and their sign."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from cases.jrwa import events
from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.jrwa.selectors import current_jrwa
from cases.jrwa.services import MAINTAIN_JRWA
from cases.jrwa.services.drafts import check_draft
from cases.jrwa.services.mapping import compare
from cases.models import Case
from cases.services.custody import reassess
from formats.categories import is_higher
from formats.text import fold
from office import audit, clock
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE


def check_adopt(actor: User, jrwa: Jrwa) -> None:
    check_draft(actor, jrwa)
    if current_jrwa():
        KEEP_ARCHIVE.require(actor)
    if not jrwa.classes.exists():
        raise Refused(_("The draft has no classes."))
    if Jrwa.objects.filter(state=JrwaState.ADOPTED).exists():
        raise Refused(_("Another version is already waiting to come into force."))


@change()
def adopt(actor: User, jrwa: Jrwa, *, in_force_from: date | None = None) -> None:
    check_adopt(actor, lock(jrwa))
    in_force_from = in_force_from or clock.today()
    previous = current_jrwa()
    if previous and previous.in_force_from and in_force_from < previous.in_force_from:
        raise Refused(_("The present JRWA came into force later than this date."), field="in_force_from")
    jrwa.state, jrwa.in_force_from = JrwaState.ADOPTED, in_force_from
    jrwa.save()
    audit.record(actor, events.JRWA_ADOPTED, jrwa, in_force_from=in_force_from)
    bring_into_force(actor)


def check_withdraw(actor: User, jrwa: Jrwa) -> None:
    (KEEP_ARCHIVE if current_jrwa() else MAINTAIN_JRWA).require(actor)
    if jrwa.state != JrwaState.ADOPTED:
        raise Refused(_("Only a version that is waiting to come into force can be withdrawn."))


@change()
def withdraw(actor: User, jrwa: Jrwa) -> None:
    check_withdraw(actor, lock(jrwa))
    jrwa.state, jrwa.in_force_from = JrwaState.DRAFT, None
    jrwa.save()
    audit.record(actor, events.JRWA_ADOPTION_WITHDRAWN, jrwa)


@change()
def bring_into_force(actor: User) -> None:
    """Make the adopted version current, if its day has come."""
    jrwa = Jrwa.objects.filter(state=JrwaState.ADOPTED, in_force_from__lte=clock.today()).first()
    if jrwa is None or jrwa.in_force_from is None:
        return
    if previous := current_jrwa():
        compare(jrwa)
        for mapping in jrwa.mappings.exclude(old=None).exclude(new=None).select_related("old"):
            assert mapping.old and mapping.new
            _succeed(mapping.old, mapping.new)
        previous.state = JrwaState.RETIRED
        previous.in_force_until = max(
            filter(None, (jrwa.in_force_from - timedelta(days=1), previous.in_force_from))
        )
        previous.save()
        audit.record(actor, events.JRWA_RETIRED, previous, in_force_until=previous.in_force_until)
    jrwa.state = JrwaState.CURRENT
    jrwa.save()
    audit.record(actor, events.JRWA_IN_FORCE, jrwa, in_force_from=jrwa.in_force_from)
    for draft in Jrwa.objects.filter(state=JrwaState.DRAFT):
        compare(draft)


def _succeed(old: JrwaClass, new: JrwaClass) -> None:
    old.successor = new
    old.save(update_fields=["successor"])
    # A file has no place for the archivist's rules, so an unchanged class inherits them.
    if new.revision == 1 and (fold(old.heading), old.notes) == (fold(new.heading), new.notes):
        new.trigger_event, new.needs_review = new.trigger_event or old.trigger_event, old.needs_review
        new.transfer_term, new.transfer_exempt = old.transfer_term, old.transfer_exempt
        new.kept_on_paper |= old.kept_on_paper
        new.save()
    elif old.trigger_event and not new.trigger_event:
        new.needs_review = True
        new.save()
    if new.category != old.category:
        _supersede(old, new.category)


def _supersede(old: JrwaClass, category: str) -> None:
    """Where categories differ the higher applies (the 2011 regulation, § 6), through all earlier versions."""
    if is_higher(category, old.superseding_category):
        old.superseding_category = category
        old.save(update_fields=["superseding_category"])
        reassess(Case.objects.filter(jrwa_class=old))
    for earlier in old.predecessors.all():
        _supersede(earlier, category)
