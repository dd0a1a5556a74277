import re

import pytest

from cases.services.documents import describe
from cases.services.filing import relate
from formats.metadata.model import Access, DocumentType, Recipient
from formats.metadata.parties import Person
from office import audit, events
from office.models import AuditEvent
from office.services.users import edit_user
from office.web.history import details_text
from tests.factories import make_case


def test_an_event_names_the_actor_and_post_of_its_day(office):
    make_case(office)

    edit_user(office.administrator, office.clerk, last_name="Nowak", post="naczelnik")

    opened = AuditEvent.objects.get(action="case.opened")
    assert (opened.actor_name, opened.actor_post) == ("Anna Clerk", "inspektor")


def test_erasing_details_leaves_the_chain_whole(office):
    make_case(office, title="Tajemnica")
    assert AuditEvent.objects.filter(details_json__contains="Tajemnica").exists()

    audit.erase_details(AuditEvent.objects.all())

    previous = audit.GENESIS
    for event in AuditEvent.objects.order_by("id"):
        assert (event.details_json, event.salt, event.hash) == ("", "", audit.link_hash(previous, event))
        previous = event.hash
    assert audit.head() == (AuditEvent.objects.count(), previous)


def test_an_event_cannot_be_written_outside_a_change(transactional_db, office):
    with pytest.raises(RuntimeError):
        audit.record(office.clerk, events.LIST_EXPORTED, office.clerk)


def test_history_gives_a_change_of_metadata_in_words(office):
    document = make_case(office).documents.get()
    changes = {
        "access": Access(level="niedostepne"),
        "type": DocumentType(category="Text", kind="decyzja"),
        "recipients": [Recipient(party=Person(surname="Lis"))],
    }

    describe(office.clerk, document, metadata=document.entered().model_copy(update=changes))

    text = details_text(AuditEvent.objects.get(action="document.described"))
    assert "decyzja" in text and "Lis" in text
    assert not re.search("glowny|niedostepne|person|Text", text), text

    relate(office.clerk, document, target=make_case(office).documents.get(), type="odnosiSieDo")
    assert "Odnosi się do" in details_text(AuditEvent.objects.get(action="document.related"))
