"""The actions on a disposal's page, in the order of the procedure."""

from collections.abc import Callable
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from disposal.models import Disposal
from disposal.selectors.selection import any_of, awaiting_consent, end_of_waiting, obstacles
from disposal.services import consents, lists, orders, papers, review
from disposal.views import forms
from office.rights import DISPOSE, LEAD_UNIT, WORK_ON_RECORDS
from office.web.display import as_text
from office.web.forms import ReasonForm
from office.web.resources import Action

# For the steps that go through every item. Those that stop a destruction never wait in a queue.
AS_JOB_IF_LONG: dict[str, Any] = {"rows_of": lambda disposal: disposal.listed, "rows_at_once": 20_000}


FINAL = "web/final_action.html"


def _what_ordering_does(disposal: Disposal) -> str:
    if disposal.is_paper:
        text = gettext(
            "Records on the list: %(count)s. On %(moment)s each is checked again and released for"
            " destruction. Until then the order can be called off."
        )
    else:
        text = gettext(
            "Records on the list: %(count)s. On %(moment)s each is checked again, and its files and"
            " description are erased for good. Until then the order can be called off."
        )
    text %= {"count": disposal.listed.count(), "moment": as_text(end_of_waiting())}
    if staying := disposal.listed.filter(any_of(obstacles())).count():
        stay = gettext("Held, lent or changed today: %(count)s. Those that still are by then will be kept.")
        return f"{text} {stay % {'count': staying}}"
    return text


def _on_waiting_items(effect: StrOrPromise) -> Callable[[Disposal], str]:
    """The archive's answer falls on all that waits, so the form says what that is."""

    def explain(disposal: Disposal) -> str:
        waiting = disposal.listed.filter(awaiting_consent()).values_list("section").annotate(Count("pk"))
        counts = ", ".join(f"{section} – {count}" for section, count in waiting.order_by("section"))
        return f"{effect} {gettext('Waiting for a consent')}: {counts}."

    return explain


