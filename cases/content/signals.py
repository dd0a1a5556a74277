from django.dispatch import Signal

# document_ids. Sent inside the change that saves what was found in their files.
files_inspected = Signal()
