"""Who sees the registers of access and of withdrawals."""

from django.db.models import Q, QuerySet

from archive.models import Access, AccessForm, AccessRequest, Withdrawal
from cases.selectors.visibility import is_visible_case
from office import clock
from office.models import User, Verdict
from office.rights import OVERSEE_ARCHIVE
from office.selectors import units_led_by


def visible_requests(user: User) -> QuerySet[AccessRequest]:
    if OVERSEE_ARCHIVE.held_by(user):
        return AccessRequest.objects.all()
    return AccessRequest.objects.filter(Q(applicant=user) | Q(unit__in=units_led_by(user)))


def awaiting_consent_of(user: User) -> QuerySet[AccessRequest]:
    waiting = AccessRequest.objects.filter(verdict=Verdict.PENDING, unit__in=units_led_by(user))
    return waiting.exclude(applicant=None).exclude(applicant=user)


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
