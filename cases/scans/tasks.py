from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from cases.models import Case
from cases.scans.models import OrderedCopy, ScanBatch
from cases.scans.services import batch_work, batches, copies, records
from office import jobs


@jobs.job("scans.read", _("Reading the records of scans"))
def read_records(run: jobs.Run) -> None:
    records.read_waiting(run.progress)


@jobs.job("scans.copy", _("Making a copy with a changed record"))
def make_copy(run: jobs.Run, order_id: int) -> dict[str, int] | None:
    # The order goes with the commit that registers the copy, and when its file is erased.
    order = OrderedCopy.objects.filter(pk=order_id).first()
    return {"document": copies.register_copy(run.actor, order).pk} if order else None


@jobs.job("scans.check", _("Writing and checking the records of scans"))
def check_batch(run: jobs.Run, batch_id: int) -> None:
    if batch := ScanBatch.objects.filter(pk=batch_id).first():
        batch_work.check(run.actor, batch, run.progress)


@jobs.job("scans.register", _("Registering scans"))
def register_batch(run: jobs.Run, batch_id: int, case_id: int, as_one: bool) -> None:
    if batch := ScanBatch.objects.filter(pk=batch_id, case=case_id).first():
        batch_work.register(run.actor, batch, Case.objects.get(pk=case_id), as_one, run.progress)


@jobs.job("scans.expire", _("Deleting expired batches of scans"), every=timedelta(days=1))
def expire_batches(run: jobs.Run) -> None:
    batches.delete_expired(run.actor)
