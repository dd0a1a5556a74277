from datetime import UTC, datetime
from io import BytesIO

import pytest

from formats.content import email, samples
from formats.content.email import Mailbox, read_email
from formats.errors import FormatError

POLISH = "Zażółć gęślą jaźń"


def read(source, encoding="utf-8"):
    return read_email(BytesIO(source if isinstance(source, bytes) else source.encode(encoding)))


def test_a_message_with_attachments():
    name, pdf = "Załącznik o bardzo długiej nazwie, " * 3 + "żółć.pdf", samples.text_pdf("Wniosek")
    message = read(samples.eml(POLISH * 9, POLISH, attachments=[(name, pdf), ("..\\..\\a.txt", b"x")]))
    assert (message.subject, message.body) == (POLISH * 9, POLISH)
    assert message.sender == Mailbox("Anna Żak", "anna.zak@example.org")
    assert message.date == datetime(2024, 3, 15, 9, 30, tzinfo=UTC)
    assert message.message_id.endswith("@example.org")
    assert [(a.name, a.media_type, a.data) for a in message.attachments] == [
        (name, "application/pdf", pdf),
        ("a.txt", "text/plain", b"x"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250", "iso8859-2", "cp852"])
@pytest.mark.parametrize("label", ["us-ascii", "utf-8", "iso-8859-1", "nonsense", "hex"])
def test_raw_polish_under_a_wrong_label(encoding, label):
    source = (
        f"From: {POLISH} <a@example.org>\nSubject: {POLISH}\nContent-Type: text/plain; charset={label}\n\n"
    )
    message = read(source + POLISH, encoding)
    assert message.subject == message.body == message.sender.name == POLISH


def test_broken_headers():
    message = read(
        "From: Żak, Anna <a@example.org>\nTo: undisclosed-recipients:;\n"
        'Cc: "Kot, Jan" <j@example.org>; b@example.org (Biuro), =?iso-8859-2?Q?=A3ucja?= <l@example.org>\n'
        "Subject: =?utf-8?Q?=C5?=\n =?UTF-8?B?gcOzZMW6?= =?x?B?A?=\nDate: wczoraj\n\n"
    )
    assert (message.sender.name, message.recipients, message.date) == ("Żak, Anna", (), None)
    assert [box.name for box in message.copies] == ["Kot, Jan", "Biuro", "Łucja"]
    assert message.subject == "ŁódźA"


def multipart(kind, *parts):
    return (
        f"Content-Type: multipart/{kind}; boundary={kind}\n\n"
        + "".join(f"--{kind}\n{p}\n" for p in parts)
        + f"--{kind}--"
    )


def test_html_a_logo_and_a_forwarded_message():
    html = "Content-Type: text/html\n\n<style>p{}</style><p>Dzień&nbsp;<b>dobry</b><p>Anna<script>x</script>"
    logo = "Content-Type: image/gif\nContent-ID: <1>\n\nGIF89a"
    forwarded = "Content-Type: message/rfc822\n\nFrom: b@example.org\nSubject: Żółw\n\ntreść"
    body = multipart("alternative", "Content-Type: text/plain\n\n", multipart("related", html, logo))
    message = read("From: a@example.org\n" + multipart("mixed", body, forwarded))
    assert message.body == "Dzień dobry\nAnna"
    assert [(a.name, a.inline) for a in message.attachments] == [
        ("zalacznik-1.gif", True),
        ("zalacznik-2.eml", False),
    ]
    inner = read(message.attachments[1].data)
    assert (inner.subject, inner.body) == ("Żółw", "treść")


def test_refusals(monkeypatch):
    with pytest.raises(FormatError, match="nie jest zapisaną"):
        read(b"%PDF-1.4\n\x00")
    with pytest.raises(FormatError, match="części"):
        read("From: a@example.org\n" + multipart("mixed", *["\nx"] * email.MAX_PARTS))
    with pytest.raises(FormatError, match="części"):
        read("From: a@example.org\n" + "Content-Type: message/rfc822\n\n" * 990)
    monkeypatch.setattr(email, "MAX_EMAIL_BYTES", 10)
    with pytest.raises(FormatError, match="większa"):
        read("From: a@example.org\n")


def test_a_stray_byte_spoils_only_itself():
    assert read(f"Subject: a\n\n{POLISH}".encode() + b"\xff.").body == POLISH + "\ufffd."


def test_headers_that_break_the_standard_parser():
    disposition = "Content-Disposition: attachment; filename*=a; filename*0=b"
    message = read(f"From: {'(' * 5000}a@example.org\n{disposition}\n\nx")
    assert message.sender.address.endswith("a@example.org")
    assert message.attachments[0].data == b"x"


@pytest.mark.parametrize("encoding", ["cp1250", "iso-8859-2", "cp852"])
@pytest.mark.parametrize("word", ["Zarządzenia", "Oświata", "Hasło", "Księgi"])
def test_one_word_settles_the_code_page(encoding, word):
    assert read_email(BytesIO(f"Subject: {word} 1\n\n".encode(encoding))).subject == f"{word} 1"
