from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

JRWA_DRAFTED = Event("jrwa.drafted", _("Draft of the JRWA made"))
JRWA_RENAMED = Event("jrwa.renamed", _("JRWA renamed"))
JRWA_DISCARDED = Event("jrwa.discarded", _("Draft of the JRWA discarded"))
JRWA_ADOPTED = Event("jrwa.adopted", _("JRWA adopted"))
JRWA_ADOPTION_WITHDRAWN = Event("jrwa.adoption_withdrawn", _("Adoption of the JRWA withdrawn"))
JRWA_IN_FORCE = Event("jrwa.in_force", _("JRWA came into force"))
JRWA_RETIRED = Event("jrwa.retired", _("JRWA ceased to be in force"))
CLASS_ADDED = Event("jrwa_class.added", _("Class added"))
CLASS_EDITED = Event("jrwa_class.edited", _("Class changed"))
CLASS_DELETED = Event("jrwa_class.deleted", _("Class deleted"))
CLASS_RULES_SET = Event("jrwa_class.rules_set", _("Rules of the class changed"))
CLASS_MAPPED = Event("jrwa_class.mapped", _("Counterpart of a class chosen"))

DETAIL_LABELS.update(classes=_("Classes"), old=_("Previous class"), new=_("Counterpart"), symbol=_("Symbol"))
