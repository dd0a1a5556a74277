"""Put all that is due for the state archive in a transfer, or resume the unsent one, and write its files."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from cases.models import Medium
from office.changes import change
from office.commands import OfficeCommand
from office.errors import Refused
from office.models import Job, User
from office.selectors import system_user
from transfer.exporting import export_files
from transfer.models import UNSENT, Container, Destination, Transfer, TransferState
from transfer.selectors.lists import is_stale
from transfer.selectors.obstacles import damage, findings, obstacles
from transfer.services import building, drafting, keeping


def megabytes(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**31):
        raise ArgumentTypeError("a whole number of megabytes is expected")
    return int(text)


class Command(OfficeCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("-o", "--out", type=Path, required=True, metavar="DIR", help="made if need be")
        add("--transfer", metavar="NUMBER", help="this one, such as 2/2026, even if it has been sent")
        add("--medium", choices=Medium.values, default=Medium.ELECTRONIC.value, help="default: electronic")
        add("--container", choices=Container.values, help="default: tar, or what the transfer has")
        add("--max-size", type=megabytes, metavar="MB", help="split a new transfer, and write its first part")
        add(
            "--skip-blocked", action="store_true", help="take the records that stop the transfer off its list"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        actor = system_user()
        options["out"].mkdir(parents=True, exist_ok=True)
        with change():
            transfer = self.chosen(actor, options)
        self.warn(f"{transfer}: {transfer.years}")
        if options["container"] not in (None, transfer.container):
            drafting.edit_transfer(actor, transfer, container=options["container"])
        if transfer.state in UNSENT:
            self.build(actor, transfer, options["skip_blocked"])
        elif transfer.is_electronic and not building.is_package_intact(transfer):
            raise Refused(_("The package is no longer kept, or is damaged."))
        for path in export_files(actor, transfer, options["out"]):
            self.say(str(path))
        if transfer.state in UNSENT:
            self.advise(actor, transfer)

    def chosen(self, actor: User, options: dict[str, Any]) -> Transfer:
        if number := options["transfer"]:
            if (
                transfer := Transfer.objects.exclude(state=TransferState.WITHDRAWN)
                .filter(number=number)
                .first()
            ):
                return transfer
            raise Refused(_("There is no transfer %(number)s, or it was withdrawn.") % {"number": number})
        unsent = Transfer.objects.filter(
            state__in=UNSENT,
            medium=options["medium"],
            destination=Destination.STATE_ARCHIVE,
            case_count__gt=0,
        )
        return unsent.order_by("pk").first() or drafting.draft_transfer(
            actor, medium=options["medium"], max_size_mb=options["max_size"]
        )

    def build(self, actor: User, transfer: Transfer, skip_blocked: bool) -> None:
        job = keeping.jobs_at_work(transfer).first()
        if job and job.is_deferred:
            keeping.call_off_jobs(transfer)  # It waits for room on the disk, which the user may have made.
            job = None
        if job := job or self.new_job(actor, transfer, skip_blocked):
            try:
                self.run_job(job)
            finally:
                transfer.refresh_from_db()
                for found in damage(transfer):
                    self.warn(str(found))

    def new_job(self, actor: User, transfer: Transfer, skip_blocked: bool) -> Job | None:
        if skip_blocked and (blocked := [found for found in findings(transfer) if found.case]):
            self.warn("\n".join([_("Taken off the list:"), *map(str, blocked)]))
            drafting.take_out_blocked(actor, transfer)
        if stopping := list(obstacles(transfer)):
            self.warn("\n".join(map(str, stopping)))
            raise Refused(_("Mend what is listed above, or leave those records out with --skip-blocked."))
        if transfer.state != TransferState.READY or is_stale(transfer):
            return building.order_build(actor, transfer)
        if transfer.is_electronic and not building.is_package_intact(transfer):
            return building.rebuild(actor, transfer)
        return None

    def advise(self, actor: User, transfer: Transfer) -> None:
        if not transfer.recipient:
            self.warn(_("The papers name no recipient. Edit the transfer's details, and prepare it again."))
        if transfer.is_for_archive and (left := drafting.candidates(actor, transfer).count()):
            self.warn(_("Records that are due and on no list: %(count)s.") % {"count": left})
        others = Transfer.objects.filter(state__in=UNSENT).exclude(pk=transfer.pk).order_by("pk")
        if numbers := list(others.values_list("number", flat=True)):
            self.warn(
                _("Other unsent transfers, for --transfer: %(numbers)s.") % {"numbers": ", ".join(numbers)}
            )
