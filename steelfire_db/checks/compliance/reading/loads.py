"""The loads that a row gives, and the moments and shears that follow from them."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from steelfire_db import units
from steelfire_db.checks.compliance.concerns.loading import kinds_in, loading
from steelfire_db.checks.compliance.concerns.mention import COLUMN, STATED, Mention
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.design import Design
from steelfire_db.checks.compliance.reading.buckling import Holding, amount_of, said_of, topic_of
from steelfire_db.checks.compliance.reading.scanning import is_zero, load_text
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.refusal import Refusal

FORCE, MOMENT, MINOR, SHEAR, TORSION = "force", "moment", "minor-moment", "shear", "torsion"
LINE, TENSION, ECCENTRICITY = "line-load", "tension", "eccentricity"
_NET_AREA = "net-area"
_OTHER_AXIS = {MOMENT: MINOR, MINOR: MOMENT}
# A load on a floor is not yet one on the member.
_PER_AREA = "kPa"
# `100/250` is no fraction of an inch.
_TWO_LOADS = re.compile(r"(?![137]/[248]\b|\d{1,2}/16\b)[\d.]+ ?/ ?\d")


@lru_cache(maxsize=1024)
def _has(words: re.Pattern[str], header: str) -> bool:
    return bool(words.search(header_words(header)))


class Load(NamedTuple):
    """`size` is in SI, and None where it cannot be read. `cause` is the kind of load that it follows from."""

    mention: Mention
    topic: str
    size: float | None
    cause: str = ""
    is_tension: bool = False
    net_area: float | None = None

    @property
    def borne_as(self) -> str:
        return TENSION if self.is_tension else self.topic

    @property
    def has_either_axis(self) -> bool:
        is_stated = self.topic in _OTHER_AXIS and self.mention.kind == COLUMN and not self.cause
        return is_stated and _has(topics().either_axis, self.mention.origin)

    @property
    def is_part(self) -> bool:
        return self.mention.kind == COLUMN and _has(topics().load_parts, self.mention.origin)

    @property
    def is_service(self) -> bool:
        return self.mention.kind == COLUMN and "service" in kinds_in(self.mention.origin)

    @property
    def factored(self) -> float:
        return (self.size or 0) * (loading().service_factor if self.is_service else 1)

    def turned(self) -> "Load":
        """As a program with the other names for its axes means it."""
        return self._replace(topic=_OTHER_AXIS[self.topic]) if self.has_either_axis else self


def size_of(mention: Mention, like: str) -> float | None:
    """In SI, if it is an amount of the same kind as the unit."""
    text = mention.value or load_text(mention.words)
    amount = None if _TWO_LOADS.match(text) else amount_of(mention._replace(value=text))
    try:
        return abs(amount[0]) * units.fit(load_text(amount[1]), like).factor if amount else None
    except Refusal:
        return None


def _load(mention: Mention, topic: str, member: object) -> Load:
    kinds = kinds_in(mention.origin) if mention.kind == COLUMN else frozenset()
    size = size_of(mention, topics().named[topic].entry.units[0])
    if topic == FORCE and member in ("beam", "joist"):
        topic = next((kind for kind in loading().effects if kind in kinds), topic)
    elif topic == MOMENT and TORSION in kinds:
        topic = TORSION
    return Load(mention, topic, size, is_tension=topic == FORCE and (member == TENSION or TENSION in kinds))


def stated_loads(texts: Texts, design: Design) -> list[Load]:
    member = texts.says("member", design.inputs.get("member", ""))
    loads = []
    for mention in said_of(design):
        topic = topic_of(texts, mention.subject)
        if topic in texts.code.capacities:
            is_input = mention.kind == STATED and not mention.value
            stated = mention._replace(value=load_text(mention.words)) if is_input else mention
            loads.append(_load(stated, topic, member))
        elif topic == LINE and not is_zero(mention.words) and size_of(mention, _PER_AREA) is None:
            loads.append(_load(mention, topic, member))
    return loads


def is_transverse(load: Load) -> bool:
    return load.topic in loading().effects


def _on_span(load: Load, holding: Holding) -> Iterator[Load]:
    effects = loading().effects[load.topic]
    for topic, effect in ((MOMENT, effects.moment), (SHEAR, effects.shear)):
        if holding.span or not effect.power:
            factor = effect.cantilever if holding.is_cantilever else effect.factor
            factor *= holding.span.size**effect.power if holding.span else 1
            yield Load(load.mention, topic, load.size and load.size * factor, load.topic)


def _off_centre(design: Design, forces: list[Load]) -> Iterator[Load]:
    """About the weak axis, unless the header names the other."""
    parts = sum(force.factored for force in forces if force.is_part)
    greatest = max(parts, *(force.factored for force in forces))
    for mention in design.mentions:
        kinds = kinds_in(mention.origin)
        if mention.subject == "action" and ECCENTRICITY in kinds and amount_of(mention):
            arm = size_of(mention, "m")
            yield Load(
                mention, MOMENT if "strong-axis" in kinds else MINOR, arm and arm * greatest, ECCENTRICITY
            )


def on_section(design: Design, loads: list[Load], holding: Holding) -> list[Load]:
    """Each load across the member as its moment and shear, and each eccentricity as its moment."""
    nets = (size_of(mention, "m^2") for mention in design.mentions if mention.subject == _NET_AREA)
    net_area = min(filter(None, nets), default=None)
    borne = [
        load._replace(net_area=net_area) if load.topic == FORCE else load
        for load in loads
        if not is_transverse(load)
    ]
    if forces := [load for load in borne if load.topic == FORCE]:
        borne += _off_centre(design, forces)
    for load in filter(is_transverse, loads):
        borne += _on_span(load, holding)
    return borne
