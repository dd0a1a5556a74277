"""The public interface as lines of text, so that a release's can be compared with today's."""

import re
from argparse import SUPPRESS
from pathlib import Path

from django.core.management import get_commands, load_command_class
from drf_spectacular.generators import SchemaGenerator

from ndap_rm.checks import known_variables
from ndap_rm.cli import PACKAGES, WITHOUT_DATA_FOLDER
from tests.messages import ROOT

RELEASES = Path(__file__).parent
# A line that ends so takes something away from a program: it may vanish, but may not be added.
DEMANDS = (" must be sent", " may be null")


def _kind(schema):
    if inner := schema.get("allOf"):
        return _kind(inner[0])
    if schema.get("type") == "array":
        return f"[{_kind(schema['items'])}]"
    # The width of a number follows from the database.
    if schema.get("type") == "string":
        return schema.get("format", "string")
    return schema.get("$ref", "").rpartition("/")[2] or schema.get("type", "any")


def _value(subject, schema, is_required, *, is_sent):
    yield f"{subject} is {_kind(schema)}"
    for choice in schema.get("items", schema).get("enum", ()):
        yield f"{subject} takes {choice!r}"
    if is_sent and is_required:
        yield f"{subject} must be sent"
    if schema.get("nullable"):
        yield f"{subject} takes null" if is_sent else f"{subject} may be null"


def api_lines(document):
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path}"
            yield f"{route} is {operation['operationId']}"
            for parameter in operation.get("parameters", ()):
                if parameter["in"] != "path":
                    subject = f"{route} ?{parameter['name']}"
                    yield from _value(subject, parameter["schema"], parameter.get("required"), is_sent=True)
            for media_type, body in operation.get("requestBody", {}).get("content", {}).items():
                yield f"{route} reads {_kind(body['schema'])} as {media_type}"
            for status, response in operation["responses"].items():
                if status.startswith("2"):
                    kinds = sorted({_kind(body["schema"]) for body in response.get("content", {}).values()})
                    yield f"{route} answers {status} {' '.join(kinds)}".strip()
    for name, schema in document["components"]["schemas"].items():
        yield f"{name} is {_kind(schema)}"
        for field, described in schema.get("properties", {}).items():
            is_required = field in schema.get("required", ())
            yield from _value(f"{name} .{field}", described, is_required, is_sent=name.endswith("Request"))


def command_lines():
    for name, app in get_commands().items():
        if app.partition(".")[0] in PACKAGES:
            options = load_command_class(app, name).create_parser("ndap-rm", name)._option_string_actions
            yield f"ndap-rm {name}"
            yield from (
                f"ndap-rm {name} {flag}" for flag, option in options.items() if option.help != SUPPRESS
            )
    for name, (module, _summary) in WITHOUT_DATA_FOLDER.items():
        source = (ROOT / f"{module.replace('.', '/')}.py").read_text(encoding="utf-8")
        yield f"ndap-rm {name}"
        yield from (f"ndap-rm {name} {flag}" for flag in re.findall(r'"(--?[a-z][a-z-]*)"', source))


def lines(document=None):
    document = document or SchemaGenerator().get_schema(public=True)
    return {*api_lines(document), *command_lines(), *(f"variable {name}" for name in known_variables())}


def breaks(released, current):
    """What a program written against `released` would trip over."""
    known = {line.partition(" is ")[0] for line in released if " is " in line}

    def is_of_old(line):
        subject = line.removesuffix(next(demand for demand in DEMANDS if line.endswith(demand)))
        # A new field that must be sent breaks an old request; a new field of an answer breaks nothing.
        return (subject.rpartition(" ")[0] if line.endswith(" must be sent") else subject) in known

    lost = {f"gone: {line}" for line in released - current if not line.endswith(DEMANDS)}
    return sorted(
        lost | {f"new: {line}" for line in current - released if line.endswith(DEMANDS) and is_of_old(line)}
    )
