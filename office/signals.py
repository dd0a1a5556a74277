from django.dispatch import Signal

# Each is sent inside the change, with `actor` and `user`.
user_deactivated = Signal()
email_changed = Signal()
