"""Validates and transforms a letter in the limited child, which sees only files from the repository."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from lxml import etree

from formats.content.sandbox import run_limited
from formats.errors import FormatError
from formats.i18n import gettext as _
from formats.letters.addresses import Repository, canonical, look_up, parse_template_file, references, resolve
from formats.letters.recognition import letter_root
from formats.letters.sanitising import safe_page

LETTER_SECONDS = 20
MAX_PAGE_LENGTH = 20_000_000
MAX_FAULTS = 100
MAX_ADDRESSES = 500
_MAX_ROUNDS = 12

Result = TypeVar("Result")


@dataclass(frozen=True)
class LetterFault:
    line: int
    message: str


def validate_letter(letter: bytes, schema_address: str, repository: Repository) -> list[LetterFault]:
    """Empty if the letter is valid. Raises `FormatError` if it could not be checked."""
    return _with_files(_validate, letter, schema_address, repository, LETTER_SECONDS)


def transform_letter(
    letter: bytes, stylesheet_address: str, repository: Repository, *, seconds: float = LETTER_SECONDS
) -> str:
    """A whole HTML page that runs no script and loads nothing, to show in a sandboxed frame."""
    return _with_files(_transform, letter, stylesheet_address, repository, seconds)


class _Files(etree.Resolver):
    """Answers for every address, so that libxml2 never falls back on the disk or the network."""

    def __init__(self, files: dict[str, bytes]) -> None:
        self.files = files
        self.wanted: list[str] = []
        self.parser = etree.XMLParser(resolve_entities=False, no_network=True)
        self.parser.resolvers.add(self)

    def _read(self, address: str) -> bytes:
        key = canonical(address)
        if key not in self.files:
            self.wanted.append(key)
            return b"<missing/>"
        root = parse_template_file(self.files[key], key)
        imports = (resolve(key, name) for name in references(root, code_lists=False))
        self.wanted += [target for target in imports if target not in self.files]
        return etree.tostring(root)

    def resolve(self, url: str | None, _public_id: str | None, context: Any) -> Any:
        return self.resolve_string(self._read(url or ""), context, base_url=url)

    def load(self, address: str) -> etree._Element:
        return etree.fromstring(self._read(address), self.parser, base_url=address)


def _with_files(
    work: Callable[[bytes, str, _Files], Result],
    letter: bytes,
    address: str,
    repository: Repository,
    seconds: float,
) -> Result:
    """The child names the files it lacks and is run again with them: an address may be computed."""
    files: dict[str, bytes] = {}
    wanted = [address]
    for _round in range(_MAX_ROUNDS):
        if len(files) + len(wanted) > MAX_ADDRESSES:
            break
        found = {canonical(name): look_up(repository, name) for name in wanted}
        if all(data is None for data in found.values()):
            message = _("The repository of templates lacks these files: %(addresses)s.")
            raise FormatError(message % {"addresses": ", ".join(name[:200] for name in islice(found, 10))})
        files |= {name: data for name, data in found.items() if data is not None}
        result, wanted = run_limited(_attempt, work, letter, canonical(address), files, seconds=seconds)
        if not wanted:
            return result
    raise FormatError(_("The template uses too many files, or they import each other too deeply."))


def _attempt(
    work: Callable[..., Any], letter: bytes, address: str, contents: dict[str, bytes]
) -> tuple[Any, list[str]]:
    files = _Files(contents)
    try:
        result = work(letter, address, files)
    except (etree.XSLTError, etree.XMLSchemaError) as error:
        if not files.wanted:
            message = _("The template's file %(address)s has an error: %(detail)s")
            raise FormatError(message % {"address": address, "detail": str(error)[:300]}) from error
        result = None
    return (None if files.wanted else result), list(dict.fromkeys(files.wanted))


def _document(letter: bytes) -> etree._ElementTree:
    root = letter_root(letter)
    if root.getparent() is not None:
        root = deepcopy(root)
        root.tail = None
    return root.getroottree()


def _validate(letter: bytes, address: str, files: _Files) -> list[LetterFault]:
    schema = etree.XMLSchema(files.load(address))
    schema.validate(_document(letter))
    return [LetterFault(error.line, error.message[:500]) for error in islice(schema.error_log, MAX_FAULTS)]


def _transform(letter: bytes, address: str, files: _Files) -> str:
    # Reading is allowed only so that `document()` reaches the resolver, which is all there is to read.
    access = etree.XSLTAccessControl(
        read_file=True, read_network=True, write_file=False, create_dir=False, write_network=False
    )
    page = str(etree.XSLT(files.load(address), access_control=access, regexp=False)(_document(letter)))
    if len(page) > MAX_PAGE_LENGTH:
        raise FormatError(_("The letter is too long to show through its template."))
    return "" if files.wanted else safe_page(page)
