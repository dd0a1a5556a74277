from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from cases.jrwa.models import JrwaClass
from cases.models import Case, Document
from cases.services import erasure
from cases.services.documents import add_document
from cases.services.filing import file_document
from cases.services.holds import hold_case, hold_class
from cases.services.lifecycle import close_case, reopen_case
from cases.services.qualification import requalify
from disposal import tasks
from disposal.models import Stage
from disposal.services import consents, destroying, lists, orders, papers
from formats.metadata.model import Metadata, Title
from office import clock, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.integrity.verification import faults
from office.models import AuditEvent, Notice
from tests.crawl import crawl
from tests.disposal.procedure import (
    CONSENT,
    after_waiting,
    approved,
    destroyed,
    make_folder,
    ordered,
    outcomes_of,
    paper_named,
    rows,
    states,
    table_of,
    text_of,
)
from tests.factories import make_case, run_jobs, upload


def test_destruction_waits_and_can_be_called_off(office):
    case = make_case(office, "1431", closed=2015)
    disposal = ordered(office)
    first_job = disposal.job
    assert round((disposal.destroy_after - clock.now()) / timedelta(days=1)) == 7
    with clock.at(disposal.destroy_after - timedelta(minutes=1)):
        jobs.run(first_job.pk)
        with pytest.raises(Refused, match="oczekiwania"):
            jobs.run_here(jobs.start(office.manager, tasks.destroy, disposal=disposal.pk))
        orders.call_off(office.manager, disposal, reason="Kontrola")
        orders.order_destruction(office.manager, disposal)
    with clock.at(disposal.destroy_after - timedelta(days=1)):
        jobs.run(first_job.pk)
        run_jobs()
    assert states(case) == ["closed"]
    destroyed(office, disposal)
    assert states(case) == ["destroyed"]
    for undo in (orders.call_off, lists.cancel):
        with pytest.raises(Refused):
            undo(office.manager, disposal, reason="Za późno")


def test_each_item_is_checked_again(office):
    goes, held, reopened, longer, lower, stale = (make_case(office, "1431", closed=2015) for _ in range(6))
    by_class, closed_again = make_case(office, "1610", closed=2015), make_case(office, "1431", closed=2015)
    stale_class = JrwaClass.objects.create(jrwa=office.jrwa, symbol="1432", heading="Inne", category="B5")
    disposal = ordered(office)
    hold_case(office.head, held, kind="litigation", reason="Pozew")
    hold_class(office.manager, jrwa_class=office.classes["1610"], kind="inspection", reason="NIK")
    for case in (reopened, closed_again):
        reopen_case(office.clerk, case, reason="Odwołanie")
    close_case(office.clerk, closed_again)
    requalify(office.manager, longer, category="A", reason="Precedens")
    requalify(office.manager, lower, category="Bc", reason="Kopie")
    # A stored due date that no longer follows from the rules.
    JrwaClass.objects.filter(pk=stale_class.pk).update(trigger_event="rozliczenie")
    Case.objects.filter(pk=stale.pk).update(jrwa_class=stale_class)
    # Late enough for the case that was closed again to be due again.
    with clock.at(clock.today() + timedelta(days=3000)):
        run_jobs()
    changed = dict.fromkeys((reopened, closed_again, longer, lower), "changed")
    assert (
        outcomes_of(disposal)
        == {goes: "destroyed", held: "held", by_class: "held", stale: "not_due"} | changed
    )
    assert list(Case.objects.filter(state="destroyed")) == [goes]
    assert Document.objects.exclude(state="kept").count() == 1


def test_a_category_forged_in_the_database_destroys_nothing_and_releases_no_paper(office):
    sound, forged = (make_case(office, symbol, closed=2015) for symbol in ("1431", "0050"))
    folder, forged_folder = make_folder(office), make_folder(office, category="A")
    for case, model in ((forged, sound), (forged_folder, folder)):
        as_model = {name: getattr(model, name) for name in ("category", "due_action", "due_from")}
        Case.objects.filter(pk=case.pk).update(**as_model)

    electronic, paper = (
        destroyed(office, ordered(office, medium=medium)) for medium in ("electronic", "paper")
    )

    assert outcomes_of(electronic) == {sound: "destroyed", forged: "altered"}
    assert outcomes_of(paper) == {folder: "listed", forged_folder: "altered"}
    assert forged.documents.get().is_kept


