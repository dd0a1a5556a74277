"""Who sees the registers of access and of withdrawals."""

from django.db.models import Q, QuerySet

from archive.models import Access, AccessForm, AccessRequest, Withdrawal
from cases.selectors.visibility import is_visible_case
from office import clock
from office.models import User, Verdict
from office.rights import LEAD_UNIT, OVERSEE_ARCHIVE
from office.selectors import holders_of, units_below, units_led_by


def visible_requests(user: User) -> QuerySet[AccessRequest]:
    if OVERSEE_ARCHIVE.held_by(user):
        return AccessRequest.objects.all()
    return AccessRequest.objects.filter(Q(applicant=user) | Q(unit__in=units_led_by(user)))


def awaiting_consent_of(user: User) -> QuerySet[AccessRequest]:
    waiting = AccessRequest.objects.filter(verdict=Verdict.PENDING, unit__in=units_led_by(user))
    return waiting.exclude(applicant=None).exclude(applicant=user)


def awaiting_written_consent() -> QuerySet[AccessRequest]:
    """What nobody can decide in the system: an outsider's request, or one that no head but its applicant could."""
    pending = AccessRequest.objects.filter(verdict=Verdict.PENDING)
    if not (applicants := set(pending.values_list("applicant", flat=True))):
        return pending.none()
    heads = {head.pk: head.unit_id for head in holders_of(LEAD_UNIT) if head.unit_id}
    decidable = Q(unit__in=units_below(list(heads.values()))) & ~Q(applicant__in=heads)
    for asking in applicants & heads.keys():
        others = [unit for head, unit in heads.items() if head != asking]
        decidable |= Q(applicant=asking, unit__in=units_below(others))
    return pending.filter(Q(applicant=None) | Q(unit=None) | ~decidable)


def visible_accesses(user: User) -> QuerySet[Access]:
    return Access.objects.filter(request__in=visible_requests(user))


def loans_out(accesses: QuerySet[Access]) -> QuerySet[Access]:
    return accesses.filter(form=AccessForm.LOAN, ended_on=None)


def overdue(accesses: QuerySet[Access]) -> QuerySet[Access]:
    return loans_out(accesses).filter(due_on__lt=clock.today(), lost_on=None)


def visible_withdrawals(user: User) -> QuerySet[Withdrawal]:
    if OVERSEE_ARCHIVE.held_by(user):
        return Withdrawal.objects.all()
    return Withdrawal.objects.filter(is_visible_case(user), case__unit__in=units_led_by(user))
