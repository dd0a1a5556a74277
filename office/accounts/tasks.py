from datetime import timedelta

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from office import clock, jobs, mail
from office.accounts.models import PasswordLink
from office.accounts.selectors import valid_links
from office.accounts.services.passwords import give_secret
from office.changes import change


@jobs.job("accounts.mail_link", gettext_lazy("Mailing a link to set a password"))
def mail_link(run: jobs.Run, link: int) -> None:
    """The secret is made here, so that it is never stored."""
    with change():
        if not (found := valid_links().filter(pk=link).first()):
            return
        give_secret(found)
    text = _(
        "Somebody asked for a new password for the account %(username)s. This link sets it, once, within an hour:"
    ) % {"username": found.user.username}
    closing = _("If it was not you, do nothing: your password stays as it is.")
    letter = f"{text}\n\n{settings.BASE_URL}{found.path}\n\n{closing}\n"
    mail.send(_("A new password for ndap-rm"), letter, found.user.email)


@jobs.job("accounts.tidy", gettext_lazy("Clearing expired sessions and links"), every=timedelta(days=1))
def tidy(run: jobs.Run) -> None:
    SessionStore.clear_expired()
    PasswordLink.objects.filter(expires_at__lt=clock.now()).delete()