def test_a_withdrawn_consent_stops_an_ordered_destruction(office):
    case = make_case(office, "1431", closed=2015)
    disposal = ordered(office)
    consents.withdraw_consent(office.manager, disposal.consents.get(), reason="Pomyłka")
    assert outcomes_of(destroyed(office, disposal)) == {case: "no_consent"}
    assert "Brak ważnej zgody" in text_of(disposal, "protokol-zniszczenia")
    with pytest.raises(Refused), change():
        erasure.destroy_cases(office.manager, {lock(case): ""})


def test_a_stub_stays_and_so_does_a_document_that_another_case_needs(office, committed):
    with clock.at(date(2015, 3, 2)):
        case, twin, later = (
            make_case(office, "1431", documents=3),
            make_case(office, "1431"),
            make_case(office, "1431"),
        )
        own, shared_with_twin, shared = case.documents.order_by("pk")
        file_document(office.clerk, shared_with_twin, case=twin)
        file_document(office.clerk, shared, case=later)
        for each in (case, twin, later):
            close_case(office.clerk, each)
        with change():
            note = add_document(office.clerk, [], Metadata(title=Title(text="Notatka")), parent=own)
    disposal = lists.draft_list(office.manager)
    lists.exclude_items(office.manager, rows(disposal, later))
    with committed():
        destroyed(office, approved(office, disposal))

    case.refresh_from_db()
    stub = (
        case.sign,
        case.class_symbol,
        case.closed_on,
        case.document_count,
        case.consent_number,
        case.destroyed_on,
    )
    assert stub == ("OR.1431.1.2015", "1431", date(2015, 3, 2), 3, CONSENT, disposal.destroyed_on)
    assert (case.title, case.metadata, case.due_from, case.intake_from) == ("", {}, None, None)
    assert set(Document.objects.filter(state="destroyed", title="", files=None)) >= {
        own,
        shared_with_twin,
        note,
    }
    assert list(shared.cases.all()) == [later]
    assert not store.fault_of(shared.files.get().stored)
    assert Document.objects.get(pk=shared.pk).title == "Pismo 3"
    destroyed(office)
    assert not Document.objects.filter(state="kept").exists()
    assert not list(faults(lambda done, total: None))


def test_queries_do_not_grow_with_the_cases_of_a_batch(office):
    def cost(count):
        for _ in range(count):
            make_case(office, "1431", closed=2015, documents=2)
        disposal = ordered(office)
        with after_waiting(disposal):
            destroying._begin(disposal)
            with CaptureQueriesContext(connection) as queries:
                assert destroying._destroy_some(office.manager, disposal) == count
            run_jobs()
        return len(queries)

    assert cost(1) == cost(6)


def test_paper_is_released_then_confirmed_and_a_folder_on_loan_stays(office):
    goes, lent, lent_later = (make_folder(office, f"Faktury {n}", shelf_mark=f"4/{n}") for n in range(3))
    disposal = ordered(office, medium="paper")

    def confirm(day):
        orders.confirm_destruction(
            office.manager, disposal, destroyed_on=day, method="Niszczarka, firma Papirus"
        )

    Case.objects.filter(pk=lent.pk).update(is_on_loan=True)
    with pytest.raises(Refused, match="etapie"):
        confirm(clock.today())
    destroyed(office, disposal)
    assert (disposal.state, states(goes)) == (Stage.RELEASED, ["closed"])
    Case.objects.filter(pk=lent_later.pk).update(is_on_loan=True)
    shredded_on = clock.today() + timedelta(days=10)
    with clock.at(shredded_on + timedelta(days=2)):
        with pytest.raises(Refused, match="nie wolno"):
            confirm(shredded_on)
        lists.exclude_items(office.manager, rows(disposal, lent_later), reason="Wypożyczona")
        with pytest.raises(Refused, match="oczekiwania"):
            confirm(shredded_on - timedelta(days=9))
        confirm(shredded_on)
        run_jobs()
    assert outcomes_of(disposal) == {goes: "destroyed", lent: "on_loan", lent_later: "excluded"}
    assert Case.objects.get(state="destroyed").destroyed_on == shredded_on
    assert table_of(disposal, "spis-B")[1] == [
        1,
        "OR.1431",
        "4/0",
        "Informacja publiczna – Faktury 0",
        "2010",
        "B5",
        2,
        None,
    ]
    protocol = text_of(disposal, "protokol-zniszczenia")
    assert "firma Papirus" in protocol
    assert f"Data zniszczenia {shredded_on:%d.%m.%Y}" in protocol


