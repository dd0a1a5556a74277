from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from office import clock
from office.rights import SIGNED_IN
from office.web.access import actor_of, allow
from office.web.fragments import buttons, rendered
from office.web.navigation import DUTIES, HOME_BUTTONS, HOME_PANELS, LONGEST_SECTION, by_section

URGENCY = ("danger", "warning", "info", "good", "neutral")
PRESSING = ("danger", "warning")


@allow(SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    # Among equally urgent duties, those that fewest other roles share come first.
    sources = sorted(DUTIES, key=lambda entry: len(entry[0].roles))
    duties = [
        duty for right, source in sources if right.held_by(user) for duty in source(user) if duty.count != 0
    ]
    duties.sort(key=lambda duty: URGENCY.index(duty.tone))
    others = [duty for duty in duties if duty.tone not in PRESSING]
    groups = by_section(user, others) if len(others) > LONGEST_SECTION else []
    context = {
        "heading": _("Home"),
        "subheading": capfirst(date_format(clock.today(), "l, j E Y")),
        "buttons": [
            button
            for resource, right in HOME_BUTTONS
            if right.held_by(user)
            for button in buttons(request, resource)
            if button["action"].name == "new"
        ],
        "pressing": [duty for duty in duties if duty.tone in PRESSING],
        "others": others,
        "groups": [(section.label, section.daily_for.held_by(user), lines) for section, lines in groups],
        "panels": rendered(HOME_PANELS, request),
    }
    return render(request, "home.html", context)


urlpatterns = [path("", home, name="home")]
