from datetime import date, timedelta

from django import forms
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from office import clock
from office.accounts.models import ApiToken
from office.accounts.services import tokens
from office.models import User
from office.rights import OVERSEE_ACCOUNTS, SIGNED_IN
from office.web.display import Badge
from office.web.forms import ActionForm, DateField, LineField
from office.web.navigation import in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = [
            "id",
            "user",
            "name",
            "is_read_only",
            "created_at",
            "expires_on",
            "last_used_at",
            "revoked_at",
        ]


class IssuedTokenSerializer(TokenSerializer):
    secret = serializers.CharField()

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "secret"]


def in_a_year() -> date:
    return clock.today() + timedelta(days=365)


class TokenForm(ActionForm):
    name = LineField(label=_("Name"), help_text=_("Which program will use it."))
    expires_on = DateField(
        label=_("Valid until"),
        required=False,
        initial=in_a_year,
        help_text=_("Without a date, until it is revoked."),
    )
    is_read_only = forms.BooleanField(label=_("Read only"), required=False)


def state_badge(token: ApiToken) -> Badge:
    if token.is_valid:
        return Badge(pgettext_lazy("token", "Valid"), "good")
    return Badge(pgettext_lazy("token", "Revoked") if token.revoked_at else pgettext_lazy("token", "Expired"))


class Tokens(Resource[ApiToken]):
    name = "tokens"
    model = ApiToken
    title = _("API tokens")
    right = SIGNED_IN
    serializer = TokenSerializer
    ordering = (F("revoked_at").desc(nulls_first=True), "-pk")
    has_page = False
    list_template = "accounts/tokens.html"
    empty = _("There are no tokens. You need one only to connect another program.")
    columns = [
        Column(_("Name"), "name"),
        Column(_("Owner"), "user"),
        Column(_("Read only"), "is_read_only"),
        Column(_("Valid until"), lambda token: token.expires_on or _("until revoked")),
        Column(_("Last used"), lambda token: token.last_used_at or _("never")),
        Column(_("State"), state_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("New token"),
            right=SIGNED_IN,
            check=tokens.require_in_person,
            form=TokenForm,
            service=tokens.issue_token,
            explanation=_(
                "Whoever has the token acts as you, with your roles and without a password or a code."
            ),
            submit=_("Issue the token"),
            reveals=("accounts/token.html", IssuedTokenSerializer),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="revoke",
            label=pgettext_lazy("token", "Revoke"),
            right=SIGNED_IN,
            check=tokens.check_revoke,
            service=tokens.revoke_token,
            explanation=_("The program that uses this token loses access at once, and for good."),
            done=_("API token revoked"),
            style="danger",
        )
    ]

    def visible(self, user: User) -> QuerySet[ApiToken]:
        every = ApiToken.objects.select_related("user")
        return every if OVERSEE_ACCOUNTS.held_by(user) else every.filter(user=user)


TOKENS = register(Tokens())
in_menu(TOKENS, "account", 30)
in_menu(TOKENS, "administration", 37, OVERSEE_ACCOUNTS)
