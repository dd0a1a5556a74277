import shutil
from io import BytesIO

import pikepdf
from lxml import html
from PIL import Image

from cases.content.models import FileContent
from cases.description import own_metadata
from cases.models import Case
from cases.search.indexing import order_rebuild
from formats.content import samples
from office import store
from office.models import AuditEvent
from tests.factories import content_of, make_case, make_document, run_jobs, upload
from tests.shared import shared, unavailable


def stored(office, name, content, case=None):
    return make_document(office.clerk, case, files=[upload(name, content)]).files.get()


def readings():
    return AuditEvent.objects.filter(action="file.read").count()


def main_of(response):
    assert response.status_code == 200
    return html.fromstring(response.content).find(".//main")


def two_page_tiff():
    out = BytesIO()
    Image.new("RGB", (60, 40), "red").save(
        out, "TIFF", save_all=True, append_images=[Image.new("RGB", (30, 50), "blue")]
    )
    return out.getvalue()


def test_the_job_identifies_files_by_content_and_survives_bad_ones(office, api):
    pdf, locked = samples.text_pdf("Decyzja"), BytesIO()
    pikepdf.open(BytesIO(pdf)).save(locked, encryption=pikepdf.Encryption(user="x", owner="x"))
    xades = b'<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo/><SignatureValue>QQ==</SignatureValue></Signature>'
    misnamed, copy, damaged, encrypted, signed, lost = (
        stored(office, *item)
        for item in [
            ("a.doc", pdf),
            ("b.doc", pdf),
            ("c.pdf", pdf[:300]),
            ("d.pdf", locked.getvalue()),
            ("e.xades", xades),
            ("f.txt", b"zaginiony"),
        ]
    )
    with store.local_path(lost.stored) as path:
        path.unlink()
        path.mkdir()
    run_jobs()
    late_copy = stored(office, "g.doc", pdf)
    run_jobs()

    def inspection(file):
        return api(office.clerk).get(f"/api/v1/files/{file.pk}/inspection/").json()

    assert FileContent.objects.count() == 7
    assert inspection(misnamed) == inspection(copy) == inspection(late_copy)
    assert late_copy.content.text == "Decyzja"
    described = own_metadata(misnamed.document).format
    assert (described.type, described.specification) == ("application/pdf", "PRONOM fmt/477")
    assert all(inspection(file)["problem"] for file in (damaged, encrypted, lost))
    assert inspection(encrypted)["is_encrypted"]
    assert api(office.clerk).get(f"/api/v1/files/{signed.pk}/").json()["is_signed"]
    assert content_of(api(office.clerk).get(f"/api/v1/files/{damaged.pk}/content")) == pdf[:300]

    path.rmdir()
    path.write_bytes(b"zaginiony")
    order_rebuild(office.administrator)
    run_jobs()
    assert FileContent.objects.get(file=lost).text == "zaginiony"


def test_a_djvu_page_is_shown(office, pages):
    if not shutil.which("ddjvu"):
        unavailable("DjVuLibre is not installed")
    file, client = (
        stored(office, "a.djvu", shared("data/scans/complete.djvu").read_bytes()),
        pages(office.clerk),
    )
    [address] = main_of(client.get(f"/files/{file.pk}/view/")).xpath(".//img/@src")
    assert Image.open(BytesIO(client.get(address).content)).format == "PNG"


def test_the_format_stays_as_the_state_archive_was_given_it(office):
    file = stored(office, "a.txt", b"Tekst", make_case(office, documents=0))
    Case.objects.update(is_frozen=True)
    run_jobs()
    file.refresh_from_db()
    assert (file.pronom_id, file.content.text) == ("", "Tekst")


def test_each_kind_of_file_is_shown_and_each_reading_audited(office, pages, api):
    client = pages(office.clerk)
    tiff = stored(office, "skan.tif", two_page_tiff())
    text = stored(office, "a.txt", "Żółć <script>x</script>".encode("cp1250"))
    email = stored(
        office, "a.eml", samples.eml("Temat", "Dzień dobry", attachments=[("ż.html", b"<p>raz</p>")])
    )
    unknown, damaged = stored(office, "a.bin", bytes(range(256))), stored(office, "a.pdf", b"%PDF-1.4 urwany")

    # No job has run yet.
    [address] = main_of(client.get(f"/files/{tiff.pk}/view/?page=9")).xpath(".//img/@src")
    picture = Image.open(BytesIO(client.get(address).content))
    assert (picture.size, picture.getpixel((0, 0)), readings()) == ((30, 50), (0, 0, 255), 1)
    assert "Żółć <script>x</script>" in main_of(client.get(f"/files/{text.pk}/view/")).text_content()
    shown = main_of(client.get(f"/files/{email.pk}/view/"))
    assert all(
        part in shown.text_content() for part in ("Temat", "Anna Żak <anna.zak@example.org>", "Dzień dobry")
    )
    attached = client.get(shown.xpath(".//ol[@class='attached']//@href")[0])
    assert (content_of(attached), attached["Content-Type"]) == (b"<p>raz</p>", "application/octet-stream")
    assert readings() == 4
    for file in (unknown, damaged):
        shown = main_of(client.get(f"/files/{file.pk}/view/"))
        assert shown.xpath(".//p[@class='empty']") and f"/files/{file.pk}/content" in shown.xpath(".//@href")
    assert f"/files/{tiff.pk}/view/" in main_of(client.get(f"/documents/{tiff.document_id}/")).xpath(
        ".//@href"
    )

    routes = [f"{tiff.pk}/pages/1", f"{text.pk}/text", f"{email.pk}/email/", f"{email.pk}/attachments/1"]
    before = readings()
    answers = [api(office.clerk).get(f"/api/v1/files/{route}") for route in routes]
    assert [answer.status_code for answer in answers] == [200] * 4
    assert answers[2].json()["attachments"] == [{"name": "ż.html", "media_type": "text/html", "size": 10}]
    assert readings() == before + 4
    for route in [*routes, f"{text.pk}/inspection/"]:
        assert api(office.other_clerk).get(f"/api/v1/files/{route}").status_code == 404
        assert api(office.administrator).get(f"/api/v1/files/{route}").status_code == 403
    for route in (f"{tiff.pk}/view/", routes[0], routes[1], routes[3]):
        assert pages(office.other_clerk).get(f"/files/{route}").status_code == 404
    assert readings() == before + 4
    for wrong in (
        f"{tiff.pk}/pages/3",
        f"{text.pk}/pages/1",
        f"{email.pk}/attachments/0",
        f"{text.pk}/letter/",
    ):
        assert api(office.clerk).get(f"/api/v1/files/{wrong}").status_code == 400, wrong
