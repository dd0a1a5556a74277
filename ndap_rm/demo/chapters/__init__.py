"""Each module here shows one area in the demo, in its function `tell(story)`."""

from importlib import import_module

from ndap_rm.demo.story import Story

# A later chapter works on what the earlier ones left.
ORDER = (
    "accounts", "cases", "documents", "flow", "content", "scans", "search", "archive", "exchange", "disposal",
    "transfer", "preservation", "organisation",
)  # fmt: skip


def tell_all(story: Story) -> None:
    for name in ORDER:
        import_module(f"{__name__}.{name}").tell(story)
