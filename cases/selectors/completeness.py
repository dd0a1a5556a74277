"""What a case still lacks before it can be closed or transferred."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from cases.description import own_metadata
from cases.models import Case, Document, DocumentState, Medium
from formats.metadata.labels import element_names


@dataclass(frozen=True)
class Gap:
    text: str
    # Where it is mended; None for the case itself.
    document: Document | None = None

    def __str__(self) -> str:
        return f"„{self.document}”: {self.text}" if self.document else self.text


def document_gaps(document: Document, *, on_paper: bool = False, archival: bool = False) -> list[str]:
    """Prefetch `files` when asking for many."""
    files = list(document.files.all())
    gaps = [] if files or on_paper else [_("it has no file")]
    metadata = own_metadata(document)
    missing = [name for name in metadata.missing() if name != "format"]
    # Daty skrajne will do for a case, but a document needs its date of creation.
    if "dates" not in missing and not metadata.date_of("stworzony"):
        gaps.append(_("it has no date of creation"))
    if missing:
        labels = element_names()
        gaps.append(
            _("missing: %(elements)s") % {"elements": ", ".join(labels[name].lower() for name in missing)}
        )
    if archival and not on_paper:
        # Poz. 1519 § 4.
        gaps += [
            _("the file %(name)s is encrypted, and the state archive takes no encrypted files")
            % {"name": file.name}
            for file in files
            if file.is_encrypted
        ]
    return gaps


def case_gaps(case: Case) -> list[Gap]:
    on_paper = case.medium == Medium.PAPER
    documents = case.documents.filter(state=DocumentState.KEPT).prefetch_related("files").order_by("pk")
    gaps = [] if documents or on_paper else [Gap(_("The case has no documents."))]
    for document in documents:
        found = document_gaps(document, on_paper=on_paper, archival=case.category == "A")
        gaps += [Gap(text, document) for text in found]
    return gaps
