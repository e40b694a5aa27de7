"""How a word of a free text is looked up."""

import pytest

from steelfire_db.checks.compliance.concerns.lexicon import lexicon
from steelfire_db.checks.compliance.concerns.topics import plain


def roles(text, of=None):
    return [word.role for token, word in lexicon().read(plain(text)) if of in (None, token)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Träger", ["member"]),
        ("Traeger", ["member"]),
        ("abgerufenen", ["plain"]),
        ("weiterzuleiten", ["plain"]),
        ("verrostete", ["alarm"]),
        ("abgebaute", ["change"]),
        ("horizontaux", ["routine"]),
        ("excessives", ["alarm"]),
        ("réimprimées", ["plain"]),
    ],
)
def test_an_inflected_or_respelt_word_has_the_role_of_its_base(text, expected):
    assert roles(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Laschendicke", ["thing", "measure"]),
        ("Achsnummer", ["label", "label"]),
        ("Kostenträger", ["thing"]),
        ("Marderverlust", ["unknown", "change"]),
    ],
)
def test_a_compound_is_read_by_its_parts_unless_it_is_listed(text, expected):
    assert roles(text) == expected


@pytest.mark.parametrize("text", ["Unterschneidung", "Durchrutschen", "Ausklappung"])
def test_a_prefix_that_changes_the_sense_makes_no_harmless_compound(text):
    assert set(roles(text)) - {"plain", "label", "thing"}


def test_a_word_of_two_languages_has_the_role_that_the_rest_of_its_text_shows():
    assert roles("left blank on this drawing", of="blank") == ["plain"]
    assert roles("Stütze bleibt blank", of="blank") == ["alarm"]


def test_a_word_of_two_languages_has_its_gravest_role_where_nothing_shows_the_language():
    assert roles("blank") == ["alarm"]


@pytest.mark.parametrize("word", ["rot", "rotten", "dent", "sabotage"])
def test_a_harmless_foreign_word_does_not_clear_the_english_one_of_its_spelling(word):
    assert not {"plain", "label", "thing"} & set(roles(word))


@pytest.mark.parametrize(
    ("text", "language"),
    [
        ("delivered with the drawings", "english"),
        ("Lieferung nach Absprache", "german"),
        ("livraison selon bordereau", "french"),
        ("Transport", None),
    ],
)
def test_the_language_of_a_text_is_told_by_the_words_that_only_it_has(text, language):
    assert lexicon().language_of(plain(text)) == language
