"""Browsing and searching the classes."""

from collections.abc import Iterator
from typing import Any

import django_filters
from django import forms as widgets
from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.jrwa.selectors import current_jrwa, filing_classes
from cases.jrwa.services import MAINTAIN_JRWA, drafts, rules
from cases.jrwa.views import forms
from cases.jrwa.views.tree import class_badges, class_tree
from cases.selectors.visibility import visible_cases
from cases.views.case_lists import CategoryFilter
from cases.views.case_pages import CASES
from cases.views.filters import TickFilter
from office.models import User
from office.queries import alphabetical
from office.rights import KEEP_ARCHIVE, READ_RECORDS, SIGNED_IN, WORK_ON_RECORDS
from office.web.access import actor_of
from office.web.display import Badge, Link, facts
from office.web.filters import IdFilter, LineFilter, TextFilter
from office.web.fragments import fragment, table
from office.web.history import HISTORY
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column


class JrwaClassSerializer(serializers.ModelSerializer[JrwaClass]):
    class Meta:
        model = JrwaClass
        fields = [
            "id", "jrwa", "parent", "symbol", "heading", "category", "other_category", "notes", "is_leaf",
            "needs_review", "trigger_event", "transfer_term", "transfer_exempt", "kept_on_paper", "successor",
            "revision",
        ]  # fmt: skip


class ClassFilters(django_filters.FilterSet):
    q = TextFilter("symbol", "heading", "notes", label=_("Symbol or words"))
    category = CategoryFilter(label=_("Cat."), help_text="")
    jrwa = django_filters.ModelChoiceFilter(
        label=_("Version"), queryset=Jrwa.objects.order_by("-pk"), empty_label=_("The one in force")
    )
    needs_review = TickFilter(_("Notes to review"), lambda user: Q(needs_review=True))
    is_leaf = TickFilter(_("Final classes"), lambda user: Q(is_leaf=True))
    symbol = LineFilter(widget=widgets.HiddenInput)
    parent = IdFilter()

    def filter_queryset(self, queryset: QuerySet[JrwaClass]) -> QuerySet[JrwaClass]:
        classes: QuerySet[JrwaClass] = super().filter_queryset(queryset)
        names_version = self.form.cleaned_data.get("jrwa") or self.form.cleaned_data.get("parent")
        return classes if names_version else classes.filter(jrwa__state=JrwaState.CURRENT)


def cases_panel(request: HttpRequest, item: JrwaClass) -> str | None:
    can_open = WORK_ON_RECORDS.held_by(request.user) and filing_classes().filter(pk=item.pk).exists()
    rows = table(
        request,
        CASES,
        visible_cases(actor_of(request)).filter(jrwa_class=item),
        empty=_("Nothing here yet.") if can_open else "",
    )
    new = f"{CASES.url('new')}?jrwa_class={item.pk}" if can_open else ""
    return rows and fragment(request, "cases/cases_with_new.html", {"table": rows, "new": new})


def children_panel(request: HttpRequest, item: JrwaClass) -> str | None:
    return table(request, CLASSES, item.children.all())


class Classes(Resource[JrwaClass]):
    name = "jrwa-classes"
    model = JrwaClass
    title = _("File plan (JRWA)")
    right = SIGNED_IN
    serializer = JrwaClassSerializer
    filters = ClassFilters
    ordering = ("symbol", "pk")
    empty = _("There is no JRWA yet. An archivist or the administrator imports it from a file.")
    list_template = "jrwa/classes.html"
    columns = [
        Column(_("Symbol"), "symbol", ["symbol"]),
        Column(_("Class heading"), "heading", [alphabetical("heading")], style="wide"),
        Column(_("Cat."), lambda item: list(class_badges(item)), ["category"]),
        Column(_("Notes"), "notes", style="wide"),
    ]
    actions = [
        Action(
            name="set-rules",
            label=_("Set the rules"),
            submit=_("Save"),
            right=KEEP_ARCHIVE,
            check=rules.check_set_rules,
            service=rules.set_rules,
            form=forms.RulesForm,
            explanation=lambda item: f"{_('Notes')}: {item.notes}" if item.notes else "",
            style="primary",
        ),
        Action(
            name="edit",
            label=_("Edit the details"),
            submit=_("Save"),
            right=MAINTAIN_JRWA,
            check=drafts.check_draft_class,
            service=drafts.edit_class,
            form=forms.EditClassForm,
        ),
        Action(
            name="delete",
            label=_("Delete the class"),
            right=MAINTAIN_JRWA,
            check=drafts.check_draft_class,
            service=drafts.delete_class,
            explanation=_("It leaves the draft. Classes below it stay."),
            done=_("Class deleted"),
            style="danger",
        ),
    ]
    panels = [
        Panel(_("Classes below"), children_panel, 10),
        Panel(_("Cases"), cases_panel, 20),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[JrwaClass]:
        return JrwaClass.objects.all()

    def badges(self, record: JrwaClass) -> list[Badge]:
        return list(class_badges(record))

    def facts(self, record: JrwaClass) -> list[tuple[Any, object]]:
        successor = record.successor
        return [
            (_("Version"), f"{record.jrwa} ({record.jrwa.get_state_display().lower()})"),
            *facts(
                record, "category", "other_category", "trigger_event", "transfer_term", "superseding_category"
            ),
            (_("Exempt from transfer"), record.transfer_exempt or None),
            (_("Counterpart"), Link(successor, self.url_of(successor)) if successor else None),
            *facts(record, "notes"),
        ]

    def parent(self, record: JrwaClass) -> Model | None:
        return record.parent or (None if record.jrwa.state == JrwaState.CURRENT else record.jrwa)

    def list_context(self, request: HttpRequest, rows: QuerySet[JrwaClass]) -> dict[str, Any]:
        jrwa = current_jrwa()
        return {
            "jrwa": jrwa,
            **({"table": class_tree(request, jrwa)} if jrwa and not any(request.GET.values()) else {}),
        }


CLASSES = register(Classes())
in_menu(CLASSES, "registry", 22, READ_RECORDS)
in_menu(CLASSES, "tools", 10)


@duties(KEEP_ARCHIVE)
def notes_to_review(user: User) -> Iterator[Duty]:
    flagged = JrwaClass.objects.filter(jrwa__state=JrwaState.CURRENT, needs_review=True)
    yield Duty(
        _("Classes whose notes may change their retention"),
        f"{CLASSES.url()}?needs_review=on",
        flagged.count(),
    )
