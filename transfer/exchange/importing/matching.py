"""Which of a package's records are here already, and what becomes of the others."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from cases import retention, signals
from cases.jrwa.models import JrwaClass
from cases.models import Case, CaseState, Document, DocumentFile, DocumentState, DueAction
from cases.selectors.visibility import visible_documents
from cases.services.imported import Provenance
from formats.signs import sign_key
from office.changes import change
from office.models import Unit, User
from office.queries import chunks
from transfer.exchange.importing import records
from transfer.exchange.importing.plan import CaseDraft, Note, Plan, PlannedCase, PlannedDocument
from transfer.exchange.models import Level, Origin

PREVIEWED = 100


def with_signs(signs: Sequence[str]) -> list[Case]:
    """By the index of signs' keys."""
    keys = {sign_key(sign)[:400] for sign in signs if sign}
    return list(Case.objects.filter(sign_key__in=keys, sign__in=signs).defer("metadata").order_by("pk"))


def match(actor: User, plan: Plan) -> None:
    matcher = _CaseMatcher(actor, plan)
    cases = list(plan.cases.values())
    for batch in chunks(cases):
        matcher.find_imported(batch)
    for batch in chunks(cases):
        matcher.settle(batch)
    taken: set[str] = set()
    for documents in chunks(plan.documents):
        _match_documents(actor, plan, documents, taken)
    for case in cases:
        if not case.is_new and (added := sum(document.is_new for document in case.documents)):
            message = (
                _("The case is here already. Documents that will be added to it: %(count)s.")
                if case.takes_documents
                else _(
                    "The case is here already, and stays as it is. Documents that will be in no case: %(count)s."
                )
            )
            plan.notes.append(Note(Level.WARNING, case.path, message % {"count": added}))


class _CaseMatcher:
    def __init__(self, actor: User, plan: Plan) -> None:
        self.actor, self.plan = actor, plan
        self._claimed: set[int] = set()
        self._given: set[str] = set()
        self._counts_from_event: dict[tuple[str, ...], bool] = {}

    def _claim(self, planned: PlannedCase, case: Case) -> None:
        planned.pk, planned.is_new = case.pk, False
        planned.is_destroyed = case.state == CaseState.DESTROYED
        planned.takes_documents = takes_documents(case) and not planned.higher_category
        self._claimed.add(case.pk)
        if case.sign and case.sign != planned.sign:
            self.plan.renamed[planned.sign] = case.sign

    def find_imported(self, batch: Sequence[PlannedCase]) -> None:
        origins = Origin.objects.filter(key__in=[planned.key for planned in batch]).exclude(case=None)
        found = {origin.key: origin.case for origin in origins.select_related("case").defer("xml")}
        for planned in batch:
            if case := found.get(planned.key):
                self._claim(planned, case)

    def settle(self, batch: Sequence[PlannedCase]) -> None:
        drafts: list[CaseDraft] = [self.plan.spool.get(planned.place) for planned in batch]
        namesakes = defaultdict(list)
        for case in with_signs([draft.case.sign for draft in drafts]):
            namesakes[case.sign].append(case)
        for planned, draft in zip(batch, drafts, strict=True):
            case = draft.case
            # It may have been exported from here.
            for other in namesakes[case.sign]:
                is_same = other.opened_on == case.opened_on and (
                    other.title == case.title or other.state == CaseState.DESTROYED
                )
                if planned.is_new and is_same and other.pk not in self._claimed:
                    self._claim(planned, other)
            if case.class_symbol and not case.class_heading:
                case.class_heading = planned.heading
        self._try_classes([draft for planned, draft in zip(batch, drafts, strict=True) if planned.is_new])
        for planned, draft in zip(batch, drafts, strict=True):
            case = draft.case
            if planned.is_new:
                self._prepare(planned, draft, is_taken=bool(namesakes[case.sign]))
            if len(self.plan.preview["cases"]) < PREVIEWED:
                self.plan.preview["cases"].append(_previewed(planned, case))

    def _prepare(self, planned: PlannedCase, draft: CaseDraft, *, is_taken: bool) -> None:
        case = draft.case
        may_repeat = records.is_old_paper(case) and not planned.documents
        is_taken = is_taken or case.sign in self._given or not case.sign
        if len(case.sign) > records.MAX_SIGN or (is_taken and not may_repeat):
            free = self._free_sign(case.sign or planned.sign)
            message = _("The sign %(sign)s is taken or too long, so the case gets the sign %(free)s.")
            draft.warnings.append(message % {"sign": case.sign, "free": free})
            case.sign = free
        if not may_repeat:
            self._given.add(case.sign)
            if case.sign != planned.sign:
                self.plan.renamed[planned.sign] = case.sign
        counts_from_event = self._counts_from_event[_class_key(draft)]
        records.weigh_retention(
            draft, counts_from_event=counts_from_event, higher_category=planned.higher_category
        )
        due = retention.assess(
            category=case.category,
            medium=case.medium,
            closed=case.closed_on,
            counts_from_event=counts_from_event,
            event=case.trigger_on,
        )
        self.plan.undecided_count += due.action == DueAction.UNDECIDED
        self.plan.notes += [Note(Level.WARNING, planned.path, text) for text in draft.warnings]
        planned.place = self.plan.spool.put(draft)

    def _free_sign(self, sign: str) -> str:
        numbered = (f"{sign[: records.MAX_SIGN - 10]} ({number})" for number in count(2))
        return next(
            free
            for free in numbered
            if free not in self.plan.cases and free not in self._given and not with_signs([free])
        )

    def _try_classes(self, drafts: Sequence[CaseDraft]) -> None:
        """Find each unit and class as the import will find it, and roll back those that had to be made."""
        untried = {
            _class_key(draft): draft for draft in drafts if _class_key(draft) not in self._counts_from_event
        }
        if not untried:
            return
        with change():
            provenance = Provenance(self.actor)
            for draft in untried.values():
                records.attribute(draft, provenance)
            transaction.set_rollback(True)
        cases = [draft.case for draft in untried.values()]
        units = set(Unit.objects.filter(pk__in=[case.unit_id for case in cases]).values_list("pk", "symbol"))
        classes = set(
            JrwaClass.objects.filter(pk__in=[case.jrwa_class_id for case in cases]).values_list(
                "pk", "symbol"
            )
        )
        for key, case in zip(untried, cases, strict=True):
            unit, known = case.unit, case.jrwa_class
            self._counts_from_event[key] = bool(known and known.trigger_event)
            if unit and (unit.pk, unit.symbol) not in units:
                self._list_unknown("units", unit.symbol, unit.name)
            if known and (known.pk, known.symbol) not in classes:
                self._list_unknown("classes", known.symbol, known.heading)
            case.unit = case.jrwa_class = None

    def _list_unknown(self, kind: str, symbol: str, name: str) -> None:
        listed = self.plan.preview[kind]
        if len(listed) < PREVIEWED and all(entry["symbol"] != symbol for entry in listed):
            listed.append({"symbol": symbol, "name": "" if name == symbol else name})


