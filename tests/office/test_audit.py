import pytest

from office import audit, events
from office.models import AuditEvent
from office.services.users import edit_user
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
