"""Scans for tests, and the outside judges of them: ExifTool, Pillow, PDFium and ddjvu."""

import json
import shutil
import subprocess

import pikepdf
import pypdfium2
from PIL import Image, ImageSequence

from tests.shared import unavailable

SUFFIXES = ("tif", "jpg", "pdf", "djvu")
OBLIGATORY = {
    "Title": "Księga łąk gminnych",
    "Creator": "Żółtowska, Jadwiga",
    "Description": "Spis działek nad Narwią.",
    "Format": "image/tiff",
    "ImageNumber": 7001,
    "PageName": "Karta 1",
    "DocumentName": "/księgi/0001.tif",
}


def tool(name, *arguments):
    if not shutil.which(name):
        unavailable(f"{name} is not installed")
    return subprocess.run([name, *map(str, arguments)], capture_output=True, check=True).stdout


def picture(seed=0):
    return Image.frombytes("RGB", (32, 24), bytes((n * 7 + seed * 31) % 251 for n in range(32 * 24 * 3)))


def blank_scan(path, pages=1, **options):
    """A file with no record, in the format of its suffix."""
    path.parent.mkdir(parents=True, exist_ok=True)
    first, *rest = [picture(seed) for seed in range(pages)]
    if path.suffix == ".djvu":
        parts = [path.with_name(f".{number}.djvu") for number in range(pages)]
        for image, part in zip([first, *rest], parts, strict=True):
            image.save(part.with_suffix(".ppm"))
            tool("c44", part.with_suffix(".ppm"), part)
        tool("djvm", "-c", path, *parts) if rest else parts[0].rename(path)
        return path
    first.save(path, **options, **({"save_all": True, "append_images": rest} if rest else {}))
    if path.suffix == ".pdf":
        with pikepdf.open(path, allow_overwriting_input=True) as pdf:
            del pdf.docinfo
            pdf.save()
    return path


def signed_pdf(path):
    with pikepdf.open(blank_scan(path), allow_overwriting_input=True) as pdf:
        value = pikepdf.Dictionary(Type=pikepdf.Name.Sig, ByteRange=[0, 10, 20, 30], Contents=b"\x30\x00")
        field = pdf.make_indirect(pikepdf.Dictionary(FT=pikepdf.Name.Sig, V=pdf.make_indirect(value)))
        pdf.Root.AcroForm = pikepdf.Dictionary(Fields=[field], SigFlags=3)
        pdf.save()
    return path


def pixels(path):
    if path.suffix == ".djvu":
        return tool("ddjvu", "-format=ppm", path, "-")
    if path.suffix == ".pdf":
        with pikepdf.open(path) as pdf:
            streams = [
                item.read_raw_bytes() for page in pdf.pages for item in page.Resources.XObject.values()
            ]
        document = pypdfium2.PdfDocument(path.read_bytes())
        return streams, [page.render().to_pil().tobytes() for page in document]
    with Image.open(path) as image:
        return [page.tobytes() for page in ImageSequence.Iterator(image)]


def exiftool(*paths):
    """Each file's tags by `group:name`."""
    return json.loads(tool("exiftool", "-j", "-n", "-a", "-G1", "-api", "NoPDFList", "-sep", "|", *paths))