def _class_key(draft: CaseDraft) -> tuple[str, ...]:
    case = draft.case
    return case.unit_symbol, case.class_symbol, case.class_heading, draft.given_category


def takes_documents(case: Case) -> bool:
    """A case may come in several packages, as long as nobody has built on what it held."""
    return (
        case.is_imported
        and case.state == CaseState.CLOSED
        and not (case.is_frozen or case.appraised_on)
        and not any(answer for _receiver, answer in signals.case_reliance_asked.send(Case, case=case))
    )


def _previewed(planned: PlannedCase, case: Case) -> dict[str, Any]:
    return {
        "sign": case.sign,
        "title": case.title,
        "opened_on": case.opened_on.isoformat(),
        "closed_on": case.last_day.isoformat(),
        "category": case.category,
        "document_count": len(planned.documents),
        "is_new": planned.is_new,
    }


def _match_documents(actor: User, plan: Plan, batch: Sequence[PlannedDocument], taken: set[str]) -> None:
    origins = Origin.objects.filter(key__in=[document.key for document in batch]).exclude(document=None)
    by_key = dict(origins.order_by("pk").values_list("key", "document"))
    named = Document.objects.filter(identifier__in={document.identifier for document in batch})
    by_identifier = dict(named.values_list("identifier", "pk"))
    ids = {*by_key.values(), *by_identifier.values()}
    states = dict(Document.objects.filter(pk__in=ids).values_list("pk", "state"))
    emptied = DocumentFile.objects.filter(document=OuterRef("pk"), stored=None)
    whole = visible_documents(actor).filter(~Exists(emptied), pk__in=ids, state=DocumentState.KEPT)
    usable = set(whole.values_list("pk", flat=True))
    checksums = defaultdict(list)
    for owner, sha256 in DocumentFile.objects.filter(document__in=ids).values_list("document", "sha256"):
        checksums[owner].append(sha256)

    for document in batch:
        pk = by_key.get(document.key)
        if (namesake := by_identifier.get(document.identifier)) and document.identifier not in taken:
            is_same = checksums[namesake] == [file.sha256 for file in document.files]
            if is_same or not document.files or states[namesake] != DocumentState.KEPT:
                pk = pk or namesake
        if namesake or document.identifier in taken:
            taken.add(document.identifier)
            document.identifier = ""
        taken.add(document.identifier)
        homes = [plan.cases[sign] for sign in document.signs]
        if pk in usable:
            document.pk, document.is_new = pk, False
        elif pk:
            # One that was destroyed with another case is needed again by a new one; a removed one never is.
            document.is_new = states[pk] != DocumentState.REMOVED and any(home.is_new for home in homes)
        elif homes:
            document.is_new = not all(home.is_destroyed for home in homes)
