"""Each rule that a package can break: what is wrong, and how to mend it."""

from dataclasses import dataclass

from formats.i18n import gettext
from formats.i18n import gettext_noop as _
from formats.package.files import PackageError

_MAX_QUOTED = 500

# The archive may reject the package for these.
FAULTS = {
    "unreadable": (
        _("The package cannot be read as a whole tar, zip or folder (%(detail)s)."),
        _("Copy or export the package again."),
    ),
    "compressed": (
        _("The package is compressed (poz. 1519, annex, point 4)."),
        _("Pack it as a tar with no compression."),
    ),
    "compression-bomb": (
        _("The package would unpack to more than %(limit)s times its size."),
        _("Pack it as a tar with no compression."),
    ),
    "too-many-files": (_("The package has more than %(limit)s files."), _("Split it into several packages.")),
    "unsafe-path": (
        _("The name is too long or leads out of the package."),
        _("Use short names relative to the package, without “..”."),
    ),
    "link": (_("This is a link or a special file."), _("Put the file itself in the package.")),
    "encrypted": (
        _("The file is encrypted (poz. 1519 § 4)."),
        _("Put in a copy with no password or encryption."),
    ),
    "folder-missing": (
        _("The folder is missing (poz. 1519, annex, point 1)."),
        _("Put dokumenty, metadane and sprawy, and nothing else, at the top of the package."),
    ),
    "outer-folder": (
        _("The three folders lie inside another folder (poz. 1519, annex, point 1)."),
        _("Put dokumenty, metadane and sprawy, and nothing else, at the top of the package."),
    ),
    "folder-case": (
        _("The folder's name has capital letters (poz. 1519, annex, point 1)."),
        _("Write the name in lower case."),
    ),
    "stray-file": (
        _("This is neither a document nor an XML file directly in metadane or sprawy."),
        _("Remove it from the package, or move it to its folder."),
    ),
    "backslash": (
        _("Folders are separated by backslashes (poz. 1519, annex, point 6)."),
        _("Pack it with a program that writes “/”."),
    ),
    "forbidden-character": (
        _("The name holds a forbidden character: %(characters)s (poz. 1519, annex, point 6)."),
        _("Rename the file, and its metadata file with it."),
    ),
    "duplicate-name": (
        _("The name is used twice, letter case aside."),
        _("Rename the file, and its metadata file with it."),
    ),
    "no-documents": (
        _("The package holds no document (poz. 1519, annex, point 2)."),
        _("Put at least one document in dokumenty."),
    ),
    "subfolder": (
        _("A document's subfolder must hold at least two files (poz. 1519, annex, point 2)."),
        _("Put a single file directly in dokumenty."),
    ),
    "no-metadata": (
        _("The document has no metadata file (poz. 1519, annex, point 3)."),
        _("Add metadane/%(name)s.xml."),
    ),
    "no-document": (
        _("The metadata file describes no document (poz. 1519, annex, point 3)."),
        _("Add dokumenty/%(name)s, or correct the file's name."),
    ),
    "xml": ("%(detail)s", _("Save the file as plain, well-formed XML, with no DTD.")),
    "court-package": (
        _("This is metadata version 2.0 (eADM), used by courts. It is not supported."),
        _("Check it with the courts' tools, or export it as version 1.7."),
    ),
    "schema": ("%(detail)s", "%(mend)s"),
    "no-case": (
        _("The document belongs to no case in the package."),
        _("Give it a grupowanie whose kod is the identifier of a file in sprawy."),
    ),
    "no-date": (_("There is no date of the type “%(type)s”."), _("Add an element data of that type.")),
    "duplicate-id": (
        _("The identifier “%(value)s” is also that of %(other)s."),
        _("Give each case and each document an identifier of its own."),
    ),
    "size": (
        _("The declared size is %(declared)s bytes, and the real one is %(size)s."),
        _("Check that the file is whole, then correct wielkosc."),
    ),
    "checksum": (
        _("The content does not match the given SHA-256."),
        _("Copy the package again, and check that the checksum is this package's."),
    ),
    "checksum-unreadable": (
        _("The checksum is not a SHA-256 in hex or Base64, or for a folder a list of its files' checksums."),
        _("Give the checksum as sha256sum writes it."),
    ),
    "spis-unreadable": ("%(detail)s", _("Export the spis again, together with the package.")),
    "spis-extra": (
        _("The spis lists the case %(sign)s, which is not in the package."),
        _("Export the spis again, together with the package."),
    ),
    "spis-missing": (
        _("The case is not in the spis."),
        _("Export the spis again, together with the package."),
    ),
    "spis-duplicate": (
        _("The spis lists the case %(sign)s more than once."),
        _("Export the spis again, together with the package."),
    ),
    "spis-count": (
        _("Documents of the case %(sign)s: %(stated)s in the spis, %(found)s in the package."),
        _("Export the spis again, together with the package."),
    ),
}

