from datetime import timedelta

import pytest

from cases.models import Grant
from cases.selectors.visibility import visible_cases, visible_documents, visible_files, workable_cases
from cases.services.access import revoke, share_case
from cases.services.lifecycle import close_case
from office import clock
from office.models import Substitution, User
from tests.factories import content_of, make_case

PEOPLE = ("clerk", "colleague", "head", "other_clerk", "other_head", "manager", "administrator", "auditor")


def readers(office):
    people = {name: User.objects.get(username=name) for name in PEOPLE}
    found = [
        {name for name, user in people.items() if visible(user).exists()}
        for visible in (visible_cases, visible_documents, visible_files)
    ]
    assert found[0] == found[1] == found[2]
    return found[0]


def test_a_case_is_seen_in_its_unit_by_archivists_and_by_the_auditor(office):
    make_case(office)

    assert readers(office) == {"clerk", "colleague", "head", "manager", "auditor"}


def test_a_restricted_case_reaches_the_archivists_only_when_closed(office):
    case = make_case(office, is_restricted=True)
    assert readers(office) == {"clerk", "head", "auditor"}

    close_case(office.clerk, case)
    assert readers(office) == {"clerk", "head", "auditor", "manager"}


def test_a_grant_lets_one_read_until_it_expires_or_is_revoked(office):
    case = make_case(office, is_restricted=True)
    share_case(office.clerk, case, user=office.other_clerk, expires_on=clock.today())
    share_case(office.clerk, case, user=office.colleague, can_edit=True)
    assert {"other_clerk", "colleague"} < readers(office)
    assert not workable_cases(office.other_clerk).exists() and workable_cases(office.colleague).exists()

    revoke(office.head, Grant.objects.get(user=office.colleague))
    with clock.at(clock.today() + timedelta(days=1)):
        assert readers(office) == {"clerk", "head", "auditor"}


def test_a_deputy_reads_only_during_the_absence(office):
    make_case(office, is_restricted=True)
    today = clock.today()
    Substitution.objects.create(
        absent=office.clerk, deputy=office.other_clerk, starts_on=today, ends_on=today
    )

    assert "other_clerk" in readers(office)
    with clock.at(today + timedelta(days=1)):
        assert "other_clerk" not in readers(office)


@pytest.mark.parametrize("prefix", ["", "/api/v1"])
def test_no_list_page_or_file_shows_another_units_case(office, pages, prefix):
    case = make_case(office, title="Tajemnica", closed=2001)
    document = case.documents.get()
    stranger, owner = pages(office.other_clerk), pages(office.clerk)

    for url in ("/cases/", "/cases/?q=tajemnica", "/due/"):
        assert b"Tajemnica" in content_of(owner.get(prefix + url))
        assert b"Tajemnica" not in content_of(stranger.get(prefix + url))
    for url in (f"/cases/{case.pk}/", f"/cases/{case.pk}/metadata.xml", f"/documents/{document.pk}/"):
        assert (owner.get(prefix + url).status_code, stranger.get(prefix + url).status_code) == (200, 404)
