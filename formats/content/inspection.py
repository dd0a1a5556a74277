"""Everything that a background job learns about a stored file."""

import re
from collections.abc import Callable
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


def inspect_file(path: Path, name: str, *, seconds: float = MAX_SECONDS) -> Inspection:
    """Raises only if the file cannot be opened. Each step has `seconds`, and may fail on its own."""
    path = Path(path).absolute()
    with path.open("rb") as stream:
        guess = guess_media_type(stream.read(HEAD_BYTES), name)
        encrypted = is_encrypted(stream, name)
    problems = []

    def step(default: Found, function: Callable[..., Found], *arguments: object) -> Found:
        try:
            return run_limited(function, path, *arguments, seconds=seconds)
        except FormatError as error:
            problems.append(str(error))
            return default

    media_type, pronom_id, format_name = step((guess, "", ""), _identify, extension_of(name), guess)
    # A PDF encrypted only to forbid printing or copying opens without a password.
    readable = not encrypted or media_type == PDF
    return Inspection(
        media_type=media_type,
        pronom_id=pronom_id,
        format_name=format_name,
        encrypted=encrypted,
        signature=step("", signature_kind, media_type) if readable else "",
        page_count=step(None, count_pages, media_type) if readable else None,
        text=step("", _text, media_type) if readable else "",
        problem=" ".join(dict.fromkeys(problems)),
    )


def _identify(path: Path, extension: str, guess: str) -> tuple[str, str, str]:
    import pygfried

    # Stored files have no extension, and PRONOM needs one to tell CSV, say, from plain text.
    with TemporaryDirectory() as folder:
        link = Path(folder, f"file.{extension}" if re.fullmatch(r"[a-z0-9]{1,12}", extension) else "file")
        try:
            link.symlink_to(path)
        except OSError:
            link = path
        matches = pygfried.identify(str(link), detailed=True)["files"][0]["matches"]
    for match in matches:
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
