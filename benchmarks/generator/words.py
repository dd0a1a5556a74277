"""Invented titles, names and texts, some words common and some rare."""

from random import Random

SUBJECTS = [
    "Wniosek o wypis z rejestru gruntów", "Skarga na hałas", "Decyzja o warunkach zabudowy", "Umowa najmu lokalu",
    "Zezwolenie na usunięcie drzewa", "Wniosek o zajęcie pasa drogowego", "Podatek od nieruchomości",
    "Przebudowa drogi gminnej", "Wniosek o dodatek mieszkaniowy", "Podział nieruchomości",
    "Udostępnienie informacji publicznej", "Zezwolenie na sprzedaż napojów alkoholowych",
    "Opłata za gospodarowanie odpadami", "Wniosek o nadanie numeru porządkowego", "Dzierżawa działki",
    "Remont oświetlenia ulicznego", "Dotacja na wymianę pieca", "Zgłoszenie robót budowlanych",
    "Uzgodnienie lokalizacji zjazdu", "Kontrola utrzymania czystości i porządku",
]  # fmt: skip
STREETS = [
    "Polna", "Leśna", "Słoneczna", "Krótka", "Szkolna", "Ogrodowa", "Lipowa", "Łąkowa", "Brzozowa", "Kwiatowa",
    "Kościelna", "Sosnowa", "Zielona", "Parkowa", "Akacjowa", "Kolejowa", "Spacerowa", "Długa", "Wiśniowa", "Cicha",
]  # fmt: skip
TITLES = [f"{subject}, ul. {street}" for subject in SUBJECTS for street in STREETS]
IN_EVERY_TEXT = "urząd miasta w sprawie"
_SYLLABLES = [
    "ko",
    "wa",
    "li",
    "no",
    "ma",
    "zu",
    "be",
    "dro",
    "sta",
    "gó",
    "rze",
    "pa",
    "cho",
    "ty",
    "łu",
    "mi",
]


def word(number: int) -> str:
    return "".join(_SYLLABLES[number >> shift & 15] for shift in (0, 4, 8, 12))


def surname(number: int) -> str:
    return f"{word(number).capitalize()}k"


def text(chance: Random) -> str:
    """Twenty words, the n-th word of the language about n times as rare as the first."""
    return " ".join([IN_EVERY_TEXT, *(word(int(65_000 ** chance.random())) for _word in range(20))])
