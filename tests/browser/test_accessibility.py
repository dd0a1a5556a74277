"""Every page, judged by axe-core against WCAG 2.1 A and AA, and measured on the narrowest screen."""

import shutil
from importlib.resources import files
from urllib.parse import urlsplit

import pytest
from django.conf import settings
from django.template.loader import render_to_string
from django.urls import Resolver404, resolve

from ndap_rm.demo.staff import ACCOUNTS
from ndap_rm.views import GUIDES
from office import clock
from office.web.resources import RESOURCES
from tests.browser.steps import act, sign_in, submit, write
from tests.browser.unguarded import Unguarded
from tests.office.accounts.steps import app_code
from tests.processes import Installation
from tests.test_routes import routes

AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
LAPTOP, NARROWEST = {"width": 1366, "height": 768}, {"width": 320, "height": 640}
# Those who see most go first, so that a list is met with rows in it.
PEOPLE = ["archiwista", "koordynator", "referent", "kierownik", "administrator", "audytor", "sekretarz"]
# These look different from record to record.
VISITS = {"cases:detail": 3, "documents:detail": 3, "disposals:detail": 3, "transfers:detail": 3}
NOT_PAGES = {
    "gives data or a file": {
        "api-schema", "file-attachment", "file-page", "file-text", "health", "job-progress", "ready",
        "still-here", "suggest-cases", "suggest-contacts", "suggest-documents",
    },
    "only redirects": {"help", "notice-follow", "set-language", "sign-out", "sso", "sso-callback"},
    "is a letter, laid out by its sender's template": {"file-letter-html"},
}  # fmt: skip
# The demo has no record for these. They are the plain `web/detail.html` and `web/action.html`.
WITHOUT_A_RECORD = {"category-proposals:detail", "jrwa-mappings:edit"}

UNFOLD = """() => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const root = document.documentElement;
  const links = [...document.links].map(link => link.href.split("#")[0]);
  return [root.scrollWidth - root.clientWidth, !!document.querySelector("table, .filters"), links];
}"""
# A row built exactly like an earlier one has the same faults, and would take most of the time.
JUDGE = """async (context) => {
  const shapes = new Set();
  for (const row of document.querySelectorAll("tbody > tr, .tree > li:not(:has(.tree))")) {
    const shape = [...row.querySelectorAll("*")].map(e => [e.tagName, e.className, !e.textContent.trim()]).join();
    if (shapes.has(shape) && row.previousElementSibling) row.remove();
    shapes.add(shape);
  }
  loadAxe();
  const { violations } = await axe.run(context, {
    runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], resultTypes: ["violations"], preload: false,
  });
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}"""


def route_of(url):
    try:
        return resolve(urlsplit(url).path).view_name
    except Resolver404:
        return None


def page_routes():
    """Each route that shows a page, with the right that opens it."""
    others = set().union(*NOT_PAGES.values())
    found = {route.name: route.right for route in routes() if not route.is_api}
    assert others <= found.keys()
    for name, resource in RESOURCES.items():
        others |= {f"{name}:{file.name}" for file in (*resource.downloads, *resource.list_downloads)}
        # A button that asks nothing has no page.
        others |= {
            f"{name}:{action.name}"
            for action in (*resource.actions, *resource.list_actions)
            if not action.asks_first
        }
        others |= set() if resource.has_page else {f"{name}:detail"}
    return {name: right for name, right in found.items() if name not in others}


class Inspection:
    def __init__(self, chromium):
        self.chromium, self.faults, self.visited = chromium, [], set()
        self.wanted = {name: VISITS.get(name, 1) for name in page_routes()}

    def new_page(self, site, username=None):
        context = self.chromium.new_context(base_url=site, viewport=NARROWEST, locale="pl-PL")
        # The pages' policy forbids a script tag. The browser keeps this one, and compiles it once.
        context.add_init_script(f"window.loadAxe = () => {{ {AXE} }}")
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: self.faults.append(f"{page.url}: {error}"))
        if username:
            sign_in(page, username, settings.DEMO_PASSWORD)
        return page

    def judge(self, page, *, with_frame=False):
        """The page as it stands, with all unfolded. Returns its links."""
        overflow, has_table, links = page.evaluate(UNFOLD)
        if overflow > 0:
            self.faults.append(f"{page.url}: scrolls sideways by {overflow} px")
        # Only the frame, tables and their filters show more on a wide screen.
        if with_frame or has_table:
            page.set_viewport_size(LAPTOP)
        context = {"exclude": [] if with_frame else ["header.top", "nav.side"]}
        self.faults += [f"{page.url}: {fault}" for fault in page.evaluate(JUDGE, context)]
        if page.viewport_size != NARROWEST:
            page.set_viewport_size(NARROWEST)
        self.visited.add(route_of(page.url))
        return links

    def visit(self, page, url, status=200, **options):
        answer = page.goto(url)
        assert answer.status == status, url
        return self.judge(page, **options)

    def follow_links(self, page):
        queue, seen = self.visit(page, "/", with_frame=True), {"/"}
        for url in queue:
            address, route = urlsplit(url), route_of(url)
            if address.netloc == urlsplit(page.url).netloc and address.path not in seen:
                seen.add(address.path)
                if self.wanted.get(route):
                    self.wanted[route] -= 1
                    queue += self.visit(page, url)

    def open_the_rest(self, page, role):
        """The pages that no link led to, each for a record that the API lists."""
        for route, right in page_routes().items():
            name, _, step = route.partition(":")
            if route in self.visited or name not in RESOURCES or role not in right.roles:
                continue
            resource, tail = RESOURCES[name], "" if step in ("list", "detail") else f"{step}/"
            if step == "list" or step in [action.name for action in resource.list_actions]:
                addresses = [f"/{name}/{tail}"]
            else:
                rows = page.request.get(f"/api/v1/{name}/").json().get("results", [])
                addresses = [f"/{name}/{row.get('id') or row['file']}/{tail}" for row in rows[:5]]
            for address in addresses:
                if page.goto(address).ok and route_of(page.url) == route:
                    self.judge(page)
                    break


