import io
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from cases.models import Case, Document, DocumentFile, Filing
from cases.services.erasure import destroy_cases
from office import audit, store
from office.changes import change, lock
from office.integrity import anchor
from office.models import AuditEvent, Notice
from tests.factories import make_case, run_jobs
from tests.tampering import TRIGGERS, execute, tampering


@pytest.fixture
def case(office, committed):
    with committed():
        destroyed = make_case(office, "1431", closed=2010)
        with change():
            destroy_cases(office.manager, {lock(destroyed): "1/2026"})
        case = make_case(office, closed=2015)
        run_jobs()
    if connection.vendor == "postgresql":
        # It alters no table that has checks pending.
        execute(["SET CONSTRAINTS ALL IMMEDIATE"])
    return case


def verdict(*arguments):
    output = io.StringIO()
    try:
        call_command("verify", *arguments, stdout=output)
    except CommandError as error:
        return error.returncode, output.getvalue()
    return 0, output.getvalue()


def test_a_sound_office_has_no_faults_also_after_a_destruction(case):
    number, digest = audit.head()

    assert verdict("--head", f"{number}:{digest}") == (
        0,
        f"Nie stwierdzono usterek. Czoło dziennika zdarzeń: {number}:{digest}\n",
    )


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE office_auditevent SET actor_name = 'Ktoś'",
        "UPDATE office_auditevent SET details_json = '{}'",
        "UPDATE office_auditevent SET details_json = '', salt = ''",
        "DELETE FROM office_auditevent",
        {
            "sqlite": "INSERT OR REPLACE INTO office_auditevent SELECT * FROM office_auditevent",
            "postgresql": "TRUNCATE office_auditevent",
        }[connection.vendor],
    ],
)
def test_the_database_refuses_to_touch_the_trail(case, statement):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        execute([statement])


def test_an_erasure_can_change_nothing_else(case):
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        execute(["INSERT INTO office_erasure VALUES (1)"])
        AuditEvent.objects.update(details_json="", salt="", case_id=None)


def path_of(data_folder, case):
    return data_folder / "files" / store.place_of(DocumentFile.objects.get(document__cases=case).stored_id)


def rewrite_the_whole_chain():
    previous = audit.GENESIS
    for event in AuditEvent.objects.order_by("id"):
        event.actor_name = "Ktoś"
        event.hash = previous = audit.link_hash(previous, event)
        event.save()


def delete_the_case(case):
    Filing.objects.filter(case=case).delete()
    Case.objects.filter(pk=case.pk).delete()


TAMPERINGS = {
    "changed file": (lambda case, path: path.write_bytes(b"Inna tresc.."), "Suma kontrolna"),
    "missing file": (lambda case, path: path.unlink(), "Brak"),
    "stray file": (lambda case, path: path.with_name("obcy.txt").touch(), "obcy.txt"),
    "category": (lambda case, path: Case.objects.filter(pk=case.pk).update(category="Bc"), "OR.0050.1.2015"),
    "due date": (
        lambda case, path: Case.objects.filter(pk=case.pk).update(due_from=date(2001, 1, 1)),
        "OR.0050",
    ),
    "metadata": (lambda case, path: Document.objects.filter(cases=case).update(metadata={}), "Dokument"),
    "file name": (lambda case, path: DocumentFile.objects.update(name="inny.txt"), "Dokument"),
    "unfiled": (lambda case, path: Filing.objects.filter(case=case).delete(), "OR.0050.1.2015"),
    "deleted case": (lambda case, path: delete_the_case(case), "Sprawa #"),
    "edited event": (lambda case, path: AuditEvent.objects.filter(id=2).update(actor_post="wójt"), "nr 2 "),
    "removed event": (lambda case, path: AuditEvent.objects.filter(id=2).delete(), "numerem 3"),
    "truncated": (lambda case, path: AuditEvent.objects.filter(id=audit.head()[0]).delete(), "skrócony"),
    "rewritten": (lambda case, path: rewrite_the_whole_chain(), "skrócony"),
}


@pytest.mark.parametrize("name", TAMPERINGS)
def test_verify_finds(case, data_folder, name):
    tamper, words = TAMPERINGS[name]
    with tampering():
        tamper(case, path_of(data_folder, case))

    status, output = verdict()

    assert status == 1 and words in output, output


def test_later_work_does_not_hide_a_truncation_and_a_protocols_head_shows_it_too(case, office, data_folder):
    number, digest = audit.head()
    with tampering():
        AuditEvent.objects.filter(id=number).delete()
    make_case(office)
    anchor.advance()
    assert "skrócony" in verdict()[1]

    (data_folder / "audit-head").unlink()
    assert "skrócony" not in verdict()[1] and "skrócony" in verdict("--head", f"{number}:{digest}")[1]


def test_a_dropped_trigger_is_shown_on_the_page_and_the_archivists_are_told(case, office, pages):
    execute(TRIGGERS.DROP[connection.vendor])
    client = pages(office.administrator)

    address = client.post("/jobs/verify/").url
    run_jobs()

    assert "audit_no_delete" in client.get(address).text and address in client.get("/").text
    assert Notice.objects.filter(user=office.manager, url=address).exists()
