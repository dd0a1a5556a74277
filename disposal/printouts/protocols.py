"""Protokół oceny (poz. 1518 § 13 ust. 1) and protokół zniszczenia (§ 14)."""

from collections.abc import Iterator, Sequence

from disposal.models import Consent, Disposal
from disposal.printouts.lines import Line, by_class, by_section, extent_of, years_of
from disposal.printouts.spis import class_table, commission_signers
from formats.dates import local_day
from formats.printouts import (
    Block,
    Facts,
    Heading,
    PageBreak,
    Paragraph,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office.papers import letterhead

ASSESSMENT = "Protokół oceny dokumentacji niearchiwalnej"
DESTRUCTION = "Protokół zniszczenia dokumentacji niearchiwalnej"
NO_CONSENT_NEEDED = "nie jest wymagana (Bc)"
ANNEX_PLACE, ANNEX_ID, ANNEX_SIGN = "Pozycja spisu", "Identyfikator", "Znak"
ANNEX_CLASS, ANNEX_YEARS = "Symbol klasyfikacyjny", "Daty skrajne"
# Read by programs: add columns at the end only.
ANNEX_HEADER = (
    ANNEX_PLACE, ANNEX_ID, ANNEX_SIGN, "Sygnatura archiwalna", ANNEX_CLASS, ANNEX_YEARS,
    "Kategoria", "Liczba dokumentów", "Liczba jednostek", "Numer zgody", "Data zniszczenia",
)  # fmt: skip


def chain_fact(head: str) -> tuple[str, str]:
    number, _colon, digest = head.partition(":")
    return "Dziennik zdarzeń", f"wpis nr {number}, skrót SHA-256:\n{digest[:32]}\n{digest[32:]}"


def _opinions(disposal: Disposal) -> list[Block]:
    verdicts = {True: "bez zastrzeżeń", False: "z zastrzeżeniami", None: "nie wyrażono"}
    rows = [
        [
            opinion.unit,
            opinion.name,
            verdicts[opinion.agrees],
            opinion.given_at and local_day(opinion.given_at),
        ]
        for opinion in disposal.opinions.select_related("unit")
    ]
    columns = [
        TableColumn("Komórka organizacyjna", 3),
        TableColumn("Kierujący", 2),
        TableColumn("Opinia", 1.5),
        TableColumn("Data"),
    ]
    return [Heading("Opinie kierowników komórek organizacyjnych"), Table(columns, rows)] if rows else []


def assessment(disposal: Disposal, lines: Sequence[Line]) -> Printout:
    basis = f", powołana na podstawie: {disposal.commission_basis}," if disposal.commission_basis else ""
    members = [
        [
            number,
            member.name + (" (przewodniczący)" if member.is_chair else ""),
            member.post,
            member.given_at and local_day(member.given_at),
        ]
        for number, member in enumerate(disposal.members.all(), 1)
    ]
    columns = [
        TableColumn("Lp.", 0.4, "right"),
        TableColumn("Imię i nazwisko", 3),
        TableColumn("Stanowisko", 3),
        TableColumn("Data oceny", 1.1),
    ]
    finding = (
        "dokonała oceny dokumentacji niearchiwalnej ujętej w załączonych spisach i stwierdziła, że upłynęły okresy"
        " jej przechowywania oraz że utraciła ona praktyczne znaczenie dla potrzeb podmiotu i dla celów kontrolnych."
    )
    if any(line.needs_appraisal for line in lines):
        finding += " Pozycje oznaczone uwagą „do ekspertyzy” mogą zostać zniszczone dopiero po ekspertyzie archiwalnej."
    counts = [
        (
            f"Spis kategorii {section}",
            f"pozycji spisu: {len(by_class(part))}; w załączniku {extent_of(part, disposal.is_paper)}",
        )
        for section, part in by_section(lines).items()
    ]
    blocks: list[Block] = [
        Paragraph(f"Komisja{basis} w składzie:"),
        Table(columns, members),
        Paragraph(finding),
        Facts([*counts, ("Daty skrajne", years_of(lines)), chain_fact(disposal.chain_at_approval)]),
        *_opinions(disposal),
        Signatures(commission_signers(disposal)),
    ]
    return letterhead(
        ASSESSMENT, blocks, on=disposal.approved_on, subtitle=f"Brakowanie nr {disposal.number}"
    )


def _consents(disposal: Disposal, destroyed: Sequence[Line]) -> str:
    used = Consent.objects.filter(pk__in=disposal.items.filter(state="destroyed").values("consent")).order_by(
        "pk"
    )
    named = [f"nr {consent.number} z dnia {consent.issued_on:%d.%m.%Y}, {consent.issuer}" for consent in used]
    if any(not line.consent_number for line in destroyed):
        named.append("dla dokumentacji elektronicznej kategorii Bc zgoda nie jest wymagana")
    return "\n".join(named) or "—"


def annex_rows(destroyed: Sequence[Line]) -> Iterator[list[object]]:
    for line in destroyed:
        identity = [line.place, line.case_id, line.sign, line.shelf_mark, line.class_symbol, line.years]
        yield [*identity, line.category, line.documents, line.volumes, line.consent_number, line.destroyed_on]


def _annex(disposal: Disposal, destroyed: Sequence[Line], kept: Sequence[Line]) -> Iterator[Block]:
    place, sign = TableColumn("Pozycja spisu", 0.9), TableColumn("Znak lub sygnatura", 2.2)
    if destroyed:
        yield Heading("Załącznik: wykaz zniszczonej dokumentacji")
        columns = [
            place, sign, TableColumn("Daty skrajne", 1.1), TableColumn("Kat.", 0.6),
            TableColumn("Liczba jednostek" if disposal.is_paper else "Liczba dok.", 0.9, "right"),
            TableColumn("Zgoda", 2), TableColumn("Data zniszczenia", 1.2),
        ]  # fmt: skip
        rows = (
            [
                line.place, _known_by(line), line.years, line.category,
                max(line.volumes, 1) if disposal.is_paper else line.documents,
                line.consent_number or NO_CONSENT_NEEDED, line.destroyed_on,
            ]
            for line in destroyed
        )  # fmt: skip
        yield Table(columns, rows)
    if kept:
        yield Heading("Pozycje zatwierdzonego spisu, których nie zniszczono")
        yield Table(
            [place, sign, TableColumn("Przyczyna", 4)],
            ([line.place, _known_by(line), line.why_kept] for line in kept),
        )


def _known_by(line: Line) -> str:
    return ", ".join(filter(None, (line.sign, line.shelf_mark))) or "—"


def destruction(disposal: Disposal, destroyed: Sequence[Line], kept: Sequence[Line]) -> Printout:
    method = disposal.method or (
        "usunięcie z systemu plików, metadanych opisowych, wydobytego tekstu, podglądów i wpisów indeksu;"
        " dokument należący także do zachowanej sprawy pozostaje w tej sprawie"
    )
    days = sorted({line.destroyed_on for line in destroyed if line.destroyed_on})
    facts = [
        (
            "Data zniszczenia",
            " – ".join(f"{day:%d.%m.%Y}" for day in dict.fromkeys(days[:1] + days[-1:])) or "—",
        ),
        ("Protokół oceny", f"z dnia {disposal.approved_on:%d.%m.%Y}"),
        ("Zgoda", _consents(disposal, destroyed)),
        ("Zniszczono", extent_of(destroyed, disposal.is_paper)),
        ("Nie zniszczono", f"pozycji: {len(kept)}"),
        ("Sposób zniszczenia", method),
        chain_fact(disposal.chain_at_end),
    ]
    role = "Zniszczenie potwierdził(a)" if disposal.is_paper else "Zniszczenie zlecił(a)"
    witness = [signer for signer in commission_signers(disposal) if signer.name != disposal.destroyer_name][
        :1
    ]
    blocks: list[Block] = [
        Facts(facts),
        *(
            [class_table([line._replace(needs_appraisal=False) for line in destroyed], disposal.is_paper)]
            if destroyed
            else []
        ),
        Signatures([Signer(role, disposal.destroyer_name, disposal.destroyer_post), *witness]),
        PageBreak(),
        *_annex(disposal, destroyed, kept),
    ]
    return letterhead(DESTRUCTION, blocks, on=disposal.ended_on, subtitle=f"Brakowanie nr {disposal.number}")
