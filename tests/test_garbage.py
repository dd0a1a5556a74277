"""A long job must not keep the batches that it has finished with."""

import subprocess
import sys

# Prefetched rows point to themselves, so only the collector frees them, and a batch lives long enough to grow old.
JOB = """
import ndap_rm.settings

class Row:
    alive = 0

    def __init__(self):
        self.prefetched = [self]
        Row.alive += 1

    def __del__(self):
        Row.alive -= 1

most = 0
for _batch in range(60):
    rows = [Row() for _row in range(30_000)]
    most = max(most, Row.alive)
print(most)
"""


def test_finished_batches_are_collected_while_the_job_runs():
    most_alive = int(subprocess.check_output([sys.executable, "-c", JOB]))
    assert most_alive < 12 * 30_000
