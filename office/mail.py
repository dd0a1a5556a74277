"""Sending e-mail from a job."""

import ssl
from smtplib import SMTPDataError, SMTPNotSupportedError, SMTPRecipientsRefused

from django.core.mail import send_mail
from django.utils.translation import gettext as _

from office.errors import Refused

PERMANENT_REPLIES = range(500, 600)


class Undeliverable(Refused):
    """The server refuses this message or its address, and may take others."""


def send(subject: str, text: str, address: str) -> None:
    """What may pass by itself is a `ConnectionError`, which a job waits out. A wrong password is `Refused`."""
    try:
        send_mail(subject, text, None, [address])
    except OSError as error:
        if getattr(error, "smtp_code", 0) not in PERMANENT_REPLIES and not isinstance(
            error, SMTPRecipientsRefused | SMTPNotSupportedError | ssl.SSLCertVerificationError
        ):
            raise ConnectionError from error
        refusal = Undeliverable if isinstance(error, SMTPRecipientsRefused | SMTPDataError) else Refused
        problem = _("The mail server did not take the message (%(cause)s). Check NDAP_RM_SMTP_URL.")
        raise refusal(problem % {"cause": type(error).__name__}) from error
