"""Finds the translatable messages. `python -m tests.messages [PATH...]` prints those without Polish."""

import ast
import re
import sys
from collections import defaultdict
from pathlib import Path

import polib
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ["ndap_rm", "disposal", "transfer", "archive", "cases", "office", "formats", "templates"]
FIELDS = {
    "_": ["msgid"],
    "gettext": ["msgid"],
    "gettext_noop": ["msgid"],
    "pgettext": ["msgctxt", "msgid"],
    "ngettext": ["msgid", "msgid_plural"],
    "npgettext": ["msgctxt", "msgid", "msgid_plural"],
}
LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(n?p?gettext|_)\(({LITERAL}(?:, {LITERAL})*)")


def calls(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        for name, arguments in TEMPLATE_CALL.findall(templatize(text)):
            yield name, ast.literal_eval(f"[{arguments}]")
        return
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", getattr(node.func, "attr", "")).removesuffix("_lazy")
            yield name, [arg.value for arg in node.args if isinstance(arg, ast.Constant)]


def used(paths=SOURCES):
    found = {}
    for top in (ROOT / path for path in paths):
        for path in [top] if top.is_file() else sorted([*top.rglob("*.py"), *top.rglob("*.html")]):
            for name, values in calls(path):
                if name in FIELDS and len(values) >= len(FIELDS[name]):
                    entry = polib.POEntry(**dict(zip(FIELDS[name], values, strict=False)))
                    if entry.msgid_plural:
                        entry.msgstr_plural = dict.fromkeys(range(3), "")
                    found[entry.msgctxt, entry.msgid] = entry
    return found


def translated():
    """Each message's entries, by the name of the catalogue that holds them."""
    found = defaultdict(dict)
    for path in sorted(ROOT.glob("locale/pl/*.po")):
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries():
            found[entry.msgctxt, entry.msgid][path.name] = entry
    return found


def missing(paths=SOURCES):
    known = translated()
    return [entry for key, entry in used(paths).items() if key not in known]


if __name__ == "__main__":
    for entry in missing(sys.argv[1:] or SOURCES):
        print(entry.__unicode__(wrapwidth=0))