STEPS = [
    Action(
        name="ask-opinions",
        label=_("Ask for opinions"),
        right=DISPOSE,
        check=review.check_ask_opinions,
        service=review.ask_opinions,
        **AS_JOB_IF_LONG,
        form=forms.AskOpinionsForm,
        explanation=_("The head of each unit on the list is told, and sees that unit's items."),
        done=_("Sent for opinions"),
        style="primary",
    ),
    Action(
        name="add-due",
        label=_("Add more records"),
        right=DISPOSE,
        check=lists.check_add,
        service=lists.add_due,
        form=forms.SelectionForm,
        done=_("Records put on the list"),
    ),
    Action(
        name="give-opinion",
        label=_("Give your opinion"),
        right=LEAD_UNIT,
        check=review.check_give_opinion,
        service=review.give_opinion,
        form=forms.OpinionForm,
        explanation=_("To keep some records longer, tick them among the items and ask for a longer period."),
        done=_("Opinion given"),
        style="primary",
    ),
    Action(
        name="assess",
        label=_("Assess the list"),
        right=WORK_ON_RECORDS,
        check=review.check_assess,
        service=review.assess,
        **AS_JOB_IF_LONG,
        form=forms.AssessmentForm,
        explanation=_(
            "When every member agrees, the list is approved: from then on items can only drop out."
        ),
        done=_("Your assessment is recorded."),
        style="primary",
    ),
    Action(
        name="appoint-commission",
        label=_("Name the commission"),
        submit=_("Send to the commission"),
        right=DISPOSE,
        check=review.check_appoint,
        service=review.appoint_commission,
        **AS_JOB_IF_LONG,
        form=forms.CommissionForm,
        explanation=_(
            "Each member assesses the list in person. If a commission is named anew, all of them assess it anew."
        ),
        done=_("Sent to the commission"),
    ),
    Action(
        name="record-consent",
        label=_("Record the consent"),
        right=DISPOSE,
        check=consents.check_awaits_consent,
        service=consents.record_consent,
        **AS_JOB_IF_LONG,
        form=forms.ConsentForm,
        explanation=_on_waiting_items(
            _(
                "It will cover every item that waits for a consent."
                " If it excludes some or reclassifies them to A, mark that on those items."
            )
        ),
        done=_("Consent recorded"),
        style="primary",
    ),
    Action(
        name="use-general-consent",
        label=_("Use a general consent"),
        right=DISPOSE,
        check=consents.check_use_general,
        service=consents.use_general_consent,
        **AS_JOB_IF_LONG,
        form=forms.UseGeneralForm,
        explanation=_("It will cover the waiting items whose classes lie within its scope."),
        done=_("Records covered by a consent"),
    ),
    Action(
        name="apply-again",
        label=_("Write a new application"),
        right=DISPOSE,
        check=papers.check_apply,
        service=papers.apply_again,
        **AS_JOB_IF_LONG,
        explanation=_(
            "For the items that wait for a consent now, such as BE records after their appraisal. Earlier papers are kept."
        ),
        done=_("New application ordered"),
        style="more",
    ),
    Action(
        name="record-refusal",
        label=_("Record a refusal"),
        right=DISPOSE,
        check=consents.check_awaits_consent,
        service=consents.record_refusal,
        form=forms.RefusalForm,
        explanation=_on_waiting_items(
            _(
                "Every item that waits for a consent is taken off the list for good, and a list with nothing else on it"
                " ends. The records can go on a new list, but no general consent will cover them."
            )
        ),
        template=FINAL,
        done=_("Refusal recorded"),
        style="more",
    ),
    Action(
        name="order-destruction",
        label=_("Order the destruction"),
        right=DISPOSE,
        check=orders.check_order,
        service=orders.order_destruction,
        explanation=_what_ordering_does,
        template=FINAL,
        done=_("Destruction ordered"),
        style="primary",
    ),
    Action(
        name="confirm-destruction",
        label=_("Confirm the destruction"),
        right=DISPOSE,
        check=orders.check_confirm,
        service=orders.confirm_destruction,
        form=forms.ConfirmationForm,
        explanation=_(
            "You confirm that all the paper still on the list has been destroyed. Only stubs of its"
            " records will stay. This cannot be undone."
        ),
        template=FINAL,
        done=_("Destruction of paper confirmed"),
        style="primary",
    ),
    Action(
        name="call-off",
        label=_("Call off the destruction"),
        right=DISPOSE,
        check=orders.check_call_off,
        service=orders.call_off,
        form=ReasonForm,
        explanation=_(
            "The list stays approved. If the destruction is ordered again, the waiting period starts anew."
        ),
        done=_("Destruction called off"),
    ),
    Action(
        name="file-papers",
        label=_("File the papers as a case"),
        right=DISPOSE,
        check=papers.check_file,
        service=papers.file_as_case,
        form=forms.FilingForm,
        explanation=_("A new case gets a copy of every paper. It stays open for what comes later."),
        done=_("Papers filed as a case"),
        style="primary",
    ),
    Action(
        name="add-paper",
        label=_("Add a signed copy or a letter"),
        right=DISPOSE,
        check=papers.check_add_paper,
        service=papers.add_paper,
        form=forms.PaperForm,
        done=_("Papers added"),
        style="more",
    ),
    Action(
        name="return-to-draft",
        label=_("Return to draft"),
        right=DISPOSE,
        check=lists.check_return,
        service=lists.return_to_draft,
        form=ReasonForm,
        explanation=_("The opinions and assessments given so far will have to be given again."),
        done=_("Returned to draft"),
        style="more",
    ),
    Action(
        name="cancel",
        label=_("Abandon the disposal"),
        right=DISPOSE,
        check=lists.check_cancel,
        service=lists.cancel,
        form=ReasonForm,
        explanation=_(
            "Nothing is destroyed, and the records can go on another list. This list cannot be resumed."
        ),
        done=_("The disposal was abandoned"),
        style="danger",
    ),
]
