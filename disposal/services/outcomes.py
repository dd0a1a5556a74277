"""What others decide about single items: a longer period, category A, an exclusion, an ekspertyza."""

from contextlib import ExitStack
from datetime import date

from django.db.models import Min, QuerySet
from django.utils.translation import gettext as _

from cases.services.lifecycle import require_reason
from disposal import events, tasks
from disposal.models import AppraisalResult, Disposal, DisposalItem, DropReason, PaperKind, Stage
from disposal.selectors.selection import AWAITING_APPRAISAL, lapses
from disposal.services.consents import require_answer_date, save_one_time
from disposal.services.items import check_stage, chosen, drop, signs_of
from disposal.services.printing import keep_paper
from disposal.services.settling import settle_some
from formats.categories import is_higher, parse_category
from office import audit, clock, jobs, store
from office.changes import change
from office.errors import Refused
from office.models import User
from office.rights import DISPOSE
from office.store import Upload


def _settle(actor: User, disposal: Disposal) -> None:
    if settle_some(disposal):
        jobs.start(actor, tasks.settle, subject=disposal, disposal=disposal.pk)


def longer_category(items: QuerySet[DisposalItem], category: str) -> str:
    """The category in its plain form, if it keeps every one of the items beyond today."""
    new = parse_category(category)
    if new is None or new.years is None:
        raise Refused(_("Give a category with a period, such as B10 or BE25."), field="category")
    groups = items.order_by().values_list("category", "case__category").annotate(Min("case__due_from"))
    for listed, own, due_from in groups:
        if not is_higher(str(new), listed):
            raise Refused(
                _("%(new)s is not longer than %(own)s.") % {"new": new, "own": listed}, field="category"
            )
        if due_from and (period := parse_category(own)) and period.letter != "A":
            shortest = clock.today().year - due_from.year + (period.years or 0) + 1
            if new.years < shortest:
                raise Refused(
                    _(
                        "The period counts from the closing, so %(new)s has passed too. The shortest is %(years)s."
                    )
                    % {"new": new, "years": f"{new.letter}{shortest}"},
                    field="category",
                )
    return str(new)


def keep_longer(
    actor: User, disposal: Disposal, items: QuerySet[DisposalItem], category: str, **values: object
) -> int:
    """Take the items off, and give their cases the category. The calling service has checked who may."""
    why = DropReason.RECLASSIFIED if category == "A" else DropReason.EXTENDED
    count = drop(actor, disposal, items, why, new_category=category, unsettled_by=actor, **values)
    _settle(actor, disposal)
    return count


def check_archive_decision(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, *Disposal.FROZEN)


@change()
def exclude_for_archive(actor: User, rows: QuerySet[DisposalItem], *, reason: str) -> int:
    """The 2015 regulation, § 10-12. The records keep their category."""
    DISPOSE.require(actor)
    disposal, items = chosen(rows)
    check_archive_decision(actor, disposal)
    require_reason(reason)
    return drop(actor, disposal, items, DropReason.EXCLUDED_BY_ARCHIVE, remarks=reason)


@change()
def reclassify(actor: User, rows: QuerySet[DisposalItem], *, reason: str) -> int:
    """Instrukcja archiwalna § 40: as category A, the records wait for transfer."""
    DISPOSE.require(actor)
    disposal, items = chosen(rows)
    check_archive_decision(actor, disposal)
    require_reason(reason)
    return keep_longer(actor, disposal, items, "A", remarks=reason)


def check_record_appraisal(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.APPROVED)
    if not disposal.listed.filter(AWAITING_APPRAISAL).exists():
        raise Refused(_("No item waits for an expert appraisal."))


def record_appraisal(
    actor: User,
    rows: QuerySet[DisposalItem],
    *,
    result: str,
    appraised_on: date,
    reference: str,
    category: str = "",
    consent_number: str = "",
    document: Upload | None = None,
) -> int:
    """The result for those of the rows that wait for one. With `consent_number`, consent was given at once."""
    DISPOSE.require(actor)
    require_reason(reference)
    if consent_number and result != AppraisalResult.DESTROY:
        raise Refused(_("A consent goes only with the result “may be destroyed”."), field="consent_number")
    if consent_number and not document:
        raise Refused(_("Attach the document that gives the consent."), field="document")
    if category and result != AppraisalResult.EXTEND:
        raise Refused(_("A category goes only with the result “a new period”."), field="category")
    with ExitStack() as stack:
        received = stack.enter_context(store.receiving([document.content] if document else []))
        stack.enter_context(change())
        disposal, items = chosen(rows.filter(AWAITING_APPRAISAL))
        check_record_appraisal(actor, disposal)
        require_answer_date(disposal, appraised_on, "appraised_on")
        outcome = AppraisalResult(result)
        details = {"outcome": outcome.label, "signs": signs_of(items), "appraised_on": appraised_on}
        values = {"appraisal_result": result, "appraised_on": appraised_on, "remarks": reference}
        if outcome == AppraisalResult.DESTROY:
            if changed := signs_of(items.filter(lapses()[DropReason.CHANGED])):
                raise Refused(
                    _("These have changed since they were listed. Take them off first: %(signs)s.")
                    % {"signs": ", ".join(changed)}
                )
            if consent_number and document:
                values["consent"] = save_one_time(
                    actor, disposal, consent_number, appraised_on, "", received[0], document.name
                )
            count = items.update(unsettled_by=actor, **values)
            _settle(actor, disposal)
        else:
            new = "A" if outcome == AppraisalResult.ARCHIVAL else longer_category(items, category)
            count = keep_longer(actor, disposal, items, new, **values)
        if document and not consent_number:
            title = f"Ekspertyza archiwalna {reference}"
            keep_paper(
                actor, received[0], document.name, disposal=disposal, kind=PaperKind.OTHER, title=title
            )
        audit.record(
            actor, events.APPRAISAL_RECORDED, disposal, items=count, consent=consent_number, **details
        )
        return count
