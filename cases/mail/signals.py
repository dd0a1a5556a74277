from django.dispatch import Signal

# actor, document. Sent by the guard of sending; a receiver only reads, and raises `Refused` to keep the letter from going out.
document_sending = Signal()
