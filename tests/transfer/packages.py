"""A package of some cases, passed by the outside judge, for any test that wants to look inside one."""

import tarfile
from dataclasses import dataclass
from pathlib import Path

from cases.models import Case
from formats.ade import SpisRow, write_spis
from tests.shared import check_package
from transfer.packaging import write_package


def members_of(path):
    with tarfile.open(path) as tar:
        return {member.name: tar.extractfile(member).read() for member in tar if member.isfile()}


@dataclass
class Judged:
    path: Path
    # The judge's last line, such as "3 documents, 2 cases: 0 faults".
    summary: str
    members: dict[str, bytes]

    def xml_of(self, document):
        """The text of the document's metadata file."""
        [xml] = [v for name, v in self.members.items() if name.startswith(f"metadane/{document.identifier}")]
        return xml.decode()


def judged_package(cases, folder):
    """`cases` may be open or closed, of any category. Fails the test if the judge finds a fault."""
    cases = Case.objects.filter(pk__in=[case.pk for case in cases])
    path, spis = Path(folder, "paczka.tar"), Path(folder, "spis.xml")
    write_package(cases, path)
    with spis.open("wb") as out:
        write_spis(
            out,
            (
                SpisRow(c.sign, c.class_heading, c.title, c.opened_on, c.last_day, c.document_count)
                for c in cases
            ),
        )
    return Judged(path, check_package(path, spis), members_of(path))
