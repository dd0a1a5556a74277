"""Packages as another system would write them, and the steps of an import."""

import io
import json
import tarfile

from django.core.management import call_command

from formats.metadata.xml import write_metadata
from office.store import Upload
from tests.formats import metadata_samples as samples


def members_for(cases):
    """`cases` maps a sign to changes of its metadata; `documents` lists those of its documents."""
    members = {}
    for number, (sign, changes) in enumerate(cases.items()):
        changes = dict(changes)
        documents = changes.pop("documents", [{}])
        members[f"sprawy/{number}.xml"] = write_metadata(samples.case(sign, **changes))
        for place, document in enumerate(documents):
            name = f"{sign}-{place}.txt"
            members[f"metadane/{name}.xml"] = write_metadata(samples.document(name, sign, **document))
            members[f"dokumenty/{name}"] = f"Treść {name}".encode()
    return members


def packed(path, members):
    with tarfile.open(path, "w") as tar:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return path


def uploaded(path):
    return Upload(path.name, io.BytesIO(path.read_bytes()))


def qualified(category):
    return {"qualification": {"category": category, "on": "2020-03-02", "party": samples.OFFICE}}


def run(*arguments):
    out = io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=io.StringIO())
    return out.getvalue()


def imported(path, *options):
    return json.loads(run("import_package", path, "--json", *options))
