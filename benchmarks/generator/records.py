"""The plan, widened into the product's own tables."""

from django.core.management.color import no_style
from django.db import connection

from benchmarks.generator import sql
from benchmarks.generator.office import make_office
from benchmarks.generator.plan import Shape, incoming_letter, make_plan
from benchmarks.generator.sql import hexadecimal, insert, typed
from cases import events
from cases.content.models import FileContent
from cases.flow.models import Assignment, WaitingLetter
from cases.mail.models import IncomingItem, Original, OutgoingItem, PaperStore
from cases.models import Case, Document, DocumentFile, Filing, Grant
from cases.search.models import CaseEntry, DocumentEntry
from cases.search.tokens import IDS_IN_BLOCK
from ndap_rm.installation import prepare_data_folder
from office.models import AuditEvent, Counter, StoredFile

LOADED = (
    Case, Document, Filing, StoredFile, DocumentFile, FileContent, IncomingItem, OutgoingItem, Original, Grant,
    Assignment, WaitingLetter, AuditEvent, CaseEntry, DocumentEntry,
)  # fmt: skip
CASES = (
    "plan_case c JOIN plan_clerk u ON u.id = c.clerk JOIN plan_class k ON k.id = c.class"
    " JOIN plan_title t ON t.id = c.title WHERE c.is_case"
)
DOCUMENTS = (
    "plan_document d JOIN plan_clerk a ON a.id = d.author JOIN plan_title t ON t.id = d.title"
    " JOIN plan_text x ON x.id = d.text"
)
SIGN = "u.unit_symbol || '.' || k.symbol || '.' || c.number || '.' || c.year"
DIRECTION = "CASE WHEN d.role = 'note' THEN 'internal' ELSE d.role END"
FILE_SIZE = 130_000


def generate(**shape: object) -> None:
    prepare_data_folder()
    office = make_office()
    with sql.loading(*LOADED):
        make_plan(office, Shape(**shape))  # type: ignore[arg-type]
        for step in (_cases, _documents, _registers, _work, _events, _search_entries):
            step()
    for statement in connection.ops.sequence_reset_sql(no_style(), LOADED):
        sql.run(statement)
    if not sql.is_sqlite():
        # As autovacuum would have done by now.
        sql.run("ANALYZE")


def _cases() -> None:
    copied = ("id", "year", "number", "opened_on", "closed_on", "is_restricted", "due_action", "due_from")
    insert(
        Case(revision=5),
        CASES,
        **{name: f"c.{name}" for name in (*copied, "intake_from", "archived_on")},
        **dict.fromkeys(("qualified_on", "earliest_document_on", "latest_document_on"), "c.opened_on"),
        medium="k.medium",
        volumes="CASE WHEN k.medium = 'paper' THEN 1 ELSE 0 END",
        state="CASE WHEN c.closed_on IS NULL THEN 'open' ELSE 'closed' END",
        sign=SIGN,
        sign_key=f"lower({SIGN})",
        title="t.text || ' ' || (c.id % 199 + 1)",
        unit_id="u.unit",
        unit_symbol="u.unit_symbol",
        unit_name="u.unit_name",
        jrwa_class_id="k.id",
        class_symbol="k.symbol",
        class_heading="k.heading",
        category="k.category",
        clerk_id="u.id",
        clerk_name="u.name",
        metadata=typed("u.of_case", "jsonb"),
        qualified_by=typed("u.party", "jsonb"),
        document_count="c.documents",
        size=f"c.documents * {FILE_SIZE}",
        created_at="c.at",
    )
    series = "'case:' || u.unit_symbol || '.' || k.symbol || '.' || c.year"
    insert(Counter(), f"{CASES} GROUP BY 1", series=series, last="max(c.number)")


def _digest(number: str) -> str:
    return f"{hexadecimal(f'CAST({number} AS bigint) * 2654435761 % 4294967291', 8)} || {hexadecimal(number, 56)}"


def _documents() -> None:
    letter = f"CASE WHEN d.role = 'incoming' THEN replace('{incoming_letter()}', '@party', x.party) ELSE a.of_letter END"
    metadata = f"replace(replace({letter}, '@title', t.text), '1999-09-09', CAST(d.day AS text))"
    insert(
        Document(size=FILE_SIZE),
        DOCUMENTS,
        id="d.id",
        identifier=f"{hexadecimal('d.id', 8)} || '-0000-4000-8000-' || {hexadecimal('d.id', 12)}",
        direction=DIRECTION,
        is_filed="d.is_case",
        metadata=typed(metadata, "jsonb"),
        title="t.text",
        correspondent="CASE WHEN d.role IN ('incoming', 'outgoing') THEN x.party ELSE '' END",
        dated="CAST(d.day AS text)",
        earliest_on="d.day",
        latest_on="d.day",
        parent_id="CASE WHEN d.role = 'note' THEN d.id - 1 END",
        unit_id="a.unit",
        registered_by_id="a.id",
        registered_at="d.at",
    )
    insert(Filing(), "plan_document WHERE is_case", id="id", case_id="plan", document_id="id", filed_at="at")
    # The first two digits choose the folder in the store.
    stored = typed(f"{hexadecimal('id % 256', 2)} || {hexadecimal('id', 30)}", "uuid")
    insert(StoredFile(size=FILE_SIZE), "plan_document", id=stored, sha256=_digest("id"))
    file = DocumentFile(name="pismo.pdf", size=FILE_SIZE, media_type="application/pdf", pronom_id="fmt/18")
    insert(file, "plan_document", id="id", document_id="id", stored_id=stored, sha256=_digest("id"))
    content = FileContent(format_name="Acrobat PDF 1.4", page_count=1)
    insert(content, "plan_document d JOIN plan_text x ON x.id = d.text", file_id="d.id", text="x.text")


