"""The archive's yearly report."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from archive import report_paper
from archive.models import YearlyReport
from archive.selectors.figures import volumes_per_metre
from archive.serializers import YearlyReportSerializer
from archive.services import reports
from office import attachments, clock
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.display import Badge, facts
from office.web.forms import ActionForm, DateField, LineField, NumberField, RevisionField, TextField
from office.web.fragments import fragment
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_attachment
from office.web.tables import Column


class DetailsForm(ActionForm):
    archivist_name = LineField(label=_("Archivist's name"), max_length=201)
    archivist_post = LineField(label=_("Post"))
    premises = TextField(
        label=_("The archive's premises"),
        help_text=_("Rooms, floor area, equipment and conditions of storage."),
    )
    volumes_per_metre = NumberField(
        label=_("Volumes to a metre of shelf"),
        min_value=1,
        max_value=1_000,
        help_text=_(
            "Count them on a typical shelf. Linear metres, here and on the chart, are estimated from this."
        ),
    )
    from_stores = TextField(
        label=_("Taken in from the składy"),
        required=False,
        help_text=_(
            "Only what came from a store that is not kept in the system. The rest is counted for you."
        ),
    )
    remarks = TextField(label=_("Remarks"), required=False)


class DraftForm(DetailsForm):
    year = NumberField(label=_("Year"), min_value=1900, max_value=2999)
    field_order = ["year"]

    def prepare(self) -> None:
        latest = YearlyReport.objects.order_by("year").last()
        self.initial.update(
            year=clock.today().year - 1,
            archivist_name=str(self.actor),
            archivist_post=self.actor.post,
            premises=latest.premises if latest else "",
            volumes_per_metre=volumes_per_metre(),
        )


class RedraftForm(DetailsForm):
    revision = RevisionField()
    prefill = True


class SentForm(ActionForm):
    sent_on = DateField(label=_("Report sent on"), initial=clock.today)


def state_badge(report: YearlyReport) -> Badge:
    if report.sent_on:
        return Badge(_("Yearly report sent"), "good")
    return Badge(_("Not sent yet"), "danger" if report.deadline < clock.today() else "warning")


def figures_panel(request: HttpRequest, report: YearlyReport) -> str | None:
    if not report.figures:
        return None
    context = {
        "heads": report_paper.amount_heads(),
        "tables": [
            (_("Records"), report_paper.total_rows(report.figures)),
            (_("Intake from each unit"), report_paper.unit_rows(report.figures)),
        ],
        "figures": report.figures,
        "stores": report_paper.store_lines(report.figures),
    }
    return fragment(request, "archive/figures.html", context)


class YearlyReports(Resource[YearlyReport]):
    name = "yearly-reports"
    model = YearlyReport
    title = _("Yearly reports")
    right = OVERSEE_ARCHIVE
    serializer = YearlyReportSerializer
    ordering = ("-year",)
    introduction = _(
        "By 31 March the archivist reports on the past year to the head of the body and to the state archive. "
        "The figures are computed for you."
    )
    empty = _("There is no report yet. Begin with “Draw up a report”.")
    detail_template = "archive/report.html"
    columns = [
        Column(_("Year"), "year", ["year"]),
        Column(_("Archivist's name"), "archivist_name"),
        Column(_("To be sent by"), "deadline"),
        Column(_("Report sent on"), "sent_on"),
        Column(_("State"), state_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Draw up a report"),
            right=KEEP_ARCHIVE,
            service=reports.draft_report,
            form=DraftForm,
            creates=YearlyReport,
            done=_("Yearly report drawn up"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="mark-sent",
            label=_("Mark the report as sent"),
            right=KEEP_ARCHIVE,
            check=reports.check_send,
            service=reports.mark_sent,
            form=SentForm,
            explanation=_("A report that has been sent stays as it was."),
            done=_("Yearly report sent"),
            style="primary",
        ),
        Action(
            name="edit",
            label=_("Edit and compute again"),
            right=KEEP_ARCHIVE,
            check=reports.check_unsent,
            service=reports.redraft_report,
            form=RedraftForm,
        ),
    ]
    downloads = [
        Download(
            name="report.pdf",
            label=_("The report (PDF/A)"),
            right=OVERSEE_ARCHIVE,
            check=lambda actor, report: attachments.stored_file(report),
            respond=send_attachment,
        )
    ]
    panels = [Panel(_("The year in figures"), figures_panel), HISTORY]

    def visible(self, user: User) -> QuerySet[YearlyReport]:
        return YearlyReport.objects.all()

    def badges(self, record: YearlyReport) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: YearlyReport) -> list[tuple[Any, object]]:
        return [
            (_("To be sent by"), record.deadline),
            *facts(record, "sent_on", "computed_on", "archivist_name", "volumes_per_metre"),
            *facts(record, "premises", "from_stores", "remarks"),
        ]


YEARLY_REPORTS = register(YearlyReports())
in_menu(YEARLY_REPORTS, "archive", 50)


@duties(KEEP_ARCHIVE)
def report_due(user: User) -> Iterator[Duty]:
    if year := reports.year_to_report():
        draft = YearlyReport.objects.filter(year=year).first()
        url = YEARLY_REPORTS.url_of(draft) if draft else YEARLY_REPORTS.url("new")
        if clock.today() > YearlyReport(year=year).deadline:
            yield Duty(
                gettext("The archive's report for %(year)s is overdue") % {"year": year}, url, tone="danger"
            )
        else:
            text = gettext("The archive's report for %(year)s is due by 31 March")
            yield Duty(text % {"year": year}, url, tone="warning")
