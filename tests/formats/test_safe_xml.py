import pytest

from formats.i18n import language
from formats.safe_xml import XmlError, parse_xml

ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
BOMB = f'<!DOCTYPE a [<!ENTITY e0 "x">{ENTITIES}]><a>&e9;</a>'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("text", [BOMB, '<!DOCTYPE a SYSTEM "a.dtd"><a/>', "<a>" * 300 + "</a>" * 300, ""])
def test_dtds_entities_and_depth_are_refused(text, encoding):
    with pytest.raises(XmlError):
        parse_xml(text.encode(encoding))


def test_an_error_names_the_file_and_line():
    with language("en"), pytest.raises(XmlError, match=r"a\.xml, line 3"):
        parse_xml(b"<a>\n<b>\n</a>", name="a.xml")


def test_a_long_text_is_read_while_the_limits_still_hold():
    text = b"x" * 10_000_001
    assert len(parse_xml(b"<a>" + text + b"</a>").text) == len(text)
    with pytest.raises(XmlError):
        parse_xml(b"<a>" * 300 + text + b"</a>" * 300)
    with pytest.raises(XmlError):
        parse_xml(b"<a/>", max_bytes=3)


def test_a_doctype_quoted_in_text_is_only_text():
    assert parse_xml(b"<a><![CDATA[<!DOCTYPE html>]]></a>").text == "<!DOCTYPE html>"
