"""The demo's office, in which everybody holds every role, and real records for each route."""

import os
import traceback
from collections import defaultdict
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property

from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.db.models import Model
from django.test import Client
from django.urls import get_resolver

from formats.content import samples
from office import clock
from office.models import Job, Role, User
from office.web.forms import CategoryField, IdempotencyKeyField, VagueDateField
from office.web.resources import RESOURCES, Action, Offer, Resource
from tests.factories import PASSWORD
from tests.messages import ROOT

# Unset, the runs are short and the same each time.
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "0"))
RECORDS_TRIED = 3
FILE_NAME = "pismo.pdf"


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class FilledOffice:
    def __init__(self):
        people = User.objects.filter(is_system=False, is_active=True)
        self.manager = people.get(username="archiwista")
        people.filter(unit=None).update(unit=self.manager.unit)
        people.update(roles=Role.values)
        self.people = sorted(people, key=lambda user: (user != self.manager, user.pk))
        self.manager = self.people[0]
        self.clients = {user: Client() for user in self.people}
        for user, client in self.clients.items():
            client.force_login(user)

    def post(self, place, values, file_name):
        form = place.blank_form()
        for name, field in form.fields.items():
            if isinstance(field, forms.FileField) and file_name:
                values = values | {name: SimpleUploadedFile("x", sound_content())}
                values[name]._name = file_name  # As sent, and not as Django would clean it.
        return self.clients[place.user].post(place.url, values)

    def begin_everything(self):
        """Start one of whatever can be started, so that the steps of drafts are open too."""
        for place in self.places:
            if place.is_open_action and place.offer.creates not in (None, Job):
                self.post(place, place.sound_values(), FILE_NAME)
        del self.places, self.records

    @cached_property
    def records(self):
        """By resource, pairs of a person and a record that they see: a few in each state."""
        found = defaultdict(list)
        get_resolver().url_patterns  # noqa: B018  (declares the resources)
        for resource in RESOURCES.values():
            for user in self.people:
                kinds = defaultdict(list)
                for record in resource.visible(user).order_by("-pk")[: 400 if user == self.manager else 10]:
                    kinds[_kind(record)].append((user, record))
                found[resource.name] += [pair for pairs in kinds.values() for pair in pairs[:RECORDS_TRIED]]
        return found

    @cached_property
    def places(self):
        return list(self._places())

    def _places(self):
        """Every action and download, with a person and a record to whom and on which it is open, if any."""
        for name, pairs in self.records.items():
            resource = RESOURCES[name]
            for offer in (*resource.list_actions, *resource.list_downloads):
                user = next((user for user in self.people if offer.is_open_to(user)), self.manager)
                yield Place(resource, offer, user, None)
            for offer in (*resource.actions, *resource.downloads):
                if pairs:
                    yield Place(resource, offer, *next((p for p in pairs if offer.is_open_to(*p)), pairs[0]))


@dataclass(frozen=True)
class Place:
    resource: Resource
    offer: Offer
    user: User
    record: Model | None

    @property
    def url(self):
        return self.resource.url(self.offer.name, self.record)

    @property
    def is_open(self):
        return self.offer.is_open_to(self.user, *filter(None, [self.record]))

    @property
    def is_open_action(self):
        return isinstance(self.offer, Action) and self.is_open

    def sound_values(self):
        return {bound.name: value for bound in self.blank_form() if (value := sound_value(bound))}

    def blank_form(self):
        return self.offer.form(actor=self.user, subject=self.record)


def _kind(record):
    return tuple(getattr(record, field.name) for field in record._meta.fields if field.choices)


def sound_value(bound):
    """What a person might type in a field, so that the form's other fields reach the service."""
    field, offered = bound.field, bound.value()
    if isinstance(field, forms.FileField):
        return None
    if isinstance(field, IdempotencyKeyField) or (offered in (None, "", []) and not field.required):
        return ""
    if offered not in (None, "", [], False):
        return offered if isinstance(offered, list) else str(offered)
    if isinstance(field, forms.ModelChoiceField):
        return str(getattr(field.queryset.last(), "pk", ""))
    if isinstance(field, forms.ChoiceField):
        return next((str(value) for value, _label in field.choices if value), "")
    typed = {
        forms.BooleanField: "true",
        forms.DateField: str(clock.today()),
        forms.IntegerField: "1",
        forms.EmailField: "a@example.org",
        forms.JSONField: "{}",
        CategoryField: "B5",
        VagueDateField: "2020",
    }
    text = PASSWORD if "password" in bound.name else "2020" if "date" in bound.name else "Ab"
    return next((value for kind, value in typed.items() if isinstance(field, kind)), text)


@cache
def sound_content():
    return samples.text_pdf("Pismo", "Treść")


def described(error):
    """An exception and the last line of ours that it passed."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.startswith(str(ROOT))]
    return f"{frames[-1].filename}:{frames[-1].lineno}: {type(error).__name__}"
