"""The validator's page."""

from typing import Any

from django.db.models import Count, Min, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from office import attachments
from office.models import User
from office.rights import KEEP_ARCHIVE
from office.web.display import Badge, facts
from office.web.forms import ActionForm, LineField, UploadField, UploadsField
from office.web.fragments import table
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Resource, register
from office.web.responses import send_file
from office.web.tables import Column
from transfer.exchange.models import CompanionRole, PackageCheck
from transfer.exchange.serializers import PackageCheckSerializer
from transfer.exchange.services import checking, copies
from transfer.exchange.views import shared
from transfer.exchange.views.findings import FINDINGS, REPORT
from transfer.exchange.views.rule_names import RULE_NAMES


class CheckForm(ActionForm):
    folded = ("checksum", "schemas")

    package = UploadField(label=_("Package (tar or zip)"))
    spis = UploadField(label=CompanionRole.SPIS.label, required=False)
    checksum_file = UploadField(label=_("File with the checksum"), required=False)
    checksum = LineField(
        label=_("Checksum"), help_text=_("SHA-256, in hex or Base64."), max_length=500, required=False
    )
    schemas = UploadsField(
        label=CompanionRole.SCHEMA.label,
        help_text=_(
            "Choose every file of their folder. They replace the built-in schemas 2006, 1.6 and 1.7."
        ),
        required=False,
    )


def verdict(check: PackageCheck) -> Badge:
    if check.is_valid is None:
        return shared.state_badge(check)
    return Badge(_("No faults"), "good") if check.is_valid else Badge(_("Has faults"), "danger")


def send_report(request: HttpRequest, check: PackageCheck) -> HttpResponseBase:
    content = attachments.open_for_download(attachments.stored_file(check))
    return send_file(request, content, f"raport-{check.pk}.json", media_type="application/json")


class PackageChecks(Resource[PackageCheck]):
    name = "package-checks"
    model = PackageCheck
    title = _("Checking packages")
    right = KEEP_ARCHIVE
    serializer = PackageCheckSerializer
    introduction = _(
        "Check an archival package from any system before it goes to the state archive. Only you see your reports."
    )
    empty = _("You have checked no package yet. Begin with “Check a package”.")
    detail_template = "exchange/check.html"
    columns = [
        shared.NUMBER,
        shared.FILE,
        Column(_("Result"), verdict),
        Column(_("Faults"), "fault_count", style="number"),
        Column(_("Warnings"), "warning_count", style="number"),
        shared.ADDED,
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Check a package"),
            right=KEEP_ARCHIVE,
            service=checking.order_check,
            form=CheckForm,
            creates=PackageCheck,
            explanation=_("Nothing is imported, and the package is deleted as soon as it has been checked."),
            done=_("The file has been received."),
            style="primary",
        )
    ]
    actions = [
        shared.discarding(
            _("Delete the report"),
            _("To see it again, you will have to upload the package again."),
            KEEP_ARCHIVE,
        )
    ]
    downloads = [
        REPORT,
        Download(
            name="report.json",
            label=_("Report, with each file's schema versions (JSON)"),
            right=KEEP_ARCHIVE,
            check=lambda actor, check: copies.require_report(check),
            respond=send_report,
        ),
    ]

    def visible(self, user: User) -> QuerySet[PackageCheck]:
        return PackageCheck.objects.filter(added_by=user)

    def subheading(self, record: PackageCheck) -> str:
        return record.name

    def badges(self, record: PackageCheck) -> list[Badge]:
        return [verdict(record)]

    def facts(self, record: PackageCheck) -> list[tuple[Any, object]]:
        if record.is_valid is None:
            return shared.keeping_facts(record)
        versions = [f"{met or _('none of them')} ({files})" for met, files in record.versions.items()]
        return [
            *facts(record, "case_count", "document_count", "fault_count", "warning_count"),
            (_("Schema versions met (XML files)"), "; ".join(versions)),
            (_("Also checked against"), [CompanionRole(role).label for role in record.compared_with]),
            *shared.keeping_facts(record),
        ]

    def page_context(self, request: HttpRequest, record: PackageCheck) -> dict[str, Any]:
        findings = record.findings.all()
        rules = list(
            findings.values("rule", "level").annotate(count=Count("pk"), at=Min("pk")).order_by("at")
        )
        chosen = request.GET.get("rule", "")
        is_narrowed = any(entry["rule"] == chosen for entry in rules)
        return {
            "rules": [{**entry, "name": RULE_NAMES.get(entry["rule"], entry["rule"])} for entry in rules],
            "chosen_rule": chosen if is_narrowed else "",
            "is_cut": sum(entry["count"] for entry in rules) < record.fault_count + record.warning_count,
            "findings": table(request, FINDINGS, findings.filter(rule=chosen) if is_narrowed else findings),
        }


PACKAGE_CHECKS = register(PackageChecks())
in_menu(PACKAGE_CHECKS, "transfer", 50)
