"""Ordering a destruction, calling it off, and confirming that paper has been destroyed."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cases.services.lifecycle import require_reason
from cases.services.opening import require_not_future
from disposal import events, tasks
from disposal.models import Disposal, PaperKind, Stage
from disposal.selectors.selection import (
    AWAITING_APPRAISAL,
    any_of,
    awaiting_consent,
    end_of_waiting,
    lapses,
    obstacles,
)
from disposal.services.items import check_stage, page_of, require_items, signs_of
from disposal.services.papers import require_no_work
from disposal.services.printing import keep_paper
from formats.dates import local_day
from office import audit, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.notices import notify
from office.rights import DISPOSE
from office.selectors import heads_of, holders_of
from office.store import Upload


def check_order(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.APPROVED)
    require_items(disposal)
    require_no_work(disposal)
    # What has lapsed will drop out by itself, and holds nothing up.
    going = disposal.listed.exclude(any_of(lapses()))
    if going.filter(AWAITING_APPRAISAL).exists():
        raise Refused(
            _("Some items wait for an expert appraisal. Record its result, or take them off the list.")
        )
    if going.filter(awaiting_consent()).exists():
        raise Refused(
            _(
                "Some items have no consent that is valid on the day of destruction. Record one, or take them off the list."
            )
        )


@change()
def order_destruction(actor: User, disposal: Disposal) -> None:
    check_order(actor, lock(disposal))
    disposal.state, disposal.destroy_after = Stage.SCHEDULED, end_of_waiting()
    disposal.destroyer_name, disposal.destroyer_post = str(actor), actor.post
    kind = tasks.release if disposal.is_paper else tasks.destroy
    disposal.job = jobs.start(
        actor, kind, subject=disposal, run_after=disposal.destroy_after, disposal=disposal.pk
    )
    disposal.save()
    details = {"destroy_after": disposal.destroy_after, "items": disposal.listed.count()}
    audit.record(actor, events.DESTRUCTION_ORDERED, disposal, **details)
    heads = [head for opinion in disposal.opinions.select_related("unit") for head in heads_of(opinion.unit)]
    notify(
        {*heads, *holders_of(DISPOSE)} - {actor},
        gettext_noop(
            "The records on disposal list %(number)s are to be destroyed on %(day)s. A hold stops that."
        ),
        page_of(disposal),
        number=disposal.number,
        day=f"{local_day(disposal.destroy_after):%d.%m.%Y}",
    )


def check_call_off(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.SCHEDULED, Stage.RELEASED)


@change()
def call_off(actor: User, disposal: Disposal, *, reason: str) -> None:
    """The list stays approved, with its consents. Ordered again, it waits the whole period anew."""
    check_call_off(actor, lock(disposal))
    require_reason(reason)
    if disposal.job:
        jobs.call_off(disposal.job)
    disposal.state, disposal.destroy_after, disposal.job = Stage.APPROVED, None, None
    disposal.destroyer_name = disposal.destroyer_post = ""
    disposal.save()
    audit.record(actor, events.DESTRUCTION_CALLED_OFF, disposal, reason=reason)


def check_confirm(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.RELEASED)
    require_items(disposal)
    if signs := signs_of(disposal.listed.filter(any_of(obstacles()))):
        raise Refused(
            _("These may no longer be destroyed. Set them aside and take them off the list: %(signs)s.")
            % {"signs": ", ".join(signs)}
        )


def confirm_destruction(
    actor: User, disposal: Disposal, *, destroyed_on: date, method: str, document: Upload | None = None
) -> None:
    """A person's word that the paper is gone. The job then leaves the stubs."""
    DISPOSE.require(actor)
    require_not_future(destroyed_on, "destroyed_on")
    with store.receiving([document.content] if document else []) as received, change():
        check_confirm(actor, lock(disposal))
        assert disposal.destroy_after
        if destroyed_on < (earliest := local_day(disposal.destroy_after)) and not disposal.repeated_count:
            raise Refused(
                _("The waiting period ended only on %(day)s.") % {"day": f"{earliest:%d.%m.%Y}"},
                field="destroyed_on",
            )
        if document:
            title = "Potwierdzenie zniszczenia"
            keep_paper(
                actor, received[0], document.name, disposal=disposal, kind=PaperKind.OTHER, title=title
            )
        disposal.state, disposal.destroyed_on, disposal.method = Stage.DESTROYING, destroyed_on, method
        disposal.destroyer_name, disposal.destroyer_post = str(actor), actor.post
        disposal.job = jobs.start(actor, tasks.destroy, subject=disposal, disposal=disposal.pk)
        disposal.save()
        audit.record(actor, events.DESTRUCTION_CONFIRMED, disposal, destroyed_on=destroyed_on, method=method)
