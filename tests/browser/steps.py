"""What a user does on any page."""


def act(page, label):
    """Press the page's button with this label, opening the menu that holds it."""
    target = page.locator("main .heading .actions").get_by_text(label, exact=True)
    target.wait_for(state="attached")
    if not target.is_visible():
        page.locator("main .heading details.menu", has=page.get_by_text(label, exact=True)).locator(
            "summary"
        ).click()
    target.click()


def choose(page, field, typed):
    """Type into a searchable list and take its first suggestion."""
    page.fill(f"#id_{field}", typed)
    page.wait_for_selector(f"#id_{field}-options [aria-selected=true]")
    page.keyboard.press("Enter")


def submit(page):
    with page.expect_navigation():
        page.locator("[data-main-form] > .actions > button").first.click()
