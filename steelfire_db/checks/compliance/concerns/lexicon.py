"""The words of a schedule's free text, each with the part that it plays. They are in `words/*.toml`."""

import re
import tomllib
from collections.abc import Iterable, Iterator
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
    PLAIN = "plain"
    THING = "thing"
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
    joints: list[str] = []
    negated: str = "(?!)"
    words: dict[Role, str] = {}
    alarm: dict[str, str] = {}
    theme: dict[str, str] = {}
    guarded: dict[str, str] = {}
    phrases: dict[Role, list[str]] = {}


_RANKS = {role: rank for rank, role in enumerate(Role)}
_FIRST_PHRASES = (Role.ALARM, Role.THEME, Role.THING, Role.LABEL, Role.BY, Role.PLAIN, Role.AMOUNT, Role.CODE)
_WORD = r"[^\W_]+(?:'(?:s|t|d|ll|re|ve)\b)?"
_SHORTEST_STEM, _SHORTEST_PART, _LONGEST_WORD = 3, 4, 48


def _gravest(words: Iterable[Word | None]) -> Word | None:
    return min(filter(None, words), key=lambda word: _RANKS[word.role], default=None)


class _Language:
    def __init__(self, text: str) -> None:
        self.entry = entry = _Entry(**tomllib.loads(text))
        lists = [(Word(role), texts) for role, texts in entry.words.items()]
        for role in (Role.ALARM, Role.THEME, Role.GUARDED):
            lists += [(Word(role, topic), texts) for topic, texts in getattr(entry, role).items()]
        lists.sort(key=lambda pair: -_RANKS[pair[0].role])
        self.words = {text: word for word, texts in lists for text in texts.split()}
        self.negated = re.compile(entry.negated)

    def inflected(self, text: str) -> Word | None:
        """By a start that is listed with a star, or without its ending."""
        for end in range(len(text), _SHORTEST_STEM - 1, -1):
            if word := self.words.get(f"{text[:end]}*"):
                return word
        for ending in self.entry.endings.split():
            stem = text.removesuffix(ending)
            if stem != text and len(stem) >= _SHORTEST_STEM:
                single = stem[:-1] if stem[-1] == stem[-2] else stem
                forms = (stem, stem + self.entry.infinitive, single, re.sub("i$", "y", stem))
                if word := _gravest(map(self.words.get, forms)):
                    return word
        return None

    def compound(self, text: str) -> tuple[Word, ...]:
        """`Stirnplattendicke` is an end plate and a thickness. The longest first part is tried first."""
        for end in range(len(text) - _SHORTEST_PART, _SHORTEST_STEM - 1, -1):
            if (first := self.words.get(text[:end])) is None:
                continue
            for joint in filter(text[end:].startswith, self.entry.joints):
                rest = text[end + len(joint) :]
                last = (self.words.get(rest) or self.inflected(rest)) if len(rest) >= _SHORTEST_PART else None
                if others := (last,) if last else self.compound(rest):
                    return (first, *others)
        return ()


class Lexicon:
    def __init__(self, texts: Iterable[str]) -> None:
        self.languages = [_Language(text) for text in texts]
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

    def _parts(self, token: str) -> tuple[Word, ...]:
        text = token.removesuffix("'s").replace("'", "")[:_LONGEST_WORD]
        if len(text) == 1 and text.isascii():
            return (Word(Role.LETTER),)
        listed = _gravest(language.words.get(text) for language in self.languages)
        if word := listed or _gravest(language.inflected(text) for language in self.languages):
            return (word,)
        if any(language.negated.fullmatch(text) for language in self.languages):
            return (Word(Role.CHANGE), Word(Role.UNKNOWN))
        compounds = (language.compound(text) for language in self.languages)
        return next(filter(None, compounds), (Word(Role.UNKNOWN),))

    def read(self, text: str) -> Iterator[tuple[str, Word]]:
        """Of a plain text. A phrase goes before its words."""
        for found in self._token.finditer(text):
            if found.lastgroup:
                yield found[0], Word(Role(found.lastgroup))
            elif found[0] in (TOLD, EXCUSED):
                yield found[0], Word(Role.THEME) if found[0] == TOLD else LABEL
            else:
                yield from ((found[0], word) for word in self.parts(found[0]))


@cache
def lexicon() -> Lexicon:
    folder = files(__package__).joinpath("words")
    return Lexicon(file.read_text("utf-8") for file in sorted(folder.iterdir(), key=lambda file: file.name))
