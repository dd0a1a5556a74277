"""The kinds of work that are interrupted, and what must be true of each afterwards."""

import hashlib
import json
import random
import tarfile
from concurrent.futures import ThreadPoolExecutor

import requests

from formats.package.writer import PackageWriter
from tests.formats import metadata_samples as samples
from tests.formats.table_files import as_csv
from tests.shared import check_package

LISTED_FOLDERS = 12
# Django keeps a smaller upload in memory.
LARGE_UPLOAD = 3 * 2**20


class Work:
    """Done by a command. `scope` is where its steps are counted; see traps.py."""

    name, scope = "", "handle"
    # Audit events that tell of each try, and not of the work.
    repeatable = ()

    def __init__(self, site):
        self.site = site

    def prepare(self):
        self.site.reset()

    def start(self, **options):
        return self.site.start(*self.command(), **options)

    def is_done(self, process):
        assert process.status in (None, 0), process.log.read_text()
        return process.status == 0

    def was_cut_short(self, process):
        return process.status == -9

    def check_remains(self):
        """Straight after the fault."""
        self.site.run("verify")

    def check(self):
        """When it has finished."""


class Job(Work):
    """Done by a worker: inside `serve` on SQLite, and by `worker` on PostgreSQL."""

    def prepare(self):
        super().prepare()
        self.order()

    def start(self, **options):
        return self.site.start_worker(**options)

    def is_done(self, process):
        assert process.status is None, process.log.read_text()
        return not self.site.count(
            f"office_job WHERE kind = '{self.scope}' AND state IN ('queued', 'running')"
        )

    def was_cut_short(self, process):
        return self.site.count(f"office_job WHERE kind = '{self.scope}' AND state = 'running'") == 1


def files_of(key, size=LARGE_UPLOAD):
    return {"pismo.txt": f"Pismo {key}".encode(), "skan.bin": random.Random(key).randbytes(size)}


def send(site, clerk, key, size=LARGE_UPLOAD):
    return site.request(
        "POST",
        f"/api/v1/cases/{clerk['case']}/documents/",
        clerk,
        headers={"Idempotency-Key": key},
        data={"title": key},
        files=[("files", file) for file in files_of(key, size).items()],
    )


def require_kept_once(site, key, size=LARGE_UPLOAD):
    kept = site.rows(
        "SELECT f.name, f.stored_id FROM cases_documentfile f JOIN cases_document d ON d.id = f.document_id "
        f"WHERE d.title = '{key}' ORDER BY f.id"
    )
    places = [(name, str(stored).replace("-", "")) for name, stored in kept]
    found = [(name, (site.data / "files" / place[:2] / place).read_bytes()) for name, place in places]
    assert found == list(files_of(key, size).items())


class Upload(Work):
    """A client sends two documents. It repeats only the one for which it has had no answer."""

    name, scope, keys = "upload", "register", ("pierwszy", "drugi")

    def prepare(self):
        super().prepare()
        self.acknowledged = []

    def start(self, **options):
        server = self.site.serve(**options)
        client = ThreadPoolExecutor(1)
        self.sending = client.submit(self.send_the_rest)
        client.shutdown(wait=False)
        return server

    def send_the_rest(self):
        for key in self.keys[len(self.acknowledged) :]:
            response = send(self.site, self.site.office["clerks"][0], key)
            assert response.status_code == 201, response.text
            self.acknowledged.append(key)

    def is_done(self, process):
        return self.sending.done() and self.sending.result() is None

    def was_cut_short(self, process):
        return isinstance(self.sending.exception(), requests.RequestException)

    def check_remains(self):
        super().check_remains()
        self.check()

    def check(self):
        for key in self.acknowledged:
            require_kept_once(self.site, key)


class RegisterCommand(Work):
    name = "import_register"

    def path(self):
        header = ["Lp.", "Znak teczki", "Tytuł teczki", "Daty skrajne", "Kat. akt", "Liczba teczek"]
        rows = [[n, "Fn.3201", f"Teczka {n}", "2020", "B50", 1] for n in range(1, LISTED_FOLDERS + 1)]
        (path := self.site.home / "spis.csv").write_bytes(as_csv([header, *rows]))
        return path

    def command(self):
        return ["import_register", self.path()]

    def was_cut_short(self, process):
        return super().was_cut_short(process) and not self.site.count(
            "archive_registerimport WHERE state = 'loaded'"
        )

    def check(self):
        titles = self.site.rows("SELECT title FROM cases_case WHERE kind = 'folder' ORDER BY id")
        assert titles == [(f"Teczka {n}",) for n in range(1, LISTED_FOLDERS + 1)]
        imports = self.site.rows("SELECT state, loaded_count FROM archive_registerimport")
        assert imports == [("loaded", LISTED_FOLDERS)]


class RegisterJob(Job, RegisterCommand):
    name, scope = "import of a list", "archive.load_register"

    def order(self):
        self.site.inside("order_register_import", self.path())


