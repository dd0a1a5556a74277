"""The body's list of the kinds of document that it registers (poz. 1518 § 2 ust. 1)."""

from django.utils.translation import gettext as _

from cases.events import KIND_ADDED, KIND_EDITED
from cases.models import DocumentKind
from formats.text import single_line
from office import audit
from office.changes import assign, change, lock
from office.errors import Refused
from office.models import User
from office.rights import ADMINISTER, KEEP_ARCHIVE

KEEP_KINDS = ADMINISTER | KEEP_ARCHIVE
USUAL_KINDS = (
    "decyzja", "faktura", "notatka", "odwołanie", "oferta", "opinia", "pismo", "podanie", "postanowienie",
    "protokół", "skarga", "sprawozdanie", "uchwała", "umowa", "wezwanie", "wniosek", "zaproszenie",
    "zarządzenie", "zaświadczenie", "zawiadomienie",
)  # fmt: skip


def _names(other_than: int = 0) -> set[str]:
    kinds = DocumentKind.objects.exclude(pk=other_than)
    return {name.casefold() for name in kinds.values_list("name", flat=True)}


def _free_name(name: str, own: int = 0) -> str:
    if not (name := single_line(name)) or name.casefold() in _names(own):
        raise Refused(_("Give a name that is not yet on the list."), field="name")
    return name


@change()
def add_kind(actor: User, *, name: str) -> DocumentKind:
    KEEP_KINDS.require(actor)
    kind = DocumentKind.objects.create(name=_free_name(name))
    audit.record(actor, KIND_ADDED, kind, name=kind.name)
    return kind


def check_add_usual(actor: User) -> None:
    KEEP_KINDS.require(actor)
    if _names().issuperset(USUAL_KINDS):
        raise Refused(_("The usual kinds are already on the list."))


@change()
def add_usual_kinds(actor: User) -> None:
    check_add_usual(actor)
    for name in sorted(set(USUAL_KINDS) - _names()):
        add_kind(actor, name=name)


@change()
def edit_kind(actor: User, kind: DocumentKind, *, name: str, is_active: bool) -> None:
    """Documents keep the name that they were given."""
    KEEP_KINDS.require(actor)
    if changed := assign(lock(kind), name=_free_name(name, kind.pk), is_active=is_active):
        kind.save()
        audit.record(actor, KIND_EDITED, kind, **changed)
