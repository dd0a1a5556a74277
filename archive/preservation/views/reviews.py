"""Yearly reviews, and the files of their samples."""

from functools import partial
from typing import Any

import django_filters
from django import forms
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from rest_framework import serializers

from archive.preservation.models import TROUBLE, Outcome, Review, ReviewState, SampleItem
from archive.preservation.reports import outcomes_of, review_report
from archive.preservation.selectors import OVERSEE_PRESERVATION
from archive.preservation.services import reviews
from archive.preservation.services.procedures import MAX_SAMPLE_SIZE
from cases.selectors.visibility import visible_files
from cases.views.documents import DOCUMENTS
from formats.content.identify import usual_extension
from office.errors import Refused
from office.models import User
from office.rights import KEEP_ARCHIVE
from office.web.access import actor_of
from office.web.display import Badge, Link, Tone, facts
from office.web.filters import IdFilter
from office.web.forms import ActionForm, NumberField, TextField
from office.web.fragments import fact_list, table
from office.web.history import HISTORY
from office.web.resources import Action, Download, Panel, Resource, register
from office.web.responses import send_printout
from office.web.tables import Column

TONES: dict[str, Tone] = {
    ReviewState.TESTING: "info",
    ReviewState.TESTED: "warning",
    ReviewState.CONCLUDED: "good",
}


class StartReviewForm(ActionForm):
    sample_size = NumberField(
        label=_("Documents in the sample"),
        initial=reviews.usual_sample_size,
        min_value=1,
        max_value=MAX_SAMPLE_SIZE,
    )


class ConcludeReviewForm(ActionForm):
    conclusions = TextField(
        label=_("Conclusions"), help_text=_("They outlive the documents, so name those by identifier alone.")
    )
    needs_move = forms.BooleanField(label=_("A move to new storage is needed"), required=False)


class PreservationReviewSerializer(serializers.ModelSerializer[Review]):
    class Meta:
        model = Review
        fields = [
            "id", "year", "state", "procedure", "started_by", "started_at", "seed", "sample_size", "population",
            "conclusions", "needs_move", "concluded_at", "concluded_by_name", "concluded_by_post",
        ]  # fmt: skip


def review_badge(review: Review) -> Badge:
    return Badge(review.get_state_display(), TONES[review.state])


def require_concluded(actor: User, review: Review) -> None:
    if review.state != ReviewState.CONCLUDED:
        raise Refused(_("The report is ready once the review is concluded."))


def send_report(request: HttpRequest, review: Review) -> HttpResponseBase:
    name = f"przeglad-{review.year}-{review.pk}.pdf"
    return send_printout(request, name, review_report(review))


def sample_panel(request: HttpRequest, review: Review) -> str | None:
    return table(request, SAMPLE, SAMPLE.visible(actor_of(request)).filter(review=review))


class Reviews(Resource[Review]):
    name = "preservation-reviews"
    model = Review
    title = _("Yearly reviews of a sample")
    right = OVERSEE_PRESERVATION
    serializer = PreservationReviewSerializer
    empty = _("No review has been held yet.")
    columns = [
        Column(pgettext_lazy("preservation", "Review"), str),
        Column(pgettext_lazy("preservation", "Started on"), "started_at"),
        Column(_("Documents in the sample"), "sample_size", style="number"),
        Column(_("Concluded by"), "concluded_by_name"),
        Column(_("State"), review_badge),
    ]
    list_actions = [
        Action(
            name="new",
            label=_("Draw a sample"),
            right=KEEP_ARCHIVE,
            check=reviews.check_start,
            service=reviews.start_review,
            form=StartReviewForm,
            creates=Review,
            explanation=_(
                "Documents are drawn at random and their files are tested. The draw is recorded, and cannot"
                " be repeated until you conclude this review."
            ),
            done=_("Review of a sample started"),
            style="primary",
        )
    ]
    actions = [
        Action(
            name="conclude",
            label=_("Conclude the review"),
            right=KEEP_ARCHIVE,
            check=reviews.check_conclude,
            service=reviews.conclude,
            form=ConcludeReviewForm,
            explanation=_(
                "The results and your conclusions go into the report, and can no longer be changed."
            ),
            done=_("Review of a sample concluded"),
            style="primary",
        )
    ]
    downloads = [
        Download(
            name="report.pdf",
            label=_("Report (PDF/A)"),
            right=right,
            check=require_concluded,
            respond=send_report,
        )
    ]
    panels = [
        Panel(_("Results"), lambda request, review: fact_list(request, outcomes_of(review)), 10),
        Panel(_("The sample"), sample_panel, 20),
        HISTORY,
    ]

    def visible(self, user: User) -> QuerySet[Review]:
        return Review.objects.all()

    def badges(self, record: Review) -> list[Badge]:
        trouble = [Badge(_("Faults found"), "danger")] if reviews.troubled(record) else []
        return [review_badge(record), *trouble]

    def facts(self, record: Review) -> list[tuple[Any, object]]:
        concluded = (
            ("concluded_at", "concluded_by_name", "needs_move", "conclusions") if record.concluded_at else ()
        )
        return facts(
            record, "started_by", "started_at", "procedure", "population", "sample_size", "seed", *concluded
        )


def sampled_file(item: Any) -> Link | str:
    return Link(item.file_name, DOCUMENTS.url_of(item.document)) if item.file_name else str(item)


def outcome_badge(item: SampleItem) -> Badge:
    tone: Tone = (
        "danger" if item.outcome in TROUBLE else "good" if item.outcome == Outcome.SOUND else "neutral"
    )
    return Badge(item.get_outcome_display(), tone)


class SampledFileSerializer(serializers.ModelSerializer[SampleItem]):
    document_identifier = serializers.CharField(source="document.identifier")

    class Meta:
        model = SampleItem
        fields = [
            "id",
            "review",
            "document",
            "document_identifier",
            "position",
            "media_type",
            "outcome",
            "is_legible",
        ]


class SampleFilters(django_filters.FilterSet):
    outcome = django_filters.ChoiceFilter(label=_("Result of the test"), choices=Outcome.choices)
    review = IdFilter()


class Sample(Resource[SampleItem]):
    name = "sampled-files"
    model = SampleItem
    title = _("The sample")
    right = OVERSEE_PRESERVATION
    serializer = SampledFileSerializer
    filters = SampleFilters
    has_page = False
    ordering = ("pk",)
    columns = [
        Column(_("File"), sampled_file, style="wide"),
        Column(_("Extension"), lambda item: usual_extension(item.media_type)),
        Column(_("Result of the test"), outcome_badge),
        Column(_("Legible to a person"), "is_legible"),
    ]
    actions = [
        Action(
            name=name,
            label=label,
            right=KEEP_ARCHIVE,
            check=reviews.check_judge,
            service=partial(reviews.judge, is_legible=is_legible),
        )
        for name, label, is_legible in (
            ("legible", _("Legible"), True),
            ("illegible", _("Not legible"), False),
        )
    ]

    def visible(self, user: User) -> QuerySet[SampleItem]:
        # The draw is from all documents; a name shows only to those who may see the file.
        name = visible_files(user).filter(pk=OuterRef("file")).values("name")
        return SampleItem.objects.select_related("document", "review").annotate(file_name=Subquery(name))

    def parent(self, record: SampleItem) -> Review:
        return record.review


REVIEWS = register(Reviews())
SAMPLE = register(Sample())
