"""`scan_metadata read|check|write`, on a file or a delivery folder. It needs no data folder."""

import argparse
import io
import json
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

from formats.errors import FormatError
from formats.i18n import current_language, language
from formats.i18n import gettext as _
from formats.scans import limits
from formats.scans.checking import summary
from formats.scans.delivery import Delivery, Result, check_file, find_scans, reason_of
from formats.scans.files import write_scan
from formats.scans.sheets import read_sheet, write_report
from formats.scans.values import DEFAULT_LANGUAGE, Record, accepted_changes, as_text, combined
from formats.tables.limits import MAX_BYTES

PROGRESS_SECONDS = 2


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(_("write it as ELEMENT=VALUE"))
    return name, value


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ndap-rm scan_metadata", description=_("Read, check or write the record embedded in scans.")
    )
    steps = parser.add_subparsers(required=True)
    read = steps.add_parser("read", help=_("print the record"))
    check = steps.add_parser("check", help=_("list faults, warnings and repeated ImageNumbers"))
    write = steps.add_parser("write", help=_("change the record, leaving the picture as it is"))
    for step, work in ((read, _read), (check, _check), (write, _write)):
        step.set_defaults(work=work, parser=step)
        step.add_argument("path", type=Path, help=_("a scan, or a folder of them"))
        step.add_argument("--json", action="store_true", help=_("print the report as JSON"))
        step.add_argument("--language", choices=["pl", "en"], help=_("the language of the report"))
    for step in (read, check):
        step.add_argument(
            "--report", type=Path, metavar="XLSX", help=_("also save the report as a spreadsheet")
        )
    read.add_argument(
        "--own-names", action="store_true", help=_("name the elements as the file's format does")
    )
    write.add_argument(
        "--set",
        action="append",
        default=[],
        type=_assignment,
        metavar="ELEMENT=VALUE",
        help=_("a value for every file; an empty one removes the element"),
    )
    write.add_argument(
        "--values", type=Path, metavar="JSON", help=_("values for every file, as read prints them")
    )
    write.add_argument("--sheet", type=Path, help=_("a spreadsheet with a row for each file"))
    write.add_argument("--encoding", help=_("the encoding of a CSV file, if it cannot be recognised"))
    write.add_argument("-o", "--out", type=Path, help=_("write copies here, and leave the scans as they are"))
    return parser


def _warn(text: object) -> None:
    print(text, file=sys.stderr)


def _with_progress(scans: dict[str, Path]) -> Iterator[tuple[str, Path]]:
    shown_at = time.monotonic()
    for done, scan in enumerate(scans.items(), 1):
        yield scan
        if len(scans) > 1 and (done == len(scans) or time.monotonic() - shown_at > PROGRESS_SECONDS):
            _warn(_("Files done: %(done)s of %(total)s.") % {"done": done, "total": len(scans)})
            shown_at = time.monotonic()


def _results(options: argparse.Namespace) -> Iterator[Result]:
    if options.report and options.report.suffix.lower() != ".xlsx":
        options.parser.error(_("the name of the report must end in .xlsx"))
    with closing(Delivery()) as delivery:
        for name, path in _with_progress(find_scans(options.path)):
            delivery.add(check_file(name, path))
        if options.report:
            with options.report.open("wb") as out:
                write_report(out, delivery)
        yield from delivery


def _print_record(record: Record, indent: str) -> None:
    for name, value in record.items():
        for code, text in value.items() if isinstance(value, dict) else [(DEFAULT_LANGUAGE, value)]:
            print(f"{indent}{name}{'' if code == DEFAULT_LANGUAGE else f'-{code}'}: {as_text(text, ' | ')}")


def _print_json(value: object) -> None:
    is_unicode = (sys.stdout.encoding or "").lower() == "utf-8"
    print(json.dumps(value, indent=1, ensure_ascii=not is_unicode))


def _read(options: argparse.Namespace) -> int:
    is_folder, status, records = options.path.is_dir(), 0, {}
    for result in _results(options):
        if result.scan is None:
            _warn(f"{result.name}: {result.findings[0]}")
            status = 1
            continue
        record = result.scan.by_own_names() if options.own_names else result.scan.record
        if options.json:
            records[result.name] = record
        else:
            if is_folder:
                print(result.name)
            _print_record(record, "  " * is_folder)
    if options.json and (is_folder or records):
        _print_json(records if is_folder else records.popitem()[1])
    return status


