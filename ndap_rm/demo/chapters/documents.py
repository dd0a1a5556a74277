"""The mail room's last days, a reply in two versions, the address book and the paper store."""

from datetime import datetime, time, timedelta

from cases.mail.models import Method
from cases.mail.services import originals
from cases.mail.services.contacts import add_contact
from cases.mail.services.registering import reply
from cases.mail.services.registers import register_incoming, register_outgoing, send_document
from cases.services.filing import open_case_for
from cases.services.kinds import add_usual_kinds
from cases.services.versions import add_version
from formats.content import samples
from formats.dates import WARSAW
from formats.metadata.model import Creator, Metadata, Recipient, Title
from formats.metadata.parties import Party
from ndap_rm.demo.story import Story
from office import clock

VILLAGE = {"postcode": "99-999", "town": "Jarzębiny Wielkie"}
CONTACTS = {
    "resident": {"name": "Mazur", "first_name": "Krystyna", "street": "Lipowa", "building": "12", **VILLAGE},
    "farmer": {"name": "Wrona", "first_name": "Stanisław", "street": "Polna", "building": "4", **VILLAGE},
    "firemen": {"name": "Ochotnicza Straż Pożarna w Jarzębinach Wielkich", "street": "Strażacka", **VILLAGE},
    "county": {
        "name": "Starostwo Powiatowe w Przykładowie",
        "postcode": "99-900",
        "town": "Przykładowo",
        "email": "kancelaria@powiat.example",
    },
}


def _letter(title: str, sender: Party) -> Metadata:
    return Metadata(title=Title(text=title), creators=[Creator(party=sender)])


def _answer_a_request(story: Story, resident: Party) -> None:
    clerk, title = story.people["referent"], "Wniosek o zezwolenie na usunięcie dwóch topoli"
    with clock.at(story.days_ago(9)):
        scan = story.upload("wniosek.jpg", samples.scan_image(title, "Drzewa rosną przy ul. Lipowej 12."))
        item = register_incoming(
            clerk, files=[scan], metadata=_letter(title, resident), kind="wniosek", method=Method.BY_HAND
        )
        letter = item.document
        case = open_case_for(
            clerk, letter, jrwa_class=story.jrwa_class("410"), title="Topole przy ul. Lipowej"
        )
        originals.lend(clerk, letter.original, borrower=clerk, return_by=story.days_ago(1))
    with clock.at(story.days_ago(7)):
        notice = "Zawiadomienie o oględzinach drzew"
        draft = reply(
            clerk, letter, case=case, files=[story.pdf(notice, "Godz. 9.00.")], kind="zawiadomienie"
        )
        final = add_version(clerk, draft, files=[story.pdf(notice, "Godz. 11.00.")], changes="inna godzina")
        send_document(clerk, final, method=Method.ADVICE_OF_RECEIPT)


def tell(story: Story) -> None:
    mail_room = story.people["kancelaria"]
    add_usual_kinds(story.people["archiwista"])
    parties = {key: add_contact(mail_room, **details).party for key, details in CONTACTS.items()}
    _answer_a_request(story, parties["resident"])

    with clock.at(story.days_ago(3)):
        invitation, wishes = "Zaproszenie na jubileusz straży", "Podziękowanie za zaproszenie"
        greetings = story.jrwa_class("101")
        register_incoming(
            mail_room,
            files=[story.pdf(invitation)],
            metadata=_letter(invitation, parties["firemen"]),
            kind="zaproszenie",
            jrwa_class=greetings,
        )
        addressed = Metadata(recipients=[Recipient(party=parties["firemen"])])
        register_outgoing(mail_room, files=[story.pdf(wishes)], metadata=addressed, jrwa_class=greetings)

    # These two wait in the mail room: one for a case, the other for its scan.
    email = samples.eml(
        "Uzgodnienie objazdu drogi powiatowej",
        "Prosimy o opinię do załączonego planu.",
        sender="Starostwo <kancelaria@powiat.example>",
        date=datetime.combine(story.today - timedelta(days=1), time(14), WARSAW),
        attachments=[("plan-objazdu.png", samples.map_image("Plan objazdu"))],
    )
    register_incoming(mail_room, files=[story.upload("objazd.eml", email)], reference="DR.7121.18")
    register_incoming(
        mail_room,
        metadata=_letter("Wniosek o podział działki, z mapą w formacie A1", parties["farmer"]),
        kind="wniosek",
        method=Method.REGISTERED,
        attachment_count=1,
    )
