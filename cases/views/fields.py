"""Form fields that choose a class, a case, a document or a colleague."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from cases.jrwa.models import JrwaClass
from cases.jrwa.selectors import filing_classes
from cases.models import Case, CaseState, Document
from cases.selectors.visibility import workable_cases
from formats.dates import local_day
from office.models import User
from office.web.display import as_text
from office.web.forms import RecordField, RemoteSelect, SearchableSelect


def case_label(case: Case) -> str:
    return f"{case} – {Truncator(case.title).chars(100)}"


def document_label(document: Document) -> str:
    return f"{Truncator(str(document)).chars(100)} ({as_text(local_day(document.registered_at))})"


def colleague_label(person: User) -> str:
    about = ", ".join(filter(None, (person.post, person.unit.symbol if person.unit else "")))
    return f"{person} ({about})" if about else str(person)


def open_cases_of(user: User) -> QuerySet[Case]:
    """Those into which the user can put a document."""
    return workable_cases(user).filter(state=CaseState.OPEN)


class FilingClassField(RecordField):
    """A final class of the JRWA in force."""

    def __init__(self, **kwargs: Any) -> None:
        defaults = {"label": _("JRWA class"), "help_text": _("Type a symbol or words of the heading.")}
        super().__init__(queryset=filing_classes(), widget=SearchableSelect(), **(defaults | kwargs))

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        if not filing_classes().exists():
            self.help_text = _(
                "There is no JRWA in force yet. Ask the archivist or the administrator to load it."
            )
        return super().get_bound_field(form, field_name)

    def label_from_instance(self, obj: JrwaClass) -> str:
        return f"{obj.symbol} {Truncator(obj.heading).chars(140)} ({obj.category or '?'})"


class CaseField(RecordField):
    """Set `queryset` in `prepare`. With `workable`, it suggests only the user's own open cases."""

    def __init__(self, *, workable: bool = False, **kwargs: Any) -> None:
        defaults = {"label": _("Case"), "help_text": _("Type a sign or words of the title.")}
        widget = RemoteSelect("suggest-cases", "workable=1" if workable else "")
        super().__init__(widget=widget, **(defaults | kwargs))

    def label_from_instance(self, obj: Case) -> str:
        return case_label(obj)


class DocumentField(RecordField):
    """Set `queryset` in `prepare`."""

    def __init__(self, **kwargs: Any) -> None:
        defaults = {"label": _("Document"), "help_text": _("Type words of the title.")}
        super().__init__(widget=RemoteSelect("suggest-documents"), **(defaults | kwargs))

    def label_from_instance(self, obj: Document) -> str:
        return document_label(obj)


class ColleagueField(RecordField):
    """Set `queryset` in `prepare`. Post and unit tell namesakes apart."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(label=_("Person"), widget=SearchableSelect(), **kwargs)

    def label_from_instance(self, obj: User) -> str:
        return colleague_label(obj)
