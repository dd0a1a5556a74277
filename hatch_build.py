"""Compiles the Polish catalogue for the wheel, whose folder may be read-only once installed."""

from pathlib import Path
from runpy import run_path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CatalogueHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        run_path(str(root / "ndap_rm" / "catalogue.py"))["compile_if_stale"](root / "locale")
        if version == "standard":
            build_data["force_include"].update(
                {
                    "locale/pl/LC_MESSAGES/django.mo": "ndap_rm/locale/pl/LC_MESSAGES/django.mo",
                    "docs/pl": "ndap_rm/docs/pl",
                    "static": "ndap_rm/static",
                    "templates": "ndap_rm/templates",
                }
            )
