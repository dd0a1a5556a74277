"""A registered scan with its record, and a delivery whose faults wait to be mended."""

from typing import Any

from cases.scans.services.batches import add_scans
from cases.services.documents import register_document
from cases.services.opening import open_case
from formats.content import samples
from formats.scans.files import write_scan
from ndap_rm.demo.story import Story
from office import store
from office.store import Upload

TITLE = "Kronika wodociągu gminnego"
RECORD = {
    "Title": TITLE,
    "Source": "GK/kroniki/3",
    "Creator": "Pliszka, Stanisław",
    "Subject": "wodociągi | czyn społeczny",
    "Description": "Rękopiśmienna kronika budowy wodociągu w Jarzębinach Wielkich.",
    "Publisher": "Urząd Gminy Jarzębiny Wielkie",
    "Date": "[ok. 1978]",
    "Type": "kronika",
    "Format": "image/jpeg",
    "Identifier": "urn:example:jarzebiny:kronika-3",
    "Language": "pol",
    "Rights": "Do wglądu w urzędzie",
    "Copyright": "Gmina Jarzębiny Wielkie",
    "Marked": True,
    "WebStatement": "https://jarzebiny.example/licencja",
    "ImageDescription": TITLE,
    "XPKeywords": "kopie użytkowe",
    "XPSubject": "wodociągi",
    "ProjectName": "Pamięć gminy",
    "OwnerName": "Urząd Gminy Jarzębiny Wielkie",
    "Artist": "Pracownia digitalizacji „Kadr”",
    "Make": "Optyka Przykładowa",
    "Model": "A3-600",
    "Software": "Skaner 4.2",
    "ProcessingSoftware": "Retusz 11",
    "XMPToolkit": "ndap-rm",
    "History.Action": "scanned | cropped",
    "History.SoftwareAgent": "Skaner 4.2 | Retusz 11",
}


def tell(story: Story) -> None:
    clerk = story.people["referent"]
    picture = samples.scan_image(TITLE, "Wiosną mieszkańcy Starego Młyna wykopali pierwszy odcinek rowu.")

    def scan(leaf: int, **differences: Any) -> Upload:
        name = f"kronika-{leaf:03}.jpg"
        own = {"ImageNumber": 5000 + leaf, "PageName": f"Karta {leaf}", "DocumentName": f"/kroniki/3/{name}"}
        own |= {"FileNameAsDelivered": name, "DateTimeDigitized": story.days_ago(12).isoformat()}
        with store.scratch_folder() as folder:
            (folder / name).write_bytes(picture)
            write_scan(folder / name, folder / name, RECORD | own | differences)
            return story.upload(name, (folder / name).read_bytes())

    case = open_case(clerk, jrwa_class=story.jrwa_class("420"), title="Digitalizacja kroniki wodociągu")
    register_document(clerk, case, files=[scan(1)])
    delivery = [scan(2), scan(3), scan(4, ImageNumber=5003), scan(5, PageName=None), scan(6, Model=None)]
    for person in (clerk, story.people["archiwista"], story.people["koordynator"]):
        add_scans(person, files=delivery)
        for upload in delivery:
            upload.content.seek(0)
    story.run_jobs()
