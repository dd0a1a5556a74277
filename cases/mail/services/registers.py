"""The incoming and the outgoing register."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.utils import translation
from django.utils.translation import gettext as _

from cases.description import DELIVERED_BY, SENDER_REFERENCE, SENT_BY, sender_reference
from cases.mail import events, signals
from cases.mail.models import ON_PAPER, IncomingItem, Method, OutgoingItem, PaperStore, Section
from cases.mail.parties import with_address
from cases.mail.selectors import visible_entries
from cases.mail.services.contacts import add_contact
from cases.mail.services.originals import put_away
from cases.mail.services.registering import register
from cases.models import Case, Direction, Document
from cases.selectors.documents import holders_of_files, holding_same_files
from cases.selectors.visibility import workable_documents
from cases.services.custody import require_open
from cases.services.documents import key_reused, save_metadata
from cases.services.filing import check_file, check_relate, require_kept
from cases.services.opening import require_not_future
from formats.content.email import Email
from formats.metadata.model import EventDate, Identifier, Metadata, OtherSubject, Recipient
from formats.metadata.parties import Party
from formats.metadata.values import DateType
from office import audit, clock
from office.changes import assign, change, lock, next_number, require_revision
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS
from office.selectors import units_of
from office.store import Upload

MAX_ADDRESSEES = 500
NO_PAPER = "none"


@dataclass(frozen=True)
class Delivery:
    method: str = ""
    tracking_number: str = ""
    attachment_count: int | None = None
    remarks: str = ""


def _new_entry(actor: User, series: str) -> dict[str, Any]:
    year = clock.today().year
    number = next_number(f"mail:{series}:{year}")
    return {"year": year, "number": number, "unit": actor.unit, "registered_by": actor}


def _with_date(metadata: Metadata, type: DateType, day: date) -> Metadata:
    event = EventDate(type=type, on=day.isoformat())
    return (
        metadata
        if event in metadata.dates
        else metadata.model_copy(update={"dates": [*metadata.dates, event]})
    )


def _with_receipt(metadata: Metadata, day: date) -> Metadata:
    """A letter comes in once."""
    others = [event for event in metadata.dates if event.type != "otrzymany"]
    return _with_date(metadata.model_copy(update={"dates": others}), "otrzymany", day)


def _with_identifier(metadata: Metadata, type: str, value: str) -> Metadata:
    identifiers = [*metadata.identifiers, Identifier(type=type, value=value)]
    return metadata.model_copy(update={"identifiers": identifiers})


def _with_methods(metadata: Metadata, key: str, methods: Iterable[str]) -> Metadata:
    """Instrukcja kancelaryjna, annex 1. The record is Polish, whatever the language of the page."""
    with translation.override("pl"):
        named = [OtherSubject(key=key, value=str(Method(method).label)) for method in sorted(set(methods))]
    other = [entry for entry in metadata.subjects.other if entry.key != key] + named
    return metadata.model_copy(update={"subjects": metadata.subjects.model_copy(update={"other": other})})


def _enter_incoming(
    actor: User, document: Document, day: date, delivery: Delivery, paper: str, store: PaperStore | None
) -> IncomingItem:
    require_not_future(day, "received_on")
    if not document.correspondent:
        raise Refused(_("Give the sender."), field="party_name")
    item = IncomingItem.objects.create(
        document=document,
        received_on=day,
        correspondent=document.correspondent,
        reference=sender_reference(document),
        **asdict(delivery),
        **_new_entry(actor, "incoming"),
    )
    audit.record(actor, events.RECEIVED, item, register_number=item.sign, method=item.method)
    metadata = _with_identifier(_with_receipt(document.entered(), day), "numer wpływu", item.sign)
    save_metadata(actor, document, _with_methods(metadata, DELIVERED_BY, [item.method]))
    if not paper and item.method in ON_PAPER:
        paper = Section.SCANNED if document.files.exists() else Section.NOT_SCANNED
    # In a class that is kept on paper, the original goes into the case's folder.
    if paper not in ("", NO_PAPER) and not document.cases.filter(medium="paper").exists():
        put_away(actor, document, paper, store)
    return item


def _refuse_duplicates(actor: User, document: Document, uploaded: int) -> None:
    checksums = list(document.files.values_list("sha256", flat=True)[:uploaded])
    if not holders_of_files(checksums).exclude(document=document).exists():
        return
    # The mail room knows a letter from its register, even after the letter has gone to another unit.
    entries = visible_entries(actor, IncomingItem).filter(document__in=holders_of_files(checksums))
    item = entries.order_by("pk").first()
    earlier = item.document if item else holding_same_files(actor, checksums).exclude(pk=document.pk).first()
    if earlier:
        where = f"{item.sign}, „{earlier}”" if item else f"„{earlier}”"
        raise Refused(
            _("The same file is already registered: %(document)s. Confirm if it has really come again.")
            % {"document": where},
            field="allow_duplicate",
        )


def register_incoming(
    actor: User,
    case: Case | None = None,
    *,
    files: Sequence[Upload] = (),
    metadata: Metadata | None = None,
    received_on: date | None = None,
    reference: str = "",
    method: str = "",
    tracking_number: str = "",
    attachment_count: int | None = None,
    remarks: str = "",
    paper: str = "",
    store: PaperStore | None = None,
    allow_duplicate: bool = False,
    **details: Any,
) -> IncomingItem:
    """`paper` is a `Section` or `NO_PAPER`; by default it follows from the method and the files."""
    day = received_on or clock.today()
    require_not_future(day, "received_on")
    metadata = _with_date(metadata or Metadata(), "otrzymany", day)
    if reference:
        metadata = _with_identifier(metadata, SENDER_REFERENCE, reference)

    def enter(document: Document, email: Email | None) -> None:
        if not allow_duplicate:
            _refuse_duplicates(actor, document, len(files))
        delivery = Delivery(method or Method.POST, tracking_number, attachment_count, remarks)
        if email:
            counted = document.files.count() - 1 if attachment_count is None else attachment_count
            delivery = replace(delivery, method=method or Method.EMAIL, attachment_count=counted)
        _enter_incoming(actor, document, day, delivery, paper, store)

    document = register(
        actor,
        case,
        files=files,
        metadata=metadata,
        direction=Direction.INCOMING,
        needs_file=False,
        then=enter,
        **details,
    )
    if item := IncomingItem.objects.filter(document=document).first():
        return item
    raise key_reused()


def check_receive(actor: User, document: Document) -> None:
    if document.direction != Direction.INCOMING or IncomingItem.objects.filter(document=document).exists():
        raise Refused(_("Only an incoming letter that has no number can be entered in the register."))
    check_file(actor, document)
    check_relate(actor, document)


@change()
def receive_document(
    actor: User,
    document: Document,
    *,
    received_on: date | None = None,
    method: str = "",
    paper: str = "",
    store: PaperStore | None = None,
    **delivery: Any,
) -> IncomingItem:
    """Give its number to a letter that was added straight to a case."""
    check_receive(actor, lock(document))
    how = Delivery(method or Method.POST, **delivery)
    return _enter_incoming(actor, document, received_on or clock.today(), how, paper, store)


def _enter_outgoing(
    actor: User, document: Document, addressee: Party | None, day: date, delivery: Delivery, key: str = ""
) -> OutgoingItem:
    require_not_future(day, "sent_on")
    metadata = document.entered()
    addressees = [recipient.party for recipient in metadata.recipients]
    if addressee and addressee not in addressees:
        recipients = [*metadata.recipients, Recipient(party=addressee)]
        metadata = metadata.model_copy(update={"recipients": recipients})
    if not (addressees := [addressee] if addressee else addressees):
        raise Refused(_("Give the addressee."), field="party_name")
    if len(addressees) > MAX_ADDRESSEES:
        raise Refused(
            _("At most %(limit)s addressees can be entered at once. Give them a collective name.")
            % {"limit": MAX_ADDRESSEES},
            field="party_name",
        )
    items = OutgoingItem.objects.bulk_create(
        OutgoingItem(
            document=document,
            sent_on=day,
            correspondent=with_address(party),
            idempotency_key=key,
            **asdict(delivery),
            **_new_entry(actor, "outgoing"),
        )
        for party in addressees
    )
    noted = [(item, {"register_number": item.sign, "method": item.method}) for item in items]
    audit.record_many(actor, events.SENT, noted)
    for item in items:
        metadata = _with_identifier(metadata, "numer wysyłki", item.sign)
    document.direction = Direction.OUTGOING
    methods = document.outgoing_items.values_list("method", flat=True)
    save_metadata(actor, document, _with_methods(_with_date(metadata, "wyslany", day), SENT_BY, methods))
    return items[0]


def register_outgoing(
    actor: User,
    case: Case | None = None,
    *,
    metadata: Metadata | None = None,
    sent_on: date | None = None,
    method: str = "",
    tracking_number: str = "",
    attachment_count: int | None = None,
    remarks: str = "",
    **details: Any,
) -> OutgoingItem:
    """A new document that goes out at once. It needs no case. Each addressee gets a number; the first is returned."""
    day = sent_on or clock.today()
    require_not_future(day, "sent_on")
    metadata = _with_date(metadata or Metadata(), "wyslany", day)

    def enter(document: Document, email: Email | None) -> None:
        how = method or (Method.EMAIL if email else Method.POST)
        delivery = Delivery(how, tracking_number, attachment_count, remarks)
        _enter_outgoing(actor, document, None, day, delivery)

    document = register(
        actor, case, metadata=metadata, direction=Direction.OUTGOING, needs_file=False, then=enter, **details
    )
    if item := document.outgoing_items.order_by("pk").first():
        return item
    raise key_reused()


def check_send(actor: User, document: Document) -> None:
    if document.direction == Direction.INCOMING:
        raise Refused(_("An incoming letter is not sent. Prepare a reply, or a covering letter."))
    check_file(actor, document)
    check_relate(actor, document)
    signals.document_sending.send(Document, actor=actor, document=document)


@change()
def send_document(
    actor: User,
    document: Document,
    *,
    addressee: Party | None = None,
    sent_on: date | None = None,
    method: str = "",
    new_contact: Mapping[str, str] | None = None,
    idempotency_key: str = "",
    **delivery: Any,
) -> OutgoingItem:
    """Enter a dispatch to the addressee, or else one to each of the document's own."""
    WORK_ON_RECORDS.require(actor)
    tried = document.outgoing_items.filter(registered_by=actor, idempotency_key=idempotency_key)
    if idempotency_key and (earlier := tried.order_by("pk").first()):
        return earlier
    check_send(actor, lock(document))
    if new_contact:
        add_contact(actor, **new_contact)
    how = Delivery(method or Method.POST, **delivery)
    return _enter_outgoing(actor, document, addressee, sent_on or clock.today(), how, idempotency_key)


