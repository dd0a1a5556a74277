"""Filing a procedure's own papers as a case (poz. 1518 § 14)."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from cases import events
from cases.jrwa.models import JrwaClass
from cases.models import Case, Medium
from cases.services.custody import save_case
from cases.services.documents import add_document, receiving_files
from cases.services.opening import open_case
from formats.metadata.model import Metadata, Title
from office import attachments, store
from office.changes import assign, change
from office.models import Attachment, User


def file_papers(
    actor: User,
    *,
    jrwa_class: JrwaClass,
    title: str,
    papers: Sequence[tuple[str, Attachment]],
    then: Callable[[Case], None],
    is_restricted: bool = False,
) -> Case:
    """Open a case with a copy of each titled paper. Call it outside a change.

    `then(case)` runs in the same change: it locks and checks the procedure, and notes the case on it.
    The case stays open, for signed copies and letters that come later.
    """
    with ExitStack() as stack:
        received = []
        for _title, paper in papers:
            with store.open_file(attachments.stored_file(paper)) as content:
                received.append(stack.enter_context(receiving_files([store.Upload(paper.name, content)])))
        with change():
            case = open_case(actor, jrwa_class=jrwa_class, title=title, is_restricted=is_restricted)
            # These papers are files, even in a class that is kept on paper.
            if changed := assign(case, medium=Medium.ELECTRONIC, volumes=0):
                save_case(actor, events.CASE_EDITED, case, **changed)
            for (paper_title, _paper), files in zip(papers, received, strict=True):
                add_document(actor, files, Metadata(title=Title(text=paper_title)), case=case)
            then(case)
            return case
