"""The database itself refuses to change or delete an audit event (poz. 1518 § 6 pkt 6).

The one update it lets through empties an event's details, while `office.audit.erase_details` has a row in
`office_erasure`. On SQLite a later migration that rebuilds the table must create the triggers again.
"""

from typing import Any

from django.db import migrations

KEPT = (
    "id", "at", "actor_id", "actor_name", "actor_post", "action", "subject_type", "subject_id", "case_id",
    "document_id", "details_digest", "hash",
)  # fmt: skip
REFUSAL = "'The audit trail is append-only.'"


def _is_erasure(same: str) -> str:
    unchanged = " AND ".join(f'NEW."{column}" {same} OLD."{column}"' for column in KEPT)
    return (
        f"NEW.details_json = '' AND NEW.salt = '' AND {unchanged} AND EXISTS (SELECT 1 FROM office_erasure)"
    )


CREATE = {
    "sqlite": [
        f"""CREATE TRIGGER audit_no_update BEFORE UPDATE ON office_auditevent WHEN NOT ({_is_erasure("IS")})
            BEGIN SELECT RAISE(ABORT, {REFUSAL}); END""",
        f"""CREATE TRIGGER audit_no_delete BEFORE DELETE ON office_auditevent
            BEGIN SELECT RAISE(ABORT, {REFUSAL}); END""",
        # INSERT OR REPLACE fires no delete trigger.
        f"""CREATE TRIGGER audit_no_replace BEFORE INSERT ON office_auditevent
            WHEN EXISTS (SELECT 1 FROM office_auditevent WHERE id = NEW.id)
            BEGIN SELECT RAISE(ABORT, {REFUSAL}); END""",
    ],
    "postgresql": [
        f"""CREATE FUNCTION guard_audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF TG_OP = 'UPDATE' THEN
                IF {_is_erasure("IS NOT DISTINCT FROM")} THEN RETURN NEW; END IF;
            END IF;
            RAISE integrity_constraint_violation USING MESSAGE = {REFUSAL};
            END $$""",
        "CREATE TRIGGER audit_no_update BEFORE UPDATE ON office_auditevent FOR EACH ROW EXECUTE FUNCTION guard_audit()",
        "CREATE TRIGGER audit_no_delete BEFORE DELETE ON office_auditevent FOR EACH ROW EXECUTE FUNCTION guard_audit()",
        "CREATE TRIGGER audit_no_replace BEFORE TRUNCATE ON office_auditevent EXECUTE FUNCTION guard_audit()",
    ],
}
DROP = {
    "sqlite": [f"DROP TRIGGER IF EXISTS audit_no_{name}" for name in ("update", "delete", "replace")],
    "postgresql": ["DROP FUNCTION IF EXISTS guard_audit CASCADE"],
}


def running(statements: dict[str, list[str]]) -> Any:
    def run(apps: Any, editor: Any) -> None:
        for statement in statements[editor.connection.vendor]:
            editor.execute(statement, None)

    return run


class Migration(migrations.Migration):
    dependencies = [("office", "0001_initial")]
    operations = [
        migrations.RunSQL("CREATE TABLE office_erasure (ordered integer)", "DROP TABLE office_erasure"),
        migrations.RunPython(running(CREATE), running(DROP)),
    ]
