"""What the demo's gmina deals with, year after year. Texts take {year}, {last_year}, {place} and {plot}."""

from dataclasses import dataclass

from formats.metadata.parties import Address, Institution, Person

PLACES = ["Jarzębiny Małe", "Łęgi", "Stary Młyn", "Żabia Wola", "Modrzewie", "Świerczyna", "Ćwiklice Dolne"]
RESIDENTS = [
    Person(
        first_name=first_name,
        surname=surname,
        addresses=[Address(town=place, postcode="99-999", building=str(3 + 4 * number))],
    )
    for number, (first_name, surname, place) in enumerate(
        zip(
            ["Jan", "Małgorzata", "Stanisław", "Agnieszka", "Józef", "Bożena", "Michał"],
            ["Łopian", "Chaber", "Żytko", "Mięta", "Ślazowski", "Rumianek", "Piołun"],
            PLACES,
            strict=True,
        )
    )
]
FIRMS = [
    Institution(name=name, addresses=[Address(town=town, postcode="99-900", street=street, building="12")])
    for name, town, street in [
        ("Zakład Robót Drogowych „Żwirek” sp. z o.o.", "Przykładowo", "Składowa"),
        ("Spółdzielnia Usług Wodnych „Źródełko”", "Przykładowo", "Łąkowa"),
        ("Pracownia Projektowa „Węgielnica”", "Łódź", "Kreślarska"),
    ]
]


@dataclass(frozen=True)
class Matter:
    unit: str
    symbol: str
    title: str
    # The office's own document, and what it says.
    outcome: str
    wording: str
    # The letter that starts the case, and who may write it; without one the office acts on its own.
    request: str = ""
    senders: tuple[Person | Institution, ...] = tuple(RESIDENTS)
    has_map: bool = False
    every_years: int = 1


MATTERS = [
    Matter(
        "OR", "001", "Sesja absolutoryjna za rok {last_year}", "Protokół z sesji",
        "Rada wysłuchała sprawozdania z wykonania budżetu i udzieliła wójtowi absolutorium.",
    ),
    Matter(
        "OR", "010", "Regulamin świetlicy wiejskiej – {place}", "Zarządzenie wójta",
        "Ustala się zasady korzystania ze świetlicy oraz wysokość opłat za jej wynajem.",
    ),
    Matter(
        "OR", "101", "Zaproszenie na festyn – {place}", "Podziękowanie za zaproszenie",
        "Dziękujemy za zaproszenie i potwierdzamy udział w uroczystości.", "Zaproszenie na festyn",
        every_years=3,
    ),
    Matter(
        "OR", "110", "Informacja publiczna o wydatkach na oświetlenie ulic w {year} r.", "Odpowiedź na wniosek",
        "W odpowiedzi na wniosek przekazujemy zestawienie wydatków na oświetlenie ulic.",
        "Wniosek o udostępnienie informacji publicznej", every_years=2,
    ),
    Matter(
        "OR", "141", "Umowa na konserwację budynku urzędu w {year} r.", "Umowa",
        "Wykonawca zobowiązuje się do przeglądów i bieżących napraw budynku.", "Oferta", tuple(FIRMS),
        every_years=3,
    ),
    Matter(
        "FN", "301", "Wykonanie budżetu gminy za rok {last_year}", "Sprawozdanie",
        "Dochody i wydatki wykonano zgodnie z planem. Zadłużenie gminy nie wzrosło.",
    ),
    Matter(
        "FN", "311", "Rozłożenie na raty podatku za działkę nr {plot}", "Decyzja o rozłożeniu na raty",
        "Zaległość podatkową rozkłada się na sześć równych rat.", "Wniosek o rozłożenie podatku na raty",
    ),
    Matter(
        "FN", "312", "Zaświadczenie o powierzchni gospodarstwa – {place}", "Zaświadczenie",
        "Zaświadcza się, że wnioskodawca figuruje w ewidencji podatników.", "Wniosek o zaświadczenie",
        every_years=2,
    ),
    Matter(
        "FN", "320", "Dofinansowanie placu zabaw – {place}", "Wniosek o płatność końcową",
        "Zadanie wykonano w całości. Wnosimy o wypłatę ostatniej części dotacji.", every_years=4,
    ),
    Matter(
        "GK", "400", "Przebudowa drogi gminnej – {place}", "Protokół odbioru robót",
        "Komisja odebrała nową nawierzchnię drogi i przepust bez zastrzeżeń.", "Zgłoszenie zakończenia robót",
        tuple(FIRMS), has_map=True,
    ),
    Matter(
        "GK", "401", "Zajęcie pasa drogowego przy działce nr {plot}", "Decyzja o zajęciu pasa drogowego",
        "Zezwala się na zajęcie pobocza drogi na czas budowy przyłącza wodociągowego.",
        "Wniosek o zajęcie pasa drogowego", tuple(FIRMS),
    ),
    Matter(
        "GK", "410", "Usunięcie topoli z działki nr {plot} – {place}", "Zezwolenie na usunięcie drzewa",
        "Zezwala się na usunięcie uschniętej topoli, pod warunkiem posadzenia dwóch lip.",
        "Wniosek o usunięcie drzewa",
    ),
    Matter(
        "PP", "501", "Warunki zabudowy działki nr {plot} – {place}", "Decyzja o warunkach zabudowy",
        "Ustala się warunki zabudowy dla domu jednorodzinnego z dachem dwuspadowym.",
        "Wniosek o ustalenie warunków zabudowy", has_map=True,
    ),
    Matter(
        "PP", "502", "Wypis z planu dla działki nr {plot}", "Wypis z planu miejscowego",
        "Działka leży na terenie przeznaczonym pod zabudowę zagrodową.", "Wniosek o wypis z planu",
        every_years=2,
    ),
]  # fmt: skip
