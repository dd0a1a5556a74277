"""The whole metadata of a case or a document: what was entered, with what the system knows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Prefetch, QuerySet

from cases.models import Case, CaseKind, CaseLink, Document, DocumentFile, DocumentRelation, DocumentState
from formats.categories import Category, parse_category
from formats.dates import first_day, last_day
from formats.metadata.labels import INVERSE_RELATIONS
from formats.metadata.model import (
    CASE_SIGN,
    Access,
    DocumentType,
    EventDate,
    Format,
    Grouping,
    Identifier,
    Metadata,
    Qualification,
    Relation,
    Title,
)
from formats.metadata.values import MAX_LINE

OWN_IDENTIFIER = "ndap-rm"
SENDER_REFERENCE = "znak nadawcy"
# Keys in `tematyka/inne` (instrukcja kancelaryjna, annex 1).
DELIVERED_BY, SENT_BY = "sposób dostarczenia", "sposób wysyłki"
SEVERAL_FILES = "multipart/mixed"
_PLAIN_DEFAULTS = {
    name: field.default for name, field in Metadata.model_fields.items() if not field.default_factory
}


def as_json(metadata: Metadata) -> dict[str, Any]:
    return metadata.model_dump(
        mode="json", exclude_defaults=False, exclude_none=True, exclude=_empty(metadata)
    )


def _empty(metadata: Metadata) -> set[str]:
    return {name for name, default in _PLAIN_DEFAULTS.items() if getattr(metadata, name) == default}


def changed_elements(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    """The difference between two results of `as_json`, as an audit event keeps it."""
    return {
        name: _difference(before.get(name), after.get(name))
        for name in sorted(before.keys() | after.keys())
        if before.get(name) != after.get(name)
    }


def _difference(before: Any, after: Any) -> dict[str, Any]:
    """Of a list, only the items that went and those that came."""
    if isinstance(before, list) and isinstance(after, list):
        gone, come = (
            [item for item in before if item not in after],
            [item for item in after if item not in before],
        )
        if gone or come:
            return {"from": gone, "to": come}
    return {"from": before, "to": after}


def sender_reference(document: Document) -> str:
    """The sign under which an incoming letter's sender keeps it."""
    identifiers = document.metadata.get("identifiers", ())
    return next((given["value"] for given in identifiers if given["type"] == SENDER_REFERENCE), "")


def identifier_of(document: Document) -> Identifier:
    return Identifier(type=OWN_IDENTIFIER, value=document.identifier)


def with_descriptions(documents: QuerySet[Document]) -> QuerySet[Document]:
    """Fetch at once all that `describe_document` reads."""
    relations = DocumentRelation.objects.order_by("pk")
    return documents.prefetch_related(
        "files",
        Prefetch(
            "relations_from",
            relations.select_related("target").only("type", "source", "target__identifier", "target__state"),
        ),
        Prefetch(
            "relations_to",
            relations.select_related("source").only("type", "target", "source__identifier", "source__state"),
        ),
    )


def own_metadata(document: Document, files: Sequence[DocumentFile] | None = None) -> Metadata:
    """What was entered, with the identifier and the format. `files` are read if not given."""
    entered = document.entered()
    own = identifier_of(document)
    return entered.model_copy(
        update={
            "identifiers": entered.identifiers if own in entered.identifiers else [own, *entered.identifiers],
            "format": _format(list(document.files.all()) if files is None else files, entered.format),
        }
    )


def _format(files: Sequence[DocumentFile], entered: Format | None) -> Format | None:
    if not files:
        return entered
    size = {"size": str(sum(file.size for file in files)), "size_unit": "bajt"}
    if entered:
        return entered.model_copy(update=size)
    types = {file.media_type for file in files}
    pronom = ", ".join(dict.fromkeys(file.pronom_id for file in files if file.pronom_id))
    return Format(
        type=types.pop() if len(types) == 1 else SEVERAL_FILES,
        specification=f"PRONOM {pronom}"[:MAX_LINE] if pronom else "",
        **size,
    )


def _relation(kind: str | None, identifier: str) -> list[Relation]:
    return [Relation(type=kind, target=Identifier(type=OWN_IDENTIFIER, value=identifier))] if kind else []


def relations_of(document_ids: Sequence[int]) -> defaultdict[int, list[Relation]]:
    """The relations that `describe_document` finds, for many documents and without their rows."""
    found: defaultdict[int, list[Relation]] = defaultdict(list)
    links = DocumentRelation.objects.order_by("pk")
    own = links.filter(source__in=document_ids, target__state=DocumentState.KEPT)
    for pk, kind, identifier in own.values_list("source", "type", "target__identifier"):
        found[pk] += _relation(kind, identifier)
    inverse = links.filter(target__in=document_ids, source__state=DocumentState.KEPT)
    for pk, kind, identifier in inverse.values_list("target", "type", "source__identifier"):
        found[pk] += _relation(INVERSE_RELATIONS.get(kind), identifier)
    return found


