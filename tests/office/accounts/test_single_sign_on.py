"""Against an OpenID provider that the test runs on loopback."""

import base64
import hashlib
import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from django.test import Client
from django_otp.plugins.otp_totp.models import TOTPDevice

from office.models import User
from office.services.users import deactivate_user
from tests.office.accounts.steps import actions, is_in, sign_in

KEY, OTHER_KEY = (rsa.generate_private_key(65537, 2048) for _ in range(2))
CLIENT = {"client_id": "ndap-rm", "client_secret": "the client's secret"}
CLERK = {"sub": "17", "email": "Clerk@gmina.example", "email_verified": True}


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        if server.is_down:
            self.answer({}, 503)
        elif address.path == "/authorize":
            asked, code = dict(parse_qsl(address.query)), secrets.token_hex()
            server.codes[code] = asked
            back = f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"
            self.answer({}, 302, Location=back)
        elif address.path == "/jwks":
            public = jwt.algorithms.RSAAlgorithm.to_jwk(KEY.public_key(), as_dict=True)
            self.answer({"keys": [public | {"kid": "1", "alg": "RS256"}]})
        elif address.path == "/userinfo":
            self.answer(server.user_info)
        else:
            paths = {
                "authorization_endpoint": "authorize",
                "token_endpoint": "token",
                "userinfo_endpoint": "userinfo",
                "jwks_uri": "jwks",
            }
            self.answer(
                {"issuer": server.issuer} | {key: f"{server.issuer}/{path}" for key, path in paths.items()}
            )

    def do_POST(self):
        server, sent = (
            self.server,
            dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode())),
        )
        asked = server.codes.pop(sent["code"])
        proof = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest())
        if not CLIENT.items() <= sent.items() or proof.decode().rstrip("=") != asked["code_challenge"]:
            return self.answer({"error": "invalid_grant"}, 400)
        claims = {"iss": server.issuer, "aud": "ndap-rm", "exp": time.time() + 300, "nonce": asked["nonce"]}
        token = jwt.encode(claims | server.claims, server.key, "RS256", {"kid": "1"})
        return self.answer({"id_token": token, "access_token": "a", "token_type": "Bearer"})

    def answer(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def provider(office, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = ThreadingHTTPServer(("127.0.0.1", 0), Provider)
    server.issuer, server.codes, server.is_down = f"http://127.0.0.1:{server.server_port}", {}, False
    settings.OIDC_ISSUER = server.issuer
    settings.OIDC_RP_CLIENT_ID, settings.OIDC_RP_CLIENT_SECRET = CLIENT.values()
    User.objects.filter(username="clerk").update(email="clerk@gmina.example")
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def come(provider, claims, key=KEY, user_info=None):
    provider.claims, provider.key, provider.user_info = claims, key, user_info or {}
    client = Client()
    there = client.get("/sign-in/sso/?next=/units/").url
    back = client.get(requests.get(there, allow_redirects=False, timeout=30).headers["Location"])
    assert back.url == ("/units/" if "_auth_user_id" in client.session else "/sign-in/")
    return client


def test_the_first_sign_in_links_an_account_and_later_ones_go_by_the_providers_id(provider, office, api):
    assert "/sign-in/sso/" in Client().get("/sign-in/").text
    assert come(provider, CLERK).get("/api/v1/account/").json()["username"] == "clerk"
    assert actions("") == ["user.identity_linked", "session.signed_in"]

    assert is_in(come(provider, CLERK | {"email": "married@gmina.example"}))
    assert not is_in(come(provider, CLERK | {"sub": "a namesake"}))
    api(office.administrator).post(f"/api/v1/users/{office.clerk.pk}/unlink-identity/")
    client = come(provider, {"sub": "18"}, user_info=CLERK | {"sub": "18"})
    assert is_in(client)

    TOTPDevice.objects.create(user=office.clerk)
    assert come(provider, CLERK | {"sub": "18"}).get("/").url.startswith("/sign-in/code/")
    deactivate_user(office.administrator, office.clerk)
    assert not is_in(come(provider, CLERK | {"sub": "18"}))


def test_a_token_that_is_not_for_us_lets_nobody_in_and_locks_nobody_out(provider):
    people = User.objects.count()
    wrong = [
        {"aud": "another client"},
        {"iss": "another issuer"},
        {"exp": time.time() - 600},
        {"nonce": "another"},
        {"email_verified": False},
        *({"email": f"stranger{number}@gmina.example"} for number in range(5)),
    ]
    for claims in wrong:
        assert not is_in(come(provider, CLERK | claims)), claims
    assert not is_in(come(provider, CLERK, key=OTHER_KEY))
    assert not is_in(come(provider, {"sub": "18"}, user_info=CLERK))
    assert User.objects.count() == people
    assert is_in(come(provider, CLERK))


def test_accounts_can_be_matched_by_user_name(provider, settings):
    settings.OIDC_ACCOUNT_CLAIM = "preferred_username"
    client = come(provider, {"sub": "3", "preferred_username": "Head"})
    assert client.get("/api/v1/account/").json()["username"] == "head"


def test_passwords_work_while_the_provider_is_down(provider, client):
    provider.is_down = True
    assert client.get("/sign-in/sso/").url == "/sign-in/"
    assert is_in(sign_in("clerk")[0])
