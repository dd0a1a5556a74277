from django.utils.translation import gettext_lazy as _

from office.audit import Event

REBUILD_ORDERED = Event("search.rebuild_ordered", _("Rebuilding of the search index ordered"))
