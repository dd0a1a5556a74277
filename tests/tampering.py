from contextlib import contextmanager
from importlib import import_module

from django.db import connection

TRIGGERS = import_module("office.migrations.0002_audit_triggers")


def execute(statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


@contextmanager
def tampering():
    """As the database's owner could: takes the audit trail's triggers off, and puts them back."""
    execute(TRIGGERS.DROP[connection.vendor])
    yield
    execute(TRIGGERS.CREATE[connection.vendor])
