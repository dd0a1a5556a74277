"""Comparing records with the digest that their latest audit event took of them."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db.models import QuerySet

from office import audit
from office.changes import change
from office.models import AuditEvent
from office.queries import in_batches

Suspects = Callable[[Sequence[Any]], list[Any]]


def unsealed(records: Sequence[Any]) -> list[Any]:
    events = AuditEvent.objects.filter(
        subject_type=records[0]._meta.label_lower, subject_id__in=[str(record.pk) for record in records]
    )
    latest = dict(events.exclude(details_json="").order_by("id").values_list("subject_id", "details_json"))
    return [
        record
        for record in records
        if json.loads(latest.get(str(record.pk), "{}")).get(audit.SEAL) != audit.seal_of(record)
    ]


def confirmed(records: QuerySet[Any], suspects: Suspects) -> Iterator[Any]:
    """The suspects that are still so with no change running, since people work during a check."""
    for batch in in_batches(records):
        if ids := [record.pk for record in suspects(batch)]:
            with change():
                again = list(records.filter(pk__in=ids))
                found = suspects(again) if again else []
            yield from found
