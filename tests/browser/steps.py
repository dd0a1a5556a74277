"""What a user does on any page, from the keyboard alone: nothing here clicks, or sets the focus by script."""

from playwright.sync_api import expect

MOST_PRESSES = 300
# The key that brings the focus nearer to the target, or null once it is there.
NEXT_KEY = """target => {
  const now = document.activeElement;
  if (now === target) return null;
  if (target.type === "radio" && now.name === target.name) return "ArrowDown";
  if (now.matches(".skip") && target.closest("main")) return "Enter";
  return now.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_PRECEDING ? "Shift+Tab" : "Tab";
}"""


def reach(target):
    """Move the focus to the target, unfolding what hides it."""
    target.wait_for(state="attached")
    target.page.wait_for_load_state()
    fold = target.locator("xpath=self::*[not(self::summary)]/ancestor::details[not(@open)]/summary").first
    while fold.count():
        press(fold)
    for _ in range(MOST_PRESSES):
        if not (key := target.evaluate(NEXT_KEY)):
            expect(target).not_to_have_css("outline-style", "none")
            expect(target).to_be_in_viewport()
            return
        target.page.keyboard.press(key)
    raise AssertionError(f"The keyboard does not reach {target}")


def press(target, key="Enter"):
    reach(target)
    target.page.keyboard.press(key)


def go(target):
    """Press a link or a button that leads to another page."""
    reach(target)
    with target.page.expect_navigation():
        target.page.keyboard.press("Enter")


def follow(page, name, within="main"):
    go(page.locator(within).get_by_role("link", name=name).first)


def from_menu(page, label):
    go(page.locator("nav.side").get_by_text(label, exact=True))


def act(page, label):
    """Press the page's button with this label, opening the menu that holds it."""
    go(page.locator("main .heading .actions").get_by_text(label, exact=True))


def write(page, field, text):
    """Replace the field's text. A date is given as YYYY-MM-DD."""
    box = page.locator(f"#id_{field}")
    if box.get_attribute("type") == "date":
        _write_date(box, text)
    else:
        press(box, "Control+a")
        page.keyboard.type(text)
    expect(box).to_have_value(text)


def _write_date(box, date):
    year, month, day = date.split("-")
    # The order of the parts is that of the browser's own language.
    for digits in (day + month + year, month + day + year):
        reach(box)
        while box.evaluate("box => box === document.activeElement"):
            box.page.keyboard.press("Shift+Tab")
        box.page.keyboard.press("Tab")
        box.page.keyboard.type(digits)
        if box.input_value() == date:
            return


def tick(box):
    reach(box)
    if not box.is_checked():
        box.page.keyboard.press("Space")
    expect(box).to_be_checked()


def select(box, value):
    press(box, "Home")
    for _ in range(box.locator("option").count()):
        if box.input_value() != value:
            box.page.keyboard.press("ArrowDown")
    expect(box).to_have_value(value)


def choose(page, field, typed):
    """Type into a searchable list and take its first suggestion."""
    write(page, field, typed)
    page.wait_for_selector(f"#id_{field}-options [aria-selected=true]")
    page.keyboard.press("Enter")


def attach(page, field, name, content):
    with page.expect_file_chooser() as chooser:
        press(page.locator(f"#id_{field}"), "Space")
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def download(page, label):
    link = page.get_by_role("link", name=label, exact=True)
    with page.expect_download() as started:
        press(link)
    return started.value


def submit(page):
    go(page.locator("[data-main-form] > .actions > button").first)


def sign_in(page, username, password):
    page.goto("/sign-in/")
    write(page, "username", username)
    write(page, "password", password)
    with page.expect_navigation():
        page.keyboard.press("Enter")
