from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from office import clock
from office.changes import change
from office.jobs.runner import PAUSE
from office.models import Job
from office.notices import notify
from tests.factories import run_jobs
from tests.processes import free_port


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


def test_a_notice_is_mailed_once_when_the_server_is_back(office, settings):
    settings.MAIL_ENABLED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    settings.DEFAULT_FROM_EMAIL, office.manager.email = "akta@urzad.example", "archiwum@urzad.example"
    office.manager.save()
    with change():
        notify([office.manager, office.liaison], "The integrity check found faults.", "/jobs/1/")
    run_jobs(may_fail=True)
    assert Job.objects.get(kind="office.mail_notices").state == "queued"

    mailbox = Mailbox()
    server = Controller(mailbox, hostname="127.0.0.1", port=settings.EMAIL_PORT, server_hostname="localhost")
    server.start()
    try:
        for _delivery in range(2):
            Job.objects.update(state="queued")
            with clock.at(clock.now() + PAUSE):
                run_jobs()
    finally:
        server.stop()

    [message] = mailbox
    assert (message["To"], message["Subject"]) == (
        office.manager.email,
        "Kontrola spójności wykazała usterki.",
    )
    assert f"{settings.BASE_URL}/jobs/1/" in message.get_content()
