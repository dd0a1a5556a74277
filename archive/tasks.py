from datetime import timedelta

from django.utils.translation import gettext_lazy as _

from archive.models import RegisterImport, YearlyReport
from archive.services import intakes, loading, report_printing
from office import jobs


@jobs.job("archive.read_register", _("Reading a list of holdings"))
def read_register(run: jobs.Run, register_id: int) -> None:
    loading.survey(RegisterImport.objects.get(pk=register_id))


@jobs.job("archive.load_register", _("Loading a list of holdings"))
def load_register(run: jobs.Run, register_id: int) -> dict[str, int]:
    register = RegisterImport.objects.get(pk=register_id)
    loading.load(run.actor, register, run.progress)
    return {"loaded": register.loaded_count}


@jobs.job("archive.take_back_register", _("Taking back an import of holdings"), destroys=True)
def take_back_register(run: jobs.Run, register_id: int) -> dict[str, int]:
    register = RegisterImport.objects.get(pk=register_id)
    loading.unload(run.actor, register, run.progress)
    return {"kept": register.loaded_count}


@jobs.job("archive.forget_registers", _("Deleting lists that nobody came back for"), every=timedelta(days=1))
def forget_registers(run: jobs.Run) -> None:
    loading.forget_stale(run.actor)


@jobs.job("archive.take_in", _("Taking closed cases into the archive"), every=timedelta(days=1))
def take_in(run: jobs.Run, unit_id: int | None = None) -> dict[str, int]:
    return {"cases": intakes.take_in_due(run.actor, run.progress, unit_id)}


@jobs.job("archive.compute_report", _("Computing the yearly report"))
def compute_report(run: jobs.Run, report_id: int) -> None:
    report_printing.compute(run.actor, YearlyReport.objects.get(pk=report_id))
