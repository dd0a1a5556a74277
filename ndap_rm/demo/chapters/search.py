"""Everything registered so far is read and indexed, so that the first search finds it."""

from ndap_rm.demo.story import Story


def tell(story: Story) -> None:
    story.run_jobs()
