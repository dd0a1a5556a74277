"""The address book. An entry is made only when a user asks for it."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from cases.mail import events
from cases.mail.models import Contact
from cases.mail.parties import ADDRESS_FIELDS, NUMBER_FIELDS, PARTY_FIELDS
from cases.services.describing import wrong_number
from formats.text import fold, single_line
from office import audit
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User
from office.rights import WORK_ON_RECORDS


def _checked(details: Mapping[str, str]) -> dict[str, str]:
    values = {name: single_line(details.get(name, "")) for name in PARTY_FIELDS}
    if not values["name"]:
        raise Refused(_("Give the name or the surname."), field="name")
    if any(values[name] for name in ADDRESS_FIELDS) and not values["town"]:
        raise Refused(_("An address needs its town."), field="town")
    for name in NUMBER_FIELDS:
        if values[name] and (fault := wrong_number(name, values[name])):
            raise Refused(fault, field=name)
    return values | {"email": values["email"].lower()}


def _save(contact: Contact) -> None:
    contact.words = fold(" ".join(filter(None, contact.details.values())))
    contact.save()


@change()
def add_contact(actor: User, **details: str) -> Contact:
    """The same details again give the same entry. Numbers may repeat: schools share their gmina's NIP."""
    WORK_ON_RECORDS.require(actor)
    values = _checked(details)
    if known := Contact.objects.filter(**values).first():
        return known
    contact = Contact(**values)
    _save(contact)
    audit.record(actor, events.CONTACT_ADDED, contact, name=str(contact))
    return contact


@change()
def edit_contact(actor: User, contact: Contact, *, revision: int | None = None, **details: str) -> None:
    WORK_ON_RECORDS.require(actor)
    require_revision(lock(contact), revision)
    if changed := assign(contact, **_checked(contact.details | details)):
        contact.revision += 1
        _save(contact)
        audit.record(actor, events.CONTACT_EDITED, contact, **changed)


@change()
def delete_contact(actor: User, contact: Contact) -> None:
    WORK_ON_RECORDS.require(actor)
    audit.erase_details(audit.events_of(lock(contact)))
    audit.record(actor, events.CONTACT_DELETED, contact)
    contact.delete()
