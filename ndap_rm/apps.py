from importlib import import_module

from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "ndap_rm"

    def ready(self) -> None:
        import_module("ndap_rm.celery")
        import_module("ndap_rm.checks")
