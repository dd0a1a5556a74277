"""List the members of a tar, zip or folder and open them in place, refusing what is unsafe."""

import io
import os
import re
import stat
import tarfile
import threading
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

from formats.i18n import gettext as _
from formats.package.rules import Fault, Refusal, fault
from formats.zips import has_more_members

MAX_MEMBERS = 3_000_000
MAX_NAME = 1_000
MAX_COMPRESSION_RATIO = 100
_HARMLESS_BYTES = 20_000_000
_MAX_TAR_HEADER_BYTES = 1 << 20
_COMPRESSED = (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a")
_ZIP_ENCRYPTED, _ZIP_UTF8 = 0x1, 0x800
_UNSAFE_PATH = re.compile(r"^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.($|[/\\])|\x00")
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, tarfile.TarError, zipfile.BadZipFile, zlib.error)


@dataclass(slots=True)
class Member:
    name: str
    size: int
    is_folder: bool
    place: Any
    """What the source needs to find the content."""


@contextmanager
def _reading(path: str) -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except _DAMAGE as error:
        raise Refusal("unreadable", path, detail=_in_words(error)) from error


def _in_words(error: Exception) -> object:
    """The libraries say it in English, and in their own terms."""
    if isinstance(error, tarfile.TarError):
        return _("a header is damaged")
    if isinstance(error, (zipfile.BadZipFile, zlib.error)):
        return _("its content is damaged")
    if isinstance(error, EOFError):
        return _("it ends too early")
    return getattr(error, "strerror", None) or error


class _Window(io.RawIOBase):
    """A member as a seekable stream, whose damage is a `Refusal`."""

    def __init__(self, member: Member, read_at: Callable[[int, int], bytes], inner: IO[bytes] | None) -> None:
        self._member, self._read_at, self._inner = member, read_at, inner
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._member.size)[whence])
        return self._position

    def read(self, size: int | None = -1) -> bytes:
        left = self._member.size - self._position
        size = left if size is None or size < 0 else min(size, left)
        if size <= 0:
            return b""
        with _reading(self._member.name):
            data = self._read_at(self._position, size)
            if len(data) != size:
                raise EOFError(_("it ends too early"))
        self._position += size
        return data

    def readinto(self, buffer: Any) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def close(self) -> None:
        if self._inner is not None:
            self._inner.close()
        super().close()


class _HeaderReader(io.BufferedReader):
    """tarfile would read into memory an extended header of whatever size the file claims."""

    def read(self, size: int | None = -1) -> bytes:
        if size is None or not 0 <= size <= _MAX_TAR_HEADER_BYTES:
            raise tarfile.ReadError(_("a header is damaged"))
        return super().read(size)


def _polish_letters(text: str) -> int:
    return sum(char in "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ" for char in text)


