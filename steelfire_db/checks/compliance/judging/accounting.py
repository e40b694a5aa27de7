"""A pass accounts for every cell: it was used, it was tried, it cannot matter, or the user set it aside."""

import itertools
import math
from collections.abc import Callable, Sequence

from steelfire_db.amounts import margin
from steelfire_db.checks.compliance.code import CRITICAL, REQUIRED
from steelfire_db.checks.compliance.concerns.mention import STATED, Mention, Mentions
from steelfire_db.checks.compliance.concerns.topics import topics
from steelfire_db.checks.compliance.design import NOT_COVERED, PASS, WORST_FIRST, Design
from steelfire_db.checks.compliance.judging.capacity import Capacity
from steelfire_db.checks.compliance.judging.echoes import Echoes
from steelfire_db.checks.compliance.judging.plies import PLIES, make_up_thickness
from steelfire_db.checks.compliance.judging.stated import Derive
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.reading.vague import names_a_protection
from steelfire_db.packs.kinds.listed import PRODUCT
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import listed

# A member is judged in at most this many readings of its row.
_MOST_READINGS = 32


def passing(designs: Sequence[Design]) -> list[Design]:
    return [design for design in designs if design.verdict == PASS]


class Ledger:
    """Takes the pass from a design that leaves something open. `shared` are the inputs for all rows."""

    def __init__(self, texts: Texts, derive: Derive, shared: dict[str, str]) -> None:
        self.texts, self.code, self._shared = texts, texts.code, shared
        self._capacity = Capacity(texts, derive)
        self._echoes = Echoes(texts, derive)
        self._of_use: set[str] = set()

    def _why(self, subject: str, design: Design) -> str | None:
        if self._capacity.covers(subject):
            return self.code.bearing.singled_out(subject, design.inputs, self.texts.value)
        return self.code.bearing.why(subject, design.inputs, self.texts.value)

    def _is_for_others(self, name: str, design: Design) -> bool:
        """A buckling length for all rows is meant for the columns, and says nothing of the beams."""
        is_shared = self._shared.get(name) == design.inputs[name]
        return is_shared and name in self._of_use and not self.code.is_load(name)

    def _is_sections(self, name: str, design: Design) -> bool:
        """An area that had no say must at least be that of the section, if one is named."""
        topic = self.code.bearing.topic(name)
        if not (topic and topic.entry.figure_of):
            return False
        stated = Mention(name, STATED, name, design.inputs[name])
        return SECTION not in design.inputs or self._echoes.is_echo(stated, topic, design)

    def _unused(self, design: Design) -> dict[str, str]:
        """The inputs that matter and had no say, with the code's words on each."""
        unused = {}
        names = set(design.inputs).difference(*(found.basis.used for found in design.found.values()))
        if CRITICAL in design.inputs and CRITICAL not in design.borne_out:
            # A load may have been looked at for the section's class, which does not show that it is borne.
            names |= design.inputs.keys() & set(self.code.loads) - {CRITICAL}
        for name in sorted(names):
            why = (
                None
                if design.borne_out.get(name) or self._is_sections(name, design)
                else self._why(name, design)
            )
            if name == PRODUCT and not names_a_protection(design.inputs[name]):
                why = "Its listing names no product, and this is not known as a fire protection."
            if why is not None and not self._is_for_others(name, design):
                unused[name] = why
        return unused

    def _is_met(self, mention: Mention, design: Design) -> bool:
        """Someone's own least value for an input, which the member has, or boards that add up."""
        if mention.subject == PLIES:
            return make_up_thickness(self.texts, mention, design.inputs)
        topic = self.code.bearing.topic(mention.subject)
        if topic and self._echoes.is_echo(mention, topic, design):
            return True
        name = topic.entry.least if topic else ""
        if not (name and mention.value):
            return False
        least = self.texts.number(name, mention.value)
        has = self.texts.number(name, design.inputs[name]) if name in design.inputs else 0.0
        return bool(has >= least - margin(least))

    def _close(self, design: Design) -> None:
        if "rating" in design.found and design.required and (unused := self._unused(design)):
            sentences = [
                f"The calculation takes no account of {listed(unused)}, so it does not prove this member.",
                *dict.fromkeys(filter(None, unused.values())),
                "What has no bearing on it can be left out, or set aside with --map.",
            ]
            design.settle(NOT_COVERED, " ".join(sentences), unused)
            design.achieved, design.at_least = None, False
            return
        for mention in design.mentions:
            if mention.doubt:
                if design.required:
                    design.object_to(mention, mention.doubt)
            elif self._is_met(mention, design):
                continue
            elif not mention.name and (why := self._why(mention.subject, design)) is not None:
                topic = self.code.bearing.topic(mention.subject)
                what = topic.entry.what if topic else mention.subject
                design.object_to(mention, f"That may be {what}, of which the check took no account. {why}")

    def note_uses(self, designs: Sequence[Design]) -> None:
        for basis in {found.basis for design in designs for found in design.found.values()}:
            self._of_use |= basis.used

    def close(self, designs: Sequence[Design]) -> None:
        """For what can be no input of the code."""
        self._capacity.check(passing(designs))
        self._echoes.prepare(passing(designs))
        for design in passing(designs):
            self._close(design)

    def _hold_vague(self, designs: Sequence[Design]) -> None:
        """Last of all, since any other objection says more."""
        for design in passing(designs):
            for mention in design.vague:
                if self._why(mention.subject, design) is not None:
                    what = topics().named[mention.subject].entry.what
                    design.object_to(mention, f"That is not known to be harmless: it may be {what}.")

    def _differs(self, mention: Mention, design: Design) -> bool:
        if mention.name == REQUIRED:
            required = self.texts.number(REQUIRED, f"{design.required!r} min")
            return bool(self.texts.number(REQUIRED, mention.value) > required + margin(required))
        return bool(mention.name) and design.inputs.get(mention.name) != mention.value

    def _readings(self, design: Design) -> list[Mentions]:
        """Every other way in which the row can be read, the simplest first."""
        options: dict[str, dict[str, Mention | None]] = {}
        for mention in design.mentions:
            if self._differs(mention, design):
                options.setdefault(mention.name, {"": None}).setdefault(mention.value, mention)
        if math.prod(map(len, options.values())) > _MOST_READINGS:
            for choices in options.values():
                for mention in filter(None, choices.values()):
                    design.object_to(mention, "The row can be read in too many ways to try them all.")
            return []
        chosen = itertools.product(*(choices.values() for choices in options.values()))
        return sorted((tuple(filter(None, reading)) for reading in chosen), key=len)[1:]

    def try_readings(self, designs: Sequence[Design], judge: Callable[[Sequence[Design]], object]) -> None:
        """What a row mentions and the code can take is tried. The least favourable reading holds."""
        tried: list[tuple[Design, Mentions, Design]] = []
        for design in designs:
            untried = tuple(mention for mention in design.mentions if not mention.name)
            for reading in self._readings(design):
                inputs = design.inputs | {mention.name: mention.value for mention in reading}
                variant = Design(design.number, inputs, mentions=untried)
                variant.pinned = frozenset(mention.name for mention in reading if mention.kind == STATED)
                tried.append((design, reading, variant))
        judge([variant for _, _, variant in tried])
        for design, reading, variant in tried:
            if design.verdict != PASS:
                continue
            unread = [mention for mention in reading if mention.kind != STATED]
            if not unread and _rank(variant) < _rank(design):
                design.adopt(variant, [mention.name for mention in reading])
            elif variant.verdict != PASS:
                for mention in unread:
                    design.object_to(mention, f"With {mention.name}={mention.value}: {variant.reason}")
        self._hold_vague(designs)


def _rank(design: Design) -> tuple[int, float]:
    return WORST_FIRST.index(design.verdict), design.margin or 0.0
