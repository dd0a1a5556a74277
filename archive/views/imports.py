"""Bringing in the lists of paper that an office already has."""

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import django_filters
from django.db.models import Count, Exists, Model, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.text import Truncator
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from archive.models import DoubtfulRow, ImportState, RegisterImport
from archive.selectors.figures import in_use_since
from archive.selectors.registers import cases_of
from archive.serializers import DoubtfulRowSerializer, RegisterImportSerializer
from archive.services import imports, loading
from archive.views import import_forms as forms
from archive.views.folders import FOLDERS
from cases.models import DueAction
from cases.selectors.due import DATED
from cases.views.due import DUE
from formats import holdings
from formats.tables import write_xlsx
from office import clock
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.access import actor_of
from office.web.display import Badge, Tone, facts, step_bar
from office.web.filters import IdFilter, YesNoFilter
from office.web.fragments import table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Resource, register
from office.web.responses import send_written
from office.web.tables import Column

# An office without paper is not reminded of the import for ever.
HINTED_FOR = timedelta(days=90)
HAS_DOUBTS = Exists(DoubtfulRow.objects.filter(register_import=OuterRef("pk")))
STEPS = (_("Choose the file"), _("Check how it was read"), _("Load it"), _("Mend the doubtful rows"))
TONES: dict[str, Tone] = {
    ImportState.UNREADABLE: "danger",
    ImportState.PREVIEW: "warning",
    ImportState.LOADED: "good",
    ImportState.READING: "info",
    ImportState.LOADING: "info",
}
# The reader knows the columns by these headings, so they are Polish in every language.
BLANK_LIST = (
    "Lp.", "Znak teczki", "Tytuł teczki lub tomu", "Daty skrajne", "Kat. akt", "Liczba teczek", "Sygnatura archiwalna",
    "Miejsce przechowywania", "Data zniszczenia lub przekazania", "Uwagi",
)  # fmt: skip


def state_badge(record: RegisterImport) -> Badge:
    return Badge(record.get_state_display(), TONES.get(record.state, "neutral"))


def check_has_doubts(actor: User, record: RegisterImport) -> None:
    if record.state == ImportState.READING or not record.doubtful_rows.exists():
        raise Refused(gettext("No doubtful rows are waiting."))


def send_doubtful(request: HttpRequest, record: RegisterImport) -> HttpResponseBase:
    rows = [
        holdings.DoubtfulRow(row.line, row.sheet, row.values, [holdings.Reason("", row.message)], row.key)
        for row in record.doubtful_rows.order_by("pk")
    ]
    name = f"{Path(record.name).stem.removesuffix('-do-poprawy')}-do-poprawy.xlsx"
    return send_written(
        request,
        name,
        lambda out: holdings.write_doubtful(out, rows, "cases" if record.kind == "cases" else "folders"),
    )


def load_explanation(record: RegisterImport) -> str:
    return ngettext(
        "%(count)s new item will be added to the paper holdings. You can take the import back until somebody works on them.",
        "%(count)s new items will be added to the paper holdings. You can take the import back until somebody works on them.",
        record.new_count,
    ) % {"count": record.new_count}


def outlook(record: RegisterImport) -> dict[str, Duty]:
    """What the archivist can do next with what the import brought."""
    due_now = Q(due_from__lte=clock.today(), is_frozen=False)
    counts = cases_of(record).aggregate(
        all=Count("pk"),
        undecided=Count("pk", filter=Q(due_action=DueAction.UNDECIDED)),
        **{action.value: Count("pk", filter=due_now & Q(due_action=action)) for action in DATED},
    )
    url = f"{FOLDERS.url()}?register_import={record.pk}"
    lines: dict[str, tuple[Any, str, Tone]] = {
        "all": (_("Everything from this list"), url, "info"),
        "disposal": (_("Can be disposed of now"), f"{url}&due=disposal", "warning"),
        "appraisal": (_("Need an expert appraisal"), f"{url}&due=appraisal", "warning"),
        "transfer": (_("Due for the state archive"), f"{url}&due=transfer", "warning"),
        # That list can give many records their period at once.
        "undecided": (
            _("Need a category or a date from you"),
            f"{DUE.url()}?action=undecided&medium=paper",
            "info",
        ),
    }
    return {key: Duty(text, to, counts[key], tone) for key, (text, to, tone) in lines.items() if counts[key]}


class RegisterImportFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label=_("State"), choices=ImportState.choices)
    has_doubts = YesNoFilter(label=_("Rows wait to be mended"))


class RegisterImports(Resource[RegisterImport]):
    name = "register-imports"
    model = RegisterImport
    title = _("Importing lists")
    right = OVERSEE_ARCHIVE
    serializer = RegisterImportSerializer
    filters = RegisterImportFilters
    introduction = _(
        "Load the spisy that you already keep, and see at once what can be disposed of or transferred. "
        "You need no JRWA and no units for this."
    )
    empty = _("No list has been loaded yet. Begin with “Import a list”.")
    detail_template = "archive/import.html"
    columns = [
        Column(_("File"), "name", style="wide"),
        Column(_("State"), state_badge, ["state"]),
        Column(_("Items loaded"), "loaded_count", style="number"),
        Column(_("Rows wait to be mended"), "has_doubts"),
        Column(_("Added by"), "added_by"),
        Column(_("Added on"), "added_at", ["added_at"]),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Import a list"),
            submit=_("Show how it reads"),
            right=KEEP_ARCHIVE,
            service=imports.upload_register,
            form=forms.UploadForm,
            creates=RegisterImport,
            done=_("The file has been received."),
            style="primary",
            template="archive/import_upload.html",
        )
    ]
    list_downloads = [
        Download(
            name="blank.xlsx",
            label=_("A blank list to fill in (XLSX)"),
            right=OVERSEE_ARCHIVE,
            respond=lambda request, rows: send_written(
                request, "spis.xlsx", lambda out: write_xlsx(out, BLANK_LIST, [])
            ),
        )
    ]
    actions = [
        Action(
            name="load",
            label=_("Load the list"),
            right=KEEP_ARCHIVE,
            check=imports.check_load,
            service=imports.load_register,
            form=forms.LoadForm,
            explanation=load_explanation,
            done=_("Loading ordered"),
            style="primary",
        ),
        Action(
            name="map-columns",
            label=_("Correct the columns"),
            submit=_("Read the file again"),
            right=KEEP_ARCHIVE,
            check=imports.check_previewed,
            service=imports.map_columns,
            form=forms.MappingForm,
            explanation=_(
                "The title and the dates are needed: one column of dates, or the first and the last date. "
                "A column that you do not choose goes to the remarks."
            ),
            done=_("Columns corrected"),
            template="archive/import_mapping.html",
        ),
        Action(
            name="discard",
            label=_("Abandon this file"),
            right=KEEP_ARCHIVE,
            check=imports.check_abandon,
            service=imports.abandon,
            done=_("List abandoned, and its file deleted"),
        ),
        Action(
            name="dismiss-doubts",
            label=_("Delete the doubtful rows"),
            right=KEEP_ARCHIVE,
            check=imports.check_dismiss_doubts,
            service=imports.dismiss_doubts,
            explanation=_(
                "Do this if you have entered them another way. Loading your file again would show them again."
            ),
            done=_("Doubtful rows deleted"),
            style="more",
        ),
        Action(
            name="take-back",
            label=_("Take the import back"),
            right=KEEP_ARCHIVE,
            check=imports.check_take_back,
            service=imports.take_back,
            explanation=_(
                "Everything that this file brought is removed from the system. You can then load it again."
            ),
            done=_("Taking back ordered"),
            style="danger",
        ),
    ]
    downloads = [
        Download(
            name="doubtful.xlsx",
            label=_("Rows to mend (XLSX)"),
            right=KEEP_ARCHIVE,
            check=check_has_doubts,
            respond=send_doubtful,
            in_menu=False,
        )
    ]
    panels = [HISTORY]

    def visible(self, user: User) -> QuerySet[RegisterImport]:
        return RegisterImport.objects.select_related("added_by").annotate(has_doubts=HAS_DOUBTS)

    def badges(self, record: RegisterImport) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: RegisterImport) -> list[tuple[Any, object]]:
        if record.state != ImportState.LOADED:
            return []
        counts = facts(record, "loaded_count", "doubtful_count", "skipped_count")
        known = record.new_count + record.repeated_count + record.identical_count - record.loaded_count
        return [*counts, (_("Already in the system"), known or None), *facts(record, "added_by", "loaded_on")]

    def page_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        is_loaded = record.state == ImportState.LOADED
        step = {"reading": 1, "preview": 1, "loading": 2, "loaded": 3 if record.has_doubts else 4}.get(
            record.state
        )
        fields = {number: forms.field_label(name) for name, number in record.mapping.items()}
        next_steps = outlook(record) if is_loaded else {}
        context = {
            "steps": step_bar(STEPS, step) if step else None,
            "columns": [
                column | {"field": fields.get(column["number"])}
                for column in record.preview.get("columns", [])
            ],
            "doubts": table(request, DOUBTFUL_ROWS, record.doubtful_rows.all()),
            "doubt_count": record.doubtful_rows.count(),
            "known_count": record.repeated_count + record.identical_count,
            "outlook": list(next_steps.values()),
            "can_dispose": "disposal" in next_steps or "appraisal" in next_steps,
            "doubts_kept_until": record.loaded_on and record.loaded_on + loading.DOUBTFUL_ROWS_KEPT,
        }
        if is_loaded and KEEP_ARCHIVE.held_by(request.user):
            try:
                imports.check_take_back(actor_of(request), record)
            except Refused as refusal:
                context["why_it_stays"] = str(refusal)
        return context


