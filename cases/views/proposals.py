"""Cases to which a later JRWA gives a higher category."""

from collections.abc import Iterator
from functools import partial

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from cases.models import Case
from cases.selectors.due import with_proposals
from cases.selectors.visibility import visible_cases
from cases.serializers import CaseSerializer
from cases.services.qualification import decide_proposals
from cases.views.case_lists import CATEGORY, SIGN, STATE, TITLE, CaseFilters
from cases.views.case_pages import CASES
from office.models import User
from office.rights import KEEP_ARCHIVE, OVERSEE_ARCHIVE
from office.web.forms import ReasonForm
from office.web.navigation import Duty, duties
from office.web.resources import Action, Resource, register
from office.web.tables import Column


class CategoryProposalSerializer(CaseSerializer):
    proposed_category = serializers.CharField()

    class Meta(CaseSerializer.Meta):
        fields = [*CaseSerializer.Meta.fields, "proposed_category"]


class Proposals(Resource[Case]):
    name = "category-proposals"
    model = Case
    title = _("Higher categories from a later JRWA")
    right = OVERSEE_ARCHIVE
    serializer = CategoryProposalSerializer
    filters = CaseFilters
    introduction = _(
        "These records keep their class and sign. None of them falls due until you decide its category."
    )
    empty = _("No record waits for such a decision.")
    columns = [SIGN, TITLE, CATEGORY, Column(_("Proposed"), "proposed_category"), STATE]
    list_actions = [
        Action(
            name="accept",
            label=_("Give the higher category"),
            right=KEEP_ARCHIVE,
            service=partial(decide_proposals, accept=True),
            form=ReasonForm,
            on_rows=True,
            rows_at_once=200,
        ),
        Action(
            name="reject",
            label=_("Keep the present category"),
            right=KEEP_ARCHIVE,
            service=partial(decide_proposals, accept=False),
            form=ReasonForm,
            explanation=_("The records will fall due by their present, lower category."),
            on_rows=True,
            rows_at_once=200,
        ),
    ]

    def visible(self, user: User) -> QuerySet[Case]:
        return with_proposals(visible_cases(user)).select_related("jrwa_class")

    def url_of(self, record: Case) -> str:
        return CASES.url_of(record)


PROPOSALS = register(Proposals())


@duties(KEEP_ARCHIVE)
def proposals(user: User) -> Iterator[Duty]:
    yield Duty(PROPOSALS.title, PROPOSALS.url(), PROPOSALS.visible(user).count(), "warning")