class Source:
    """An open package. `notes` holds what is wrong with the container itself.

    `name` is what its owner calls it, where the file at `path` is a stored copy.
    """

    def __init__(self, path: Path, name: str = "") -> None:
        self.path, self.name = path, name or path.name
        self.container = "folder"
        self.notes: list[Fault] = []
        self.members: list[Member] = []
        self._lock = threading.Lock()
        with ExitStack() as self._opened, _reading(self.name):
            for member in self._list():
                if len(member.name) > MAX_NAME or _UNSAFE_PATH.search(member.name):
                    raise Refusal("unsafe-path", member.name)
                if len(self.members) == MAX_MEMBERS:
                    raise Refusal("too-many-files", self.name, limit=MAX_MEMBERS)
                self.members.append(member)
            self._opened = self._opened.pop_all()

    def close(self) -> None:
        self._opened.close()

    def _list(self) -> Iterator[Member]:
        if self.path.is_dir():
            return self._folder_members(self.path, "")
        if not stat.S_ISREG(self.path.stat().st_mode):
            raise Refusal("link", self.name)
        self._file = self._opened.enter_context(_HeaderReader(io.FileIO(self.path)))
        start = self._file.read(8)
        self._file.seek(0)
        if start.startswith(_COMPRESSED):
            raise Refusal("compressed", self.name)
        self.container = "zip" if start.startswith((b"PK\x03\x04", b"PK\x05\x06")) else "tar"
        return self._zip_members() if self.container == "zip" else self._tar_members()

    def _decoded(self, name: str, encoding: str = "utf-8") -> str:
        """`name` was decoded as `encoding`, which for names from DOS and Windows is wrong."""
        if name.isascii():
            return name
        raw = name.encode(encoding, "surrogateescape")
        try:
            return unicodedata.normalize("NFC", raw.decode())
        except UnicodeDecodeError:
            readings = {page: raw.decode(page, "replace") for page in ("cp852", "cp1250", "iso-8859-2")}
            page = max(readings, key=lambda page: _polish_letters(readings[page]))
            self.notes.append(fault("name-encoding", readings[page], encoding=page))
            return readings[page]

    def _folder_members(self, folder: Path, prefix: str) -> Iterator[Member]:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
        for entry in entries:
            name, status = prefix + self._decoded(entry.name), entry.stat(follow_symlinks=False)
            if stat.S_ISDIR(status.st_mode):
                yield Member(name, 0, True, None)
                yield from self._folder_members(Path(entry.path), name + "/")
            elif stat.S_ISREG(status.st_mode):
                yield Member(name, status.st_size, False, entry.path)
            else:
                raise Refusal("link", name)

    def _tar_members(self) -> Iterator[Member]:
        with tarfile.open(fileobj=self._file, mode="r:", encoding="utf-8") as tar:
            while (info := tar.next()) is not None:
                cast(Any, tar).members.clear()
                name = self._decoded(info.name)
                if not (info.isreg() or info.isdir()) or info.issparse() or info.size < 0:
                    raise Refusal("link", name)
                yield Member(name, info.size, info.isdir() or name.endswith("\\"), info.offset_data)
            # tarfile takes a damaged or missing header for the end of the archive.
            self._file.seek(tar.offset)
        ending = self._file.read(_MAX_TAR_HEADER_BYTES)
        if len(ending) < tarfile.BLOCKSIZE:
            raise EOFError(_("it ends too early"))
        if ending.strip(b"\0"):
            raise tarfile.ReadError(_("a header is damaged"))

    def _zip_members(self) -> Iterator[Member]:
        with self.path.open("rb") as stream:
            if has_more_members(stream, MAX_MEMBERS):
                raise Refusal("too-many-files", self.path.name, limit=MAX_MEMBERS)
        self._zip = self._opened.enter_context(zipfile.ZipFile(self.path))
        infos = self._zip.infolist()
        limit = max(_HARMLESS_BYTES, MAX_COMPRESSION_RATIO * self.path.stat().st_size)
        if sum(info.file_size for info in infos) > limit:
            raise Refusal("compression-bomb", self.name, limit=MAX_COMPRESSION_RATIO)
        self.notes.append(fault("zip", self.name))
        if any(info.compress_type != zipfile.ZIP_STORED and info.file_size for info in infos):
            self.notes.append(fault("compressed", self.name))
        for info in infos:
            name = self._decoded(info.orig_filename, "utf-8" if info.flag_bits & _ZIP_UTF8 else "cp437")
            if info.flag_bits & _ZIP_ENCRYPTED:
                raise Refusal("encrypted", name)
            if stat.S_IFMT(info.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
                raise Refusal("link", name)
            # zipfile bounds the memory of one read for deflate alone.
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise Refusal("compressed", name)
            yield Member(name, info.file_size, name.endswith(("/", "\\")), info)

    def open(self, member: Member) -> IO[bytes]:
        """A seekable stream, usable until the source is closed."""
        inner: IO[bytes] | None = None
        if self.container != "tar":
            with _reading(member.name):
                inner = self._zip.open(member.place) if self.container == "zip" else io.FileIO(member.place)
        file, start = (self._file, member.place) if inner is None else (inner, 0)

        def read_at(position: int, size: int) -> bytes:
            with self._lock:
                file.seek(start + position)
                return (
                    io.BufferedReader.read(file, size) if isinstance(file, _HeaderReader) else file.read(size)
                )

        return cast(IO[bytes], _Window(member, read_at, inner))

    def read(self, member: Member, limit: int) -> bytes:
        """One byte more than `limit` at most, so that the caller can tell that it is too long."""
        with self.open(member) as stream:
            return stream.read(limit + 1)
