from cases.models import Direction
from cases.selectors.visibility import visible_documents
from formats.metadata.model import Creator, Metadata, Recipient, Title
from formats.metadata.parties import Person
from office import clock, store
from office.models import Substitution, User
from tests.factories import make_document

CITIZEN = Person(surname="Żak", first_name="Józef")


def incoming(actor, case=None, title="Wniosek o wycinkę", **metadata):
    described = Metadata(title=Title(text=title), creators=[Creator(party=CITIZEN)], **metadata)
    return make_document(actor, case, metadata=described, direction=Direction.INCOMING)


def draft(actor, case, title="Odpowiedź", **options):
    described = Metadata(title=Title(text=title), recipients=[Recipient(party=CITIZEN)])
    return make_document(actor, case, metadata=described, direction=Direction.OUTGOING, **options)


def text_of(note):
    with store.open_file(note.files.first().stored) as content:
        return content.read().decode()


def sees(user, document):
    return visible_documents(user).filter(pk=document.pk).exists()


def standing_in(deputy, absent):
    """The deputy, read afresh, for today only."""
    Substitution.objects.create(deputy=deputy, absent=absent, starts_on=clock.today(), ends_on=clock.today())
    return User.objects.get(pk=deputy.pk)


def fresh(record):
    return type(record).objects.get(pk=record.pk)
