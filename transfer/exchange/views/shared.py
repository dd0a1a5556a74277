from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from office.rights import Right
from office.web.display import Badge, Tone, facts
from office.web.resources import Action
from office.web.tables import Column
from transfer.exchange.models import Copy, State
from transfer.exchange.services import copies

TONES: dict[str, Tone] = {
    State.WORKING: "info",
    State.PREVIEW: "warning",
    State.LOADING: "info",
    State.DONE: "good",
    State.FAILED: "danger",
}


def state_badge(record: Copy) -> Badge:
    return Badge(record.get_state_display(), TONES.get(record.state, "neutral"))


def keeping_facts(record: Copy) -> list[tuple[Any, object]]:
    if record.discarded_on:
        return facts(record, "added_by", "added_at", "discarded_on")
    # A failure leaves no file to keep.
    return facts(record, "added_by", "added_at", *([] if record.state == State.FAILED else ["kept_until"]))


def discarding(label: StrOrPromise, explanation: StrOrPromise, right: Right) -> Action:
    return Action(
        name="discard",
        label=label,
        right=right,
        check=copies.check_discard,
        service=copies.delete_copy,
        explanation=explanation,
        done=_("Copy deleted"),
        style="danger",
    )


NUMBER = Column(_("Number"), str, ["pk"], key="id", style="nowrap")
FILE = Column(_("File"), "name", style="wide")
ADDED = Column(_("Added on"), "added_at", ["added_at"])
