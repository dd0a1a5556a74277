"""Names inside a package: short, ASCII, and safe to unpack on Windows."""

import re
import unicodedata

DOCUMENTS, METADATA, CASES = FOLDERS = ("dokumenty", "metadane", "sprawy")
MAX_STEM = 60
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)", re.IGNORECASE)

_UNSAFE = re.compile("[^A-Za-z0-9._-]+")
_EXTENSION = re.compile(r"\.[A-Za-z0-9]{1,10}\Z")


def extension(file_name: str) -> str:
    match = _EXTENSION.search(file_name[-11:])
    return match[0].lower() if match else ""


def safe_stem(identifier: str) -> str:
    if not identifier.isascii():
        letters = unicodedata.normalize("NFKD", identifier.replace("ł", "l").replace("Ł", "L"))
        identifier = "".join(char for char in letters if not unicodedata.combining(char))
    stem = _UNSAFE.sub("_", identifier)[:MAX_STEM].strip(".-") or "_"
    return "_" + stem if WINDOWS_DEVICE.match(stem) else stem


class Names:
    """Gives out the names of one folder, no two of them equal but for letter case."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def new(self, identifier: str, suffix: str = "") -> str:
        if suffix and identifier.lower().endswith(suffix):
            identifier = identifier[: -len(suffix)]
        stem = safe_stem(identifier)
        key = (stem + suffix).lower()
        uses = self._uses[key] = self._uses.get(key, 0) + 1
        # No stem holds a tilde, so a numbered name cannot meet a plain one.
        return stem + suffix if uses == 1 else f"{stem}~{uses}{suffix}"
