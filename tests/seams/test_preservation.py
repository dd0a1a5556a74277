"""The yearly review among encrypted, imported and erased documents; and a plan that changes."""

import io
from datetime import timedelta

import pikepdf

from archive.preservation.selectors import standing_faults
from archive.preservation.services import reviews
from cases.models import Document
from cases.removal import services as removal
from office import clock
from tests.archive.preservation.files import run_own_jobs
from tests.cases.flow.test_reports import printed
from tests.factories import make_case, make_document, upload


def test_a_review_tells_encrypted_undescribed_and_erased_documents_apart(office, api, committed):
    locked, case = io.BytesIO(), make_case(office, documents=0)
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(locked, encryption=pikepdf.Encryption(user="a", owner="b"))
    encrypted = make_document(office.clerk, case, files=[upload("a.pdf", locked.getvalue())])
    undescribed, erased = make_document(office.clerk, case), make_document(office.clerk, case)
    Document.objects.filter(pk=undescribed.pk).update(metadata=undescribed.metadata | {"creators": []})
    review = reviews.start_review(office.manager)
    reviews._draw(office.manager, review)
    with committed():
        removal.approve(
            office.head, removal.request_removal(office.clerk, erased, ground="mistake", reason="x")
        )

    run_own_jobs()

    assert {item.document: item.outcome for item in review.items.all()} == {
        encrypted: "encrypted", undescribed: "bad_metadata", erased: "gone",
    }  # fmt: skip
    assert reviews.troubled(review) == 2 and not standing_faults()
    reviews.conclude(office.manager, review, conclusions="Uzupełnić.")
    report = printed(api(office.auditor).get(f"/api/v1/preservation-reviews/{review.pk}/report.pdf"))
    assert encrypted.identifier in report and undescribed.identifier in report


def test_a_planned_move_is_changed_and_cancelled(office, api):
    client, later = api(office.administrator), str(clock.today() + timedelta(days=90))
    plan = {"medium": "Macierz", "due_on": str(clock.today()), "reason": "Stary dysk"}
    url = f"/api/v1/storage-moves/{client.post('/api/v1/storage-moves/', plan).json()['id']}/"
    assert client.post("/api/v1/storage-moves/", plan).status_code == 400
    assert api(office.auditor).patch(url, {"due_on": later}).status_code == 403

    changed = client.patch(url, {"due_on": later}).json()
    assert {name: changed[name] for name in plan} == plan | {"due_on": later}

    assert client.post(f"{url}cancel/").status_code == 400
    assert client.post(f"{url}cancel/", {"reason": "Brak środków"}).json()["state"] == "cancelled"
    assert client.patch(url, {"medium": "Taśma"}).status_code == 400
    assert client.post("/api/v1/storage-moves/", plan).status_code == 201
