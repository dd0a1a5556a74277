import hashlib
import json
from collections import Counter
from datetime import timedelta

import pytest
from lxml import etree

from archive.services.folders import add_folder
from cases.flow.services.assigning import assign
from cases.models import Case, CaseLink, Document, DocumentRelation, DueAction, Filing, HoldKind
from cases.services import access, filing, holds, lifecycle, succession
from cases.services.documents import register_document
from formats.metadata.model import Metadata, Title
from formats.package.validator import validate_package
from office import clock, jobs
from office.models import AuditEvent
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.formats import metadata_samples as samples
from tests.processes import Installation
from tests.shared import check_package
from tests.transfer.exchange.foreign import imported, run
from tests.transfer.packages import members_of
from transfer.exchange.models import Export
from transfer.exchange.services import copies


def fill(office):
    """Records of every kind that an office can have."""
    clerk = office.clerk
    with clock.at(clock.today().replace(year=2021, day=1)):
        first = make_case(office, "0050", title="Zażółć <gęślą> & jaźń", description="Dwa\nwiersze")
        second = make_case(office, "1431", is_restricted=True)
        serbian = {"kind": "person", "surname": "Ilić", "addresses": [{"town": "Niš", "country": "RS"}]}
        rich = samples.rich_document().model_dump(mode="json") | {"groupings": [], "qualification": None}
        rich["recipients"].append({"role": "do wiadomosci", "party": serbian})
        rich["locations"] = [{"type": "skład chronologiczny", "address": "pudło 7"}]
        files = [upload("Żółć 1.txt", b"abc"), upload("CON.bin", bytes(range(256))), upload("pusty", b"")]
        letter = make_document(
            clerk, first, metadata=Metadata.model_validate(rich), files=files, direction="incoming"
        )
        filing.file_document(clerk, letter, case=second)
        filing.relate(clerk, make_document(clerk, first, "Odpowiedź"), target=letter, type="odnosiSieDo")
        assign(office.head, letter, user=clerk, instructions="Proszę odpowiedzieć")
        succession.relate_cases(clerk, first, other=second)
        for case in (first, second):
            lifecycle.close_case(clerk, case)
        still_open = make_case(office, "1431")
        make_document(clerk, still_open, "List bez nadawcy", direction="incoming")
        filing.classify_document(
            clerk, make_document(clerk, None, "Życzenia"), jrwa_class=office.classes["1610"]
        )
    make_document(clerk, None, "Jeszcze bez sprawy")
    make_case(office, documents=0)
    contract = make_case(office, "2150", closed=2005)
    held = make_case(office, "1431", closed=2005)
    holds.hold_case(office.manager, held, kind=HoldKind.LITIGATION, reason="Spór")
    office.classes["1510"].kept_on_paper = True
    office.classes["1510"].save()
    register_document(
        clerk, make_case(office, "1510", documents=0), metadata=Metadata(title=Title(text="Na papierze"))
    )
    for shelf_mark in ("7/1", "7/2"):
        add_folder(
            office.manager, sign="Fn.3201", title="Dowody", dates="2010", category="B5", shelf_mark=shelf_mark
        )
    return still_open, contract, held


def values_of(path):
    """Every byte, and every value with its place. Old folders are named after their rows, so those go by content."""
    found = Counter()
    for name, content in members_of(path).items():
        if name.startswith("dokumenty/"):
            found[name, content] += 1
            continue
        name = "folder" if name.startswith("sprawy/Fn.3201") else name
        for element in etree.fromstring(content).iter():
            place = "/".join(etree.QName(step).localname for step in (*element.iterancestors(), element))
            if place == "tematyka/dokument/inne":
                found[name, element[0].text, element[1].text] += 1
            elif len(element) == 0 and not place.startswith("inne/"):
                found[
                    name, place, (element.text or "").partition(" #")[0], *sorted(element.attrib.items())
                ] += 1
    return found


