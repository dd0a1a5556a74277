"""What the archive's pages share."""

from collections.abc import Sequence

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django_stubs_ext import StrOrPromise

from cases.models import Case
from cases.views.case_pages import CASES
from formats.printouts import Printout, write_pdf
from office.models import Approval, Verdict
from office.web.display import Badge, Link, Tone
from office.web.responses import send_made

VERDICT_TONES: dict[str, Tone] = {
    Verdict.PENDING: "warning",
    Verdict.APPROVED: "good",
    Verdict.REJECTED: "danger",
}


def verdict_badge(approval: Approval) -> Badge:
    return Badge(approval.get_verdict_display(), VERDICT_TONES.get(approval.verdict, "neutral"))


def case_link(case: Case) -> Link:
    return Link(case, CASES.url_of(case))


def steps(labels: Sequence[StrOrPromise], current: int) -> list[tuple[StrOrPromise, str]]:
    """For `web/steps.html`; `current` counts from 0."""
    return [
        (label, "done" if index < current else "current" if index == current else "coming")
        for index, label in enumerate(labels)
    ]


def send_printout(request: HttpRequest, name: str, printout: Printout) -> HttpResponseBase:
    return send_made(request, name, lambda path: write_pdf(printout, path))
