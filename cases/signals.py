"""How the apps above keep in step with cases and documents. Each is sent inside the change."""

from django.dispatch import Signal

# actor, cases: a list of cases that were created, or whose title, sign or description changed.
cases_described = Signal()
# actor, document, has_new_files
document_described = Signal()
# new_ids, filed_ids: documents that an import saved in bulk, and those that it put in new cases.
# It takes the place of `document_described` and `document_filed`, so a receiver makes no query for each.
documents_imported = Signal()
# actor, document, case
document_filed = Signal()
# actor, case. A receiver raises `Refused` to keep the case open.
case_closing = Signal()
# case. A receiver returns True if its procedure has relied on what the case holds, so that it must not grow.
case_reliance_asked = Signal()
# actor, unit. A unit was closed down and its open cases have passed on.
unit_closed = Signal()
# actor, hold
hold_placed = Signal()
# cases: a list. Sent before erasure: a receiver erases what it holds about them, all but their stubs.
case_erasing = Signal()
# documents: a list of at most 500, likewise.
document_erasing = Signal()
# documents: a list of at most 500. Their bytes are about to go: a receiver drops what it derived from them.
files_erasing = Signal()
# files: unsaved rows whose bytes are stored. The one signal sent before the change, so a receiver may read them.
files_received = Signal()
# metadata, files. A receiver returns the metadata with its gaps filled from the files, or None.
metadata_wanted = Signal()
