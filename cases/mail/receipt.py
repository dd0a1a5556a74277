"""The receipt for a letter that was handed in."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cases.mail.models import IncomingItem
from cases.models import DocumentFile
from formats.dates import display_date
from formats.printouts import Block, Facts, Printout, Signatures, Signer, Table, TableColumn
from office.papers import letterhead


def receipt(item: IncomingItem, files: Sequence[DocumentFile]) -> Printout:
    facts = [
        (_("Number"), item.sign),
        (_("Received on"), item.received_on),
        (_("Registered on"), display_date(item.registered_at.isoformat())),
        (_("Sender"), item.correspondent),
        (_("Title"), item.document.title),
        (_("Sender's reference"), item.reference),
        (_("Delivery"), item.get_method_display()),
        (_("Attachments"), item.attachment_count),
    ]
    blocks: list[Block] = [Facts([(label, value) for label, value in facts if value not in (None, "")])]
    if files:
        columns = [TableColumn(_("File")), TableColumn("SHA-256", 2)]
        blocks.append(Table(columns, [(file.name, file.sha256) for file in files]))
    blocks.append(Signatures([Signer(_("Registered by"), str(item.registered_by))]))
    return letterhead(_("Confirmation of receipt of a letter"), blocks)
