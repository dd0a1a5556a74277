"""The elements of the record: their names in each format, their kinds, and where they are kept."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Literal

from formats.i18n import gettext
from formats.i18n import gettext_noop as _


class Format(StrEnum):
    TIFF = "tiff"
    JPEG = "jpeg"
    PDF = "pdf"
    DJVU = "djvu"

    @property
    def label(self) -> str:
        return "DjVu" if self is Format.DJVU else self.name

    @property
    def media_type(self) -> str:
        return {"pdf": "application/pdf", "djvu": "image/vnd.djvu"}.get(self, f"image/{self}")


BY_MEDIA_TYPE = {format.media_type: format for format in Format}
IMAGES = frozenset({Format.TIFF, Format.JPEG})
DOCUMENTS = frozenset({Format.PDF, Format.DJVU})
DJVU_ONLY = frozenset({Format.DJVU})

Shape = Literal["one", "Alt", "Bag", "Seq"]
# A "date" may be free text, such as [ca 1809]; a "moment" is a real date, with or without its time.
Kind = Literal["text", "natural", "rating", "boolean", "date", "moment", "media type"]
Need = Literal["obligatory", "recommended", "optional"]


@dataclass(frozen=True, eq=False)
class Element:
    # Its name in TIFF and JPEG, and the key of its value in a record.
    name: str
    meaning: str
    # `prefix:property`, or `prefix:list/prefix:field` for one field of a list of structures.
    xmp: str = ""
    shape: Shape = "one"
    need: Need = "optional"
    kind: Kind = "text"
    # The TIFF or EXIF tag, and the key in a PDF's Info dictionary.
    tag: int | None = None
    info: str = ""
    # Its names in PDF and DjVu. One with a DjVu name is a key of the `metadata` annotation, not XMP.
    pdf: str = ""
    djvu: str = ""
    formats: frozenset[Format] = frozenset(Format)
    # False where TIFF and JPEG have the tag alone.
    xmp_in_images: bool = True
    # Where other programs put the same thing.
    other_xmp: str = ""
    other_tag: int | None = None
    other_info: str = ""

    @property
    def label(self) -> str:
        return gettext(self.meaning)

    @property
    def is_list(self) -> bool:
        return self.shape in ("Bag", "Seq")

    def name_in(self, format: Format) -> str:
        own = {Format.PDF: self.pdf, Format.DJVU: self.djvu}.get(format)
        # DjVu calls two elements Language.
        return self.name if "." in self.name else own or self.name


MUST: Need = "obligatory"
SHOULD: Need = "recommended"
E = Element
# fmt: off
SECTIONS: dict[str, tuple[Element, ...]] = {
    _("The work"): (
        E("Title", _("Title"), "dc:title", "Alt", MUST, info="Title", other_tag=0x9C9B),
        E("Source", _("Shelf mark of the original"), "dc:source", need=SHOULD),
        E("Creator", _("Creator of the work"), "dc:creator", "Seq", MUST),
        E("Contributor", _("Contributor"), "dc:contributor", "Bag"),
        E("Subject", _("Topics"), "dc:subject", "Bag"),
        E("Description", _("Description"), "dc:description", "Alt", MUST, other_info="Subject"),
        E("Publisher", _("Publisher"), "dc:publisher", "Bag", SHOULD),
        E("Date", _("Date of the original"), "dc:date", "Seq", SHOULD, "date"),
        E("Type", _("Kind of the original"), "dc:type", "Bag", SHOULD),
        E("Format", _("Media type of the file"), "dc:format", need=MUST, kind="media type"),
        E("Identifier", _("Identifier"), "dc:identifier", need=SHOULD),
        E("Language", _("Language of the content"), "dc:language", "Bag", SHOULD),
        E("Relation", _("Related works"), "dc:relation", "Bag"),
        E("Coverage", _("Place or period covered"), "dc:coverage"),
        E("Rights", _("Rights of use"), "dc:rights", "Alt", SHOULD),
    ),
    _("Rights and further description"): (
        E("Copyright", _("Owner of the file"), "tiff:Copyright", "Alt", SHOULD, other_tag=0x8298),
        E("Marked", _("Protected by copyright"), "xmpRights:Marked", need=SHOULD, kind="boolean"),
        E("WebStatement", _("Address of the licence"), "xmpRights:WebStatement", need=SHOULD),
        E("OtherConditions", _("Further conditions of the licence"), "plus:OtherConditions", "Alt"),
        E("OtherConstraints", _("Further limits of the licence"), "plus:OtherConstraints", "Alt"),
        E("OtherImageInfo", _("More about the file"), "plus:OtherImageInfo", "Alt"),
        E("Shortdescription", _("Short note"), "dex:shortdescription", "Alt"),
        E("UserComment", _("Owner's comment"), "exif:UserComment", "Alt", other_tag=0x9286),
        E("ImageDescription", _("Title of the image"), "tiff:ImageDescription", "Alt", SHOULD, formats=IMAGES,
          other_tag=0x010E),
        E("AlternateTitle", _("Other titles"), "prism:alternateTitle/prism:text", "Bag"),
        E("Isbn", "ISBN", "prism:isbn"),
        E("Issn", "ISSN", "prism:issn"),
        E("ImageHistory", _("Origin of the file"), "digiKam:ImageHistory", tag=0x9213),
        E("XPKeywords", _("Keywords of the file"), "pdf:Keywords", "Bag", SHOULD, tag=0x9C9E, info="Keywords",
          pdf="Keywords", djvu="Keywords", xmp_in_images=False),
        E("XPSubject", _("Topics of the image"), "", "Bag", SHOULD, tag=0x9C9F, formats=IMAGES),
    ),
    _("Names and numbers of the file"): (
        E("ImageNumber", _("Number in the digital archive"), "aux:ImageNumber", need=MUST, kind="natural",
          tag=0x9211, other_xmp="exifEX:ImageNumber"),
        E("Number", _("Number in the project"), "prism:number", kind="natural"),
        E("PageName", _("Name of the page"), "acdsee:notes", need=MUST, tag=0x011D, pdf="Notes",
          djvu="FileDescription", xmp_in_images=False),
        E("DocumentName", _("Path in the archive"), "Iptc4xmpCore:Location", need=MUST, tag=0x010D,
          pdf="Location", djvu="SourceItem", xmp_in_images=False),
        E("FileNameAsDelivered", _("Path in the delivery"), "plus:FileNameAsDelivered", need=SHOULD),
        E("RelatedSoundFile", _("Related sound file"), "exif:RelatedSoundFile", tag=0xA004),
        E("MediaSummaryCode", _("Delivery medium"), "plus:MediaSummaryCode"),
        E("StartingPage", _("First page"), "prism:startingPage"),
        E("PageRange", _("Further pages"), "prism:pageRange", "Bag"),
        E("Label", _("Label of the archival medium"), "xmp:Label"),
        E("Rating", _("Owner's rating"), "xmp:Rating", kind="rating"),
    ),
    _("Institutions, people and equipment"): (
        E("ProjectName", _("Digitisation project"), "xmpDM:projectName", need=SHOULD, djvu="Project"),
        E("OwnerName", _("Owner of the repository"), "aux:OwnerName", need=SHOULD, djvu="Company",
          other_xmp="exifEX:CameraOwnerName", other_tag=0xA430),
        E("ImageSupplierName", _("Supplier of the file"), "plus:ImageSupplier/plus:ImageSupplierName", "Seq"),
        E("ImageSupplierID", _("Supplier's identifier"), "plus:ImageSupplier/plus:ImageSupplierID", "Seq"),
        E("Artist", _("Maker of the scan"), "tiff:Artist", need=SHOULD, tag=0x013B, info="Author", pdf="Author",
          djvu="Author"),
        E("Make", _("Make of the scanner"), "tiff:Make", need=SHOULD, tag=0x010F, formats=IMAGES),
        E("Model", _("Model of the scanner"), "tiff:Model", need=SHOULD, tag=0x0110, formats=IMAGES),
    ),
    _("Software and dates"): (
        E("Software", _("Scanning software"), "tiff:Software", need=SHOULD, tag=0x0131, info="Producer",
          pdf="Producer", djvu="ApplicationName"),
        E("ProcessingSoftware", _("Processing software"), "xmp:CreatorTool", need=SHOULD, tag=0x000B,
          info="Creator", pdf="CreatorTool", djvu="ProcessingSoftware", xmp_in_images=False),
        E("XMPToolkit", _("Software that made the record"), "x:xmptk", need=SHOULD),
        E("DateTimeDigitized", _("Scanned on"), "exif:DateTimeDigitized", kind="moment", tag=0x9004,
          info="CreationDate", other_xmp="xmp:CreateDate"),
        E("ModifyDate", _("File changed on"), "xmp:ModifyDate", kind="moment", tag=0x0132, info="ModDate",
          djvu="DateModified"),
        E("DateAcquired", _("File acquired on"), "MicrosoftPhoto:DateAcquired", kind="moment"),
        E("MetadataDate", _("Record made on"), "xmp:MetadataDate", kind="moment"),
    ),
    _("Stages of digitisation"): (
        E("History.Action", _("Stage"), "xmpMM:History/stEvt:action", "Seq"),
        E("History.Changed", _("What the stage changed"), "xmpMM:History/stEvt:changed", "Seq"),
        E("History.Parameters", _("Details of the stage"), "xmpMM:History/stEvt:parameters", "Seq"),
        E("History.SoftwareAgent", _("Software of the stage"), "xmpMM:History/stEvt:softwareAgent", "Seq"),
        E("History.When", _("Date of the stage"), "xmpMM:History/stEvt:when", "Seq", kind="moment"),
    ),
    _("The publication"): (
        E("Category", _("Category of the publication"), "photoshop:Category", djvu="Category", formats=DOCUMENTS),
        E("Language.62", _("Two-letter language code"), djvu="Language", formats=DJVU_ONLY),
        E("FileCount", _("Files in the publication"), kind="natural", djvu="FileCount", formats=DJVU_ONLY),
    ),
}
# fmt: on
ELEMENTS = {element.name: element for section in SECTIONS.values() for element in section}
_XMP_IN_PDF = {"Artist": "pdf:Author", "Software": "pdf:Producer"}


@dataclass(frozen=True)
class Place:
    # An XMP property, or else a key in the format's own store: a tag, an Info key, an annotation's key.
    is_xmp: bool
    key: str | int
    # Any other place is read when the usual ones are empty, and written only if the file already uses it.
    is_usual: bool


@cache
def elements_of(format: Format) -> tuple[Element, ...]:
    return tuple(element for element in ELEMENTS.values() if format in element.formats)


@cache
def places(element: Element, format: Format) -> tuple[Place, ...]:
    """In order of trust. XMP comes first: it keeps languages, lists and time zones."""
    in_pdf = _XMP_IN_PDF.get(element.name, element.xmp)
    own: list[str | int | None]
    others: list[str | int | None]
    other_xmp = [element.xmp, in_pdf, element.other_xmp]
    if format in IMAGES:
        xmp, own, others = element.xmp if element.xmp_in_images else "", [element.tag], [element.other_tag]
        # In a picture, IPTC's Location is where it was taken.
        other_xmp = [] if element.name == "DocumentName" else other_xmp
    elif format is Format.PDF:
        # Info's Creator and Subject mean something else than the elements of those names.
        named = "" if element.name in ("Creator", "Subject") else element.name_in(format)
        xmp, own, others = in_pdf, [element.info], [element.other_info, named]
    else:
        named = "" if element.name == "Language" else element.name
        xmp, own, others = "" if element.djvu else element.xmp, [element.djvu], [named]
    found: dict[tuple[bool, str | int], Place] = {}
    for keys, is_xmp, is_usual in (
        ([xmp], True, True),
        (own, False, True),
        (other_xmp, True, False),
        (others, False, False),
    ):
        for key in filter(None, keys):
            found.setdefault((is_xmp, key), Place(is_xmp, key, is_usual))
    return tuple(found.values())
