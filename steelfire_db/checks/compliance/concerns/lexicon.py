"""The words of a schedule's free text, each with the part that it plays. They are in `words/*.toml`."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

# The topic of what no other topic claims.
UNCLEAR = "unclear"
# These stand in a text for a value that a topic has taken, and for a phrase that it has found harmless.
TOLD, EXCUSED = "\x01", "\x02"


class Role(StrEnum):
    """docs/codes.md explains them. Of a word's roles in several languages, the first holds."""

    ALARM = "alarm"
    THEME = "theme"
    DENIAL = "denial"
    CHANGE = "change"
    CAUTION = "caution"
    GUARDED = "guarded"
    MEMBER = "member"
    MEASURE = "measure"
    NUMBER = "number"
    AMOUNT = "amount"
    BY = "by"
    SEQUENCE = "sequence"
    LINK = "link"
    ROUTINE = "routine"
    PLAIN = "plain"
    THING = "thing"
    REFERENCE = "reference"
    LABEL = "label"
    CODE = "code"
    LETTER = "letter"
    UNKNOWN = "unknown"
    STOP = "stop"


class Word(NamedTuple):
    """Only an alarm, a theme and a guarded word have a `topic` of their own."""

    role: Role
    topic: str = UNCLEAR


THING, LABEL = Word(Role.THING), Word(Role.LABEL)


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
    endings: str = ""
    infinitive: str = ""
    respellings: list[tuple[str, str]] = []
    joints: list[str] = []
    short_parts: str = ""
    never_parts: str = ""
    lookalikes: str = ""
    negated: str = "(?!)"
    words: dict[Role, str] = {}
    alarm: dict[str, str] = {}
    theme: dict[str, str] = {}
    guarded: dict[str, str] = {}
    phrases: dict[Role, list[str]] = {}


_RANKS = {role: rank for rank, role in enumerate(Role)}
_FIRST_PHRASES = (
    Role.ALARM,
    Role.THEME,
    Role.THING,
    Role.REFERENCE,
    Role.BY,
    Role.ROUTINE,
    Role.AMOUNT,
    Role.CODE,
)
_WORD = r"[^\W_]+(?:'(?:s|t|d|ll|re|ve)\b)?"
_SHORTEST_STEM, _SHORTEST_PART, _SHORTEST_HEAD, _LONGEST_WORD = 3, 4, 5, 48
# A text is in a language where that alone knows so many of its words, and so many times those of the others.
_FEWEST_CLUES, _CLUES_PER_STRAY = 2, 3


def _gravest(words: Iterable[Word | None]) -> Word | None:
    return min(filter(None, words), key=lambda word: _RANKS[word.role], default=None)


def _bare(token: str) -> str:
    return token.removesuffix("'s").replace("'", "")[:_LONGEST_WORD]


class _Language:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.entry = entry = _Entry(**tomllib.loads(text))
        lists = [(Word(role), texts) for role, texts in entry.words.items()]
        for role in (Role.ALARM, Role.THEME, Role.GUARDED):
            lists += [(Word(role, topic), texts) for topic, texts in getattr(entry, role).items()]
        lists.sort(key=lambda pair: -_RANKS[pair[0].role])
        self.words = {text: word for word, texts in lists for text in texts.split()}
        self.negated = re.compile(entry.negated)
        self.endings, self.infinitives = entry.endings.split(), ["", *entry.infinitive.split()]
        self.respellings = [(re.compile(pattern), plain) for pattern, plain in entry.respellings]
        self.short_parts, self.never_parts = entry.short_parts.split(), entry.never_parts.split()
        self.lookalikes = set(entry.lookalikes.split())

    def _spellings(self, text: str) -> Iterator[str]:
        yield text
        for pattern, plain in self.respellings:
            if (respelt := pattern.sub(plain, text)) != text:
                yield (text := respelt)

    def _by_stem(self, *stems: str) -> Word | None:
        return _gravest(self.words.get(stem + ending) for stem in stems for ending in self.infinitives)

    def _inflected(self, text: str) -> Word | None:
        for end in range(len(text), _SHORTEST_STEM - 1, -1):
            if word := self.words.get(f"{text[:end]}*"):
                return word
        for ending in self.endings:
            stem = text.removesuffix(ending)
            if stem != text and len(stem) >= _SHORTEST_STEM:
                single = stem[:-1] if stem[-1] == stem[-2] else stem
                others = (self.words.get(single), self.words.get(re.sub("i$", "y", stem)))
                if word := _gravest((self._by_stem(stem), *others)):
                    return word
        return None

    def simple(self, text: str) -> Word | None:
        """As it is listed, by a start that is listed with a star, or without its ending."""
        words = (self.words.get(one) or self._inflected(one) for one in self._spellings(text))
        return next(filter(None, words), None)

    def _is_part(self, text: str) -> bool:
        return text in self.short_parts or (len(text) >= _SHORTEST_PART and text not in self.never_parts)

    def _split(self, text: str, most: int) -> tuple[Word, ...]:
        if most == 1:
            return (last,) if self._is_part(text) and (last := self.simple(text)) else ()
        for end in range(len(text) - 1, 0, -1):
            start = text[:end]
            if self._is_part(start) and (first := self.words.get(start) or self._by_stem(start)):
                for joint in filter(text[end:].startswith, self.entry.joints):
                    if others := self._split(text[end + len(joint) :], most - 1):
                        return (first, *others)
        return ()

    def compound(self, text: str) -> tuple[Word, ...]:
        """`Stirnplattendicke` is an end plate and a thickness: the fewest parts, with the longest first."""
        splits = (self._split(one, most) for most in (2, 3, 4) for one in self._spellings(text))
        return next(filter(None, splits), ()) if self.entry.joints else ()

    def head(self, text: str) -> tuple[Word, ...]:
        """A compound of which only the end is known is still some damage, say, or some beam."""
        ends = (text[start:] for start in range(_SHORTEST_STEM - 1, len(text) - _SHORTEST_HEAD + 1))
        last = next(filter(None, map(self.simple, ends)), None) if self.short_parts else None
        return (Word(Role.UNKNOWN), last) if last and _RANKS[last.role] <= _RANKS[Role.MEASURE] else ()