@dataclass(frozen=True)
class Setting:
    """What its cases add to a document's metadata. The documents of the same cases can share one."""

    groupings: list[Grouping]
    qualification: Qualification | None
    is_restricted: bool


def setting_in(cases: Sequence[Case]) -> Setting:
    groupings = [
        Grouping(
            type=CASE_SIGN,
            code=case.sign,
            description=(case.class_heading or case.title or case.sign)[:MAX_LINE],
        )
        for case in cases
        if case.sign
    ]
    highest = max(
        (case for case in cases if case.category), key=lambda case: _rank(case.category), default=None
    )
    # The documents of a case that came in closed to the public came with levels of their own.
    is_restricted = any(
        case.is_restricted
        and not (case.is_imported and case.metadata.get("access", {}).get("level") == "niedostepne")
        for case in cases
    )
    return Setting(groupings, qualification_of(highest) if highest else None, is_restricted)


def access_in(setting: Setting, access: Access | None) -> Access | None:
    """A restricted case overrides the default level, but not a decision to publish the document."""
    if access and access.level == "metadane" and setting.is_restricted:
        return access.model_copy(update={"level": "niedostepne"})
    return access


def describe_document(document: Document, cases: Sequence[Case]) -> Metadata:
    """`cases` are those of its cases that the reader is given: the package's, or the user's."""
    links: list[tuple[str | None, Document]] = [
        (link.type, link.target) for link in document.relations_from.all()
    ]
    links += [(INVERSE_RELATIONS.get(link.type), link.source) for link in document.relations_to.all()]
    relations = [one for kind, other in links if other.is_kept for one in _relation(kind, other.identifier)]
    return placed(own_metadata(document), relations, setting_in(cases))


def placed(own: Metadata, relations: Sequence[Relation], setting: Setting) -> Metadata:
    """`describe_document` from its parts, for a caller that reads them for many documents at once."""
    named = {group.code for group in own.groupings if group.type == CASE_SIGN}
    qualification = setting.qualification
    if own.qualification and (not qualification or own.qualification.category == qualification.category):
        qualification = own.qualification
    return own.model_copy(
        update={
            "relations": own.relations
            + [relation for relation in relations if relation not in own.relations],
            "groupings": [group for group in setting.groupings if group.code not in named] + own.groupings,
            "qualification": qualification,
            "access": access_in(setting, own.access),
        }
    )


def _rank(category: str) -> tuple[bool, bool, int, bool]:
    return (parse_category(category) or Category("B")).rank


def qualification_of(case: Case) -> Qualification | None:
    if not case.category:
        return None
    return Qualification(
        category=case.category, on=case.qualified_on or case.opened_on, party=case.qualified_by
    )


def with_links(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Fetch at once all that `describe_case` reads."""
    return cases.prefetch_related(
        Prefetch("later_links", CaseLink.objects.select_related("later")),
        Prefetch("earlier_links", CaseLink.objects.select_related("earlier")),
    )


def describe_case(case: Case, access_levels: Sequence[str] | None = None) -> Metadata:
    """`access_levels` are those of its documents; they are read if not given."""
    entered = Metadata.model_validate(case.metadata)
    if access_levels is None:
        kept = case.documents.filter(state=DocumentState.KEPT)
        access_levels = list(kept.values_list("metadata__access__level", flat=True).distinct())
    levels = {level for level in access_levels if level}
    # A case of documents that differ is open in part (instrukcja kancelaryjna, annex 1 part D).
    level = "niedostepne" if case.is_restricted else levels.pop() if len(levels) == 1 else "metadane"

    dates = entered.dates
    span = entered.date_of("daty skrajne")
    if not (
        span
        and span.until
        and first_day(span.on) <= case.opened_on
        and last_day(span.until) >= (case.closed_on or case.last_day)
    ):
        span = EventDate(type="daty skrajne", on=case.first_day.isoformat(), until=case.last_day.isoformat())
        dates = [span, *(event for event in dates if event.type != "daty skrajne")]

    own = Identifier(type=CASE_SIGN, value=str(case))
    has_own = any(given.type == own.type and given.value == own.value for given in entered.identifiers)
    linked = [("maOdniesienie", link.later) for link in case.later_links.all()]
    linked += [("odnosiSieDo", link.earlier) for link in case.earlier_links.all()]
    relations = [
        Relation(type=kind, target=Identifier(type=CASE_SIGN, value=str(other))) for kind, other in linked
    ]
    kind = "Sprawa" if case.kind == CaseKind.CASE else "Dokumentacja nietworząca akt spraw"
    return entered.model_copy(
        update={
            "identifiers": entered.identifiers if has_own else [own, *entered.identifiers],
            "title": Title(
                text=case.title or str(case), language=entered.title.language if entered.title else ""
            ),
            "description": case.description,
            "dates": dates,
            "format": entered.format or Format(type="text/xml"),
            "type": entered.type or DocumentType(category="Collection", kind=kind),
            "access": entered.access or Access(level=level),  # type: ignore[arg-type]
            "qualification": qualification_of(case),
            "relations": entered.relations + [item for item in relations if item not in entered.relations],
        }
    )
