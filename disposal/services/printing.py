"""Writing a disposal's papers into the store. Each set is kept whole or not at all, and only once."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any

from django.db.models import QuerySet
from django.utils import translation

from disposal import events
from disposal.models import Disposal, Paper, PaperKind
from disposal.printouts.sets import Sheet, application_set, destruction_set
from office import attachments, audit, store
from office.changes import change
from office.jobs.kinds import Progress
from office.models import StoredFile, User


def keep_paper(actor: User, stored: StoredFile, name: str, **fields: Any) -> Paper:
    paper = Paper(**fields)
    paper.title = paper.title[:400]
    attachments.keep(actor, paper, stored, name)
    return paper


def _write(
    actor: User,
    disposal: Disposal,
    written: QuerySet[Paper],
    compose: Callable[[], Sequence[Sheet]],
    progress: Progress,
    application: int = 0,
) -> None:
    if written.exists():
        return
    # The papers go to a Polish archive, whatever language the user reads.
    with translation.override("pl"), store.scratch_folder() as folder, ExitStack() as stack:
        sheets = compose()
        done, total = 0, sum(sheet.rows + 1 for sheet in sheets)
        for sheet in sheets:
            sheet.write(folder / sheet.name, lambda rows, done=done: progress(done + rows, total))  # type: ignore[misc]
            done += sheet.rows + 1
        contents = [stack.enter_context((folder / sheet.name).open("rb")) for sheet in sheets]
        with store.receiving(contents) as received, change():
            if written.exists():
                return
            for sheet, stored in zip(sheets, received, strict=True):
                fields = {"kind": sheet.kind, "title": sheet.title, "application": application}
                keep_paper(actor, stored, sheet.name, disposal=disposal, **fields)
            audit.record(actor, events.PAPERS_ADDED, disposal, files=[sheet.name for sheet in sheets])


def write_application(actor: User, disposal: Disposal, number: int, progress: Progress) -> None:
    written = disposal.papers.filter(application=number)
    _write(actor, disposal, written, lambda: application_set(disposal, number), progress, number)


def write_protocol(actor: User, disposal: Disposal, progress: Progress) -> None:
    written = disposal.papers.filter(kind=PaperKind.DESTRUCTION)
    _write(actor, disposal, written, lambda: destruction_set(disposal), progress)
