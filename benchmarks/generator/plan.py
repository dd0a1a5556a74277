"""Every random choice, as narrow temporary tables that `records` widens into the product's rows."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from hashlib import sha256
from itertools import accumulate
from random import Random

from benchmarks.generator import sql, words
from benchmarks.generator.office import Office
from cases import retention
from cases.description import as_json
from cases.search import tokens
from formats.metadata.model import Creator, Metadata
from formats.polish import index_terms
from office import clock
from office.models import User
from office.selectors import body_as_party, user_as_party

YEARS, TEXTS = 20, 4_000
RESTRICTED_UNIT = 1
# A letter that is in no case comes with one in this many of the last year's cases.
LOOSE_EVERY = 50


@dataclass(frozen=True)
class Shape:
    cases: int
    # Each run of cases has these numbers of documents, in a random order.
    documents: Sequence[int] = (1, 1, 2, 2, 2, 3, 3, 3, 4, 9)
    # All of category A and due for the state archive, rather than twenty years of a city.
    for_transfer: bool = False
    seed: int = 1


CASE_COLUMNS = (
    "is_case boolean, first_document integer, documents integer, clerk integer, class integer, title integer,"
    " year integer, number integer, sign_mark text, opened_on date, at {moment}, closed_on date, is_restricted boolean,"
    " due_action text, due_from date, intake_from date, archived_on date, incoming integer, outgoing integer"
)


def make_plan(office: Office, shape: Shape) -> None:
    chance = Random(shape.seed)
    sql.lookup(
        "plan_clerk",
        "name text, unit integer, unit_symbol text, unit_name text, party text, of_case text, of_letter text, tokens text",
        [_clerk_row(clerk) for clerks in office.clerks for clerk in clerks],
    )
    sql.lookup(
        "plan_class",
        "symbol text, heading text, category text, medium text, marks text",
        [
            (
                c.pk,
                c.symbol,
                c.heading,
                c.category,
                _medium(c.kept_on_paper),
                " ".join(tokens.class_marks(c.symbol)),
            )
            for c in office.classes
        ],
    )
    sql.lookup(
        "plan_title",
        "text text, tokens text",
        [
            (n, title, " ".join([*tokens.in_title(terms := index_terms(title)), *terms]))
            for n, title in enumerate(words.TITLES)
        ],
    )
    texts = [(words.surname(n), words.text(chance)) for n in range(min(TEXTS, 3 * shape.cases))]
    sql.lookup(
        "plan_text",
        "party text, text text, tokens text",
        [(n, party, text, " ".join(index_terms(f"{party} {text}"))) for n, (party, text) in enumerate(texts)],
    )
    moment = "text" if sql.is_sqlite() else "timestamptz"
    sql.lookup("plan_case", CASE_COLUMNS.format(moment=moment), _cases(office, shape, chance))
    sql.lookup("plan_place", "unused integer", [(n, 0) for n in range(max(*shape.documents, 3))])
    mail_room = office.clerks[-1]
    # A case begins with a letter, has its dekretacja next, and ends with the answer.
    sql.derived(
        "plan_document",
        f"""SELECT *, CASE WHEN role = 'incoming' THEN {mail_room[0].pk} + id % {len(mail_room)} ELSE clerk END AS author
        FROM (SELECT c.first_document + p.id AS id, c.id AS plan, c.is_case, c.clerk, c.class, c.title, c.year,
            c.opened_on AS day, c.at, c.closed_on IS NULL AS is_open, c.incoming, c.outgoing,
            p.id = 0 AS is_first, p.id = c.documents - 1 AS is_last,
            CAST((c.first_document + p.id) * CAST(7919 AS bigint) % {len(texts)} AS integer) AS text,
            CASE WHEN p.id = 0 AND c.incoming > 0 THEN 'incoming'
                WHEN p.id = c.documents - 1 AND c.outgoing > 0 THEN 'outgoing'
                WHEN p.id = 1 AND c.incoming > 0 THEN 'note' ELSE 'internal' END AS role
            FROM plan_case c JOIN plan_place p ON p.id < c.documents) documents ORDER BY id""",
    )
    sql.derived(
        "plan_event",
        """SELECT 3 * d.id + p.id AS id, p.id AS step, d.id AS document, d.plan, d.at, d.title,
            CASE WHEN p.id = 1 THEN d.author ELSE d.clerk END AS actor
        FROM plan_document d JOIN plan_place p
        ON p.id = 1 OR d.is_case AND (p.id = 0 AND d.is_first OR p.id = 2 AND d.is_last AND NOT d.is_open)
        ORDER BY 1""",
    )


def _medium(on_paper: bool) -> str:
    return "paper" if on_paper else "electronic"


def _clerk_row(clerk: User) -> tuple[object, ...]:
    assert clerk.unit
    party = user_as_party(clerk)
    of_case = as_json(Metadata(creators=[Creator(party=party)]))
    return (
        clerk.pk,
        str(clerk),
        clerk.unit.pk,
        clerk.unit.symbol,
        clerk.unit.name,
        party.model_dump_json(),
        json.dumps(of_case),
        _letter(party.model_dump(mode="json"), None),
        " ".join(index_terms(" ".join(tokens.readable_values(of_case)))),
    )


def _letter(creator: object, recipient: object) -> str:
    """Metadata with places for the title, the day and the other party's name."""
    metadata = {
        "creators": [{"party": creator}],
        "recipients": [{"party": recipient}] if recipient else [],
        "title": {"text": "@title"},
        "dates": [{"type": "stworzony", "on": "1999-09-09"}],
        "access": {"level": "metadane"},
        "type": {"category": "Text"},
    }
    return json.dumps(as_json(Metadata.model_validate(metadata)))


