"""Registering a document as a user does it: with an e-mail read, a case or class, and the address book."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from cases.jrwa.models import JrwaClass
from cases.mail.emails import unpacked
from cases.mail.services.contacts import add_contact
from cases.models import Case, Direction, Document
from cases.services.documents import register_document
from cases.services.filing import check_handle, classify_document, link
from formats.content.email import Email
from formats.metadata.model import Metadata, Recipient
from office.changes import lock
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS
from office.store import Upload


def register(
    actor: User,
    case: Case | None = None,
    *,
    files: Sequence[Upload] = (),
    metadata: Metadata | None = None,
    jrwa_class: JrwaClass | None = None,
    new_contact: Mapping[str, str] | None = None,
    then: Callable[[Document, Email | None], object] | None = None,
    **details: Any,
) -> Document:
    """As `register_document`, whose `then` is here also given the e-mail."""
    WORK_ON_RECORDS.require(actor)
    if case and jrwa_class:
        raise Refused(_("Choose a case or a class, not both."), field="jrwa_class")
    uploads, described, email = unpacked(files, metadata or Metadata())

    def finish(document: Document) -> None:
        if then:
            then(document, email)
        if jrwa_class:
            classify_document(actor, document, jrwa_class=jrwa_class)
        if new_contact:
            add_contact(actor, **new_contact)

    return register_document(actor, case, files=uploads, metadata=described, then=finish, **details)


def check_reply(actor: User, letter: Document) -> None:
    check_handle(actor, letter)
    if letter.direction != Direction.INCOMING:
        raise Refused(_("Only an incoming letter can be answered."))


def reply(actor: User, letter: Document, *, metadata: Metadata | None = None, **details: Any) -> Document:
    """An outgoing document that refers to the letter, addressed to its sender unless another is given."""
    metadata = metadata or Metadata()
    senders = [Recipient(party=c.party) for c in letter.entered().creators if c.role == "stworzyl"]

    def relate(answer: Document, email: Email | None) -> None:
        check_reply(actor, lock(letter))
        link(actor, answer, letter, "odnosiSieDo")

    addressed = metadata.model_copy(update={"recipients": metadata.recipients or senders})
    return register(actor, metadata=addressed, direction=Direction.OUTGOING, then=relate, **details)
