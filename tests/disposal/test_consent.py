from datetime import date, timedelta

import pytest

from cases.models import Case
from cases.selectors.due import due
from cases.services.lifecycle import reopen_case
from cases.services.qualification import requalify
from disposal.models import Consent, Stage
from disposal.services import consents, lists, orders, outcomes, papers
from office import clock
from office.errors import Refused
from tests.disposal.procedure import (
    CONSENT,
    approved,
    consent_to,
    destroyed,
    make_folder,
    ordered,
    outcomes_of,
    pdf_text,
    rows,
    states,
    table_of,
    text_of,
)
from tests.factories import content_of, make_case, run_jobs, upload


def general(office, symbols, days=365):
    return consents.record_general(
        office.manager,
        number="NDAP/3",
        issued_on=clock.today(),
        valid_until=clock.today() + timedelta(days=days),
        scope="Informacja publiczna",
        class_symbols=symbols,
        document=upload(),
    )


def test_only_electronic_bc_goes_without_consent(office):
    short, folder = make_case(office, "1610", closed=2020), make_folder(office, category="Bc")
    electronic, paper = approved(office), approved(office, medium="paper")
    assert not electronic.papers.filter(kind="application").exists()
    assert "kategorii Bc" in text_of(paper, "wniosek")
    with pytest.raises(Refused, match="zgody"):
        orders.order_destruction(office.manager, paper)
    general(office, ["1"])
    with pytest.raises(Refused, match="elektroniczną"):
        consents.use_general_consent(office.manager, paper, consent=Consent.objects.get())
    destroyed(office, electronic)
    assert states(short, folder) == ["destroyed", "closed"]
    assert "zgoda nie jest wymagana" in text_of(electronic, "protokol-zniszczenia")


def test_the_archive_excludes_reclassifies_and_consents(office):
    goes, excluded, archival = (make_case(office, "1431", closed=2010) for _ in range(3))
    disposal = approved(office)
    for day in (clock.today() - timedelta(days=1), clock.today() + timedelta(days=1)):
        with pytest.raises(Refused):
            consents.record_consent(office.manager, disposal, number="1", issued_on=day, document=upload())
    consent_to(office, disposal)
    outcomes.exclude_for_archive(office.manager, rows(disposal, excluded), reason="Pismo AP")
    outcomes.reclassify(office.manager, rows(disposal, archival), reason="Pismo AP")
    assert list(due(Case.objects.all(), "transfer")) == [archival]
    destroyed(office, disposal)
    assert outcomes_of(disposal) == {
        goes: "destroyed",
        excluded: "excluded_by_archive",
        archival: "reclassified",
    }
    assert states(goes, excluded, archival) == ["destroyed", "closed", "closed"]
    protocol = text_of(disposal, "protokol-zniszczenia")
    assert f"nr {CONSENT} z dnia {clock.today():%d.%m.%Y}, Archiwum Państwowe w Łodzi" in protocol
    assert f"B/3 {archival.sign} Przekwalifikowano do kategorii A" in protocol


def test_a_refusal_ends_the_list_and_its_papers_can_be_filed(office, pages):
    case = make_case(office, "1431", closed=2010)
    disposal = approved(office)
    consents.record_refusal(office.manager, disposal, reason="Zły spis", document=upload("odmowa.txt"))
    assert (disposal.state, outcomes_of(disposal)) == (Stage.REFUSED, {case: "refused"})
    with pytest.raises(Refused):
        orders.order_destruction(office.manager, disposal)
    filed = papers.file_as_case(office.manager, disposal, jrwa_class=office.classes["0162"])
    assert "Odmowa zgody na brakowanie" in [document.title for document in filed.documents.all()]
    again = lists.draft_list(office.manager)
    assert (
        "Wcześniej bez zgody archiwum"
        in pages(office.manager).get(f"/disposal-items/?disposal={again.pk}").text
    )


def test_a_general_consent_covers_its_classes_for_its_term(office):
    inside, outside = make_case(office, "1431", closed=2010), make_case(office, "1510", closed=2010)
    requalify(office.manager, outside, category="B5", reason="Ekspertyza")
    disposal = approved(office)
    with pytest.raises(Refused, match="zakresie"):
        consents.use_general_consent(office.manager, disposal, consent=general(office, ["2", "14310"]))
    with pytest.raises(Refused):
        consents.use_general_consent(office.manager, disposal, consent=general(office, ["14", "15"], days=6))
    revoked = general(office, ["14", "15"])
    consents.use_general_consent(office.manager, disposal, consent=revoked)
    consents.withdraw_consent(office.manager, revoked, reason="Cofnięta")
    consents.use_general_consent(office.manager, disposal, consent=general(office, ["14"], days=10))
    assert [item.case for item in disposal.listed.filter(consent=None)] == [outside]
    ordered(office, disposal)

    # The worker was away until the general consent had run out.
    with clock.at(clock.today() + timedelta(days=11)):
        run_jobs()
    assert outcomes_of(disposal) == {inside: "no_consent", outside: "destroyed"}


