"""Every route states who may use it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.http import HttpRequest
from django.http.response import HttpResponseBase

from office.models import User
from office.rights import Right

View = Callable[..., HttpResponseBase]


def allow(right: Right) -> Callable[[View], View]:
    """State a page's rule. `AccessMiddleware` enforces it, and refuses a page that has none."""

    def state(view: View) -> View:
        @wraps(view)
        def ruled(*args: Any, **kwargs: Any) -> HttpResponseBase:
            return view(*args, **kwargs)

        ruled.right = right  # type: ignore[attr-defined]
        return ruled

    return state


def actor_of(request: HttpRequest) -> User:
    """The signed-in user, on a route whose rule demands one."""
    return cast(User, request.user)
