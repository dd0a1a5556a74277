from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext as _

from office.rights import SIGNED_IN
from office.web.access import actor_of, allow
from office.web.fragments import rendered
from office.web.navigation import DUTIES, HOME_PANELS

URGENCY = ("danger", "warning", "info", "good", "neutral")


@allow(SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    duties = [
        duty for right, source in DUTIES if right.held_by(user) for duty in source(user) if duty.count != 0
    ]
    context = {
        "heading": _("Home"),
        "duties": sorted(duties, key=lambda duty: URGENCY.index(duty.tone)),
        "panels": rendered(HOME_PANELS, request),
    }
    return render(request, "home.html", context)


urlpatterns = [path("", home, name="home")]
