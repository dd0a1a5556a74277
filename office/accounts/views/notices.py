from collections.abc import Iterator

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe
from rest_framework import serializers

from office.accounts.selectors import unread_notices
from office.accounts.services.notices import mark_all_read
from office.models import Notice, User
from office.rights import SIGNED_IN
from office.web.access import actor_of, allow
from office.web.display import Badge, Link
from office.web.navigation import Duty, duties
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    text = serializers.CharField(source="__str__")

    class Meta:
        model = Notice
        fields = ["id", "text", "url", "created_at", "read_at"]


class NoticeFilters(django_filters.FilterSet):
    unread = django_filters.BooleanFilter(
        label=_("Unread only"), method="if_unread", widget=forms.CheckboxInput
    )

    def if_unread(self, rows: QuerySet[Notice], name: str, wanted: bool) -> QuerySet[Notice]:
        return rows.filter(read_at=None) if wanted else rows


def text_of(notice: Notice) -> object:
    return Link(notice, reverse("notice-follow", args=[notice.pk])) if notice.url else notice


class Notices(Resource[Notice]):
    name = "notices"
    model = Notice
    title = _("Notices")
    right = SIGNED_IN
    serializer = NoticeSerializer
    filters = NoticeFilters
    has_page = False
    empty = _("When something needs you, it will show here.")
    columns = [
        Column(_("Notice"), text_of),
        Column(_("Time"), "created_at", style="nowrap"),
        Column(
            _("State"),
            lambda notice: None if notice.read_at else Badge(pgettext_lazy("notice", "New"), "info"),
        ),
    ]
    list_actions = [
        Action(name="read", label=_("Mark as read"), right=SIGNED_IN, service=mark_all_read, on_rows=True)
    ]

    def visible(self, user: User) -> QuerySet[Notice]:
        return Notice.objects.filter(user=user)


NOTICES = register(Notices())


@allow(SIGNED_IN)
@require_safe
def follow(request: HttpRequest, pk: int) -> HttpResponse:
    own = NOTICES.visible(actor_of(request))
    notice = get_object_or_404(own, pk=pk)
    mark_all_read(actor_of(request), own.filter(pk=pk))
    return HttpResponseRedirect(
        notice.url if url_has_allowed_host_and_scheme(notice.url, None) else NOTICES.url()
    )


@duties(SIGNED_IN)
def unread(user: User) -> Iterator[Duty]:
    yield Duty(_("Unread notices"), f"{NOTICES.url()}?unread=true", unread_notices(user))


urlpatterns = [path("notices/<int:pk>/follow", follow, name="notice-follow")]
