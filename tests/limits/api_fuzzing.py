"""schemathesis on every operation of the API, in this process. No request leaves a change behind."""

import re
import sys
from collections import Counter

import schemathesis
from django import forms
from django.core.signals import got_request_exception
from django.test.client import ClientHandler
from django.urls import resolve
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.errors import SerializationError
from schemathesis.specs.openapi import checks

from office.web.resources import Action
from tests.limits.filled import EXAMPLES, described, sound_value, undone

AS_JSON = {"Accept": "application/json"}
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


class ApiFuzzer:
    def __init__(self, office):
        self.office, self.user = office, office.manager
        self.handler = ClientHandler(enforce_csrf_checks=False)
        self.faults, self.statuses = {}, Counter()

    def application(self, environ, start_response):
        environ["HTTP_COOKIE"] = self.office.clients[self.user].cookies.output([], "", ";")
        with undone():
            response = self.handler(environ)
            body = b"".join(response)
        start_response(f"{response.status_code} {response.reason_phrase}", list(response.items()))
        return [body]

    def run(self, is_wanted=lambda operation: True):
        got_request_exception.connect(self._note_exception)
        try:
            schema = schemathesis.openapi.from_wsgi("/api/schema/", self.application, headers=AS_JSON)
            schema.config.generation.update(with_security_parameters=False)
            for found in schema.get_all_operations():
                if is_wanted(found.ok()):
                    self._fuzz(found.ok())
        finally:
            got_request_exception.disconnect(self._note_exception)

    def _note_exception(self, request, **_signal):
        self.faults.setdefault(described(sys.exception()), f"{request.get_full_path()} {sys.exception()!r}")

    def _aim(self, operation):
        """A real id for the address, and for the body real ids by field."""
        pairs = self.office.records.get(operation.path.split("/")[3]) or [(self.office.manager, None)]
        route = resolve(re.sub(r"\{\w+\}", "1", operation.path))
        name = {("post", "list"): "new", ("patch", "detail"): "edit"}.get((operation.method, route.url_name))
        wanted = route.namespace, name or route.url_name, "id" in route.kwargs
        for place in self.office.places:
            if (f"api-{place.resource.name}", place.offer.name, bool(place.record)) == wanted:
                form = place.blank_form() if isinstance(place.offer, Action) else []
                ids = {f.name: sound_value(f) for f in form if isinstance(f.field, forms.ModelChoiceField)}
                return place.user, place.record, ids
        return *pairs[0], {}

    def _fuzz(self, operation):
        self.user, record, ids = self._aim(operation)
        address = dict.fromkeys(re.findall(r"\{(\w+)\}", operation.path), 1)
        address |= {"id": record.pk} if record and address else {}
        modes = [GenerationMode.POSITIVE]
        takes_input = bool(operation.body or operation.query)
        if takes_input and EXAMPLES:
            modes.append(GenerationMode.NEGATIVE)
        for mode in modes:

            @settings(
                max_examples=(EXAMPLES or 2) if takes_input else 1,
                derandomize=not EXAMPLES,
                database=None,
                deadline=None,
                phases=[Phase.generate],
                suppress_health_check=list(HealthCheck),
            )
            @given(operation.as_strategy(mode, path_parameters=address))
            def send(case):
                if isinstance(case.body, dict):
                    case.body |= {name: _like(case.body[name], ids[name]) for name in ids.keys() & case.body}
                self._send(case)

            send()

    def _send(self, case):
        try:
            response = case.call()
        except SerializationError:
            return
        self.statuses[response.status_code] += 1
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            for failure in group.exceptions:
                key = f"{case.operation.label}: {failure.title}: {failure.message[:150]}"
                self.faults.setdefault(key, f"{failure.message[:600]} {case.query} {case.body!r:.300}")


def _like(generated, real):
    """The real id in the place of a made-up one."""
    if type(generated) is int:
        return real
    return (
        (real if isinstance(real, list) else [real])
        if isinstance(generated, list) and generated
        else generated
    )
