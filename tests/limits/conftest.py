import shutil

import pytest
from django.apps import apps
from django.test import override_settings

from office.backup import tables
from office.backup.reading import members, open_checked
from office.backup.writing import member_of
from tests.limits.filled import EXAMPLES, FilledOffice, undone
from tests.processes import Installation


def load_backup(path):
    """Into the tests' own database, of either kind."""
    models = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
    by_member = {member_of(table): model for table, model in models.items()}
    for name, content in members(path):
        if model := by_member.get(name):
            tables.load(model, content)
    for table, last_id in open_checked(path, lambda done, total: None).manifest["last_ids"].items():
        tables.set_last_id(models[table], last_id)


@pytest.fixture(scope="module")
def demo_office(filled_demo, django_db_setup, django_db_blocker, tmp_path_factory):
    folder = tmp_path_factory.mktemp("filled") / "data"
    shutil.copytree(filled_demo, folder)
    Installation(folder).run("backup", backup := folder.with_name("backup.tar"))
    with django_db_blocker.unblock(), override_settings(DATA_FOLDER=folder), undone():
        load_backup(backup)
        office = FilledOffice()
        if EXAMPLES:
            office.begin_everything()
        yield office, folder


@pytest.fixture
def filled(demo_office, db, data_folder, settings):
    office, settings.DATA_FOLDER = demo_office
    settings.API_REQUESTS_A_MINUTE = 10**9
    return office