_SPLITS = (_Language.compound, _Language.head)


class Lexicon:
    def __init__(self, texts: Mapping[str, str]) -> None:
        self.languages = [_Language(name, text) for name, text in texts.items()]
        groups = []
        for role in dict.fromkeys((*_FIRST_PHRASES, *Role)):
            phrases = [
                phrase for language in self.languages for phrase in language.entry.phrases.get(role, ())
            ]
            if phrases:
                edge = "" if role is Role.STOP else r"(?![^\W_])"
                groups.append(f"(?P<{role}>{'|'.join(phrases)}){edge}")
        self._token = re.compile("|".join((*groups, TOLD, EXCUSED, _WORD)))
        self.parts = lru_cache(maxsize=50_000)(self._parts)
        self._tokens = lru_cache(maxsize=64)(self._split)
        self._clue = lru_cache(maxsize=50_000)(self._only_language)

    def _languages_for(self, text: str) -> list[_Language]:
        return [language for language in self.languages if text not in language.lookalikes]

    def _only_language(self, token: str) -> _Language | None:
        text = _bare(token)
        knowing = [language for language in self._languages_for(text) if language.simple(text)]
        return knowing[0] if len(knowing) == 1 and knowing[0].endings and len(text) > 1 else None

    def _spoken(self, tokens: Iterable[re.Match[str]]) -> _Language | None:
        clues = Counter(filter(None, (self._clue(found[0]) for found in tokens if not found.lastgroup)))
        for language, count in clues.items():
            if count >= max(_FEWEST_CLUES, _CLUES_PER_STRAY * (clues.total() - count)):
                return language
        return None

    def _parts(self, token: str, spoken: _Language | None = None) -> tuple[Word, ...]:
        text = _bare(token)
        if len(text) == 1 and text.isascii():
            return (Word(Role.LETTER),)
        languages = self._languages_for(text)
        listed = _gravest(language.words.get(text) for language in languages)
        native = spoken and (spoken.words.get(text) or _gravest((listed, spoken.simple(text))))
        if word := native or listed or _gravest(language.simple(text) for language in languages):
            return (word,)
        if any(language.negated.fullmatch(text) for language in self.languages):
            return (Word(Role.CHANGE), Word(Role.UNKNOWN))
        compounds = (find(language, text) for find in _SPLITS for language in languages)
        return next(filter(None, compounds), (Word(Role.UNKNOWN),))

    def language_of(self, text: str) -> str | None:
        """The name of its file, such as `english`, where a plain text shows it."""
        spoken = self._tokens(text)[1]
        return spoken.name if spoken else None

    def _split(self, text: str) -> tuple[list[re.Match[str]], _Language | None]:
        tokens = list(self._token.finditer(text))
        return tokens, self._spoken(tokens)

    def read(self, text: str) -> Iterator[tuple[str, Word]]:
        """Of a plain text. A phrase goes before its words."""
        tokens, spoken = self._tokens(text)
        for found in tokens:
            if found.lastgroup:
                yield found[0], Word(Role(found.lastgroup))
            elif found[0] in (TOLD, EXCUSED):
                yield found[0], Word(Role.THEME) if found[0] == TOLD else Word(Role.REFERENCE)
            else:
                yield from ((found[0], word) for word in self.parts(found[0], spoken))


@cache
def lexicon() -> Lexicon:
    folder = files(__package__).joinpath("words")
    found = sorted(folder.iterdir(), key=lambda file: file.name)
    return Lexicon({file.name.removesuffix(".toml"): file.read_text("utf-8") for file in found})
