"""The address book."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _

from cases.mail.fields import IdNumberField
from cases.mail.models import Contact
from cases.mail.parties import ADDRESS_FIELDS, NUMBER_FIELDS, PARTY_FIELDS, street_line, with_address
from cases.mail.selectors import contacts_matching
from cases.mail.serializers import ContactSerializer
from cases.mail.services import contacts
from cases.views.documents.forms import TEMPLATE, LaidOutForm
from cases.views.suggestions import MAX_TYPED, MOST_SUGGESTED
from office.models import User
from office.queries import alphabetical
from office.rights import READ_RECORDS, WORK_ON_RECORDS
from office.web.access import allow
from office.web.display import facts
from office.web.filters import LineFilter
from office.web.forms import LineField, RevisionField
from office.web.history import HISTORY
from office.web.navigation import in_menu
from office.web.resources import Action, Resource, register
from office.web.tables import Column


def _line(name: str) -> LineField:
    field: Any = Contact._meta.get_field(name)
    return LineField(label=field.verbose_name, max_length=field.max_length, required=not field.blank)


class ContactForm(LaidOutForm):
    name = _line("name")
    first_name = _line("first_name")
    street = _line("street")
    building = _line("building")
    flat = _line("flat")
    postcode = _line("postcode")
    town = _line("town")
    country = _line("country")
    email = forms.EmailField(label=_("E-mail"), required=False, max_length=254)
    phone = _line("phone")
    pesel = IdNumberField("PESEL")
    nip = IdNumberField("NIP")
    regon = IdNumberField("REGON")

    lines = (("name", "first_name"), ADDRESS_FIELDS[:-1], ("country", "email", "phone"), NUMBER_FIELDS)


class EditContactForm(ContactForm):
    revision = RevisionField()
    prefill = True


class ContactFilters(django_filters.FilterSet):
    q = LineFilter(label=_("Search"), method=lambda rows, name, text: contacts_matching(rows, text))


class Contacts(Resource[Contact]):
    name = "contacts"
    model = Contact
    title = _("Address book")
    right = READ_RECORDS
    serializer = ContactSerializer
    filters = ContactFilters
    ordering = (alphabetical("name"), "pk")
    empty = _("The address book is empty. Add an entry here, or tick the box when you register a letter.")
    columns = [
        Column(
            _("Name or surname"),
            lambda contact: f"{contact.name} {contact.first_name}",
            [alphabetical("name")],
            key="name",
            style="wide",
        ),
        Column(
            _("Street"),
            lambda contact: street_line(contact.street, contact.building, contact.flat, contact.town),
        ),
        Column(_("Town"), "town", [alphabetical("town")]),
        Column(_("E-mail"), "email"),
        Column("NIP", "nip"),
    ]
    panels = [HISTORY]
    list_actions = [
        Action(
            name="new",
            label=_("Add to the address book"),
            submit=_("Save"),
            right=WORK_ON_RECORDS,
            service=contacts.add_contact,
            form=ContactForm,
            template=TEMPLATE,
            creates=Contact,
            style="primary",
        )
    ]
    actions = [
        Action(
            name="edit",
            label=_("Edit the details"),
            submit=_("Save"),
            right=WORK_ON_RECORDS,
            service=contacts.edit_contact,
            form=EditContactForm,
            template=TEMPLATE,
            explanation=_("Documents that are already registered keep the details of their day."),
        ),
        Action(
            name="delete",
            label=_("Delete from the address book"),
            right=WORK_ON_RECORDS,
            service=contacts.delete_contact,
            explanation=_("The entry and the details in its history are erased. Documents do not change."),
            style="danger",
        ),
    ]

    def visible(self, user: User) -> QuerySet[Contact]:
        return Contact.objects.all()

    def facts(self, record: Contact) -> list[tuple[Any, object]]:
        return facts(record, *PARTY_FIELDS[2:])


CONTACTS = register(Contacts())
in_menu(CONTACTS, "registry", 30, WORK_ON_RECORDS)


@allow(WORK_ON_RECORDS)
def suggest_contacts(request: HttpRequest) -> JsonResponse:
    found = contacts_matching(Contact.objects.order_by("-pk"), request.GET.get("q", "")[:MAX_TYPED])
    suggestions = [
        {
            "label": with_address(party := contact.party),
            "fields": contact.details,
            "party": party.model_dump(),
        }
        for contact in found[:MOST_SUGGESTED]
    ]
    return JsonResponse(suggestions, safe=False)


urlpatterns = [path("suggest/contacts", suggest_contacts, name="suggest-contacts")]
