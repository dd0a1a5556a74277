"""Background work. An app declares its kinds of job in `tasks.py`."""

from office.jobs.kinds import JobKind, Run, job
from office.jobs.queue import call_off, jobs_of, resume, retry, start, sweep
from office.jobs.runner import run, run_here

__all__ = [
    "JobKind",
    "Run",
    "call_off",
    "job",
    "jobs_of",
    "resume",
    "retry",
    "run",
    "run_here",
    "start",
    "sweep",
]
