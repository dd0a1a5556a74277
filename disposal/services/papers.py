"""Ordering a disposal's papers, adding those that come in, and filing them all (poz. 1518 § 14)."""

from django.utils.translation import gettext as _

from cases.jrwa.models import JrwaClass
from cases.models import Case
from cases.services.papers import file_papers
from disposal import events, tasks
from disposal.models import Disposal, PaperKind
from disposal.selectors.selection import lapses
from disposal.selectors.visibility import papers_of
from disposal.services.consents import check_awaits_consent
from disposal.services.items import check_stage, drop_matching
from disposal.services.printing import keep_paper
from office import audit, jobs, list_orders, store
from office.changes import change, lock
from office.errors import Conflict, Refused
from office.models import Job, JobState, User
from office.rights import DISPOSE
from office.store import Upload


def require_no_work(disposal: Disposal) -> None:
    # A step that ran as a job is one change: if it failed, it left nothing to finish.
    work = jobs.jobs_of(disposal).exclude(kind=list_orders.CHANGE)
    if job := work.filter(state__in=(*Job.UNFINISHED, JobState.FAILED)).first():
        raise Refused(_("This must finish first: %(job)s.") % {"job": str(job).lower()})


def order_application(actor: User, disposal: Disposal) -> None:
    disposal.applications += 1
    disposal.save()
    jobs.start(
        actor, tasks.write_papers, subject=disposal, disposal=disposal.pk, number=disposal.applications
    )


def check_apply(actor: User, disposal: Disposal) -> None:
    check_awaits_consent(actor, disposal)
    require_no_work(disposal)


@change()
def apply_again(actor: User, disposal: Disposal) -> None:
    """A new wniosek and spis of what waits for consent now: after an ekspertyza, or after items dropped out."""
    check_apply(actor, lock(disposal))
    drop_matching(actor, disposal, disposal.listed, lapses())
    check_awaits_consent(actor, disposal)
    order_application(actor, disposal)
    audit.record(actor, events.APPLICATION_ORDERED, disposal)


def check_add_paper(actor: User, disposal: Disposal) -> None:
    DISPOSE.require(actor)
    if disposal.case_id:
        raise Refused(_("The papers have been filed in %(sign)s.") % {"sign": disposal.case})


def add_paper(actor: User, disposal: Disposal, *, title: str, document: Upload) -> None:
    DISPOSE.require(actor)
    with store.receiving([document.content]) as [stored], change():
        check_add_paper(actor, lock(disposal))
        paper = keep_paper(actor, stored, document.name, disposal=disposal, kind=PaperKind.OTHER, title=title)
        audit.record(actor, events.PAPERS_ADDED, disposal, files=[paper.name])


def check_file(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, *Disposal.ENDED)
    check_add_paper(actor, disposal)
    require_no_work(disposal)
    if not disposal.papers.exists():
        raise Refused(_("This disposal has no papers."))


def file_as_case(actor: User, disposal: Disposal, *, jrwa_class: JrwaClass) -> Case:
    disposal.refresh_from_db()
    check_file(actor, disposal)
    papers = list(papers_of(disposal))

    def note(case: Case) -> None:
        check_file(actor, lock(disposal))
        if list(papers_of(disposal)) != papers:
            raise Conflict(_("A paper has just been added. Try again."))
        disposal.case = case
        disposal.save()
        audit.record(actor, events.PAPERS_FILED, disposal, case=str(case))

    return file_papers(
        actor,
        jrwa_class=jrwa_class,
        title=f"Brakowanie dokumentacji niearchiwalnej nr {disposal.number}",
        papers=[(paper.title, paper) for paper in papers],
        then=note,
    )