# Departures that neither the annex nor every schema forbids.
WARNINGS = {
    "zip": (
        _("The package is a zip, and the usual format is tar (poz. 1519, annex, point 5)."),
        _("Agree the format with the archive."),
    ),
    "name-encoding": (
        _("The name is written in the code page %(encoding)s."),
        _("Write names in UTF-8, or without Polish letters."),
    ),
    "windows-name": (
        _("The name cannot be unpacked on Windows."),
        _("Rename the file, and its metadata file with it."),
    ),
    "version": (
        _("The file meets version %(met)s, but not %(unmet)s. %(detail)s"),
        _("Ask the archive which version it takes."),
    ),
    "mixed-versions": (
        _("No one schema version is met by all the files."),
        _("Ask the archive which version it takes."),
    ),
    "declared-version": (
        _("xsi:schemaLocation names version %(version)s, which the file does not meet."),
        _("Correct the file, or name the version that it meets."),
    ),
    "byte-order-mark": (_("The file starts with a byte-order mark."), _("Save it as UTF-8 without a BOM.")),
    "spelling": (_("“%(written)s” is not the standard's spelling."), _("Write “%(value)s”.")),
    "media-type": (_("The format “%(written)s” is an extension, not a MIME type."), _("Write “%(value)s”.")),
    "case-file-name": (
        _("The file is not named after the case's identifier (poz. 1519, annex, point 3)."),
        _("Name it %(name)s.xml."),
    ),
    "empty-case": (
        _("No document belongs to the case."),
        _("Check that none of its documents was left out."),
    ),
    "outside-case": (
        _("The document also names the case %(sign)s, which is not in the package."),
        _("Check that it is meant to stay outside this package."),
    ),
    "relation": (
        _("The relation points to “%(value)s”, which is not in the package."),
        _("Check that it is meant to stay outside this package."),
    ),
    "shared-id": (
        _("The identifier “%(value)s” is also that of %(other)s."),
        _("Give each case and each document an identifier of its own."),
    ),
}


@dataclass(frozen=True, slots=True)
class Fault:
    path: str
    line: int | None
    rule: str
    message: str
    mend: str

    def __str__(self) -> str:
        place = f"{self.path}:{self.line}" if self.line else self.path
        return f"{place}: {self.message} {self.mend}"


def printable(value: object) -> str:
    """A package's text may hold terminal escapes, or halves of surrogate pairs that JSON cannot store."""
    text = str(value)[:_MAX_QUOTED]
    return text if text.isprintable() else "".join(char if char.isprintable() else "\ufffd" for char in text)


def fault(rule: str, path: str, line: int | None = None, /, **values: object) -> Fault:
    shown = {name: printable(value) for name, value in values.items()}
    message, mend = FAULTS.get(rule) or WARNINGS[rule]
    return Fault(printable(path), line, rule, gettext(message) % shown, gettext(mend) % shown)


class Refusal(PackageError):
    """A fault past which it is unsafe or impossible to read on."""

    def __init__(self, rule: str, path: str, /, **values: object) -> None:
        self.fault = fault(rule, path, **values)
        super().__init__(str(self.fault))
