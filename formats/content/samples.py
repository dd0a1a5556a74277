"""Small real files with Polish text, made quickly and the same every time, for the demo and tests."""

import random
import zipfile
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from hashlib import sha256
from io import BytesIO
from typing import TYPE_CHECKING, Any, Literal
from xml.sax.saxutils import escape

from formats.content.identify import DOCX, HEAD_BYTES, guess_media_type
from formats.printouts.engine import typeset
from formats.printouts.wrapping import plain

if TYPE_CHECKING:
    from PIL.Image import Image

ImageFormat = Literal["PNG", "JPEG", "TIFF"]

_WRITTEN = datetime(2024, 3, 15, 9, 30, tzinfo=UTC)


def text_pdf(title: str, body: str = "") -> bytes:
    """An A4 letter as PDF/A, on as many pages as it needs. The standard PDF fonts lack Polish letters."""
    data = {"name": plain(title), "title": plain(title), "body": plain(body), "language": "pl"}
    return typeset("plain.typ", data)


def _typed(title: str, body: str, scale: float) -> "Image":
    """Pillow's own font lacks Polish letters, so the text is drawn from a PDF."""
    import pypdfium2

    with pypdfium2.PdfDocument(text_pdf(title, body)) as pdf:
        return pdf[0].render(scale=scale, grayscale=True).to_pil().copy()


def _saved(image: "Image", image_format: ImageFormat) -> bytes:
    output = BytesIO()
    options: dict[str, Any] = {"compression": "tiff_lzw"} if image_format == "TIFF" else {"compress_level": 1}
    image.save(output, image_format, dpi=(100, 100), **options)
    return output.getvalue()


def scan_image(title: str, body: str = "", image_format: ImageFormat = "JPEG") -> bytes:
    """A stamped and signed page, slightly askew on grey paper. Not thread-safe."""
    from PIL import Image, ImageDraw

    chance = random.Random(title + body)
    page = _typed(title, body, 100 / 72).point(lambda value: 30 + value * 0.83)
    draw = ImageDraw.Draw(page)
    for radius in (62, 54, 30):
        draw.circle((230, 1000), radius, outline=120, width=2)
    stroke = [
        (520 + 9 * step + chance.randint(-12, 12), 1000 + chance.randint(-20, 20)) for step in range(18)
    ]
    draw.line(stroke, fill=70, width=2, joint="curve")
    return _saved(
        page.rotate(chance.uniform(-0.8, 0.8), Image.Resampling.BILINEAR, fillcolor=225), image_format
    )


def map_image(title: str, image_format: ImageFormat = "PNG") -> bytes:
    """A sketch of numbered plots along a road, under its title. Not thread-safe."""
    from PIL import Image, ImageDraw

    chance = random.Random(title)
    sheet = Image.new("RGB", (800, 600), "white")
    sheet.paste(_typed(title, "", 1.3).crop((70, 80, 770, 150)), (0, 0))
    draw = ImageDraw.Draw(sheet)
    corners = [
        [(30 + 92 * x + chance.randint(-16, 16), 95 + 118 * y + chance.randint(-16, 16)) for x in range(9)]
        for y in range(5)
    ]
    for y in range(4):
        for x in range(8):
            plot = [corners[y][x], corners[y][x + 1], corners[y + 1][x + 1], corners[y + 1][x]]
            draw.polygon(plot, chance.choice(["#e6f0d2", "#f7f1d5", "#d3e6c4", "#f0e0d0"]), "#555555")
            draw.text((plot[0][0] + 30, plot[0][1] + 50), f"{chance.randint(10, 399)}/{x + 1}", "#333333")
    for colour, width in (("#555555", 16), ("white", 12)):
        draw.line(corners[2], colour, width, "curve")
    draw.line([row[5] for row in corners], "#7fb2dd", 6, "curve")
    return _saved(sheet, image_format)


def zipped(members: Mapping[str, str | bytes]) -> bytes:
    output = BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in members.items():
            method = zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return output.getvalue()


def docx(title: str, body: str = "") -> bytes:
    schemas = "http://schemas.openxmlformats.org"
    runs = [("<w:rPr><w:b/></w:rPr>", title), *(("", line) for line in body.splitlines())]
    paragraphs = "".join(f"<w:p><w:r>{style}<w:t>{escape(text)}</w:t></w:r></w:p>" for style, text in runs)
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{schemas}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/word/document.xml" ContentType="{DOCX}.main+xml"/></Types>',
        "_rels/.rels": f'<Relationships xmlns="{schemas}/package/2006/relationships"><Relationship Id="rId1" '
        f'Type="{schemas}/officeDocument/2006/relationships/officeDocument" Target="word/document.xml"/>'
        "</Relationships>",
        "word/document.xml": f'<w:document xmlns:w="{schemas}/wordprocessingml/2006/main">'
        f"<w:body>{paragraphs}</w:body></w:document>",
    }
    return zipped({name: f'<?xml version="1.0" encoding="UTF-8"?>\n{xml}' for name, xml in parts.items()})


def eml(
    subject: str,
    body: str = "",
    *,
    sender: str = "Anna Żak <anna.zak@example.org>",
    recipient: str = "Urząd Gminy <urzad@example.org>",
    date: datetime = _WRITTEN,
    attachments: Sequence[tuple[str, bytes]] = (),
) -> bytes:
    digest = sha256(f"{subject}{body}{sender}{date}".encode()).hexdigest()[:24]
    message = EmailMessage(SMTP)
    message["From"], message["To"], message["Subject"] = sender, recipient, subject
    message["Date"], message["Message-ID"] = format_datetime(date), f"<{digest}@example.org>"
    message.set_content(body, cte="quoted-printable")
    for name, data in attachments:
        media_type = guess_media_type(data[:HEAD_BYTES], name).replace(
            "message/rfc822", "application/octet-stream"
        )
        message.add_attachment(data, *media_type.split("/"), filename=name)
    if attachments:
        message.set_boundary(f"part-{digest}")
    return message.as_bytes()
