"""Creating and upgrading the data folder."""

import sys

from django.conf import settings
from django.utils.translation import gettext as _

from office import clock
from office.backup.upgrades import upgrade_backups
from office.backup.writing import write_backup
from office.commands import needs_migration
from office.data_folder import holds_office, make_data_folder, save_secret_key, unfinished_mark
from office.errors import Refused
from office.migrating import migrate


def prepare_data_folder() -> None:
    """Create or upgrade the folder, its secret key and the database."""
    if unfinished_mark().exists():
        raise Refused(_("A restore into this folder was interrupted. Run it again."))
    make_data_folder()
    if not settings.SECRET_KEY_FILE.exists():
        save_secret_key(settings.SECRET_KEY)
    if holds_office() and needs_migration():
        # Migrations never touch a stored file, so the database is all that an upgrade can harm.
        target = upgrade_backups() / f"before-upgrade-{clock.now():%Y%m%d-%H%M%S}.tar"
        write_backup(target, lambda done, total: None, with_files=False)
        print(_("The database is saved in %(path)s.") % {"path": target}, file=sys.stderr)
    migrate()
