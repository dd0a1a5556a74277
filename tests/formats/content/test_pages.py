import struct
import zlib
from io import BytesIO

import pikepdf
import pytest
from PIL import Image, TiffImagePlugin

from formats.content import djvu, inspect_file, pages, render_page, samples
from formats.errors import FormatError
from tests.formats.content.tools import run


@pytest.fixture
def path(tmp_path):
    return tmp_path / "stored"


def shown(path, media_type, page=1, side=400):
    return Image.open(BytesIO(render_page(path, media_type, page, side=side)), formats=["PNG"]).convert("L")


def test_a_turned_pdf_page(path):
    with pikepdf.open(BytesIO(samples.text_pdf("Tytuł", "wiersz\n" * 60))) as pdf:
        pdf.pages[1].Rotate = 90
        pdf.save(path)
    assert [shown(path, "application/pdf", page).size for page in (1, 2)] == [(283, 400), (400, 283)]
    assert shown(path, "application/pdf").getextrema()[0] < 128
    for page in (0, 3):
        with pytest.raises(FormatError, match=f"Nie ma strony {page}"):
            shown(path, "application/pdf", page)


@pytest.mark.parametrize("kind", ["jpeg", "tiff", "png"])
@pytest.mark.parametrize(("orientation", "size", "dark"), [(1, (100, 80), (5, 5)), (6, (80, 100), (75, 5))])
def test_orientation_and_oblong_pixels(path, kind, orientation, size, dark):
    image, exif = Image.new("L", (100, 40), 255), Image.Exif()
    image.paste(0, (0, 0, 20, 10))
    exif[274] = orientation
    image.save(path, kind, dpi=(200, 100), exif=exif)
    page = shown(path, f"image/{kind}")
    assert page.size == size
    assert page.getpixel(dark) < 30


def test_tiff_pages_of_every_depth_without_thumbnails(path):
    frames = [
        ("1", 0, 0),
        ("L", 9, 1),
        ("I;16", 32768, 0),
        ("RGBA", (0, 0, 0, 0), 0),
        ("CMYK", (0, 0, 0, 255), 0),
    ]
    with TiffImagePlugin.AppendingTiffWriter(path, new=True) as file:
        for mode, colour, thumbnail in frames:
            Image.new(mode, (20, 20), colour).save(file, "TIFF", tiffinfo={254: thumbnail})
            file.newFrame()
    assert inspect_file(path, "a.tif").page_count == 4
    assert [shown(path, "image/tiff", page).getpixel((5, 5)) for page in (1, 2, 3, 4)] == [0, 127, 255, 0]


def test_too_many_pixels_are_refused_before_decoding(path):
    Image.new("1", (1, 1)).save(path, "PNG")
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", pages.MAX_PIXELS // 1000 + 1, 1000) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(FormatError, match="mln pikseli"):
        shown(path, "image/png")


def test_djvu(path, tmp_path):
    for name, size in [("a", (200, 100)), ("b", (100, 200))]:
        Image.new("RGB", size, "grey").save(tmp_path / f"{name}.ppm")
        run("c44", f"{name}.ppm", f"{name}.djvu", cwd=tmp_path)
    run("djvm", "-c", path, "a.djvu", "b.djvu", cwd=tmp_path)
    assert inspect_file(path, "a.djvu").page_count == 2
    assert [shown(path, "image/vnd.djvu", page).size for page in (1, 2)] == [(400, 200), (200, 400)]
    (tmp_path / "apart").mkdir()
    run("djvmcvt", "-i", path, tmp_path / "apart", "index.djvu")
    with pytest.raises(FormatError, match="tylko indeksem"):
        shown(tmp_path / "apart/index.djvu", "image/vnd.djvu")


def test_a_missing_djvu_program_is_named(path, monkeypatch):
    monkeypatch.setenv("PATH", str(path))
    with pytest.raises(FormatError, match=r"ddjvu.*DjVuLibre"):
        djvu.run_tool("ddjvu", path)


def test_other_types_are_refused(path):
    with pytest.raises(FormatError, match="image/svg"):
        shown(path, "image/svg+xml")
