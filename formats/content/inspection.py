"""Everything that a background job learns about a stored file."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from formats.content import djvu
from formats.content.encryption import is_encrypted
from formats.content.identify import DJVU, HEAD_BYTES, OLE, PDF, UNKNOWN, ZIP, extension_of, guess_media_type
from formats.content.pages import count_pages
from formats.content.sandbox import MAX_SECONDS, run_limited
from formats.content.signatures import signature_kind
from formats.errors import FormatError

Found = TypeVar("Found")


@dataclass(frozen=True)
class Inspection:
    media_type: str
    pronom_id: str = ""
    format_name: str = ""
    signature: str = ""
    """Its kind, such as PAdES."""
    encrypted: bool = False
    page_count: int | None = None
    text: str = ""
    problem: str = ""
    """Why something could not be read. What was learnt apart from that still holds."""

    @property
    def signed(self) -> bool:
        return bool(self.signature)


def inspect_file(
    path: Path, name: str, *, scratch: Path | None = None, seconds: float = MAX_SECONDS
) -> Inspection:
    """Raises only if the file cannot be opened. Each step has `seconds`, and may fail on its own.

    A kill may leave a link to the file in the folder `scratch`.
    """
    path = Path(path).absolute()
    with path.open("rb") as stream:
        guess = guess_media_type(stream.read(HEAD_BYTES), name)
        encrypted = is_encrypted(stream, name)
    problems = []

    def step(default: Found, function: Callable[..., Found], *arguments: object) -> Found:
        try:
            return run_limited(function, *arguments, seconds=seconds)
        except FormatError as error:
            problems.append(str(error))
            return default

    with _with_extension(path, extension_of(name), scratch) as named:
        media_type, pronom_id, format_name = step((guess, "", ""), _identify, named, guess)
    # A PDF encrypted only to forbid printing or copying opens without a password.
    readable = not encrypted or media_type == PDF
    return Inspection(
        media_type=media_type,
        pronom_id=pronom_id,
        format_name=format_name,
        encrypted=encrypted,
        signature=step("", signature_kind, path, media_type) if readable else "",
        page_count=step(None, count_pages, path, media_type) if readable else None,
        text=step("", _text, path, media_type) if readable else "",
        problem=" ".join(dict.fromkeys(problems)),
    )


@contextmanager
def _with_extension(path: Path, extension: str, scratch: Path | None) -> Iterator[Path]:
    """Stored files have no extension, and PRONOM needs one to tell CSV, say, from plain text."""
    with TemporaryDirectory(dir=scratch) as folder:
        name = f"file.{extension}" if re.fullmatch(r"[a-z0-9]{1,12}", extension) else "file"
        link = Path(folder, name).absolute()
        try:
            link.symlink_to(path)
        except OSError:
            link = path
        yield link


def _identify(path: Path, guess: str) -> tuple[str, str, str]:
    import pygfried

    for match in pygfried.identify(str(path), detailed=True)["files"][0]["matches"]:
        by_signature = re.search("byte match|container|xml match", match["basis"])
        if match["id"] != "UNKNOWN" and (by_signature or guess.startswith(("text/", "message/"))):
            found = match["mime"].partition(",")[0].strip().lower()
            knows_better = guess in (UNKNOWN, ZIP, OLE) or "container" in match["basis"]
            name = f"{match['format']} {match['version']}".strip()
            return (found if found and knows_better else guess), match["id"], name
    return guess, "", ""


def _text(path: Path, media_type: str) -> str:
    from formats.content.extraction import capped, extract_text

    if media_type == DJVU:
        return capped([djvu.run_tool("djvutxt", path).decode("utf-8", "replace")])
    with path.open("rb") as stream:
        return extract_text(stream, media_type)
