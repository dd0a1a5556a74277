"""The manual's links."""

import re
from pathlib import Path
from urllib.parse import unquote

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])


def tokens_of(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def anchors_of(page):
    tokens = tokens_of(page)
    headings = [tokens[at + 1].content for at, token in enumerate(tokens) if token.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    """Each relative link's file and anchor."""
    for block in tokens_of(page):
        for token in block.children or ():
            address = unquote(token.attrs.get("href") or token.attrs.get("src") or "")
            if address and not re.match(r"\w+:|/", address):
                name, _, anchor = address.partition("#")
                yield (page.parent / name).resolve() if name else page, anchor


def test_every_relative_link_leads_to_its_file_and_heading():
    links = [(page, target, anchor) for page in PAGES for target, anchor in links_of(page)]

    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page, target, anchor in links
        if not target.exists() or (anchor and anchor not in anchors_of(target))
    ]

    assert links and broken == []


def test_the_contents_name_every_page():
    contents = ROOT / "docs" / "README.md"

    named = {target for target, _anchor in links_of(contents)}

    assert set(contents.parent.glob("*.md")) - named == {contents}
