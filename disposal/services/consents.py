"""Consent to destruction: one-time, general, and its refusal (poz. 1518 § 9-12)."""

from collections.abc import Sequence
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from cases.services.lifecycle import require_reason
from cases.services.opening import require_not_future
from disposal import events
from disposal.models import Consent, ConsentKind, Disposal, DropReason, ItemState, PaperKind, Stage
from disposal.printouts.letters import consenting_authority
from disposal.selectors.selection import awaiting_consent, end_of_waiting, within_scope_of
from disposal.services.items import check_stage, drop
from disposal.services.printing import keep_paper
from formats.dates import local_day
from office import audit, clock, store
from office.changes import change, lock
from office.errors import Refused
from office.models import StoredFile, User
from office.rights import DISPOSE
from office.store import Upload


def require_answer_date(disposal: Disposal, day: date, field: str) -> None:
    require_not_future(day, field)
    if not disposal.repeated_count and disposal.approved_on and day < disposal.approved_on:
        raise Refused(
            _("The answer cannot be older than the list, which was approved on %(day)s.")
            % {"day": f"{disposal.approved_on:%d.%m.%Y}"},
            field=field,
        )


def _save(actor: User, consent: Consent, stored: StoredFile, name: str) -> Consent:
    if not consent.number.strip():
        raise Refused(_("Give the consent's number."), field="number")
    consent.issuer = consent.issuer or consenting_authority(consent.kind)[0]
    consent.save()
    title = f"Zgoda na brakowanie {consent.number}"
    keep_paper(
        actor, stored, name, disposal=consent.disposal, consent=consent, kind=PaperKind.CONSENT, title=title
    )
    noted = ("kind", "number", "issued_on", "issuer", "valid_until", "class_symbols")
    audit.record(
        actor, events.CONSENT_RECORDED, consent, **{field: getattr(consent, field) for field in noted}
    )
    return consent


def save_one_time(
    actor: User, disposal: Disposal, number: str, issued_on: date, issuer: str, stored: StoredFile, name: str
) -> Consent:
    consent = Consent(
        kind=ConsentKind.ONE_TIME, disposal=disposal, number=number, issued_on=issued_on, issuer=issuer
    )
    return _save(actor, consent, stored, name)


def check_awaits_consent(actor: User, disposal: Disposal) -> None:
    check_stage(actor, disposal, Stage.APPROVED)
    if not disposal.listed.filter(awaiting_consent()).exists():
        raise Refused(_("No item waits for a consent."))


def record_consent(
    actor: User, disposal: Disposal, *, number: str, issued_on: date, document: Upload, issuer: str = ""
) -> None:
    """It covers what waits for one. A BE record waits only once its ekspertyza is recorded."""
    DISPOSE.require(actor)
    with store.receiving([document.content]) as [stored], change():
        check_awaits_consent(actor, lock(disposal))
        require_answer_date(disposal, issued_on, "issued_on")
        consent = save_one_time(actor, disposal, number, issued_on, issuer, stored, document.name)
        waiting = disposal.listed.filter(awaiting_consent()).exclude(appraised_on__gt=issued_on)
        if not (count := waiting.update(consent=consent)):
            raise Refused(_("The consent cannot be older than the expert appraisal."), field="issued_on")
        audit.record(actor, events.COVERED, disposal, consent=number, items=count)


def general_consents_in_force() -> Q:
    """Today, and until a destruction that is ordered today could take place."""
    term = Q(issued_on__lte=clock.today(), valid_until__gte=local_day(end_of_waiting()))
    return Q(term, kind=ConsentKind.GENERAL, withdrawn_on=None)


def check_use_general(actor: User, disposal: Disposal) -> None:
    check_awaits_consent(actor, disposal)
    if disposal.is_paper:
        # The 2015 regulation knows no general consent.
        raise Refused(_("A general consent covers electronic records only."))
    if not Consent.objects.filter(general_consents_in_force()).exists():
        raise Refused(_("No general consent is in force."))


