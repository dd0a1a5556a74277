from io import StringIO

from django.core.management import call_command


def test_the_openapi_document_is_valid_and_open_to_all(client, db):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=StringIO())

    paths = client.get("/api/schema/", headers={"Accept": "application/json"}).json()["paths"]

    assert paths["/api/v1/cases/"].keys() == {"get", "post"}
