"""What a text that the check does not read may be about. The words themselves are in `topics.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from steelfire_db import units
from steelfire_db.packs.quantity import Quantity
from steelfire_db.refusal import Refusal

_ACCENTS = re.compile("[\u0300-\u036f\u00ad\u200b-\u200f]")
_SIGNS = str.maketrans("‐‑–—−⁄”″’", '-----/""\'')
_JOINTS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|[_,.:()\[\]]")


def plain(text: str) -> str:
    """In lower case, without accents, and with single spaces."""
    spaced = re.sub("(?=[¼-¾])", " ", text.replace("º", "°"))
    return " ".join(
        _ACCENTS.sub("", unicodedata.normalize("NFKD", spaced)).casefold().translate(_SIGNS).split()
    )


def header_words(header: str) -> str:
    """`FireRating` and `N_Ed,fi` fall into their words."""
    return plain(_JOINTS.sub(" ", header))


def whole_words(patterns: Iterable[str]) -> re.Pattern[str]:
    either = "|".join(filter(None, patterns)) or "(?!)"
    return re.compile(rf"(?<![^\W_])(?:{either})(?![^\W_])")


@lru_cache(maxsize=1024)
def dimension(unit: str) -> units.Dimension | None:
    try:
        return units.parse(unit).dimension
    except Refusal:
        return None


class Phrase(NamedTuple):
    """`means` makes an input of a match. A `code`, such as F30, may as well be a name.

    With `under`, it counts only in a column whose header has those words.
    """

    match: str
    means: str = ""
    code: bool = False
    under: str = ""


class TopicEntry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
    what: str
    matters: bool = True
    load: bool = False
    buckles: bool = False
    reads: list[str] = []
    quantities: list[str] = []
    units: list[str] = []
    by_unit: bool = False
    numeric: bool = False
    of_member: bool = False
    yields_to_cell: bool = False
    anywhere: bool = False
    whole_column: bool = False
    deniable: bool = False
    least: str = ""
    figure_of: list[str] = []
    bears: str = ""
    unless_near: str = ""
    headers: list[str] = []
    unless: str = ""
    fine: str = ""
    yes_means_fine: str = ""
    settled_by: list[str] = []
    phrases: list[Phrase] = []


class Topic:
    def __init__(self, name: str, entry: TopicEntry) -> None:
        self.name, self.entry = name, entry
        self.headers = whole_words(entry.headers)
        self.unless = whole_words([entry.unless])
        self.unless_near = whole_words([entry.unless_near])
        self.fine = whole_words([entry.fine])
        self.phrases = [(whole_words([phrase.match]), phrase) for phrase in entry.phrases]

    def __repr__(self) -> str:
        return f"<Topic {self.name}>"

    def measures(self, unit: str) -> bool:
        return any(dimension(unit) == dimension(like) for like in self.entry.units)

    def takes(self, unit: str) -> bool:
        """As `measures`, but a mass may stand for a load."""
        for like in self.entry.units:
            try:
                units.fit(unit, like)
            except Refusal:
                continue
            return True
        return not self.entry.units

    def phrases_in(self, text: str, header: str) -> Iterator[tuple[re.Match[str], Phrase]]:
        """Where two overlap, the one that is listed first."""
        taken: list[tuple[int, int]] = []
        for pattern, phrase in self.phrases:
            if phrase.under and not whole_words([phrase.under]).search(header):
                continue
            for found in pattern.finditer(text):
                if not any(found.start() < end and start < found.end() for start, end in taken):
                    taken.append(found.span())
                    yield found, phrase


class Topics:
    def __init__(self, text: str) -> None:
        words = tomllib.loads(text)["words"]
        data = tomllib.loads(re.sub(r"<([a-z]+)>", lambda name: f"(?:{'|'.join(words[name[1]])})", text))
        self.named = {name: Topic(name, TopicEntry(**entry)) for name, entry in data["topic"].items()}
        self.labels = whole_words(data["labels"])
        self.remarks = whole_words(data["remarks"])
        self.placeholders = whole_words(data["placeholders"])
        self.tokens = whole_words(data["tokens"])
        self.other_rows = whole_words(data["other_rows"])
        self.either_axis = whole_words(data["either_axis"])
        self.strong_axis = whole_words(data["strong_axis"])
        self.slenderness = whole_words(data["slenderness"])
        self.load_parts = whole_words(data["load_parts"])
        self.usual_ratings = frozenset(data["usual_ratings"])
        self.never_ratings = whole_words([*data["never_ratings"], *data["labels"], *data["other_things"]])
        self.lacking = {phrase: whole_words([headers]) for phrase, headers in data["lacking"].items()}
        self.denial = re.compile(rf"\b(?:{data['denials']})[ -]$")
        self.other_things = whole_words(data["other_things"])
        self.trailing_unit = re.compile(rf"(?:^| )({data['trailing_units']})$")
        every = (phrase.match for topic in self.named.values() for phrase in topic.entry.phrases)
        self.has_phrase = lru_cache(maxsize=64)(whole_words(every).search)

    def of_header(self, words: str, unit: str) -> Topic | None:
        """By its words where the unit agrees with them, and else by the unit alone."""
        elsewhere = self.other_things.search(words)
        with_unit = f"{words} {plain(unit)}".strip()
        open_topics = [topic for topic in self.named.values() if not topic.unless.search(words)]
        for topic in open_topics:
            if not (topic.headers.search(words) or topic.headers.search(with_unit)):
                continue
            # The force in a connection is the member's too, and a floor's rating is its beams'.
            counts_anywhere = (topic.entry.load and bool(unit)) or topic.entry.anywhere
            if (not unit or topic.takes(unit)) and (counts_anywhere or not elsewhere):
                return topic
        by_unit = (topic for topic in open_topics if topic.entry.by_unit and unit and topic.measures(unit))
        return next(by_unit, None)

    def of_quantity(self, quantity: Quantity) -> Topic | None:
        """Any force or moment is a load, whatever a pack calls it."""
        for topic in self.named.values():
            if any(fnmatchcase(quantity.name, pattern) for pattern in topic.entry.quantities):
                return topic
        loads = (topic for topic in self.named.values() if topic.entry.load and topic.entry.by_unit)
        return next((topic for topic in loads if quantity.unit and topic.measures(quantity.unit)), None)


@cache
def topics() -> Topics:
    return Topics(files(__package__).joinpath("topics.toml").read_text("utf-8"))
