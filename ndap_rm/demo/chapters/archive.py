"""Forty years of paper, a list with rows to mend, hand-overs, loans and a withdrawal."""

import io
from datetime import date, timedelta

from archive.models import Access, AccessForm, AccessRequest
from archive.selectors.stores import due_years
from archive.services import access_requests, accesses, imports, intakes, stores, withdrawals
from cases.mail.models import PaperStore
from cases.models import Case, Medium
from cases.services.documents import register_document
from cases.services.lifecycle import close_case
from cases.services.opening import group_for
from formats.tables import write_csv
from ndap_rm.demo.history import YEARS
from ndap_rm.demo.story import Story
from office import clock
from office.store import Upload

HEADER = (
    "Lp.",
    "Znak teczki",
    "Tytuł teczki lub tomu",
    "Daty skrajne",
    "Kat. akt",
    "Liczba teczek",
    "Miejsce przechowywania",
)
# Sign, title, category, volumes, and how many years ago the folders were made.
SERIES = [
    ("Or.0052", "Protokoły z sesji rady gminy", "A", 2, range(32, 18, -2)),
    ("Or.0151", "Zarządzenia wójta", "A", 1, range(30, 18, -3)),
    ("Fn.3221", "Dowody księgowe", "B-5", 6, range(20, 3, -2)),
    ("Fn.3110", "Wymiar podatku rolnego", "B-10", 3, range(19, 4, -2)),
    ("GK.7040", "Remonty dróg gminnych", "BE-10", 2, range(18, 6, -4)),
    ("Or.1160", "Listy płac", "B-50", 1, range(38, 24, -4)),
    ("", "Korespondencja różna", "", 1, range(24, 21, -2)),
]
DOUBTFUL = [
    ("GK.7021", "Wodociąg Stary Młyn", "2005-", "BE-10", 2, "regał 5, półka 1"),
    ("Fn.3051", "Inwentaryzacje", "ok. 1999", "B-5", 1, "regał 5, półka 1"),
]


def tell(story: Story) -> None:
    last_year = story.today.year - 1
    _keep_invoices(story, last_year - 3)
    for year in range(story.today.year - YEARS, story.today.year):
        with clock.at(date(year, 1, 2)):
            intakes.take_in_due(story.people["archiwista"], lambda done, total: None)
    with clock.at(date(last_year, 1, 15)):
        _load_old_paper(story)
    with clock.at(date(last_year, 2, 10)):
        _take_in_stores(story)
        _hand_over(
            story,
            "podatki",
            "FN",
            [("FN.302", "Faktury zakupu", "B5"), ("FN.311", "Umorzenia", "B10")],
            "pudło 41",
        )
        _hand_over(story, "planowanie", "PP", [("PP.500", "Plan miejscowy wsi Łęgi", "A")], "pudło 42")
    intakes.take_in_due(story.people["archiwista"], lambda done, total: None)
    _hand_over(
        story, "referent", "GK", [("GK.402", "Odśnieżanie", "B3"), ("GK.412", "Harmonogramy wywozu", "B5")]
    )
    _leave_rows_to_mend(story)
    _lend(story)
    _ask(story)


def _keep_invoices(story: Story, year: int) -> None:
    """Records that form no case: a class's whole year is one unit."""
    clerk = story.people["podatki"]
    with clock.at(date(year, 11, 15)):
        invoices = group_for(clerk, story.jrwa_class("302"))
        register_document(clerk, invoices, files=[story.pdf("Faktura za oświetlenie ulic")])
    with clock.at(date(year, 12, 31)):
        close_case(clerk, invoices)


def _spis(story: Story, name: str, rows: list[tuple[object, ...]]) -> Upload:
    out = io.BytesIO()
    write_csv(out, HEADER, [(number, *row) for number, row in enumerate(rows, 1)])
    return story.upload(name, out.getvalue())


def _load(story: Story, file: Upload, spis_number: int) -> None:
    archivist = story.people["archiwista"]
    register = imports.upload_register(archivist, file=file)
    story.run_jobs()
    imports.load_register(archivist, register, spis_number=spis_number)
    story.run_jobs()


