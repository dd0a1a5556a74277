"""Who sees a list: those who oversee the archive, its commission, and each head for their own units."""

from django.db import models
from django.db.models import Exists, ExpressionWrapper, OuterRef, Q, QuerySet, When

from cases.selectors.visibility import is_visible_case
from disposal.models import Consent, Disposal, DisposalItem, DropReason, Extension, Member, Opinion, Paper
from disposal.selectors.selection import has_relative_kept_longer, is_held, lapses, was_denied
from office.models import User
from office.rights import OVERSEE_ARCHIVE
from office.selectors import heads_of, units_led_by


def seen_whole(user: User) -> QuerySet[Disposal]:
    if OVERSEE_ARCHIVE.held_by(user):
        return Disposal.objects.all()
    seats = Member.objects.filter(user=user).values("disposal")
    return Disposal.objects.filter(Q(pk__in=seats) | Q(extension_approver=user))


def _asked_of(user: User) -> QuerySet[Opinion]:
    return Opinion.objects.filter(unit__in=units_led_by(user))


def visible_disposals(user: User) -> QuerySet[Disposal]:
    whole, asked = seen_whole(user).values("pk"), _asked_of(user).values("disposal")
    return Disposal.objects.filter(Q(pk__in=whole) | Q(pk__in=asked))


def visible_items(user: User) -> QuerySet[DisposalItem]:
    if OVERSEE_ARCHIVE.held_by(user):
        return DisposalItem.objects.all()
    own = Q(disposal__in=_asked_of(user).values("disposal"), case__unit__in=units_led_by(user))
    return DisposalItem.objects.filter(Q(disposal__in=seen_whole(user)) | own)


def described_items(user: User) -> QuerySet[DisposalItem]:
    """With what a review shows. A seat on a commission opens no case, so `title` may be the class's heading."""
    is_seen = is_visible_case(user)
    lapsed = lapses()
    return (
        visible_items(user)
        .annotate(
            is_case_seen=is_seen,
            title=models.Case(
                When(Q(is_seen) & ~Q(case__title=""), then="case__title"), default="case__class_heading"
            ),
            is_held=is_held(),
            has_lapsed=ExpressionWrapper(
                lapsed[DropReason.CHANGED] | lapsed[DropReason.NOT_DUE], models.BooleanField()
            ),
            has_relative_kept_longer=ExpressionWrapper(has_relative_kept_longer(), models.BooleanField()),
            was_denied=was_denied(),
        )
        .select_related("case__jrwa_class", "disposal", "consent")
    )


def visible_extensions(user: User) -> QuerySet[Extension]:
    return Extension.objects.filter(
        Q(disposal__in=seen_whole(user))
        | Q(requested_by__in=user.acts_for, disposal__in=visible_disposals(user))
    )


def visible_papers(user: User) -> QuerySet[Paper]:
    papers = Paper.objects.all()
    return papers if OVERSEE_ARCHIVE.held_by(user) else papers.filter(disposal__in=seen_whole(user))


def papers_of(disposal: Disposal) -> QuerySet[Paper]:
    """Its own, and the general consents that it rests on."""
    used = Consent.objects.filter(Exists(disposal.items.filter(consent=OuterRef("pk"))))
    return Paper.objects.filter(Q(disposal=disposal) | Q(consent__in=used)).order_by("pk")


def opinions_to_give(user: User, disposal: Disposal) -> list[Opinion]:
    """Those of the units that the user heads directly; a subunit with a head of its own speaks for itself."""
    asked = _asked_of(user).filter(disposal=disposal).select_related("unit")
    return [opinion for opinion in asked if set(heads_of(opinion.unit)) & set(user.acts_for)]
