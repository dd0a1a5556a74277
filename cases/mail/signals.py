from django.dispatch import Signal

# actor, document. Sent inside the change; a receiver raises `Refused` to keep the letter from going out.
document_sending = Signal()
