from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from archive.selectors.figures import yearly_figures
from archive.services import reports
from cases.mail.models import Original
from cases.mail.services import originals
from cases.mail.services.registers import register_incoming
from formats.metadata.model import Creator, Metadata, Title
from office import clock
from tests.cases.flow.letters import CITIZEN
from tests.cases.flow.test_reports import printed
from tests.factories import run_jobs, upload


def receive(office, scanned=True):
    metadata = Metadata(title=Title(text="Podanie"), creators=[Creator(party=CITIZEN)])
    files = [upload()] if scanned else []
    return register_incoming(
        office.clerk, files=files, metadata=metadata, allow_duplicate=True
    ).document.original


def test_a_years_store_passes_to_the_archive_with_its_spis(office, api, pages):
    with clock.at(date(2022, 3, 1)):
        first, _unscanned, lent = receive(office), receive(office, scanned=False), receive(office)
        originals.lend(office.clerk, lent, borrower=office.colleague, return_by=clock.today())
    with clock.at(date(2024, 12, 31)):
        later = receive(office)
        assert "/store-intakes/new/" not in pages(office.manager).get("/").text
    client, url, body = api(office.manager), "/api/v1/store-intakes/", {"store": first.store_id, "year": 2022}

    with clock.at(date(2025, 1, 1)):
        browser = pages(office.manager)
        assert "/store-intakes/new/" in browser.get("/").text
        assert 'value="2022"' in browser.get("/store-intakes/new/").text
        assert api(office.clerk).post(url, body).status_code == 403
        assert lent.place in client.post(url, body).json()["detail"]
        originals.take_back(office.clerk, lent)
        taken = client.post(url, body | {"location": "regał 9"}).json()
        receive(office)
        for year in (2022, 2023, 2025):
            assert client.post(url, body | {"year": year}).json()["errors"].keys() == {"year"}
        assert "/store-intakes/new/" not in browser.get("/").text
        assert "RPW/1/2022 – RPW/3/2022" in browser.get(f"/store-intakes/{taken['id']}/").text
        assert f"/store-intakes/{taken['id']}/" in browser.get(f"/intakes/{taken['intake']}/").text

    spis = printed(client.get(f"{url}{taken['id']}/spis.pdf"))
    for wanted in ("nr 1", "regał 9", "1/2022 – 2/2022 RPW/1/2022 – RPW/3/2022 2", "1/2022 RPW/2/2022 1"):
        assert wanted in spis
    assert client.patch(f"/api/v1/intakes/{taken['intake']}/", {"number": 5}).status_code == 400
    assert yearly_figures(2025, 30)["stores"] == [{"name": "Skład chronologiczny, 2022", "items": 3}]
    report = reports.draft_report(
        office.manager, year=2025, archivist_name="A", archivist_post="B", premises="C"
    )
    run_jobs()
    assert "Skład chronologiczny, 2022" in printed(
        client.get(f"/api/v1/yearly-reports/{report.pk}/report.pdf")
    )
    loan = {"borrower": office.colleague, "return_by": clock.today()}
    with pytest.raises(PermissionDenied):
        originals.lend(office.clerk, first, **loan)
    originals.lend(office.manager, first, **loan)
    originals.lend(office.clerk, later, **loan)
    assert Original.objects.exclude(archived_on=None).count() == 3
