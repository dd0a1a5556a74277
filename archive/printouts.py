"""The archive's papers and labels. They are in Polish, whatever language the user reads."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django_stubs_ext import StrOrPromise

from archive.models import Access, AccessRequest, Intake, StoreIntake, Withdrawal
from cases.mail.models import IncomingItem, Section
from cases.models import Case, CaseState
from formats.dates import local_day
from formats.printouts import (
    Block,
    Facts,
    Label,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office.models import Verdict
from office.papers import letterhead
from office.selectors import the_body
from office.web.display import as_text


def filled_facts(*pairs: tuple[StrOrPromise, object]) -> Facts:
    return Facts([(str(label), text) for label, value in pairs if (text := as_text(value))])


def span_of(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def years_of(case: Case) -> str:
    return case.dates_as_typed or span_of(case.first_day.year, case.last_day.year)


def full_title(case: Case) -> str:
    """The class's heading, then the kind of papers (instrukcja archiwalna § 14)."""
    if case.class_heading.casefold() in case.title.casefold():
        return case.title
    return " – ".join(filter(None, [case.class_heading, case.title]))


def fate_of(case: Case, intake: Intake) -> str:
    """The last column of the spis. Prefetch `withdrawals`."""
    for withdrawal in case.withdrawals.all():
        if withdrawal.number and withdrawal.shelf_mark.startswith(f"{intake.number}/"):
            return _("Withdrawn, protocol %(number)s") % {"number": withdrawal.number}
    if case.state == CaseState.DESTROYED:
        return f"{_('Destroyed on')} {case.destroyed_on:%d.%m.%Y} {case.consent_number}".strip()
    return f"{_('Transferred on')} {case.transferred_on:%d.%m.%Y}" if case.transferred_on else ""


@translation.override("pl")
def spis_printout(intake: Intake) -> Printout:
    items = intake.items.select_related("case").prefetch_related("case__withdrawals").order_by("position")
    columns = [
        TableColumn(pgettext("spis", "No."), 0.4, "right"),
        TableColumn(_("Sign of the folder"), 1.4),
        TableColumn(_("Title of the folder or volume"), 3.6),
        TableColumn(_("Year opened"), 0.7, "center"),
        TableColumn(_("Covering dates"), 1),
        TableColumn(_("Cat."), 0.5, "center"),
        TableColumn(_("Volumes"), 0.6, "right"),
        TableColumn(_("Place in the archive"), 1.3),
        TableColumn(_("Date of destruction or transfer"), 1.3),
    ]
    rows = [
        [
            item.position, item.case.sign, full_title(item.case), item.case.year, years_of(item.case),
            item.case.category, item.case.volumes, item.case.location, fate_of(item.case, intake),
        ]
        for item in items
    ]  # fmt: skip
    facts = filled_facts(
        (_("Handed over by"), intake.unit_name), (_("Creator, if another"), intake.creator_name)
    )
    signers = [
        Signer(_("Drawn up by"), intake.prepared_by_name),
        Signer(_("Head of unit"), intake.head_name),
        Signer(_("Taken in by"), intake.accepted_by_name),
    ]
    total = _("Items: %(items)s. Volumes: %(volumes)s.") % {
        "items": len(items),
        "volumes": sum(item.case.volumes for item in items),
    }
    return letterhead(
        _("Spis zdawczo-odbiorczy no. %(number)s") % {"number": intake.number or "……"},
        [facts, Table(columns, rows), Paragraph(total), Signatures(signers)],
        on=intake.accepted_on or intake.submitted_on,
        subtitle=_("Archival materials (category A)") if intake.is_archival else _("Non-archival records"),
        landscape=True,
    )


def store_heads() -> list[str]:
    return [_("Part of the store"), _("Places"), _("Numbers in the incoming register"), _("Items")]


def store_rows(taken: StoreIntake) -> list[list[object]]:
    def span(*ends: object) -> str:
        return " – ".join(map(str, dict.fromkeys(ends)))

    def entry(number: int) -> str:
        return IncomingItem(year=taken.year, number=number).sign

    return [
        [
            str(Section(part["section"]).label),
            span(*(f"{part[end]}/{taken.year}" for end in ("first_place", "last_place"))),
            span(entry(part["first_entry"]), entry(part["last_entry"])) if part["first_entry"] else "",
            part["count"],
        ]
        for part in taken.parts
    ]


@translation.override("pl")
def store_printout(taken: StoreIntake) -> Printout:
    """Instrukcja archiwalna § 13."""
    columns = [TableColumn(pgettext("spis", "No."), 0.25, "right"), *map(TableColumn, store_heads())]
    signers = [Signer(_("Handed over by")), Signer(_("Taken in by"), taken.intake.accepted_by_name)]
    return letterhead(
        _("Spis zdawczo-odbiorczy no. %(number)s") % {"number": taken.intake.number},
        [
            filled_facts((_("Year"), taken.year), (_("Place in the archive"), taken.location)),
            Table(columns, [[number, *row] for number, row in enumerate(store_rows(taken), 1)]),
            Signatures(signers),
        ],
        on=taken.intake.accepted_on,
        subtitle=str(taken.store),
    )


