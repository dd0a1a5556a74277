"""Each of these once gave a server error, or an answer that the OpenAPI document does not allow."""

import pytest
from drf_spectacular.generators import SchemaGenerator

ENGLISH = {"Accept-Language": "en"}


def test_a_filter_s_error_may_quote_a_per_cent_sign(office, api):
    response = api(office.clerk).get("/api/v1/cases/", {"category": "%s"})

    assert response.status_code == 400
    assert "%s" in response.json()["errors"]["category"][0]


@pytest.mark.parametrize("url", ["/api/v1/cases/x/", "/api/v2/"])
def test_an_unknown_route_is_an_error_like_the_others(office, api, url):
    response = api(office.clerk).get(url, headers=ENGLISH)

    assert (response.status_code, response.json()) == (404, {"detail": "There is no such route."})


@pytest.mark.parametrize("body", [{str(n): "" for n in range(5_001)}, {"title": "a" * 2_700_000}])
def test_too_much_besides_files_is_an_error_like_the_others(office, api, body):
    response = api(office.clerk).post("/api/v1/cases/", body, format="multipart", headers=ENGLISH)

    assert response.status_code == 413
    assert "5000 fields and 2621440 bytes" in response.json()["detail"]


def test_a_stranger_cannot_have_the_document_made_again(client, db, monkeypatch):
    first = client.get("/api/schema/", headers={"Accept": "application/json"})
    monkeypatch.delattr(SchemaGenerator, "parse")

    again = client.get("/api/schema/?lang=x&version=2", headers={"Accept": "application/json"})

    assert again.json() == first.json()
    download = first.json()["paths"]["/api/v1/cases/{id}/metadata.json"]["get"]["responses"]["200"]
    assert download["content"]["application/json"]["schema"]["type"] == "object"
