"""Each module here shows one area in the demo, in its function `tell(story)`."""

from importlib import import_module

from ndap_rm.demo.story import Story

# A later chapter works on what the earlier ones left.
ORDER = (
    "accounts", "cases", "documents", "flow", "content", "scans", "archive", "exchange", "transfer", "disposal",
    "preservation", "organisation", "report",
)  # fmt: skip


def tell_all(story: Story) -> None:
    for name in ORDER:
        import_module(f"{__name__}.{name}").tell(story)
    # The last documents are read and indexed, so that the first search finds them.
    story.run_jobs()
