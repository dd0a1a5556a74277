"""What the tests do within an installation. Each function runs in a process of its own."""

import io
import os
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.models import Count
from django.test import Client

from archive.services import imports
from cases.jrwa.models import JrwaClass
from disposal.models import Disposal
from disposal.services import orders
from ndap_rm.installation import prepare_data_folder
from office import clock, jobs, store, tasks
from office.accounts.services.tokens import issue_token
from office.models import AuditEvent, Role, User
from office.selectors import system_user
from tests import factories
from tests.disposal import procedure
from transfer.exchange.services import imports as package_imports
from transfer.services import building, drafting

CLERKS = 20
EXPIRED_CASES, ARCHIVAL_CASES = 12, 4
# How many of these there are depends on how often the work began, or on how it was batched.
UNCOUNTED_TABLES = ("office_job", "office_auditevent", "django_", "sqlite_", "search_")


def _user(username):
    return User.objects.get(username=username)


def _days_ago(days):
    return clock.at(clock.now() - timedelta(days=days))


def found():
    """An office with records due for the archive, an approved disposal list, and an open case for each clerk."""
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    prepare_data_folder()
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA synchronous=OFF")
    office = factories.make_office()
    for number in range(EXPIRED_CASES):
        factories.make_case(office, "1431", title=f"Wniosek {number}", closed=2012)
    for number in range(ARCHIVAL_CASES):
        factories.make_case(office, title=f"Zarządzenie {number}", closed=2012, documents=3)
    with _days_ago(30):
        procedure.consent_to(office, procedure.approved(office))
    clerks = []
    for number in range(CLERKS):
        clerk = factories.make_user(f"referent{number}", Role.CLERK, unit=office.unit)
        case = factories.make_case(office, actor=clerk, documents=0)
        clerks.append({"token": issue_token(clerk, name="Próba").secret, "case": case.pk})
    jobs.sweep()
    factories.run_jobs()
    connection.close()
    return {"clerks": clerks, "jrwa_class": JrwaClass.objects.get(symbol="0050").pk}


def session_cookie(username):
    client = Client()
    client.force_login(_user(username))
    return {settings.SESSION_COOKIE_NAME: client.cookies[settings.SESSION_COOKIE_NAME].value}


def order_export():
    liaison = _user("liaison")
    building.order_build(liaison, drafting.draft_transfer(liaison))


def order_destruction():
    with _days_ago(20):
        orders.order_destruction(_user("manager"), Disposal.objects.get())


def order_register_import(path):
    upload = store.Upload("spis.csv", io.BytesIO(Path(path).read_bytes()))
    register = imports.upload_register(_user("manager"), file=upload)
    factories.run_jobs()
    imports.load_register(_user("manager"), register)


def order_package_import(path):
    upload = store.Upload("obca.tar", io.BytesIO(Path(path).read_bytes()))
    record = package_imports.upload_package(_user("manager"), package=upload)
    factories.run_jobs()
    package_imports.order_load(_user("manager"), record)


def settle():
    """Do what still waits, tidy up as on the day after tomorrow, and count what the installation holds."""
    factories.run_jobs()
    long_ago = (clock.now() - timedelta(days=2)).timestamp()
    for path in settings.DATA_FOLDER.rglob("*"):
        os.utime(path, (long_ago, long_ago), follow_symlinks=False)
    jobs.run_here(jobs.start(system_user(), tasks.tidy))
    counts = dict(AuditEvent.objects.values_list("action").annotate(Count("id")))
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            if not table.startswith(UNCOUNTED_TABLES):
                cursor.execute(f'SELECT count(*) FROM "{table}"')
                counts[table] = cursor.fetchone()[0]
    return counts