@pytest.mark.processes
def test_export_import_into_an_empty_installation_and_export_again_loses_nothing(office, tmp_path):
    still_open, contract, held = fill(office)
    run("export_records", "--out", tmp_path / "first")
    first, second = tmp_path / "first/paczka.tar", tmp_path / "second/paczka.tar"
    summary = f"{Document.objects.count()} documents, {Case.objects.count() + 1} cases: 0 faults"
    assert check_package(first) == summary
    assert validate_package(first, checksum=tmp_path / "first/paczka.tar.sha256").valid
    assert imported(first, "--dry-run")["new_case_count"] == imported(first)["new_document_count"] == 0

    empty = Installation(tmp_path / "empty")
    empty.run("init", "--name", office.body.name, "--city", office.body.city)
    empty.run("import_package", str(first))
    empty.run("export_records", "--out", str(second.parent))
    empty.run("verify")
    assert check_package(second) == summary
    lost = values_of(first) - values_of(second)
    # Open cases are closed by the import, and the stand-in for documents of no case is no record.
    assert {key[1:] for key in lost if "poza_sprawami" not in key[0]} == {("ndap-rm:is_open", "True")}
    gained = {key[1] for key in values_of(second) - values_of(first) if "poza_sprawami" not in key[0]}
    assert gained == {"ndap-rm:closed_on", "ndap-rm:trigger_on", "ndap-rm:is_undecided"}

    script = f"""
import json
from cases.models import *
print(json.dumps([
    [model.objects.count() for model in (Case, Document, Filing, DocumentRelation, CaseLink)],
    Document.objects.exclude(parent=None).count(),
    Document.objects.filter(files=None).count(),
    list(Case.objects.filter(is_restricted=True).values_list("sign", flat=True)),
    list(Hold.objects.values_list("case__sign", flat=True)),
    Case.objects.get(sign={contract.sign!r}).due_action,
    Case.objects.get(sign={still_open.sign!r}).due_from.year,
    sorted(Case.objects.filter(sign="Fn.3201").values_list("shelf_mark", flat=True)),
]))"""
    assert json.loads(empty.run("shell", "-v0", "-c", script).stdout) == [
        [model.objects.count() for model in (Case, Document, Filing, DocumentRelation, CaseLink)],
        1,
        1,
        [Case.objects.get(is_restricted=True).sign],
        [held.sign],
        DueAction.UNDECIDED,
        clock.today().year + 6,
        ["7/1", "7/2"],
    ]


def test_an_export_holds_only_what_its_author_may_see_and_expires(
    office, api, tmp_path, committed, data_folder
):
    mine, secret = make_case(office, title="Jawna"), make_case(office, title="Tajna", is_restricted=True)
    earlier_secret = make_case(office, title="Tajna", documents=0, is_restricted=True)
    succession.relate_cases(office.clerk, mine, other=secret)
    succession.relate_cases(office.clerk, earlier_secret, other=mine)
    make_case(office, actor=office.other_clerk, title="Cudza")
    client = api(office.colleague)
    assert client.post("/api/v1/exports/office/").status_code == 403
    assert client.post(f"/api/v1/cases/{secret.pk}/export/").status_code == 404
    assert client.post(f"/api/v1/cases/export/?id={secret.pk}").status_code in (400, 409)
    url = f"/api/v1/exports/{client.post('/api/v1/cases/export/').data['id']}/"
    whole = f"/api/v1/exports/{api(office.manager).post('/api/v1/exports/office/').data['id']}/"
    with committed():
        run_jobs()

    package, history = (content_of(client.get(url + name)) for name in ("package.tar", "history.jsonl"))
    assert (
        content_of(client.get(f"{url}package.tar.sha256")).split()[0].decode()
        == hashlib.sha256(package).hexdigest()
    )
    (tmp_path / "p.tar").write_bytes(package)
    assert check_package(tmp_path / "p.tar") == "1 documents, 1 cases: 0 faults"
    assert not any(word.encode() in package for word in ("Tajna", "Cudza", secret.sign, earlier_secret.sign))
    told = [json.loads(line) for line in history.splitlines()]
    assert [line["action"] for line in told][:3] == ["case.opened", "document.registered", "document.filed"]
    assert (told[1]["document"], told[1]["person"]) == (mine.documents.get().identifier, str(office.clerk))
    assert {line["case"] for line in told} == {mine.sign}
    assert AuditEvent.objects.filter(action="export.downloaded", actor=office.colleague).count() == 2
    assert AuditEvent.objects.get(action="export.case_included").case_id == mine.pk
    assert api(office.manager).get(f"{url}package.tar").status_code == 404
    assert [api(office.manager).get(whole).data[name] for name in ("case_count", "hidden_count")] == [2, 2]

    access.restrict_case(office.clerk, mine, is_restricted=True)
    assert client.get(f"{url}package.tar").status_code in (400, 409)

    for days, files in ((14, 7), (15, 3)):
        with committed(), clock.at(clock.now() + timedelta(days=days)):
            jobs.run_here(jobs.start(office.system, copies.expire))
        assert len(list((data_folder / "files").glob("*/*"))) == files
    assert not Export.objects.filter(discarded_on=None).exists()


def test_a_damaged_file_fails_the_export_and_is_named(office, pages, data_folder):
    case = make_case(office)
    next((data_folder / "files").glob("*/*")).write_bytes(b"Inna tresc..")
    client = pages(office.clerk)
    url = client.post(f"/cases/{case.pk}/export/").url
    run_jobs()
    assert "pismo.txt" in client.get(url).content.decode()
    assert (Export.objects.get().state, Export.objects.get().stored) == ("failed", None)


def test_an_export_lost_from_the_store_is_refused_in_words(office, api, data_folder):
    client = api(office.clerk)
    url = f"/api/v1/exports/{client.post(f'/api/v1/cases/{make_case(office).pk}/export/').data['id']}/"
    run_jobs()
    for path in (data_folder / "files").glob("*/*"):
        path.unlink()

    answer = client.get(f"{url}package.tar")

    assert answer.status_code == 400 and "administrator" in answer.text
