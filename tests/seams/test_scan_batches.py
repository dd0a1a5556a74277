"""A delivery of scans is a second copy of what becomes a record."""

from datetime import date

from django.apps import apps

from cases.scans.services import batches
from cases.services.lifecycle import close_case
from office import clock
from tests.cases.scans.test_batches import scan  # noqa: F401
from tests.disposal.procedure import destroyed
from tests.factories import make_case, run_jobs, upload

MARK = "Zxqvoltaire"


def test_nothing_of_a_registered_batch_outlives_its_case(office, scan, committed, data_folder):  # noqa: F811
    def places():
        tables = {
            model._meta.label for model in apps.get_models() if MARK in str([*model._base_manager.values()])
        }
        files = {
            "files"
            for path in data_folder.rglob("*")
            if path.is_file() and MARK.encode() in path.read_bytes()
        }
        return tables | files

    with committed(), clock.at(date(2010, 3, 1)):
        case = make_case(office, "1431", documents=0)
        batch = batches.add_scans(
            office.clerk, files=[upload(f"{MARK}.tif", scan("a.tif", ImageDescription=MARK))]
        )
        run_jobs()
        assert {"files", "scans.BatchScan"} <= places()
        batches.order_registration(office.clerk, batch, case=case, despite_faults=True)
        run_jobs()
        close_case(office.clerk, case)

    with committed():
        destroyed(office)

    assert places() == set()
