"""The work of an import's jobs. Each step can be repeated after a crash."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

from django.db.models import ProtectedError, Q

from archive import events
from archive.models import DoubtfulRow, ImportedRow, ImportState, RegisterImport
from archive.selectors import registers
from cases import signals
from cases.jrwa.models import JrwaClass, JrwaState
from cases.models import Case, CaseKind, CaseState, Medium
from cases.services.imported import Provenance, save_imported_cases
from formats.errors import FormatError
from formats.holdings import FIELDS, Holding, HoldingsFile
from formats.i18n import gettext as format_text
from formats.metadata.values import MAX_LINE
from formats.signs import parse_sign
from office import attachments, audit, clock
from office.changes import change, lock
from office.jobs.kinds import Progress
from office.models import AuditEvent, Unit, User
from office.queries import chunks, in_batches

BATCH = 250
PREVIEW_KEPT = timedelta(days=7)
DOUBTFUL_ROWS_KEPT = timedelta(days=30)
_LIMITS = {"sign": 200, "title": MAX_LINE, "dates": 200, "reference": 40, "location": 300}
_SPIS_NUMBER = re.compile(r"([0-9]{1,6}) ?/")


def forget_file(register: RegisterImport) -> None:
    """Save a locked import without its file and the samples of it."""
    register.preview = {}
    register.save()
    attachments.discard(register)


def survey(register: RegisterImport, read: HoldingsFile | None = None) -> None:
    """Read the file and note what loading it would do."""
    if register.state != ImportState.READING:
        return
    try:
        read = read or registers.read_stored(register)
    except FormatError as error:
        with change():
            if lock(register).state == ImportState.READING:
                register.state, register.problem = ImportState.UNREADABLE, str(error)
                forget_file(register)
        return
    sorting = registers.sort_rows(read.rows, register.checksum)
    # Until the title and the dates have their columns, every row would be doubtful.
    doubtful = read.doubtful if read.is_mapped else []
    keys = registers.mended_keys(register, read)[:BATCH]
    mended = RegisterImport.objects.filter(state=ImportState.LOADED, doubtful_rows__key__in=keys).last()
    with change():
        register.doubtful_rows.all().delete()
    for some_rows in chunks(doubtful, 4 * BATCH):
        with change():
            if lock(register).state != ImportState.READING:
                return
            DoubtfulRow.objects.bulk_create(
                DoubtfulRow(
                    register_import=register,
                    line=row.line,
                    sheet=row.sheet,
                    values={name: value for name, value in row.values.items() if value},
                    message=row.message,
                    key=row.key,
                )
                for row in some_rows
            )
    with change():
        if lock(register).state != ImportState.READING:
            return
        register.state, register.kind = ImportState.PREVIEW, read.kind
        register.mapping = {name: index + 1 for name, index in read.mapping.items()}
        register.preview = registers.preview_of(read, sorting)
        register.new_count, register.repeated_count = len(sorting.new), len(sorting.repeated)
        register.identical_count = len(sorting.identical)
        register.doubtful_count, register.skipped_count = len(doubtful), len(read.skipped)
        if mended:
            register.location, register.spis_number = mended.location, mended.spis_number
            register.in_archive = mended.in_archive
        register.save()


def _as_case(row: Holding, register: RegisterImport, provenance: Provenance) -> Case:
    today = clock.today()
    texts = {name: getattr(row, name) for name in _LIMITS}
    texts["location"] = row.location or register.location
    if register.spis_number and row.item and not row.reference:
        texts["reference"] = f"{register.spis_number}/{row.item}"
    # What does not fit its field is kept whole in the remarks.
    cut = [
        f"{format_text(FIELDS[name])}: {text}" for name, text in texts.items() if len(text) > _LIMITS[name]
    ]
    texts = {name: text[: _LIMITS[name]] for name, text in texts.items()}
    case = Case(
        kind=CaseKind.CASE if register.kind == "cases" else CaseKind.FOLDER,
        medium=Medium.PAPER,
        sign=texts["sign"],
        title=texts["title"],
        remarks="\n".join(filter(None, [row.notes, *cut])),
        year=row.first_day.year,
        opened_on=min(row.first_day, today),
        closed_on=min(row.last_day, today),
        dates_as_typed=texts["dates"],
        category=row.category,
        volumes=row.volumes,
        shelf_mark=texts["reference"],
        location=texts["location"],
        archived_on=today if register.in_archive or row.disposed_on else None,
    )
    provenance.attribute(case, row.unit, row.class_symbol)
    if (sign := parse_sign(case.sign)) and sign.number.isdecimal() and case.kind == CaseKind.CASE:
        case.number = int(sign.number)
    if row.disposed_on and row.category == "A":
        case.state, case.transferred_on = CaseState.TRANSFERRED, row.disposed_on
    elif row.disposed_on:
        # Only the stub, as of any destroyed record.
        case.state, case.destroyed_on = CaseState.DESTROYED, row.disposed_on
        case.title, case.remarks, case.metadata = "", "", {}
    return case


def _load_batch(actor: User, register: RegisterImport, batch: Sequence[Holding]) -> None:
    # Sorted again here, since another import may have brought these rows after the preview.
    sorting = registers.sort_rows(batch, register.checksum)
    wanted = {row.fingerprint for row in sorting.new}
    if register.add_identical:
        wanted |= {row.fingerprint for row, _case_id in sorting.identical}
    rows = [row for row in batch if row.fingerprint in wanted]
    provenance = Provenance(actor)
    cases = [_as_case(row, register, provenance) for row in rows]
    save_imported_cases(actor, cases, register_import=register.name)
    ImportedRow.objects.bulk_create(
        ImportedRow(register_import=register, case=case, fingerprint=row.fingerprint, line=row.line)
        for row, case in zip(rows, cases, strict=True)
    )
    numbers = [int(found[1]) for case in cases if (found := _SPIS_NUMBER.match(case.shelf_mark))]
    register.highest_spis_number = max([register.highest_spis_number, *numbers])
    register.loaded_count += len(cases)
    register.save()


def load(actor: User, register: RegisterImport, progress: Progress) -> None:
    if register.state != ImportState.LOADING:
        return
    read = registers.read_stored(register)
    for start in range(0, len(read.rows), BATCH):
        with change():
            if lock(register).state != ImportState.LOADING:
                return
            _load_batch(actor, register, read.rows[start : start + BATCH])
        progress(min(start + BATCH, len(read.rows)), len(read.rows))
    keys = registers.mended_keys(register, read)
    with change():
        if lock(register).state != ImportState.LOADING:
            return
        # This import now answers for the rows that it was given to mend, and for an earlier copy's.
        earlier = DoubtfulRow.objects.filter(register_import__state=ImportState.LOADED)
        for some_keys in chunks(keys, BATCH):
            earlier.filter(key__in=some_keys).delete()
        is_copy = Q(register_import__checksum=register.checksum)
        if register.identical_count and not register.add_identical:
            is_copy |= Q(
                register_import__name=register.name,
                register_import__loaded_count__lte=register.identical_count,
            )
        earlier.filter(is_copy).delete()
        register.state, register.loaded_on = ImportState.LOADED, clock.today()
        forget_file(register)
        audit.record(
            actor,
            events.REGISTER_LOADED,
            register,
            loaded_count=register.loaded_count,
            doubtful_count=register.doubtful_count,
        )


def _remove(actor: User, cases: list[Case]) -> None:
    ids = [case.pk for case in cases]
    signals.case_erasing.send(Case, cases=cases)
    audit.record_many(actor, events.CASE_TAKEN_BACK, ((case, {}) for case in cases))
    audit.erase_details(AuditEvent.objects.filter(case_id__in=ids))
    Case.objects.filter(pk__in=ids).delete()
    # A wrong column may have been taken for units or classes.
    for noted in (
        *Unit.objects.filter(pk__in={case.unit_id for case in cases}, is_historical=True, case=None),
        *JrwaClass.objects.filter(
            pk__in={case.jrwa_class_id for case in cases}, jrwa__state=JrwaState.HISTORICAL, case=None
        ),
    ):
        with suppress(ProtectedError):
            noted.delete()


def unload(actor: User, register: RegisterImport, progress: Progress) -> None:
    """Remove what the import brought. A record that somebody touches meanwhile stays."""
    if register.state != ImportState.TAKING_BACK:
        return
    done = register.loaded_count - register.rows.count()
    for batch in in_batches(registers.cases_of(register).only("pk"), BATCH):
        with change():
            untouched = Case.objects.filter(pk__in=[case.pk for case in batch]).exclude(registers.touched())
            _remove(actor, list(untouched))
        done += len(batch)
        progress(done, register.loaded_count)
    with change():
        lock(register).doubtful_rows.all().delete()
        register.state, register.loaded_count = ImportState.TAKEN_BACK, register.rows.count()
        if not register.loaded_count:
            register.highest_spis_number = 0
        forget_file(register)
        audit.record(actor, events.REGISTER_TAKEN_BACK, register)


def give_up(actor: User, register: RegisterImport) -> None:
    """Abandon a locked import that has loaded nothing."""
    register.doubtful_rows.all().delete()
    register.state = ImportState.ABANDONED
    forget_file(register)
    audit.record(actor, events.REGISTER_ABANDONED, register)


def drop_doubts(actor: User, register: RegisterImport) -> None:
    count, _by_model = register.doubtful_rows.all().delete()
    audit.record(actor, events.REGISTER_DOUBTS_DROPPED, register, doubtful_count=count)


@change()
def forget_stale(actor: User) -> None:
    """A list names every title, so what nobody came back for does not stay."""
    imports = RegisterImport.objects.all()
    waiting = (ImportState.READING, ImportState.PREVIEW)
    for register in imports.filter(state__in=waiting, added_at__lt=clock.now() - PREVIEW_KEPT):
        give_up(actor, register)
    stale = imports.filter(loaded_on__lt=clock.today() - DOUBTFUL_ROWS_KEPT, doubtful_rows__isnull=False)
    for register in stale.distinct():
        drop_doubts(actor, register)
