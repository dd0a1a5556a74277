"""Records for tests, made through the services wherever there is one."""

import io
from datetime import date
from types import SimpleNamespace

from django.contrib.auth.hashers import make_password

from cases.jrwa.models import Jrwa, JrwaClass, JrwaState
from cases.services.documents import register_document
from cases.services.lifecycle import close_case
from cases.services.opening import open_case
from formats.metadata.model import Metadata, Title
from office import clock, jobs
from office.models import Body, Job, JobState, Role, Unit, User
from office.selectors import system_user
from office.store import Upload

PASSWORD = "zielona teczka na półce"
CLASSES = [
    ("0", "Zarządzanie", ""),
    ("00", "Organy gminy", ""),
    ("0002", "Sesje rady", "A"),
    ("0050", "Zarządzenia wójta", "A"),
    ("0162", "Brakowanie dokumentacji", "A"),
    ("1", "Organizacja", ""),
    ("1431", "Udostępnianie informacji publicznej", "B5"),
    ("1510", "Skargi i wnioski", "BE10"),
    ("1610", "Zaproszenia i życzenia", "Bc"),
    ("2", "Administrowanie", ""),
    ("2150", "Umowy cywilnoprawne", "B10"),
    ("2600", "Zaopatrzenie", "B"),
]


def make_user(username, *roles, unit=None, first_name="Anna", last_name=None, post="inspektor"):
    return User.objects.create(
        username=username,
        first_name=first_name,
        last_name=last_name or username.capitalize(),
        post=post,
        unit=unit,
        roles=[str(role) for role in roles],
        password=make_password(PASSWORD),
    )


def make_office():
    """`classes` is keyed by symbol. Class 2150 counts its retention from the end of a contract."""
    body = Body.objects.create(
        pk=1,
        name="Urząd Gminy Żółkowo",
        city="Żółkowo",
        street="Rynek",
        building="1",
        postcode="00-001",
        head_name="Jan Wójcicki",
        head_post="Wójt Gminy",
        state_archive="Archiwum Państwowe w Łodzi",
    )
    unit = Unit.objects.create(symbol="OR", name="Referat Organizacyjny")
    other_unit = Unit.objects.create(symbol="GK", name="Referat Gospodarki Komunalnej")
    jrwa = Jrwa.objects.create(name="JRWA 2011", state=JrwaState.CURRENT)
    classes = {}
    for symbol, heading, category in CLASSES:
        parent = next((classes[symbol[:n]] for n in (3, 2, 1) if symbol[:n] in classes), None)
        classes[symbol] = JrwaClass.objects.create(
            jrwa=jrwa,
            parent=parent,
            symbol=symbol,
            heading=heading,
            category=category,
            is_leaf=bool(category),
            trigger_event="wygaśnięcie umowy" if symbol == "2150" else "",
        )
    return SimpleNamespace(
        body=body,
        unit=unit,
        other_unit=other_unit,
        jrwa=jrwa,
        classes=classes,
        system=system_user(),
        clerk=make_user("clerk", Role.CLERK, unit=unit),
        colleague=make_user("colleague", Role.CLERK, unit=unit),
        head=make_user("head", Role.HEAD_OF_UNIT, unit=unit, post="kierownik"),
        other_clerk=make_user("other_clerk", Role.CLERK, unit=other_unit),
        other_head=make_user("other_head", Role.HEAD_OF_UNIT, unit=other_unit, post="kierownik"),
        manager=make_user("manager", Role.RECORDS_MANAGER, unit=unit, post="archiwista"),
        liaison=make_user("liaison", Role.ARCHIVE_LIAISON, unit=unit, post="archiwista"),
        administrator=make_user("administrator", Role.ADMINISTRATOR, post="informatyk"),
        auditor=make_user("auditor", Role.AUDITOR, post="audytor"),
    )


def upload(name="pismo.txt", content=b"Tresc pisma."):
    return Upload(name, io.BytesIO(content))


def make_document(actor, case, title="Pismo", files=None, metadata=None, **options):
    metadata = metadata or Metadata(title=Title(text=title))
    return register_document(actor, case, files=files or [upload()], metadata=metadata, **options)


def make_case(office, symbol="0050", *, title="Sprawa", actor=None, documents=1, closed=None, **options):
    """An open case; with `closed` (a date or a year), one that was opened, filled and closed on that day."""
    actor = actor or office.clerk
    day = date(closed, 6, 30) if isinstance(closed, int) else closed
    with clock.at(day or clock.now()):
        case = open_case(actor, jrwa_class=office.classes[symbol], title=title, **options)
        for number in range(1, documents + 1):
            make_document(actor, case, f"Pismo {number}")
        if day:
            close_case(actor, case)
    case.refresh_from_db()
    return case


def run_jobs(*, may_fail=False):
    """Do every job that is due, as a worker would."""
    tried = []
    while (
        job := Job.objects.filter(state__in=Job.UNFINISHED, run_after__lte=clock.now())
        .exclude(pk__in=tried)
        .order_by("pk")
        .first()
    ):
        tried.append(job.pk)
        jobs.run(job.pk)
        job.refresh_from_db()
        assert may_fail or job.state == JobState.DONE, f"{job.kind}: {job.error}"


def content_of(response):
    assert response.status_code in (200, 206), response
    return b"".join(response.streaming_content) if response.streaming else response.content