def test_a_hold_after_the_shredder_keeps_the_description_and_the_protocol_says_the_paper_is_gone(office):
    goes, held = (make_folder(office, f"Faktury {n}", shelf_mark=f"4/{n}") for n in range(2))
    disposal = ordered(office, medium="paper")
    destroyed(office, disposal)
    with after_waiting(disposal):
        orders.confirm_destruction(office.manager, disposal, destroyed_on=clock.today(), method="Niszczarka")
        hold_case(office.manager, held, kind="other", reason="Kontrola")
        run_jobs()

    assert outcomes_of(disposal) == {goes: "destroyed", held: "only_paper"}
    assert Case.objects.get(pk=held.pk).title == "Faktury 1"
    assert "4/1 Papier zniszczono; zachowano tylko opis" in text_of(disposal, "protokol-zniszczenia")
    assert any("już zniszczono" in str(notice) for notice in Notice.objects.filter(user=office.manager))


def test_the_papers_say_what_the_law_asks_and_are_filed_as_a_case(office, pages):
    import pygfried

    cases = [make_case(office, "1431", closed=year, title="Wniosek Nowaka") for year in (2013, 2012, 2015)]
    short, _be = make_case(office, "1610", closed=2020), make_case(office, "1510", closed=2010)
    disposal = approved(office)
    suffix = f"1-{clock.today().year}"
    names = ["wniosek", "wniosek-o-ekspertyze", "protokol-oceny"]
    assert {paper.name for paper in disposal.papers.all()} == {
        *(f"{name}-{suffix}.pdf" for name in names),
        *(f"spis-{section}-{suffix}.{form}" for section in ("B", "BE", "Bc") for form in ("pdf", "xlsx")),
    }
    assert "1 1431 Udostępnianie informacji publicznej 2012–2013, 2015 B5 3 3" in text_of(disposal, "spis-B-")
    assert [row[:2] for row in table_of(disposal, "spis-B-")[1:]] == [
        [1, cases[1].sign],
        [2, cases[0].sign],
        [3, cases[2].sign],
    ]
    for said in (
        "Urząd Gminy Żółkowo",
        "Rynek 1",
        "Anna Head",
        "kierownik",
        "praktyczne znaczenie",
        "pozycji spisu: 1",
    ):
        assert said in text_of(disposal, "protokol-oceny")
    for said in (
        "Archiwum Państwowe w Łodzi",
        "JRWA 2011",
        "2012–2013, 2015",
        "wartość dowodową",
        "Jan Wójcicki",
    ):
        assert said in text_of(disposal, "wniosek-1")

    lists.exclude_items(office.manager, disposal.items.filter(section="BE"), reason="Później")
    for user in (office.manager, office.head):
        assert len(list(crawl_disposal(pages(user), disposal))) > 3
    destroyed(office, disposal)
    for stem, head in (
        ("protokol-oceny", disposal.chain_at_approval),
        ("protokol-zniszczenia", disposal.chain_at_end),
    ):
        number, digest = head.split(":")
        assert AuditEvent.objects.get(pk=number).hash == digest
        assert f"wpis nr {number}, skrót SHA-256: {digest[:32]} {digest[32:]}" in text_of(disposal, stem)
        with store.local_path(paper_named(disposal, stem, ".pdf").stored) as path:
            assert pygfried.identify(str(path)) == "fmt/477"  # PDF/A-2b
    annex = table_of(disposal, "protokol-zniszczenia")
    assert {(row[1], row[2], row[9]) for row in annex[1:]} == {
        *((case.pk, case.sign, CONSENT) for case in cases),
        (short.pk, short.sign, None),
    }

    filed = papers.file_as_case(office.manager, disposal, jrwa_class=office.classes["0162"])
    assert (filed.category, filed.documents.count()) == ("A", 12)
    kept = {file.sha256 for document in filed.documents.all() for file in document.files.all()}
    assert kept == {paper.stored.sha256 for paper in disposal.papers.all()}
    with pytest.raises(Refused, match=filed.sign):
        papers.file_as_case(office.manager, disposal, jrwa_class=office.classes["0162"])
    assert len(list(crawl_disposal(pages(office.auditor), disposal))) > 3