def _load_old_paper(story: Story) -> None:
    rows: list[tuple[object, ...]] = []
    for shelf, (sign, title, category, volumes, ages) in enumerate(SERIES):
        for age in ages:
            year = story.today.year - age
            dates = story.chance.choice([f"{year}", f"{year} r.", f"{year - 1}-{year}"])
            rows.append(
                (
                    sign,
                    f"{title} {year}",
                    dates,
                    category,
                    volumes,
                    f"regał {shelf // 2 + 1}, półka {shelf % 2 + 1}",
                )
            )
    _load(story, _spis(story, "spis-zdawczo-odbiorczy-11.csv", rows), 11)
    intakes.note_earlier_spis(
        story.people["archiwista"],
        number=11,
        accepted_on=date(story.today.year - 2, 3, 14),
        unit_name="Referat Organizacyjny",
        item_count=len(rows),
        volume_count=sum(volumes * len(ages) for _sign, _title, _category, volumes, ages in SERIES),
    )


def _leave_rows_to_mend(story: Story) -> None:
    good = ("GK.7020", "Oświetlenie ulic", "2003-2004, 2006", "B-5", 1, "regał 5, półka 1")
    _load(story, _spis(story, "spis-z-piwnicy.csv", [good, *DOUBTFUL]), 10)


def _hand_over(
    story: Story, name: str, unit: str, folders: list[tuple[str, str, str]], location: str = ""
) -> None:
    """Without a location it is left waiting for the archivist."""
    clerk = story.people[name]
    intake = intakes.prepare_intake(clerk, unit=story.units[unit], is_archival=folders[0][2] == "A")
    for sign, title, category in folders:
        dates = str(clock.today().year - 3)
        intakes.add_folder(clerk, intake, sign=sign, title=title, dates=dates, category=category, volumes=2)
    intakes.submit(clerk, intake)
    if location:
        intakes.accept(story.people["archiwista"], intake, location=location)


def _lend(story: Story) -> None:
    """The second loan is overdue, and keeps an expired folder from disposal."""
    archivist, paper = story.people["archiwista"], Case.objects.filter(medium=Medium.PAPER)
    for day, sign in ((date(story.today.year - 1, 6, 2), "Or.1160"), (story.days_ago(45), "Fn.3221")):
        with clock.at(day):
            folder = paper.filter(sign=sign).earliest("opened_on")
            asked = access_requests.request_access(
                archivist,
                applicant=story.people["podatki"],
                case=folder,
                form=AccessForm.LOAN,
                reason="Zaświadczenie",
            )
            access_requests.record_decision(
                archivist,
                asked,
                verdict="approved",
                signer_name="Jerzy Słowik",
                signer_post="sekretarz gminy",
            )
            accesses.provide(archivist, asked, case=folder, due_on=day + timedelta(days=30))
            if sign == "Or.1160":
                accesses.take_return(archivist, Access.objects.get(request=asked))


def _ask(story: Story) -> None:
    archivist, head, planner = (story.people[name] for name in ("archiwista", "kierownik", "planowanie"))
    archived = Case.objects.filter(unit=story.units["GK"], medium=Medium.ELECTRONIC).exclude(archived_on=None)
    newest, older = archived.order_by("-closed_on")[:2]
    withdrawals.request_withdrawal(head, newest, reason="Strona wniosła o wznowienie postępowania.")

    def ask(records: str) -> AccessRequest:
        return access_requests.request_access(
            planner, unit=story.units["GK"], records=records, form=AccessForm.ELECTRONIC
        )

    granted = ask(f"Akta sprawy {older}")
    access_requests.approve(head, granted)
    accesses.provide(archivist, granted, case=older, due_on=story.today + timedelta(days=30))
    ask("Warunki przyłączenia wydane dla Starego Młyna")
    access_requests.request_access(
        archivist,
        outsider="Towarzystwo Przyjaciół Jarzębin, ul. Szkolna 2",
        records="Protokoły z sesji rady gminy z lat dziewięćdziesiątych",
        form=AccessForm.ON_SITE,
        reason="Monografia gminy",
    )


def _take_in_stores(story: Story) -> None:
    """All but the latest that is due, which waits for the archivist."""
    for due in list(due_years())[:-1]:
        store = PaperStore.objects.get(pk=due["store"])
        stores.take_in_store(story.people["archiwista"], store=store, year=due["year"], location="regał 9")
