"""One page of a PDF, an image or a DjVu file as a PNG that any browser shows (poz. 1518 § 6 pkt 8)."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from formats.content import djvu
from formats.content.identify import DJVU, PDF
from formats.content.sandbox import run_limited
from formats.errors import FormatError
from formats.i18n import gettext as _

if TYPE_CHECKING:
    from PIL.Image import Image

PAGE_MEDIA_TYPE = "image/png"
DEFAULT_SIDE = 2_000
MAX_SIDE = 5_000
MAX_PIXELS = 150_000_000
MAX_FRAMES = 10_000
RENDER_SECONDS = 30

_IMAGE_FORMATS = {
    "image/png": "PNG", "image/jpeg": "JPEG", "image/gif": "GIF", "image/tiff": "TIFF", "image/bmp": "BMP",
    "image/webp": "WEBP", "image/jp2": "JPEG2000",
}  # fmt: skip
_SUBFILE_TYPE, _ORIENTATION, _X_RESOLUTION, _Y_RESOLUTION = 254, 274, 282, 283
_MAX_STRETCH = 8


def can_render(media_type: str) -> bool:
    return media_type in (PDF, DJVU) or media_type in _IMAGE_FORMATS


def render_page(path: Path, media_type: str, page: int = 1, *, side: int = DEFAULT_SIDE) -> bytes:
    """Page number `page`, counted from 1, upright and in true proportion, at most `side` pixels long."""
    if not can_render(media_type):
        raise FormatError(_("Files of the type %(type)s cannot be shown as pages.") % {"type": media_type})
    side = min(max(side, 16), MAX_SIDE)
    return run_limited(_render, Path(path).absolute(), media_type, page, side, seconds=RENDER_SECONDS)


def count_pages(path: Path, media_type: str) -> int | None:
    """Only for use inside the limited child."""
    if media_type == PDF:
        with closing(open_pdf(path)) as pdf:
            return len(pdf)
    if media_type == DJVU:
        return djvu.page_count(path)
    if media_type in _IMAGE_FORMATS:
        with _open_image(path) as image:
            return len(_frames(image))
    return None


def open_pdf(source: Any) -> Any:
    import pypdfium2

    try:
        return pypdfium2.PdfDocument(source)
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise FormatError(_("The PDF file is protected by a password.")) from error
        raise


def _check_page(page: int, count: int) -> None:
    if not 1 <= page <= count:
        message = _("There is no page %(page)s: the last page of the file is %(count)s.")
        raise FormatError(message % {"page": page, "count": count})


def _render(path: Path, media_type: str, page: int, side: int) -> bytes:
    draw = {PDF: _pdf_page, DJVU: _djvu_page}.get(media_type, _image_page)
    output = BytesIO()
    draw(path, page, side).save(output, "PNG", compress_level=3, icc_profile=None)
    return output.getvalue()


def _pdf_page(path: Path, page: int, side: int) -> "Image":
    with closing(open_pdf(path)) as pdf:
        pdf.init_forms()  # Or filled-in fields would be blank.
        _check_page(page, len(pdf))
        sheet = pdf[page - 1]
        return sheet.render(scale=(side - 0.01) / max(sheet.get_size())).to_pil().convert("RGB")


def _djvu_page(path: Path, page: int, side: int) -> "Image":
    from PIL import Image

    _check_page(page, djvu.page_count(path))
    drawn = djvu.run_tool("ddjvu", path, "-format=ppm", f"-page={page}", f"-size={side}x{side}")
    return Image.open(BytesIO(drawn), formats=["PPM"])


@contextmanager
def _open_image(path: Path) -> Iterator["Image"]:
    from PIL import Image

    Image.MAX_IMAGE_PIXELS = None  # Each page is checked against MAX_PIXELS before it is decoded.
    # Given a name, Pillow maps an uncompressed TIFF into memory and garbles one that is turned.
    with path.open("rb") as stream:
        yield Image.open(stream, formats=list(_IMAGE_FORMATS.values()))


def _frames(image: Any) -> list[int]:
    """The frames that are pages: a TIFF may also hold thumbnails."""
    frames = []
    with suppress(EOFError):
        for frame in range(MAX_FRAMES if image.format == "TIFF" else 0):
            image.seek(frame)
            if not image.tag_v2.get(_SUBFILE_TYPE, 0) & 1:
                frames.append(frame)
    return frames or [0]


def _pixel_shape(image: Any) -> float:
    """How many times taller than wide a pixel is, once the page is upright. A fax's is about 2."""
    tags = image.getexif()
    if image.format == "TIFF":
        across, down = tags.get(_X_RESOLUTION, 1), tags.get(_Y_RESOLUTION, 1)
    else:
        across, down = image.info.get("jfif_density") or image.info.get("dpi") or (1, 1)
    try:
        shape = float(across) / float(down)
    except (ArithmeticError, TypeError, ValueError):
        return 1
    if not 1 / _MAX_STRETCH <= shape <= _MAX_STRETCH:
        return 1
    return 1 / shape if tags.get(_ORIENTATION) in (5, 6, 7, 8) else shape


def _image_page(path: Path, page: int, side: int) -> "Image":
    from PIL import Image, ImageOps

    with _open_image(path) as source:
        frames = _frames(source)
        _check_page(page, len(frames))
        source.seek(frames[page - 1])
        source.draft(None, (side, side))
        if math.prod(source.size) > MAX_PIXELS:
            message = _("The image has more than %(limit)s million pixels. Download the file to see it.")
            raise FormatError(message % {"limit": MAX_PIXELS // 1_000_000})
        shape = _pixel_shape(source)
        ImageOps.exif_transpose(source, in_place=True)
        width, height = source.width * max(1 / shape, 1), source.height * max(shape, 1)
        scale = min(side / max(width, height), 1)
        size = max(round(width * scale), 1), max(round(height * scale), 1)
        small = _eight_bit(source).resize(size, Image.Resampling.LANCZOS, reducing_gap=3)
        return _for_screen(small, source.info.get("icc_profile"))


def _eight_bit(image: Any) -> "Image":
    if image.mode.startswith("I") or image.mode == "F":
        image = image.convert("F")
        white = 65535 if image.getextrema()[1] > 1 else 1
        return image.point(lambda value: value * (255 / white)).convert("L")
    mode = "RGBA" if image.has_transparency_data else {"1": "L", "P": "RGB"}.get(image.mode, image.mode)
    return image if image.mode == mode else image.convert(mode)


def _for_screen(image: "Image", profile: bytes | None) -> "Image":
    from PIL import Image, ImageCms

    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    if profile:
        with suppress(ImageCms.PyCMSError, OSError):
            screen = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, BytesIO(profile), screen, outputMode="RGB") or image
    return image if image.mode in ("L", "RGB") else image.convert("RGB")
