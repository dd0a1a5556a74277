"""What every list shares: its paging and text filter, and jobs for long downloads and changes."""

import io
from datetime import timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import escape

from cases.models import Case
from cases.services import erasure
from disposal.models import Consent
from disposal.services import orders
from office import clock, jobs, list_orders, store
from office.changes import change, lock
from office.models import Job, ListOrder, StoredFile
from office.web import exports, list_jobs, tables
from office.web.resources import RESOURCES
from tests.disposal import procedure
from tests.factories import content_of, make_case, run_jobs


@pytest.fixture(autouse=True)
def short_patience(monkeypatch):
    monkeypatch.setattr(
        list_jobs, "_rows_at_once", lambda offer, usual=list_jobs._rows_at_once: usual(offer) and 2
    )


def titles_in(response):
    sheet = openpyxl.load_workbook(io.BytesIO(content_of(response))).active
    return [row[1] for row in sheet.iter_rows(values_only=True) if str(row[1]).startswith(("Skarga", "Inna"))]


def test_a_long_download_is_made_by_a_job_for_its_owner_alone(office, pages, api, monkeypatch):
    for title in ("Skarga 1", "Skarga 2", "Skarga 3", "Inna"):
        make_case(office, title=title, documents=0)
    make_case(office, title="Skarga obca", actor=office.other_clerk, documents=0)
    client = pages(office.clerk)
    assert titles_in(client.get("/cases/list.xlsx?q=inna")) == ["Inna"]

    page = client.get("/cases/list.xlsx?q=skarga&sort=title")["Location"]
    ordered = api(office.clerk).get("/api/v1/cases/list.xlsx?q=skarga&sort=title")
    assert (ordered.status_code, page) == (202, f"/jobs/{ordered.json()['id']}/")
    run_jobs()

    job = Job.objects.get(kind=list_orders.DOWNLOAD)
    assert (job.done, job.total) == (3, 3) and "skarga" not in str(job.parameters)
    assert f"{page}file" in client.get(page).text and page in client.get("/").text
    assert titles_in(client.get(f"{page}file")) == ["Skarga 1", "Skarga 2", "Skarga 3"]
    assert api(office.administrator).get(f"/api/v1{page}file").status_code == 400

    monkeypatch.setitem(exports.MAX_ROWS, "xlsx", 3)
    assert api(office.clerk).get("/api/v1/cases/list.xlsx").status_code == 400

    with clock.at(clock.now() + timedelta(hours=25)):
        list_orders.discard_old()
    assert not ListOrder.objects.exists() and StoredFile.objects.get().deletion_ordered


def test_an_erasure_takes_the_finished_and_the_waiting_downloads_with_it(office, api, committed):
    cases = [make_case(office, "1431", title="Skarga", closed=2010) for _case in range(3)]
    client = api(office.manager)
    finished = client.get("/api/v1/cases/list.xlsx").json()["id"]
    run_jobs()
    waiting = client.get("/api/v1/cases/list.pdf").json()["id"]

    with committed(), change():
        erasure.destroy_cases(office.manager, {lock(cases[0]): "1/2026"})
    jobs.run(waiting)

    assert Job.objects.get(pk=waiting).state == "failed"
    assert client.get(f"/api/v1/jobs/{finished}/file").status_code == 400
    assert not ListOrder.objects.exists() and not StoredFile.objects.filter(document_file=None).exists()


def test_a_change_of_many_rows_is_a_job_that_takes_no_more_than_was_confirmed(office, pages, api):
    for _case in range(3):
        make_case(office, "2600", closed=2020)
    address, form = "/due/set-period/?action=undecided", {"category": "B10", "reason": "Umowa"}
    overtaken = api(office.manager).post(f"/api/v1{address}", form)
    assert overtaken.status_code == 202
    make_case(office, "2600", closed=2020)
    run_jobs(may_fail=True)
    assert Job.objects.get(pk=overtaken.json()["id"]).state == "failed"
    assert set(Case.objects.values_list("category", flat=True)) == {"B"}

    page = pages(office.manager).post(address, form)["Location"]
    run_jobs()

    job = Job.objects.filter(kind=list_orders.CHANGE).latest("pk")
    assert (page, job.result, job.done) == (RESOURCES["jobs"].url_of(job), {"count": 4}, 4)
    assert set(Case.objects.values_list("category", flat=True)) == {"B10"}
    assert list_orders.of_job(job) is None