def test_a_consent_that_would_run_out_during_the_waiting_period_can_be_replaced(office, pages):
    case = make_case(office, "1431", closed=2010)
    disposal = approved(office)
    consents.use_general_consent(office.manager, disposal, consent=general(office, ["14"], days=10))

    with clock.at(clock.today() + timedelta(days=4)):
        with pytest.raises(Refused, match="ważnej w dniu zniszczenia"):
            orders.order_destruction(office.manager, disposal)
        assert "record-consent/" in pages(office.manager).get(f"/disposals/{disposal.pk}/").text
        ordered(office, disposal)
    destroyed(office, disposal)

    assert Case.objects.get(pk=case.pk).consent_number == CONSENT


def test_a_general_consent_is_applied_for_granted_and_filed_with_the_papers(office, api):
    case, client = make_case(office, "1431", closed=2010), api(office.manager)
    body = {
        "scope": "Wnioski o informację",
        "class_symbols": "1431; 26",
        "justification": "Dokumentacja masowa",
    }
    assert (
        client.post("/api/v1/disposal-consents/apply/", body | {"class_symbols": "wszystkie"}).status_code
        == 400
    )
    applied = client.post("/api/v1/disposal-consents/apply/", body).json()
    address = f"/api/v1/disposal-consents/{applied['id']}"
    text = pdf_text(content_of(client.get(f"{address}/application.pdf")))
    for said in ("Naczelny Dyrektor", "Dokumentacja masowa", "1431, 26", "§ 6"):
        assert said in text
    disposal = approved(office)
    use = f"/api/v1/disposals/{disposal.pk}/use-general-consent/"
    assert client.post(use, {"consent": applied["id"]}).status_code == 400
    document = upload().content
    document.name = "zgoda.txt"
    grant = {
        "number": "NDAP/1",
        "issued_on": clock.today(),
        "valid_until": date(2999, 1, 1),
        "document": document,
    }
    assert client.post(f"{address}/record-grant/", grant, format="multipart").json()["class_symbols"] == [
        "1431",
        "26",
    ]
    assert client.post(use, {"consent": applied["id"]}).status_code == 200
    destroyed(office, disposal)
    assert Case.objects.get(pk=case.pk).consent_number == "NDAP/1"
    filed = papers.file_as_case(office.manager, disposal, jrwa_class=office.classes["0162"])
    assert filed.documents.filter(title="Zgoda na brakowanie NDAP/1").exists()


def test_a_body_with_a_separate_archive_asks_its_supervising_organ(office):
    office.body.has_separate_archive, office.body.supervising_organ = True, "Minister Obrony Narodowej"
    office.body.save()
    make_case(office, "1431", closed=2010)
    disposal = ordered(office)
    application = text_of(disposal, "wniosek")
    assert "Minister Obrony Narodowej" in application
    assert "Archiwum Państwowe w Łodzi" not in application
    assert disposal.consents.get().issuer == "Minister Obrony Narodowej"


def test_be_records_wait_for_their_appraisal_each_with_its_own_result(office):
    at_once, afterwards, longer, archival, reopened = (
        make_case(office, "1510", closed=2010) for _ in range(5)
    )
    plain = make_case(office, "1431", closed=2010)
    disposal = approved(office)
    assert "spraw: 5" in text_of(disposal, "wniosek-o-ekspertyze")
    assert "spraw: 1" in text_of(disposal, "wniosek-1")
    consent_to(office, disposal)
    assert [item.case for item in disposal.listed.exclude(consent=None)] == [plain]
    with pytest.raises(Refused, match="ekspertyzę"):
        orders.order_destruction(office.manager, disposal)

    def record(case, result, **more):
        given = {"result": result, "appraised_on": clock.today(), "reference": "E/1"}
        return outcomes.record_appraisal(office.manager, rows(disposal, case), **given, **more)

    reopen_case(office.clerk, reopened, reason="Skarga")
    for case, result, more in (
        (plain, "destroy", {}),
        (reopened, "destroy", {}),
        (longer, "extend", {}),
        (longer, "extend", {"category": "BE11"}),
        (at_once, "destroy", {"consent_number": "AP.2"}),
    ):
        with pytest.raises(Refused):
            record(case, result, **more)
    record(at_once, "destroy", consent_number="AP.2", document=upload())
    record(afterwards, "destroy", document=upload())
    record(longer, "extend", category="BE50")
    record(archival, "archival")
    with pytest.raises(Refused, match="zgody"):
        orders.order_destruction(office.manager, disposal)
    papers.apply_again(office.manager, disposal)
    run_jobs()
    assert [row[:2] for row in table_of(disposal, "spis-BE")[1:]] == [[2, afterwards.sign]]
    consent_to(office, disposal, "AP.3")
    destroyed(office, disposal)
    found = {case: (case.state, case.category, case.consent_number) for case in Case.objects.all()}
    assert found == {
        plain: ("destroyed", "B5", CONSENT),
        at_once: ("destroyed", "BE10", "AP.2"),
        afterwards: ("destroyed", "BE10", "AP.3"),
        longer: ("closed", "BE50", ""),
        archival: ("closed", "A", ""),
        reopened: ("open", "BE10", ""),
    }
