"""Bringing in a list of the paper that an office already has."""

import io
from collections.abc import Mapping

from django.utils.translation import gettext as _

from archive import events, tasks
from archive.models import ImportState, Intake, RegisterImport
from archive.selectors import registers
from archive.services import loading
from formats.holdings import HoldingsFile
from formats.holdings.columns import checked_mapping
from formats.tables import limits
from office import attachments, audit, jobs, store
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import JobState, User
from office.rights import KEEP_ARCHIVE

MAX_RECORDS_NAMED = 5


def bytes_of(file: store.Upload) -> bytes:
    data = file.content.read(limits.MAX_BYTES + 1)
    limits.check_size(len(data), limits.MAX_BYTES, file.name)
    return data


def _order(actor: User, kind: jobs.JobKind, register: RegisterImport) -> None:
    jobs.start(actor, kind, subject=register, register_id=register.pk)


def upload_register(
    actor: User,
    *,
    file: store.Upload,
    encoding: str = "",
    mapping: Mapping[str, int] | None = None,
    read: HoldingsFile | None = None,
) -> RegisterImport:
    """Keep the file and have it read; nothing is loaded yet. `read` spares a caller who has read it the job."""
    KEEP_ARCHIVE.require(actor)
    with store.receiving([io.BytesIO(bytes_of(file))]) as [stored], change():
        register = RegisterImport(
            checksum=stored.sha256, encoding=encoding, mapping=mapping or {}, is_mapping_chosen=bool(mapping)
        )
        attachments.keep(actor, register, stored, file.name)
        audit.record(actor, events.REGISTER_UPLOADED, register, name=register.name)
        if read is None:
            _order(actor, tasks.read_register, register)
    if read:
        loading.survey(register, read)
    return register


def interrupted(
    actor: User, checksum: str, encoding: str, mapping: Mapping[str, int] | None
) -> RegisterImport | None:
    """The actor's import of this file, read in the same way, that was begun and has not ended."""
    states = (ImportState.READING, ImportState.PREVIEW, ImportState.LOADING)
    for register in RegisterImport.objects.filter(
        added_by=actor, checksum=checksum, encoding=encoding, state__in=states
    ):
        if (register.mapping if register.is_mapping_chosen else None) == mapping and not _has_stopped(
            register
        ):
            return register
    return None


def check_previewed(actor: User, register: RegisterImport) -> None:
    KEEP_ARCHIVE.require(actor)
    if register.state != ImportState.PREVIEW:
        raise Refused(_("This list is not waiting to be checked."))


@change()
def map_columns(actor: User, register: RegisterImport, *, mapping: Mapping[str, int]) -> None:
    """`mapping` gives each field its column's number, from 1."""
    check_previewed(actor, lock(register))
    checked_mapping({name: number - 1 for name, number in mapping.items()}, len(register.preview["columns"]))
    if not RegisterImport(mapping=mapping).is_mapped:
        raise Refused(_("Choose a column for the title, and one for the dates or for the last date."))
    register.mapping, register.is_mapping_chosen, register.state = dict(mapping), True, ImportState.READING
    register.revision += 1
    register.save()
    audit.record(actor, events.REGISTER_MAPPED, register)
    _order(actor, tasks.read_register, register)


def check_load(actor: User, register: RegisterImport) -> None:
    check_previewed(actor, register)
    if not (register.new_count or register.identical_count):
        raise Refused(_("The file has no new row that could be loaded."))


@change()
def load_register(
    actor: User,
    register: RegisterImport,
    *,
    location: str = "",
    spis_number: int | None = None,
    in_archive: bool = True,
    add_identical: bool = False,
    revision: int | None = None,
) -> None:
    check_load(actor, lock(register))
    require_revision(register, revision)
    if spis_number and "item" not in register.mapping:
        raise Refused(
            _("Shelf marks are made from the column Lp., which this file lacks."), field="spis_number"
        )
    made_here = Intake.objects.exclude(unit=None, of_store=None)
    if spis_number and made_here.filter(number=spis_number).exists():
        raise Refused(_("The wykaz already has a spis with this number."), field="spis_number")
    choices = assign(
        register,
        location=location,
        spis_number=spis_number,
        in_archive=in_archive,
        add_identical=add_identical,
    )
    register.state = ImportState.LOADING
    register.save()
    audit.record(
        actor, events.REGISTER_LOAD_ORDERED, register, **{name: getattr(register, name) for name in choices}
    )
    _order(actor, tasks.load_register, register)


def _has_stopped(register: RegisterImport) -> bool:
    latest = jobs.jobs_of(register).order_by("pk").last()
    return bool(latest and latest.state == JobState.FAILED)


def _call_off_failed(register: RegisterImport) -> None:
    for job in jobs.jobs_of(register).filter(state=JobState.FAILED):
        jobs.call_off(job)


def check_abandon(actor: User, register: RegisterImport) -> None:
    KEEP_ARCHIVE.require(actor)
    if not (register.state == ImportState.READING and _has_stopped(register)):
        check_previewed(actor, register)


@change()
def abandon(actor: User, register: RegisterImport) -> None:
    check_abandon(actor, lock(register))
    _call_off_failed(register)
    loading.give_up(actor, register)


def check_dismiss_doubts(actor: User, register: RegisterImport) -> None:
    KEEP_ARCHIVE.require(actor)
    if register.state != ImportState.LOADED or not register.doubtful_rows.exists():
        raise Refused(_("No doubtful rows are waiting."))


@change()
def dismiss_doubts(actor: User, register: RegisterImport) -> None:
    check_dismiss_doubts(actor, lock(register))
    loading.drop_doubts(actor, register)


def check_take_back(actor: User, register: RegisterImport) -> None:
    KEEP_ARCHIVE.require(actor)
    is_half_loaded = register.state == ImportState.LOADING and _has_stopped(register)
    if register.state != ImportState.LOADED and not is_half_loaded:
        raise Refused(_("Only a loaded list can be taken back."))
    if used := registers.cases_of(register).filter(registers.touched()).order_by("pk")[:MAX_RECORDS_NAMED]:
        raise Refused(
            _("The import cannot be taken back, since work has begun on its records, such as: %(signs)s.")
            % {"signs": ", ".join(map(str, used))}
        )


@change()
def take_back(actor: User, register: RegisterImport) -> None:
    check_take_back(actor, lock(register))
    _call_off_failed(register)
    register.state = ImportState.TAKING_BACK
    register.save()
    audit.record(actor, events.REGISTER_TAKE_BACK_ORDERED, register, loaded_count=register.loaded_count)
    _order(actor, tasks.take_back_register, register)
