"""The state of all of § 4 ust. 2 on one page, and what of it is due."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from archive.preservation import selectors
from archive.preservation.models import ChecksumCheck, MoveState, Review, ReviewState, StorageMove
from archive.preservation.reports import check_summary
from archive.preservation.selectors import OVERSEE_PRESERVATION, PRESERVE
from archive.preservation.views.checks import CHECKS, FAULTS, FORMATS, faults_panel
from archive.preservation.views.moves import MOVES, move_badges
from archive.preservation.views.procedures import PROCEDURES
from archive.preservation.views.reviews import REVIEWS, review_badge
from office import clock
from office.models import User
from office.rights import KEEP_ARCHIVE
from office.web.access import allow
from office.web.display import Badge, Link
from office.web.fragments import buttons, fact_list
from office.web.navigation import MENU, Duty, MenuEntry, duties
from office.web.resources import link_to

TITLE = _("Preservation of files")
NOTICE = timedelta(days=30)
Facts = list[tuple[Any, object]]


def _procedure() -> Facts:
    if not (procedure := selectors.procedure_in_force()):
        return [(_("State"), Badge(_("None has been recorded"), "warning"))]
    return [
        (_("Storage procedure"), link_to(procedure)),
        (_("To be reviewed by"), [procedure.review_on, *PROCEDURES.badges(procedure)]),
    ]


def _checks() -> Facts:
    last, running = (
        ChecksumCheck.objects.exclude(finished_at=None).order_by("pk").last(),
        selectors.running_check(),
    )
    return [
        (_("Last checksum check of all files"), check_summary(last)),
        (_("Under way"), link_to(running)) if running else (_("Next check"), selectors.next_check_on()),
        (FAULTS.title, Link(selectors.standing_faults().count(), FAULTS.url())),
    ]


def _reviews() -> Facts:
    last = Review.objects.order_by("pk").last()
    if not last and not selectors.documents_to_sample().exists():
        return [(_("State"), _("There are no electronic documents to draw from."))]
    is_due = not last or last.year < clock.today().year
    return [
        (_("State"), Badge(_("Not yet held this year"), "warning") if is_due else None),
        (_("The latest"), last and [link_to(last), review_badge(last)]),
    ]


def _moves() -> Facts:
    if not (last := StorageMove.objects.order_by("pk").last()):
        return [(_("State"), _("None has been planned"))]
    return [(_("The latest"), [link_to(last), *move_badges(last)]), (_("To be done by"), last.due_on)]


@allow(OVERSEE_PRESERVATION)
def overview(request: HttpRequest) -> HttpResponse:
    parts: list[tuple[Any, Facts]] = [
        (PROCEDURES, _procedure()),
        (CHECKS, _checks()),
        (REVIEWS, _reviews()),
        (MOVES, _moves()),
    ]
    context = {
        "heading": TITLE,
        "parts": [
            (resource, fact_list(request, about), buttons(request, resource)) for resource, about in parts
        ],
        "formats": FORMATS,
        "faults": faults_panel(request),
    }
    return render(request, "preservation/overview.html", context)


@duties(PRESERVE)
def upkeep(user: User) -> Iterator[Duty]:
    today = clock.today()
    faults = selectors.standing_faults().count()
    yield Duty(_("Stored files that are missing or changed"), f"{FAULTS.url()}?is_open=on", faults, "danger")
    if (move := selectors.unfinished_move()) and move.due_on <= today + NOTICE:
        text = _("A planned move to new storage is due")
        yield Duty(text, MOVES.url_of(move), tone="warning" if move.due_on < today else "info")
    last = Review.objects.filter(state=ReviewState.CONCLUDED).order_by("pk").last()
    if last and last.needs_move and not move:
        since = StorageMove.objects.filter(ended_at__gte=last.concluded_at, state=MoveState.COMPLETED)
        if not since.exists():
            yield Duty(
                _("Plan the move to new storage that the review calls for"), MOVES.url("new"), tone="warning"
            )


@duties(KEEP_ARCHIVE)
def yearly(user: User) -> Iterator[Duty]:
    today, procedure = clock.today(), selectors.procedure_in_force()
    last = Review.objects.order_by("pk").last()
    if procedure and procedure.review_on <= today + NOTICE:
        text = _("Review the storage procedure")
        yield Duty(text, PROCEDURES.url("new"), tone="warning" if procedure.review_on < today else "info")
    if last and last.state == ReviewState.TESTED:
        yield Duty(_("Conclude the yearly review of a sample"), REVIEWS.url_of(last), tone="warning")
    is_due = not last or (last.year < today.year and last.state == ReviewState.CONCLUDED)
    if (is_due or not procedure) and selectors.documents_to_sample().exists():
        if not procedure:
            yield Duty(_("Record the storage procedure"), PROCEDURES.url("new"))
        if is_due:
            text = _("Hold this year's review of a sample of documents")
            yield Duty(text, REVIEWS.url("new"), tone="warning" if today.month >= 11 else "neutral")


COVERED = tuple(f"{part.name}:list" for part in (PROCEDURES, CHECKS, FAULTS, REVIEWS, FORMATS, MOVES))
MENU.append(MenuEntry("tools", 70, TITLE, "preservation", OVERSEE_PRESERVATION, COVERED))

urlpatterns = [path("preservation/", overview, name="preservation")]
