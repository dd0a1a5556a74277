"""Spis dokumentacji niearchiwalnej: by class (poz. 1518 § 13 ust. 2), with an annex of its records (2015, § 9 ust. 4)."""

from collections.abc import Iterator, Sequence
from datetime import date

from disposal.models import Disposal
from disposal.printouts.lines import Line, by_class, extent_of, some_of, years_of
from formats.printouts import (
    Block,
    Facts,
    Heading,
    PageBreak,
    Printout,
    Signatures,
    Signer,
    Table,
    TableColumn,
)
from office.papers import letterhead
from office.selectors import the_body

TITLE = "Spis dokumentacji niearchiwalnej"


def commission_signers(disposal: Disposal) -> list[Signer]:
    return [
        Signer("Przewodniczący komisji" if member.is_chair else "Członek komisji", member.name, member.post)
        for member in disposal.members.all()
    ]


def creators_of(lines: Sequence[Line]) -> str:
    units = some_of(line.creator for line in lines)
    return f"{the_body().name} ({units})" if units else the_body().name


def class_table(lines: Sequence[Line], is_paper: bool) -> Table:
    columns = [
        TableColumn("Lp.", 0.4, "right"),
        TableColumn("Symbol klasyfikacyjny", 1.2),
        TableColumn("Hasło klasyfikacyjne", 3.5),
        TableColumn("Daty skrajne", 1.3),
        TableColumn("Kat.", 0.6),
        TableColumn("Liczba pozycji" if is_paper else "Liczba spraw", 0.8, "right"),
        TableColumn("Liczba jednostek" if is_paper else "Liczba dokumentów", 1, "right"),
        TableColumn("Uwagi", 1.2),
    ]
    rows = (
        [
            number,
            group[0].class_symbol or "—",
            _heading(group[0]),
            years_of(group),
            group[0].category,
            len(group),
            sum(_units(line, is_paper) for line in group),
            "do ekspertyzy" if all(line.needs_appraisal for line in group) else "",
        ]
        for number, group in enumerate(by_class(lines), 1)
    )
    return Table(columns, rows)


def _heading(line: Line) -> str:
    """Old paper often has the symbol of a wykaz akt that the system has never seen."""
    unknown = "akta wymienione w załączniku do spisu" if line.class_symbol else "akta bez klasy z wykazu akt"
    return line.class_heading or unknown


def _units(line: Line, is_paper: bool) -> int:
    return max(line.volumes, 1) if is_paper else line.documents


def annex_columns(is_paper: bool) -> list[TableColumn]:
    return [
        TableColumn("Lp.", 0.5, "right"),
        TableColumn("Znak akt lub znak sprawy", 1.7),
        *([TableColumn("Sygnatura archiwalna", 1.1)] if is_paper else []),
        TableColumn("Tytuł (hasło klasyfikacyjne)", 4.5),
        TableColumn("Daty skrajne", 1),
        TableColumn("Kat.", 0.5),
        TableColumn("Liczba jednostek" if is_paper else "Liczba dokumentów", 1, "right"),
        TableColumn("Uwagi", 1.1),
    ]


def annex_rows(lines: Sequence[Line], is_paper: bool) -> Iterator[list[object]]:
    for line in lines:
        yield [
            line.position,
            line.sign or "—",
            *([line.shelf_mark or "spis z natury"] if is_paper else []),
            line.title,
            line.years,
            line.category,
            _units(line, is_paper),
            "do ekspertyzy" if line.needs_appraisal else "",
        ]


def spis_facts(disposal: Disposal, lines: Sequence[Line]) -> list[tuple[str, object]]:
    return [
        ("Wnioskodawca", the_body().name),
        ("Wytwórca dokumentacji", creators_of(lines)),
        ("Postać dokumentacji", "papierowa" if disposal.is_paper else "elektroniczna"),
        ("Rozmiar", extent_of(lines, disposal.is_paper)),
        ("Spis sporządził(a)", f"{disposal.author_name}, {disposal.author_post}"),
    ]


def spis(disposal: Disposal, section: str, lines: Sequence[Line], on: date) -> Printout:
    blocks: list[Block] = [
        Facts(spis_facts(disposal, lines)),
        class_table(lines, disposal.is_paper),
        Signatures(commission_signers(disposal)),
        PageBreak(),
        Heading(f"Załącznik do spisu: wykaz {'akt' if disposal.is_paper else 'spraw'} kategorii {section}"),
        Table(annex_columns(disposal.is_paper), annex_rows(lines, disposal.is_paper)),
        Signatures([Signer("Sporządził(a)", disposal.author_name, disposal.author_post)]),
    ]
    subtitle = f"kategorii {section}, przeznaczonej do zniszczenia (brakowanie nr {disposal.number})"
    return letterhead(TITLE, blocks, on=on, subtitle=subtitle, landscape=True)
