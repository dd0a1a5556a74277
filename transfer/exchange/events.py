from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

CHECK_ORDERED = Event("package_check.ordered", _("Package uploaded to be checked"))
PACKAGE_CHECKED = Event("package_check.finished", _("Package checked"))
IMPORT_UPLOADED = Event("package_import.uploaded", _("Package uploaded to be imported"))
IMPORT_ORDERED = Event("package_import.ordered", _("Import of the package ordered"))
PACKAGE_IMPORTED = Event("package_import.loaded", _("Package imported"))
EXPORT_ORDERED = Event("export.ordered", _("Export ordered"))
CASE_EXPORTED = Event("export.case_included", _("Case included in an export"))
EXPORT_WRITTEN = Event("export.written", _("Export written"))
EXPORT_DOWNLOADED = Event("export.downloaded", _("Export downloaded"))
COPY_DISCARDED = Event("exchange.discarded", _("Copy deleted"))

DETAIL_LABELS.update(sha256="SHA-256", export=_("Export no."), package_import=_("Package import no."))
