import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest

from formats import polish
from formats.polish import index_terms, query_terms, snippet


def finds(query, text):
    indexed = set(index_terms(text))
    return all(indexed.intersection(alternatives) for alternatives in query_terms(query))


@pytest.fixture
def without_dictionary(monkeypatch):
    monkeypatch.setattr(polish, "_dictionary", lambda: None)
    for function in (polish._terms, polish._typed_lemmas, polish._candidates):
        monkeypatch.setattr(polish, function.__name__, function.__wrapped__)


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("wniosku", "Wniosek"),
        ("wniosek", "WNIOSKAMI"),
        ("drodze", "droga"),
        ("lodz", "Łódź"),
        ("lodz", "Łodzi"),
        ("lodzi", "Łódź"),
        ("zezwolen", "zezwoleniu"),
        ("ludzie", "człowiek"),
        ("Grzmiączewski", "Grzmiączewskiego"),
        ("muller", "Müller"),
        ("ђорђе", "Ђорђе"),
        ("0050", "OR.0050.1"),
        ("umowa", "umo\xadwy"),
    ],
)
def test_a_word_is_found_and_highlighted_in_any_form(query, text, form):
    pytest.importorskip("morfeusz2")
    text = unicodedata.normalize(form, text)
    assert finds(unicodedata.normalize(form, query), text)
    assert any(marked for _piece, marked in snippet(f"w {text}", query))


@pytest.mark.parametrize(
    ("query", "text"),
    [("wniosek droga", "wniosek"), ("wiek", "w"), ("być", "pisałem"), ("uzgodnienie", "nieuzgodnienie")],
)
def test_other_words_are_not_found(query, text):
    assert not finds(query, text)


def test_the_stemmer_stands_in(without_dictionary):
    assert finds("umowy", "umowami")
    assert finds("lodz", "Łódź")
    assert not finds("umowy", "droga")
    assert ("umowami", True) in snippet("z umowami", "umowy")


def test_tokens_are_safe_in_any_query_language():
    text = 'a\'b "c" d:* e&f|g NEAR(x_y) 中文 ½ ǅ ﷺ \x00\ud800 😀 ' + "ż" * 5000
    tokens = index_terms(text) + [token for word in query_terms(text) for token in word]
    assert len(tokens) > 20
    assert all(re.fullmatch("[a-z0-9]{1,64}", token) for token in tokens)
    assert query_terms(" *' ") == []


def test_threads_agree():
    words = [
        f"{start}{end}" for start in ("za", "prze", "od", "wy", "do") for end in ("pisem", "łożył", "jazdu")
    ]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(polish._lemmas, words * 20)) == list(map(polish._lemmas, words)) * 20


def test_the_snippet_is_where_most_words_meet():
    text = "Umowa. " + "inne słowa " * 20_000 + "do umowy\n\no <b>dzierżawę</b> " + "dalej " * 100
    segments = snippet(text, "umowa dzierzawa", 80)
    assert [piece for piece, marked in segments if marked] == ["umowy", "dzierżawę"]
    whole = "".join(piece for piece, _marked in segments)
    assert re.fullmatch("…(inne|słowa) .* umowy o <b>dzierżawę</b> .*dalej…", whole)
    assert len(whole) <= 82


def test_without_a_match_the_snippet_is_the_beginning():
    assert snippet("Ala ma kota i psa", "droga", 12) == [("Ala ma kota…", False)]
    assert snippet("Ala", "") == [("Ala", False)]
    assert snippet("", "droga") == []
