import pytest

from formats.content import identify, samples
from formats.content.identify import dcmi_type_of, guess_media_type


@pytest.mark.parametrize(
    ("head", "name", "media_type", "kind"),
    [
        (b"%PDF-1.7", "skan.jpg", "application/pdf", "Text"),
        (b"\r\n%PDF-1.7", "a.PDF", "application/pdf", "Text"),
        (b"\xff\xd8\xff\xe0", "a.pdf", "image/jpeg", "StillImage"),
        (b"MM\x00*", "", "image/tiff", "StillImage"),
        (samples.docx("a"), "bez nazwy", identify.DOCX, "Text"),
        (
            samples.zipped({"mimetype": identify.ODF + "spreadsheet", "a": ""}),
            "a.zip",
            identify.ODF + "spreadsheet",
            "Dataset",
        ),
        (samples.zipped({"a.docx": "x"}), "a", "application/zip", "Collection"),
        (identify.OLE_MAGIC, "a.XLS", "application/vnd.ms-excel", "Dataset"),
        (samples.eml("a"), "a.txt", "message/rfc822", "Text"),
        ("<?xml version='1.0'?><a/>".encode("utf-16"), "a", "text/xml", "Text"),
        (b"<?xml version='1.0'?><!-- x --><svg/>", "a.png", "image/svg+xml", "StillImage"),
        (b"\xef\xbb\xbf <!DOCTYPE HTML><p>", "a.pdf", "text/html", "Text"),
        ("BMW;żółty".encode("cp1250"), "a.csv", "text/csv", "Dataset"),
        (b"MZK Konin", "a", "text/plain", "Text"),
        (b"\x00\x00\x00\x18ftypisom", "a", "video/mp4", "MovingImage"),
        (b"\x00\x01", "a.wma", "audio/x-ms-wma", "Sound"),
        (b"", "pdf", "application/octet-stream", "Text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_content_decides_before_the_name(head, name, media_type, kind):
    assert guess_media_type(head, name) == media_type
    assert dcmi_type_of(media_type) == kind
