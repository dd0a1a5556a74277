"""Marked words are planted wherever a record can hold them, and looked for in every byte afterwards."""

import re
import zipfile
from datetime import date
from pathlib import Path

from django.db import connection

from archive.preservation.services import reviews
from archive.services import access_requests, imports
from cases.flow.models import Acceptance, Assignment
from cases.flow.services import accepting, assigning, ending
from cases.mail.services.registers import register_incoming, send_document
from cases.models import Case, Direction
from cases.removal import services as removals
from cases.services import access, documents, holds, lifecycle, opening, qualification, succession
from cases.services.imported import save_imported_cases
from disposal.services import lists, orders, papers, review
from formats.content import samples
from formats.metadata.model import Creator, Metadata, Recipient, Title
from formats.metadata.parties import Address, Person
from office import clock
from office.changes import change
from office.integrity.verification import faults
from office.models import Verdict
from tests import factories
from tests.disposal.procedure import after_waiting, approved, destroyed, pdf_text, rows
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.transfer.exchange.foreign import members_for, packed, qualified
from tests.transfer.steps import prepared
from transfer.exchange.services import exports
from transfer.exchange.services import imports as package_imports

# The full-text index drops the start that a word shares with the one before, so the mark is at the end.
MARK = "qzxvq"
MARKED = re.compile(rf"[a-z]*{MARK}".encode(), re.IGNORECASE)


def marked(place):
    return f"{place.capitalize()}{MARK}"


def readings_of(path):
    yield (content := path.read_bytes())
    if content.startswith(b"%PDF") and b"%%EOF" in content[-20:]:
        yield pdf_text(content).encode()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            yield from map(archive.read, archive.namelist())


def marks_in(folder):
    """Where each mark is found: in the data folder, in SQLite's files, and in the tables' rows."""
    paths = [path for path in folder.rglob("*") if path.is_file()]
    if connection.vendor == "sqlite":
        database = Path(connection.settings_dict["NAME"])
        paths += database.parent.glob(f"{database.name}*")
    readings = [
        (path.name, reading) for path in paths for reading in (path.name.encode(), *readings_of(path))
    ]
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            readings.append((table, repr(cursor.fetchall()).encode()))
    return {
        (place, word.decode().lower()[:-5])
        for place, reading in readings
        if MARK.encode() in reading.lower()
        for word in MARKED.findall(reading)
    }


def plant_in_the_flow(office, case, letter, reply):
    clerk, head = office.clerk, office.head
    assigning.assign(head, letter, user=clerk, instructions=marked("instructions"))
    ending.finish(clerk, Assignment.objects.get(), remarks=marked("finished"))
    accepting.request_acceptance(clerk, reply, approvers=[head], comment=marked("comment"))
    accepting.accept(head, Acceptance.objects.get(), remarks=marked("accepted"))
    wrong = make_document(
        clerk, case, marked("removed"), files=[upload("b.txt", marked("removedtext").encode())]
    )
    removal = removals.request_removal(clerk, wrong, ground="mistake", reason=marked("mistake"))
    removals.approve(removals.approvers_of(removal)[0], removal, remarks=marked("granted"))


def plant(office):
    clerk, jrwa_class = office.clerk, office.classes["1431"]
    person = Person(
        first_name=marked("first"),
        surname=marked("surname"),
        addresses=[Address(town=marked("town"), street=marked("street"))],
    )
    group = opening.open_subseries(clerk, jrwa_class=jrwa_class, title=marked("group"))
    case = opening.open_case(
        clerk,
        jrwa_class=jrwa_class,
        subseries=group,
        title=marked("oldtitle"),
        description=marked("description"),
    )
    lifecycle.edit_case(
        clerk, case, title=marked("title"), description=marked("description") * 900, remarks=marked("remarks")
    )
    files = [
        upload(f"{marked('filename')}.txt", marked("text").encode()),
        upload("skan.pdf", samples.text_pdf(marked("pdftitle"), marked("pdftext"))),
    ]
    letter = register_incoming(
        clerk,
        case=case,
        files=files,
        metadata=Metadata(title=Title(text=marked("letter")), creators=[Creator(party=person)]),
        method="post",
    ).document
    documents.describe(
        clerk,
        letter,
        metadata=letter.entered().model_copy(update={"title": Title(text=marked("newletter"))}),
        reason=marked("described"),
    )
    described = Metadata(title=Title(text=marked("reply")), recipients=[Recipient(party=person)])
    reply = make_document(
        clerk,
        case,
        metadata=described,
        files=[upload("a.txt", marked("answer").encode())],
        direction=Direction.OUTGOING,
    )
    plant_in_the_flow(office, case, letter, reply)
    send_document(clerk, reply, method="post")
    access.share_case(clerk, case, user=office.other_clerk)
    succession.relate_cases(clerk, make_case(office, "0050"), other=case)
    lifecycle.close_case(clerk, case)
    lifecycle.reopen_case(clerk, case, reason=marked("reopened"))
    lifecycle.close_case(clerk, case)
    # Taken for category A at first, it was packed for the state archive.
    qualification.requalify(office.manager, case, category="A", reason="Pomyłka")
    with clock.at(date(2026, 2, 2)):
        assert prepared(office.liaison).sha256
    qualification.requalify(office.manager, case, category="B2", reason=marked("requalified"))
    hold = holds.hold_case(office.head, case, kind="litigation", reason=marked("held"))
    holds.release_hold(office.head, hold, reason=marked("released"))
    return case, letter


