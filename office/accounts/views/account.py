"""The signed-in person's own account."""

from typing import Any

from django.contrib import auth
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.accounts.selectors import device_of, recovery_codes_left
from office.accounts.services.passwords import change_password
from office.accounts.views.users import USERS, UserSerializer, history_panel
from office.rights import SIGNED_IN
from office.web import fragments
from office.web.access import actor_of, allow
from office.web.api import ERRORS
from office.web.navigation import MENU, MenuEntry


@allow(SIGNED_IN)
@require_safe
def account(request: HttpRequest) -> HttpResponse:
    user = actor_of(request)
    context = {
        "heading": _("My account"),
        "subheading": f"{user}, {user.post}",
        "facts": fragments.fact_list(request, USERS.facts(user)),
        "has_device": bool(device_of(user)),
        "codes_left": recovery_codes_left(user),
        "sign_ins": history_panel(request, user, "session."),
    }
    return render(request, "accounts/account.html", context)


class AccountView(APIView):
    right = SIGNED_IN

    @extend_schema(
        operation_id="account_retrieve", summary=_("My account"), responses={200: UserSerializer, **ERRORS}
    )
    def get(self, request: Request) -> Response:
        return Response(UserSerializer(actor_of(request)).data)


class PasswordChangeSerializer(serializers.Serializer[Any]):
    current_password = serializers.CharField(trim_whitespace=False)
    password = serializers.CharField(trim_whitespace=False)


class PasswordView(APIView):
    right = SIGNED_IN

    @extend_schema(
        operation_id="account_password",
        summary=_("Change the password"),
        request=PasswordChangeSerializer,
        responses={204: None, **ERRORS},
    )
    def post(self, request: Request) -> Response:
        typed = PasswordChangeSerializer(data=request.data)
        typed.is_valid(raise_exception=True)
        change_password(actor_of(request), **typed.validated_data)
        auth.update_session_auth_hash(request, actor_of(request))
        return Response(status=204)


MENU.append(MenuEntry("account", 10, _("My account"), "account", SIGNED_IN))

urlpatterns = [
    path("account/", account, name="account"),
    path("api/v1/account/", AccountView.as_view(), name="api-account"),
    path("api/v1/account/password/", PasswordView.as_view(), name="api-account-password"),
]