def folder_labels(cases: Iterable[Case]) -> Iterator[Label]:
    """One for each volume."""
    body = the_body().name
    for case in cases:
        for volume in range(1, max(case.volumes, 1) + 1):
            yield Label(
                title=full_title(case),
                body=body,
                unit=case.unit_name or case.unit_symbol,
                sign=case.sign,
                category=case.category,
                dates=years_of(case),
                volume=f"{volume}/{case.volumes}" if case.volumes > 1 else "",
                shelf_mark=case.shelf_mark,
                location=case.location,
            )


def _mark_order(mark: str) -> list[tuple[int, str]]:
    return [(len(part), part) for part in mark.split("/")]


def box_labels(cases: Iterable[Case]) -> Iterator[Label]:
    """One for each location, with the shelf marks that lie there. `cases` are ordered by location."""
    body = the_body().name
    for location, found in groupby(cases, key=lambda case: case.location):
        box = list(found)
        first, last = min(case.first_day.year for case in box), max(case.last_day.year for case in box)
        marks = sorted({case.shelf_mark for case in box} - {""}, key=_mark_order)
        yield Label(
            body=body,
            unit=", ".join(sorted({case.unit_name or case.unit_symbol for case in box} - {""})),
            category=", ".join(sorted({case.category for case in box} - {""})),
            dates=span_of(first, last),
            shelf_mark=", ".join(_runs(marks)),
            location=location,
        )


def _runs(marks: list[str]) -> Iterator[str]:
    """7/1, 7/2, 7/3 and 7/9 as 7/1–3 and 7/9: a range must not claim a folder that lies elsewhere."""

    def run_of(indexed: tuple[int, str]) -> object:
        spis, _slash, item = indexed[1].rpartition("/")
        return (spis, int(item) - indexed[0]) if item.isdecimal() else indexed[1]

    for _run, found in groupby(enumerate(marks), run_of):
        run = [mark for _index, mark in found]
        yield run[0] if len(run) == 1 else f"{run[0]}–{run[-1].rpartition('/')[2]}"


def sought_in(request: AccessRequest) -> str:
    """Folders share signs, and the applicant may not be allowed the title."""
    case = request.case
    return request.records or as_text(case and [case, years_of(case), case.sign and case.shelf_mark])


@translation.override("pl")
def request_printout(request: AccessRequest) -> Printout:
    """Karta udostępnienia: signed by the applicant and whoever consents, and again at the return."""
    blocks: list[Block] = [
        filled_facts(
            (_("Who asks"), request.applicant_name),
            (_("Unit that made the records"), request.unit and request.unit.name),
            (_("Records sought"), sought_in(request)),
            (_("Covering dates"), request.dates),
            (_("Form of access"), request.get_form_display()),
            (_("Purpose"), request.reason),
            (_("Decision"), "" if request.verdict == Verdict.PENDING else request.get_verdict_display()),
            (_("Remarks"), request.remarks),
        ),
        Signatures(
            [
                Signer(_("Who asks"), request.applicant_name),
                Signer(_("Consent given by"), request.decided_by_name, request.decided_by_post),
            ]
        ),
    ]
    if given := list(request.accesses.select_related("case").order_by("pk")):
        heads = [
            _("Case sign"),
            _("Shelf mark"),
            _("Made available on"),
            _("Last day"),
            _("Returned or ended on"),
        ]
        rows = [[str(a.case), a.case.shelf_mark, a.given_on, a.due_on, a.ended_on] for a in given]
        blocks += [
            Table([TableColumn(head) for head in heads], rows),
            Signatures([Signer(_("I confirm receipt")), Signer(_("Return accepted by"))]),
        ]
    return letterhead(str(request), blocks, on=local_day(request.requested_at))


def _described(case: Case, shelf_mark: str) -> list[tuple[str, object]]:
    return [(_("Case sign"), case.sign), (_("Title"), case.title), (_("Shelf mark"), shelf_mark)]


@translation.override("pl")
def loss_printout(access: Access) -> Printout:
    """§ 34."""
    borrower = access.request.applicant_name
    facts = filled_facts(
        *_described(access.case, access.case.shelf_mark),
        (_("Borrower"), borrower),
        (_("Made available on"), access.given_on),
        (_("Reported lost on"), access.lost_on),
        (_("Returned or ended on"), access.ended_on),
        (_("What happened"), access.remarks),
    )
    signers = [Signer(_("Borrower"), borrower), Signer(_("The body's archivist"))]
    return letterhead(
        _("Protocol of loss of or damage to records"),
        [facts, Signatures(signers)],
        on=access.ended_on if access.is_damaged else access.lost_on,
        reference=str(access),
    )


@translation.override("pl")
def withdrawal_printout(withdrawal: Withdrawal) -> Printout:
    """§ 36."""
    facts = filled_facts(
        (_("Unit"), withdrawal.unit_name),
        *_described(withdrawal.case, withdrawal.shelf_mark),
        (_("Reason"), withdrawal.reason),
    )
    signers = [
        Signer(_("Head of unit"), str(withdrawal.requested_by)),
        Signer(_("The body's archivist"), withdrawal.decided_by_name, withdrawal.decided_by_post),
    ]
    return letterhead(
        _("Protocol no. %(number)s of withdrawal from the archive") % {"number": withdrawal.number},
        [facts, Signatures(signers)],
        on=local_day(withdrawal.decided_at or withdrawal.requested_at),
    )
