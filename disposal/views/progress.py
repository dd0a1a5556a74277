"""Where a disposal stands, and what comes next, in words."""

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from cases.jrwa.selectors import current_jrwa
from disposal import events
from disposal.models import Disposal, DisposalItem, Stage
from disposal.selectors.selection import AWAITING_APPRAISAL, any_of, awaiting_consent, obstacles
from office import audit
from office.models import Verdict
from office.web.display import Badge, StepBar, Tone, step_bar

TONES: dict[str, Tone] = {
    Stage.DRAFT: "neutral",
    Stage.SCHEDULED: "warning",
    Stage.RELEASED: "warning",
    Stage.DESTROYING: "warning",
    Stage.DONE: "good",
    Stage.REFUSED: "danger",
    Stage.CANCELLED: "neutral",
}
STEP_OF = {Stage.DRAFT: 0, Stage.OPINIONS: 1, Stage.COMMISSION: 2, Stage.APPROVED: 3, Stage.DONE: 5}
DESTRUCTION_STEP = 4


def stage_badge(disposal: Disposal) -> Badge:
    return Badge(disposal.get_state_display(), TONES.get(disposal.state, "info"))


def waiting_counts(disposal: Disposal, listed: QuerySet[DisposalItem]) -> dict[str, int]:
    if disposal.state != Stage.APPROVED:
        return {"appraisal": 0, "consent": 0}
    conditions: dict[str, Q] = {"appraisal": AWAITING_APPRAISAL, "consent": awaiting_consent()}
    counts = listed.aggregate(**{f"{name}_": Count("pk", filter=q) for name, q in conditions.items()})
    return {name: counts[f"{name}_"] for name in conditions}


def steps(disposal: Disposal, waiting: dict[str, int]) -> StepBar:
    if disposal.state in (Stage.REFUSED, Stage.CANCELLED):
        return []
    labels = [
        pgettext("disposal step", "List"),
        pgettext("disposal step", "Opinions"),
        _("Commission"),
        _("Consent"),
        pgettext("disposal step", "Destruction"),
        pgettext("disposal step", "Filing"),
    ]
    current = STEP_OF.get(Stage(disposal.state), DESTRUCTION_STEP)
    if disposal.case_id or (disposal.state == Stage.APPROVED and not any(waiting.values())):
        current += 1
    return step_bar(labels, current)


def is_blocked(disposal: Disposal) -> bool:
    """Released paper has been held, lent or changed since its last check."""
    return disposal.state == Stage.RELEASED and disposal.listed.filter(any_of(obstacles())).exists()


def button_styles(disposal: Disposal) -> dict[str, str]:
    """For the actions that are open at several stages, and are the next step at only one."""
    are_in = disposal.state == Stage.OPINIONS and not disposal.opinions.filter(agrees=None).exists()
    if are_in or disposal.state == Stage.DRAFT:
        return {"appoint-commission": "primary"}
    if disposal.state in Disposal.ENDED:
        return {"add-paper": "plain", "file-papers": "primary" if current_jrwa() else "hidden"}
    return {}


def _is_application_stale(disposal: Disposal) -> bool:
    """BE records that their ekspertyza has freed are named in no application written before it."""
    if not disposal.listed.filter(awaiting_consent()).exclude(appraised_on=None).exists():
        return False
    appraised, applied = events.APPRAISAL_RECORDED.code, events.APPLICATION_ORDERED.code
    history = audit.events_of(disposal).filter(action__in=(appraised, applied))
    return history.order_by("pk").values_list("action", flat=True).last() == appraised


def _after_approval(disposal: Disposal, waiting: dict[str, int]) -> str:
    if disposal.repeated_count and any(waiting.values()):
        return _(
            "This list repeats an earlier destruction, so nothing needs sending. Record the archive's"
            " answers of that time, with their numbers and dates."
        )
    advice = []
    if waiting["consent"] and _is_application_stale(disposal):
        advice.append(
            _(
                "The appraised BE records still need a consent. Record it if the archive has given it;"
                " otherwise choose “More”, then “Write a new application”."
            )
        )
    elif waiting["consent"]:
        advice.append(
            _(
                "Sign the application, and send it with the protocol and the lists. When the answer"
                " comes, record the consent and any items that it excludes."
            )
        )
    if waiting["appraisal"]:
        advice.append(
            _(
                "The BE records need an expert appraisal: send the request, then record the result on their items."
            )
        )
    return " ".join(advice) or _(
        "Nothing more is needed from the state archive. The destruction can be ordered."
    )


def next_step(disposal: Disposal, waiting: dict[str, int]) -> str:
    if disposal.state in Disposal.ENDED:
        if disposal.case_id or not disposal.papers.exists():
            return ""
        if not current_jrwa():
            return _("Add the signed copies. The papers can be filed as a case once a JRWA is in force.")
        return _("Add the signed copies, and file the papers as a case.")
    if disposal.state != Stage.DESTROYING and not disposal.listed.exists():
        return _("Nothing is left on the list. To end it, choose “More”, then “Abandon the disposal”.")
    if is_blocked(disposal):
        return _(
            "Some of this paper may no longer be destroyed. Set it aside and take it off the list, then print the list again."
        )
    if disposal.state == Stage.APPROVED:
        return _after_approval(disposal, waiting)
    if disposal.state == Stage.OPINIONS:
        if disposal.extensions.filter(verdict=Verdict.PENDING).exists():
            if approver := disposal.extension_approver:
                return _("%(person)s must first decide the requests for a longer period.") % {
                    "person": approver
                }
            return _("Requests for a longer period must be decided first.")
        if not disposal.opinions.filter(agrees=None).exists():
            return _("All opinions are in. The list can go to the commission.")
    if disposal.state == Stage.COMMISSION and disposal.members.filter(agrees=False).exists():
        return _("A member objects. Once the disputed items are taken off, they can assess the list again.")
    advice: dict[str, str] = {
        Stage.DRAFT: _(
            "Look through the items and take off what should stay. Then ask for opinions or, if there is"
            " nobody to ask, name the commission."
        ),
        Stage.OPINIONS: _(
            "Each head looks through their unit's items, may ask for a longer period, and gives an opinion."
        ),
        Stage.COMMISSION: _("The list is approved when every member of the commission agrees."),
        Stage.SCHEDULED: _(
            "Until the waiting period ends, the destruction can be called off, and a hold saves any record."
        ),
        Stage.RELEASED: _(
            "Print the items that are on the list, destroy that paper and no other, and confirm it here."
        ),
    }
    return advice.get(disposal.state, "")
