"""Rows of docs/compliance.md that no test of a single feature shows."""

from disposal.models import ConsentKind
from disposal.printouts.letters import consenting_authority
from formats.printouts import write_pdf
from office.services.body import edit_body
from office.services.units import edit_unit
from office.services.users import edit_user
from tests.factories import make_case, make_document, upload
from tests.transfer import steps
from tests.transfer.packages import judged_package
from transfer.papers.letters import changes_note
from transfer.services.drafting import draft_transfer


def test_renaming_the_body_a_unit_and_a_person_changes_no_metadata_in_a_package(office, tmp_path):
    case = make_case(office, closed=2010)
    before = judged_package([case], tmp_path).members

    edit_body(office.administrator, name="Urząd Miasta Nowe", city="Nowe")
    edit_unit(office.administrator, office.unit, symbol="WO", name="Wydział Obsługi")
    edit_user(office.administrator, office.clerk, last_name="Nowak", post="naczelnik")

    assert judged_package([case], tmp_path).members == before
    assert all(name.encode() in b"".join(before.values()) for name in ("Żółkowo", "Organizacyjny", "Clerk"))


def test_a_name_with_barred_characters_stays_only_in_the_metadata(office, tmp_path):
    case, name = make_case(office, documents=0), "umowa: a=b, c; czy*?.txt"
    document = make_document(office.clerk, case, files=[upload(name)])

    package = judged_package([case], tmp_path)

    assert set("".join(package.members)).isdisjoint("\\*?:=,;")
    assert name in package.xml_of(document)


def test_without_a_supervising_organ_the_head_consents(office):
    edit_body(office.administrator, has_separate_archive=True)
    assert all(consenting_authority(kind) == ["Wójt Gminy – Urząd Gminy Żółkowo"] for kind in ConsentKind)


def test_the_note_on_changes_holds_the_liaisons_own_account(office, tmp_path):
    make_case(office, closed=2010)
    transfer = draft_transfer(office.liaison, organisational_changes="Referat powstał z biura rady.")
    write_pdf(changes_note(office.liaison, transfer), tmp_path / "note.pdf")
    assert "Referat powstał z biura rady." in steps.text_of(tmp_path / "note.pdf")
