from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.utils import translation
from django.utils.module_loading import autodiscover_modules

from formats import i18n


class OfficeConfig(AppConfig):
    name = "office"

    def ready(self) -> None:
        from office import queries

        i18n.follow(translation.get_language)
        connection_created.connect(queries.teach_sqlite_polish)
        connection_created.connect(queries.tune_postgresql)
        # Every process must know every app's audit events, kinds of job and signal receivers.
        for module in ("events", "tasks", "receivers"):
            autodiscover_modules(module)
