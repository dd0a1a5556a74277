"""The versions of the JRWA; a draft's page is the preview of an import."""

from collections.abc import Iterator
from functools import partial
from typing import Any, Literal

from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.jrwa.selectors import current_jrwa, entries_of
from cases.jrwa.services import MAINTAIN_JRWA, drafts, versions
from cases.jrwa.views import forms
from cases.jrwa.views.classes import CLASSES
from cases.jrwa.views.tree import class_tree
from formats.jrwa import write_jrwa
from office.models import User
from office.rights import KEEP_ARCHIVE, SIGNED_IN
from office.web.display import Badge, Link, Tone, facts
from office.web.fragments import fragment
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_written
from office.web.tables import Column

TONES: dict[str, Tone] = {JrwaState.CURRENT: "good", JrwaState.DRAFT: "warning", JrwaState.ADOPTED: "info"}
FORMATS: dict[Literal["csv", "xlsx", "xml"], Any] = {
    "xlsx": _("Spreadsheet (XLSX)"),
    "csv": "CSV",
    "xml": _("XML for the state archive"),
}


class JrwaRemarkSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    sheet = serializers.CharField()
    symbol = serializers.CharField()
    code = serializers.CharField()
    message = serializers.CharField()


class JrwaSerializer(serializers.ModelSerializer[Jrwa]):
    remarks = JrwaRemarkSerializer(many=True)
    class_count = serializers.IntegerField()

    class Meta:
        model = Jrwa
        fields = ["id", "name", "state", "in_force_from", "in_force_until", "class_count", "remarks"]


def state_badge(jrwa: Jrwa) -> Badge:
    return Badge(jrwa.get_state_display(), TONES.get(jrwa.state, "neutral"))


def send_jrwa(request: HttpRequest, jrwa: Jrwa, form: Literal["csv", "xlsx", "xml"]) -> HttpResponseBase:
    return send_written(request, f"jrwa.{form}", lambda out: write_jrwa(out, entries_of(jrwa), form))


def remarks_panel(request: HttpRequest, jrwa: Jrwa) -> str | None:
    context = {"remarks": jrwa.remarks, "is_open": jrwa.state == JrwaState.DRAFT}
    return fragment(request, "jrwa/remarks.html", context) if jrwa.remarks else None


def state_note(request: HttpRequest, jrwa: Jrwa) -> str | None:
    if jrwa.state == JrwaState.HISTORICAL:
        return fragment(request, "jrwa/historical.html", {})
    if jrwa.state != JrwaState.DRAFT:
        return None
    adopters = KEEP_ARCHIVE if current_jrwa() else MAINTAIN_JRWA
    return fragment(request, "jrwa/draft.html", {"may_adopt": adopters.held_by(request.user)})


class Versions(Resource[Jrwa]):
    name = "jrwa"
    model = Jrwa
    title = _("Versions of the JRWA")
    right = SIGNED_IN
    serializer = JrwaSerializer
    empty = _("There is no JRWA yet. An archivist or the administrator imports it from a file.")
    columns = [
        Column(_("Name"), "name", style="wide"),
        Column(_("State"), state_badge, ["state"]),
        Column(_("In force from"), "in_force_from", ["in_force_from"]),
        Column(_("In force until"), "in_force_until"),
        Column(_("Classes"), "class_count", style="number"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Import a JRWA"),
            submit=_("Show the preview"),
            right=MAINTAIN_JRWA,
            service=drafts.import_jrwa,
            form=forms.ImportForm,
            creates=Jrwa,
            explanation=_(
                "You will see the classes and every irregular row before anything comes into force."
            ),
            done=_("The file has been read."),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="adopt",
            label=_("Adopt the JRWA"),
            right=MAINTAIN_JRWA,
            check=versions.check_adopt,
            service=versions.adopt,
            form=forms.AdoptForm,
            explanation=_(
                "From that day new cases are opened in these classes, and the list is locked. Earlier cases keep their class and sign."
            ),
            done=_("JRWA adopted"),
            style="primary",
        ),
        Action(
            name="classes",
            label=_("Add a class"),
            right=MAINTAIN_JRWA,
            check=drafts.check_draft,
            service=drafts.add_class,
            form=forms.ClassForm,
            creates=JrwaClass,
        ),
        Action(
            name="withdraw",
            label=_("Back to draft"),
            right=MAINTAIN_JRWA,
            check=versions.check_withdraw,
            service=versions.withdraw,
        ),
        Action(
            name="copy",
            label=_("Make a new version from this one"),
            right=MAINTAIN_JRWA,
            service=drafts.copy_jrwa,
            form=forms.NameForm,
            creates=Jrwa,
            style="more",
        ),
        Action(
            name="edit",
            label=_("Change the name"),
            right=MAINTAIN_JRWA,
            service=drafts.rename_jrwa,
            form=forms.NameForm,
            style="more",
        ),
        Action(
            name="discard",
            label=_("Discard the draft"),
            right=MAINTAIN_JRWA,
            check=drafts.check_draft,
            service=drafts.discard_draft,
            explanation=_("The draft and its classes will be deleted. The JRWA in force does not change."),
            done=_("Draft of the JRWA discarded"),
            style="danger",
        ),
    ]
    downloads = [
        Download(name=f"jrwa.{form}", label=label, right=SIGNED_IN, respond=partial(send_jrwa, form=form))
        for form, label in FORMATS.items()
    ]
    panels = [
        Panel("", state_note, 0),
        Panel(_("Irregular rows of the file"), remarks_panel, 10),
        Panel(_("Classes"), class_tree, 30),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[Jrwa]:
        return Jrwa.objects.annotate(class_count=Count("classes"))

    def badges(self, record: Jrwa) -> list[Badge]:
        return [state_badge(record)]

    def facts(self, record: Jrwa) -> list[tuple[Any, object]]:
        listed = f"{CLASSES.url()}?jrwa={record.pk}"
        counted = [
            (_("Classes"), record.classes.all(), ""),
            (_("Final classes"), record.classes.filter(is_leaf=True), "&is_leaf=on"),
            (_("Notes to review"), record.classes.filter(needs_review=True), "&needs_review=on"),
        ]
        return [
            *facts(record, "in_force_from", "in_force_until"),
            *((label, Link(n, listed + query)) for label, rows, query in counted if (n := rows.count())),
        ]


VERSIONS = register(Versions())
in_menu(VERSIONS, "tools", 20, MAINTAIN_JRWA)


@duties(MAINTAIN_JRWA)
def missing_jrwa(user: User) -> Iterator[Duty]:
    if not current_jrwa():
        draft = Jrwa.objects.filter(state__in=(JrwaState.DRAFT, JrwaState.ADOPTED)).last()
        url = VERSIONS.url_of(draft) if draft else VERSIONS.url("new")
        yield Duty(_("Import and adopt the JRWA, so that cases can be opened"), url, tone="warning")


@duties(KEEP_ARCHIVE)
def drafts_waiting(user: User) -> Iterator[Duty]:
    if current_jrwa() and (draft := Jrwa.objects.filter(state=JrwaState.DRAFT).last()):
        yield Duty(_("Review and adopt the draft JRWA “%(name)s”") % {"name": draft}, VERSIONS.url_of(draft))
