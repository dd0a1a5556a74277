"""What the services of the body, its units and its users share."""

from collections.abc import Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from formats.text import single_line
from office.changes import assign
from office.errors import Refused


def assign_checked(
    record: models.Model, values: Mapping[str, Any], allowed: Collection[str]
) -> dict[str, dict[str, object]]:
    """As `assign`, refusing a value that its field does not take. A refusal leaves the record as it was."""
    if unknown := values.keys() - set(allowed):
        raise TypeError(f"These fields cannot be set: {sorted(unknown)}")
    cleaned = {
        name: single_line(value) if isinstance(value, str) else value for name, value in values.items()
    }
    for name, value in cleaned.items():
        field = record._meta.get_field(name)
        if isinstance(field, models.CharField | models.IntegerField):
            try:
                field.clean(value, record)
            except ValidationError as error:
                raise Refused(*error.messages, field=name) from None
    return assign(record, **cleaned)
