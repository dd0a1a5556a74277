"""A wound-up unit's package is imported, another waits in preview, one fails its check, and a case is exported."""

import io
import tarfile

from cases.models import Case, CaseState, Medium
from formats.metadata.model import Metadata
from formats.metadata.xml import load_metadata, write_metadata
from ndap_rm.demo.story import Story
from office.store import Upload
from transfer.exchange.services import checking, exports, imports

MAKER = {
    "kind": "institution",
    "name": "Gminny Zespół Obsługi Szkół",
    "addresses": [{"town": "Jarzębiny Wielkie"}],
    "units": [{"name": "Dział Administracyjny", "employee": {"surname": "Wrona", "first_name": "Halina"}}],
}
# Class, its heading, category, the case's title, and its letters.
MATTERS = [
    ("4464", "Dowożenie uczniów", "B10", "Dowóz uczniów do szkół", ["Plan tras", "Umowa z przewoźnikiem"]),
    ("4420", "Sieć szkół", "A", "Zmiana obwodów szkolnych", ["Projekt obwodów", "Opinia kuratora"]),
    ("4462", "Stypendia", "", "Stypendia za wyniki w nauce", ["Protokół komisji stypendialnej"]),
]


def _metadata(identifier: dict[str, str], title: str, **elements: object) -> Metadata:
    common = {"creators": [{"party": MAKER}], "title": {"text": title}, "access": {"level": "metadane"}}
    return load_metadata({"identifiers": [identifier], **common, **elements})


def _package(story: Story, year: int, *, leave_out: str = "") -> Upload:
    """As other systems write them: with a country's name in place of its code."""
    members = {}
    for symbol, heading, category, title, letters in MATTERS:
        sign = f"GZOS.{symbol}.1.{year}"
        case = _metadata(
            {"type": "znak sprawy", "value": sign},
            f"{title} w {year} r.",
            dates=[{"type": "daty skrajne", "on": f"{year}-03-02", "until": f"{year}-06-20"}],
            format={"type": "text/xml"},
            type={"category": "Collection", "kind": "Sprawa"},
            qualification={"category": category, "on": f"{year}-03-02", "party": MAKER} if category else None,
        )
        members[f"sprawy/{sign}.xml"] = write_metadata(case).replace(b">PL<", b">Polska<")
        for number, letter in enumerate(letters, 1):
            name = f"{year}-{symbol}-{number}.txt"
            document = _metadata(
                {"type": "id", "value": name},
                letter,
                dates=[{"type": "stworzony", "on": f"{year}-0{2 + number}-10"}],
                format={"type": "text/plain"},
                type={"category": "Text", "kind": "pismo"},
                groupings=[{"type": "znak sprawy", "code": sign, "description": heading}],
            )
            members[f"metadane/{name}.xml"] = write_metadata(document)
            members[f"dokumenty/{name}"] = f"{letter}\n\nZnak sprawy: {sign}\n".encode()
    members.pop(leave_out, None)
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as tar:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return story.upload(f"gzos-{year}.tar", packed.getvalue())


def tell(story: Story) -> None:
    manager, liaison = story.people["archiwista"], story.people["koordynator"]
    year = story.today.year - 2
    story.finish_jobs_of(imported := imports.upload_package(manager, package=_package(story, year)))
    imports.order_load(manager, imported)
    story.finish_jobs_of(imported)
    story.finish_jobs_of(imports.upload_package(manager, package=_package(story, year + 1)))
    broken = _package(story, year + 1, leave_out=f"dokumenty/{year + 1}-4420-2.txt")
    story.finish_jobs_of(checking.order_check(liaison, package=broken))
    unrestricted = Case.objects.filter(state=CaseState.OPEN, medium=Medium.ELECTRONIC, is_restricted=False)
    story.finish_jobs_of(exports.export_case(manager, unrestricted.latest("document_count")))