def plant_among_others(office):
    """Rows that grow make SQLite move their neighbours from page to page."""
    cases = [
        Case(
            sign=f"OR.1431.{number}.2012", title=f"Sprawa {marked('crowd') if number % 3 else 'zwykła'}", year=2012,
            opened_on=date(2012, 1, 2), closed_on=date(2012, 6, 1), category="B5" if number % 3 else "A",
        )
        for number in range(300)
    ]  # fmt: skip
    with change():
        save_imported_cases(office.manager, cases)
        for number, case in enumerate(cases[::3]):
            remarks = "uwaga " * (number * 37 % 400)
            lifecycle.edit_case(
                office.manager, case, title=case.title, remarks=remarks, reason="Uzupełnienie"
            )


def plant_on_paper(office):
    """A folder's title stays in the spis, by design; nothing else of it does."""
    lines = [
        "Lp.;Znak teczki;Tytuł teczki;Daty skrajne;Kat. akt;Liczba teczek;Uwagi",
        f"1;OR.1431;Faktury;2010;B5;1;{marked('imported')}",
    ]
    register = imports.upload_register(office.manager, file=upload("spis.csv", "\n".join(lines).encode()))
    run_jobs()
    imports.load_register(office.manager, register)
    run_jobs()
    folder = Case.objects.get(kind="folder")
    access_requests.request_access(office.clerk, form="loan", case=folder, reason=marked("requested"))


def plant_in_packages(office, case, path):
    exports.export_case(office.liaison, case)
    titled = {"title": {"text": marked("packaged")}}
    span = {"dates": [{"type": "daty skrajne", "on": "2001", "until": "2001"}]}
    letter = titled | {"dates": [{"type": "stworzony", "on": "2001"}]}
    package = packed(
        path, members_for({"X.100.1.2001": qualified("B5") | titled | span | {"documents": [letter]}})
    )
    record = package_imports.upload_package(office.liaison, package=upload(path.name, package.read_bytes()))
    run_jobs()
    package_imports.order_load(office.liaison, record)
    run_jobs()


def test_no_byte_of_a_destroyed_case_stays_and_the_chain_still_verifies(transactional_db, data_folder, pages):
    office = factories.make_office()
    with clock.at(date(2015, 3, 2)):
        case, letter = plant(office)
        plant_among_others(office)
    plant_on_paper(office)
    plant_in_packages(office, case, data_folder.parent / "paczka.tar")
    sample = reviews.start_review(office.manager)
    run_jobs()
    reviews.conclude(office.manager, sample, conclusions="Bez uwag")
    run_jobs()
    client = pages(office.manager)
    for address in (f"/cases/{case.pk}/", f"/documents/{letter.pk}/", f"/search/?q={marked('text')}"):
        assert MARK in content_of(client.get(address)).decode()
    for file in letter.files.all():
        content_of(client.get(f"/files/{file.pk}/view/", follow=True))

    first = lists.draft_list(office.manager)
    lists.exclude_items(office.manager, rows(first, case), reason=marked("excluded"))
    lists.cancel(office.manager, first, reason="Od nowa")
    disposal = lists.draft_list(office.manager)
    review.ask_opinions(office.manager, disposal)
    extension = review.request_extension(
        office.head, rows(disposal, case), category="B50", reason=marked("extension")
    )
    review.decide_extension(office.manager, extension, verdict=Verdict.REJECTED, remarks=marked("rejected"))
    approved(office, disposal)
    planted = {word for _place, word in marks_in(data_folder)}
    assert planted >= {
        "title",
        "oldtitle",
        "description",
        "surname",
        "text",
        "pdftext",
        "filename",
        "held",
        "packaged",
        "instructions",
        "accepted",
        "mistake",
        "imported",
        "requested",
        "extension",
    }

    paper = destroyed(office, medium="paper")
    with after_waiting(paper):
        orders.confirm_destruction(office.manager, paper, destroyed_on=clock.today(), method="Niszczarka")
    destroyed(office, disposal)
    papers.file_as_case(office.manager, disposal, jrwa_class=office.classes["0162"])
    with clock.at(disposal.destroy_after):
        run_jobs()
    assert Case.objects.filter(state="destroyed").count() == 203
    assert marks_in(data_folder) == set()
    assert not list(faults(lambda done, total: None))
    for address in (f"/cases/{case.pk}/", f"/documents/{letter.pk}/"):
        assert case.sign in content_of(client.get(address)).decode()
