"""A file's media type from its first bytes and its name: instant, and the same on every machine."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from formats.metadata.values import DcmiType

HEAD_BYTES = 4096

UNKNOWN = "application/octet-stream"
PDF = "application/pdf"
ZIP = "application/zip"
XML = "text/xml"
HTML = "text/html"
TEXT = "text/plain"
EMAIL = "message/rfc822"
DJVU = "image/vnd.djvu"
SVG = "image/svg+xml"
RTF = "application/rtf"
OLE = "application/x-ole-storage"
CMS = "application/pkcs7-mime"
CMS_SIGNATURE = "application/pkcs7-signature"
OOXML = "application/vnd.openxmlformats-officedocument."
DOCX = OOXML + "wordprocessingml.document"
XLSX = OOXML + "spreadsheetml.sheet"
PPTX = OOXML + "presentationml.presentation"
ODF = "application/vnd.oasis.opendocument."

OLE_MAGIC = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# The start of a CMS (PKCS #7) structure, up to the last number of its content type.
CMS_START = rb"\x30(?:[\x00-\x80]|[\x81-\x88].{1,8})\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07"

_MAGIC = [
    (re.compile(pattern, re.DOTALL), media_type)
    for pattern, media_type in [
        (rb"%PDF-", PDF),
        (rb"\x89PNG\r\n\x1a\n", "image/png"),
        (rb"\xff\xd8\xff", "image/jpeg"),
        (rb"GIF8[79]a", "image/gif"),
        (rb"II[*+]\x00|MM\x00[*+]", "image/tiff"),
        (rb"AT&TFORM", DJVU),
        (rb"\x00\x00\x00\x0cjP  ", "image/jp2"),
        (rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\x00\x00\x00", "image/bmp"),
        (rb"RIFF....WEBP", "image/webp"),
        (rb"RIFF....WAVE", "audio/wav"),
        (rb"RIFF....AVI ", "video/x-msvideo"),
        (rb"AC10\d\d\x00", "image/vnd.dwg"),
        (rb"ID3[\x02-\x04]\x00|\xff[\xfb\xf3\xf2]", "audio/mpeg"),
        (rb"fLaC", "audio/flac"),
        (rb"OggS\x00.{23}\x80theora", "video/ogg"),
        (rb"OggS\x00", "audio/ogg"),
        (rb"\x00...ftypM4A", "audio/mp4"),
        (rb"\x00...ftyp(?:hei[cx]|mif1)", "image/heic"),
        (rb"\x00...ftypavif", "image/avif"),
        (rb"\x00...ftypqt", "video/quicktime"),
        (rb"\x00...ftyp", "video/mp4"),
        (rb"\x1aE\xdf\xa3.{,40}webm", "video/webm"),
        (rb"\x1aE\xdf\xa3", "video/x-matroska"),
        (rb"\x00\x00\x01[\xb3\xba]", "video/mpeg"),
        (rb"\{\\rtf", RTF),
        (rb"%!PS", "application/postscript"),
        (rb"7z\xbc\xaf\x27\x1c", "application/x-7z-compressed"),
        (rb"Rar!\x1a\x07", "application/vnd.rar"),
        (rb"\x1f\x8b\x08", "application/gzip"),
        (rb"BZh\d1AY&SY", "application/x-bzip2"),
        (rb"\xfd7zXZ\x00", "application/x-xz"),
        (rb".{257}ustar[\x00 ]", "application/x-tar"),
        (rb"SQLite format 3\x00", "application/vnd.sqlite3"),
        (rb"MZ.{,62}\x00", "application/vnd.microsoft.portable-executable"),
        (rb"\x7fELF", "application/x-executable"),
        (rb"-----BEGIN PGP MESSAGE", "application/pgp-encrypted"),
        (CMS_START + rb"\x02", CMS_SIGNATURE),
        (CMS_START, CMS),
    ]
]
_OOXML_FOLDERS = {b"word/": DOCX, b"xl/": XLSX, b"ppt/": PPTX}
_ZIP_NAMES = {
    "docx": DOCX, "xlsx": XLSX, "pptx": PPTX,
    "docm": "application/vnd.ms-word.document.macroenabled.12",
    "xlsm": "application/vnd.ms-excel.sheet.macroenabled.12",
    "odt": ODF + "text", "ods": ODF + "spreadsheet", "odp": ODF + "presentation", "odg": ODF + "graphics",
    "asice": "application/vnd.etsi.asic-e+zip", "asics": "application/vnd.etsi.asic-s+zip",
    "epub": "application/epub+zip", "kmz": "application/vnd.google-earth.kmz",
}  # fmt: skip
_OLE_NAMES = {
    "doc": "application/msword", "dot": "application/msword", "xls": "application/vnd.ms-excel",
    "ppt": "application/vnd.ms-powerpoint", "msg": "application/vnd.ms-outlook",
    # With a password, these are saved inside an OLE container.
    "docx": DOCX, "xlsx": XLSX, "pptx": PPTX,
}  # fmt: skip
_TEXT_NAMES = {
    "txt": TEXT, "csv": "text/csv", "tsv": "text/tab-separated-values", "json": "application/json",
    "md": "text/markdown", "html": HTML, "htm": HTML, "css": "text/css", "eml": EMAIL, "xml": XML,
    "xsd": XML, "xsl": XML, "xslt": XML, "xades": XML, "gml": XML, "svg": SVG, "ics": "text/calendar",
    "vcf": "text/vcard", "dxf": "image/vnd.dxf",
}  # fmt: skip
_OTHER_NAMES = {
    "pdf": PDF, "png": "image/png", "jpg": "image/jpeg", "jpeg": "image/jpeg", "gif": "image/gif",
    "tif": "image/tiff", "tiff": "image/tiff", "djvu": DJVU, "djv": DJVU, "jp2": "image/jp2",
    "bmp": "image/bmp", "dwg": "image/vnd.dwg", "mp3": "audio/mpeg", "wav": "audio/wav",
    "wma": "audio/x-ms-wma", "wmv": "video/x-ms-wmv", "mp4": "video/mp4", "mov": "video/quicktime",
    "rtf": RTF, "zip": ZIP, "tar": "application/x-tar", "p7s": CMS_SIGNATURE, "p7m": CMS,
    "gpg": "application/pgp-encrypted", "pgp": "application/pgp-encrypted",
}  # fmt: skip
_BY_NAME = _ZIP_NAMES | _OLE_NAMES | _TEXT_NAMES | _OTHER_NAMES

_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARED_IN_ZIP = re.compile(
    rb"PK\x03\x04.{26}mimetype(application/[a-z0-9.+-]{3,80}?)(?=PK|[^a-z0-9.+-])", re.S
)
_FIRST_TAG = re.compile(rb"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?:!doctype\s+)?([a-z_][\w.:-]*)", re.S | re.I)
_MAIL_HEADER = re.compile(
    rb"^(from|to|subject|date|received|return-path|message-id|mime-version|delivered-to|dkim-signature):",
    re.I | re.M,
)


def extension_of(name: str) -> str:
    _stem, dot, extension = name.strip().rpartition(".")
    return extension.lower() if dot else ""


def usual_extension(media_type: str) -> str:
    return next((extension for extension, known in _BY_NAME.items() if known == media_type), "bin")


def guess_media_type(head: bytes, name: str) -> str:
    """The type that the first `HEAD_BYTES` show; the extension decides only what they leave open."""
    head, extension = head[:HEAD_BYTES], extension_of(name)
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_type(head, extension)
    if head.startswith(OLE_MAGIC):
        return _OLE_NAMES.get(extension, OLE)
    for pattern, media_type in _MAGIC:
        if pattern.match(head):
            return media_type
    # Readers accept a PDF whose header lies anywhere in the first kilobyte.
    if extension == "pdf" and b"%PDF-" in head[:1024]:
        return PDF
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        head = head.decode("utf-16", "ignore").encode()
    if head and not _BINARY.search(head):
        return _text_type(head.removeprefix(b"\xef\xbb\xbf"), extension)
    return _BY_NAME.get(extension, UNKNOWN)


def _zip_type(head: bytes, extension: str) -> str:
    if declared := _DECLARED_IN_ZIP.match(head):
        return declared[1].decode()
    if extension in _ZIP_NAMES:
        return _ZIP_NAMES[extension]
    if b"[Content_Types].xml" in head:
        for folder, media_type in _OOXML_FOLDERS.items():
            if b"\x00" + folder in head:
                return media_type
    return ZIP


def looks_like_email(head: bytes) -> bool:
    headers = re.split(rb"\r?\n\r?\n", head, maxsplit=1)[0]
    names = {name.lower() for name in _MAIL_HEADER.findall(headers)}
    return len(names) >= 2 and bool(re.match(rb"From |[\w-]+:", headers))


def _text_type(head: bytes, extension: str) -> str:
    first_tag = _FIRST_TAG.match(head)
    root = first_tag[1].lower().rpartition(b":")[2] if first_tag else b""
    if root in (b"html", b"svg"):
        return HTML if root == b"html" else SVG
    if head.lstrip().startswith(b"<?xml"):
        return XML
    if looks_like_email(head):
        return EMAIL
    return _TEXT_NAMES.get(extension, TEXT)


_DCMI_PREFIXES: list[tuple[tuple[str, ...], "DcmiType"]] = [
    (("image/",), "StillImage"),
    ((ODF + "graphics",), "StillImage"),
    (("audio/",), "Sound"),
    (("video/",), "MovingImage"),
    (
        (
            XLSX, ODF + "spreadsheet", "application/vnd.ms-excel", "text/csv", "text/tab-separated-values",
            "application/json", "application/vnd.sqlite3", "application/vnd.google-earth",
        ),
        "Dataset",
    ),
    (
        (
            ZIP, "application/x-7z", "application/vnd.rar", "application/x-tar", "application/gzip",
            "application/x-bzip2", "application/x-xz",
        ),
        "Collection",
    ),
    (("application/vnd.microsoft.portable-executable", "application/x-executable"), "Software"),
]  # fmt: skip


def dcmi_type_of(media_type: str) -> "DcmiType":
    """The likeliest DCMI type of a file. An office's files are text unless their format says otherwise."""
    lowered = media_type.lower()
    return next((kind for prefixes, kind in _DCMI_PREFIXES if lowered.startswith(prefixes)), "Text")