def _check(options: argparse.Namespace) -> int:
    counts = Counter(files=0, faulty=0, faults=0, warnings=0)
    listed: dict[str, list[dict[str, str]]] = {"faults": [], "warnings": []}
    for result in _results(options):
        counts.update(files=1, faulty=int(bool(result.faults)))
        for key, word, findings in (
            ("faults", _("Fault"), result.faults),
            ("warnings", _("Warning"), result.warnings),
        ):
            counts[key] += len(findings)
            if options.json:
                listed[key] += [{"path": result.name, **asdict(finding)} for finding in findings]
            else:
                for line in summary(findings):
                    print(f"{word} {result.name}: {line}")
    if options.json:
        _print_json({"valid": not counts["faults"], "files": counts["files"], **listed})
    else:
        print(
            _("Scans: %(files)s, with faults: %(faulty)s. Faults: %(faults)s. Warnings: %(warnings)s.")
            % counts
        )
    return 1 if counts["faults"] else 0


def _head(path: Path, limit: int) -> bytes:
    with path.open("rb") as stream:
        return stream.read(limit + 1)


def _json_values(path: Path) -> Record:
    data = _head(path, limits.MAX_METADATA_BYTES)
    limits.check_metadata_size(len(data))
    try:
        values = json.loads(data)
    except (ValueError, RecursionError) as error:
        values = error
    if not isinstance(values, dict):
        detail = f" ({values})" if isinstance(values, ValueError) else ""
        raise FormatError(_("%(name)s must hold one JSON object.") % {"name": path} + detail)
    return values


def _changes(options: argparse.Namespace, names: Iterable[str]) -> dict[str, Record]:
    common = accepted_changes(_json_values(options.values)) if options.values else {}
    for name, value in options.set:
        common = combined(common, accepted_changes({name: value}))
    rows: dict[str, Record] = {}
    if options.sheet:
        data = _head(options.sheet, MAX_BYTES)
        sheet = read_sheet(data, options.sheet.name, list(names), encoding=options.encoding)
        rows = sheet.changes
        for warning in sheet.warnings:
            _warn(warning)
    return {name: combined(common, rows.get(name, {})) for name in names}


def _target(options: argparse.Namespace, name: str, path: Path) -> Path:
    if not options.out:
        return path
    target: Path = options.out / name if options.path.is_dir() or options.out.is_dir() else options.out
    if target.exists():
        raise FormatError(_("%(path)s already exists.") % {"path": target})
    return target


def _write(options: argparse.Namespace) -> int:
    if not (options.set or options.values or options.sheet):
        options.parser.error(_("give --set, --values or --sheet"))
    scans = find_scans(options.path)
    changes = _changes(options, scans)
    scans = {name: path for name, path in scans.items() if changes[name] or options.out}
    targets = {name: _target(options, name, path) for name, path in scans.items()}
    changed, faults = {}, []
    for name, path in _with_progress(scans):
        try:
            targets[name].parent.mkdir(parents=True, exist_ok=True)
            written = write_scan(path, targets[name], changes[name])
        except (FormatError, OSError) as error:
            faults.append({"path": name, "message": reason_of(error)})
            _warn(f"{name}: {reason_of(error)}")
            continue
        for warning in written.warnings:
            _warn(f"{name}: {warning}")
        if written.changed:
            changed[name] = written.changed
    if options.json:
        _print_json({"files": len(scans), "changed": changed, "faults": faults})
    else:
        counts = {
            "changed": len(changed),
            "same": len(scans) - len(changed) - len(faults),
            "refused": len(faults),
        }
        print(_("Changed: %(changed)s. Already had these values: %(same)s. Refused: %(refused)s.") % counts)
    return 1 if faults else 0


def main(argv: list[str]) -> int:
    """0 when done, 1 when a scan has a fault or the input is refused, 2 for wrong usage."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console's code page may lack Polish letters.
    try:
        options = _parser().parse_args(argv)
        with language(options.language or current_language()):
            return int(options.work(options))
    except SystemExit as leaving:
        return int(leaving.code or 0)
    except (FormatError, OSError) as error:
        _warn(error)
        return 1
