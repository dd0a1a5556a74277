"""Letters at each stage of dekretacja and akceptacja, and removals asked for and carried out."""

from datetime import timedelta

from cases.flow.services import accepting, ending
from cases.flow.services.assigning import assign
from cases.mail.services.registers import register_incoming, send_document
from cases.models import Case, Direction, Document
from cases.removal import services as removal
from cases.services.documents import register_document
from cases.services.filing import file_document, relate
from cases.services.lifecycle import close_case
from cases.services.opening import open_case
from formats.metadata.model import Creator, Metadata, Recipient, Title
from formats.metadata.parties import Address, Person
from ndap_rm.demo.story import Story
from office import clock


def _arrive(story: Story, title: str, name: str, received_by: str = "kancelaria") -> Document:
    first_name, surname = name.split()
    sender = Person(first_name=first_name, surname=surname, addresses=[Address(town="Jarzębiny Wielkie")])
    metadata = Metadata(title=Title(text=title), creators=[Creator(party=sender)])
    files = [story.pdf(title, f"Z poważaniem, {name}")]
    return register_incoming(story.people[received_by], files=files, metadata=metadata).document


def _answer(story: Story, letter: Document, symbol: str, title: str) -> tuple[Case, Document]:
    clerk = story.people["referent"]
    case = open_case(clerk, jrwa_class=story.jrwa_class(symbol), title=letter.title)
    file_document(clerk, letter, case=case)
    addressee = Recipient(party=letter.entered().creators[0].party)
    metadata = Metadata(title=Title(text=title), recipients=[addressee])
    reply = register_document(
        clerk, case, files=[story.pdf(title, case.sign)], metadata=metadata, direction=Direction.OUTGOING
    )
    relate(clerk, reply, target=letter, type="odnosiSieDo")
    return case, reply


def _from_arrival_to_closing(story: Story) -> None:
    clerk, head, secretary = (story.people[name] for name in ("referent", "kierownik", "sekretarz"))
    with clock.at(story.days_ago(24)):
        letter = _arrive(story, "Petycja o oświetlenie drogi do szkoły", "Krystyna Łoś")
        deadline = clock.today() + timedelta(days=30)
        assign(
            secretary,
            letter,
            unit=story.units["GK"],
            instructions="Proszę o projekt odpowiedzi.",
            deadline=deadline,
        )
    with clock.at(story.days_ago(23)):
        ending.acknowledge(
            clerk, assign(head, letter, user=clerk, instructions="Sprawdzić koszt sześciu lamp.")
        )
        case, reply = _answer(story, letter, "113", "Odpowiedź na petycję o oświetlenie drogi")
    with clock.at(story.days_ago(16)):
        acceptance = accepting.request_acceptance(clerk, reply, approvers=[head, secretary])
        accepting.accept(head, acceptance)
    with clock.at(story.days_ago(15)):
        accepting.accept(secretary, acceptance, remarks="Ująć w budżecie na przyszły rok.")
        send_document(clerk, reply)
        close_case(clerk, case)


def tell(story: Story) -> None:
    clerk, head, secretary = (story.people[name] for name in ("referent", "kierownik", "sekretarz"))
    _from_arrival_to_closing(story)

    with clock.at(story.days_ago(12)):
        letter = _arrive(story, "Zgłoszenie zapadniętej studzienki przy ul. Polnej", "Stefan Żbik")
        late = assign(
            secretary, letter, user=clerk, instructions="Pilne: oględziny.", deadline=story.days_ago(2)
        )
        ending.acknowledge(clerk, late)
    with clock.at(story.days_ago(6)):
        letter = _arrive(story, "Wniosek o zezwolenie na usunięcie dwóch topoli", "Barbara Ryś")
        ending.acknowledge(clerk, assign(secretary, letter, user=clerk, deadline=story.days_ago(-24)))
        case, reply = _answer(story, letter, "410", "Zezwolenie na usunięcie dwóch topoli")
        accepting.request_acceptance(clerk, reply, approvers=[head, secretary], comment="Po oględzinach.")
        twice = register_document(clerk, case, files=[story.pdf("Pusta strona ze skanera")])
        asked = removal.request_removal(clerk, twice, ground="mistake", reason="Skaner pobrał czystą kartkę.")
        removal.approve(head, asked)
    private = register_document(clerk, case, files=[story.pdf("Lista zakupów")])
    removal.request_removal(clerk, private, ground="mistake", reason="Prywatny plik, dodany przez pomyłkę.")

    letter = _arrive(story, "Wniosek o zajęcie pasa drogowego na czas remontu", "Henryk Borsuk")
    assign(
        secretary,
        letter,
        unit=story.units["GK"],
        instructions="Do załatwienia.",
        deadline=story.days_ago(-14),
    )
    assign(secretary, letter, user=story.people["planowanie"], purpose="information")
    _arrive(story, "Pytanie o termin odbioru odpadów wielkogabarytowych", "Wanda Sarna")
    # It came straight to the unit, so it waits for the dekretacja of the unit's own head.
    _arrive(story, "Prośba o przycięcie gałęzi nad chodnikiem", "Edward Jeż", received_by="referent")
