"""The bytes of an `Attachment`: `with store.receiving([upload.content]) as [stored], change(): keep(...)`."""

from typing import BinaryIO

from django.utils.translation import gettext as _

from formats.text import single_line
from office import store
from office.errors import Refused
from office.models import Attachment, StoredFile, User


def keep(actor: User, attachment: Attachment, stored: StoredFile, name: str) -> None:
    """Save a received file as the attachment's content, in the place of any that it had."""
    earlier = attachment.stored_id
    stored.save(force_insert=True)
    attachment.stored, attachment.name, attachment.added_by = stored, single_line(name)[-255:], actor
    attachment.save()
    if earlier:
        store.order_deletion([earlier])


def discard(attachment: Attachment) -> None:
    """Let the bytes go; the row stays."""
    if earlier := attachment.stored_id:
        attachment.stored = None
        attachment.save()
        store.order_deletion([earlier])


def stored_file(attachment: Attachment) -> StoredFile:
    if attachment.stored is None:
        raise Refused(_("This file is no longer kept."))
    return attachment.stored


def open_for_download(stored: StoredFile) -> BinaryIO:
    try:
        return store.open_file(stored)
    except FileNotFoundError:
        raise Refused(_("The file is missing from the store. Tell the administrator.")) from None
