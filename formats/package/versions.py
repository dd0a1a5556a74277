"""Tell which schema versions a metadata file meets, and say in plain words why it fails the others."""

import re
from pathlib import Path
from typing import Any

from lxml import etree

from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.metadata import codes
from formats.metadata.model import NAMESPACE
from formats.metadata.schemas import VERSIONS, schema
from formats.package.rules import Fault, fault
from formats.safe_xml import XmlError, parse_xml

MAX_ERRORS_IN_FILE = 200

_OFFICIAL_NAMES = {"metadane.xsd": "2006", "metadane-1.6.xsd": "1.6", "metadane-1.7.xsd": "1.7"}
_SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
_ERROR = re.compile(r"Element '([^']*)'(?:, attribute '([^']*)')?: (.*)", re.DOTALL)


def _base_name(address: str) -> str:
    return re.split(r"[/\\ ]", address.strip())[-1]


class _FromFolder(etree.Resolver):
    """The government's schemas import their code lists by URL. Nothing is read from outside the folder."""

    def __init__(self, files: dict[str, Path]) -> None:
        self._files = files

    def resolve(self, url: str, _public_id: str, context: Any) -> Any:  # type: ignore[override]
        path = self._files.get(_base_name(url).lower())
        return self.resolve_string(path.read_bytes() if path else b"<missing/>", context)


def _schemas_in(folder: Path) -> dict[str, etree.XMLSchema]:
    files = {path.name.lower(): path for path in sorted(folder.glob("*.[xX][sS][dD]"))}
    parser = etree.XMLParser(no_network=True, resolve_entities=False)
    parser.resolvers.add(_FromFolder(files))
    schemas = {}
    for name in sorted(files, key=lambda name: name.removesuffix(".xsd")):
        try:
            data = files[name].read_bytes()
            if b"dokument" in data and parse_xml(data).find("{*}element[@name='dokument']") is not None:
                schemas[_OFFICIAL_NAMES.get(name, name)] = etree.XMLSchema(etree.fromstring(data, parser))
        except (OSError, XmlError, etree.LxmlError) as error:
            message = _(
                "The schema %(name)s cannot be used (%(detail)s). Put the files it imports beside it."
            )
            raise FormatError(message % {"name": files[name].name, "detail": error}) from error
    if not schemas:
        raise FormatError(_("The folder %(path)s holds no metadata schema.") % {"path": folder})
    return schemas


def _explain_structure(name: str, detail: str) -> tuple[str, str] | None:
    listed = re.search(r"Expected is (?:one of )?\( (.*) \)", detail)
    values = {"name": name, "expected": listed[1] if listed else ""}
    if detail.startswith("Missing child"):
        return _("The element “%(name)s” is incomplete.") % values, _("Add: %(expected)s.") % values
    if detail.startswith("This element is not expected"):
        mend = _("Expected here: %(expected)s.") % values if listed else _("Remove it.")
        if name == "prawa":
            mend = _("Write “%(value)s”.") % {"value": "uprawnienia"}
        return _("The element “%(name)s” is not allowed here, or one is missing before it.") % values, mend
    if detail.startswith("No matching global"):
        mend = _("The root must be “dokument”, in the namespace %(namespace)s.") % {"namespace": NAMESPACE}
        return _("The root element “%(name)s” is not that of a metadata file.") % values, mend
    if attribute := re.match("The attribute '([^']*)' is (required|not allowed)", detail):
        values["attribute"] = attribute[1]
        if attribute[2] == "required":
            return _("“%(name)s” lacks the attribute “%(attribute)s”.") % values, _("Add it.")
        return _("The attribute “%(attribute)s” is not allowed.") % values, _("Remove it.")
    return None


def _explain_value(name: str, detail: str) -> tuple[str, str] | None:
    blank = _("“%(name)s” is blank or holds a line break.") % {"name": name}, _("Write one line of text.")
    if "facet 'minLength'" in detail or "facet 'pattern'" in detail:
        return blank
    found = re.search("'([^']*)' is not (?:an element of the set {(.*)}|a valid value)", detail, re.DOTALL)
    if not found:
        return None
    written, allowed = found[1], tuple(re.findall("'([^']*)'", found[2] or ""))
    meant = codes.term(written, allowed)
    if name == "kraj":
        meant = codes.country_code(written)
        mend = _(
            "Write a two-letter code from the schema's list. Keep an address elsewhere in tematyka/inne."
        )
    elif "@" in name:
        meant, mend = codes.language_code(written), _("Write a three-letter ISO 639-2 code, such as pol.")
    elif allowed:
        mend = _("Use one of: %(values)s.") % {"values": ", ".join(allowed)}
    else:
        mend = _("Write the date as YYYY-MM-DD.")
    if meant != written:
        mend = _("Write “%(value)s”.") % {"value": meant}
    return _("“%(value)s” is not a valid value of “%(name)s”.") % {"value": written[:80], "name": name}, mend


def _explain(error: str) -> tuple[str, str]:
    """What is wrong and how to mend it, from libxml2's English message."""
    error = error.replace(f"{{{NAMESPACE}}}", "")
    if match := _ERROR.match(error):
        name = f"{match[1]}/@{match[2]}" if match[2] else match[1]
        if explained := _explain_structure(name, match[3]) or _explain_value(name, match[3]):
            return explained
    message = _("The metadata does not meet the schemas: %(fault)s") % {"fault": error}
    return message, _("Correct the element on this line.")


class VersionJudge:
    """Uses the project's schemas, or in their place the metadata schemas found in `xsd_folder`."""

    def __init__(self, xsd_folder: Path | None = None) -> None:
        self._schemas = _schemas_in(xsd_folder) if xsd_folder else {name: schema(name) for name in VERSIONS}
        self._common = None if xsd_folder else schema()
        self.versions = tuple(self._schemas)

    def judge(self, path: str, root: etree._Element) -> tuple[tuple[str, ...], list[Fault]]:
        """The versions met. Meeting none is a fault, and meeting only some is a warning."""
        if self._common is not None and self._common.validate(root):
            return self.versions, []
        errors = {name: list(xsd.error_log) for name, xsd in self._schemas.items() if not xsd.validate(root)}
        if not errors:
            return self.versions, []
        met = tuple(name for name in self.versions if name not in errors)
        closest = min(errors.values(), key=len)[:MAX_ERRORS_IN_FILE]
        explained = dict.fromkeys((error.line, *_explain(error.message)) for error in closest)
        if met:
            names = {"met": ", ".join(met), "unmet": ", ".join(errors)}
            found = [
                fault("version", path, at, detail=f"{what} {how}", **names) for at, what, how in explained
            ]
        else:
            found = [fault("schema", path, at, detail=what, mend=how) for at, what, how in explained]
        declared = _OFFICIAL_NAMES.get(_base_name(root.get(_SCHEMA_LOCATION, "")).lower())
        if declared in errors:
            found.append(fault("declared-version", path, root.sourceline, version=declared))
        return met, found
