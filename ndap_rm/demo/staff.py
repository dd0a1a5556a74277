"""The demo's gmina, its units and its people. All are fictional."""

from dataclasses import dataclass
from typing import Any

from office.models import Role

BODY: dict[str, Any] = {
    "name": "Urząd Gminy Jarzębiny Wielkie",
    "city": "Jarzębiny Wielkie",
    "street": "Rynek",
    "building": "1",
    "postcode": "99-999",
    "email": "urzad@jarzebiny.example",
    "head_name": "Halina Dąbrowa",
    "head_post": "Wójt Gminy",
    "state_archive": "Archiwum Państwowe w Przykładowie",
    "state_archive_address": "ul. Archiwalna 1, 99-900 Przykładowo",
}
UNITS = {
    "OR": "Referat Organizacyjny",
    "FN": "Referat Finansów i Podatków",
    "GK": "Referat Gospodarki Komunalnej",
    "PP": "Referat Planowania Przestrzennego",
}


@dataclass(frozen=True)
class Account:
    username: str
    first_name: str
    last_name: str
    post: str
    role: Role
    unit: str = ""


# The first account with each role is the one that the demo announces.
ACCOUNTS = [
    Account("referent", "Anna", "Wróbel", "inspektor", Role.CLERK, "GK"),
    Account("kierownik", "Marek", "Żuraw", "kierownik referatu", Role.HEAD_OF_UNIT, "GK"),
    Account("archiwista", "Teresa", "Sikora", "archiwista zakładowy", Role.RECORDS_MANAGER, "OR"),
    Account("koordynator", "Łukasz", "Czajka", "starszy archiwista", Role.ARCHIVE_LIAISON, "OR"),
    Account("administrator", "Piotr", "Dzięcioł", "informatyk", Role.ADMINISTRATOR),
    Account("audytor", "Ewa", "Sowa", "audytor wewnętrzny", Role.AUDITOR),
    Account("kancelaria", "Zofia", "Jaskółka", "referent", Role.CLERK, "OR"),
    Account("sekretarz", "Jerzy", "Słowik", "sekretarz gminy", Role.HEAD_OF_UNIT, "OR"),
    Account("podatki", "Irena", "Kos", "podinspektor", Role.CLERK, "FN"),
    Account("planowanie", "Tomasz", "Gil", "główny specjalista", Role.CLERK, "PP"),
]
CLERK_OF = {"OR": "kancelaria", "FN": "podatki", "GK": "referent", "PP": "planowanie"}
