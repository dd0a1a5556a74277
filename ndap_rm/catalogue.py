"""Compiles the Polish catalogues, one for each area, into the file that gettext reads."""

import os
from pathlib import Path

PLURAL_FORMS = "nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);"


def compile_if_stale(locale: Path) -> None:
    sources = sorted(locale.glob("pl/*.po"))
    target = locale / "pl" / "LC_MESSAGES" / "django.mo"
    if not sources or (target.exists() and target.stat().st_mtime >= max(p.stat().st_mtime for p in sources)):
        return
    import polib

    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": PLURAL_FORMS}
    entries = (entry for source in sources for entry in polib.pofile(str(source), encoding="utf-8"))
    merged.extend({(entry.msgctxt, entry.msgid): entry for entry in entries}.values())
    target.parent.mkdir(exist_ok=True)
    partial = target.with_suffix(f".{os.getpid()}.mo")
    merged.save_as_mofile(str(partial))
    partial.replace(target)
