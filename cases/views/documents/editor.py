"""A form field for all of the metadata: nested inputs on a page, and a JSON object in the API."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cases.views.documents.elements import DATES, Part, Party, items_of, parts_of
from formats.dates import display_date, parse_vague_date
from formats.errors import FormatError
from formats.metadata.model import Metadata
from formats.metadata.values import Element
from formats.metadata.xml import MetadataError, load_metadata

# Stands in a template for the path that documents.js gives the new element.
NEW_PATH = "__path__"
MAX_DEPTH = 12


def _joined(pieces: Iterable[SafeString]) -> SafeString:
    return mark_safe("".join(pieces))


def _nested(inputs: Mapping[str, Any], name: str) -> dict[str, Any]:
    """`name.a.0.b` gives a tree of dictionaries, with each text under the empty key."""
    tree: dict[str, Any] = {}
    for key in inputs:
        first, *steps = key.split(".", MAX_DEPTH)
        if first == name and steps and all(steps):
            branch = tree
            for step in steps:
                branch = branch.setdefault(step, {})
            branch[""] = inputs[key]
    return tree


def _typed_item(part: Part, branch: dict[str, Any]) -> Any:
    if part.element:
        return _typed(part.element, branch)
    text = branch.get("", "").strip()
    # The model reads every other date as people type it.
    if part.key == "Qualification.on":
        with suppress(FormatError):
            return parse_vague_date(text)
    return text


def _typed(element: type[Element], tree: dict[str, Any]) -> dict[str, Any]:
    """What was typed into an element, or nothing if it was left as it was offered."""
    kind = tree.get("kind", {}).get("") if element is Party else ""
    found, is_blank = {}, True
    for part in parts_of(element):
        if part.only_for not in ("", kind):
            continue
        branch = tree.get(part.name, {})
        if part.repeats:
            value = [item for step in branch if step and (item := _typed_item(part, branch[step]))]
        else:
            value = _typed_item(part, branch)
        if value:
            found[part.name] = value
            is_blank = is_blank and (value == part.default or part.key == "Party.kind")
    return {} if is_blank else found


def _as_people_write(text: str) -> str:
    try:
        return display_date(text) if "T" not in text and parse_vague_date(text) == text else text
    except FormatError:
        return text


class MetadataWidget(forms.Widget):
    use_fieldset = True

    def __init__(self, left_out: Iterable[str] = ()) -> None:
        super().__init__()
        self.parts = [part for part in parts_of(Metadata) if part.name not in left_out]
        # Messages by the path of their input.
        self.problems: dict[str, str] = {}

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        if name in data or f"{name}-shown" not in data:
            return data.get(name)
        typed, empty = _typed(Metadata, _nested(data, name)), Metadata().model_dump(mode="json")
        return json.dumps({part.name: typed.get(part.name, empty[part.name]) for part in self.parts})

    def id_for_label(self, id_: str) -> str:
        return ""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        try:
            entered = json.loads(value or "{}")
        except (ValueError, RecursionError):
            entered = {}
        templates = (
            (part.key, self._item(part, NEW_PATH, None)) for part in dict.fromkeys(self._addable(self.parts))
        )
        return format_html(
            '<div class="editor"><input type="hidden" name="{}-shown" value="1">{}{}</div>',
            name,
            self._body(self.parts, name, entered),
            format_html_join("", '<template data-part="{}">{}</template>', templates),
        )

    def _addable(self, parts: list[Part]) -> Iterator[Part]:
        for part in parts:
            if part.is_added_on_demand:
                yield part
            if part.element:
                yield from self._addable(parts_of(part.element))

    def _problem(self, path: str) -> SafeString:
        message = self.problems.get(path.partition(".")[2])
        template = '<p class="problem" id="id_{}-problem">{}</p>'
        return format_html(template, path, message) if message else SafeString()

    def _input(self, part: Part, path: str, value: Any) -> SafeString:
        text = part.default if value is None else str(value)
        problem = self._problem(path)
        attributes = format_html('id="id_{0}" name="{0}"', path)
        if problem:
            attributes += format_html(' aria-invalid="true" aria-describedby="id_{}-problem"', path)
        if choices := dict(part.choices):
            offered = ({} if part.default else {"": "—"}) | choices
            options = (
                (key, " selected" if key == text else "", label)
                for key, label in (offered | {text: offered.get(text, text)}).items()
            )
            listed = format_html_join("", '<option value="{}"{}>{}</option>', options)
            control = format_html("<select {}>{}</select>", attributes, listed)
        elif part.key == "Metadata.description":
            control = format_html('<textarea {} rows="3">{}</textarea>', attributes, text)
        else:
            shown = _as_people_write(text) if part.name in DATES else text
            template = '<input type="text" {} value="{}" placeholder="{}">'
            control = format_html(template, attributes, shown, part.example)
        return format_html(
            '<div class="field {}{}" data-key="{}"><label for="id_{}">{}</label>{}{}</div>',
            part.only_for, " invalid" if problem else "", part.key, path, part.label, control, problem,
        )  # fmt: skip

    def _item(self, part: Part, path: str, value: Any) -> SafeString:
        remove = SafeString()
        if part.is_added_on_demand:
            template = '<button type="button" class="button small" data-remove-part aria-label="{0}: {1}">{0}</button>'
            remove = format_html(template, _("Remove"), part.label)
        if not part.element:
            return format_html('<div class="element text">{}{}</div>', self._input(part, path, value), remove)
        return format_html(
            '<fieldset class="element" data-element="{}" data-path="{}"><legend>{}</legend>{}{}{}</fieldset>',
            part.element.__name__, path, part.label, self._problem(path),
            self._body(parts_of(part.element), path, value), remove,
        )  # fmt: skip

    def _body(self, parts: list[Part], path: str, value: Any) -> SafeString:
        values = value if isinstance(value, dict) else {}
        inputs, nested, buttons = [], [], []
        for part in parts:
            own, inner = values.get(part.name), f"{path}.{part.name}"
            if not part.is_added_on_demand:
                if part.element:
                    nested.append(self._item(part, inner, own))
                else:
                    inputs.append(self._input(part, inner, own))
                continue
            items = [
                self._item(part, f"{inner}.{index}" if part.repeats else inner, item)
                for index, item in enumerate(items_of(part, own))
            ]
            problem = self._problem(inner) if part.repeats else ""
            template = '<div class="{}" data-items="{}">{}</div>{}'
            nested.append(format_html(template, part.only_for, inner, _joined(items), problem))
            buttons.append(
                format_html(
                    '<button type="button" class="button small {0}" data-add-part="{1}" data-into="{2}"{3}{4}'
                    ' aria-label="{5}: {6}">+ {6}</button>',
                    part.only_for, part.key, inner, " data-repeats" if part.repeats else "",
                    " hidden" if items and not part.repeats else "", _("Add"), part.label,
                )
            )  # fmt: skip
        blocks = [
            format_html('<div class="row">{}</div>', _joined(inputs)),
            _joined(nested),
            format_html('<div class="actions">{}</div>', _joined(buttons)),
        ]
        # The outermost buttons come first, or a long record would hide what can be added to it.
        return _joined(reversed(blocks) if parts is self.parts else blocks)


class MetadataField(forms.JSONField):
    """Gives a `Metadata`. The elements that are sent replace those of `base`, and the others stay."""

    def __init__(self, *, left_out: Iterable[str] = ()) -> None:
        super().__init__(label=gettext_lazy("Metadata"), required=False, widget=MetadataWidget(left_out))
        self.base: dict[str, Any] = {}

    def bound_data(self, data: Any, initial: Any) -> Any:
        return forms.fields.InvalidJSONInput(data or "{}")

    def clean(self, value: Any) -> Metadata:
        try:
            sent = super().clean(value)
        except RecursionError:
            raise forms.ValidationError(_("The JSON is nested too deeply.")) from None
        except ValueError:  # A number with thousands of digits.
            raise forms.ValidationError(self.error_messages["invalid"]) from None
        try:
            return load_metadata(self.base | (sent or {}) if isinstance(sent, dict | None) else sent)
        except MetadataError as error:
            self.widget.problems = dict(error.problems)
            raise forms.ValidationError([_located(*problem) for problem in error.problems[:10]]) from None


def _located(path: str, message: str) -> str:
    """`creators.0.party.name` is named in the words of the page."""
    names: list[str] = []
    parts = parts_of(Metadata)
    for step in path.split("."):
        if step.isdecimal() and names:
            names[-1] += f" {int(step) + 1}"
        elif part := next((part for part in parts if part.name == step), None):
            names.append(part.label)
            parts = parts_of(part.element) if part.element else []
        elif step:
            names.append(ascii(step)[1:-1])
    return f"{' › '.join(names)}: {message}" if names else message
