"""What can go on a list, and what stands in the way of what is on one."""

from datetime import date, datetime, timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.models import Case, CaseLink, CaseState, DueAction, Filing, Medium
from cases.selectors.due import under_hold
from disposal.models import Consent, DisposalItem, DropReason, ItemState
from formats.dates import local_day
from formats.text import fold
from office import clock
from office.queries import Among
from office.selectors import the_body

AWAITING_APPRAISAL = Q(needs_appraisal=True, appraisal_result="")
# `cases.retention.needs_consent`, as a condition.
NEEDING_CONSENT = ~Q(category="Bc", disposal__medium=Medium.ELECTRONIC)


def _due_today(prefix: str = "") -> Q:
    return Q(
        **{
            f"{prefix}due_action__in": (DueAction.DISPOSAL, DueAction.APPRAISAL),
            f"{prefix}due_from__isnull": False,
            f"{prefix}due_from__lte": clock.today(),
            f"{prefix}is_frozen": False,
        }
    )


def selectable(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Due for disposal or its ekspertyza, under no hold, and on no list."""
    items = DisposalItem.objects.filter(case=OuterRef("pk"))
    taken = items.filter(Q(state=ItemState.LISTED) | Q(unsettled_by__isnull=False))
    return cases.filter(_due_today(), ~Exists(taken)).exclude(under_hold())


def is_held() -> Exists:
    return Exists(Case.objects.filter(under_hold(), pk=OuterRef("case")))


def lapses() -> dict[str, Q]:
    """By reason, the conditions under which an item has no place on a list any more."""
    as_listed = Q(
        case__category=F("category"),
        case__closed_on__isnull=False,
        case__closed_on=F("closed_on"),
        case__medium=F("disposal__medium"),
    )
    return {
        DropReason.CHANGED: ~as_listed,
        DropReason.NOT_DUE: ~_due_today("case__"),
        DropReason.HELD: Q(is_held()),
    }


def without_consent(on: date) -> Q:
    """Items that need a consent, and have none that is valid on that day."""
    lapsed = Q(consent__withdrawn_on__isnull=False) | Q(consent__valid_until__lt=on)
    return NEEDING_CONSENT & (Q(consent=None) | lapsed)


def end_of_waiting() -> datetime:
    """The earliest moment of a destruction that is ordered now."""
    return clock.now() + timedelta(days=the_body().destruction_waiting_days)


def awaiting_consent() -> Q:
    """Items that a consent could cover now. One that runs out during the waiting period is as good as none."""
    return without_consent(local_day(end_of_waiting())) & ~AWAITING_APPRAISAL


def _named_classes(consent: Consent) -> set[int]:
    """A symbol means what it did in the JRWA of the consent's day. Other versions count where they agree."""
    versions = Jrwa.objects.filter(state__in=(JrwaState.CURRENT, JrwaState.RETIRED))
    then = (
        versions.exclude(in_force_until__lt=consent.issued_on)
        .order_by(F("in_force_until").asc(nulls_last=True), "pk")
        .first()
    )
    named = Q(*(Q(symbol__startswith=symbol) for symbol in consent.class_symbols), _connector=Q.OR)
    classes = list(JrwaClass.objects.filter(named).only("jrwa", "symbol", "heading"))
    meant = {(item.symbol, fold(item.heading)) for item in classes if then and item.jrwa_id == then.pk}
    return {item.pk for item in classes if (item.symbol, fold(item.heading)) in meant}


def was_denied() -> Exists:
    """The state archive excluded or refused the item's record on some list."""
    reasons = (DropReason.EXCLUDED_BY_ARCHIVE, DropReason.REFUSED)
    return Exists(DisposalItem.objects.filter(case=OuterRef("case"), drop_reason__in=reasons))


def within_scope_of(consent: Consent) -> Q:
    """Items that a general consent covers. What the archive has once excluded or refused needs its own word."""
    return Q(~was_denied(), case__jrwa_class__in=_named_classes(consent))


def obstacles() -> dict[str, Q]:
    """By reason, the conditions under which an item may not be destroyed today."""
    return lapses() | {
        DropReason.ON_LOAN: Q(case__is_on_loan=True),
        DropReason.NO_CONSENT: without_consent(clock.today()),
    }


def any_of(conditions: dict[str, Q]) -> Q:
    return Q(*conditions.values(), _connector=Q.OR)


def kept_longer() -> QuerySet[Case]:
    living = Case.objects.exclude(state__in=(CaseState.DESTROYED, CaseState.ANNULLED))
    return living.exclude(due_action=DueAction.DISPOSAL, due_from__lte=clock.today())


def related_to(case: Case) -> Q:
    """Cases that are linked to this one, or share a document with it."""
    sharing = Filing.objects.filter(document__filings__case=case).exclude(case=case)
    return (
        Q(Among(F("pk"), CaseLink.objects.filter(earlier=case).values("later")))
        | Q(Among(F("pk"), CaseLink.objects.filter(later=case).values("earlier")))
        | Q(Among(F("pk"), sharing.values("case")))
    )


def has_relative_kept_longer() -> Q:
    """`related_to` and `kept_longer`, as a condition on items."""
    others = kept_longer().exclude(pk=OuterRef("case"))
    paths = ("earlier_links__earlier", "later_links__later", "filings__document__filings__case")
    return Q(*(Exists(others.filter(**{path: OuterRef("case")})) for path in paths), _connector=Q.OR)
