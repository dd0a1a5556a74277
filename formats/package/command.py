"""`validate_package PATH`: the validator on the command line. It needs no data folder."""

import argparse
import io
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from formats.errors import FormatError
from formats.i18n import current_language, language
from formats.i18n import gettext as _

if TYPE_CHECKING:
    from formats.package.validator import Report


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ndap-rm validate_package", description=_("Check an archival package from any system.")
    )
    parser.add_argument("path", type=Path, help=_("a tar, a zip or a folder"))
    parser.add_argument("--json", action="store_true", help=_("print the report as JSON"))
    parser.add_argument("--spis", type=Path, help=_("the spis zdawczo-odbiorczy (XML) to compare with"))
    parser.add_argument("--checksum", help=_("the package's SHA-256, or the file that holds it"))
    parser.add_argument("--xsd-folder", type=Path, help=_("a folder with the archive's own schemas"))
    parser.add_argument("--language", choices=["pl", "en"], help=_("the language of the report"))
    return parser


def _checksum(given: str | None) -> Path | str | None:
    try:
        return Path(given) if given and Path(given).is_file() else given
    except OSError:  # Too long for a file's name.
        return given


def _print(report: "Report") -> None:
    from formats.package.rules import WARNINGS

    for label, found in ((_("Fault"), report.faults), (_("Warning"), report.warnings)):
        for each in found:
            print(f"{label} [{each.rule}] {each}")
    warnings = sum(count for rule, count in report.counts.items() if rule in WARNINGS)
    summary = _("Documents: %(documents)s. Cases: %(cases)s. Faults: %(faults)s. Warnings: %(warnings)s.")
    numbers = {"documents": report.documents, "cases": report.cases, "warnings": warnings}
    print(summary % (numbers | {"faults": report.counts.total() - warnings}))
    if versions := ", ".join(report.common_versions):
        print(_("Schema versions that every file meets: %(versions)s.") % {"versions": versions})


def main(argv: list[str]) -> int:
    """0 when the package has no fault, 1 when it has or the input is refused, 2 for wrong usage."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console's code page may lack Polish letters.
    try:
        options = _parser().parse_args(argv)
    except SystemExit as leaving:
        return int(leaving.code or 0)
    from formats.package.validator import validate_package

    with language(options.language or current_language()):
        try:
            report = validate_package(
                options.path,
                spis=options.spis,
                checksum=_checksum(options.checksum),
                xsd_folder=options.xsd_folder,
            )
        except (FormatError, OSError) as error:
            print(error, file=sys.stderr)
            return 1
        if options.json:
            print(json.dumps(report.as_json(), indent=1))
        else:
            _print(report)
    return 0 if report.valid else 1
