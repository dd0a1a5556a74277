"""Disposal, where it meets the JRWA, the auditor and a restore."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from cases.jrwa.models import JrwaClass
from cases.services.holds import hold_case
from cases.services.qualification import requalify
from disposal.services import consents, lists, outcomes, review
from office import clock, jobs
from office.backup import restoring
from office.backup.writing import write_backup
from office.errors import Refused
from office.models import Job
from tests.disposal.procedure import approved, make_folder, ordered, rows, states, text_of
from tests.disposal.test_consent import general
from tests.factories import make_case, make_office, run_jobs
from tests.seams.test_holds import renumber
from tests.transfer import steps
from transfer.services import removal


def covered(disposal):
    return {item.case for item in disposal.listed.exclude(consent=None)}


def test_a_general_consent_does_not_cover_what_its_symbol_meant_in_another_jrwa(office):
    same, other_meaning = make_case(office, "1431", closed=2010), make_case(office, "1510", closed=2010)
    requalify(office.manager, other_meaning, category="B5", reason="Ekspertyza")
    renumber(office, {"1510": "3000", "1610": "1510"})
    disposal = approved(office)

    consents.use_general_consent(office.manager, disposal, consent=general(office, ["1"]))

    assert covered(disposal) == {same}


def test_a_general_consent_does_not_override_the_archives_own_no(office):
    excluded, refused = make_case(office, "1431", closed=2010), make_case(office, "1431", closed=2010)
    first = approved(office)
    outcomes.exclude_for_archive(office.manager, rows(first, excluded), reason="Pismo AP")
    consents.record_refusal(office.manager, first, reason="Pismo AP")
    later = make_case(office, "1431", closed=2010)
    second = approved(office)

    consents.use_general_consent(office.manager, second, consent=general(office, ["1431"]))

    assert rows(second, excluded, refused).count() == 2 and covered(second) == {later}


def test_the_review_warns_of_a_lowered_category_and_of_unread_notes(office, api, pages):
    lowered, doubtful, plain = (make_case(office, symbol, closed=2010) for symbol in ("0050", "1431", "1610"))
    requalify(office.manager, lowered, category="Bc", reason="Kopie")
    JrwaClass.objects.filter(symbol="1431").update(needs_review=True)
    url = f"/disposal-items/?disposal={lists.draft_list(office.manager).pk}"

    items = api(office.manager).get(f"/api/v1{url}").json()["results"]

    assert {item["case"]: (item["is_below_class"], item["class_needs_review"]) for item in items} == {
        lowered.pk: (True, False), doubtful.pk: (False, True), plain.pk: (False, False),
    }  # fmt: skip
    page = pages(office.manager).get(url).text
    assert "Klasa ma wyższą kategorię" in page and "Nieprzejrzane uwagi" in page


def test_a_doubtful_b_record_goes_to_the_archive_for_an_appraisal_as_be(office):
    requalify(office.manager, make_case(office, "1431", closed=2010), category="BE5", reason="Wątpliwość")
    assert "spraw: 1" in text_of(approved(office), "wniosek-o-ekspertyze")


def test_the_auditor_has_no_voice_in_a_disposal(office):
    make_case(office, "1431", closed=2010)
    disposal = lists.draft_list(office.manager)
    review.ask_opinions(office.manager, disposal, extension_approver=office.auditor)
    extension = review.request_extension(office.head, disposal.items.all(), category="B50", reason="Spór")

    with pytest.raises(PermissionDenied):
        review.decide_extension(office.auditor, extension, verdict="approved")
    review.decide_extension(office.manager, extension, verdict="rejected", remarks="Nie")
    with pytest.raises(Refused):
        review.appoint_commission(
            office.manager, disposal, chair=office.head, members=[office.auditor], reason="Termin"
        )


def test_a_restore_halts_every_destruction_until_a_person_has_placed_the_lost_holds(
    transactional_db, tmp_path, settings
):
    office = make_office()
    goes, saved = (make_case(office, "1431", closed=2010) for _ in range(2))
    archival, _folder = make_case(office, closed=2010), make_folder(office)
    electronic, paper = ordered(office), ordered(office, medium="paper")
    transfer = steps.confirmed(office.liaison, steps.prepared(office.liaison))
    removal.approve_removal(
        office.manager, removal.request_removal(office.liaison, transfer, reason="Miejsce")
    )
    write_backup(tmp_path / "kopia.tar", lambda done, total: None, with_files=False)

    # As a restore that broke off once its tables were in, which spares this test a second database.
    restoring.unfinished_mark().touch()
    settings.SECRET_KEY_FILE.unlink()
    restoring.restore(tmp_path / "kopia.tar", lambda done, total: None)

    with clock.at(paper.destroy_after + timedelta(days=1)):
        run_jobs()
        paper.refresh_from_db()
        assert states(goes, saved) == ["closed"] * 2 and paper.state == "scheduled"
        assert archival.documents.get().files.get().stored
        hold_case(office.manager, saved, kind="litigation", reason="Pozew")
        jobs.retry(office.manager, Job.objects.get(pk=electronic.job_id))
        run_jobs()
    assert states(goes, saved) == ["destroyed", "closed"]
