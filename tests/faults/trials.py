"""A work with faults in it must end as it does without them."""

import re
from collections import Counter

from tests.faults.sites import is_alive
from tests.processes import wait_until

LASTING = re.compile(
    r"data/(ndap-rm\.sqlite3(-wal|-shm)?|secret-key|audit-head|locks/.*|files/../.*)|out/[^.].*"
)


_undisturbed = {}


def trap(work, step=None, occurrence=1):
    return {"scope": work.scope, "step": step, "occurrence": occurrence}


def await_end(work, process):
    """Until the work is done, or its process is frozen."""
    wait_until(lambda: (process.has_halted() and process.is_frozen) or work.is_done(process))


def outcome(work):
    """Check what holds after any work, and count the rows and audit events that this one left."""
    site = work.site
    site.stop()
    assert site.rows("SELECT kind, error FROM office_job WHERE state = 'failed'") == []
    work.check()
    counts = site.inside("settle")
    site.run("verify")
    paths = [path for path in site.root.rglob("*") if path.is_file() or path.is_symlink()]
    files = [path.relative_to(site.root).as_posix() for path in paths]
    assert [name for name in files if not LASTING.fullmatch(name)] == []
    assert sum(name.startswith("data/files/") for name in files) == counts["office_storedfile"]
    wait_until(lambda: not any(map(is_alive, site.orphans)))
    site.orphans.clear()
    return {name: count for name, count in counts.items() if name not in work.repeatable}


def undisturbed(work):
    """Its steps and its outcome, when nothing goes wrong."""
    if (key := (work.name, work.site.name)) not in _undisturbed:
        work.prepare()
        await_end(work, process := work.start(trap=trap(work)))
        _undisturbed[key] = Counter(process.steps()), outcome(work)
    return _undisturbed[key]


def begin(kind, site):
    undisturbed(work := kind(site))
    work.prepare()
    return work


def require_usual_outcome(work):
    found, usual = outcome(work), undisturbed(work)[1]
    differences = {name: (found.get(name), usual.get(name)) for name in {*found, *usual}}
    assert not (odd := {name: pair for name, pair in differences.items() if pair[0] != pair[1]}), odd


def kill_and_resume(work, moments):
    """Kill the work at each (step, occurrence, seconds later) and start it again. Returns the kills that hit it."""
    hits = []
    for step, occurrence, later in moments:
        await_end(work, process := work.start(trap=trap(work, step, occurrence)))
        if not process.is_frozen:
            break
        process.kill(later)
        if not work.was_cut_short(process):
            break
        hits.append(step)
        work.check_remains()
    else:
        await_end(work, work.start())
    return hits


def killed(kind, site, moments):
    hits = kill_and_resume(work := begin(kind, site), moments)
    require_usual_outcome(work)
    return hits