def test_counting_stops_ahead_of_the_page_and_next_still_leads_to_the_end(office, api, monkeypatch):
    monkeypatch.setattr(tables, "COUNT_AHEAD", 1)
    ids = [make_case(office, documents=0).pk for _case in range(5)]
    client, url, seen, counts = api(office.clerk), "/api/v1/cases/?page_size=2", [], []
    while url:
        answer = client.get(url).json()
        seen += [row["id"] for row in answer["results"]]
        counts.append((answer["count"], answer["count_is_exact"]))
        url = answer["next"]

    assert (seen, counts) == (ids[::-1], [(3, False), (5, True), (5, True)])
    assert client.get("/api/v1/cases/?page_size=2&page=4").status_code == 404


def test_a_filter_finds_words_whatever_their_case_and_marks_and_reads_none_as_syntax(office, api):
    for title in ("ŻÓŁĆ w Łodzi", "Zolc [a-z]. 50%", "Привет"):
        make_case(office, title=title, documents=0)
    asked = ("zolc", "żółć LODZI", "[a-z].", "z.lc", "0%", "ПРИВЕТ", "\\", "z" * 61)

    counts = [api(office.clerk).get("/api/v1/cases/", {"q": words}).json()["count"] for words in asked]
    assert counts == [2, 1, 1, 0, 1, 1, 0, 0]


def test_a_long_printout_of_one_record_is_a_job_too(office, pages, api):
    case, other = (make_case(office, documents=3) for _case in range(2))

    page = pages(office.clerk).get(f"/cases/{case.pk}/metryka.xlsx")["Location"]
    second = api(office.clerk).get(f"/api/v1/cases/{other.pk}/metryka.xlsx")
    run_jobs()

    assert second.status_code == 202
    for record, job_page in ((case, page), (other, f"/jobs/{second.json()['id']}/")):
        sheet = openpyxl.load_workbook(
            io.BytesIO(content_of(pages(office.clerk).get(f"{job_page}file")))
        ).active
        assert {row[4] for row in sheet.iter_rows(values_only=True)} >= {
            document.identifier for document in record.documents.all()
        }


def test_a_step_over_a_long_disposal_list_is_a_job_that_keeps_its_file_and_is_taken_once(office, pages, api):
    for _case in range(3):
        make_case(office, "1431", closed=2010)
    disposal = procedure.approved(office)
    address = f"/disposals/{disposal.pk}/record-consent/"

    def consent(issued_on):
        return {
            "number": "AP.510.7",
            "issued_on": issued_on,
            "document": SimpleUploadedFile("zgoda.txt", b"Tak"),
        }

    refused = api(office.manager).post(f"/api/v1{address}", consent("2001-01-01"), format="multipart")
    run_jobs(may_fail=True)
    assert refused.status_code == 202 and not Consent.objects.exists()
    assert (
        escape(Job.objects.get(state="failed").error)
        in pages(office.manager).get(f"/disposals/{disposal.pk}/").text
    )

    assert (
        pages(office.manager).post(address, consent(clock.today()))["Location"]
        == f"/disposals/{disposal.pk}/"
    )
    assert not Consent.objects.exists()
    run_jobs(may_fail=True)
    job = Job.objects.filter(kind=list_orders.CHANGE).latest("pk")
    # As after a crash between the step's commit and the job's end.
    Job.objects.filter(pk=job.pk).update(state="running")
    jobs.run_here(job)

    paper = disposal.papers.get(consent=Consent.objects.get())
    with store.open_file(paper.stored) as content:
        assert (paper.name, content.read()) == ("zgoda.txt", b"Tak")
    assert not disposal.listed.filter(consent=None).exists()
    orders.order_destruction(office.manager, disposal)
