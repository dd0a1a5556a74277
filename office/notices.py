"""Telling people that something needs them."""

from collections.abc import Iterable

from office.models import Notice, User


def notify(users: Iterable[User], message: str, url: str = "", **values: str | int) -> None:
    """Give each user a notice, unless they have the same one unread.

    Mark `message` with `gettext_noop`. Notices outlive destruction and may be mailed, so the values are
    signs, numbers and names of staff, never a record's content.
    """
    for user in set(users):
        unread = Notice.objects.filter(user=user, message=message, url=url, read_at=None)
        if not any(notice.values == values for notice in unread):
            Notice.objects.create(user=user, message=message, values=values, url=url)
