import re
import socket
from dataclasses import replace

import pytest
from lxml import html

from formats.content.samples import text_pdf, zipped
from formats.errors import FormatError
from formats.letters import (
    bundle,
    letter_tree,
    list_attachments,
    match_template,
    open_attachment,
    read_bundle,
    recognise_letter,
    transform_letter,
    tree,
    validate_letter,
)
from formats.letters.addresses import XSD
from formats.letters.samples import NAMESPACE, letter, template_files
from formats.letters.sanitising import safe_page

TEMPLATE = read_bundle(template_files())
SHARED_STYLE = "http://wzory.example.org/schematy/struktura/wspolne.xsl"


def shown(data, template=TEMPLATE):
    return transform_letter(data, template.stylesheet_address, template.files)


def styled(body, top="", **options):
    sheet = (
        '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" '
        'xmlns:exsl="http://exslt.org/common" extension-element-prefixes="exsl">'
        f'{top}<xsl:template match="/"><p>{body}</p></xsl:template></xsl:stylesheet>'
    )
    return transform_letter(
        letter(), NAMESPACE + "x.xsl", TEMPLATE.files | {NAMESPACE + "x.xsl": sheet.encode()}, **options
    )


def test_a_bundle_is_the_same_from_files_or_a_zip():
    assert (TEMPLATE.namespace, TEMPLATE.missing) == (NAMESPACE, ())
    assert TEMPLATE.files[SHARED_STYLE] == template_files()["wspolne.xsl"]
    assert TEMPLATE.description.title == "Wniosek o zezwolenie na usunięcie drzewa"
    assert all(vars(TEMPLATE.description).values())
    members = {f"Wzór\\{name}": data for name, data in template_files().items()} | {"opis.pdf": b"x"}
    assert read_bundle([("a.zip", zipped(members))]) == replace(TEMPLATE, ignored=("opis.pdf",))


def test_a_missing_file_is_named_unless_the_repository_has_it():
    files = template_files()
    del files["wspolne.xsl"]
    assert read_bundle(files, TEMPLATE.files).missing == ()
    assert read_bundle(files).missing == (SHARED_STYLE,)
    with pytest.raises(FormatError, match=SHARED_STYLE):
        shown(letter(), read_bundle(files))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"schemat.xsd": template_files()["schemat.xsd"]}, "głównego pliku XSL"),
        ({"styl.xsl": b"<a"}, "styl.xsl"),
        ({"a.zip": b"PK\x03\x04"}, "rozpakować"),
        ({"a.zip": zipped({f"{n}.xml": "<a/>" for n in range(bundle.MAX_BUNDLE_FILES + 1)})}, "najwyżej"),
        ({"styl.xsl": b'<!DOCTYPE a [<!ENTITY a "b">]><a>&a;</a>'}, "styl.xsl"),
    ],
)
def test_bad_bundles(files, message):
    with pytest.raises(FormatError, match=message):
        read_bundle(files)


def test_a_stylesheet_may_name_characters_in_a_dtd():
    files = template_files()
    doctype = b'?>\n<!DOCTYPE xsl:stylesheet [ <!ENTITY twarda "&#160;"> ]>'
    files["styl.xsl"] = files["styl.xsl"].replace(b"?>", doctype).replace(b" cm", b"&twarda;cm")
    assert "120&nbsp;cm" in shown(letter(), read_bundle(files))


def test_the_namespace_decides_the_template():
    other = replace(TEMPLATE, stylesheet_address="http://example.org/b.xsl")
    secure = letter().replace(b'href="http:', b'href="https:')
    assert match_template(recognise_letter(secure), [other, TEMPLATE]) is TEMPLATE
    foreign = recognise_letter(letter().replace(b'xmlns="http://wzory', b'xmlns="http://inne'))
    assert match_template(foreign, [TEMPLATE]) is None
    assert str(foreign).startswith("http://inne")


def test_validation_names_the_line():
    assert validate_letter(letter(), TEMPLATE.schema_address, TEMPLATE.files) == []
    [fault] = validate_letter(letter().replace(b">120<", b">gruby<"), TEMPLATE.schema_address, TEMPLATE.files)
    assert fault.line == 11
    assert "gruby" in fault.message


def test_a_letter_is_shown_through_imports_and_code_lists():
    page = html.fromstring(shown(letter("<script>x</script>")))
    for text in ("Anna Żak", "świerk pospolity", "<script>x</script>"):
        assert text in page.body.text_content()
    assert "border-collapse" in page.findtext("head/style")


