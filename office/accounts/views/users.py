from collections.abc import Iterator
from typing import Any

import django_filters
from django.conf import settings
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from office import audit, clock
from office.accounts.models import Identity, PasswordLink
from office.accounts.selectors import device_of, is_locked_out
from office.accounts.services import identities, passwords, two_factor
from office.accounts.views.forms import PersonForm, RolesField
from office.accounts.views.units import UNITS, unit_link
from office.models import Role, Unit, User
from office.queries import alphabetical
from office.rights import ADMINISTER, KEEP_ARCHIVE, OVERSEE_ACCOUNTS, SIGNED_IN, WORK_ON_RECORDS
from office.selectors import active_users, holders_of, working_units
from office.services import users
from office.web import fragments
from office.web.access import actor_of
from office.web.display import Badge, facts
from office.web.exports import list_exports
from office.web.filters import TextFilter
from office.web.forms import RecordField, RemarksForm, RevisionField, SearchableSelect
from office.web.history import timeline
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Panel, Resource, register
from office.web.tables import Column

BY_NAME = (alphabetical("last_name"), alphabetical("first_name"))


class UserSerializer(serializers.ModelSerializer[User]):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))

    class Meta:
        model = User
        fields = ["id", *users.DETAILS, "is_active", "revision"]


class PasswordLinkSerializer(serializers.Serializer[PasswordLink]):
    url = serializers.SerializerMethodField()
    expires_at = serializers.DateTimeField()

    def get_url(self, link: PasswordLink) -> str:
        return str(self.context["request"].build_absolute_uri(link.path))


class UserFilters(django_filters.FilterSet):
    q = TextFilter("first_name", "last_name", "username", "post")
    unit = django_filters.ModelChoiceFilter(
        label=_("Unit"), queryset=Unit.objects.order_by(alphabetical("symbol"))
    )
    role = django_filters.ChoiceFilter(label=_("Role"), choices=Role.choices, method="with_role")
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("active", _("Account active")), ("deactivated", _("Account deactivated"))],
        method="in_state",
    )

    def with_role(self, rows: QuerySet[User], name: str, role: str) -> QuerySet[User]:
        # SQLite cannot look inside a JSON list.
        return rows.alias(held=Cast("roles", TextField())).filter(held__contains=f'"{role}"')

    def in_state(self, rows: QuerySet[User], name: str, state: str) -> QuerySet[User]:
        return rows.filter(is_active=state == "active")


class NewUserForm(PersonForm):
    unit = RecordField(label=_("Unit"), required=False, widget=SearchableSelect())
    roles = RolesField(
        label=_("Roles"),
        help_text=_(
            "An administrator does not read records. An auditor reads all of them and changes nothing."
        ),
    )

    def prepare(self) -> None:
        self.offer("unit", working_units())


class EditUserForm(NewUserForm):
    revision = RevisionField()
    prefill = True

    def prepare(self) -> None:
        self.offer("unit", working_units() | Unit.objects.filter(pk=self.subject.unit_id))


def role_names(user: User) -> list[str]:
    return [str(Role(role).label) for role in user.roles]


def state_badges(user: User) -> list[Badge]:
    return [] if user.is_active else [Badge(_("Account deactivated"))]


def sign_in_facts(user: User) -> list[tuple[Any, object]]:
    return [
        (_("Last sign-in"), user.last_login or _("never")),
        (_("Password set"), user.has_usable_password()),
        (_("Two-step sign-in"), bool(device_of(user))),
        (_("Single sign-on"), Identity.objects.filter(user=user).exists() if settings.OIDC_ISSUER else None),
    ]


def access_panel(request: HttpRequest, user: User) -> str | None:
    if not OVERSEE_ACCOUNTS.held_by(request.user):
        return None
    context = {
        "facts": fragments.fact_list(request, sign_in_facts(user)),
        "is_locked": is_locked_out(user),
        "needs_link": user.is_active and not user.has_usable_password() and not settings.OIDC_ISSUER,
    }
    return fragments.fragment(request, "accounts/access.html", context)


def history_panel(request: HttpRequest, user: User, kind: str) -> str | None:
    if not (request.user == user or OVERSEE_ACCOUNTS.held_by(request.user)):
        return None
    return timeline(request, audit.events_of(user).filter(action__startswith=kind))


