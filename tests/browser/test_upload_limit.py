from playwright.sync_api import expect

from cases.models import Document


def test_a_page_refuses_too_large_a_file_before_sending_it(office, browser, settings):
    settings.MAX_UPLOAD_BYTES = 2**20
    page = browser(office.clerk)
    page.goto("/incoming/new/")
    page.fill("#id_party_name", "Żak")
    page.set_input_files("#id_files", {"name": "a.bin", "mimeType": "text/plain", "buffer": bytes(2**20 + 1)})

    page.locator("[data-main-form] > .actions > button").first.click()

    expect(page.locator("[data-refusal]")).to_have_text("Naraz można przesłać najwyżej 1000 plików i 1 MB.")
    assert not Document.objects.exists()
