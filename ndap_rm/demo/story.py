"""What the demo's chapters share."""

import io
import random
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.db.models import Model

from cases.jrwa.models import JrwaClass
from cases.jrwa.selectors import filing_classes
from formats.content import samples
from office import clock, jobs
from office.models import Job, Unit, User
from office.store import Upload


@dataclass
class Story:
    # The real day. A chapter acts on another one inside `clock.at(...)`.
    today: date
    # By user name and by symbol; see `staff`.
    people: dict[str, User] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    chance: random.Random = field(default_factory=lambda: random.Random(2011))

    def days_ago(self, days: int) -> date:
        return self.today - timedelta(days=days)

    def jrwa_class(self, symbol: str) -> JrwaClass:
        return filing_classes().get(symbol=symbol)

    def upload(self, name: str, content: bytes) -> Upload:
        return Upload(name, io.BytesIO(content))

    def pdf(self, title: str, body: str = "") -> Upload:
        return self.upload(f"{title}.pdf", samples.text_pdf(title, body))

    def finish_jobs_of(self, subject: Model) -> None:
        for job in jobs.jobs_of(subject).filter(state__in=Job.UNFINISHED):
            jobs.run_here(job)

    def run_jobs(self) -> None:
        """Do the jobs that are due, and those that they order."""
        unfinished = Job.objects.filter(state__in=Job.UNFINISHED).order_by("pk")
        while job := unfinished.filter(run_after__lte=clock.now()).first():
            jobs.run_here(job)
