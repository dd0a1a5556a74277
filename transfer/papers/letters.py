"""The wniosek, and the short papers that go with it."""

import math
from collections.abc import Iterator
from pathlib import Path

from django.db.models import Max, Min
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from formats.ade import write_wniosek
from formats.dates import local_day
from formats.printouts import (
    Block,
    Facts,
    Heading,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office import clock
from office.models import Unit, User
from office.papers import letterhead
from office.selectors import the_body
from transfer.models import PaperKind, Transfer, WindingUp
from transfer.selectors.lists import cases_of

# For what is written in by hand.
BLANK = "." * 48


def subject_of(transfer: Transfer) -> str:
    if not transfer.is_for_archive:
        text = _("Records of %(period)s, transfer %(number)s")
    elif transfer.is_electronic:
        text = _("Electronic archival records of %(period)s, transfer %(number)s")
    else:
        text = _("Archival records on paper of %(period)s, transfer %(number)s")
    period = _("the year %(years)s") if transfer.years.isdigit() else _("the years %(years)s")
    return text % {"period": period % {"years": transfer.years}, "number": transfer.number}


def parties() -> list[Signer]:
    body = the_body()
    return [
        Signer(_("For the transferring body"), body.head_name, body.head_post),
        Signer(_("For the recipient")),
    ]


def preparer(actor: User) -> Signer:
    """What a command prepares is signed by whoever ran it."""
    return Signer(pgettext("spis", "Prepared by"), *(() if actor.is_system else (str(actor), actor.post)))


def years_between(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def _paragraphs(text: str) -> list[Block]:
    return [Paragraph(line) for line in text.splitlines() if line.strip()]


def _contents(transfer: Transfer) -> Iterator[tuple[str, object]]:
    """Poz. 1518 § 17 ust. 2."""
    body = the_body()
    yield _("Transferring body"), f"{body.name}, {body.address}"
    yield pgettext("transfer", "Recipient"), transfer.recipient or BLANK
    yield _("Body that created the records"), body.name
    yield _("Date of the spis"), local_day(transfer.prepared_at or clock.now())
    yield _("Items of the spis"), transfer.case_count
    yield _("Covering dates"), transfer.years
    if transfer.is_electronic:
        yield _("Documents"), transfer.document_count
        yield _("Expected size"), f"{math.ceil(transfer.size / 2**20)} MB"
        yield _("Form of the package"), transfer.get_container_display()
        yield "SHA-256", transfer.sha256
    else:
        yield _("Volumes"), transfer.volumes
    if transfer.agreement:
        yield _("Agreement on the earlier term"), transfer.agreement
    if transfer.winding_up:
        yield _("Act that winds the body up"), transfer.winding_up.legal_basis
        yield _("Last day of activity"), transfer.winding_up.ends_on


def _enclosures(transfer: Transfer) -> list[Block]:
    kinds = [PaperKind.SPIS, PaperKind.CHANGES, *([PaperKind.HISTORY] if transfer.winding_up else [])]
    lines = (Paragraph(f"{number}. {kind.label}") for number, kind in enumerate(kinds, 1))
    return [Heading(pgettext("transfer", "Enclosures")), *lines]


def application(transfer: Transfer) -> Printout:
    if transfer.is_electronic:
        request = _(
            "Under § 17 of the regulation of 30 October 2006 on handling electronic documents (Dz.U. No. "
            "206, item 1518), I apply for the transfer of the archival records listed in the enclosed "
            "spis."
        )
    else:
        request = _(
            "Under article 5 of the Act of 14 July 1983 on the national archival holdings and archives, I "
            "apply for the transfer of the archival records listed in the enclosed spis."
        )
    body = the_body()
    signer = Signer(_("Signature of the authorised person"), body.head_name, body.head_post)
    return letterhead(
        _("Application for the transfer of archival records"),
        [Paragraph(request), Facts(_contents(transfer)), *_enclosures(transfer), Signatures([signer])],
        subtitle=subject_of(transfer),
        reference=transfer.reference,
        addressee=list(filter(None, (transfer.recipient or BLANK, transfer.recipient_address))),
    )


def write_application_xml(transfer: Transfer, path: Path) -> None:
    assert transfer.prepared_at and transfer.first_day and transfer.last_day
    with path.open("wb") as out:
        write_wniosek(
            out,
            sign=transfer.reference or transfer.number,
            prepared_at=timezone.localtime(transfer.prepared_at),
            spis_date=local_day(transfer.prepared_at),
            earliest=transfer.first_day,
            latest=transfer.last_day,
            cases=transfer.case_count,
            documents=transfer.document_count,
            description=subject_of(transfer),
            parent_id=transfer.ade_number,
        )


def protocol(transfer: Transfer) -> Printout:
    text = _(
        "As its activity ends, the body hands over the records listed in the enclosed spis, and the recipient takes them."
    )
    return letterhead(
        str(PaperKind.PROTOCOL.label),
        [Paragraph(text), Facts(_contents(transfer)), *_enclosures(transfer), Signatures(parties())],
        subtitle=subject_of(transfer),
        reference=transfer.reference,
    )


def _fate(unit: Unit | None, name_then: str) -> str:
    if unit is None or unit.is_historical:
        return ""
    facts = [
        _("later named %(name)s") % {"name": unit.name} if name_then and unit.name != name_then else "",
        _("closed down on %(day)s") % {"day": f"{unit.closed_on:%d.%m.%Y}"} if unit.closed_on else "",
        _("its tasks passed to %(unit)s") % {"unit": unit.successor} if unit.successor else "",
    ]
    return "; ".join(filter(None, facts)) or pgettext("changes", "none")


def changes_note(actor: User, transfer: Transfer) -> Printout:
    """Poz. 1518 § 18 ust. 3: the units as the records name them, then the liaison's own account."""
    units = Unit.objects.select_related("successor").in_bulk()
    named = cases_of(transfer).exclude(unit_symbol="").values_list("unit_symbol", "unit_name", "unit")
    rows = [
        (symbol, name, years_between(first, last), _fate(units.get(unit), name))
        for symbol, name, unit, first, last in named.annotate(first=Min("year"), last=Max("year")).order_by(
            "unit_symbol", "first"
        )
    ]
    columns = [
        TableColumn(_("Symbol"), 0.7),
        TableColumn(_("Unit that created the records"), 2.5),
        TableColumn(_("Covering dates"), 1),
        TableColumn(_("Changes recorded in the system"), 2.5),
    ]
    return letterhead(
        str(PaperKind.CHANGES.label),
        [Table(columns, rows), *_paragraphs(transfer.organisational_changes), Signatures([preparer(actor)])],
        subtitle=subject_of(transfer),
        reference=transfer.reference,
    )


def history(winding_up: WindingUp) -> Printout:
    """Poz. 1518 § 18 ust. 4."""
    facts = Facts(
        [
            (_("Act that winds the body up"), winding_up.legal_basis),
            (_("Last day of activity"), winding_up.ends_on),
            (_("Successor or keeper of the records"), winding_up.successor),
        ]
    )
    return letterhead(
        str(PaperKind.HISTORY.label), [facts, *_paragraphs(winding_up.history)], subtitle=the_body().name
    )


def carrier(transfer: Transfer) -> Printout:
    """Poz. 1519 § 5. What only a person can state is left blank until they do."""
    facts = [
        (_("Marking of the carrier"), transfer.carrier_label or str(transfer)),
        (_("Transferring body"), the_body().name),
        (_("Contents of the carrier"), subject_of(transfer)),
        (_("Written to the carrier on"), transfer.carrier_written_on or BLANK),
        (_("Information protected by law"), transfer.carrier_protection or BLANK),
        (_("Program that wrote the package"), "ndap-rm"),
        (_("Devices and other programs used"), transfer.carrier_devices or BLANK),
        (_("Form of the package"), transfer.get_container_display()),
        ("SHA-256", transfer.sha256),
    ]
    return letterhead(str(PaperKind.CARRIER.label), [Facts(facts)], reference=transfer.reference)
