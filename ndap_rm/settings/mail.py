"""The server that sends e-mail. Without one, nothing is mailed."""

import os
from urllib.parse import unquote, urlsplit

_smtp = urlsplit(os.environ.get("NDAP_RM_SMTP_URL", ""))
_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}

MAIL_ENABLED = bool(_smtp.geturl())
DEFAULT_FROM_EMAIL = os.environ.get("NDAP_RM_MAIL_FROM", "")
try:
    EMAIL_PORT = _smtp.port or _PORTS.get(_smtp.scheme, 25)
except ValueError:
    EMAIL_PORT = 0
if MAIL_ENABLED and not (_smtp.scheme in _PORTS and _smtp.hostname and EMAIL_PORT and DEFAULT_FROM_EMAIL):
    raise SystemExit(
        "NDAP_RM_SMTP_URL must look like smtp+starttls://user:password@host:587 (or smtps://, smtp://), "
        "and NDAP_RM_MAIL_FROM must hold the sender's address."
    )

EMAIL_HOST = _smtp.hostname or ""
EMAIL_HOST_USER = unquote(_smtp.username or "")
EMAIL_HOST_PASSWORD = unquote(_smtp.password or "")
EMAIL_USE_TLS = _smtp.scheme == "smtp+starttls"
EMAIL_USE_SSL = _smtp.scheme == "smtps"
EMAIL_TIMEOUT = 30