def check_correct(actor: User, item: IncomingItem | OutgoingItem) -> None:
    WORK_ON_RECORDS.require(actor)
    require_kept(item.document)
    if not (
        item.unit_id in units_of(actor) or workable_documents(actor).filter(pk=item.document_id).exists()
    ):
        raise PermissionDenied(_("This document is not yours to work on."))
    for case in item.document.cases.all():
        require_open(case)


@change()
def correct_item(
    actor: User, item: IncomingItem | OutgoingItem, *, revision: int | None = None, **delivery: Any
) -> None:
    """The number never changes. The title and the sender follow the document's metadata."""
    check_correct(actor, lock(item))
    require_revision(item, revision)
    before = item.received_on if isinstance(item, IncomingItem) else item.sent_on
    changed = assign(item, **delivery)
    for name in changed.keys() & {"received_on", "sent_on"}:
        require_not_future(delivery[name], name)
    if changed:
        item.revision += 1
        item.save()
        audit.record(actor, events.ITEM_CORRECTED, item, register_number=item.sign, **changed)
        document = lock(item.document)
        save_metadata(actor, document, _corrected(document.entered(), item, changed.keys(), before))


def _corrected(
    metadata: Metadata, item: IncomingItem | OutgoingItem, fields: Collection[str], day_before: date
) -> Metadata:
    """What the metadata repeats of the register follows its entry."""
    if "method" in fields:
        entries = type(item).objects.filter(document=item.document)
        key = DELIVERED_BY if isinstance(item, IncomingItem) else SENT_BY
        metadata = _with_methods(metadata, key, entries.values_list("method", flat=True))
    if isinstance(item, IncomingItem) and "received_on" in fields:
        return _with_receipt(metadata, item.received_on)
    if isinstance(item, OutgoingItem) and "sent_on" in fields:
        # It may have gone to somebody else on the earlier day.
        if not item.document.outgoing_items.filter(sent_on=day_before).exists():
            wrong = EventDate(type="wyslany", on=day_before.isoformat())
            metadata = metadata.model_copy(update={"dates": [e for e in metadata.dates if e != wrong]})
        return _with_date(metadata, "wyslany", item.sent_on)
    return metadata
