from django.db.models import Exists, OuterRef, Q, QuerySet

from cases.models import Case, CaseState
from cases.removal.models import Removal
from cases.selectors.visibility import is_visible_document
from office.models import User, Verdict
from office.rights import KEEP_ARCHIVE, LEAD_UNIT
from office.selectors import units_led_by

APPROVE_REMOVAL = KEEP_ARCHIVE | LEAD_UNIT


def visible_removals(user: User) -> QuerySet[Removal]:
    return Removal.objects.filter(is_visible_document(user)).select_related("document")


def removals_to_decide(user: User) -> QuerySet[Removal]:
    """An archivist decides on any document. A head decides while all its cases are open and their unit's."""
    pending = visible_removals(user).filter(verdict=Verdict.PENDING).exclude(requested_by=user)
    if KEEP_ARCHIVE.held_by(user):
        return pending
    led = units_led_by(user)
    cases = Case.objects.filter(filings__document=OuterRef("document")).exclude(state=CaseState.DESTROYED)
    beyond = cases.exclude(unit__in=led, state=CaseState.OPEN)
    return pending.filter(Q(Exists(cases)) | Q(document__unit__in=led)).exclude(Exists(beyond))
