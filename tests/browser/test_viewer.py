from playwright.sync_api import expect

from cases.content.repository import add_template
from cases.search.selectors import is_behind
from formats.content import samples
from formats.letters import samples as letters
from tests.factories import make_case, make_document, upload
from tests.processes import wait_until

STYLE_WITH_SCRIPT = b"<body><script>top.document.title = 'x'; document.body.remove()</script>"


def expect_a_drawn_page(page, number):
    picture = page.get_by_role("img", name=f"Strona {number} pliku")
    expect(picture).to_have_js_property("complete", True)
    width, height = picture.evaluate("image => [image.naturalWidth, image.naturalHeight]")
    shown = picture.bounding_box()
    assert round(height / width, 1) == round(shown["height"] / shown["width"], 1) == 1.4


def test_a_clerk_finds_a_letter_and_reads_its_xml_pdf_and_tiff(office, browser):
    template = letters.template_files()
    assert b"<body>" in template["styl.xsl"]
    template["styl.xsl"] = template["styl.xsl"].replace(b"<body>", STYLE_WITH_SCRIPT)
    add_template(office.manager, files=[upload(*item) for item in template.items()])
    files = [
        upload("wniosek.xml", letters.letter(attachments=[("zgoda.txt", b"Zgadzam sie.")])),
        upload("opinia.pdf", samples.text_pdf("Opinia", "Pień jest spróchniały.\n" * 90)),
        upload("skan.tif", samples.scan_image("Oświadczenie", image_format="TIFF")),
    ]
    make_document(office.clerk, make_case(office, documents=0), "Wycinka świerka", files)
    page = browser(office.clerk)
    wait_until(lambda: not is_behind())

    page.get_by_role("searchbox", name="Szukaj").first.fill("przechodzien")
    page.keyboard.press("Enter")
    expect(page.locator(".hits mark")).to_have_text("przechodniom")
    page.get_by_role("link", name="wniosek.xml").click()

    expect(page.get_by_text("Pismo jest zgodne ze wzorem")).to_be_visible()
    expect(page.frame_locator("main iframe").locator("body")).to_contain_text("Drzewo jest suche")
    assert page.frames[1].evaluate("window.origin") == "null"
    with page.expect_download() as download:
        page.get_by_role("link", name="zgoda.txt").click()
    assert download.value.path().read_bytes() == b"Zgadzam sie."

    page.get_by_role("link", name="Następny plik").click()
    expect_a_drawn_page(page, 1)
    page.get_by_role("link", name="Następna strona").click()
    expect_a_drawn_page(page, 2)
    page.get_by_role("link", name="Tekst", exact=True).click()
    expect(page.locator("main")).to_contain_text("Pień jest spróchniały.")

    page.get_by_role("link", name="Następny plik").click()
    expect(page.locator("h1")).to_have_text("skan.tif")
    expect_a_drawn_page(page, 1)
