"""The validator, for an uploaded package."""

import io
import json
import os
import shutil
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from formats.ade import MAX_SPIS_BYTES
from formats.errors import FormatError
from formats.package.names import safe_stem
from formats.package.rules import WARNINGS
from formats.package.validator import Report, validate_package
from office import attachments, audit, jobs, store
from office.changes import change, lock
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE
from office.store import Upload
from transfer.exchange import events
from transfer.exchange.models import Companion, CompanionRole, Finding, Level, PackageCheck, State
from transfer.exchange.services import copies

MAX_SCHEMAS = 50
MAX_SMALL_FILE_BYTES = 5_000_000


def _require_within(upload: Upload, limit: int, field: str) -> None:
    size = upload.content.seek(0, os.SEEK_END)
    upload.content.seek(0)
    if size > limit:
        raise Refused(_("A file may have at most %(limit)s MB.") % {"limit": limit // 10**6}, field=field)


def order_check(
    actor: User,
    *,
    package: Upload,
    spis: Upload | None = None,
    checksum: str = "",
    checksum_file: Upload | None = None,
    schemas: Sequence[Upload] = (),
) -> PackageCheck:
    KEEP_ARCHIVE.require(actor)
    if checksum and checksum_file:
        raise Refused(_("Give the checksum as text or as a file, not both."), field="checksum")
    if len(schemas) > MAX_SCHEMAS or not all(schema.name.lower().endswith(".xsd") for schema in schemas):
        raise Refused(_("Choose at most %(limit)s XSD files.") % {"limit": MAX_SCHEMAS}, field="schemas")
    given = [(CompanionRole.SCHEMA, "schemas", schema) for schema in schemas]
    given += [(CompanionRole.SPIS, "spis", spis)] if spis else []
    given += [(CompanionRole.CHECKSUM, "checksum_file", checksum_file)] if checksum_file else []
    for role, field, upload in given:
        _require_within(upload, MAX_SPIS_BYTES if role == CompanionRole.SPIS else MAX_SMALL_FILE_BYTES, field)
    roles = {role.value for role, *_rest in given} | ({CompanionRole.CHECKSUM.value} if checksum else set())
    with (
        store.receiving([package.content, *(upload.content for *_rest, upload in given)]) as stored,
        change(),
    ):
        check = PackageCheck(checksum=checksum, compared_with=sorted(roles))
        attachments.keep(actor, check, stored[0], package.name)
        for (role, _field, upload), row in zip(given, stored[1:], strict=True):
            attachments.keep(actor, Companion(package_check=check, role=role), row, upload.name)
        audit.record(actor, events.CHECK_ORDERED, check)
        jobs.start(actor, check_package, subject=check, check_id=check.pk)
    return check


def _options(check: PackageCheck, folder: Path) -> dict[str, Any]:
    """Lay the companions out in the folder, as the validator takes them."""
    options: dict[str, Any] = {"checksum": check.checksum or None}
    for companion in check.companions.select_related("stored"):
        # Schemas import each other by name.
        stem, suffix = os.path.splitext(companion.name)  # noqa: PTH122
        path = folder / companion.role / f"{safe_stem(stem)}.{safe_stem(suffix)}"
        path.parent.mkdir(exist_ok=True)
        with store.open_file(attachments.stored_file(companion)) as content, path.open("wb") as out:
            shutil.copyfileobj(content, out)
        options |= (
            {"xsd_folder": path.parent} if companion.role == CompanionRole.SCHEMA else {companion.role: path}
        )
    return options


@jobs.job("exchange.check", gettext_lazy("Checking a package"))
def check_package(run: jobs.Run, check_id: int) -> None:
    check = PackageCheck.objects.get(pk=check_id)
    if check.state != State.WORKING:
        return
    with store.scratch_folder() as folder, store.local_path(attachments.stored_file(check)) as path:
        try:
            report = validate_package(path, name=check.name, progress=run.progress, **_options(check, folder))
        except FormatError as error:
            copies.fail(check, FormatError(str(error).replace(str(folder / CompanionRole.SCHEMA), "XSD")))
            return
    _keep_report(run.actor, check, report)


def _keep_report(actor: User, check: PackageCheck, report: Report) -> None:
    found = ((Level.FAULT, report.faults), (Level.WARNING, report.warnings))
    findings = [Finding(level=level, **asdict(each)) for level, listed in found for each in listed]
    copies.note_contents(check, report.signs, findings)
    as_json = json.dumps(report.as_json(), indent=1, ensure_ascii=False).encode(errors="replace")
    with store.receiving([io.BytesIO(as_json)]) as [stored], change():
        if lock(check).state != State.WORKING:
            return
        check.state, check.is_valid = State.DONE, report.valid
        check.case_count, check.document_count = report.cases, report.documents
        check.warning_count = sum(count for rule, count in report.counts.items() if rule in WARNINGS)
        check.fault_count = report.counts.total() - check.warning_count
        check.versions = dict(Counter(", ".join(met) for met in report.versions.values()))
        attachments.keep(actor, check, stored, check.name)
        copies.drop_companions(check)
        audit.record(
            actor,
            events.PACKAGE_CHECKED,
            check,
            fault_count=check.fault_count,
            warning_count=check.warning_count,
        )
