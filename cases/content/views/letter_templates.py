"""The pages of the repository of templates."""

import re
import zipfile
from typing import Any, BinaryIO

import django_filters
from django.db.models import QuerySet
from django.db.models.functions import Length
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.content import repository
from cases.content.models import LetterTemplate
from cases.content.repository import KEEP_TEMPLATES
from office.models import User
from office.queries import alphabetical
from office.rights import SIGNED_IN
from office.web.display import facts
from office.web.filters import TextFilter
from office.web.forms import ActionForm, LineField, ReasonForm, RevisionField, UploadsField
from office.web.fragments import fragment
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_written
from office.web.tables import Column

MAX_DESCRIPTION = 2_000


class FilesForm(ActionForm):
    files = UploadsField(  # type: ignore[assignment]
        label=_("Files"),
        help_text=_(
            "The schema (XSD), the stylesheet (XSL), the description and what they import; or a zip of them."
        ),
    )


class DescriptionForm(ActionForm):
    title = LineField(label=_("Title"), required=False, max_length=MAX_DESCRIPTION)
    creator = LineField(label=_("Creator of the template"), required=False, max_length=MAX_DESCRIPTION)
    legal_basis = LineField(label=_("Legal basis"), required=False, max_length=MAX_DESCRIPTION)
    scope = LineField(label=_("Scope of use"), required=False, max_length=MAX_DESCRIPTION)


class AddForm(DescriptionForm, FilesForm):
    folded = ("title", "creator", "legal_basis", "scope")


class EditForm(DescriptionForm):
    prefill = True
    title = LineField(label=_("Title"), max_length=MAX_DESCRIPTION)
    revision = RevisionField()


class LetterTemplateSerializer(serializers.ModelSerializer[LetterTemplate]):
    class Meta:
        model = LetterTemplate
        fields = [
            "id", "title", "creator", "legal_basis", "scope", "namespace", "schema_address", "stylesheet_address",
            "added_by", "added_at", "revision",
        ]  # fmt: skip


class LetterTemplateFilters(django_filters.FilterSet):
    q = TextFilter("title", "creator", "namespace")


def files_panel(request: HttpRequest, template: LetterTemplate) -> str:
    files = template.files.order_by("address").values_list("address", Length("content"))
    context = {"files": files, "missing": repository.missing_files(template)}
    return fragment(request, "content/template_files.html", context)


def send_zip(request: HttpRequest, template: LetterTemplate) -> HttpResponseBase:
    def write(out: BinaryIO) -> None:
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for file in template.files.order_by("address"):
                steps = re.split(r"[/\\:]", file.address.removeprefix("http://"))
                archive.writestr("/".join(step for step in steps if step.strip(".")), bytes(file.content))

    return send_written(request, f"wzor-{template.pk}.zip", write)


class LetterTemplates(Resource[LetterTemplate]):
    name = "letter-templates"
    model = LetterTemplate
    title = _("Templates of XML letters")
    right = SIGNED_IN
    serializer = LetterTemplateSerializer
    filters = LetterTemplateFilters
    ordering = (alphabetical("title"), "pk")
    introduction = _(
        "An XML letter is checked and shown through its template. Templates are added here; none is fetched from the internet."
    )
    empty = _(
        "There are no templates yet. An archivist or the administrator adds them from the files at crd.gov.pl."
    )
    columns = [
        Column(_("Title"), "title", [alphabetical("title")], style="wide"),
        Column(_("Creator of the template"), "creator"),
        Column(_("Namespace"), "namespace"),
        Column(_("Added on"), "added_at", ["added_at"]),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Add a template"),
            right=KEEP_TEMPLATES,
            service=repository.add_template,
            form=AddForm,
            creates=LetterTemplate,
            done=_("The template has been added. Check its description."),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="edit",
            label=_("Edit the description"),
            submit=_("Save"),
            right=KEEP_TEMPLATES,
            service=repository.edit_template,
            form=EditForm,
        ),
        Action(
            name="replace-files",
            label=_("Replace the files"),
            right=KEEP_TEMPLATES,
            service=repository.replace_files,
            form=FilesForm,
            explanation=_(
                "Send the whole set. Every letter on this template will be shown through the new files."
            ),
            style="more",
        ),
        Action(
            name="delete",
            label=_("Remove the template"),
            right=KEEP_TEMPLATES,
            service=repository.remove_template,
            form=ReasonForm,
            explanation=_("Letters on this template stay as they are, but will be shown only as plain data."),
            done=_("The template has been removed."),
            style="danger",
        ),
    ]
    downloads = [
        Download(name="files.zip", label=_("The template's files (zip)"), right=SIGNED_IN, respond=send_zip)
    ]
    panels = [Panel(_("Files"), files_panel, 10), HISTORY]

    def visible(self, user: User) -> QuerySet[LetterTemplate]:
        return LetterTemplate.objects.all()

    def facts(self, record: LetterTemplate) -> list[tuple[Any, object]]:
        return facts(record, "creator", "legal_basis", "scope", "namespace", "added_by", "added_at")


LETTER_TEMPLATES = register(LetterTemplates())
in_menu(LETTER_TEMPLATES, "tools", 60, KEEP_TEMPLATES)
