"""Simple, hostile values in every filter and form, from a page and from the API."""

import json
import random
from collections import Counter
from urllib.parse import urlencode

from django import forms

from office.web.resources import RESOURCES
from tests.limits.filled import EXAMPLES, FILE_NAME, described, undone
from tests.test_routes import routes

TEXTS = [
    "a\0b", "\ud800", "\ufffe\x1b", "%_\\'\"<&{", " ", "²", "-1", "0", "2147483647", "9" * 17, "9" * 30, "9" * 5000,
    "1e999", "nan", "ż" * 199, "ż" * 1999, "0001", "9999", "0001-01-01", "1000-01-01", "2999-12-31", "9999-12-31",
]  # fmt: skip
JSON_VALUES = [None, True, 1.5, 10**30, [], [None], [[1]], {}, {"a\0": "\ud800"}, "\ud800", "a\0b"]
METADATA = [{"title": {"text": text}, "description": text} for text in ("a\0b", "\ud800", "\ufffe")]
# What pages read from the address by themselves.
PARAMETERS = ["page", "page_size", "sort", "id", "next", "q", "year", "case", "size", "unit", "from", "to"]
FILE_NAMES = ["a\0b.txt", ".", "\ufffe\x1b.xml", "ż" * 400 + ".csv", "a." + "ż" * 300]


def _accepts(field, text):
    try:
        field.clean([text] if getattr(field.widget, "allow_multiple_selected", False) else text)
    except forms.ValidationError:
        return False
    except Exception:
        pass  # The request will show it.
    return True


def _encoded(values):
    return urlencode(values, doseq=True, errors="surrogatepass")


class HostileVisitor:
    """It sends a sample of each form's possible requests, which grows with FUZZ_EXAMPLES."""

    def __init__(self, office):
        self.office, self.chance = office, random.Random(None if EXAMPLES else 8)
        self.faults, self.statuses = {}, Counter()

    def some(self, requests, count):
        return self.chance.sample(requests, min(count * (EXAMPLES or 1), len(requests)))

    def send(self, user, method, url, *body, **options):
        self.attempt(getattr(self.office.clients[user], method), url, *body, about=(url, body), **options)

    def attempt(self, request, *arguments, about, **options):
        with undone():
            try:
                response = request(*arguments, **options)
                b"".join(response)
            except Exception as error:
                self.faults.setdefault(described(error), f"{error!r:.200} {about!r:.600}")
            else:
                self.statuses[response.status_code] += 1

    def queries(self, fields):
        """Each value that a field lets through, alone; and each value in all fields at once."""
        alone = [{name: text} for name, field in fields.items() for text in TEXTS if _accepts(field, text)]
        return alone + [dict.fromkeys(fields, text) for text in TEXTS]

    def visit_lists(self):
        user = self.office.manager
        for resource in RESOURCES.values():
            fields = resource.filters(queryset=resource.visible(user)).form.fields if resource.filters else {}
            for query in self.some(self.queries(fields) if fields else [], 2):
                self.send(user, "get", f"/api/v1{resource.url()}?{_encoded(query)}")
            self.send(
                user, "get", f"{resource.url()}?{_encoded(dict.fromkeys(fields, self.chance.choice(TEXTS)))}"
            )

    def visit_addresses(self, urls):
        for url in urls:
            queries = [{name: text} for name in PARAMETERS for text in TEXTS]
            together = [dict.fromkeys(PARAMETERS, text) for text in TEXTS]
            for query in self.some([*together, *self.chance.sample(queries, 10)], 2):
                self.send(self.office.manager, "get", f"{url}?{_encoded(query)}")

    def fill_forms(self):
        for place in self.office.places:
            if place.is_open_action:
                self._fill_on_page(place)
                self._fill_through_api(place)

    def _fill_on_page(self, place):
        fields, sound = place.blank_form().fields, place.sound_values()
        typed = _typed(fields)
        # A page reads bytes that are no UTF-8 as U+FFFD.
        texts = [text.replace("\ud800", "\ufffd") for text in TEXTS]
        changes = [{name: text} for name, field in typed.items() for text in texts if _accepts(field, text)]
        posts = [(sound | change, FILE_NAME) for change in [{}, *changes]]
        posts += [(sound, name) for name in FILE_NAMES if typed != fields]
        for text in self.chance.sample(texts, 2) if typed else []:
            posts.append((dict.fromkeys(typed, text), ""))
            if EXAMPLES:
                self.send(place.user, "get", f"{place.url}?{_encoded(dict.fromkeys(typed, text))}")
        for values, file_name in self.some(posts, 1):
            self.attempt(self.office.post, place, values, file_name, about=(place.url, values, file_name))

    def _fill_through_api(self, place):
        typed = _typed(place.blank_form().fields)
        method, url = "post", f"/api/v1{place.url}"
        if place.offer.name == ("edit" if place.record else "new"):
            method, url = "patch" if place.record else "post", url.removesuffix(f"{place.offer.name}/")
        bodies = [dict.fromkeys(typed, value) for value in JSON_VALUES if typed]
        # These fields pass any JSON on, to be judged further in.
        structured = [name for name, field in typed.items() if isinstance(field, forms.JSONField)]
        bodies += [{name: value} for name in structured for value in [*JSON_VALUES, *METADATA]]
        for body in self.some(bodies, 1):
            self.send(place.user, method, url, json.dumps(body), content_type="application/json")


def _typed(fields):
    return {name: field for name, field in fields.items() if not isinstance(field, forms.FileField)}


def plain_addresses(office):
    """The routes that no resource declares, and one list."""
    ids = {name: pairs[0][1].pk for name, pairs in office.records.items() if pairs}
    others = [route for route in routes() if ":" not in route.name and route.method == "GET"]
    return ["/cases/", "/api/v1/cases/", *(route.url(ids) for route in others)]
