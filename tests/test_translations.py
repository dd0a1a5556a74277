import re

from tests import messages


def placeholders(text):
    return set(re.findall(r"%\(\w+\)|\{\w+\}", text))


def test_every_message_has_its_polish():
    assert [entry.msgid for entry in messages.missing()] == []


def test_no_catalogue_keeps_a_message_that_is_not_used():
    assert sorted(messages.translated().keys() - messages.used().keys(), key=str) == []


def test_a_message_has_one_translation():
    assert {key: list(entries) for key, entries in messages.translated().items() if len(entries) > 1} == {}


def test_a_translation_has_the_placeholders_of_its_message():
    for entries in messages.translated().values():
        for entry in entries.values():
            for text in entry.msgstr_plural.values() or [entry.msgstr]:
                assert placeholders(text) == placeholders(entry.msgid_plural or entry.msgid), entry.msgid
