"""What an archivist may set on a class even when its JRWA is locked."""

from django.utils.translation import gettext as _

from cases.jrwa import events
from cases.jrwa.models import NOT_YET_IN_FORCE, JrwaClass
from cases.models import Case
from cases.services.custody import reassess
from cases.services.lifecycle import require_reason
from office import audit
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE


def check_set_rules(actor: User, jrwa_class: JrwaClass) -> None:
    KEEP_ARCHIVE.require(actor)
    if not jrwa_class.is_leaf and not jrwa_class.needs_review:
        raise Refused(_("Rules are set on final classes."))


@change()
def set_rules(
    actor: User,
    jrwa_class: JrwaClass,
    *,
    trigger_event: str = "",
    transfer_term: int | None = None,
    transfer_exempt: bool = False,
    kept_on_paper: bool = False,
    reason: str = "",
    revision: int | None = None,
) -> None:
    """Saving the rules also says that the class's notes have been read."""
    check_set_rules(actor, lock(jrwa_class))
    require_revision(jrwa_class, revision)
    if not jrwa_class.is_leaf and (
        trigger_event or transfer_term is not None or transfer_exempt or kept_on_paper
    ):
        raise Refused(_("Rules are set on final classes."))
    if jrwa_class.trigger_event and not trigger_event and jrwa_class.jrwa.state not in NOT_YET_IN_FORCE:
        require_reason(reason)  # Cases that waited for the event may fall due at once.
    changed = assign(
        jrwa_class,
        trigger_event=trigger_event,
        transfer_term=transfer_term,
        transfer_exempt=transfer_exempt,
        kept_on_paper=kept_on_paper,
        needs_review=False,
    )
    jrwa_class.revision += 1
    jrwa_class.save()
    reassess(Case.objects.filter(jrwa_class=jrwa_class))
    audit.record(actor, events.CLASS_RULES_SET, jrwa_class, reason=reason, **changed)
