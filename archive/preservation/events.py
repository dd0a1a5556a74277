from django.utils.translation import gettext_lazy as _

from office.audit import Event

PROCEDURE_ADOPTED = Event("preservation.procedure_adopted", _("Storage procedure recorded"))
CHECK_STARTED = Event("preservation.check_started", _("Checksum check started"))
CHECK_FINISHED = Event("preservation.check_finished", _("Checksum check finished"))
FAULT_FOUND = Event("preservation.fault_found", _("Faulty file found"))
FAULT_MENDED = Event("preservation.fault_mended", _("File found sound again"))
REVIEW_STARTED = Event("preservation.review_started", _("Review of a sample started"))
SAMPLE_DRAWN = Event("preservation.sample_drawn", _("Sample drawn"))
SAMPLE_JUDGED = Event("preservation.sample_judged", _("File of the sample looked at"))
REVIEW_CONCLUDED = Event("preservation.review_concluded", _("Review of a sample concluded"))
MOVE_PLANNED = Event("preservation.move_planned", _("Move to new storage planned"))
MOVE_REPLANNED = Event("preservation.move_replanned", _("Plan of the move changed"))
MOVE_STARTED = Event("preservation.move_started", _("Copying to new storage begun"))
MOVE_VERIFIED = Event("preservation.move_verified", _("Copies on new storage verified"))
MOVE_COMPLETED = Event("preservation.move_completed", _("New storage taken into use"))
MOVE_CANCELLED = Event("preservation.move_cancelled", _("Move to new storage called off"))
