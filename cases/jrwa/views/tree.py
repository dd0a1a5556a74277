from collections import defaultdict
from collections.abc import Iterator

from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from cases.jrwa.models import Jrwa, JrwaClass
from office.web.display import Badge, as_html


def class_badges(item: JrwaClass) -> Iterator[Badge]:
    if item.is_leaf:
        yield (
            Badge(item.category, "good" if item.category == "A" else "neutral")
            if item.category
            else Badge(_("No category"), "warning")
        )
    if item.needs_review:
        yield Badge(_("Notes to review"), "warning")
    if item.kept_on_paper:
        yield Badge(_("On paper"))


def class_tree(request: HttpRequest, jrwa: Jrwa) -> SafeString:
    """Built here and not in a template, which would take seconds over thousands of classes."""
    children = defaultdict(list)
    for item in jrwa.classes.defer("notes").order_by("symbol"):
        children[item.parent_id].append(item)
    classes_url = reverse("jrwa-classes:list")

    def branch(item: JrwaClass) -> SafeString:
        # A historical class whose heading is unknown bears its symbol instead.
        heading = "" if item.heading == item.symbol else item.heading
        link = format_html('<a href="{}{}/"><b>{}</b> {}</a>', classes_url, item.pk, item.symbol, heading)
        if item.pk not in children:
            return format_html("{} {}", link, as_html(list(class_badges(item))))
        own = format_html(
            '<p><a href="{}{}/">{} {}</a></p>', classes_url, item.pk, _("Details of class"), item.symbol
        )
        return format_html(
            "<details><summary><b>{}</b> {}</summary>{}{}</details>",
            item.symbol,
            item.heading,
            level(item.pk),
            own,
        )

    def level(parent: int | None) -> SafeString:
        return format_html(
            '<ul class="tree">{}</ul>',
            format_html_join("", "<li>{}</li>", ((branch(item),) for item in children[parent])),
        )

    return level(None)
