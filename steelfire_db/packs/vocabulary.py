"""People's words for quantities and their values, gathered from every source of a release."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache
from typing import Any

from steelfire_db import bundle
from steelfire_db.packs.items import Body
from steelfire_db.refusal import bad_input

# Both the key under which any source adds words, and the id of the source that holds the package's own.
VOCABULARY = "vocabulary"
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})
_LONGEST_WORD = 200
# A point or a comma counts between digits, so that 1.5 is not 15.
_MEANINGLESS = re.compile(r"""[\s_\-‐‑–:'’"()]+|(?<!\d)[.,]|[.,](?!\d)""")
# A program's own number before a name, and the standard or the material after it.
# EN 10219 stays, as it says that a tube is cold-formed.
_NUMBERED = re.compile(r"^(?:cs|mat)?\d{1,4} - (?=[a-z])", re.IGNORECASE)
_ORIGIN = re.compile(
    r" ?\| ?(?:(?:(?:din|bs|nf|sn|[oö]norm|en|euronorm|sia|aisc) ){1,3}(?!.*10219)\d[\d:/ .+a-]*"
    r"|arcelormittal[\d ()]*|\d{1,3} - s ?\d{3}\w*|-+) ?(?=$|\|)",
    re.IGNORECASE,
)


def without_numbering(text: str) -> str:
    """`HEB 300` of `1 - HEB 300 | DIN 1025-2:1995`, as RFEM writes it, or of SCIA's `CS1 - HEB 300`."""
    return _NUMBERED.sub("", _ORIGIN.sub("", text) if len(text) <= _LONGEST_WORD else text)


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=8192)
def word_key(text: str) -> str:
    """Words match regardless of case, accents, spaces and the punctuation that carries no meaning."""
    return _MEANINGLESS.sub("", _unaccented(text).casefold())


def _as_typed(words: Iterable[str]) -> tuple[str, ...]:
    """Each word, and how it is typed on a keyboard without its accents: Stütze, Stuetze, Stutze."""
    forms: list[str] = []
    for word in words:
        forms += [word] if word.isascii() else [word, word.translate(_UMLAUTS), _unaccented(word)]
    return tuple(dict.fromkeys(forms))


def _keys(words: Iterable[str]) -> list[str]:
    return [key for key in dict.fromkeys(map(word_key, _as_typed(words))) if key]


def merged(first: Any, second: Any) -> Any:
    """Tables are joined key by key, and lists add up."""
    if isinstance(first, dict) and isinstance(second, dict):
        shared = {key: merged(first[key], second[key]) for key in first.keys() & second.keys()}
        return first | second | shared
    if isinstance(first, list) and isinstance(second, list):
        return first + second
    raise bad_input("The vocabulary holds only tables and lists of words.")


@cache
def _first_headers() -> Body:
    with (bundle.FOLDER / "rules" / VOCABULARY / "basic.toml").open("rb") as file:
        body: Body = tomllib.load(file)[VOCABULARY]
    return body


