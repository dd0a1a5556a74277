"""Restoring a backup into an empty installation, on either database and either storage."""

import shutil
from itertools import islice
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.utils.translation import gettext as _

from formats.disk import sync_stream
from office import audit, store
from office.backup import SECRET_KEY, tables
from office.backup.reading import Backup, files_in, members, open_checked
from office.backup.writing import member_of
from office.changes import change
from office.data_folder import has_database, holds_office, make_data_folder, save_secret_key, unfinished_mark
from office.errors import Refused
from office.integrity import events
from office.jobs.kinds import KINDS, Progress
from office.migrating import migrate, migrate_to
from office.models import Body, Job, JobState
from office.selectors import system_user
from office.storage import storage


def restore(path: Path, progress: Progress, *, salvage: bool = False) -> Backup:
    is_resumed = unfinished_mark().exists()
    if not is_resumed:
        _require_no_installation()
    backup = open_checked(path, progress, salvage=salvage)
    if is_resumed and unfinished_mark().read_text() not in ("", backup.manifest["made_at"]):
        raise Refused(
            _(
                "Another backup was being restored here. Finish that, or start with an empty folder and database."
            )
        )
    if not is_resumed and backup.manifest["has_files"] and next(storage().names(), None):
        raise Refused(_("The file store is not empty. A restore overwrites nothing."))

    # The key comes last and opens the installation: with it there, people may have worked since.
    if not settings.SECRET_KEY_FILE.exists():
        _restore_all(backup, progress)
    unfinished_mark().unlink()
    return backup


def _restore_all(backup: Backup, progress: Progress) -> None:
    made_at = backup.manifest["made_at"]
    make_data_folder()
    unfinished_mark().write_text(made_at)
    if not holds_office():
        _restore_files(backup, progress)
        _restore_tables(backup)
    migrate()
    with change():
        body = Body.objects.get()
        noted = audit.events_of(body).filter(action=events.BACKUP_RESTORED.code)
        if all(audit.details_of(event).get("made_at") != made_at for event in noted):
            audit.record(system_user(), events.BACKUP_RESTORED, body, made_at=made_at)
        _halt_destruction()
    key = next(content.read() for name, content in members(backup.path) if name == SECRET_KEY)
    save_secret_key(key.decode())


def _halt_destruction() -> None:
    destroying = [kind.code for kind in KINDS.values() if kind.destroys]
    Job.objects.filter(kind__in=destroying, state__in=Job.UNFINISHED).update(
        state=JobState.FAILED,
        error=_(
            "Halted by a restore. Place again any hold that was placed after the backup, then try again."
        ),
    )


def _require_no_installation() -> None:
    if settings.SECRET_KEY_FILE.exists():
        raise Refused(
            _("%(folder)s already holds an installation. A restore overwrites nothing.")
            % {"folder": settings.DATA_FOLDER}
        )
    if has_database() and connection.introspection.table_names():
        raise Refused(_("The database is not empty. A restore overwrites nothing."))


def _restore_files(backup: Backup, progress: Progress) -> None:
    with store.scratch_folder() as folder:
        for done, (place, content) in enumerate(files_in(backup), 1):
            with (folder / "file").open("wb") as out:
                shutil.copyfileobj(content, out, store.CHUNK)
                sync_stream(out)
            storage().take(place, folder / "file")
            progress(done, backup.manifest["file_count"])


def _restore_tables(backup: Backup) -> None:
    latest_of_each_app = dict(sorted(backup.migrations))
    migrate_to(list(latest_of_each_app.items()))
    models = tables.tables_at(backup.migrations)
    by_member = {member_of(table): model for table, model in models.items()}
    with transaction.atomic():
        for name, content in islice(members(backup.path), len(backup.manifest["checksums"]) + 1):
            if name in by_member:
                tables.load(by_member[name], content)
        for table, last_id in backup.manifest["last_ids"].items():
            tables.set_last_id(models[table], last_id)
