"""The rules that every request for a second person's decision shares."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from office import clock
from office.errors import Refused
from office.models import Approval, User, Verdict


def require_pending(approval: Approval) -> None:
    if approval.verdict != Verdict.PENDING:
        raise Refused(_("This has already been decided."))


def require_second_person(actor: User, approval: Approval) -> None:
    require_pending(approval)
    if actor.pk == approval.requested_by_id:
        raise PermissionDenied(_("Somebody other than the person who asked must decide."))


def require_requester(actor: User, approval: Approval) -> None:
    require_pending(approval)
    if actor.pk != approval.requested_by_id:
        raise PermissionDenied(_("Only the person who asked can withdraw the request."))


def decide(actor: User, approval: Approval, verdict: str, remarks: str = "") -> None:
    """Save the decision. The calling service has checked who may take it, and writes the audit event."""
    require_pending(approval)
    if verdict == Verdict.REJECTED and not remarks.strip():
        raise Refused(_("Say why you reject it."), field="remarks")
    approval.verdict, approval.remarks = verdict, remarks
    approval.decided_by, approval.decided_at = actor, clock.now()
    approval.decided_by_name, approval.decided_by_post = str(actor), actor.post
    approval.save()
