"""Reads the uploaded files of a template, and gives each the address by which the others name it."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from hashlib import sha256
from io import BytesIO

from lxml import etree

from formats.content.identify import extension_of
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.letters.addresses import (
    MAX_TEMPLATE_FILE_BYTES,
    XSD,
    XSL,
    Repository,
    canonical,
    look_up,
    parse_template_file,
    references,
    resolve,
)
from formats.letters.description import Description, is_description, read_description
from formats.zips import has_more_members

MAX_BUNDLE_FILES = 300
MAX_BUNDLE_BYTES = 30_000_000

_EXTENSIONS = ("xsd", "xsl", "xslt", "xml")
_SCHEMA, _STYLESHEET = (XSD + "schema",), (XSL + "stylesheet", XSL + "transform")


@dataclass(frozen=True)
class Bundle:
    namespace: str
    schema_address: str
    stylesheet_address: str
    description: Description
    files: dict[str, bytes] = field(repr=False)
    """Address to content, to be added to the repository."""
    missing: tuple[str, ...] = ()
    """Addresses that the files name, but neither the bundle nor the repository holds."""
    ignored: tuple[str, ...] = ()
    """Uploaded files that are no part of a template."""


def read_bundle(
    uploads: Mapping[str, bytes] | Iterable[tuple[str, bytes]], repository: Repository | None = None
) -> Bundle:
    """`uploads` are names with contents; any of them may be a zip."""
    contents, ignored = _unpack(uploads.items() if isinstance(uploads, Mapping) else uploads)
    roots = {path: parse_template_file(data, path) for path, data in contents.items()}
    named = {path: references(root) for path, root in roots.items()}
    imported = {_file_for(address, path, roots) for path in roots for address in named[path]}
    tops = [path for path in roots if path not in imported]
    stylesheet = _main([path for path in tops if roots[path].tag in _STYLESHEET], "XSL", "styl")
    schemas = [path for path in tops if roots[path].tag in _SCHEMA]
    styled = [
        path for path in schemas if roots[path].get("targetNamespace") in roots[stylesheet].nsmap.values()
    ]
    schema = _main(styled or schemas, "XSD", "schemat")
    namespace = roots[schema].get("targetNamespace", "")

    base = canonical(namespace).rstrip("/") + "/"
    if not base.startswith("http://"):
        base = f"http://templates.invalid/{sha256(namespace.encode() or contents[schema]).hexdigest()[:16]}/"
    folder = schema.rpartition("/")[0] + "/"
    homes = {path: _own_address(path, base, folder) for path in tops}
    placed, missing = {address: path for path, address in homes.items()}, []
    waiting = list(placed)
    while waiting and len(placed) <= 4 * MAX_BUNDLE_FILES:
        address = waiting.pop()
        for reference in named[placed[address]]:
            target = resolve(address, reference)
            if target in placed:
                continue
            if path := _file_for(reference, placed[address], roots):
                placed[target] = path
                waiting.append(target)
            elif look_up({} if repository is None else repository, target) is None:
                missing.append(target)
    descriptions = [read_description(roots[path]) for path in tops if _is_description(roots[path], path)]
    return Bundle(
        namespace=namespace,
        schema_address=homes[schema],
        stylesheet_address=homes[stylesheet],
        description=descriptions[0] if descriptions else Description(),
        files={address: contents[path] for address, path in placed.items()},
        missing=tuple(sorted(set(missing) - set(placed))),
        ignored=tuple(ignored),
    )


def needed_files(addresses: Iterable[str], repository: Repository) -> dict[str, bytes | None]:
    """These files and all that they name, by address; `None` for one that the repository lacks."""
    found: dict[str, bytes | None] = {}
    waiting = list(addresses)
    while waiting and len(found) <= 4 * MAX_BUNDLE_FILES:
        if (address := waiting.pop()) not in found:
            found[address] = data = look_up(repository, address)
            if data is not None:
                waiting += (resolve(address, name) for name in references(parse_template_file(data, address)))
    return found


def _is_description(root: etree._Element, path: str) -> bool:
    return root.tag not in _SCHEMA + _STYLESHEET and is_description(root, path.rpartition("/")[2])


def _own_address(path: str, base: str, folder: str) -> str:
    """A path that mirrors an address (`crd.gov.pl/xml/…`) keeps it; any other lies under the template's."""
    if mirrored := re.search(r"(?:^|/)((?:[\w-]+\.)+gov\.pl/.+)", path):
        return canonical(f"http://{mirrored[1]}")
    return canonical(base + path.removeprefix(folder))


