from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

BODY_FOUNDED = Event("body.founded", _("Installation created"))
JOB_RETRIED = Event("job.retried", _("Job tried again"))
LIST_EXPORTED = Event("list.exported", _("List downloaded"))

DETAIL_LABELS.update(reason=_("Reason"), remarks=_("Remarks"), list=_("List"))