def incoming_letter() -> str:
    sender = {"kind": "person", "surname": "@party", "addresses": [{"town": "Łękowo", "street": "Polna"}]}
    return _letter(sender, body_as_party().model_dump(mode="json"))


@cache
def _due(category: str, on_paper: bool, closed_in: int) -> tuple[str | None, ...]:
    """The action, its day, and the day of the intake: still to come, or done."""
    closed = date(closed_in, 12, 31)
    due = retention.assess(category=category, medium=_medium(on_paper), closed=closed)
    intake = retention.intake_from(closed)
    intakes = (None, intake.isoformat()) if intake.year < clock.today().year else (intake.isoformat(), None)
    return due.action, due.due_from.isoformat() if due.due_from else None, *intakes


def _cases(office: Office, shape: Shape, chance: Random) -> Iterator[tuple[object, ...]]:
    today = clock.today()
    first, last = date(today.year - YEARS + 1, 1, 2), today
    classes = office.classes
    if shape.for_transfer:
        first, last = date(today.year - 14, 1, 2), date(today.year - 13, 1, 2)
        classes = [each for each in classes if each.category == "A" and not each.kept_on_paper]
    # The largest unit has a tenth of the cases, and each unit has a few classes that hold most of its own.
    places = range(len(office.units) - 1)
    unit_of = chance.choices(places, [1 / (place + 4) for place in places], k=shape.cases)
    ranks = range(min(len(classes), 30))
    rank_of = chance.choices(ranks, cum_weights=list(accumulate(1 / (n + 1) for n in ranks)), k=shape.cases)
    numbers: Counter[object] = Counter()
    counts: list[int] = []
    pk = document = 1
    for n, (place, rank) in enumerate(zip(unit_of, rank_of, strict=True)):
        counts = counts or chance.sample(shape.documents, len(shape.documents))
        documents, clerk = counts.pop(), chance.choice(office.clerks[place]).pk
        jrwa_class, title = classes[(7 * place + rank) % len(classes)], chance.randrange(len(words.TITLES))
        # Each year has more cases than the one before.
        opened = first + timedelta(int((last - first).days * (n / shape.cases) ** 0.8))
        closed = opened + timedelta(min(int(chance.expovariate(1 / 60)), 300))
        is_open = not shape.for_transfer and (closed >= today or chance.random() < 0.003)
        year, day = opened.year, opened.isoformat()
        numbers[series := (place, jrwa_class.pk, year)] += 1
        key = f"{office.units[place].symbol}.{jrwa_class.symbol}.{numbers[series]}.{year}".lower()
        is_restricted = place == RESTRICTED_UNIT or chance.random() < 0.02
        due = (
            ("none", None, None, None)
            if is_open
            else _due(jrwa_class.category, jrwa_class.kept_on_paper, closed.year)
        )
        came, went = chance.random() < 0.7, documents > 1 and chance.random() < 0.7
        numbers["in", year] += came
        numbers["out", year] += went
        common = (clerk, jrwa_class.pk, title, year, numbers[series], sha256(key.encode()).hexdigest()[:20])
        when = (day, f"{day} 09:00:00")
        yield (
            *(
                pk,
                True,
                document,
                documents,
                *common,
                *when,
                None if is_open else closed.isoformat(),
                is_restricted,
            ),
            *(*due, came * numbers["in", year], went * numbers["out", year]),
        )
        pk, document = pk + 1, document + documents
        if not shape.for_transfer and (today - opened).days < 365 and not n % LOOSE_EVERY:
            numbers["in", year] += 1
            yield (
                pk,
                False,
                document,
                1,
                *common,
                *when,
                None,
                False,
                "none",
                None,
                None,
                None,
                numbers["in", year],
                0,
            )
            pk, document = pk + 1, document + 1
