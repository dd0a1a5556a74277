"""The wykaz spisów zdawczo-odbiorczych."""

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from archive.models import Intake
from archive.selectors.intakes import visible_intakes
from archive.serializers import IntakeSerializer
from archive.services import intakes
from archive.views import intake_forms as forms
from archive.views.intakes import INTAKES
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.exports import list_exports
from office.web.filters import NumberFilter, TextFilter
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class IntakeRegisterFilters(django_filters.FilterSet):
    q = TextFilter("unit_name", "creator_name", label=_("Unit"))
    year = NumberFilter("accepted_on", "year", label=_("Year"), min_value=1000, max_value=2999)


class IntakeRegister(Resource[Intake]):
    name = "intake-register"
    model = Intake
    title = _("Wykaz spisów zdawczo-odbiorczych")
    right = OVERSEE_ARCHIVE
    serializer = IntakeSerializer
    filters = IntakeRegisterFilters
    ordering = ("number",)
    empty = _("A spis appears here when the archive accepts it. You can also enter your earlier ones.")
    columns = [
        Column(_("Number of the spis"), "number", ["number"], style="number"),
        Column(_("Taken into the archive on"), "accepted_on", ["accepted_on"]),
        Column(_("Handed over by"), "unit_name", style="wide"),
        Column(_("Creator, if another"), "creator_name"),
        Column(_("Items on the spis"), "item_count", style="number"),
        Column(_("Volumes"), lambda intake: intake.volume_count or None, style="number"),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Enter an earlier spis"),
            submit=_("Save"),
            right=KEEP_ARCHIVE,
            service=intakes.note_earlier_spis,
            form=forms.EarlierSpisForm,
            creates=Intake,
            done=_("Earlier spis entered in the wykaz"),
        )
    ]
    list_downloads = list_exports(title, columns, right)

    def visible(self, user: User) -> QuerySet[Intake]:
        return visible_intakes(user).exclude(number=None)

    def url_of(self, record: Intake) -> str:
        return INTAKES.url_of(record)


register(IntakeRegister())
