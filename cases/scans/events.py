from django.utils.translation import gettext_lazy as _

from office.audit import DETAIL_LABELS, Event

SCANS_UPLOADED = Event("scan_batch.uploaded", _("Scans uploaded"))
VALUES_ORDERED = Event("scan_batch.values_ordered", _("Writing of values ordered"))
SCAN_REMOVED = Event("scan_batch.scan_removed", _("Scan removed from the batch"))
REGISTRATION_ORDERED = Event("scan_batch.registration_ordered", _("Registration of the scans ordered"))
BATCH_DELETED = Event("scan_batch.discarded", _("Batch of scans deleted"))
COPY_ORDERED = Event("file.copy_ordered", _("Copy with a changed record ordered"))

DETAIL_LABELS.update(scans=_("Scans"), elements=_("Elements of the record"))
