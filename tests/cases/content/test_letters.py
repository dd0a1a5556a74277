import zipfile
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile

from cases.content import repository
from cases.content.models import LetterTemplate
from formats.letters import samples
from tests.cases.content.test_viewer import main_of, readings, stored
from tests.crawl import crawl
from tests.factories import content_of, upload

TEMPLATES = "/api/v1/letter-templates/"


def send(client, address, files, **fields):
    uploads = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return client.post(address, {"files": uploads, **fields}, format="multipart")


def test_a_letter_is_a_tree_until_its_template_is_added(office, pages, api):
    client, program = pages(office.clerk), api(office.clerk)
    file = stored(office, "wniosek.xml", samples.letter(attachments=[("mapa.bin", bytes(range(256)))]))
    invalid = stored(office, "zly.xml", samples.letter().replace(b">120<", b">gruby<"))
    broken = stored(office, "urwany.xml", samples.letter()[:400])
    view, base = f"/files/{file.pk}/view/", f"/api/v1/files/{file.pk}/"

    shown = main_of(client.get(view))
    assert samples.NAMESPACE in shown.text_content() and "Obwod pnia 120" in shown.text_content()
    assert not shown.xpath(".//iframe")
    assert content_of(client.get(shown.xpath(".//ul[@class='tree data']//@href")[0])) == bytes(range(256))
    assert program.get(base + "letter/").json()["template"] is None
    assert samples.NAMESPACE in program.get(base + "letter.html").json()["detail"]
    assert main_of(client.get(f"/files/{broken.pk}/view/")).xpath(".//p[@class='note warning']")

    assert send(program, TEMPLATES, samples.template_files()).status_code == 403
    added = send(api(office.administrator), TEMPLATES, samples.template_files()).json()
    assert all(added[name] for name in ("title", "creator", "legal_basis", "scope"))

    before = readings()
    [frame] = main_of(client.get(view)).xpath(".//iframe[@sandbox='']")
    styled = client.get(frame.get("src"))
    assert "Drzewo jest suche" in styled.content.decode() and readings() == before + 2
    assert {"sandbox", "default-src 'none'"} <= set(styled["Content-Security-Policy"].split("; "))
    assert "Obwod pnia 120" in main_of(client.get(view + "?as=tree")).text_content()
    letter = program.get(base + "letter/").json()
    assert (letter["template"], letter["is_valid"], letter["attachments"][0]["size"]) == (
        added["id"],
        True,
        256,
    )
    assert [
        fault["line"] for fault in program.get(f"/api/v1/files/{invalid.pk}/letter/").json()["faults"]
    ] == [11]
    assert "gruby" in main_of(client.get(f"/files/{invalid.pk}/view/")).xpath(
        "string(.//div[@class='note error'])"
    )
    assert pages(office.other_clerk).get(frame.get("src")).status_code == 404
    assert f"/letter-templates/{added['id']}/edit/" in [
        url for url, _ in crawl(pages(office.administrator), "/letter-templates/", 1)
    ]


def test_keeping_the_repository(office, pages, api):
    keeper, files = api(office.manager), samples.template_files()
    file = stored(office, "wniosek.xml", samples.letter())
    partial = {
        name: content for name, content in files.items() if name not in ("wspolne.xsl", "wyroznik.xml")
    }

    assert "title" in send(keeper, TEMPLATES, partial).json()["errors"]
    assert send(keeper, TEMPLATES, {"styl.xsl": b"<urwany"}, title="Wzór").status_code == 400
    assert not LetterTemplate.objects.exists()
    address = f"{TEMPLATES}{send(keeper, TEMPLATES, partial, title='Wzór').json()['id']}/"
    assert "Wzór" in send(keeper, TEMPLATES, files).json()["detail"]
    for page in (address.removeprefix("/api/v1"), f"/files/{file.pk}/view/"):
        shown = main_of(pages(office.clerk).get(page))
        assert "wspolne.xsl" in shown.xpath("string(.//*[@class='note warning'])")
    assert "Obwod pnia 120" in shown.text_content()

    other = {name: content.replace(b"2024/01/15/1/", b"2025/02/02/2/") for name, content in files.items()}
    assert send(keeper, address + "replace-files/", other).status_code == 400
    assert send(keeper, address + "replace-files/", files).status_code == 200
    assert keeper.patch(address, {"scope": "Wycinka", "revision": 1}).status_code == 409
    assert keeper.patch(address, {"scope": "Wycinka"}).json()["title"] == "Wzór"
    packed = content_of(keeper.get(address + "files.zip"))
    with zipfile.ZipFile(BytesIO(packed)) as archive:
        assert {archive.read(name) for name in archive.namelist()} == set(files.values())

    # A second template borrows the shared files, and keeps them when the first is removed.
    second = repository.add_template(
        office.manager, files=[upload(name, other[name]) for name in other if name != "struktura.xsd"]
    )
    assert keeper.post(address + "delete/", {"reason": "Pomyłka"}).status_code == 204
    assert repository.missing_files(second) == []
    assert not main_of(pages(office.clerk).get(f"/files/{file.pk}/view/")).xpath(".//iframe")

    assert send(keeper, TEMPLATES, {"wzor.zip": packed}).status_code == 201
    assert api(office.clerk).get(f"/api/v1/files/{file.pk}/letter/").json()["is_valid"]