def test_after_a_restore_the_annex_repeats_the_destruction_and_no_more(office):
    first, renumbered, spared, namesake = (make_folder(office, sign=f"OR.1431.{n}") for n in range(4))
    consent_day, shredded_on = date(2024, 3, 1), date(2024, 3, 20)

    with transaction.atomic():
        with clock.at(consent_day):
            disposal = lists.draft_list(office.manager, medium="paper")
            lists.exclude_items(office.manager, rows(disposal, spared))
            ordered(office, approved(office, disposal))
        destroyed(office, disposal)
        with clock.at(shredded_on):
            orders.confirm_destruction(
                office.manager, disposal, destroyed_on=shredded_on, method="Niszczarka"
            )
            run_jobs()
        with store.open_file(paper_named(disposal, "protokol-zniszczenia", ".xlsx").stored) as content:
            annex = content.read()
        transaction.set_rollback(True)

    # Other records now have these ids: one with another sign, and another year's folder with the same.
    Case.objects.filter(pk=renumbered.pk).update(sign="GK.1431.9")
    Case.objects.filter(pk=namesake.pk).update(opened_on=date(2011, 1, 1), closed_on=date(2011, 12, 31))
    header = b"Pozycja spisu;Identyfikator;Znak;Symbol klasyfikacyjny;Daty skrajne\n"
    for wrong in (
        b"Lp.;Znak\n1;OR.1431.0",
        header + b"B/1;pierwszy;OR;1;2010",
        header + b"Razem;%d;OR.1431.0;1431;2010" % first.pk,
    ):
        with pytest.raises(Refused):
            lists.draft_list(office.manager, medium="paper", annex=upload("a.csv", wrong))
    with pytest.raises(Refused, match="Sprawdź postać"):
        lists.draft_list(office.manager, medium="electronic", annex=upload("wykaz.xlsx", annex))
    again = lists.draft_list(office.manager, medium="paper", annex=upload("wykaz.xlsx", annex))
    assert (again.repeated_count, outcomes_of(again)) == (3, {first: "listed"})
    with pytest.raises(Refused, match="innej"):
        lists.add_due(office.manager, again)
    approved(office, again)
    consents.record_consent(office.manager, again, number=CONSENT, issued_on=consent_day, document=upload())
    destroyed(office, again)
    with after_waiting(again):
        orders.confirm_destruction(office.manager, again, destroyed_on=shredded_on, method="Niszczarka")
        run_jobs()
    assert list(Case.objects.filter(state="destroyed").values_list("pk", "destroyed_on")) == [
        (first.pk, shredded_on)
    ]


def crawl_disposal(client, disposal):
    class Within:
        """Answers for the other areas' pages with the list of disposals."""

        def get(self, url, **options):
            return client.get(url, **options) if url.startswith("/disposal") else home

    home = client.get("/disposals/")
    return (
        url for url, _page in crawl(Within(), f"/disposals/{disposal.pk}/", 1) if url.startswith("/disposal")
    )
