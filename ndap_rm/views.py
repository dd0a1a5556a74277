"""The users' guides, from docs/pl, as pages."""

from functools import cache

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

from formats.i18n import RESOURCES
from office.models import Role
from office.rights import SIGNED_IN
from office.web.access import actor_of, allow

GUIDES = {
    "referent": Role.CLERK,
    "archiwista": Role.RECORDS_MANAGER,
    "koordynator": Role.ARCHIVE_LIAISON,
    "administrator": Role.ADMINISTRATOR,
    "audytor": Role.AUDITOR,
}


@cache
def _read(name: str) -> tuple[str, SafeString]:
    """The title, and the rest as HTML."""
    title, _break, text = (
        (RESOURCES / "docs" / "pl" / f"{name}.md").read_text(encoding="utf-8").partition("\n")
    )
    html = MarkdownIt("commonmark", {"html": False}).enable("table").render(text)
    return title.removeprefix("# "), mark_safe(html)


@allow(SIGNED_IN)
@require_safe
def own_guide(request: HttpRequest) -> HttpResponse:
    roles = actor_of(request).roles
    return redirect(
        "guide", next((name for name, role in reversed(GUIDES.items()) if role in roles), "referent")
    )


@allow(SIGNED_IN)
@require_safe
def guide(request: HttpRequest, name: str) -> HttpResponse:
    if name not in GUIDES:
        raise Http404
    heading, text = _read(name)
    others = [(other, role.label) for other, role in GUIDES.items() if other != name]
    return render(request, "guides/guide.html", {"heading": heading, "text": text, "others": others})


# A guide's address ends as its file's name does, so that links between guides work in both places.
urlpatterns = [path("help/", own_guide, name="help"), path("help/<slug:name>.md", guide, name="guide")]
