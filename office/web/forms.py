"""Forms. One form reads an action's input from a page and from the API alike."""

import secrets
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.forms.renderers import TemplatesSetting
from django.urls import reverse_lazy
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from formats.categories import parse_category
from formats.dates import parse_vague_date
from formats.errors import FormatError
from formats.text import multi_line, single_line
from office.models import User
from office.store import Upload

EARLIEST_DATE, LATEST_DATE = date(1000, 1, 1), date(2999, 12, 31)
MAX_INTEGER = 2**31 - 1
MAX_ID_DIGITS = 18
MAX_LINE_FIELD = 200


class Renderer(TemplatesSetting):
    form_template_name = "web/form.html"
    field_template_name = "web/field.html"


class ActionForm(forms.Form):
    """Its cleaned values become the keyword arguments of the action's service."""

    # Start from the subject's own values.
    prefill: ClassVar[bool] = False
    # Shown only on demand, under "More".
    folded: ClassVar[tuple[str, ...]] = ()
    # Left off the page.
    api_only: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *args: Any, actor: User, subject: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        self.actor, self.subject = actor, subject
        if self.prefill:
            self.initial.update(
                {name: getattr(subject, name) for name in self.fields if hasattr(subject, name)}
            )
        self.prepare()

    def prepare(self) -> None:
        """Narrow the choices and set initial values for this actor and subject."""

    def offer(self, name: str, rows: QuerySet[Any]) -> None:
        """Set the rows from which a `RecordField` chooses."""
        self.fields[name].queryset = rows  # type: ignore[attr-defined]

    def arguments(self) -> dict[str, Any]:
        return dict(self.cleaned_data)

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.folded + self.api_only]

    def folded_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name in self.folded]

    def is_unfolded(self) -> bool:
        return self.is_bound and any(field.errors or field._has_changed() for field in self.folded_fields())  # type: ignore[attr-defined]


class LineField(forms.CharField):
    def __init__(self, *, max_length: int = MAX_LINE_FIELD, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)

    def to_python(self, value: Any) -> str:
        return single_line(super().to_python(value) or "")


class TextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def __init__(self, *, max_length: int = 5_000, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)

    def to_python(self, value: Any) -> str:
        return multi_line(super().to_python(value) or "")


class DateField(forms.DateField):
    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})
    input_formats = ["%Y-%m-%d", "%d.%m.%Y"]
    default_validators = [MinValueValidator(EARLIEST_DATE), MaxValueValidator(LATEST_DATE)]


class NumberField(forms.IntegerField):
    def __init__(self, *, min_value: int = 0, max_value: int = MAX_INTEGER, **kwargs: Any) -> None:
        super().__init__(min_value=min_value, max_value=max_value, **kwargs)


class ParsedField(LineField):
    """Text that a function of `formats` reads into its plain form."""

    def parse(self, text: str) -> str:
        raise NotImplementedError

    def to_python(self, value: Any) -> str:
        try:
            return self.parse(text) if (text := super().to_python(value)) else ""
        except FormatError as error:
            raise forms.ValidationError(str(error)) from error


class VagueDateField(ParsedField):
    def parse(self, text: str) -> str:
        return parse_vague_date(text)


class CategoryField(ParsedField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"label": _("Archival category"), "help_text": "A, B5, BE10, Bc", **kwargs})

    def parse(self, text: str) -> str:
        return str(parse_category(text))


class RevisionField(NumberField):
    """The revision that the editor saw; see `office.changes.require_revision`."""

    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False)


class IdempotencyKeyField(LineField):
    """Named `idempotency_key`: a form sent twice, or a request with the same Idempotency-Key, counts once."""

    widget = forms.HiddenInput

    def __init__(self) -> None:
        super().__init__(required=False, initial=secrets.token_hex)


def too_much_to_upload() -> str:
    return _("At most %(files)s files and %(size)s MB can be sent at once.") % {
        "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
        "size": settings.MAX_UPLOAD_BYTES >> 20,
    }


class _OneFile(forms.FileInput):
    """States the limits, so that the page can refuse before it sends anything."""

    def build_attrs(self, base_attrs: Any, extra_attrs: Any = None) -> dict[str, Any]:
        return super().build_attrs(base_attrs, extra_attrs) | {
            "data-max-bytes": str(settings.MAX_UPLOAD_BYTES),
            "data-max-files": str(settings.DATA_UPLOAD_MAX_NUMBER_FILES),
            "data-too-much": too_much_to_upload(),
        }


class UploadField(forms.FileField):
    """One file, as an `Upload`."""

    widget = _OneFile

    def clean(self, data: Any, initial: Any = None) -> Any:
        received = super().clean(data)
        return Upload(received.name, received.file) if received else None


class _ManyFiles(_OneFile):
    allow_multiple_selected = True


class UploadsField(UploadField):
    """Any number of files, as a list of `Upload`."""

    widget = _ManyFiles

    def clean(self, data: Any, initial: Any = None) -> Any:
        clean_one = super().clean
        return [upload for upload in map(clean_one, data or [None]) if upload]


class SearchableSelect(forms.Select):
    """A long list that narrows as one types."""

    def __init__(self) -> None:
        super().__init__(attrs={"data-searchable": ""})


class RemoteSelect(forms.Select):
    """For more rows than a page can hold. Only the chosen one is rendered; `route` suggests the others."""

    def __init__(self, route: str, query: str = "") -> None:
        super().__init__(attrs={"data-searchable": format_lazy("{}?{}", reverse_lazy(route), query)})

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> Any:
        rows: Any = self.choices
        ids = [typed for typed in value if typed.isdecimal() and len(typed) < MAX_ID_DIGITS]
        chosen = [("", ""), *map(rows.choice, rows.queryset.filter(pk__in=ids))]
        return forms.Select(choices=chosen).optgroups(name, value, attrs)

    def use_required_attribute(self, initial: Any) -> bool:
        return True


class RecordField(forms.ModelChoiceField):
    """One row, by id. Give it its rows with `offer` in the form's `prepare`."""

    def __init__(self, *, queryset: Any = None, **kwargs: Any) -> None:
        super().__init__(queryset, **{"empty_label": "—", **kwargs})


class ReasonForm(ActionForm):
    reason = TextField(label=_("Reason"))


class RemarksForm(ActionForm):
    remarks = TextField(label=_("Remarks"), required=False)
