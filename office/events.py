from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

BODY_FOUNDED = Event("body.founded", _("Installation created"))
BODY_EDITED = Event("body.edited", _("The body's details changed"))
UNIT_CREATED = Event("unit.created", _("Unit created"))
UNIT_EDITED = Event("unit.edited", _("Unit changed"))
USER_CREATED = Event("user.created", _("Account created"))
USER_EDITED = Event("user.edited", _("Account changed"))
USER_DEACTIVATED = Event("user.deactivated", _("Account deactivated"))
USER_REACTIVATED = Event("user.reactivated", _("Account reactivated"))
SUBSTITUTION_SET = Event("substitution.set", _("Deputy appointed"))
SUBSTITUTION_ENDED = Event("substitution.ended", _("Substitution ended"))
JOB_RETRIED = Event("job.retried", _("Job tried again"))
JOB_ACKNOWLEDGED = Event("job.acknowledged", _("Failure of a job acknowledged"))
LIST_EXPORTED = Event("list.exported", _("List downloaded"))

DETAIL_LABELS.update(reason=_("Reason"), remarks=_("Remarks"), list=_("List"))
