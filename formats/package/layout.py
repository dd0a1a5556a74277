"""Sort a package's members into documents, their metadata and cases, by the annex to poz. 1519."""

import re
from collections.abc import Iterator

from formats.package.names import CASES, DOCUMENTS, FOLDERS, METADATA, WINDOWS_DEVICE
from formats.package.rules import Fault, fault
from formats.package.sources import Member, Source

_FORBIDDEN = re.compile("[*?:=,;]")
_NOT_ON_WINDOWS = re.compile(r'[<>"|\x00-\x1f]|[. ](/|$)|/' + WINDOWS_DEVICE.pattern, re.IGNORECASE)


def _parts(member: Member) -> list[str]:
    return [part for part in member.name.replace("\\", "/").split("/") if part not in ("", ".")]


def _outer_folder(members: list[Member]) -> str:
    """The folder that was packed in place of its content, if one was."""
    outer = ""
    for parts in map(_parts, members):
        if parts and parts[0].lower() in FOLDERS:
            return ""
        if not outer and len(parts) > 1 and parts[1].lower() in FOLDERS:
            outer = parts[0]
    return outer


class Layout:
    """`documents` and `metadata` are keyed by the document's name, and `cases` by the file's, less `.xml`."""

    def __init__(self, source: Source) -> None:
        self.documents: dict[str, list[Member]] = {}
        self.metadata: dict[str, Member] = {}
        self.cases: dict[str, Member] = {}
        self.notes: list[Fault] = list(source.notes)
        self._subfolders: dict[str, None] = {}
        self._folders: set[str] = set()
        if outer := _outer_folder(source.members):
            self.notes.append(fault("outer-folder", outer))
        seen: set[str] = set()
        for member in source.members:
            parts = _parts(member)
            if parts := parts[1:] if parts[:1] == [outer] else parts:
                self._check_name(member, "/".join(parts), seen)
                self._place(member, parts)
        present = {folder.lower() for folder in self._folders}
        self.notes += [fault("folder-missing", folder) for folder in FOLDERS if folder not in present]
        self.notes += [fault("folder-case", name) for name in sorted(self._folders) if name not in FOLDERS]
        for name in self._subfolders:
            if len(self.documents.get(name, ())) < 2:
                self.notes.append(fault("subfolder", f"{DOCUMENTS}/{name}"))
        if not self.documents:
            self.notes.append(fault("no-documents", DOCUMENTS))

    def _check_name(self, member: Member, path: str, seen: set[str]) -> None:
        if "\\" in member.name:
            self.notes.append(fault("backslash", member.name))
        if found := _FORBIDDEN.findall(path):
            self.notes.append(
                fault("forbidden-character", member.name, characters=" ".join(sorted({*found})))
            )
        if _NOT_ON_WINDOWS.search(path):
            self.notes.append(fault("windows-name", member.name))
        if (key := path.casefold()) in seen and not member.is_folder:
            self.notes.append(fault("duplicate-name", member.name))
        seen.add(key)

    def _place(self, member: Member, parts: list[str]) -> None:
        folder = parts[0].lower()
        if folder not in FOLDERS or (len(parts) == 1 and not member.is_folder):
            self.notes.append(fault("stray-file", member.name))
            return
        self._folders.add(parts[0])
        if len(parts) == 1:
            return
        if folder == DOCUMENTS:
            if member.is_folder or len(parts) > 2:
                self._subfolders[parts[1]] = None
            if not member.is_folder:
                self.documents.setdefault(parts[1], []).append(member)
        elif len(parts) == 2 and not member.is_folder and parts[1].lower().endswith(".xml"):
            {METADATA: self.metadata, CASES: self.cases}[folder][parts[1][: -len(".xml")]] = member
        else:
            self.notes.append(fault("stray-file", member.name))

    def unpaired(self) -> Iterator[Fault]:
        for name in self.documents:
            if name not in self.metadata:
                yield fault("no-metadata", f"{DOCUMENTS}/{name}", name=name)
        for name, member in self.metadata.items():
            if name not in self.documents:
                yield fault("no-document", member.name, name=name)
