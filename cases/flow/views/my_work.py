"""One page, and a few lines on the home page, with all that waits for a person."""

from collections.abc import Iterator

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _

from cases.flow import selectors
from cases.flow.models import Assignment
from cases.flow.views import acceptances, assignments
from cases.flow.views.acceptances import ACCEPTANCES
from cases.flow.views.assignments import ASSIGNMENTS, DEADLINE, DOCUMENT, WAITING_LETTERS
from office.models import User
from office.rights import LEAD_UNIT, WORK_ON_RECORDS
from office.web.access import actor_of, allow
from office.web.fragments import rendered, table
from office.web.navigation import HOME_PANELS, MENU, Duty, MenuEntry, duties
from office.web.resources import Panel

MOST_ON_HOME_PAGE = 8
TO_DO = [
    DOCUMENT,
    assignments.INSTRUCTIONS,
    assignments.AUTHOR,
    assignments.ASSIGNEE,
    DEADLINE,
    assignments.STATE,
]


def to_do(request: HttpRequest) -> str | None:
    rows = selectors.assignments_to_do(actor_of(request))
    return table(request, ASSIGNMENTS, rows, columns=TO_DO, empty=_("Nothing is waiting for you."))


def to_accept(request: HttpRequest) -> str | None:
    columns = [DOCUMENT, acceptances.REQUESTER, acceptances.AWAITS, DEADLINE, acceptances.VERDICT]
    return table(request, ACCEPTANCES, selectors.acceptances_to_decide(actor_of(request)), columns=columns)


def to_assign(request: HttpRequest) -> str | None:
    return table(request, WAITING_LETTERS, selectors.waiting_letters(actor_of(request)))


PANELS = [
    Panel(_("Waiting for my acceptance"), to_accept, 10),
    Panel(_("Assignments to carry out"), to_do, 20),
    Panel(WAITING_LETTERS.title, to_assign, 30),
]


@allow(WORK_ON_RECORDS)
def my_work(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    context = {
        "heading": _("My work"),
        "absent": user.acts_for[1:],
        "panels": rendered(PANELS, request),
        "given": selectors.assignments_given(user).count(),
        "asked": selectors.acceptances_asked(user).count(),
    }
    return render(request, "flow/my_work.html", context)


@duties(WORK_ON_RECORDS)
def flow_duties(user: User) -> Iterator[Duty]:
    mine, listed = selectors.assignments_to_do(user), f"{ASSIGNMENTS.url()}?mine=on"
    late_given = selectors.assignments_given(user).filter(selectors.overdue())
    counts = mine.aggregate(
        late=Count("pk", filter=selectors.overdue()),
        new=Count("pk", filter=Q(seen_at=None)),
        every=Count("pk"),
    )
    yield Duty(_("Overdue assignments"), f"{listed}&state=open&overdue=on", counts["late"], "danger")
    yield Duty(_("New assignments"), f"{listed}&new=on", counts["new"], "warning")
    yield Duty(_("Assignments to carry out"), reverse("my-work"), counts["every"])
    yield Duty(
        _("Waiting for my acceptance"),
        f"{ACCEPTANCES.url()}?mine=on",
        selectors.acceptances_to_decide(user).count(),
        "warning",
    )
    yield Duty(
        _("Assigned by me, and overdue"),
        f"{ASSIGNMENTS.url()}?from_me=on&overdue=on",
        late_given.count(),
        "warning",
    )
    yield Duty(
        WAITING_LETTERS.title,
        WAITING_LETTERS.url(),
        selectors.waiting_letters(user).count(),
        "warning" if LEAD_UNIT.held_by(user) else "info",
    )


def most_urgent(request: HttpRequest) -> str | None:
    user = actor_of(request)
    if not WORK_ON_RECORDS.held_by(user):
        return None
    ids = list(selectors.assignments_to_do(user).values_list("pk", flat=True)[:MOST_ON_HOME_PAGE])
    rows = Assignment.objects.filter(pk__in=ids).select_related("document")
    return table(request, ASSIGNMENTS, rows.order_by(*selectors.MOST_URGENT_FIRST), columns=TO_DO)


HOME_PANELS.append(Panel(_("My most urgent assignments"), most_urgent, 20))
MENU.append(
    MenuEntry(
        "work",
        5,
        _("My work"),
        "my-work",
        WORK_ON_RECORDS,
        tuple(f"{r.name}:list" for r in (ASSIGNMENTS, ACCEPTANCES, WAITING_LETTERS)),
    )
)

urlpatterns = [path("my-work/", my_work, name="my-work")]