def _main(paths: list[str], kind: str, usual_name: str) -> str:
    usual = [path for path in paths if path.lower().rpartition("/")[2].startswith(usual_name + ".")]
    if len(usual or paths) == 1:
        return (usual or paths)[0]
    if not paths:
        raise FormatError(_("The template lacks its main %(kind)s file.") % {"kind": kind})
    message = _("It is unclear which %(kind)s file is the main one: %(names)s. Add one template at a time.")
    raise FormatError(message % {"kind": kind, "names": ", ".join(paths[:10])})


def _file_for(reference: str, source: str, roots: Mapping[str, etree._Element]) -> str | None:
    """The uploaded file whose path ends most like the address. A tie is no answer."""
    wanted = resolve(f"http://bundle/{source}", reference).lower().split("/")[::-1]
    namespaces = {
        part.get("namespace")
        for part in roots[source].iter(XSD + "import")
        if part.get("schemaLocation") == reference
    }
    scores: dict[int, list[str]] = {}
    for path, root in roots.items():
        if path == source or (namespaces and root.get("targetNamespace") not in namespaces):
            continue
        same = [own == other for own, other in zip(path.lower().split("/")[::-1], wanted, strict=False)]
        scores.setdefault([*same, False].index(False), []).append(path)
    best = max(scores, default=0)
    return scores[best][0] if best and len(scores[best]) == 1 else None


def _too_large() -> FormatError:
    message = _("A template may have at most %(files)s files and %(size)s MB.")
    return FormatError(message % {"files": MAX_BUNDLE_FILES, "size": MAX_BUNDLE_BYTES // 1_000_000})


def _unpack(uploads: Iterable[tuple[str, bytes]]) -> tuple[dict[str, bytes], list[str]]:
    contents: dict[str, bytes] = {}
    ignored: list[str] = []
    size = 0
    for name, upload in uploads:
        for raw_path, data in _members(name, upload) if upload.startswith(b"PK") else [(name, upload)]:
            path = "/".join(part for part in re.split(r"[/\\]", raw_path) if part.strip("."))
            size += len(data)
            if size > MAX_BUNDLE_BYTES or len(contents) + len(ignored) >= MAX_BUNDLE_FILES:
                raise _too_large()
            if extension_of(path) not in _EXTENSIONS or path.rpartition("/")[2].startswith("._"):
                ignored.append(path)
            elif contents.setdefault(path, data) != data:
                raise FormatError(_("Two different files are named %(name)s.") % {"name": path})
    return contents, ignored


def _members(name: str, upload: bytes) -> Iterator[tuple[str, bytes]]:
    # Folders and files that are ignored count too.
    if len(upload) > MAX_BUNDLE_BYTES or has_more_members(BytesIO(upload), 10 * MAX_BUNDLE_FILES):
        raise _too_large()
    try:
        with zipfile.ZipFile(BytesIO(upload)) as archive:
            for member in archive.infolist():
                # The other methods cannot be unpacked in bounded steps.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError
                if not member.is_dir():
                    with archive.open(member) as stream:
                        yield member.filename, stream.read(MAX_TEMPLATE_FILE_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OSError) as error:
        message = _("%(name)s cannot be unpacked: it is damaged, has a password or is not an ordinary zip.")
        raise FormatError(message % {"name": name}) from error
