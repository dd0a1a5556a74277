"""Lets a form take the API's input, and describes it for OpenAPI."""

import json
from functools import cache
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from office.web.access import actor_of
from office.web.forms import ActionForm, IdempotencyKeyField, UploadsField

MANY = (forms.MultipleChoiceField, forms.ModelMultipleChoiceField)
PLAIN_FIELDS: dict[type[forms.Field], type[serializers.Field[Any, Any, Any, Any]]] = {
    forms.JSONField: serializers.JSONField,
    forms.FileField: serializers.FileField,
    forms.BooleanField: serializers.BooleanField,
    forms.DateField: serializers.DateField,
    forms.DateTimeField: serializers.DateTimeField,
    forms.ModelChoiceField: serializers.IntegerField,
    forms.FloatField: serializers.FloatField,
    forms.DecimalField: serializers.FloatField,
    forms.IntegerField: serializers.IntegerField,
}


def _as_typed(name: str, field: forms.Field, value: object) -> list[str]:
    """A JSON value as a browser would send it."""
    if value is None:
        return []
    if isinstance(field, forms.JSONField):
        return [json.dumps(value)]
    values = value if isinstance(value, list) and isinstance(field, MANY) else [value]
    if any(isinstance(item, list | dict) for item in values):
        raise ValidationError({name: [_("A single value is expected here.")]})
    if isinstance(field, forms.BooleanField) and not isinstance(value, bool):
        raise ValidationError({name: [_("Give true or false.")]})
    return [
        json.dumps(item) if isinstance(item, bool) else str(item).encode(errors="replace").decode()
        for item in values
    ]


def valid_form(form_class: type[ActionForm], request: Request, subject: Any) -> ActionForm:
    """A field that the request leaves out takes the value that the page would have offered."""
    if not isinstance(request.data, dict):
        raise ValidationError(_("A JSON object is expected."))
    blank = form_class(actor=actor_of(request), subject=subject)
    if (
        unknown := request.data.keys()
        - form_class.base_fields.keys()
        - blank.fields.keys()
        - {"csrfmiddlewaretoken"}
    ):
        raise ValidationError({ascii(name)[1:-1]: [_("There is no such field.")] for name in unknown})
    data = QueryDict(mutable=True)
    for name, field in blank.fields.items():
        if isinstance(field, forms.FileField):
            continue
        if isinstance(field, IdempotencyKeyField):
            data[name] = request.headers.get("Idempotency-Key", "")
        elif name not in request.data:
            offered = blank[name].value()
            if offered is not None:
                data.setlist(
                    name, [str(item) for item in (offered if isinstance(field, MANY) else [offered])]
                )
        elif isinstance(request.data, QueryDict):
            typed = request.POST.getlist(name)
            is_no = isinstance(field, forms.BooleanField) and typed in (["0"], ["no"], ["off"])
            data.setlist(name, ["false"] if is_no else typed)
        else:
            data.setlist(name, _as_typed(name, field, request.data[name]))
    form = form_class(data, request.FILES, actor=actor_of(request), subject=subject)
    require_valid(form)
    return form


def require_valid(form: forms.BaseForm) -> None:
    if not form.is_valid():
        errors = {name: [str(error) for error in errors] for name, errors in form.errors.items()}
        raise ValidationError(
            {name.replace("__all__", "non_field_errors"): texts for name, texts in errors.items()}
        )


def _described(field: forms.Field) -> serializers.Field[Any, Any, Any, Any]:
    options: dict[str, Any] = {"required": field.required and field.initial is None, "help_text": field.label}
    if custom := getattr(field, "api_field", None):
        return custom(**options)
    if isinstance(field, UploadsField):
        return serializers.ListField(child=serializers.FileField(), **options)
    if isinstance(field, forms.ModelMultipleChoiceField):
        return serializers.ListField(child=serializers.IntegerField(), **options)
    options["allow_null"] = not field.required
    for kind, described in PLAIN_FIELDS.items():
        if isinstance(field, kind):
            return described(**options)
    if choices := [value for value, _label in getattr(field, "choices", ()) if value]:
        many = isinstance(field, forms.MultipleChoiceField)
        return (serializers.MultipleChoiceField if many else serializers.ChoiceField)(
            choices=choices, **options
        )
    if isinstance(field, forms.MultipleChoiceField):
        return serializers.ListField(child=serializers.CharField(), **options)
    return serializers.CharField(
        max_length=getattr(field, "max_length", None), allow_blank=not field.required, **options
    )


@cache
def request_schema(form_class: type[ActionForm], name: str) -> type[serializers.Serializer[Any]] | None:
    fields = {
        field_name: _described(field)
        for field_name, field in form_class.base_fields.items()
        if not isinstance(field, IdempotencyKeyField)
    }
    return type(name, (serializers.Serializer,), fields) if fields else None
