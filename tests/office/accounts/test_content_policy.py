import io

import pytest
from django.http import FileResponse, HttpResponse

from office.web.middleware import ContentPolicyMiddleware


def sent(response):
    return ContentPolicyMiddleware(lambda request: response)(None)


def test_pages_allow_nothing_inline_and_no_framing(office, client, pages):
    for response in (client.get("/sign-in/"), client.get("/nowhere/"), pages(office.clerk).get("/")):
        policy = response["Content-Security-Policy"]
        assert "default-src 'none'; script-src 'self';" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert (response["X-Frame-Options"], response["X-Content-Type-Options"]) == ("DENY", "nosniff")


@pytest.mark.parametrize("name", ["a.html", "a.svg", "a.xhtml", "a.xml", "a.js", "a.css"])
def test_a_file_is_sandboxed_even_if_its_view_forgot(name):
    response = sent(FileResponse(io.BytesIO(b"<p>"), filename=name))
    assert response["Content-Security-Policy"].startswith("sandbox;")
    assert not response["Content-Type"].endswith(("script", "css"))


def test_a_view_keeps_its_own_policy_and_may_be_framed_by_our_pages():
    response = sent(HttpResponse(headers={"Content-Security-Policy": "sandbox; style-src 'unsafe-inline'"}))
    assert response["Content-Security-Policy"] == "sandbox; style-src 'unsafe-inline'"
    assert response["X-Frame-Options"] == "SAMEORIGIN"
