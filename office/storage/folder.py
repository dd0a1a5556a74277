import io
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from formats.disk import sync_file, sync_folder
from office.storage.base import side_by_side


def made_folder(folder: Path) -> Path:
    if not folder.is_dir():
        made_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        sync_folder(folder.parent)
    return folder


def _copy_durably(source: str, target: str) -> None:
    shutil.copyfile(source, target)
    sync_file(Path(target))


@dataclass(frozen=True)
class Folder:
    root: Path

    def take(self, name: str, source: Path) -> None:
        target = self.root / name
        made_folder(target.parent)
        # A rename, unless the store is a mount of its own.
        shutil.move(source, target, copy_function=_copy_durably)
        sync_folder(target.parent)

    def take_many(self, sources: Mapping[str, Path]) -> None:
        folders = [made_folder(self.root / place) for place in {name.rpartition("/")[0] for name in sources}]
        for name, source in sources.items():
            shutil.move(source, f"{self.root}/{name}", copy_function=_copy_durably)
        side_by_side(sync_folder, folders)

    def open(self, name: str) -> BinaryIO:
        # An export opens 100,000: a Path each would show, and so would asking whether each is a terminal.
        return open(f"{self.root}/{name}", "rb", buffering=io.DEFAULT_BUFFER_SIZE)  # noqa: PTH123

    def local_path(self, name: str, scratch: Path) -> AbstractContextManager[Path]:
        return nullcontext(self.root / name)

    def delete(self, names: Sequence[str]) -> None:
        for name in names:
            (self.root / name).unlink(missing_ok=True)
        folders = (self.root / place for place in {name.rpartition("/")[0] for name in names})
        side_by_side(sync_folder, filter(Path.is_dir, folders))

    def names(self) -> Iterator[str]:
        for folder, _folders, files in os.walk(self.root):
            place = Path(folder).relative_to(self.root)
            yield from ((place / name).as_posix() for name in files)

    def probe(self) -> None:
        if not os.access(made_folder(self.root), os.W_OK):
            raise PermissionError(f"{self.root} is not writable")
