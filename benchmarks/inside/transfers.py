from pathlib import Path

from benchmarks.generator.office import make_office
from cases.models import Document
from ndap_rm.installation import prepare_data_folder
from office.selectors import system_user
from transfer.models import UNSENT, Transfer
from transfer.packaging import write_package
from transfer.selectors.lists import cases_of
from transfer.services.course import withdraw_transfer
from transfer.services.drafting import draft_transfer


def withdraw_all() -> None:
    """So that the next export starts from nothing."""
    for transfer in Transfer.objects.filter(state__in=UNSENT):
        withdraw_transfer(system_user(), transfer, reason="Pomiar")


def package_alone(path: str) -> None:
    """Without the papers."""
    write_package(cases_of(draft_transfer(system_user(), medium="electronic")), Path(path))


def make_empty_office() -> None:
    prepare_data_folder()
    make_office()


def count_documents() -> int:
    return Document.objects.count()
