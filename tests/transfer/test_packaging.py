import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from cases.description import describe_document
from cases.models import Case
from cases.services.erasure import remove_document
from cases.services.filing import classify_document, file_document, relate
from formats.package.validator import validate_package
from office.changes import change
from office.errors import Refused
from tests.factories import make_case, make_document, upload
from tests.transfer.packages import judged_package
from transfer import packaging


@pytest.mark.parametrize("batch", [1, 500])
def test_shared_removed_related_and_caseless_documents_give_a_valid_package(
    office, tmp_path, monkeypatch, batch
):
    monkeypatch.setattr(packaging, "BATCH", batch)
    clerk = office.clerk
    first, second, emptied, outside = (make_case(office) for _ in range(4))
    shared = make_document(clerk, first, files=[upload("mapa żółta.png", b"1"), upload("CON.txt", b"22")])
    file_document(clerk, shared, case=second)
    file_document(clerk, shared, case=outside)
    stranger, removed = outside.documents.earliest("pk"), emptied.documents.get()
    relate(clerk, shared, target=stranger, type="odnosiSieDo")
    relate(clerk, shared, target=removed, type="odnosiSieDo")
    with change():
        remove_document(office.system, removed)
    group = classify_document(clerk, make_document(clerk, None), jrwa_class=office.classes["0002"])
    Case.objects.filter(pk=second.pk).update(metadata={})

    package = judged_package([first, second, emptied, group], tmp_path)

    assert package.summary == "4 documents, 4 cases: 0 faults"
    assert not validate_package(package.path).faults
    xml = package.xml_of(shared)
    assert first.sign in xml and second.sign in xml and outside.sign not in xml
    assert stranger.identifier in xml and removed.identifier not in xml
    for record in packaging.records_of(Case.objects.all()):
        if isinstance(record, packaging.PackedDocument):
            assert record.metadata == describe_document(record.document, record.document.cases.order_by("pk"))
    assert package.members[f"dokumenty/{shared.identifier}/2.txt"] == b"22"


def test_queries_do_not_grow_with_documents_or_cases(office, tmp_path):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            packaging.write_package(Case.objects.all(), tmp_path / "paczka.tar")
        return len(captured)

    make_case(office)
    few = queries()
    for _ in range(3):
        make_case(office, documents=3)
    assert queries() == few


def test_paper_never_enters_a_package(office, tmp_path):
    make_case(office)
    Case.objects.filter(pk=make_case(office).pk).update(medium="paper")
    with pytest.raises(Refused):
        packaging.write_package(Case.objects.all(), tmp_path / "paczka.tar")
    assert not list(tmp_path.glob("*paczka*"))
