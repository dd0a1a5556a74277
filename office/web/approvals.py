"""What the pages of every request for a decision share."""

import django_filters
from django.utils.translation import gettext_lazy as _

from office.models import Approval, Verdict
from office.web.display import Badge, Tone
from office.web.forms import ActionForm, TextField

TONES: dict[str, Tone] = {Verdict.PENDING: "warning", Verdict.APPROVED: "good", Verdict.REJECTED: "danger"}


def verdict_badge(approval: Approval) -> Badge:
    return Badge(approval.get_verdict_display(), TONES.get(approval.verdict, "neutral"))


class VerdictFilters(django_filters.FilterSet):
    verdict = django_filters.ChoiceFilter(label=_("Decision"), choices=Verdict.choices)


class RejectForm(ActionForm):
    remarks = TextField(label=_("Reason"))
