"""Takes a disposal through its steps, for tests that are about another one."""

import io
import subprocess
from datetime import date, timedelta

import openpyxl

from cases.models import Case, CaseKind, Medium
from cases.services.imported import save_imported_cases
from disposal.models import Stage
from disposal.selectors.selection import awaiting_consent
from disposal.services import consents, lists, orders, review
from office import clock, store
from office.changes import change
from tests.factories import run_jobs, upload

CONSENT = "AP.510.7"


def make_folder(office, title="Faktury", year=2010, category="B5", **fields):
    defaults = {
        "sign": "OR.1431",
        "class_symbol": "1431",
        "class_heading": "Informacja publiczna",
        "volumes": 2,
    }
    folder = Case(
        kind=CaseKind.FOLDER,
        medium=Medium.PAPER,
        title=title,
        year=year,
        opened_on=date(year, 1, 1),
        closed_on=date(year, 12, 31),
        category=category,
        **(defaults | fields),
    )
    with change():
        save_imported_cases(office.manager, [folder])
    return folder


def rows(disposal, *cases):
    return disposal.items.filter(case__in=cases)


def to_commission(office, disposal):
    if review._heads(disposal) and disposal.state == Stage.DRAFT:
        review.ask_opinions(office.manager, disposal)
    review.appoint_commission(
        office.manager, disposal, chair=office.head, members=[office.manager], reason="Termin"
    )


def approved(office, disposal=None, **criteria):
    disposal = disposal or lists.draft_list(office.manager, **criteria)
    to_commission(office, disposal)
    for member in (office.manager, office.head):
        review.assess(member, disposal, agrees=True)
    run_jobs()
    return disposal


def consent_to(office, disposal, number=CONSENT):
    document = upload("zgoda.txt", b"Wyrazam zgode.")
    consents.record_consent(
        office.manager, disposal, number=number, issued_on=clock.today(), document=document
    )


def ordered(office, disposal=None, **criteria):
    disposal = disposal or approved(office, **criteria)
    if disposal.listed.filter(awaiting_consent()).exists():
        consent_to(office, disposal)
    orders.order_destruction(office.manager, disposal)
    return disposal


def after_waiting(disposal):
    return clock.at(disposal.destroy_after + timedelta(minutes=1))


def destroyed(office, disposal=None, **criteria):
    disposal = disposal if disposal and disposal.destroy_after else ordered(office, disposal, **criteria)
    with after_waiting(disposal):
        run_jobs()
    disposal.refresh_from_db()
    return disposal


def states(*cases):
    return [Case.objects.get(pk=case.pk).state for case in cases]


def outcomes_of(disposal):
    return {item.case: item.drop_reason or item.state for item in disposal.items.select_related("case")}


def paper_named(disposal, stem, extension):
    return disposal.papers.filter(name__startswith=stem, name__endswith=extension).order_by("pk").last()


def text_of(disposal, stem):
    """As poppler reads it, in one line."""
    with store.local_path(paper_named(disposal, stem, ".pdf").stored) as path:
        return pdf_text(path.read_bytes())


def pdf_text(content):
    text = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True
    ).stdout
    return " ".join(text.decode().replace("\u200b", "").split())


def table_of(disposal, stem):
    """The rows of the spreadsheet from its header on, as openpyxl reads them."""
    with store.open_file(paper_named(disposal, stem, ".xlsx").stored) as content:
        sheet = openpyxl.load_workbook(io.BytesIO(content.read())).active
    return [list(row) for row in sheet.iter_rows(values_only=True) if row[1] is not None]
