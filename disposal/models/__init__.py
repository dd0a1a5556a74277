from disposal.models.consents import Consent, ConsentKind
from disposal.models.lists import (
    AppraisalResult,
    Disposal,
    DisposalItem,
    DropReason,
    ItemState,
    Section,
    Stage,
)
from disposal.models.papers import Paper, PaperKind
from disposal.models.review import Extension, Member, Opinion

__all__ = [
    "AppraisalResult",
    "Consent",
    "ConsentKind",
    "Disposal",
    "DisposalItem",
    "DropReason",
    "Extension",
    "ItemState",
    "Member",
    "Opinion",
    "Paper",
    "PaperKind",
    "Section",
    "Stage",
]