def _typed(name: str, *others: str) -> Any:
    return lambda row: Truncator(" – ".join(filter(None, map(row.values.get, (name, *others))))).chars(200)


class DoubtfulRowFilters(django_filters.FilterSet):
    register_import = IdFilter()


class DoubtfulRows(Resource[DoubtfulRow]):
    name = "doubtful-rows"
    model = DoubtfulRow
    title = _("Doubtful rows")
    right = OVERSEE_ARCHIVE
    serializer = DoubtfulRowSerializer
    filters = DoubtfulRowFilters
    ordering = ("pk",)
    has_page = False
    columns = [
        Column(_("In the file"), str, style="nowrap"),
        Column(_("Sign of the folder"), _typed("sign")),
        Column(_("Title"), _typed("title")),
        Column(_("Covering dates"), _typed("dates", "start", "end")),
        Column(_("Cat."), _typed("category")),
        Column(_("What to mend"), "message", style="wide"),
    ]

    def visible(self, user: User) -> QuerySet[DoubtfulRow]:
        return DoubtfulRow.objects.all()

    def parent(self, record: DoubtfulRow) -> Model:
        return record.register_import


REGISTER_IMPORTS = register(RegisterImports())
DOUBTFUL_ROWS = register(DoubtfulRows())
in_menu(REGISTER_IMPORTS, "archive", 22)


@duties(KEEP_ARCHIVE)
def imports_waiting(user: User) -> Iterator[Duty]:
    every, url = REGISTER_IMPORTS.visible(user), REGISTER_IMPORTS.url()
    if not every.filter(state__in=(ImportState.PREVIEW, ImportState.LOADED)).exists():
        if clock.today() - in_use_since() < HINTED_FOR:
            yield Duty(
                _("Start here: load the list of your paper holdings"),
                REGISTER_IMPORTS.url("new"),
                tone="warning",
            )
        return
    waiting = every.filter(state=ImportState.PREVIEW).count()
    yield Duty(_("Uploaded lists to check and load"), f"{url}?state=preview", waiting, "warning")
    to_mend = every.filter(HAS_DOUBTS, state=ImportState.LOADED).count()
    yield Duty(_("Lists with rows to mend"), f"{url}?state=loaded&has_doubts=true", to_mend)
