"""A template, and a case whose files show each viewer."""

from cases.content.repository import add_template
from cases.models import Direction
from cases.services.documents import register_document
from cases.services.opening import open_case
from formats.content import samples
from formats.letters import samples as letters
from formats.metadata.model import Creator, Metadata, Title
from formats.metadata.parties import Person
from ndap_rm.demo.story import Story

OPINION = (
    "Świerk pospolity przy ul. Łąkowej 7 ma spróchniały pień i suchą koronę.\n"
    "Drzewo zagraża przechodniom. W koronie nie stwierdzono gniazd ptaków chronionych."
)


def tell(story: Story) -> None:
    clerk = story.people["referent"]
    template = [story.upload(*file) for file in letters.template_files().items()]
    add_template(story.people["archiwista"], files=template)

    case = open_case(clerk, jrwa_class=story.jrwa_class("410"), title="Usunięcie świerka przy ul. Łąkowej 7")
    sketch = ("szkic.png", samples.map_image("Szkic sytuacyjny, ul. Łąkowa 7"))
    application = letters.letter(written_on=story.days_ago(3), attachments=[sketch])
    consent = samples.scan_image("Oświadczenie", "Zgadzam się na usunięcie drzewa.", "TIFF")
    # The same letter, on a later version of the template that nobody has added yet.
    addition = letters.letter("Uzupełniam obwód pnia.", written_on=story.days_ago(1))
    email = samples.eml(
        "Termin oględzin",
        "Dzień dobry,\nczy oględziny mogą się odbyć w czwartek?\nAnna Żak",
        attachments=[("pełnomocnictwo.docx", samples.docx("Pełnomocnictwo", "Upoważniam syna, Jana Żaka."))],
    )
    for title, files in {
        "Wniosek o usunięcie drzewa (XML)": [
            story.upload("wniosek.xml", application),
            story.upload("oświadczenie.tif", consent),
            story.pdf("Opinia dendrologiczna", OPINION),
        ],
        "Uzupełnienie wniosku (XML na nieznanym wzorze)": [
            story.upload("uzupełnienie.xml", addition.replace(b"2024/01/15/1/", b"2026/03/02/7/"))
        ],
        "Pytanie o termin oględzin": [story.upload("termin.eml", email)],
    }.items():
        sender = Creator(party=Person(first_name="Anna", surname="Żak"))
        metadata = Metadata(title=Title(text=title), creators=[sender])
        register_document(clerk, case, files=files, metadata=metadata, direction=Direction.INCOMING)
