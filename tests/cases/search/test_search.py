import csv
import unicodedata
from datetime import date
from io import StringIO

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from cases.content.models import FileContent, Waiting
from cases.models import Case, Document, Grant
from cases.search import fulltext, indexing, selectors, tokens, views
from cases.search.models import CaseEntry, DocumentEntry
from cases.search.selectors import Search
from cases.selectors.visibility import visible_cases, visible_documents
from cases.services import filing, lifecycle
from cases.services.access import share_case
from cases.services.documents import add_document, describe
from cases.services.imported import save_imported_cases
from formats.content import samples
from formats.metadata.model import Creator, EventDate, Identifier, Metadata, Title
from formats.metadata.parties import Address, Person
from office.changes import change
from office.models import Job
from tests.crawl import crawl
from tests.factories import make_case, make_document, run_jobs, upload
from tests.shared import shared

ODT = samples.zipped(
    {
        "mimetype": "application/vnd.oasis.opendocument.text",
        "content.xml": '<document xmlns:text="urn:text"><text:p>Remont świetlicy</text:p></document>',
    }
)


def found(user, q, **filters):
    search = Search(user, q, **filters)
    cases, documents = search.case_ids(1000), search.document_ids(1000)
    return [Case.objects.get(pk=pk) for pk in cases] + [Document.objects.get(pk=pk) for pk in documents]


def imported(office, signs, title="Akta"):
    cases = [
        Case(sign=sign, title=title, medium="paper", year=2020, opened_on=date(2020, 1, 2)) for sign in signs
    ]
    with change():
        save_imported_cases(office.manager, cases)
    return cases


def test_titles_parties_and_the_text_of_files_are_found_in_any_polish_form(office, pages, api):
    clerk = office.clerk
    case = make_case(office, title="Wniosek o drogę do Łodzi", documents=0)
    files = {
        "a.pdf": samples.text_pdf("Opinia", "Wycinka świerków przy <b>moście</b> jest konieczna."),
        "b.docx": samples.docx("Umowa", "Dzierżawa łąki"),
        "c.odt": ODT,
        "d.eml": samples.eml(
            "Pytanie", "Kiedy odbiór odpadów?", attachments=[("x.txt", "żwirownia".encode())]
        ),
        "e.txt": "Zażółcona jaźń sołtysa".encode("cp1250"),
    }
    pdf, docx, odt, eml, txt = (
        make_document(clerk, case, "Pismo", [upload(*item)]) for item in files.items()
    )
    sender = Person(surname="Gżegżółka", first_name="Józef", addresses=[Address(town="Sieradz")])
    letter = make_document(
        clerk,
        case,
        metadata=Metadata(
            title=Title(text="Skarga na świerk"),
            creators=[Creator(party=sender)],
            identifiers=[Identifier(type="znak pisma", value="GBLI. 7331-22/09")],
        ),
        direction="incoming",
    )
    later = make_document(clerk, case, "Notatka", [upload("n.txt", "Świerk stoi.".encode())])
    run_jobs()

    for query, expected in {
        "wniosku": [case],
        "lodz DRODZE": [case],
        unicodedata.normalize("NFD", "Łódź"): [case],
        # A title goes first, then the newest.
        "swierk": [letter, later, pdf],
        "świerk most": [pdf],
        "dzierżawy łąk": [docx],
        "świetlica": [odt],
        "odpady zwirowni": [eml],
        "sołtys": [txt],
        "gzegzolka z sieradza": [],
        "gzegzolka sieradza": [letter],
        "gbli.7331.22.2009": [letter],
        letter.identifier: [letter],
        "person": [],
        '"wniosek* (drogę) -^\\': [case],
        f"_unit_{office.unit.pk}": [],
        "' & ! :* 🙂": [],
    }.items():
        assert found(clerk, query) == expected, query

    page = html.fromstring(pages(clerk).get("/search/", {"q": "świerk most"}).content)
    assert page.xpath("//ol[@class='hits']//mark/text()") == ["świerków", "moście"]
    assert not page.xpath("//ol[@class='hits']//b")
    assert f"/files/{pdf.files.get().pk}/view/" in [
        url for url, _ in crawl(pages(clerk), "/search/?q=most", 1)
    ]
    [hit] = api(clerk).get("/api/v1/search/", {"q": "mostu"}).json()["results"]
    assert (hit["type"], hit["id"], hit["signs"], hit["file"]) == (
        "document",
        pdf.pk,
        [case.sign],
        pdf.files.get().pk,
    )
    assert {"text": "moście", "is_match": True} in hit["snippet"]
    assert api(clerk).get(hit["url"]).json()["title"] == "Pismo"

    [form] = html.fromstring(pages(clerk).get(f"/cases/{case.pk}/").content).xpath(
        "//main//form[@action='/search/']"
    )
    within = html.fromstring(pages(clerk).get(form.action, {**form.fields, "q": "łąka"}).content)
    assert within.xpath("//main//input[@name='case']/@value") == [str(case.pk)]
    assert within.xpath("//mark/text()") == ["łąki"]

    lifecycle.edit_case(clerk, case, title="Ścieżka rowerowa")
    describe(clerk, letter, metadata=letter.entered().model_copy(update={"creators": []}))
    with change():
        indexing.set_text(txt, "scan", "Zdjęcie ratusza")
    run_jobs()
    assert found(clerk, "wniosek") == found(clerk, "Gżegżółka") == []
    assert (found(clerk, "sciezki"), found(clerk, "ratusz sołtys")) == ([case], [txt])


