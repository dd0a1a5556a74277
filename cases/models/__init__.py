from cases.models.access import Grant
from cases.models.cases import Case, CaseKind, CaseLink, CaseState, DueAction, LinkKind, Medium, Subseries
from cases.models.documents import (
    Direction,
    Document,
    DocumentFile,
    DocumentKind,
    DocumentRelation,
    DocumentState,
    Filing,
)
from cases.models.holds import Hold, HoldKind

__all__ = [
    "Case",
    "CaseKind",
    "CaseLink",
    "CaseState",
    "Direction",
    "Document",
    "DocumentFile",
    "DocumentKind",
    "DocumentRelation",
    "DocumentState",
    "DueAction",
    "Filing",
    "Grant",
    "Hold",
    "HoldKind",
    "LinkKind",
    "Medium",
    "Subseries",
]