def _registers() -> None:
    entry = {
        "id": "d.id",
        "document_id": "d.id",
        "year": "d.year",
        "unit_id": "a.unit",
        "registered_by_id": "a.id",
        "registered_at": "d.at",
    }
    came, went = (f"{DOCUMENTS} WHERE d.role = '{role}'" for role in ("incoming", "outgoing"))
    item = entry | {"correspondent": "x.party"}
    insert(IncomingItem(method="post"), came, **item, number="d.incoming", received_on="d.day")
    insert(OutgoingItem(method="registered"), went, **item, number="d.outgoing", sent_on="d.day")
    store = PaperStore.objects.create(name="Skład chronologiczny")
    insert(Original(store=store, section="scanned"), f"{came} AND d.id % 2 = 0", **entry, number="d.incoming")
    for series, number in (
        ("mail:incoming:", "incoming"),
        ("mail:outgoing:", "outgoing"),
        (f"paper:{store.pk}:scanned:", "incoming"),
    ):
        insert(Counter(), "plan_case GROUP BY 1", series=f"'{series}' || year", last=f"max({number})")


def _work() -> None:
    """One case in fifty is shared with a clerk of another unit, and each open dekretacja gives access."""
    first, clerks = sql.run("SELECT min(id), count(*) FROM plan_clerk")[0]
    insert(
        Grant(),
        "plan_case WHERE is_case AND id % 50 = 0",
        id="2 * id",
        case_id="id",
        user_id=f"{first} + id / 50 * 37 % {clerks}",
        granted_by_id="clerk",
        granted_at="at",
    )
    notes = "plan_document d JOIN plan_clerk u ON u.id = d.clerk WHERE d.role = 'note'"
    holder = {"document_id": "d.id - 1", "user_id": "d.clerk"}
    given = {"granted_by_id": "d.clerk", "granted_at": "d.at"}
    insert(Grant(can_edit=True), f"{notes} AND d.is_open", id="2 * d.id + 1", **holder, **given)
    insert(
        Assignment(purpose="lead", assigned_by_name="Jan Wójcicki"),
        notes,
        id="d.id",
        note_id="d.id",
        **holder,
        deadline="d.day",
        assigned_by_id="d.clerk",
        assigned_at="d.at",
        assignee_name="u.name",
        state="CASE WHEN d.is_open THEN 'open' ELSE 'done' END",
        grant_id="CASE WHEN d.is_open THEN 2 * d.id + 1 END",
    )
    insert(WaitingLetter(), "plan_document WHERE NOT is_case", document_id="id")


def _events() -> None:
    opened, registered, closed = events.CASE_OPENED, events.DOCUMENT_REGISTERED, events.CASE_CLOSED
    insert(
        AuditEvent(actor_post="inspektor", salt="0" * 32, details_digest="0" * 64, hash="0" * 64),
        "plan_event e JOIN plan_clerk u ON u.id = e.actor JOIN plan_title t ON t.id = e.title",
        id=f"e.id + {AuditEvent.objects.count()}",
        at="e.at",
        actor_id="u.id",
        actor_name="u.name",
        action=f"CASE e.step WHEN 0 THEN '{opened.code}' WHEN 1 THEN '{registered.code}' ELSE '{closed.code}' END",
        subject_type="CASE WHEN e.step = 1 THEN 'cases.document' ELSE 'cases.case' END",
        subject_id="CAST(CASE WHEN e.step = 1 THEN e.document ELSE e.plan END AS text)",
        case_id="CASE WHEN e.step != 1 THEN e.plan END",
        document_id="CASE WHEN e.step = 1 THEN e.document END",
        details_json=f"""'{{"_seal":"{"0" * 64}","title":"' || t.text || '"}}'""",
    )


def _search_entries() -> None:
    """The tokens that `cases.search.indexing` would give."""
    insert(
        CaseEntry(),
        CASES,
        id="c.id",
        tokens=f"'_block_' || (c.id / {IDS_IN_BLOCK}) || ' _case_' || c.id || ' _unit_' || u.unit || ' _year_' || c.year"
        " || ' ' || k.marks || ' _sign_' || c.sign_mark || ' ' || t.tokens || ' ' || u.tokens || ' '"
        f" || replace(lower({SIGN}), '.', ' ') || ' _' || replace(lower({SIGN}), '.', ' _')",
    )
    place = (
        "CASE WHEN d.is_case THEN ' _case_' || d.plan || ' _unit_' || u.unit || ' ' || k.marks"
        " ELSE ' _person_' || a.id || ' _unit_' || a.unit END"
    )
    insert(
        DocumentEntry(),
        f"{DOCUMENTS} JOIN plan_clerk u ON u.id = d.clerk JOIN plan_class k ON k.id = d.class",
        id="d.id",
        tokens=f"'_block_' || (d.id / {IDS_IN_BLOCK}) || ' _direction_' || {DIRECTION} || ' _year_' || d.year"
        f" || {place} || ' ' || t.tokens || ' ' || x.tokens",
    )
    if sql.is_sqlite():
        for model in (CaseEntry, DocumentEntry):
            index = f"{model._meta.db_table}_index"
            sql.run(f"INSERT INTO {index} ({index}) VALUES ('rebuild')")