def test_signs_are_found_as_people_type_them(office):
    with shared("data/case-signs.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["split_confidence"] == "sure"]
    parts = ("unit", "class", "subfolder", "number", "year")
    plain = [".".join(filter(None, map(row.get, parts))) for row in rows]
    kept_plain, kept_as_typed = imported(office, plain), imported(office, [row["sign"] for row in rows])
    [single] = imported(office, ["IG.6845.36.2026"])
    run_jobs()

    for row, sign, *cases in zip(rows, plain, kept_plain, kept_as_typed, strict=True):
        for typed in (row["sign"], sign.lower()):
            assert set(cases) <= set(found(office.manager, typed)[:3]), typed
    assert single in found(office.manager, "IG.6845.34-38.2026.JG")
    assert "IG.6845.34-38.2026.JG" in [case.sign for case in found(office.manager, "ig 6845 35 2026")]
    for typed in ("or 0050 225 2025", "OR-0050/225/25", "OR.0050"):
        assert [case.sign for case in found(office.manager, typed)] == ["OR.0050.225.2025"] * 2


@pytest.mark.parametrize("most_named", [100, 0])
def test_everyone_finds_exactly_what_they_may_see(office, api, monkeypatch, most_named):
    monkeypatch.setattr(selectors, "MOST_CASES_NAMED", most_named)
    clerk, other = office.clerk, office.other_clerk
    ordinary, secret, lent, handed, foreign = (
        make_case(office, title="Pismo zwykłe"),
        make_case(office, "1431", title="Pismo tajne", is_restricted=True),
        make_case(office, title="Pismo wspólne"),
        make_case(office, title="Pismo oddane"),
        make_case(office, title="Pismo obce", actor=other),
    )
    loose, granted, in_both = (make_document(clerk, home) for home in (None, secret, secret))
    with change():
        add_document(clerk, [], Metadata(title=Title(text="Pismo o piśmie")), parent=granted)
    imported(office, ["X.1.2020"], "Pismo stare")
    run_jobs()
    # Access changes after the records were indexed.
    share_case(clerk, lent, user=other)
    lifecycle.hand_over(clerk, handed, clerk=other)
    Grant.objects.create(document=granted, user=other, granted_by=clerk)
    Grant.objects.create(document=loose, unit=office.other_unit, granted_by=clerk)
    filing.file_document(clerk, in_both, case=ordinary)
    run_jobs()

    for role in ("clerk", "colleague", "head", "other_clerk", "other_head", "manager", "auditor"):
        user = getattr(office, role)
        expected = {*visible_cases(user), *visible_documents(user)}
        assert set(found(user, "pismo")) == expected, role
        assert api(user).get("/api/v1/search/?q=pismo").json()["count"] == len(expected)
    assert {lent, handed, foreign, granted, loose} < set(found(other, "pismo"))
    assert api(office.administrator).get("/api/v1/search/?q=pismo").status_code == 403

    # Neither a sign, a filter nor a hit tells of a case that the user cannot see.
    assert secret not in found(office.colleague, secret.sign)
    assert found(office.colleague, "pismo", case=secret.pk) == []
    assert found(office.colleague, "pismo", class_symbol="14") == []
    assert secret.sign not in api(office.colleague).get("/api/v1/search/?q=pismo").content.decode()


def test_filters_pages_and_counts(office, api, pages, monkeypatch):
    for module, name, value in (
        (tokens, "IDS_IN_BLOCK", 4),
        (fulltext, "FIRST_CHUNK", 3),
        (fulltext, "MOST_IDS_AT_ONCE", 5),
        (views, "COUNT_AHEAD", 10),
    ):
        monkeypatch.setattr(module, name, value)
    old = make_case(office, "1431", title="Akta dawne", closed=2015)
    own = make_case(office, title="Akta", documents=0, actor=office.other_clerk)
    dated = Metadata(title=Title(text="Akta"), dates=[EventDate(type="stworzony", on="2015-03")])
    sent = make_document(office.other_clerk, own, metadata=dated, direction="outgoing")
    loose = make_document(office.clerk, None, "Akta luzem")
    many = imported(office, [f"P.{number}" for number in range(38)])
    run_jobs()
    user = office.manager

    assert found(user, "akta", year=2015) == [old, sent]
    assert found(user, "akta", unit=office.unit) == [old, loose]
    assert found(user, "akta", class_symbol="00") == [own, sent]
    assert found(user, "akta", direction="outgoing") == found(user, "akta", case=own.pk) == [sent]

    answers = [api(user).get("/api/v1/search/?q=akta").json()]
    while answers[-1]["next"]:
        answers.append(api(user).get(answers[-1]["next"]).json())
    assert [(answer["count"], answer["count_is_exact"]) for answer in answers] == [
        (30, False),
        (42, True),
        (42, True),
    ]
    assert [hit["id"] for answer in answers for hit in answer["results"]] == [
        record.pk for record in (*reversed(many), own, old, loose, sent)
    ]
    for wrong in ("", "q=a&year=x", "q=a&page=51", "q=a&unit=999999", "q=" + "a" * 201, "q=a%00"):
        status = api(user).get(f"/api/v1/search/?{wrong}").status_code
        assert status == (200 if wrong == "q=a%00" else 400), wrong
        assert pages(user).get(f"/search/?{wrong}").status_code == 200
    assert (
        "Akta dawne"
        in html.fromstring(pages(user).get("/search/?q=akta&type=case&page=2").content).text_content()
    )


def test_the_number_of_queries_does_not_grow_with_the_results(office, pages):
    client, counts = pages(office.clerk), []
    for _round in range(2):
        for _case in range(2):
            make_case(office, title="Treść", documents=2)
        run_jobs()
        with CaptureQueriesContext(connection) as queries:
            assert b"<mark>" in client.get("/search/?q=tresc").content
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_text_with_more_words_than_an_entry_holds_is_cut(office):
    words = " ".join(f"{number:032x}" for number in range(30_000))
    document = make_document(office.clerk, None, "Wykaz", [upload("a.txt", words.encode())])
    run_jobs()
    assert found(office.clerk, f"wykaz {26_000:032x}") == [document]
    assert found(office.clerk, f"{29_000:032x}") == []


def test_one_job_serves_many_records_and_the_index_can_be_rebuilt(office, api):
    case = make_case(office, title="Targowisko", documents=3)
    assert sorted(Job.objects.values_list("kind", flat=True)) == ["content.inspect", "search.index"]
    for model in (Job, Waiting, CaseEntry, DocumentEntry, FileContent):
        model.objects.all().delete()
    assert found(office.clerk, "targowisko") == []

    call_command("rebuild_index", stdout=StringIO(), stderr=StringIO())

    assert (found(office.clerk, "targowisko"), len(found(office.clerk, "treść"))) == ([case], 3)
    assert api(office.clerk).post("/api/v1/jobs/rebuild-index/").status_code == 403
    CaseEntry.objects.all().delete()
    assert api(office.administrator).post("/api/v1/jobs/rebuild-index/").status_code == 202
    run_jobs()
    assert found(office.clerk, "targowisko") == [case]
