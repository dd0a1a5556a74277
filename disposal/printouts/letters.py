"""The applications: for a one-time consent, for an ekspertyza, and for a general consent."""

from collections.abc import Sequence
from datetime import date

from django.utils import translation

from cases.jrwa.models import Jrwa
from disposal.models import Consent, ConsentKind, Disposal
from disposal.printouts.lines import Line, by_section, extent_of, some_of, years_of
from disposal.printouts.spis import creators_of
from formats.printouts import Block, Facts, Heading, Paragraph, Printout, Signatures, Signer
from office.papers import letterhead
from office.selectors import the_body

ELECTRONIC_RULES = (
    "rozporządzenia Ministra Spraw Wewnętrznych i Administracji z dnia 30 października 2006 r. w sprawie"
    " szczegółowego sposobu postępowania z dokumentami elektronicznymi (Dz.U. Nr 206, poz. 1518)"
)
GENERAL_RULES = (
    "rozporządzenia Ministra Kultury i Dziedzictwa Narodowego z dnia 20 października 2015 r. w sprawie"
    " klasyfikowania i kwalifikowania dokumentacji, przekazywania materiałów archiwalnych do archiwów państwowych"
    " i brakowania dokumentacji niearchiwalnej (Dz.U. z 2019 r. poz. 246)"
)
APPLICATION = "Wniosek o wyrażenie zgody na brakowanie dokumentacji niearchiwalnej"
APPRAISAL_REQUEST = "Wniosek o przeprowadzenie ekspertyzy archiwalnej"


def _state_archive() -> list[str]:
    body = the_body()
    name = (
        f"{body.state_archive} – Dyrektor"
        if body.state_archive
        else "Dyrektor właściwego archiwum państwowego"
    )
    return list(filter(None, [name, body.state_archive_address]))


def consenting_authority(kind: str) -> list[str]:
    """Who gives this kind of consent, then their address (poz. 1518 § 9 ust. 4-6)."""
    body = the_body()
    if body.has_separate_archive:
        return [body.supervising_organ or f"{body.head_post or 'Kierownik'} – {body.name}"]
    return ["Naczelny Dyrektor Archiwów Państwowych"] if kind == ConsentKind.GENERAL else _state_archive()


def _head() -> Signatures:
    body = the_body()
    return Signatures([Signer("Kierownik podmiotu lub osoba upoważniona", body.head_name, body.head_post)])


def _described(disposal: Disposal, lines: Sequence[Line]) -> Facts:
    """The 2015 regulation, § 9 ust. 2."""
    body = the_body()
    used = Jrwa.objects.filter(classes__in=disposal.items.exclude(position=None).values("case__jrwa_class"))
    names = some_of(used.exclude(state="historical").values_list("name", flat=True))
    basis = (
        f"jednolity rzeczowy wykaz akt: {names}"
        if names
        else "wykaz akt obowiązujący w czasie wytworzenia akt"
    )
    form = "dokumentacja papierowa" if disposal.is_paper else "dokumentacja elektroniczna"
    kinds = some_of(line.class_heading or line.title for line in lines)
    return Facts(
        [
            ("Wnioskodawca", f"{body.name}, {body.address}"),
            ("Wytwórca dokumentacji", creators_of(lines)),
            ("Podstawa kwalifikacji", basis),
            ("Daty skrajne", years_of(lines)),
            (
                "Rodzaj dokumentacji",
                f"{form} kategorii {', '.join(by_section(lines))}{': ' if kinds else ''}{kinds}",
            ),
            ("Rozmiar", extent_of(lines, disposal.is_paper)),
        ]
    )


def _enclosures(lines: Sequence[Line]) -> list[Block]:
    names = [
        "Protokół oceny dokumentacji niearchiwalnej",
        *(f"Spis dokumentacji niearchiwalnej kategorii {section}" for section in by_section(lines)),
    ]
    return [
        Paragraph("Załączniki:\n" + "\n".join(f"{number}. {name}" for number, name in enumerate(names, 1)))
    ]


def _letter(title: str, disposal: Disposal, blocks: list[Block], on: date, addressee: list[str]) -> Printout:
    return letterhead(title, blocks, on=on, addressee=addressee, reference=f"Brakowanie nr {disposal.number}")


def application(disposal: Disposal, lines: Sequence[Line], on: date) -> Printout:
    basis = f"§ 9 {GENERAL_RULES}"
    if not disposal.is_paper:
        basis = f"§ {'9 ust. 6' if the_body().has_separate_archive else '10 i § 11'} {ELECTRONIC_RULES} oraz {basis}"
    blocks: list[Block] = [
        Paragraph(
            f"Na podstawie {basis} wnoszę o wyrażenie zgody na brakowanie dokumentacji ujętej w załączonych spisach."
        ),
        _described(disposal, lines),
        Paragraph(
            "Oświadczam, że upłynął okres przechowywania tej dokumentacji oraz że utraciła ona dla wnioskodawcy"
            " znaczenie, w tym wartość dowodową."
        ),
        _head(),
        *_enclosures(lines),
    ]
    return _letter(APPLICATION, disposal, blocks, on, consenting_authority(ConsentKind.ONE_TIME))


def appraisal_request(disposal: Disposal, lines: Sequence[Line], on: date) -> Printout:
    blocks: list[Block] = [
        Paragraph(
            "Wnoszę o przeprowadzenie ekspertyzy archiwalnej dokumentacji kategorii BE, której okres przechowywania"
            " upłynął, oznaczonej w załączonym spisie uwagą „do ekspertyzy”."
        ),
        _described(disposal, lines),
        Paragraph(
            "Proszę o wskazanie dla każdej pozycji, czy może zostać wybrakowana, czy należy ją przechowywać dłużej,"
            " czy też stanowi materiały archiwalne kategorii A, oraz o informację, czy zgoda na brakowanie wymaga"
            " odrębnego wniosku."
        ),
        _head(),
        *_enclosures(lines),
    ]
    return _letter(APPRAISAL_REQUEST, disposal, blocks, on, _state_archive())


@translation.override("pl")
def general_application(consent: Consent) -> Printout:
    """Poz. 1518 § 12."""
    blocks: list[Block] = [
        Paragraph(
            f"Na podstawie § 12 {ELECTRONIC_RULES} wnoszę o wyrażenie zgody generalnej na brakowanie dokumentacji"
            " niearchiwalnej."
        ),
        Facts(
            [("Rodzaj dokumentacji", consent.scope), ("Klasy z wykazu akt", ", ".join(consent.class_symbols))]
        ),
        Heading("Uzasadnienie"),
        Paragraph(consent.justification),
        Paragraph(
            "Oświadczam, że system teleinformatyczny, w którym prowadzone jest postępowanie z dokumentami"
            " ewidencjonowanymi, spełnia wymagania określone w § 6 tego rozporządzenia."
        ),
        _head(),
    ]
    title = "Wniosek o wyrażenie zgody generalnej na brakowanie dokumentacji niearchiwalnej"
    return letterhead(
        title, blocks, on=consent.applied_on, addressee=consenting_authority(ConsentKind.GENERAL)
    )