def begin_winding_up(liaison):
    """The demo's gmina is not being wound up, so it has none of those pages."""
    liaison.goto("/winding-up/new/")
    liaison.fill("#id_ends_on", f"{clock.today().year + 1}-12-31")
    for field in ("legal_basis", "successor", "history"):
        liaison.fill(f"#id_{field}", "Przykład")
    submit(liaison)


def signing_in(inspection, site, administrator):
    page = inspection.new_page(site)
    inspection.visit(page, "/sign-in/")
    inspection.visit(page, "/sign-in/forgotten/")
    page.goto("/api/docs/")
    page.wait_for_selector(".opblock-tag")
    inspection.judge(page)
    sign_in(page, "nobody", "wrong")
    inspection.judge(page)

    administrator.goto("/users/?q=planowanie")
    administrator.locator("tbody a").first.click()
    act(administrator, "Wydaj link do hasła")
    submit(administrator)
    link = administrator.locator("[data-secret]").inner_text()
    inspection.judge(administrator)
    inspection.visit(page, urlsplit(link).path)

    administrator.goto("/account/two-factor/")
    write(administrator, "code", app_code(administrator.locator("[data-key]").inner_text()))
    submit(administrator)
    inspection.judge(administrator)
    inspection.visit(administrator, "/account/two-factor/off/")
    inspection.judge(inspection.new_page(site, "administrator"))


def errors(inspection, clerk):
    clerk.goto("/incoming/new/")
    write(clerk, "dated", "2999-01-01")
    clerk.locator("[data-main-form]").evaluate("form => { form.noValidate = true }")
    clerk.keyboard.press("Enter")
    clerk.get_by_role("alert").wait_for()
    inspection.judge(clerk)

    clerk.goto("/cases/new/")
    write(clerk, "jrwa_class", "4")
    clerk.get_by_role("option").first.wait_for()
    inspection.judge(clerk)

    inspection.visit(clerk, "/users/new/", status=403)
    inspection.visit(clerk, "/no-such-page/", status=404)
    # No honest request brings these up.
    clerk.route(
        "**/errors/*",
        lambda route: route.fulfill(
            body=render_to_string(route.request.url.rpartition("/")[2]), content_type="text/html"
        ),
    )
    for template in ("400.html", "403_csrf.html", "500.html"):
        inspection.visit(clerk, f"/errors/{template}")


def setting_up(inspection, folder):
    empty = Installation(folder)
    link = urlsplit(empty.run("init", "--name", "Urząd Gminy", "--city", "Żółkowo").stdout.strip()).path
    with empty.serving() as site:
        page = inspection.new_page(site)
        inspection.visit(page, link)
        inspection.visit(page, f"{link}administrator/")


@pytest.mark.processes
def test_no_page_breaks_wcag_or_scrolls_sideways(chromium, filled_demo, tmp_path):
    inspection = Inspection(chromium)
    roles = {account.username: account.role for account in ACCOUNTS}

    with Unguarded(shutil.copytree(filled_demo, tmp_path / "demo")).serving() as site:
        pages = {name: inspection.new_page(site, name) for name in PEOPLE}
        for page in pages.values():
            inspection.follow_links(page)
        begin_winding_up(pages["koordynator"])
        for name, page in pages.items():
            inspection.open_the_rest(page, roles[name])
        for guide in GUIDES:
            inspection.visit(pages["referent"], f"/help/{guide}.md")
        inspection.visit(pages["referent"], "/search/?q=wniosek")
        errors(inspection, pages["referent"])
        signing_in(inspection, site, pages["administrator"])
    setting_up(inspection, tmp_path / "empty")

    assert inspection.faults == []
    assert sorted(page_routes().keys() - inspection.visited - WITHOUT_A_RECORD) == []


def test_the_inspection_finds_faults(chromium):
    inspection = Inspection(chromium)
    page = inspection.new_page(None)
    page.goto("about:blank")
    page.set_content(
        '<details><summary>Więcej</summary><input style="width: 400px"></details>'
        '<table><tr><td><b>A</b><tr><td><b>B</b><tr><td><i style="color: #ccc">blady tekst</i></table>'
    )

    inspection.judge(page)

    assert {fault.split(": ")[1].split()[0] for fault in inspection.faults} >= {
        "scrolls",
        "label",
        "color-contrast",
    }
