"""On the list of what is due: the event or the period for many records at once."""

from django.utils.translation import gettext_lazy as _

from cases.views.case_forms import RequalifyForm, TriggerForm
from cases.views.due import DUE
from disposal.services import waiting
from office.rights import KEEP_ARCHIVE
from office.web.resources import Action

DUE.add_to_list(
    Action(
        name="record-trigger",
        label=_("Record the event"),
        right=KEEP_ARCHIVE,
        service=waiting.record_triggers,
        form=TriggerForm,
        explanation=_(
            "For records that wait for the event from which their retention counts. All of them get this date."
        ),
        on_rows=True,
        rows_at_once=200,
    ),
    Action(
        name="set-period",
        label=_("Give a period"),
        right=KEEP_ARCHIVE,
        service=waiting.set_periods,
        form=RequalifyForm,
        explanation=_("For records that have no category, or a B or BE without a period."),
        done=_("Category changed"),
        on_rows=True,
        rows_at_once=200,
    ),
)