@change()
def use_general_consent(actor: User, disposal: Disposal, *, consent: Consent) -> None:
    check_use_general(actor, lock(disposal))
    if not Consent.objects.filter(general_consents_in_force(), pk=consent.pk).exists():
        raise Refused(_("No general consent is in force."), field="consent")
    in_scope = within_scope_of(lock(consent))
    if not (count := disposal.listed.filter(awaiting_consent(), in_scope).update(consent=consent)):
        raise Refused(_("No waiting item lies within this consent's scope."), field="consent")
    audit.record(actor, events.COVERED, disposal, consent=consent.number, items=count)


def record_refusal(actor: User, disposal: Disposal, *, reason: str, document: Upload | None = None) -> None:
    """What waited for the consent drops out. A list with nothing else on it ends."""
    DISPOSE.require(actor)
    require_reason(reason)
    with store.receiving([document.content] if document else []) as received, change():
        check_awaits_consent(actor, lock(disposal))
        if document:
            title = "Odmowa zgody na brakowanie"
            keep_paper(
                actor, received[0], document.name, disposal=disposal, kind=PaperKind.OTHER, title=title
            )
        audit.record(actor, events.REFUSAL_RECORDED, disposal, reason=reason)
        drop(actor, disposal, disposal.listed.filter(awaiting_consent()), DropReason.REFUSED)
        if not disposal.listed.exists():
            disposal.state, disposal.ended_on = Stage.REFUSED, clock.today()
            disposal.save()


def _require_scope(class_symbols: Sequence[str]) -> None:
    if not class_symbols or not all(class_symbols):
        raise Refused(_("Name the JRWA classes that it covers."), field="class_symbols")


@change()
def apply_for_general(
    actor: User, *, scope: str, class_symbols: Sequence[str], justification: str
) -> Consent:
    """Poz. 1518 § 12. It covers nothing until its grant is recorded."""
    DISPOSE.require(actor)
    _require_scope(class_symbols)
    consent = Consent.objects.create(
        kind=ConsentKind.GENERAL,
        applied_on=clock.today(),
        scope=scope,
        class_symbols=list(class_symbols),
        justification=justification,
    )
    audit.record(actor, events.CONSENT_APPLIED_FOR, consent, scope=scope, class_symbols=class_symbols)
    return consent


def check_record_grant(actor: User, consent: Consent) -> None:
    DISPOSE.require(actor)
    if consent.issued_on or consent.withdrawn_on:
        raise Refused(_("This has already been decided."))


def record_general(
    actor: User,
    application: Consent | None = None,
    *,
    number: str,
    issued_on: date,
    valid_until: date,
    scope: str,
    class_symbols: Sequence[str],
    document: Upload,
    issuer: str = "",
) -> Consent:
    """A general consent as it was granted, on an application made here or before."""
    DISPOSE.require(actor)
    _require_scope(class_symbols)
    require_not_future(issued_on, "issued_on")
    if valid_until < issued_on:
        raise Refused(_("The consent cannot end before it was given."), field="valid_until")
    with store.receiving([document.content]) as [stored], change():
        if application:
            check_record_grant(actor, lock(application))
        consent = application or Consent(kind=ConsentKind.GENERAL)
        consent.number, consent.issued_on, consent.issuer = number, issued_on, issuer
        consent.valid_until, consent.scope, consent.class_symbols = valid_until, scope, list(class_symbols)
        return _save(actor, consent, stored, document.name)


def check_withdraw(actor: User, consent: Consent) -> None:
    DISPOSE.require(actor)
    if consent.withdrawn_on:
        raise Refused(_("This has already been withdrawn."))


@change()
def withdraw_consent(actor: User, consent: Consent, *, reason: str) -> None:
    """For one that was revoked, refused, or recorded by mistake. Nothing more is destroyed under it."""
    check_withdraw(actor, lock(consent))
    require_reason(reason)
    consent.withdrawn_on = clock.today()
    consent.save()
    count = consent.items.filter(state=ItemState.LISTED).update(consent=None)
    audit.record(actor, events.CONSENT_WITHDRAWN, consent, reason=reason, items=count)
