import base64
import hashlib
import hmac
import time

from django.test import Client
from lxml import html

from office.models import AuditEvent
from tests.factories import PASSWORD

NEW_PASSWORD = "siedem żółtych segregatorów"
TWICE = {"password": NEW_PASSWORD, "password_again": NEW_PASSWORD}


def sign_in(username, password=PASSWORD, address="127.0.0.1"):
    """The client and the answer."""
    client = Client(REMOTE_ADDR=address)
    return client, client.post("/sign-in/", {"username": username, "password": password})


def is_in(client):
    """Pages and API must agree."""
    answers = client.get("/account/").status_code, client.get("/api/v1/account/").status_code
    assert answers in ((200, 200), (302, 401))
    return answers[0] == 200


def texts(response, path):
    return [node.text_content() for node in html.fromstring(response.text).xpath(path)]


def actions(prefix):
    return list(
        AuditEvent.objects.filter(action__startswith=prefix).order_by("pk").values_list("action", flat=True)
    )


def app_code(key, steps_ahead=0):
    """What a phone shows (RFC 6238), worked out without the product's library."""
    counter = int(time.time()) // 30 + steps_ahead
    mac = hmac.digest(base64.b32decode(key.replace(" ", "")), counter.to_bytes(8), hashlib.sha1)
    return f"{(int.from_bytes(mac[mac[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"
