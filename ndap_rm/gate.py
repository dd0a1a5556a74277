"""Refuses a large request by its headers. Waitress would store all of it before Django could."""

import json
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.db import Error, connection
from django.http import parse_cookie
from django.utils import translation
from django.utils.translation import gettext as _
from waitress.buffers import OverflowableBuffer
from waitress.parser import HTTPRequestParser
from waitress.utilities import RequestEntityTooLarge

from office.accounts.selectors import valid_tokens
from office.audit import digest
from office.errors import is_disk_full
from office.web.forms import too_much_to_upload


class Refusal:
    """In the place of one of waitress's errors, with the shape of the API's."""

    def __init__(self, status: str, detail: str) -> None:
        self.status, self.detail = status, detail

    def to_response(self, ident: str | None = None) -> tuple[str, list[tuple[str, str]], bytes]:
        headers = [("Content-Type", "application/json; charset=utf-8"), ("WWW-Authenticate", "Bearer")]
        return self.status, headers, json.dumps({"detail": self.detail}, ensure_ascii=False).encode()


class Spool(OverflowableBuffer):
    """On a full disk it drops the rest of the body: a client reads no answer until it has sent all of it."""

    is_dropped = False

    def append(self, data: bytes) -> None:
        try:
            if not self.is_dropped:
                super().append(data)
        except OSError as error:
            if not is_disk_full(error):
                raise
            self.is_dropped = True
            with suppress(OSError):
                self.close()


class Gate(HTTPRequestParser):
    error: Any
    completed: bool
    is_admitted = False
    spool: Spool | None = None

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = self.spool = Spool(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        # A chunked request states no length.
        is_large = max(self.content_length, self.body_bytes_received) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if isinstance(self.error, RequestEntityTooLarge):
            with self._language():
                self.error = Refusal("413 Content Too Large", too_much_to_upload())
        elif self.completed and self.spool is not None and self.spool.is_dropped:
            with self._language():
                detail = _("The server's disk is full. Nothing was saved.")
                self.error = Refusal("507 Insufficient Storage", detail)
        elif is_large and not self.error and not self.is_admitted:
            self.is_admitted = self._is_signed_in()
            if not self.is_admitted:
                with self._language():
                    self.error = Refusal("401 Unauthorized", _("Sign in before sending files."))
        if self.error:
            # Waitress would answer "100 Continue" even to a refused request, and then read its body.
            self.completed, self.expect_continue = True, False
        return consumed

    def _language(self) -> translation.override:
        is_english = self.headers.get("ACCEPT_LANGUAGE", "").startswith("en")
        return translation.override("en" if is_english else settings.LANGUAGE_CODE)

    def _is_signed_in(self) -> bool:
        """Enough to be given room on the disk. Django decides the rest."""
        scheme, _space, token = self.headers.get("AUTHORIZATION", "").partition(" ")
        cookie = parse_cookie(self.headers.get("COOKIE", "")).get(settings.SESSION_COOKIE_NAME, "")
        try:
            if scheme.lower() == "bearer":
                return valid_tokens().filter(digest=digest(token.strip())).exists()
            return cookie.isalnum() and SESSION_KEY in SessionStore(cookie)
        except Error:
            return True  # The database may be back by the time that the upload ends.
        finally:
            connection.close()
