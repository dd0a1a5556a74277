from django.dispatch import Signal

# actor, user. Sent inside the change.
user_deactivated = Signal()
