"""What users may enter as metadata, and changing a case's."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from stdnum.pl import nip, pesel, regon

from cases import events, signals
from cases.description import OWN_IDENTIFIER, as_json, changed_elements
from cases.models import Case
from cases.services.custody import save_case
from cases.services.lifecycle import check_edit, require_reason
from cases.services.opening import clean_title
from formats.dates import first_day, last_day
from formats.metadata.model import CASE_SIGN, Metadata, Title
from formats.signs import sign_key
from office.changes import assign, change, lock, require_revision
from office.errors import Refused
from office.models import User

ID_NUMBERS = {"PESEL": pesel, "NIP": nip, "REGON": regon}


def wrong_number(kind: str, number: str) -> str:
    """What is wrong with a PESEL, NIP or REGON, or nothing. Other kinds of number are not checked."""
    rules = ID_NUMBERS.get(kind.upper())
    if rules is None or rules.is_valid(number):
        return ""
    return _("%(number)s is not a valid %(kind)s. Check its digits.") % {
        "number": number[:40],
        "kind": kind.upper(),
    }


def _id_numbers(value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        yield from ((given["type"], given["value"]) for given in value.get("ids", ()))
        value = list(value.values())
    if isinstance(value, list):
        for inner in value:
            yield from _id_numbers(inner)


def _name_a_case(texts: list[str]) -> bool:
    keys = [sign_key(text)[:400] for text in texts]
    return bool(texts) and Case.objects.filter(sign_key__in=keys, sign__in=texts).exists()


def require_enterable(metadata: Metadata, before: Metadata, *, of_case: bool = False) -> None:
    """Refuse new values that are mistyped, or that would confuse a package's links. Old ones stay."""
    numbers = set(_id_numbers(as_json(metadata))) - set(_id_numbers(as_json(before)))
    reasons = [fault for kind, number in sorted(numbers) if (fault := wrong_number(kind, number))]
    reasons += [
        _("The period from %(day)s ends before it begins.") % {"day": event.on}
        for event in metadata.dates
        if event.until and last_day(event.until) < first_day(event.on) and event not in before.dates
    ]
    identifiers = [given for given in metadata.identifiers if given not in before.identifiers]
    groupings = [given for given in metadata.groupings if given not in before.groupings]
    if any(given.type == OWN_IDENTIFIER for given in identifiers):
        reasons.append(_("The system gives identifiers of the kind “ndap-rm” itself."))
    # In a package, a document belongs to each case that has one of its groupings among its identifiers.
    links = [(given.type, given.value) for given in identifiers] if of_case else []
    links += [] if of_case else [(given.type, given.code) for given in groupings]
    if any(kind.casefold() == CASE_SIGN for kind, _code in links) or _name_a_case([c for _k, c in links]):
        reasons.append(
            _("A case sign cannot be entered here. File the document in that case, or link the cases.")
        )
    if reasons:
        raise Refused(*reasons, field="metadata")


def editable_metadata(case: Case) -> Metadata:
    """What was entered about a case, with the title and the description from its columns."""
    entered = Metadata.model_validate(case.metadata)
    language = entered.title.language if entered.title else ""
    title = Title(text=case.title, language=language) if case.title else None
    return entered.model_copy(update={"title": title, "description": case.description})


@change()
def describe_case(
    actor: User, case: Case, *, metadata: Metadata, reason: str = "", revision: int | None = None
) -> None:
    check_edit(actor, lock(case))
    require_revision(case, revision)
    if not case.is_open:
        require_reason(reason)
    before = editable_metadata(case)
    require_enterable(metadata, before, of_case=True)
    if metadata.qualification != before.qualification:
        raise Refused(_("A case's qualification is changed with “Change the category”."), field="metadata")
    if before.creators and not metadata.creators:
        raise Refused(_("A case must keep its creator."), field="metadata")
    if changed := changed_elements(as_json(before), as_json(metadata)):
        title = metadata.title
        kept = {"title": title if title and title.language else None, "description": ""}
        assign(
            case,
            title=clean_title(title.text if title else ""),
            description=metadata.description,
            metadata=as_json(metadata.model_copy(update=kept)),
        )
        save_case(actor, events.CASE_EDITED, case, metadata=changed, reason=reason)
        signals.cases_described.send(Case, actor=actor, cases=[case])
