import time
from typing import Any

from django.contrib import auth, messages
from django.contrib.auth.middleware import get_user
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from office.accounts.selectors import device_of, the_policy
from office.web.middleware import Middleware

# Keys of the session.
SEEN_AT, DEVICE = "seen_at", "verified_device"
# Routes, and the values of `request.step_due`.
GIVE_CODE, SET_UP_CODES = "sign-in-code", "account-two-factor"
NOTE_ACTIVITY_SECONDS = 60
# Pages ask for these by themselves, which is no sign of life.
POLLED = {"job-progress"}


class SessionGuardMiddleware(Middleware):
    """Ends an idle session, and keeps one that still owes a second step away from everything else."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        # Services lock the actor's row, which takes a model and not Django's lazy stand-in for it.
        request.user = get_user(request)
        return self.get_response(request)

    def process_view(self, request: Any, view: Any, *_arguments: Any) -> HttpResponse | None:
        request.step_due = ""
        if not request.user.is_authenticated:
            return None
        policy, route = the_policy(), request.resolver_match.view_name
        idle = time.time() - request.session.get(SEEN_AT, 0)
        if idle > policy.idle_minutes * 60:
            auth.logout(request)
            messages.info(request, _("You were signed out after a time without activity."))
            return None
        if idle > NOTE_ACTIVITY_SECONDS and route not in POLLED:
            request.session[SEEN_AT] = time.time()
        if device := device_of(request.user):
            request.step_due = "" if request.session.get(DEVICE) == device.pk else GIVE_CODE
        elif DEVICE in request.session:
            # The phone was disconnected. Its sessions end, and one that owed a code is not let off.
            auth.logout(request)
        elif policy.demands_code_of(request.user):
            request.step_due = SET_UP_CODES
        # An API view has no `right` here; its authentication reads `step_due`.
        right = getattr(view, "right", None)
        if request.step_due not in ("", route) and right and not right.public:
            return redirect_to_login(request.get_full_path(), request.step_due)
        return None