class Vocabulary:
    """docs/vocabulary.md explains the data. A word is known or it is not: nothing here goes by likeness."""

    def __init__(self, body: Body, translations: Mapping[tuple[str, str], str] | None = None) -> None:
        self._body = body
        self._translations = dict(translations or {})
        self._values: dict[str, dict[str, str]] = {}
        self._lists: dict[str, frozenset[str]] = {}

    @classmethod
    def of_sources(cls, sources: Mapping[str, Body]) -> "Vocabulary":
        """A release from before the vocabulary gets the headers that were then built in."""
        body = sources[VOCABULARY].get(VOCABULARY, {}) if VOCABULARY in sources else _first_headers()
        for source_id, source in sources.items():
            if source_id != VOCABULARY and VOCABULARY in source:
                body = merged(body, source[VOCABULARY])
        return cls(body)

    def _part(self, part: str) -> Body:
        found: Body = self._body.get(part, {})
        return found

    # Names

    @property
    def labels(self) -> list[str]:
        """The columns that are no quantity: a mark, a count, a level."""
        return list(self._part("labels"))

    def other_names(self, name: str) -> list[str]:
        """Those of a quantity or a label, best first."""
        return [*self._part("names").get(name, ()), *self._part("labels").get(name, ())]

    def headers(self, name: str) -> tuple[str, ...]:
        """The other names, each also as it is typed without its accents."""
        return _as_typed(self.other_names(name))

    def borrows(self, name: str) -> tuple[str, ...]:
        """Quantities whose header is this one's where no cell under it is a choice of theirs."""
        return tuple(self._part("borrows").get(name, ()))

    def borrowers(self, name: str) -> list[str]:
        return [other for other, lenders in self._part("borrows").items() if name in lenders]

    def stand_ins(self, name: str) -> tuple[str, ...]:
        """Choices that state this number in other terms, as a grade states a yield strength."""
        return tuple(self._part("stand_ins").get(name, ()))

    def stood_for(self, name: str) -> list[str]:
        return [number for number, choices in self._part("stand_ins").items() if name in choices]

    def _index(self, *parts: str) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for part in parts:
            for name, words in self._part(part).items():
                for key in _keys([name, *words]):
                    if name not in index.setdefault(key, []):
                        index[key].append(name)
        return index

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        return self._index("names", "labels")

    @cached_property
    def _related(self) -> dict[str, list[str]]:
        return self._index("related")

    def names_for(self, word: str) -> list[str]:
        """The quantities and labels that a word names. Several are rivals."""
        return self._names.get(word_key(word[:_LONGEST_WORD]), [])

    def related_to(self, word: str) -> list[str]:
        """The quantities that someone may mean by a word that does not say which."""
        return self._related.get(word_key(word[:_LONGEST_WORD]), [])

    # Values

    def other_words(self, name: str) -> dict[str, list[str]]:
        """Each standard value of a quantity, with its other words."""
        return {value: list(words) for value, words in self._part("values").get(name, {}).items()}

    def words_for(self, name: str) -> dict[str, tuple[str, ...]]:
        """The other words, each also as it is typed without its accents."""
        return {value: _as_typed(words) for value, words in self.other_words(name).items()}

    def values(self, name: str) -> dict[str, str]:
        """The standard value for each word's key."""
        if name not in self._values:
            found: dict[str, str] = {}
            for value, words in self._part("values").get(name, {}).items():
                found |= dict.fromkeys(_keys(words), value)
            self._values[name] = found
        return self._values[name]

    def stems(self, name: str, text: str) -> list[str]:
        """The text's key, then what is left of it without words that add nothing: `ASTM` A992, S355 `J2`."""
        affixes = self._part("affixes").get(name, {})
        before, after = _keys(affixes.get("before", ())), _keys(affixes.get("after", ()))
        forms = (text, without_numbering(text)) if len(text) <= _LONGEST_WORD else ()
        stems = list(dict.fromkeys(map(word_key, forms)))
        for stem in stems:
            shorter = [*map(stem.removeprefix, before), *map(stem.removesuffix, after)]
            stems += [rest for rest in dict.fromkeys(shorter) if rest and rest not in stems]
        return stems

    def refusal(self, name: str, text: str) -> str:
        """Why a word that is known cannot be taken, or nothing."""
        stems = self.stems(name, text)
        for entry in self._body.get("refused", ()):
            if name in entry["of"] and stems:
                is_named = not set(stems).isdisjoint(_keys(entry.get("words", ())))
                if is_named or any(part in stems[0] for part in _keys(entry.get("containing", ()))):
                    return str(entry["because"])
        return ""

    def has_refused_part(self, name: str, text: str) -> bool:
        """It is refused for what it contains, as a material is for a trade name."""
        entries = (entry for entry in self._body.get("refused", ()) if name in entry["of"])
        parts = _keys(part for entry in entries for part in entry.get("containing", ()))
        return any(part in word_key(text[:_LONGEST_WORD]) for part in parts)

    def doubt(self, name: str, text: str, source_id: str) -> str:
        """What a word leaves open that this source depends on. With it a member may fail, but not pass."""
        for entry in self._body.get("doubt", ()):
            applies = name in entry["of"] and any(fnmatchcase(source_id, under) for under in entry["under"])
            if applies and not set(self.stems(name, text)).isdisjoint(_keys(entry["words"])):
                return str(entry["because"])
        return ""

    def written_as(self, notation: str) -> list[str]:
        """The quantities that are written in a notation, such as `rating`."""
        return list(self._part("notations").get(notation, ()))

    # Free lists

    def listed(self, list_name: str) -> tuple[str, ...]:
        return _as_typed(self._part("lists").get(list_name, ()))

    def is_listed(self, list_name: str, text: str) -> bool:
        if list_name not in self._lists:
            self._lists[list_name] = frozenset(_keys(self._part("lists").get(list_name, ())))
        return word_key(text) in self._lists[list_name]

    # One project's words

    def extended(self, words: Mapping[str, Mapping[str, object]]) -> "Vocabulary":
        """With a user's own words for each quantity's values, which `translate` puts first."""
        translations = dict(self._translations)
        for name, meanings in words.items():
            for word, meaning in meanings.items():
                translations[name, word_key(word) or word] = str(meaning)
        return Vocabulary(self._body, translations)

    def translate(self, name: str, text: str) -> str:
        return self._translations.get((name, word_key(text) or text), text)
