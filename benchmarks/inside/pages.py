"""Whole requests, through every middleware and template, without a network."""

import time
from collections import defaultdict
from collections.abc import Iterator

from django.test import Client

from benchmarks.generator.plan import RESTRICTED_UNIT, YEARS
from benchmarks.generator.words import word
from cases.models import Case, Filing
from office import clock
from office.models import User
from office.web.tables import PAGE_SIZE

# They see a twentieth of a large unit's cases, and what was shared with them.
RESTRICTED = [f"clerk-{RESTRICTED_UNIT}-{number}" for number in range(2)]
OTHERS = {
    "clerk-0-0": "a clerk of the largest unit",
    "clerk-39-0": "a clerk of the mail room",
    "newcomer": "a clerk who sees nothing yet",
    "records_manager": "a records manager",
}


def addresses(user: User) -> Iterator[tuple[str, str]]:
    """Each with its group."""
    own = Case.objects.filter(clerk=user if user.case_set.exists() else None).order_by("pk")
    # For a clerk with restricted access, the last page of their own cases.
    deep = max(own.count() // PAGE_SIZE, 1) if own.exists() else 100
    yield from (("Home page", url) for url in ("/", "/my-work/"))
    for name in (
        "cases",
        "documents",
        "incoming",
        "outgoing",
        "assignments",
        "api/v1/cases",
        "api/v1/documents",
    ):
        yield "Lists", f"/{name}/"
    for query in (
        "state=open&mine=on",
        f"year={clock.today().year - 5}",
        "q=hałas",
        "sort=sign",
        "sort=title",
    ):
        yield "Lists", f"/cases/?{query}"
    yield from (("Lists, a deep page", f"/{name}/?page={deep}") for name in ("cases", "incoming", "outgoing"))
    yield "Lists, a deep page", f"/documents/?page={3 * deep}"
    for case in filter(None, (own.first(), own.filter(document_count__gt=5).last())):
        yield "A case or a document", f"/cases/{case.pk}/"
        yield "A case or a document", f"/documents/{Filing.objects.filter(case=case)[0].document_id}/"
        yield "Search", f"/search/?q={case.sign}"
    oldest = clock.today().year - YEARS + 1
    # In every record; in a fifth of the titles; rare; common and rare; two that never meet.
    for query in (
        "urzędu",
        "wniosku",
        word(3_000),
        f"miasto+{word(3_000)}",
        "skarga+umowa",
        f"miasto&year={oldest}",
    ):
        yield "Search", f"/search/?q={query}"
    yield "Search", "/search/?q=wniosku&type=document&page=50"


def signed_in(user: User) -> Client:
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)
    return client


def milliseconds(client: Client, url: str) -> float:
    started = time.perf_counter()
    response = client.get(url)
    assert response.status_code in (200, 302) and "/sign-in/" not in response.get("Location", ""), (
        url,
        response,
    )
    return 1000 * (time.perf_counter() - started)


def measure(runs: int) -> dict[str, dict[str, list[float]]]:
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for username in [*RESTRICTED, *OTHERS]:
        user = User.objects.get(username=username)
        client = signed_in(user)
        for group, url in addresses(user):
            milliseconds(client, url)  # Fills the caches.
            name = f"Beyond the target: all of these for {OTHERS[username]}" if username in OTHERS else group
            count = runs if username in OTHERS else 3 * runs
            found[name][f"`{url}`"] += [milliseconds(client, url) for _run in range(count)]
    return found
