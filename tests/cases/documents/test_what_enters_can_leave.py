"""Seeded arbitrary metadata and file names: whatever is accepted gives a package without a fault."""

import json
import random

import pytest

from cases.description import as_json, describe_document
from cases.mail.services.registering import register
from cases.models import Document
from cases.services.lifecycle import close_case
from cases.views.documents.elements import DATES, Party, parts_of
from formats.metadata.model import Metadata
from formats.metadata.xml import read_metadata
from tests.cases.documents.forms import sent
from tests.factories import make_case, upload
from tests.transfer.packages import judged_package

WORDS = [
    "Zażółć gęślą", "Z\u0307o\u0301łw", "😀👩‍👩‍👧", "\x00\x01\x0b\x1f\x7f\x85", "a\r\nb\nc\td", "<a b='c'>&amp;]]>", '"',
    "\u202eabc", "\ufeff\ufffe\uffff", "\u2028\u00a0", "\ud800", "Београд", "=1+1", "x" * 300, "/dokument/tytul", "%s {0}",
]  # fmt: skip
FILE_NAMES = [
    "CON.pdf", "con.PDF", "NUL", "ż" * 300 + ".txt", "a." + "b" * 300, "../../x.txt", "C:\\a\\b.doc", "a*?:=,;.xml",
    "😀.png", ".ukryty", "kropka.", "a\nb.txt", "\x01", " ", "1.pdf", "a.xml.xml",
]  # fmt: skip
VALUES = {
    "country": ["PL", "Serbia", "RS", "XK", "Niemcy", "YU", "Atlantyda"],
    "language": ["pol", "pl", "srp", "hbs", "klingoński"],
    "Language.code": ["pol", "en", "cnr", "qaa", "?"],
    "Format.type": ["application/pdf", ".docx", "cokolwiek"],
    "Qualification.on": ["2020-02-29"],
    "until": ["2024", "12.2024"],
}
MOMENTS = ["1998", "03.2009", "3 III 2009", "2009-03-03 14:05", "2020-02-29T23:59:59.5+01:00", "1000"]


def text(chance):
    return "".join(chance.choices(WORDS, k=chance.randint(0, 2))) + chance.choice(["a", "ą ", " 7"])


def value(chance, part):
    if part.element:
        return element(chance, part.element)
    listed = VALUES.get(part.key) or VALUES.get(part.name) or list(part.choices)
    if listed or part.name in DATES:
        return chance.choice(listed or MOMENTS)
    # A lone surrogate is refused, and most records should get in.
    return text(chance).replace("\ud800", "" if chance.random() < 0.99 else "\ud800")


def element(chance, model):
    kind = chance.choice(["person", "institution"])
    made = {}
    for part in parts_of(model):
        if part.only_for not in ("", kind):
            continue
        if part.repeats:
            made[part.name] = [value(chance, part) for _item in range(chance.choice([0, 0, 1, 2]))]
        elif not part.is_optional or chance.random() < 0.6:
            made[part.name] = value(chance, part)
    return made | ({"kind": kind} if model is Party else {})


@pytest.mark.parametrize("seed", range(3))
def test_every_package_passes_the_outside_judge(office, api, tmp_path, seed):
    chance, client = random.Random(seed), api(office.clerk)
    cases = [make_case(office, title=text(chance).replace("\ud800", ""), documents=0) for _case in range(3)]
    serbian = {"party_name": "Općina", "party_town": "Нови Сад", "party_country": "Serbia"}
    refused = 0
    for number in range(24):
        route, fields = chance.choice([("documents", {}), ("incoming", serbian), ("outgoing", serbian)])
        files = [
            sent(name.replace("\n", ""), chance.randbytes(20))
            for name in chance.sample(FILE_NAMES[:12], chance.randint(1, 3))
        ]
        data = {
            "case": cases[number % 3].pk,
            "files": files,
            "metadata": json.dumps(element(chance, Metadata)),
        }
        answer = client.post(f"/api/v1/{route}/", data | fields, format="multipart")
        assert answer.status_code in (201, 400)
        refused += answer.status_code == 400
    for case in cases:
        # An upload's name is cut to 255 characters before it arrives, so these go straight to the service.
        register(office.clerk, case, files=[upload(name, b"") for name in chance.sample(FILE_NAMES, 16)])
        entered = element(chance, Metadata) | {"qualification": None}
        entered = {name: held for name, held in entered.items() if held}
        answer = client.post(f"/api/v1/cases/{case.pk}/describe/", {"metadata": entered})
        refused += answer.status_code != 200
        close_case(office.clerk, case)
    assert refused < 6

    package = judged_package(cases, tmp_path)

    assert package.summary.startswith(f"{Document.objects.count()} documents, 3 cases")
    for document in Document.objects.all():
        wanted = as_json(describe_document(document, list(document.cases.all())))
        assert as_json(read_metadata(package.xml_of(document).encode())[0]) == wanted
