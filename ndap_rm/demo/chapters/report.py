"""Last year's report, which counts what the other chapters did then. It waits to be sent."""

from archive.services import reports
from ndap_rm.demo.story import Story


def tell(story: Story) -> None:
    archivist = story.people["archiwista"]
    report = reports.draft_report(
        archivist,
        year=story.today.year - 1,
        archivist_name=str(archivist),
        archivist_post=archivist.post,
        premises="Dwa pomieszczenia w przyziemiu, 38 m², regały metalowe, higrometr i gaśnica proszkowa.",
    )
    story.finish_jobs_of(report)
