"""The relations between a package's records, as links that can be followed. Safe to repeat."""

from collections.abc import Sequence

from cases.description import OWN_IDENTIFIER
from cases.models import Case, CaseLink, CaseState, Document, DocumentRelation, DocumentState, LinkKind
from formats.metadata.labels import INVERSE_RELATIONS
from office.changes import change
from office.queries import chunks
from transfer.exchange.importing.plan import Plan, PlannedCase, PlannedDocument

IS_DEKRETACJA = "jestDekretacja"


def link(plan: Plan) -> None:
    """Records that were made here keep the links that they have."""
    for documents in chunks([item for item in plan.documents if item.pk and (item.relations or item.parent)]):
        _link_documents(plan, documents)
    for cases in chunks([item for item in plan.cases.values() if item.relations]):
        _link_cases(plan, cases)


def _letter_of(plan: Plan, note: PlannedDocument) -> PlannedDocument | None:
    if note.parent:
        return plan.by_identifier.get((OWN_IDENTIFIER, note.parent))
    letters = [target for kind, target in note.relations if kind == IS_DEKRETACJA]
    return plan.by_identifier.get(letters[0]) if len(letters) == 1 else None


@change()
def _link_documents(plan: Plan, documents: Sequence[PlannedDocument]) -> None:
    relations, parents = set(), {}
    for document in documents:
        for kind, identifier in document.relations:
            target = plan.by_identifier.get(identifier)
            if target and target.pk and document.pk and target is not document:
                # Both ends may name the relation, and one row stands for both.
                inverse = INVERSE_RELATIONS.get(kind, kind)
                is_turned = inverse < kind
                relations.add(
                    (target.pk, document.pk, inverse) if is_turned else (document.pk, target.pk, kind)
                )
        letter = _letter_of(plan, document)
        # A note is erased with its letter, so it must be in no case that the letter is not in.
        follows = letter and not _letter_of(plan, letter) and set(document.signs) <= set(letter.signs)
        if follows and letter and letter.pk and document.pk:
            parents[document.pk] = letter.pk
    imported: set[int] = set()
    named = {*parents, *parents.values(), *(pk for relation in relations for pk in relation[:2])}
    for ids in chunks(list(named)):
        kept = Document.objects.filter(pk__in=ids, state=DocumentState.KEPT, origin__isnull=False)
        imported.update(kept.values_list("pk", flat=True))
    DocumentRelation.objects.bulk_create(
        (
            DocumentRelation(source_id=source, target_id=target, type=kind)
            for source, target, kind in sorted(relations)
            if source in imported and target in imported and len(kind) <= 40
        ),
        ignore_conflicts=True,
        batch_size=1000,
    )
    notes = [
        Document(pk=note, parent_id=letter) for note, letter in parents.items() if {note, letter} <= imported
    ]
    Document.objects.bulk_update(notes, ["parent"], batch_size=100)


@change()
def _link_cases(plan: Plan, cases: Sequence[PlannedCase]) -> None:
    pairs = set()
    for case in cases:
        for kind, sign in case.relations:
            if (other := plan.cases.get(sign)) and other is not case and case.pk and other.pk:
                if kind == "maOdniesienie":
                    pairs.add((case.pk, other.pk))
                elif kind == "odnosiSieDo":
                    pairs.add((other.pk, case.pk))
    named = Case.objects.filter(pk__in={pk for pair in pairs for pk in pair}, origin__isnull=False)
    imported = set(named.exclude(state=CaseState.DESTROYED).values_list("pk", flat=True))
    CaseLink.objects.bulk_create(
        (
            CaseLink(earlier_id=earlier, later_id=later, kind=LinkKind.RELATED)
            for earlier, later in sorted(pairs)
            if {earlier, later} <= imported
        ),
        ignore_conflicts=True,
    )
