"""Run inside an installation: which pages make a query for each of their rows."""

import json
import re
from collections import Counter
from functools import partial
from unittest.mock import patch

from django.db import connection
from django.test import Client
from django.urls import get_resolver

from office.models import User
from office.web import fragments, tables
from office.web.resources import RESOURCES


def statements(client, url):
    """How often each statement is run, whatever its values and however long its lists of them."""
    found = Counter()

    def count(execute, sql, *rest):
        found[re.sub(r"%s(, %s)*|\b\d+\b", "?", sql)] += 1
        return execute(sql, *rest)

    with connection.execute_wrapper(count):
        assert client.get(url, follow=True).status_code == 200, url
    return found


def grown(few, many):
    """A statement that the few rows did not call for may run once, as a prefetch does."""
    return [f"{few[sql]} -> {times}: {sql[-300:]}" for sql, times in many.items() if times > max(few[sql], 1)]


def report(*usernames):
    """Each list and its API route, with one row on the page and with all, for whoever sees the most of it."""
    get_resolver().url_patterns  # noqa: B018
    users, compared, faults = User.objects.filter(username__in=usernames), [], {}
    clients = {user: Client(SERVER_NAME="localhost") for user in users}
    for user, client in clients.items():
        client.force_login(user)
        client.get("/")
    for name, resource in RESOURCES.items():
        counts = {user: resource.listed(user).count() for user in users if resource.right.held_by(user)}
        for user, count in counts.items():
            shown = set(resource.listed(user).values_list("pk", flat=True))
            assert shown == set(resource.visible(user).values_list("pk", flat=True)), (name, user)
            assert len(shown) == count, (name, user)
        # Of equals the first, who is no auditor and so is offered the most.
        client = clients[
            user := max(sorted(counts, key=lambda user: "auditor" in user.roles), key=counts.get)
        ]
        if counts[user] < 2:
            continue
        compared.append(name)
        with patch.object(fragments, "page_of", partial(tables.page_of, size=1)):
            one = statements(client, resource.url())
        api = f"/api/v1/{name}/"
        faults[resource.url()] = grown(one, statements(client, resource.url()))
        faults[api] = grown(statements(client, f"{api}?page_size=1"), statements(client, api))
    print(
        json.dumps({"compared": compared, "faults": {url: found for url, found in faults.items() if found}})
    )
