"""What a check or an import found in a package."""

import django_filters
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.web.display import Badge, Tone
from office.web.exports import send_xlsx
from office.web.filters import IdFilter, LineFilter, TextFilter
from office.web.resources import Download, Resource, register
from office.web.tables import Column
from transfer.exchange.models import Finding, Level, PackageCheck, PackageImport
from transfer.exchange.serializers import PackageFindingSerializer
from transfer.exchange.services import copies

TONES: dict[str, Tone] = {Level.FAULT: "danger", Level.WARNING: "warning"}

LEVEL = Column(_("Kind"), lambda row: Badge(row.get_level_display(), TONES.get(row.level, "neutral")))
PATH = Column(_("File"), "path", style="path")
MESSAGE = Column(pgettext_lazy("finding", "What was found"), "message", style="wide lines")
IMPORT_COLUMNS = [LEVEL, PATH, MESSAGE]


class FindingFilters(django_filters.FilterSet):
    q = TextFilter("path", "message", label=_("Search"))
    level = django_filters.ChoiceFilter(label=_("Kind"), choices=Level.choices)
    rule = LineFilter(label=_("Rule"))
    package_check = IdFilter()
    package_import = IdFilter()


class Findings(Resource[Finding]):
    name = "package-findings"
    model = Finding
    title = _("Findings in packages")
    right = OVERSEE_ARCHIVE
    serializer = PackageFindingSerializer
    filters = FindingFilters
    ordering = ("pk",)
    has_page = False
    list_template = "exchange/findings.html"
    columns = [
        LEVEL,
        PATH,
        Column(pgettext_lazy("finding", "Line"), "line", style="number"),
        MESSAGE,
        Column(_("How to mend it"), "mend", style="wide"),
    ]

    def visible(self, user: User) -> QuerySet[Finding]:
        return Finding.objects.filter(Q(package_check__added_by=user) | Q(package_import__isnull=False))

    def parent(self, record: Finding) -> Model | None:
        return record.package_check or record.package_import


FINDINGS = register(Findings())


def _send_report(request: HttpRequest, record: PackageCheck | PackageImport) -> HttpResponseBase:
    columns = (
        [*FINDINGS.columns, Column(_("Rule"), "rule")] if isinstance(record, PackageCheck) else IMPORT_COLUMNS
    )
    return send_xlsx(request, str(record), record.findings.order_by("pk"), columns, [record.name])


REPORT = Download(
    name="report.xlsx",
    label=_("Report (XLSX)"),
    right=OVERSEE_ARCHIVE,
    check=lambda actor, record: copies.require_report(record),
    respond=_send_report,
)
