from collections.abc import Iterator
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from office import clock
from office.models import Substitution, User
from office.rights import ADMINISTER, OVERSEE_ACCOUNTS, RUN_CASES, SIGNED_IN, WORK_ON_RECORDS
from office.selectors import holders_of, units_led_by, units_of
from office.services import substitutions
from office.services.substitutions import ARRANGE_COVER
from office.web.display import Badge
from office.web.filters import TextFilter
from office.web.forms import ActionForm, DateField, RecordField, SearchableSelect
from office.web.navigation import Duty, duties, in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class SubstitutionSerializer(serializers.ModelSerializer[Substitution]):
    class Meta:
        model = Substitution
        fields = ["id", "absent", "deputy", "starts_on", "ends_on"]


class SubstitutionFilters(django_filters.FilterSet):
    q = TextFilter("absent__first_name", "absent__last_name", "deputy__first_name", "deputy__last_name")


class PersonField(RecordField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=SearchableSelect(), **kwargs)

    def label_from_instance(self, obj: User) -> str:
        return f"{obj} ({obj.unit.symbol})" if obj.unit else str(obj)


class SubstitutionForm(ActionForm):
    absent = PersonField(label=_("Absent person"))
    deputy = PersonField(label=_("Deputy"))
    starts_on = DateField(label=_("First day"), initial=clock.today)
    ends_on = DateField(label=_("Last day"))

    def prepare(self) -> None:
        self.offer(
            "absent", holders_of(RUN_CASES).filter(pk__in=substitutions.people_arranged_by(self.actor))
        )
        self.offer("deputy", holders_of(WORK_ON_RECORDS))
        if not RUN_CASES.roles.isdisjoint(self.actor.roles):
            self.initial["absent"] = self.actor.pk


def state_badge(substitution: Substitution) -> Badge:
    if substitution.ends_on < clock.today():
        return Badge(pgettext_lazy("substitution", "Over"))
    if substitution.starts_on > clock.today():
        return Badge(pgettext_lazy("substitution", "Planned"), "info")
    return Badge(pgettext_lazy("substitution", "Under way"), "good")


class Substitutions(Resource[Substitution]):
    name = "substitutions"
    model = Substitution
    title = _("Substitutions")
    right = SIGNED_IN
    serializer = SubstitutionSerializer
    filters = SubstitutionFilters
    ordering = ("-ends_on", "-pk")
    has_page = False
    introduction = _("A deputy sees the absent person's cases and works on them under the deputy's own name.")
    empty = _("Nobody stands in for anybody. Appoint a deputy before a leave.")
    columns = [
        Column(_("Absent person"), "absent"),
        Column(_("Deputy"), "deputy"),
        Column(_("First day"), "starts_on", ["starts_on"]),
        Column(_("Last day"), "ends_on", ["ends_on"]),
        Column(_("State"), state_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Appoint a deputy"),
            right=ARRANGE_COVER,
            form=SubstitutionForm,
            service=substitutions.appoint_deputy,
            creates=Substitution,
            explanation=_(
                "On these days the deputy has all the cases, restricted ones too, and a head's powers. Other roles do not pass."
            ),
            done=_("Deputy appointed"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="end",
            label=_("End now"),
            right=WORK_ON_RECORDS | ADMINISTER,
            check=substitutions.check_end,
            service=substitutions.end_substitution,
            explanation=_("The deputy loses access to the absent person's cases at once."),
            done=_("Substitution ended"),
        )
    ]

    def visible(self, user: User) -> QuerySet[Substitution]:
        every = Substitution.objects.select_related("absent", "deputy")
        if OVERSEE_ACCOUNTS.held_by(user):
            return every
        return every.filter(
            Q(absent=user) | Q(deputy=user) | Q(absent__unit__in=units_of(user) | units_led_by(user))
        )


SUBSTITUTIONS = register(Substitutions())
in_menu(SUBSTITUTIONS, "account", 20, WORK_ON_RECORDS)
in_menu(SUBSTITUTIONS, "administration", 32, OVERSEE_ACCOUNTS)


@duties(SIGNED_IN)
def standing_in(user: User) -> Iterator[Duty]:
    for person in user.acts_for[1:]:
        yield Duty(
            _("You stand in today for: %(person)s") % {"person": person}, SUBSTITUTIONS.url(), tone="neutral"
        )
