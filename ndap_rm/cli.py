"""The `ndap-rm` command. Django starts only for the commands that need it."""

import ast
import os
import sys
from importlib import import_module
from pathlib import Path

from formats import i18n
from ndap_rm.catalogue import compile_if_stale

PACKAGES = ("ndap_rm", "cases", "transfer", "archive", "disposal", "office")
WITHOUT_DATA_FOLDER = {
    "validate_package": ("formats.package.command", "Check a package from any system."),
    "scan_metadata": ("formats.scans.command", "Read, check or write the record embedded in scans."),
}
USAGE_ERROR = 2


def usage() -> str:
    root = Path(__file__).resolve().parent.parent
    summaries = {name: summary for name, (_, summary) in WITHOUT_DATA_FOLDER.items()}
    for package in PACKAGES:
        for path in (root / package).glob("**/management/commands/[a-z]*.py"):
            docstring = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8"))) or ""
            summaries[path.stem] = docstring.partition("\n")[0]
    commands = "\n".join(f"  {name:<18}{summary}" for name, summary in sorted(summaries.items()))
    return (
        f"usage: ndap-rm COMMAND [options]\n\n{commands}\n\n"
        "All state is in the folder NDAP_RM_DATA (default: ./data). `ndap-rm COMMAND --help` says more."
    )


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    if not arguments:
        print(usage(), file=sys.stderr)
        return USAGE_ERROR
    name = arguments[0]
    if arguments in (["-h"], ["--help"], ["help"]):
        print(usage())
        return 0
    if name == "--version":
        from ndap_rm import __version__

        print(__version__)
        return 0

    compile_if_stale(i18n.RESOURCES / "locale")
    if name in WITHOUT_DATA_FOLDER:
        i18n.follow(lambda: os.environ.get("NDAP_RM_LANGUAGE"))
        return int(import_module(WITHOUT_DATA_FOLDER[name][0]).main(arguments[1:]))

    os.environ["DJANGO_SETTINGS_MODULE"] = "ndap_rm.settings"
    import django
    from django.core import management

    django.setup()
    if name != "help" and name not in management.get_commands():
        print(f"Unknown command: {name}\n\n{usage()}", file=sys.stderr)
        return USAGE_ERROR
    management.execute_from_command_line(["ndap-rm", *arguments])
    return 0
