"""Random histories of an office, checked against a model that knows only the law.

NDAP_RM_DISPOSAL_SEEDS=200 lives through more of them.
"""

import os
import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction

from cases.models import Case, Document
from cases.services import filing, holds, lifecycle, qualification
from disposal.models import Disposal, DisposalItem, Stage
from disposal.printouts import sets
from disposal.services import consents, lists, orders, outcomes, review
from office import clock, jobs, store
from office.errors import Refused
from office.integrity.chain import chain_faults
from office.models import Job, Verdict
from tests.disposal.procedure import make_folder, rows
from tests.factories import make_case, make_document, upload

SEEDS = int(os.environ.get("NDAP_RM_DISPOSAL_SEEDS", "3"))
ROUNDS = 7
WAITING = timedelta(days=7)
YEARS = {"Bc": 0, "B2": 2, "B5": 5, "BE10": 10, "BE2": 2, "B50": 50}


@dataclass
class Known:
    """What the model knows of a record, from the steps that succeeded."""

    category: str
    closed_on: date | None
    is_paper: bool = False
    holds: int = 0
    is_on_loan: bool = False
    # Each of these is the (category, closed_on) that it was given for.
    approved: object = None
    appraised: object = None
    consented: object = None
    consent_ends: date = date.max
    ordered_on: date | None = None
    documents: set = field(default_factory=set)

    @property
    def now(self):
        return self.category, self.closed_on

    def require_destroyable(self, today, class_is_held):
        assert self.closed_on, "open"
        assert self.category in YEARS, f"category {self.category}"
        assert today.year > self.closed_on.year + YEARS[self.category], "early"
        assert not self.holds and not class_is_held, "held"
        assert not self.is_on_loan, "on loan"
        assert self.approved == self.now, "not approved"
        assert self.ordered_on and today >= self.ordered_on + WAITING, "within the waiting period"
        assert not self.category.startswith("BE") or self.appraised == self.now, "not appraised"
        if self.is_paper or self.category != "Bc":
            assert self.consented == self.now and today <= self.consent_ends, "no consent"


