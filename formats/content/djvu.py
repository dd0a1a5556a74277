"""DjVu through djvulibre's programs."""

import shutil
import subprocess
from pathlib import Path

from formats.errors import FormatError
from formats.i18n import gettext as _


def run_tool(tool: str, path: Path, *options: str) -> bytes:
    program = shutil.which(tool)
    if program is None:
        message = _(
            "DjVu files need the program %(tool)s on the server. Ask the administrator to install DjVuLibre."
        )
        raise FormatError(message % {"tool": tool})
    with path.open("rb") as stream:
        head = stream.read(25)
    # An indirect document names other files, which the tools would look for beside it.
    if head[12:20] == b"DJVMDIRM" and not head[24] & 0x80:
        raise FormatError(_("This DjVu file is only an index: its pages are in other files."))
    return subprocess.run(
        [program, *options, path.absolute()], stdin=subprocess.DEVNULL, capture_output=True, check=True
    ).stdout


def page_count(path: Path) -> int:
    return int(run_tool("djvused", path, "-e", "n"))
