from django.db.models import Q
from django.dispatch import receiver

from archive import tasks
from archive.models import Access, AccessRequest, Intake, Withdrawal
from cases import signals
from cases.models import Case
from office import clock, jobs
from office.models import Unit, Verdict
from office.selectors import system_user


@receiver(signals.case_erasing)
def erase_remarks(cases: list[Case], **kwargs: object) -> None:
    """The registers keep their lines, but not what people wrote about the records."""
    accesses = Access.objects.filter(case__in=cases)
    about = AccessRequest.objects.filter(Q(case__in=cases) | Q(pk__in=accesses.values("request")))
    if about.update(records="", reason="", remarks="", outcome=""):
        accesses.update(remarks="")
        moot = AccessRequest.objects.filter(case__in=cases, finished_on=None)
        moot.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN)
        moot.filter(verdict=Verdict.APPROVED).update(finished_on=clock.today())
    withdrawals = Withdrawal.objects.filter(case__in=cases)
    if withdrawals.update(reason="", remarks=""):
        withdrawals.filter(verdict=Verdict.PENDING).update(verdict=Verdict.WITHDRAWN)
    Intake.objects.filter(items__case__in=cases).exclude(remarks="").update(remarks="")


@receiver(signals.unit_closed)
def take_in_closed_unit(unit: Unit, **kwargs: object) -> None:
    """Instrukcja kancelaryjna § 64."""
    jobs.start(system_user(), tasks.take_in, subject=unit, unit_id=unit.pk)