def test_a_letter_inside_its_signature():
    start = b'<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:Object><Dokument '
    signed = letter().replace(b"<Dokument ", start) + b"</ds:Object></ds:Signature>"
    assert recognise_letter(signed) == recognise_letter(letter())
    assert validate_letter(signed, TEMPLATE.schema_address, TEMPLATE.files) == []
    assert shown(signed) == shown(letter())


def test_a_computed_address_is_found_in_the_repository():
    assert "topola" in styled("""<xsl:value-of select="document(concat('/slowniki/', 'gatunki.xml'))"/>""")


def test_nothing_outside_the_repository_is_read_or_written(tmp_path):
    private = tmp_path / "private.xml"
    private.write_text("<a>private</a>")
    with socket.create_server(("127.0.0.1", 0)) as server:
        for address in (private.as_uri(), private, f"http://127.0.0.1:{server.getsockname()[1]}/a.xml"):
            with pytest.raises(FormatError, match="brakuje"):
                styled(f"""<xsl:value-of select="document('{address}')"/>""")
            with pytest.raises(FormatError, match="brakuje"):
                styled(f"""<xsl:value-of select="document('{address}', /)"/>""")
            with pytest.raises(FormatError, match="brakuje"):
                styled("", f'<xsl:import href="{address}"/>')
            schema = f'<schema xmlns="{XSD.strip("{}")}"><include schemaLocation="{address}"/></schema>'
            with pytest.raises(FormatError, match="brakuje"):
                validate_letter(letter(), NAMESPACE, {NAMESPACE: schema.encode()})
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    with pytest.raises(FormatError, match="błąd"):
        styled(f'<exsl:document href="{(tmp_path / "written").as_uri()}">x</exsl:document>')
    assert list(tmp_path.iterdir()) == [private]


def test_an_endless_stylesheet_is_stopped():
    with pytest.raises(FormatError, match="przerwano"):
        styled(
            '<xsl:for-each select="//*">' * 12 + '<xsl:if test="0">x</xsl:if>' + "</xsl:for-each>" * 12,
            seconds=0.5,
        )


@pytest.mark.parametrize(
    "markup",
    [
        "<script>BAD</script><svg onload=BAD><script>BAD</script></svg>",
        "<a href='javascript:BAD' onclick=BAD>a</a><img src=BAD srcset=BAD onerror=BAD>",
        "<img src='data:image/svg+xml,BAD'>",
        "<link rel=stylesheet href=BAD><meta http-equiv=refresh content='0;BAD'><base href=BAD>",
        "<iframe src=BAD></iframe><object data=BAD></object>",
        "<form action=BAD><input type=image src=BAD></form>",
        "<table background=BAD></table><video poster=BAD></video>",
        "<style>@import 'a'; @\\69mport 'a';</style>",
        "<style>a{b:URL(a); b:u\\72 l(a); b:u\\rl(a); b:image-set('a' 1x)}</style>",
        "<style>\\3c /style>\\3c script></style><p style='b:\\5c 75rl(a);b:&#117;rl(a)'>",
    ],
)
def test_the_page_runs_and_loads_nothing(markup):
    assert not re.search(r"BAD|<script|@import|url\(|image-set|\\", safe_page(markup), re.I)


def test_the_page_keeps_ticks_and_inline_pictures():
    page = html.fromstring(safe_page('<input type=checkbox checked><img src="data:image/png;base64,AA==">'))
    assert dict(page.find(".//input").attrib) == {"type": "checkbox", "checked": "", "disabled": ""}
    assert page.find(".//img").get("src") == "data:image/png;base64,AA=="


def test_attachments():
    pdf = text_pdf("Mapa")
    data = letter(attachments=[("../żółć.pdf", pdf), ("", b"GIF89a"), ("zły.txt", b"abc")]).replace(
        b">YWJj", b">Y?Jj"
    )
    assert [found.name for found in list_attachments(data)] == ["żółć.pdf", "zalacznik-2.gif", "zły.txt"]
    assert (open_attachment(data, 1).data, open_attachment(data, 1).media_type) == (pdf, "application/pdf")
    for number, message in [(3, "Base64"), (4, "nie ma załącznika")]:
        with pytest.raises(FormatError, match=message):
            open_attachment(data, number)


def test_the_tree_is_readable_and_bounded():
    content = letter_tree(letter(attachments=[("a.txt", b"abc")])).children[1]
    assert (content.children[1].label, content.children[1].text) == ("Obwod pnia", "120")
    attached = content.children[3].children[0]
    assert ("Nazwa pliku", "a.txt") in attached.attributes
    assert (attached.children[0].attachment, attached.children[0].text) == (1, "")
    wide = letter_tree(b"<a>" + b"<b/>" * (tree.MAX_NODES + 5) + b"</a>")
    assert (len(wide.children), wide.children[-1].label) == (tree.MAX_NODES, "…")
