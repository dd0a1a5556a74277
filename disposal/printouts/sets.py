"""Which papers a step calls for."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cases import retention
from disposal.models import Disposal, ItemState, PaperKind
from disposal.printouts import letters, protocols, spis
from disposal.printouts.lines import by_section, lines_of
from disposal.selectors.selection import awaiting_consent
from formats.printouts import Printout, write_pdf
from formats.tables import write_xlsx
from office import clock


@dataclass(frozen=True)
class Sheet:
    kind: str
    title: str
    name: str
    # `write(path, progress)`; the progress counts up to `rows`.
    write: Callable[[Path, Callable[[int], object]], None]
    rows: int = 0


def _pdf(kind: str, title: str, stem: str, printout: Printout, rows: int = 0) -> Sheet:
    def write(path: Path, progress: Callable[[int], object]) -> None:
        write_pdf(printout, path, lambda done: progress(min(done, rows)))

    return Sheet(kind, title, f"{stem}.pdf", write, rows)


def _xlsx(
    kind: str,
    title: str,
    stem: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    facts: Iterable[tuple[str, object]],
) -> Sheet:
    preamble = [f"{label}: {value}" for label, value in facts]

    def write(path: Path, progress: Callable[[int], object]) -> None:
        with path.open("wb") as out:
            write_xlsx(out, header, rows, title=title, preamble=preamble)

    return Sheet(kind, f"{title} (arkusz)", f"{stem}.xlsx", write)


def _suffix(disposal: Disposal) -> str:
    return disposal.number.replace("/", "-")


def application_set(disposal: Disposal, number: int) -> list[Sheet]:
    """The first is of the list as it was approved; a later one of what waits for consent now."""
    assert disposal.approved_on
    suffix, note = _suffix(disposal), ""
    if number == 1:
        on, lines = disposal.approved_on, lines_of(disposal.items.exclude(position=None))
    else:
        waiting = lines_of(disposal.listed.filter(awaiting_consent()))
        on, lines = clock.today(), [line._replace(needs_appraisal=False) for line in waiting]
        suffix, note = f"{suffix}-{number}", f" (wniosek nr {number})"
    to_appraise = [line for line in lines if line.needs_appraisal]
    to_consent = [
        line
        for line in lines
        if not line.needs_appraisal and retention.needs_consent(line.category, disposal.medium)
    ]
    sheets = []
    if to_consent:
        letter = letters.application(disposal, to_consent, on)
        sheets.append(_pdf(PaperKind.APPLICATION, letter.title + note, f"wniosek-{suffix}", letter))
    if to_appraise:
        letter = letters.appraisal_request(disposal, to_appraise, on)
        sheets.append(
            _pdf(PaperKind.APPRAISAL_REQUEST, letter.title, f"wniosek-o-ekspertyze-{suffix}", letter)
        )
    if number == 1:
        protocol = protocols.assessment(disposal, lines)
        sheets.append(_pdf(PaperKind.ASSESSMENT, protocol.title, f"protokol-oceny-{suffix}", protocol))
    header = [column.label for column in spis.annex_columns(disposal.is_paper)]
    for section, part in by_section(lines).items():
        title, stem = f"{spis.TITLE} kategorii {section}{note}", f"spis-{section}-{suffix}"
        facts = [("Brakowanie nr", f"{disposal.number}, {on:%d.%m.%Y}"), *spis.spis_facts(disposal, part)]
        sheets += [
            _pdf(PaperKind.SPIS, title, stem, spis.spis(disposal, section, part, on), len(part)),
            _xlsx(PaperKind.SPIS, title, stem, header, spis.annex_rows(part, disposal.is_paper), facts),
        ]
    return sheets


def destruction_set(disposal: Disposal) -> list[Sheet]:
    approved = disposal.items.exclude(position=None)
    destroyed = lines_of(approved.filter(state=ItemState.DESTROYED))
    kept = lines_of(approved.filter(state=ItemState.DROPPED))
    protocol, stem = (
        protocols.destruction(disposal, destroyed, kept),
        f"protokol-zniszczenia-{_suffix(disposal)}",
    )
    facts = [("Brakowanie nr", disposal.number), ("Dziennik zdarzeń", disposal.chain_at_end)]
    title = "Wykaz zniszczonej dokumentacji"
    return [
        _pdf(PaperKind.DESTRUCTION, protocol.title, stem, protocol, len(destroyed) + len(kept)),
        _xlsx(
            PaperKind.DESTRUCTION, title, stem, protocols.ANNEX_HEADER, protocols.annex_rows(destroyed), facts
        ),
    ]
