"""The page on which a file is read, and the ways to it."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from cases.content import reading
from cases.content.inspecting import content_of
from cases.content.models import FileContent
from cases.content.repository import KEEP_TEMPLATES
from cases.content.views.parts import readable_file
from cases.models import Document, DocumentFile
from cases.views.documents import DOCUMENTS, FILES
from office.errors import REFUSALS
from office.rights import READ_RECORDS
from office.web.access import actor_of, allow
from office.web.display import Badge, Link, facts, size
from office.web.fragments import fact_list
from office.web.resources import Panel
from office.web.tables import Column

AS_TEXT = pgettext_lazy("viewer", "Text")
# For each kind of file, the forms in which it can be read; the first is the usual one.
FORMS: dict[str, dict[str, StrOrPromise]] = {
    "pages": {"pages": pgettext_lazy("viewer", "Pages"), "text": AS_TEXT},
    "email": {"email": _("Saved e-mail")},
    "letter": {"letter": pgettext_lazy("viewer", "Letter"), "tree": pgettext_lazy("viewer", "Data")},
    "text": {"text": AS_TEXT},
}


def badges_of(file: DocumentFile, content: FileContent) -> list[Badge]:
    badges = [Badge(_("Encrypted"), "warning")] if file.is_encrypted else []
    if content.signature:
        badges.append(Badge(_("Signed (%(kind)s), not verified") % {"kind": content.signature}, "info"))
    return badges


def _stored_files(document: Document) -> QuerySet[DocumentFile]:
    return document.files.exclude(stored=None)


def _shown(request: HttpRequest, file: DocumentFile, content: FileContent, form: str) -> dict[str, Any]:
    actor = actor_of(request)
    if form == "pages":
        # The picture is fetched, and its reading audited, on its own.
        typed, count = request.GET.get("page", ""), content.page_count or 0
        number = int(typed) if typed.isdecimal() and len(typed) < 10 else 1
        return {"number": min(max(number, 1), count), "count": count}
    if form == "email":
        email = reading.email_of(actor, file)
        heads: list[tuple[StrOrPromise, object]] = [
            (pgettext_lazy("e-mail", "From"), email.sender),
            (pgettext_lazy("e-mail", "To"), email.recipients),
            (pgettext_lazy("e-mail", "Copy to"), email.copies),
            (pgettext_lazy("e-mail", "Date"), email.date),
        ]
        return {"email": email, "heads": fact_list(request, heads), "attachments": email.attachments}
    if form == "text":
        return {"text": reading.text_of(actor, file)}
    letter = reading.letter_of(actor, file, as_tree=form == "tree")
    return {
        "letter": letter,
        "attachments": letter.attachments,
        "keeps_templates": KEEP_TEMPLATES.held_by(actor),
    }


@allow(READ_RECORDS)
@require_safe
def viewer(request: HttpRequest, pk: int) -> HttpResponse:
    file = readable_file(request, pk)
    content, document = content_of(file), file.document
    forms = FORMS[reading.viewer_of(file)]
    form = asked if (asked := request.GET.get("as", "")) in forms else next(iter(forms))
    context = {
        "file": file,
        "heading": file.name,
        "subheading": f"{content.format_name or file.media_type} · {size(file.size)}",
        "badges": badges_of(file, content),
        "trail": [Link(DOCUMENTS.title, DOCUMENTS.url()), Link(document, DOCUMENTS.url_of(document))],
        "download": FILES.url("content", file),
        "forms": forms,
        "shown_as": form,
        "problem": content.problem,
        "earlier": _stored_files(document).filter(pk__lt=pk).last(),
        "later": _stored_files(document).filter(pk__gt=pk).first(),
    }
    try:
        context |= _shown(request, file, content, form)
    except REFUSALS as refusal:
        context["problem"] = str(refusal)
    return render(request, "content/viewer.html", context)


def viewer_link(file: DocumentFile) -> Link | None:
    return Link(_("Read in the browser"), reverse("file-view", args=[file.pk])) if file.stored_id else None


def file_panel(request: HttpRequest, file: DocumentFile) -> str | None:
    if file.stored_id is None:
        return None
    content = FileContent.objects.filter(file=file).defer("text").first()
    known = facts(content, "format_name", "page_count", "signature", "problem") if content else []
    return fact_list(request, [(_("Preview"), viewer_link(file)), *known])


FILES.columns = [*FILES.columns, Column(_("Preview"), viewer_link, style="nowrap")]
FILES.add(Panel(_("Inside the file"), file_panel, 10))

urlpatterns = [path("files/<int:pk>/view/", viewer, name="file-view")]