class History:
    def __init__(self, office, seed):
        self.office, self.manager, self.chance = office, office.manager, random.Random(seed)
        self.today, self.known, self.holds, self.seen = date(2020, 3, 2), {}, [], Counter()

    def pick(self, among):
        """Most often one that is on a list, where a change matters most."""
        listed = [case for case in among if case.pk in self.listed]
        return self.chance.choice(listed if listed and self.chance.random() < 0.7 else among)

    def a_case(self, **state):
        among = list(Case.objects.filter(pk__in=self.known).filter(**state).order_by("pk"))
        if not among:
            raise Refused("none")
        case = self.pick(among)
        return case, self.known[case.pk]

    def a_list(self, *stages):
        among = list(Disposal.objects.filter(state__in=stages or Disposal.UNDER_WAY).order_by("pk"))
        if not among:
            raise Refused("none")
        return self.chance.choice(among)

    def on(self, disposal):
        return [self.known[pk] for pk in disposal.listed.values_list("case", flat=True)]

    def an_item(self, disposal, **state):
        case, known = self.a_case(id__in=disposal.listed.filter(**state).values("case"))
        return rows(disposal, case), known

    def add(self):
        year = self.today.year - self.chance.choice([1, 2, 5, 6, 6, 11, 12])
        if self.chance.random() < 0.3:
            case = make_folder(self.office, year=year, category=self.chance.choice(["B5", "Bc", "BE2", "A"]))
        else:
            case = make_case(
                self.office, self.chance.choice(["1431", "1431", "1610", "1510", "0050"]), closed=year
            )
        documents = set(case.documents.values_list("pk", flat=True))
        self.known[case.pk] = Known(
            case.category, case.closed_on, case.medium == "paper", documents=documents
        )

    def reopen(self):
        case, known = self.a_case(state="closed")
        lifecycle.reopen_case(self.office.clerk, case, reason="Odwołanie")
        known.closed_on = None
        known.documents.add(make_document(self.office.clerk, case).pk)

    def close(self):
        case, known = self.a_case(state="open")
        lifecycle.close_case(self.office.clerk, case)
        known.closed_on = self.today

    def share_a_document(self):
        """With a case that is open, opened now if none is."""
        _source, other = self.a_case(medium="electronic")
        if not Case.objects.filter(state="open").exists():
            self.known[make_case(self.office, "1610", documents=0).pk] = Known("Bc", None)
        case, known = self.a_case(state="open")
        document = Document.objects.get(pk=self.chance.choice(sorted(other.documents)))
        filing.file_document(self.office.clerk, document, case=case)
        known.documents.add(document.pk)

    def requalify(self):
        (case, known), category = (
            self.a_case(),
            self.chance.choice(["A", "B", "Bc", "B2", "B5", "BE2", "B50"]),
        )
        qualification.requalify(self.manager, case, category=category, reason="Ocena")
        known.category, known.appraised = category, None

    def hold(self):
        if self.chance.random() < 0.1:
            jrwa_class = self.office.classes[self.chance.choice(["1431", "1610"])]
            self.holds.append(
                holds.hold_class(self.manager, jrwa_class=jrwa_class, kind="inspection", reason="NIK")
            )
        else:
            case, known = self.a_case()
            self.holds.append(holds.hold_case(self.manager, case, kind="litigation", reason="Pozew"))
            known.holds += 1

    def release(self):
        if self.holds:
            hold = self.holds.pop(self.chance.randrange(len(self.holds)))
            holds.release_hold(self.manager, hold, reason="Koniec")
            if hold.case_id:
                self.known[hold.case_id].holds -= 1

    def lend_or_take_back(self):
        case, known = self.a_case(medium="paper")
        known.is_on_loan = not known.is_on_loan
        Case.objects.filter(pk=case.pk).update(is_on_loan=known.is_on_loan)

    def draft(self):
        lists.draft_list(self.manager, medium=self.chance.choice(["electronic", "electronic", "paper"]))

    def review(self):
        disposal, head = self.a_list(Stage.DRAFT, Stage.OPINIONS, Stage.COMMISSION), self.office.head
        with suppress(Refused):
            review.ask_opinions(self.manager, disposal)
            if self.chance.random() < 0.3:
                items, known = self.an_item(disposal)
                extension = review.request_extension(head, items, category="B50", reason="Potrzebna")
                review.decide_extension(self.manager, extension, verdict=Verdict.APPROVED)
                known.category = "B50"
        if disposal.state != Stage.COMMISSION:
            review.appoint_commission(
                self.manager, disposal, chair=head, members=[self.manager], reason="Termin"
            )
        review.assess(self.manager, disposal, agrees=True)
        agrees = self.chance.random() < 0.8
        review.assess(head, disposal, agrees=agrees, remarks="Uwaga")
        for known in self.on(disposal) if agrees else ():
            known.approved, known.consented, known.ordered_on = known.now, None, None

    def appraise(self):
        for disposal in Disposal.objects.filter(state=Stage.APPROVED).order_by("pk"):
            for item in disposal.listed.filter(needs_appraisal=True, appraisal_result="").order_by("pk"):
                if self.chance.random() < 0.8:
                    with suppress(Refused):
                        self.appraise_item(disposal.items.filter(pk=item.pk), self.known[item.case_id])

    def appraise_item(self, items, known):
        result = self.chance.choice(["destroy", "destroy", "destroy", "extend", "archival"])
        category = "B50" if result == "extend" else ""
        outcomes.record_appraisal(
            self.manager, items, result=result, appraised_on=self.today, reference="E", category=category
        )
        if result == "destroy":
            known.appraised = known.now
        elif result == "archival" or known.category not in ("A", "B"):
            known.category = category or "A"

    def consent(self):
        for disposal in Disposal.objects.filter(state=Stage.APPROVED).order_by("pk"):
            if self.chance.random() < 0.85:
                with suppress(Refused):
                    self.consent_to(disposal)

    def consent_to(self, disposal):
        ends = date.max
        given = {"number": "AP/1", "issued_on": self.today, "document": upload()}
        uncovered = [
            item.case_id
            for item in disposal.listed
            if not item.consent or not item.consent.is_valid_on(self.today)
        ]
        if self.chance.random() < 0.7:
            consents.record_consent(self.manager, disposal, **given)
        else:
            ends = self.today + timedelta(days=self.chance.choice([3, 8, 400]))
            general = consents.record_general(
                self.manager, valid_until=ends, scope="B", class_symbols=["1"], **given
            )
            consents.use_general_consent(self.manager, disposal, consent=general)
        for known in map(self.known.get, uncovered):
            known.consented, known.consent_ends = known.approved, ends

    def order(self):
        for disposal in Disposal.objects.filter(state=Stage.APPROVED).order_by("pk"):
            with suppress(Refused):
                orders.order_destruction(self.manager, disposal)
                for known in self.on(disposal):
                    known.ordered_on = self.today

    def confirm(self):
        disposal = self.a_list(Stage.RELEASED)
        orders.confirm_destruction(self.manager, disposal, destroyed_on=self.today, method="Niszczarka")

    def step_back(self):
        disposal, way = self.a_list(), self.chance.randrange(4)
        if way == 0:
            items, known = self.an_item(disposal)
            outcomes.reclassify(self.manager, items, reason="Pismo")
            known.category = "A"
        elif way == 1 and (consent := disposal.consents.order_by("pk").last()):
            covered = list(disposal.listed.filter(consent=consent).values_list("case", flat=True))
            consents.withdraw_consent(self.manager, consent, reason="Pomyłka")
            for pk in covered:
                self.known[pk].consented = None
        else:
            affected = self.on(disposal)
            (orders.call_off if way == 2 else lists.cancel)(self.manager, disposal, reason="Kontrola")
            for known in affected:
                known.ordered_on = None

    def pass_time(self):
        self.today += timedelta(days=self.chance.choice([1, 4, 6, 7, 7, 30, 365, 800]))

    def live(self):
        """Rounds in which each step of the procedure is tried in its order, with random events between them."""
        events = [
            self.reopen, self.close, self.share_a_document, self.requalify, self.hold, self.hold, self.release,

            self.lend_or_take_back, self.step_back, self.pass_time,
        ]  # fmt: skip
        procedure = [
            *[self.add] * 6, self.share_a_document, self.draft, self.review, self.draft, self.review,
            self.appraise, self.consent, self.order,
            self.pass_time, self.pass_time, self.confirm,
        ]  # fmt: skip
        for step in procedure * ROUNDS:
            self.take(step)
            # Most of all once a destruction is ordered, when only the last check can save a record.
            while self.chance.random() < (0.8 if step == self.order else 0.15):
                self.take(self.chance.choice(events if self.chance.random() < 0.85 else procedure))

    def take(self, step):
        listed = DisposalItem.objects.filter(state="listed").values_list("case", flat=True)
        self.listed = set(listed.filter(disposal__state=Stage.SCHEDULED) or listed)
        with clock.at(self.today), suppress(Refused, PermissionDenied):
            step()
            self.seen[step.__name__] += 1
        # Every job is delivered, due or not.
        with clock.at(self.today):
            waiting = Job.objects.filter(kind__startswith="disposal.", state__in=Job.UNFINISHED)
            for pk in list(waiting.order_by("pk").values_list("pk", flat=True)):
                jobs.run(pk)
        self.check()

    def check(self):
        held_classes = {hold.jrwa_class.symbol for hold in self.holds if hold.jrwa_class}
        gone = list(Case.objects.filter(pk__in=self.known, state="destroyed"))
        for case in gone:
            self.known.pop(case.pk).require_destroyable(self.today, case.class_symbol in held_classes)
            self.holds = [hold for hold in self.holds if hold.case_id != case.pk]
            self.seen["destroyed"] += 1
        if gone:
            needed = set().union(*(known.documents for known in self.known.values()))
            kept = Document.objects.filter(state="kept").prefetch_related("files__stored")
            assert {document.pk for document in kept} == needed
            assert not any(store.fault_of(file.stored) for document in kept for file in document.files.all())


def test_nothing_is_destroyed_early_held_without_consent_or_in_category_a(office, monkeypatch):
    monkeypatch.setattr(sets, "write_pdf", lambda printout, path, progress: path.write_bytes(b"%PDF"))
    seen = Counter()
    for seed in range(SEEDS):
        with transaction.atomic():
            history = History(office, seed)
            try:
                history.live()
            except AssertionError as error:
                pytest.fail(f"seed {seed}, {history.today}: {error}")
            assert not Job.objects.filter(state="failed").exists()
            assert not list(chain_faults())
            seen += history.seen + Counter(Case.objects.values_list("disposal_items__drop_reason", flat=True))
            transaction.set_rollback(True)
    # The histories are worth something only if they destroy, and come close to destroying wrongly.
    assert seen["destroyed"] >= 15
    assert all(seen[name] for name in ("changed", "held", "share_a_document", "appraise", "confirm", "close"))
