import re

import pytest

from ndap_rm.views import GUIDES
from tests import messages


@pytest.mark.parametrize(
    ("role", "title"),
    [
        ("head", "referenta"),
        ("manager", "archiwisty"),
        ("liaison", "koordynatora"),
        ("administrator", "administratora"),
        ("auditor", "audytora"),
    ],
)
def test_each_role_reaches_its_guide_from_any_page(office, pages, role, title):
    client = pages(getattr(office, role))

    assert 'href="/help/"' in client.get("/units/").text
    assert f"Przewodnik {title}" in client.get("/help/", follow=True).text


@pytest.mark.parametrize("name", GUIDES)
def test_what_a_guide_sets_in_bold_is_a_label_on_the_pages(name):
    entries = [entry for found in messages.translated().values() for entry in found.values()]
    labels = {entry.msgstr for entry in entries}
    text = " ".join((messages.ROOT / "docs" / "pl" / f"{name}.md").read_text(encoding="utf-8").split())

    named = {part for bold in re.findall(r"\*\*(.+?)\*\*", text) for part in bold.split(" → ")}

    assert named and named - labels == set()
