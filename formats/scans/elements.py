"""The elements of the record: their names in each format, their kinds, and where they are kept."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from typing import Literal

from formats.i18n import gettext as _
from formats.i18n import gettext_noop as N_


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
        return _(self.meaning)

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
    N_("The work"): (
        E("Title", N_("Title"), "dc:title", "Alt", MUST, info="Title", other_tag=0x9C9B),
        E("Source", N_("Shelf mark of the original"), "dc:source", need=SHOULD),
        E("Creator", N_("Creator of the work"), "dc:creator", "Seq", MUST),
        E("Contributor", N_("Contributor"), "dc:contributor", "Bag"),
        E("Subject", N_("Topics"), "dc:subject", "Bag"),
        E("Description", N_("Description"), "dc:description", "Alt", MUST, other_info="Subject"),
        E("Publisher", N_("Publisher"), "dc:publisher", "Bag", SHOULD),
        E("Date", N_("Date of the original"), "dc:date", "Seq", SHOULD, "date"),
        E("Type", N_("Kind of the original"), "dc:type", "Bag", SHOULD),
        E("Format", N_("Media type of the file"), "dc:format", need=MUST, kind="media type"),
        E("Identifier", N_("Identifier"), "dc:identifier", need=SHOULD),
        E("Language", N_("Language of the content"), "dc:language", "Bag", SHOULD),
        E("Relation", N_("Related works"), "dc:relation", "Bag"),
        E("Coverage", N_("Place or period covered"), "dc:coverage"),
        E("Rights", N_("Rights of use"), "dc:rights", "Alt", SHOULD),
    ),
    N_("Rights and further description"): (
        E("Copyright", N_("Owner of the file"), "tiff:Copyright", "Alt", SHOULD, other_tag=0x8298),
        E("Marked", N_("Protected by copyright"), "xmpRights:Marked", need=SHOULD, kind="boolean"),
        E("WebStatement", N_("Address of the licence"), "xmpRights:WebStatement", need=SHOULD),
        E("OtherConditions", N_("Further conditions of the licence"), "plus:OtherConditions", "Alt"),
        E("OtherConstraints", N_("Further limits of the licence"), "plus:OtherConstraints", "Alt"),
        E("OtherImageInfo", N_("More about the file"), "plus:OtherImageInfo", "Alt"),
        E("Shortdescription", N_("Short note"), "dex:shortdescription", "Alt"),
        E("UserComment", N_("Owner's comment"), "exif:UserComment", "Alt", other_tag=0x9286),
        E("ImageDescription", N_("Title of the image"), "tiff:ImageDescription", "Alt", SHOULD, formats=IMAGES,
          other_tag=0x010E),
        E("AlternateTitle", N_("Other titles"), "prism:alternateTitle/prism:text", "Bag"),
        E("Isbn", "ISBN", "prism:isbn"),
        E("Issn", "ISSN", "prism:issn"),
        E("ImageHistory", N_("Origin of the file"), "digiKam:ImageHistory", tag=0x9213),
        E("XPKeywords", N_("Keywords of the file"), "pdf:Keywords", "Bag", SHOULD, tag=0x9C9E, info="Keywords",
          pdf="Keywords", djvu="Keywords", xmp_in_images=False),
        E("XPSubject", N_("Topics of the image"), "", "Bag", SHOULD, tag=0x9C9F, formats=IMAGES),
    ),
    N_("Names and numbers of the file"): (
        E("ImageNumber", N_("Number in the digital archive"), "aux:ImageNumber", need=MUST, kind="natural",
          tag=0x9211, other_xmp="exifEX:ImageNumber"),
        E("Number", N_("Number in the project"), "prism:number", kind="natural"),
        E("PageName", N_("Name of the page"), "acdsee:notes", need=MUST, tag=0x011D, pdf="Notes",
          djvu="FileDescription", xmp_in_images=False),
        E("DocumentName", N_("Path in the archive"), "Iptc4xmpCore:Location", need=MUST, tag=0x010D,
          pdf="Location", djvu="SourceItem", xmp_in_images=False),
        E("FileNameAsDelivered", N_("Path in the delivery"), "plus:FileNameAsDelivered", need=SHOULD),
        E("RelatedSoundFile", N_("Related sound file"), "exif:RelatedSoundFile", tag=0xA004),
        E("MediaSummaryCode", N_("Delivery medium"), "plus:MediaSummaryCode"),
        E("StartingPage", N_("First page"), "prism:startingPage"),
        E("PageRange", N_("Further pages"), "prism:pageRange", "Bag"),
        E("Label", N_("Label of the archival medium"), "xmp:Label"),
        E("Rating", N_("Owner's rating"), "xmp:Rating", kind="rating"),
    ),
    N_("Institutions, people and equipment"): (
        E("ProjectName", N_("Digitisation project"), "xmpDM:projectName", need=SHOULD, djvu="Project"),
        E("OwnerName", N_("Owner of the repository"), "aux:OwnerName", need=SHOULD, djvu="Company",
          other_xmp="exifEX:CameraOwnerName", other_tag=0xA430),
        E("ImageSupplierName", N_("Supplier of the file"), "plus:ImageSupplier/plus:ImageSupplierName", "Seq"),
        E("ImageSupplierID", N_("Supplier's identifier"), "plus:ImageSupplier/plus:ImageSupplierID", "Seq"),
        E("Artist", N_("Maker of the scan"), "tiff:Artist", need=SHOULD, tag=0x013B, info="Author", pdf="Author",
          djvu="Author"),
        E("Make", N_("Make of the scanner"), "tiff:Make", need=SHOULD, tag=0x010F, formats=IMAGES),
        E("Model", N_("Model of the scanner"), "tiff:Model", need=SHOULD, tag=0x0110, formats=IMAGES),
    ),
    N_("Software and dates"): (
        E("Software", N_("Scanning software"), "tiff:Software", need=SHOULD, tag=0x0131, info="Producer",
          pdf="Producer", djvu="ApplicationName"),
        E("ProcessingSoftware", N_("Processing software"), "xmp:CreatorTool", need=SHOULD, tag=0x000B,
          info="Creator", pdf="CreatorTool", djvu="ProcessingSoftware", xmp_in_images=False),
        E("XMPToolkit", N_("Software that made the record"), "x:xmptk", need=SHOULD),
        E("DateTimeDigitized", N_("Scanned on"), "exif:DateTimeDigitized", kind="moment", tag=0x9004,
          info="CreationDate", other_xmp="xmp:CreateDate"),
        E("ModifyDate", N_("File changed on"), "xmp:ModifyDate", kind="moment", tag=0x0132, info="ModDate",
          djvu="DateModified"),
        E("DateAcquired", N_("File acquired on"), "MicrosoftPhoto:DateAcquired", kind="moment"),
        E("MetadataDate", N_("Record made on"), "xmp:MetadataDate", kind="moment"),
    ),
    N_("Stages of digitisation"): (
        E("History.Action", N_("Stage"), "xmpMM:History/stEvt:action", "Seq"),
        E("History.Changed", N_("What the stage changed"), "xmpMM:History/stEvt:changed", "Seq"),
        E("History.Parameters", N_("Details of the stage"), "xmpMM:History/stEvt:parameters", "Seq"),
        E("History.SoftwareAgent", N_("Software of the stage"), "xmpMM:History/stEvt:softwareAgent", "Seq"),
        E("History.When", N_("Date of the stage"), "xmpMM:History/stEvt:when", "Seq", kind="moment"),
    ),
    N_("The publication"): (
        E("Category", N_("Category of the publication"), "photoshop:Category", djvu="Category", formats=DOCUMENTS),
        E("Language.62", N_("Two-letter language code"), djvu="Language", formats=DJVU_ONLY),
        E("FileCount", N_("Files in the publication"), kind="natural", djvu="FileCount", formats=DJVU_ONLY),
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
