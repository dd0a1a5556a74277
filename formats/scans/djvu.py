"""DjVu, through djvused: the `xmp` and `metadata` annotations of the page, or the shared ones of a bundle."""

import re
import shutil
from pathlib import Path
from subprocess import CalledProcessError
from tempfile import TemporaryDirectory

from formats.content.djvu import run_tool
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.carrier import Carrier, decoded
from formats.scans.xmp import Packet

_PAIR = re.compile(rb'^(\S+)\s+"((?:[^"\\]|\\.)*+)"', re.M | re.S)
_ESCAPE = re.compile(rb"\\([0-3][0-7]{2}|.)", re.S)
_LETTERS = dict(zip(b"abtnvfr", b"\a\b\t\n\v\f\r", strict=True))
_HEAD_BYTES = 26


def _unescaped(text: bytes) -> bytes:
    def plain(match: re.Match[bytes]) -> bytes:
        code = match[1]
        return bytes([int(code, 8) if len(code) == 3 else _LETTERS.get(code[0], code[0])])

    return _ESCAPE.sub(plain, text)


def _quoted(text: bytes) -> bytes:
    return b'"' + re.sub(rb'["\\\x00-\x1f]', lambda match: b"\\%03o" % match[0][0], text) + b'"'


class Djvu(Carrier):
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
        if len(head) < _HEAD_BYTES or int.from_bytes(head[8:12]) + 12 > path.stat().st_size:
            raise limits.cut_short()
        self.is_bundle = head[12:16] == b"DJVM"
        try:
            is_shared = self.is_bundle and re.search(rb"^\s+A\s", run_tool("djvused", path, "-e", "ls"), re.M)
            if not (is_shared and self._load("select-shared-ant")):
                self._load("select 1")
        except CalledProcessError:
            raise limits.damaged(_("djvused cannot read it")) from None

    def _load(self, selection: str) -> bool:
        """Whether the selection has any metadata."""
        printed = run_tool("djvused", self.path, "-u", "-e", f"{selection}; print-meta; n; print-xmp")
        limits.check_metadata_size(len(printed))
        keys, pages, xmp = re.split(rb"(?m)^([0-9]+)\r?$", printed, maxsplit=1)
        self.keys = {decoded(key): decoded(_unescaped(text)) for key, text in _PAIR.findall(keys)}
        self.pages, self.packet, self.has_xmp = int(pages), Packet(xmp), bool(xmp.strip())
        return self.has_xmp or bool(self.keys)

    def _spellings(self, key: str) -> list[str]:
        # DjVuLibre's own keys, after BibTeX, are in lower case.
        return sorted(known for known in self.keys if known.lower() == key.lower())

    def get(self, key: str) -> str | None:
        return next((self.keys[known] for known in self._spellings(key)), None)

    def set(self, key: str, text: str | None) -> None:
        for known in self._spellings(key):
            del self.keys[known]
        if text is not None:
            self.keys[key] = text

    def save(self, target: Path) -> list[str]:
        script = [b"create-shared-ant" if self.is_bundle else b"select 1"]
        pairs = [b"%s %s" % (key.encode(), _quoted(text.encode())) for key, text in self.keys.items()]
        script += [b"set-meta", *pairs, b"."] if pairs else [b"remove-meta"]
        if self.has_xmp or self.packet.is_changed:
            # No line of the packet may be the lone full stop that ends it.
            script += [b"set-xmp", bytes(self.packet).replace(b"\n.", b"\n&#46;"), b"."]
        shutil.copyfile(self.path, target)
        with TemporaryDirectory(dir=target.parent) as folder:
            Path(folder, "script").write_bytes(b"\n".join([*script, b""]))
            try:
                run_tool("djvused", target, "-u", "-s", "-f", str(Path(folder, "script").absolute()))
            except CalledProcessError:
                raise limits.damaged(_("djvused cannot read it")) from None
        return []
