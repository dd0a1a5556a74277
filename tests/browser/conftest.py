"""Chromium against a live server, whose jobs a real Celery worker runs."""

import shutil
import threading

import pytest
from playwright.sync_api import Locator, Page, expect, sync_playwright

from ndap_rm.celery import app
from ndap_rm.server import new_worker
from office.models import Job
from tests import factories
from tests.browser.steps import sign_in
from tests.processes import wait_until
from tests.shared import unavailable

CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-gpu",
]
expect.set_options(timeout=30_000)


def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker("browser")


@pytest.fixture(scope="module")
def chromium():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        unavailable("Chromium is not installed")
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@pytest.fixture
def keyboard_only(monkeypatch):
    """Takes away the mouse, and every short cut that a person at a keyboard does not have."""
    for owner in (Page, Locator):
        for name in ("click", "check", "fill", "focus", "hover", "press", "select_option", "set_input_files"):
            monkeypatch.delattr(owner, name)


@pytest.fixture
def worker(transactional_db):
    app.control.purge()
    controller = new_worker()
    thread = threading.Thread(target=controller.start, daemon=True)
    thread.start()
    yield
    wait_until(lambda: not Job.objects.filter(state="running").exists())
    controller.stop()
    thread.join(30)


@pytest.fixture
def browser(chromium, live_server, worker):
    """`browser(user)` is a page on which the user has signed in; `browser()` one on which nobody has."""
    contexts, errors = [], []

    def open_page(user=None):
        contexts.append(
            chromium.new_context(
                base_url=live_server.url, viewport={"width": 1366, "height": 768}, locale="pl-PL"
            )
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: errors.append(error))
        if user:
            sign_in(page, user.username, factories.PASSWORD)
            page.wait_for_selector("nav.side")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors
