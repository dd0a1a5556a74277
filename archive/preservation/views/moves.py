from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from archive.preservation.models import MoveState, Review, ReviewState, StorageMove
from archive.preservation.reports import move_facts, move_record
from archive.preservation.selectors import OVERSEE_PRESERVATION, PRESERVE
from archive.preservation.services import moves
from office.models import User
from office.web.display import Badge, Tone
from office.web.forms import ActionForm, DateField, LineField, ReasonForm, RecordField, RemarksForm, TextField
from office.web.history import HISTORY
from office.web.resources import Action, Download, Resource, register
from office.web.responses import send_printout
from office.web.tables import Column

TONES: dict[str, Tone] = {MoveState.COMPLETED: "good", MoveState.CANCELLED: "neutral"}


class PlanMoveForm(ActionForm):
    medium = LineField(
        label=_("New storage"), max_length=300, help_text=_("The device or service, and where it is.")
    )
    due_on = DateField(label=_("To be done by"))
    reason = TextField(label=_("Reason"), required=False)
    review = RecordField(label=_("Follows from the review"), required=False)

    def prepare(self) -> None:
        concluded = Review.objects.filter(state=ReviewState.CONCLUDED).order_by("-pk")
        self.offer("review", concluded)
        if self.subject is None:
            self.initial["review"] = concluded.first()


class ReplanMoveForm(PlanMoveForm):
    prefill = True


class StorageMoveSerializer(serializers.ModelSerializer[StorageMove]):
    class Meta:
        model = StorageMove
        fields = [
            "id", "state", "medium", "reason", "review", "due_on", "planned_by", "planned_at", "folder", "started_at",
            "verified_at", "file_count", "size", "fault_count", "ended_at", "ended_by_name", "remarks",
            "checksum_check",
        ]  # fmt: skip


def move_badges(move: StorageMove) -> list[Badge]:
    faults = [Badge(_("Faults found"), "danger")] if move.fault_count else []
    return [Badge(move.get_state_display(), TONES.get(move.state, "info")), *faults]


def send_record(request: HttpRequest, move: StorageMove) -> HttpResponseBase:
    return send_printout(request, f"przeniesienie-{move.pk}.pdf", move_record(move))


class Moves(Resource[StorageMove]):
    name = "storage-moves"
    model = StorageMove
    title = _("Moves to new storage")
    right = OVERSEE_PRESERVATION
    serializer = StorageMoveSerializer
    empty = _(
        "No move has been planned. Plan one when a review calls for it, or the storage nears the end of its life."
    )
    columns = [
        Column(_("New storage"), "medium", style="wide"),
        Column(_("To be done by"), "due_on"),
        Column(_("Ended on"), "ended_at"),
        Column(_("State"), move_badges),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Plan a move"),
            right=PRESERVE,
            check=moves.check_plan,
            service=moves.plan_move,
            form=PlanMoveForm,
            creates=StorageMove,
            done=_("Move to new storage planned"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="complete",
            label=_("Record the switch"),
            right=PRESERVE,
            check=moves.check_complete,
            service=moves.complete_move,
            form=RemarksForm,
            explanation=_(
                "Do this once the system runs on the new storage. A check of all files starts; keep the old"
                " storage until it ends without faults, then erase it."
            ),
            done=_("New storage taken into use"),
            style="primary",
        ),
        Action(
            name="edit",
            label=_("Change the plan"),
            submit=_("Save"),
            right=PRESERVE,
            check=moves.check_unfinished,
            service=moves.replan_move,
            form=ReplanMoveForm,
        ),
        Action(
            name="cancel",
            label=_("Call off the move"),
            right=PRESERVE,
            check=moves.check_unfinished,
            service=moves.cancel_move,
            form=ReasonForm,
            explanation=_(
                "Any copies already made stay in their folder, beyond the reach of disposal. Erase them."
            ),
            done=_("Move to new storage called off"),
            style="danger",
        ),
    ]
    downloads = [Download(name="record.pdf", label=_("Printout (PDF)"), right=right, respond=send_record)]
    detail_template = "preservation/move.html"
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[StorageMove]:
        return StorageMove.objects.all()

    def badges(self, record: StorageMove) -> list[Badge]:
        return move_badges(record)

    def facts(self, record: StorageMove) -> list[tuple[Any, object]]:
        return move_facts(record)


MOVES = register(Moves())
