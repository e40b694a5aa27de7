"""Figures in unread cells that only repeat what the check knows, such as a section's depth or a load."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from steelfire_db import amounts, units
from steelfire_db.checks.compliance.concerns.mention import STATED, Mention
from steelfire_db.checks.compliance.concerns.topics import Topic, topics
from steelfire_db.checks.compliance.design import Design
from steelfire_db.checks.compliance.found import Found
from steelfire_db.checks.compliance.judging.stated import Derive
from steelfire_db.checks.compliance.reading.buckling import said_of, topic_of
from steelfire_db.checks.compliance.reading.scanning import load_text
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal

# A nominal figure, such as 14 in for the depth of a W14, is within this share of the true one.
_NOMINAL = 0.1


def _sizes(text: str, topic: Topic, bare_units: Sequence[str] = ()) -> Iterator[float]:
    """In SI. A bare number has a size for each of the `bare_units`."""
    with suppress(Refusal):
        number, unit = amounts.split(text)
        for reading in [unit] if unit else bare_units:
            yield abs(number) * units.fit(reading, topic.entry.units[0]).factor


class Echoes:
    def __init__(self, texts: Texts, derive: Derive) -> None:
        self.texts, self._derive = texts, derive
        self._figures: dict[tuple[str, str], float] = {}

    def prepare(self, designs: Sequence[Design]) -> None:
        """Finds, at one go for each quantity, the figures of the sections that will be asked for."""
        wanted: dict[str, set[str]] = {}
        for design in designs:
            for mention in said_of(design) if SECTION in design.inputs else ():
                topic = self.texts.code.bearing.topic(mention.subject)
                for name in filter(self.texts.code.calculates, topic.entry.figure_of if topic else ()):
                    wanted.setdefault(name, set()).add(design.inputs[SECTION])
        for name, sections in wanted.items():
            replies = self._derive(name, [{SECTION: section} for section in sections])
            for section, reply in zip(sections, replies, strict=True):
                if isinstance(reply, Found):
                    self._figures[name, section] = reply.value

    def _loads(self, design: Design, topic: Topic, kinds: Sequence[str] = ()) -> list[float]:
        """The row's loads of this topic, in SI. With `kinds`, only the mentions of those kinds."""
        return [
            size
            for mention in said_of(design)
            if topic_of(self.texts, mention.subject) == topic.name and (not kinds or mention.kind in kinds)
            for size in _sizes(mention.value or load_text(mention.words), topic)
        ]

    def is_echo(self, mention: Mention, topic: Topic, design: Design) -> bool:
        entry, section = topic.entry, design.inputs.get(SECTION, "")
        if entry.figure_of:
            figures = list(filter(None, (self._figures.get((name, section)) for name in entry.figure_of)))
            if not entry.units:
                return bool(figures)
            sizes = list(_sizes(mention.value or mention.words, topic, entry.units))
            return any(abs(size - figure) <= _NOMINAL * figure for figure in figures for size in sizes)
        if entry.bears == "rating":
            required = units.parse("min").factor * (design.required or 0)
            return max(_sizes(mention.value, topic, entry.units), default=0) >= required
        if entry.bears:
            loads = self._loads(design, topics().named[entry.bears])
            return all(size >= max(loads, default=0) for size in _sizes(mention.value, topic))
        # A second column of loads is another load, but a remark that has the same figure repeats it.
        if entry.load and mention.remark:
            loads = self._loads(design, topic, [STATED])
            return any(math.isclose(size, load) for size in _sizes(mention.value, topic) for load in loads)
        return False
