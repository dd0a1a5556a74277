"""Telling people that something needs them."""

import logging
from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy

from formats.text import single_line
from office import clock, jobs, mail
from office.locks import exclusive
from office.models import Notice, User
from office.queries import in_order
from office.selectors import system_user

logger = logging.getLogger(__name__)

# Setting up a mail server must not send years of old notices.
MAIL_WITHIN = timedelta(days=7)


def notify(users: Iterable[User], message: str, url: str = "", **values: str | int) -> None:
    """Give each user a notice, unless they have the same one unread.

    Mark `message` with `gettext_noop`. Notices outlive destruction and may be mailed, so the values are
    signs, numbers and names of staff, never a record's content.
    """
    for user in set(users):
        unread = Notice.objects.filter(user=user, message=message, url=url, read_at=None)
        if not any(notice.values == values for notice in unread):
            Notice.objects.create(user=user, message=message, values=values, url=url)
            if settings.MAIL_ENABLED and user.email:
                jobs.start(system_user(), mail_notices)


@jobs.job("office.mail_notices", gettext_lazy("Sending notices by e-mail"))
def mail_notices(run: jobs.Run) -> None:
    """A crash between sending and noting it may repeat one message; it never loses one."""
    waiting = Notice.objects.filter(mailed_at=None, read_at=None, user__is_active=True).exclude(
        user__email=""
    )
    with exclusive("mail", wait=True), translation.override(settings.LANGUAGE_CODE):
        for notice in in_order(
            waiting.filter(created_at__gt=clock.now() - MAIL_WITHIN).select_related("user").order_by("pk")
        ):
            text = str(notice)
            link = settings.BASE_URL + (notice.url or "/")
            try:
                mail.send(single_line(text)[:150], f"{text}\n\n{link}\n", notice.user.email)
            except mail.Undeliverable:
                logger.warning("The mail server refused notice %s", notice.pk)
            Notice.objects.filter(pk=notice.pk).update(mailed_at=clock.now())