class Users(Resource[User]):
    name = "users"
    model = User
    title = _("Users")
    right = SIGNED_IN
    serializer = UserSerializer
    filters = UserFilters
    ordering = ("-is_active", *BY_NAME, "pk")
    columns = [
        Column(_("Person"), str, BY_NAME, key="name"),
        Column(_("User name"), "username", ["username"]),
        Column(_("Post"), "post"),
        Column(_("Unit"), "unit.symbol", [alphabetical("unit__symbol")], key="unit"),
        Column(_("Roles"), role_names),
        Column(_("Remarks"), state_badges),
    ]
    list_downloads = list_exports(title, columns, OVERSEE_ACCOUNTS)
    list_actions = [
        Action(
            name="new",
            label=_("New user"),
            right=ADMINISTER,
            form=NewUserForm,
            service=users.create_user,
            creates=User,
            submit=_("Save"),
            done=_("Account created"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="edit",
            label=_("Edit"),
            right=ADMINISTER,
            form=EditUserForm,
            service=users.edit_user,
            submit=_("Save"),
        ),
        Action(
            name="password-link",
            label=_("Issue a password link"),
            right=ADMINISTER,
            check=passwords.check_issue_link,
            service=passwords.issue_link,
            explanation=_(
                "With this link the person sets their own password. It works once, for three days."
            ),
            reveals=("accounts/link.html", PasswordLinkSerializer),
        ),
        Action(
            name="unlock",
            label=_("Unlock signing in"),
            right=ADMINISTER,
            check=passwords.check_unlock,
            service=passwords.unlock,
            done=_("Sign-in unlocked"),
            style="primary",
        ),
        Action(
            name="reset-two-factor",
            label=_("Disconnect the phone"),
            right=ADMINISTER,
            check=two_factor.check_reset,
            service=two_factor.reset,
            explanation=_("The password alone will let this person in. Make sure that it is they who ask."),
            done=_("Two-step sign-in turned off"),
            style="more",
        ),
        Action(
            name="unlink-identity",
            label=_("Unlink single sign-on"),
            right=ADMINISTER,
            check=identities.check_unlink,
            service=identities.unlink,
            explanation=_(
                "Use this when the person has a new account at the provider. Their next sign-in links it."
            ),
            style="more",
        ),
        Action(
            name="reactivate",
            label=_("Reactivate the account"),
            right=ADMINISTER,
            check=users.check_reactivate,
            service=users.reactivate_user,
            done=_("Account reactivated"),
        ),
        Action(
            name="deactivate",
            label=_("Deactivate the account"),
            right=ADMINISTER,
            check=users.check_deactivate,
            form=RemarksForm,
            service=users.deactivate_user,
            explanation=_(
                "Their password, sessions, API tokens and substitutions end. Records and history stay; the head can hand over open cases."
            ),
            done=_("Account deactivated"),
            style="danger",
        ),
    ]
    panels = [
        Panel(_("Signing in"), access_panel, 10),
        Panel(_("History"), lambda request, user: history_panel(request, user, "user."), 90),
        Panel(_("Sign-ins"), lambda request, user: history_panel(request, user, "session."), 95),
    ]

    def visible(self, user: User) -> QuerySet[User]:
        return User.objects.filter(is_system=False).select_related("unit")

    def subheading(self, record: User) -> str:
        return record.post

    def badges(self, record: User) -> list[Badge]:
        return state_badges(record)

    def facts(self, record: User) -> list[tuple[Any, object]]:
        return [
            *facts(record, "username", "email"),
            (_("Unit"), unit_link(record.unit)),
            (_("Roles"), role_names(record)),
        ]


USERS = register(Users())
in_menu(USERS, "administration", 30, OVERSEE_ACCOUNTS)


def members_panel(request: HttpRequest, unit: Unit) -> str | None:
    actor = actor_of(request)
    if not unit.is_working:
        return None
    members = active_users().filter(unit=unit)
    context = {
        "table": fragments.table(request, USERS, members, empty=_("Nobody works in this unit yet.")),
        "new": f"{USERS.url('new')}?unit={unit.pk}" if ADMINISTER.held_by(actor) else "",
    }
    return fragments.fragment(request, "accounts/members.html", context)


UNITS.add(Panel(_("People"), members_panel, 10))


@duties(ADMINISTER)
def staffing(user: User) -> Iterator[Duty]:
    if not working_units().exists():
        yield Duty(_("Add the body's units"), UNITS.url("new"), tone="warning")
    elif not holders_of(WORK_ON_RECORDS).exists():
        yield Duty(_("Add the people who will work on cases"), USERS.url("new"), tone="warning")
    elif not holders_of(KEEP_ARCHIVE).exists():
        yield Duty(_("Give somebody the role of records manager or archive liaison"), USERS.url())
    waiting = (
        active_users().filter(password__startswith="!").exclude(password_links__expires_at__gt=clock.now())
    )
    if not settings.OIDC_ISSUER:
        for person in waiting[:5]:
            yield Duty(_("%(person)s needs a password link") % {"person": person}, USERS.url_of(person))
