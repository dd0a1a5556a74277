from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from archive.preservation.models import USUAL_DAYS_BETWEEN_CHECKS, USUAL_SAMPLE_SIZE, Procedure
from archive.preservation.reports import procedure_printout
from archive.preservation.selectors import OVERSEE_PRESERVATION, PRESERVE, procedure_in_force
from archive.preservation.services import procedures
from office import attachments, clock
from office.models import User
from office.web.display import Badge, facts
from office.web.forms import ActionForm, DateField, NumberField, TextField, UploadField
from office.web.fragments import fragment
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_attachment, send_printout
from office.web.tables import Column

MAX_TEXT = 100_000


class ProcedureForm(ActionForm):
    text = TextField(label=_("Text of the procedure"), max_length=MAX_TEXT)
    adopted_on = DateField(label=_("Adopted on"), initial=clock.today)
    review_on = DateField(label=_("To be reviewed by"), initial=lambda: clock.today() + timedelta(days=365))
    sample_size = NumberField(
        label=_("Documents in the yearly sample"),
        initial=USUAL_SAMPLE_SIZE,
        min_value=1,
        max_value=procedures.MAX_SAMPLE_SIZE,
    )
    days_between_checks = NumberField(
        label=_("Days between checksum checks"),
        initial=USUAL_DAYS_BETWEEN_CHECKS,
        min_value=1,
        max_value=procedures.MAX_DAYS_BETWEEN_CHECKS,
    )
    file = UploadField(label=_("The order that adopts it"), required=False)

    def prepare(self) -> None:
        self.fields["text"].widget.attrs["rows"] = 18
        self.initial["text"] = procedures.OUTLINE
        if current := procedure_in_force():
            self.initial.update(
                text=current.text,
                sample_size=current.sample_size,
                days_between_checks=current.days_between_checks,
            )


class PreservationProcedureSerializer(serializers.ModelSerializer[Procedure]):
    file_name = serializers.CharField(source="name")

    class Meta:
        model = Procedure
        fields = [
            "id", "text", "adopted_on", "review_on", "sample_size", "days_between_checks", "file_name", "added_by",
            "added_at",
        ]  # fmt: skip


def send_procedure(request: HttpRequest, procedure: Procedure) -> HttpResponseBase:
    name = f"procedura-przechowywania-{procedure.adopted_on}.pdf"
    return send_printout(request, name, procedure_printout(procedure))


class Procedures(Resource[Procedure]):
    name = "preservation-procedures"
    model = Procedure
    title = _("Storage procedure")
    right = OVERSEE_PRESERVATION
    serializer = PreservationProcedureSerializer
    introduction = _(
        "The latest version is in force. Record a new one after each review, even if only the date changes."
    )
    empty = _("No procedure has been recorded. The form offers an outline to start from.")
    columns = [
        Column(_("Storage procedure"), str),
        Column(_("To be reviewed by"), "review_on"),
        Column(_("Added by"), "added_by"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Record the procedure"),
            right=PRESERVE,
            service=procedures.adopt_procedure,
            form=ProcedureForm,
            creates=Procedure,
            done=_("Storage procedure recorded"),
            style="primary",
        )
    ]
    downloads = [
        Download(name="procedure.pdf", label=_("Printout (PDF)"), right=right, respond=send_procedure),
        Download(
            name="order",
            label=_("The order that adopts it"),
            right=right,
            check=lambda actor, procedure: attachments.stored_file(procedure),
            respond=send_attachment,
        ),
    ]
    panels = [
        Panel(
            _("Text of the procedure"),
            lambda request, procedure: fragment(request, "preservation/text.html", {"text": procedure.text}),
        )
    ]

    def visible(self, user: User) -> QuerySet[Procedure]:
        return Procedure.objects.select_related("added_by")

    def badges(self, record: Procedure) -> list[Badge]:
        if record != procedure_in_force():
            return [Badge(_("Replaced by a later version"))]
        return [Badge(_("Its review is overdue"), "danger")] if record.review_on < clock.today() else []

    def facts(self, record: Procedure) -> list[tuple[Any, object]]:
        return facts(record, "adopted_on", "review_on", "sample_size", "days_between_checks", "added_by")


PROCEDURES = register(Procedures())