class PackageCommand(Work):
    name = "import_package"
    letters = {f"OS.6220.{case}.2020": [f"D{case}-1", f"D{case}-2"] for case in range(1, 7)}

    def path(self):
        if not (path := self.site.home / "obca.tar").exists():
            with PackageWriter(path) as writer:
                for sign, names in self.letters.items():
                    writer.add_case(sign, samples.case(sign))
                    for name in names:
                        file = samples.file(content=name.encode())
                        writer.add_document(name, samples.document(name, sign), [file])
        return path

    def command(self):
        return ["import_package", self.path()]

    def was_cut_short(self, process):
        return super().was_cut_short(process) and not self.site.count(
            "exchange_packageimport WHERE state = 'done'"
        )

    def check_remains(self):
        super().check_remains()
        assert not self.site.count("cases_case WHERE is_imported AND document_count <> 2")

    def check(self):
        filed = self.site.rows(
            "SELECT c.sign, f.sha256 FROM cases_case c JOIN cases_filing i ON i.case_id = c.id "
            "JOIN cases_documentfile f ON f.document_id = i.document_id WHERE c.is_imported"
        )
        assert sorted(filed) == sorted(
            (sign, hashlib.sha256(name.encode()).hexdigest())
            for sign, names in self.letters.items()
            for name in names
        )
        imports = self.site.rows(
            "SELECT state, new_case_count, new_document_count FROM exchange_packageimport"
        )
        assert imports == [("done", 6, 12)]


class PackageJob(Job, PackageCommand):
    name, scope = "import of a package", "exchange.import"

    def order(self):
        self.site.inside("order_package_import", self.path())


class ExportCommand(Work):
    name, repeatable = "export_transfer", ("transfer.package_read",)

    def command(self):
        return ["export_transfer", "--out", self.site.out]

    def check_remains(self):
        super().check_remains()
        stored = dict(
            self.site.rows(
                "SELECT p.name, s.sha256 FROM transfer_transferpaper p JOIN office_storedfile s ON s.id = p.stored_id"
            )
        )
        for path in self.site.out.glob("[!.]*"):
            assert hashlib.sha256(path.read_bytes()).hexdigest() == stored[path.name]

    def check(self):
        out = self.site.out
        assert check_package(out / "paczka.tar", out / "spis.xml") == "12 documents, 4 cases: 0 faults"
        assert not list(out.glob(".*"))


class ExportJob(Job, ExportCommand):
    name, scope = "export", "transfer.build"

    def order(self):
        self.site.inside("order_export")

    def check(self):
        assert self.site.rows("SELECT state FROM transfer_transfer") == [("ready",)]
        self.site.run(*self.command())
        super().check()


class Destruction(Job):
    name, scope = "destruction", "disposal.destroy"

    def order(self):
        self.site.inside("order_destruction")

    def check(self):
        states = self.site.rows(
            "SELECT category, state, count(*) FROM cases_case GROUP BY 1, 2 ORDER BY 1, 2"
        )
        assert states == [("A", "closed", 4), ("A", "open", 20), ("B5", "destroyed", 12)]
        assert self.site.rows("SELECT state FROM disposal_disposal") == [("done",)]
        # Only the archival cases' letters.
        assert sum(path.read_bytes() == b"Tresc pisma." for path in self.site.data.glob("files/*/*")) == 12


class Backup(Work):
    name, repeatable = "backup", ("backup.made",)

    def command(self):
        return ["backup", self.site.out / "kopia.tar"]

    def was_cut_short(self, process):
        return super().was_cut_short(process) and not (self.site.out / "kopia.tar").exists()

    def check(self):
        assert [path.name for path in self.site.out.iterdir()] == ["kopia.tar"]
        self.site.run("restore", "--dry-run", self.site.out / "kopia.tar")
        with tarfile.open(self.site.out / "kopia.tar") as tar:
            assert json.load(tar.extractfile("end.json")) == {"damaged": []}


class Restore(Work):
    name = "restore"

    def prepare(self):
        self.site.empty()

    def command(self):
        return ["restore", self.site.backup]

    def was_cut_short(self, process):
        data = self.site.data
        is_over = (data / "secret-key").exists() and not (data / "restore-unfinished").exists()
        return super().was_cut_short(process) and not is_over

    def check_remains(self):
        """Half an installation must not pass for one."""
        if self.site.start("verify").wait() == 0:
            self.check()

    def check(self):
        assert self.site.count("cases_case") == 36


class Init(Restore):
    name, repeatable = "init", ("body.setup_link_issued",)

    def command(self):
        return ["init", "--name", "Urząd Miasta", "--city", "Łódź"]

    was_cut_short = Work.was_cut_short

    def check(self):
        assert self.site.rows("SELECT name, city FROM office_body") == [("Urząd Miasta", "Łódź")]


ALL = (
    Upload,
    RegisterJob,
    RegisterCommand,
    PackageJob,
    PackageCommand,
    ExportJob,
    ExportCommand,
    Destruction,
    Backup,
    Restore,
    Init,
)
