"""From a JRWA to a package that the outside judge passes."""

import hashlib
import io
import json
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path

import pytest
from django.core.management import call_command

from cases.jrwa.selectors import filing_classes
from formats.ade import read_spis
from formats.content import samples
from office import clock
from office.models import Role, Unit
from office.services.founding import found_body
from tests.factories import content_of, make_user, run_jobs
from tests.processes import MANAGE, Installation, wait_until
from tests.servers import Redis
from tests.shared import check_package, shared
from tests.transfer.packages import members_of


def named(name, content):
    file = io.BytesIO(content)
    file.name = name
    return file


def test_a_real_jrwa_and_cases_from_the_api_give_a_faultless_package(db, api, tmp_path):
    found_body(name="Łódzki Urząd Wojewódzki", city="Łódź")
    call_command(
        "import_jrwa", shared("data/jrwa/wojewoda-2011.json"), stdout=io.StringIO(), stderr=io.StringIO()
    )
    clerk = api(make_user("referent", Role.CLERK, unit=Unit.objects.create(symbol="BO-I", name="Biuro")))
    liaison = api(make_user("koordynator", Role.ARCHIVE_LIAISON))
    archival, other = filing_classes().filter(category="A"), filing_classes().filter(category="B5")
    year = clock.today().year

    def handle(jrwa_class, closed_in):
        files = [
            {"Zarządzenie: żółć?.pdf": samples.text_pdf("Zarządzenie", str(jrwa_class))},
            {"skan 1.txt": f"{jrwa_class} {closed_in}".encode(), "SKAN 1.TXT": b"druga strona"},
        ]
        with clock.at(date(closed_in, 12, 31)):
            case = clerk.post(
                "/api/v1/cases/", {"jrwa_class": jrwa_class.pk, "title": "Łąka <nr 1> & „staw”"}
            ).json()
            for document in files:
                uploads = {"files": [named(*item) for item in document.items()]}
                response = clerk.post(f"/api/v1/cases/{case['id']}/documents/", uploads, format="multipart")
                assert response.status_code == 201, response.json()
            assert clerk.post(f"/api/v1/cases/{case['id']}/close/").json()["state"] == "closed"
        return case["sign"], [content for document in files for content in document.values()]

    longest = max(archival, key=lambda item: len(item.heading))
    due = dict(
        [handle(archival.first(), year - 11), handle(archival.last(), year - 14), handle(longest, year - 12)]
    )
    handle(archival.first(), year - 10)
    handle(other.first(), year - 14)

    transfer = liaison.post("/api/v1/transfers/", {"recipient": "Archiwum Państwowe w Łodzi"}).json()
    assert liaison.post(f"/api/v1/transfers/{transfer['id']}/prepare/").status_code == 202
    run_jobs()
    for paper in liaison.get(f"/api/v1/transfers/{transfer['id']}/").json()["papers"]:
        (tmp_path / paper["name"]).write_bytes(content_of(liaison.get(paper["url"])))

    assert check_package(tmp_path / "paczka.tar", tmp_path / "spis.xml") == "6 documents, 3 cases: 0 faults"
    for name in ("spis.xml", "wykaz.xml", "wniosek.xml"):
        check_package("--xml", tmp_path / name)
    assert {row.sign for row in read_spis((tmp_path / "spis.xml").read_bytes())} == due.keys()
    packed = [
        data for name, data in members_of(tmp_path / "paczka.tar").items() if name.startswith("dokumenty/")
    ]
    assert sorted(packed) == sorted(content for contents in due.values() for content in contents)


def copy_of(demo, tmp_path, **variables):
    return Installation(shutil.copytree(demo, tmp_path / "installation"), **variables)


def judge(out):
    """The signs of the cases that were exported."""
    check_package(out / "paczka.tar", out / "spis.xml")
    checksum = hashlib.sha256((out / "paczka.tar").read_bytes()).hexdigest()
    assert (out / "paczka.tar.sha256").read_text().startswith(checksum)
    assert (out / "spis.pdf").read_bytes().startswith(b"%PDF") and not list(out.glob(".*"))
    return {row.sign for row in read_spis((out / "spis.xml").read_bytes())}


@pytest.mark.processes
def test_the_demo_exports_what_is_due(filled_demo, tmp_path):
    demo, out = copy_of(filled_demo, tmp_path), tmp_path / "out"
    due = json.loads(demo.run("due", "--json").stdout)["transfer"]

    demo.run("export_transfer", "--out", out)

    signs = judge(out)
    assert signs and signs <= {item["sign"] for item in due}
    for name in ("spis.xml", "wykaz.xml", "wniosek.xml"):
        check_package("--xml", out / name)


ORDER_TWO_BUILDS = """
import json
from office import store
from office.selectors import system_user
from transfer.models import Transfer
from transfer.selectors.obstacles import files_of
from transfer.services import building, drafting

actor = system_user()
first = drafting.draft_transfer(actor)
drafting.take_out(actor, first.items.filter(pk=first.items.latest("pk").pk), reason="Osobno")
ordered = []
for transfer in (first, drafting.draft_transfer(actor)):
    building.order_build(actor, transfer)
    with store.local_path(files_of(transfer).latest("pk").stored) as path:
        ordered.append([transfer.pk, transfer.number, str(path)])
print(json.dumps(ordered))
"""


@contextmanager
def running(command, **options):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@pytest.mark.processes
def test_two_workers_build_at_once_and_a_killed_build_resumes(filled_demo, tmp_path):
    with Redis() as redis, ExitStack() as processes:
        demo = copy_of(filled_demo, tmp_path, REDIS_URL=redis.url)
        scratch = demo.folder / "scratch"
        ordered = json.loads(demo.run("shell", "--no-imports", "-c", ORDER_TWO_BUILDS).stdout)
        # A pipe in the place of a stored file holds each build in the middle of its package.
        contents = {Path(path): Path(path).read_bytes() for _pk, _number, path in ordered}
        for path in contents:
            path.unlink()
            os.mkfifo(path)
        worker = [
            sys.executable,
            "-m",
            "celery",
            "-A",
            "ndap_rm",
            "worker",
            "--pool",
            "solo",
            "--without-mingle",
        ]
        for _worker in range(2):
            processes.enter_context(running(worker, env=demo.environment, cwd=MANAGE.parent))
        wait_until(lambda: len(list(scratch.glob("transfer-*/.paczka.tar.*.part"))) == 2)

        (_killed, killed_number, _path), (finished, finished_number, released) = ordered
        Path(released).write_bytes(contents[Path(released)])
        wait_until(lambda: not (scratch / f"transfer-{finished}").exists())
    assert [path.suffix for path in scratch.glob("transfer-*/*")] == [".part"]
    for path, content in contents.items():
        path.unlink()
        path.write_bytes(content)
    demo = Installation(demo.folder)

    resumed = demo.run("export_transfer", "--out", tmp_path / "resumed")
    kept = demo.run("export_transfer", "--out", tmp_path / "kept", "--transfer", finished_number)

    assert killed_number in resumed.stderr.splitlines()[0] and "…" in resumed.stderr
    assert "…" not in kept.stderr, "the worker's package was written again"
    assert judge(tmp_path / "resumed").isdisjoint(judge(tmp_path / "kept"))
    assert not list(scratch.glob("transfer-*"))
