"""How a row says that its member is held, for a code whose own rules do not ask."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from steelfire_db import amounts
from steelfire_db.checks.compliance.concerns.loading import kinds_in, loading, says
from steelfire_db.checks.compliance.concerns.mention import COLUMN, STATED, Mention, Mentions
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.design import Design
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.files.headers import split_header
from steelfire_db.refusal import Refusal

SLENDERNESS, UNBRACED, GRADIENT = "slenderness", "unbraced_length", "moment_gradient_factor"
RADII = _LEAST, _MAJOR = ("radius_of_gyration", "major_radius_of_gyration")
_LENGTH, _MODE = "buckling_length", "bending_mode"
# Topics that only hint at a buckling length.
_PLAIN = ("storey-height", "length", "height")
# Topics of the loads on which a length bears.
_LOADS = {"force", "moment", "minor-moment", "line-load"}
_FACTORS = {"length-factor", "length-ratio", "moment-gradient"}

Figures = Mapping[str, float | None]


class Length(NamedTuple):
    """`size` is in metres, to be divided by the `radius`. Without one, it is the slenderness itself."""

    mention: Mention
    text: str
    size: float
    radius: str = ""
    is_strong: bool = False

    def __str__(self) -> str:
        return f"{self.mention.origin} of {self.text}"

    def times(self, factor: float) -> "Length":
        if factor == 1:
            return self
        return self._replace(text=f"{self.text} × {factor:g}", size=self.size * factor)

    def slenderness(self, figures: Figures) -> float:
        if not self.radius:
            return self.size
        radius = figures[self.radius] or figures[_LEAST]
        return self.size / radius if radius else 0.0

    def metres(self, figures: Figures) -> float:
        return self.size if self.radius else self.size * (figures[_LEAST] or 0)


class Holding(NamedTuple):
    """The lengths over which a force buckles the member, and those over which a moment does.

    `loose` is the cell that says that a beam is not held all along. `gradient` is its Cb.
    """

    strut: list[Length]
    lateral: list[Length]
    span: Length | None
    loose: Mention | None
    is_cantilever: bool
    gradient: float | None


def said_of(design: Design) -> Mentions:
    """Its inputs and its mentions alike."""
    return (*(Mention(name, STATED, name, text) for name, text in design.inputs.items()), *design.mentions)


def topic_of(texts: Texts, subject: str) -> str:
    topic = texts.code.bearing.topic(subject)
    return topic.name if topic else ""


def amount_of(mention: Mention) -> tuple[float, str] | None:
    """Its number, with the unit of the cell or else of the header."""
    try:
        number, unit = amounts.split(mention.value or mention.words)
    except Refusal:
        return None
    return number, unit or split_header(mention.origin)[1]


def _measured(texts: Texts, mention: Mention) -> Iterator[Length]:
    words, text = header_words(mention.origin), mention.value or mention.words
    try:
        number, unit = amounts.split(text)
    except Refusal:
        number, unit = -1.0, "?"
    is_strong = bool(topics().strong_axis.search(words))
    if topics().slenderness.search(words):
        if number > 0:
            yield Length(mention, text, number, "", is_strong)
        return
    if not unit:
        text = f"{text} {texts.code.content.quantity(_LENGTH).unit_in(texts.code.source.units)}"
    # An unbraced length of nothing is how a continuous brace is written.
    size = 0.0 if number == 0 and says(mention, "unbraced-length") else texts.says(_LENGTH, text)
    if isinstance(size, float):
        yield Length(mention, text, size, _MAJOR if is_strong else _LEAST, is_strong)


def _factors(mentions: Mentions, kind: str, is_strong: bool = False) -> list[float]:
    """The numbers under headers of this kind. One for the strong axis counts only if that is asked for."""
    return [
        amount[0]
        for mention in mentions
        if kind in kinds_in(mention.origin)
        and (is_strong or "strong-axis" not in kinds_in(mention.origin))
        and (amount := amount_of(mention))
        and amount[0] > 0
    ]


def _is_loose(texts: Texts, mention: Mention) -> bool:
    if mention.subject == _MODE:
        return texts.says(_MODE, mention.words) == "unbraced"
    header, cell = kinds_in(mention.origin), kinds_in(mention.words)
    if "cantilever" in cell:
        return mention.subject in ("bracing", "support")
    if mention.subject != "bracing" or "held" in cell or "of-frame" in cell:
        return False
    if "denied" in cell and "unheld" in header:
        return False
    return "unheld" in cell or mention.kind != COLUMN or header.isdisjoint({"of-frame", *_FACTORS})


def _as_strut(length: Length, mentions: Mentions, is_free: bool) -> Iterator[Length]:
    """With its K, about each axis. A K below 1 is not taken on trust."""
    if not length.radius or says(length.mention, "effective-length"):
        yield length
        return
    least = loading().cantilever_factor if is_free else 1
    if not length.is_strong:
        yield length.times(max([least, *_factors(mentions, "length-factor")]))
    strong = length._replace(radius=_MAJOR, is_strong=True)
    yield strong.times(max([least, *_factors(mentions, "length-factor", is_strong=True)]))


def holding_of(texts: Texts, design: Design) -> Holding:
    """A plain length counts where no other is given, but not for a beam that nothing says is unbraced."""
    member = texts.says("member", design.inputs.get("member", "column"))
    mentions = tuple(
        mention
        for mention in said_of(design)
        if mention.subject == _MODE
        or topic_of(texts, mention.subject) in (*_PLAIN, "buckling", "bracing", "")
    )
    named: list[Length] = []
    plain: list[Length] = []
    for mention in mentions:
        topic = topic_of(texts, mention.subject)
        if not _FACTORS.isdisjoint(kinds_in(mention.origin)):
            continue
        if topic == "buckling" or mention.subject == UNBRACED:
            named += _measured(texts, mention)
        elif topic == "length" or (topic in _PLAIN and member in ("column", "brace")):
            plain += _measured(texts, mention)
    loose = next((mention for mention in mentions if _is_loose(texts, mention)), None)
    is_cantilever = any(says(one, "cantilever") for one in mentions if one.subject in ("bracing", "support"))
    ratio = max(_factors(mentions, "length-ratio"), default=None)
    is_floor_beam = member in ("beam", "joist") and not loose and ratio is None
    hinted = [] if is_floor_beam else [length.times(ratio or 1) for length in plain]
    weak = [length for length in named if not length.is_strong]
    is_free = is_cantilever and member == "column"
    unfactored = named if any(length.size for length in weak) else [*named, *hinted]
    strut = [strut for length in unfactored for strut in _as_strut(length, mentions, is_free)]
    lateral = [length for length in weak if says(length.mention, "unbraced-length")]
    if not lateral and not (is_floor_beam and _MODE in design.inputs):
        lateral = weak or hinted
    # Where nothing holds it between its ends, that is its span.
    is_one_bay = member == "column" or bool(loose and (says(loose, "denied") or says(loose, "unheld")))
    whole = [length for length in weak if is_one_bay and length.radius and length.size]
    span = max(plain or whole, key=lambda length: length.size, default=None)
    gradient = min(_factors(mentions, "moment-gradient"), default=None)
    return Holding(strut, lateral, span, loose, is_cantilever, gradient)


def without_idle_lengths(texts: Texts, inputs: Mapping[str, str], mentions: Mentions) -> Mentions:
    """With no load on which they bear, rows that differ only in their plain lengths stay one design."""
    if not (texts.code.capacities and mentions):
        return mentions
    subjects = (*inputs, *(mention.subject for mention in mentions))
    if any(topic_of(texts, subject) in _LOADS for subject in subjects):
        return mentions
    return tuple(mention for mention in mentions if topic_of(texts, mention.subject) not in _PLAIN)
