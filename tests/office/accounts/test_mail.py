import email
import email.policy
import runpy
import socketserver
import threading

import pytest

from ndap_rm.settings import mail
from office.accounts.services.passwords import ask_for_reset
from office.models import Job, JobState, User
from office.notices import notify
from tests.factories import run_jobs


class MailServer(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            answer = b"250 ok"
            if line.upper().startswith(b"RCPT") and b"refused" in line:
                answer = b"550 no such mailbox"
            elif line.upper().startswith(b"MAIL") and b"stranger" in line:
                answer = b"530 authentication required"
            elif line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                raw = b"".join(iter(self.rfile.readline, b".\r\n"))
                if b"spam" in raw:
                    answer = b"554 rejected"
                else:
                    self.server.letters.append(email.message_from_bytes(raw, policy=email.policy.default))
            self.wfile.write(answer + b"\r\n")


def read_settings(monkeypatch, url):
    monkeypatch.setenv("NDAP_RM_SMTP_URL", url)
    monkeypatch.setenv("NDAP_RM_MAIL_FROM", "akta@gmina.example")
    return {name: value for name, value in runpy.run_path(mail.__file__).items() if name.isupper()}


def test_the_address_of_the_mail_server_is_read_or_refused(monkeypatch):
    read = read_settings(monkeypatch, "smtp+starttls://akta%40gmina:ha%2Fs%C5%82o@poczta.example")
    names = ("EMAIL_HOST_USER", "EMAIL_HOST_PASSWORD", "EMAIL_HOST", "EMAIL_PORT", "EMAIL_USE_TLS")
    assert [read[name] for name in names] == ["akta@gmina", "ha/sło", "poczta.example", 587, True]
    for wrong in ("poczta.example", "smtp://poczta.example:port"):
        with pytest.raises(SystemExit, match="NDAP_RM_SMTP_URL"):
            read_settings(monkeypatch, wrong)


@pytest.fixture
def letters(settings, monkeypatch):
    with socketserver.TCPServer(("127.0.0.1", 0), MailServer) as server:
        server.letters = []
        for name, value in read_settings(monkeypatch, f"smtp://127.0.0.1:{server.server_address[1]}").items():
            setattr(settings, name, value)
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server.letters
        server.shutdown()


def test_a_link_goes_out_over_smtp_and_a_refusal_fails_its_job(office, settings, letters):
    for user, address in ((office.clerk, "clerk@gmina.example"), (office.head, "refused@gmina.example")):
        User.objects.filter(pk=user.pk).update(email=address)
        ask_for_reset(address)
    run_jobs(may_fail=True)

    [letter] = letters
    assert (letter["From"], letter["Subject"]) == ("akta@gmina.example", "Nowe hasło do ndap-rm")
    assert f"{settings.BASE_URL}/sign-in/link/" in letter.get_content()
    assert "NDAP_RM_SMTP_URL" in Job.objects.get(state=JobState.FAILED).error


def test_a_wrong_setting_is_told_and_one_rejected_notice_holds_up_no_other(office, settings, letters):
    office.clerk.email, settings.DEFAULT_FROM_EMAIL = "clerk@gmina.example", "stranger@gmina.example"
    office.clerk.save()
    for url in ("/spam/", "/units/"):
        notify([office.clerk], "Notice", url)
    run_jobs(may_fail=True)
    assert "NDAP_RM_SMTP_URL" in Job.objects.get(state=JobState.FAILED).error

    settings.DEFAULT_FROM_EMAIL = "akta@gmina.example"
    notify([office.clerk], "Notice", "/users/")
    run_jobs()
    assert [letter.get_content().split("/")[-2] for letter in letters] == ["units", "users"]
