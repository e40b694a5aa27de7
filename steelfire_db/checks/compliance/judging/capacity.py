"""Under a code that rates a member whatever its load: show that the section is not overloaded."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from steelfire_db import amounts
from steelfire_db.checks.compliance.code import UTILISATION, YIELD
from steelfire_db.checks.compliance.concerns.cases import Case
from steelfire_db.checks.compliance.concerns.loading import loading
from steelfire_db.checks.compliance.concerns.mention import STATED
from steelfire_db.checks.compliance.design import FAIL, NOT_COVERED, Design
from steelfire_db.checks.compliance.found import Found
from steelfire_db.checks.compliance.judging.stated import Derive
from steelfire_db.checks.compliance.reading.buckling import (
    GRADIENT,
    RADII,
    SLENDERNESS,
    UNBRACED,
    Holding,
    Length,
    holding_of,
)
from steelfire_db.checks.compliance.reading.loads import (
    FORCE,
    MINOR,
    MOMENT,
    TORSION,
    Load,
    is_transverse,
    on_section,
    stated_loads,
)
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.replies import Inputs
from steelfire_db.refusal import listed, quoted

# Of these, the shares add up. Any other load must be borne on its own.
_TOGETHER = (FORCE, MOMENT, MINOR, TORSION)
# The rules take no length of zero, so this stands for that of a member that is held all along.
_NEXT_TO_NONE = 1e-6
_WHICH_AXIS = (
    "Programs disagree about its axis, and the section bears its loads in only one of the two readings. "
    "It is bending_moment about the strong axis, and minor_bending_moment about the weak one."
)
_GIVE_LB = "give its unbraced length in a column Lb, with 0 for a flange that is held all along"
_SET_ASIDE = "If its design shows that it bears the load, set that aside with --map."


@dataclass(slots=True, eq=False)
class _Loaded:
    """`row` is what the rules are asked with. `over` has the length that governs each kind of load."""

    design: Design
    stated: list[Load]
    holding: Holding
    loads: list[Load]
    row: Inputs
    assumed: str = ""
    figures: dict[str, float | None] = field(default_factory=dict)
    over: dict[str, Length] = field(default_factory=dict)

    @property
    def readings(self) -> list[list[Load]]:
        turned = [load.turned() for load in self.loads]
        return [self.loads] if turned == self.loads else [self.loads, turned]

    @property
    def kinds(self) -> set[str]:
        return {load.borne_as for load in self.loads} | {load.turned().borne_as for load in self.loads}

    def stop(self, verdict: str, reason: str, loads: Sequence[Load]) -> None:
        self.design.settle(
            verdict, reason, [one.mention.origin for one in loads if one.mention.kind == STATED]
        )
        self.design.achieved, self.design.at_least = None, False


def _where(loads: Sequence[Load]) -> str:
    return listed(dict.fromkeys(load.mention.origin for load in loads))


def _is_over(share: float, limit: float = 1) -> bool:
    return share > limit + amounts.EDGE


class Capacity:
    def __init__(self, texts: Texts, derive: Derive) -> None:
        self.texts, self.code, self._derive = texts, texts.code, derive
        self._limits = [(Case(self.code.content, limit), limit) for limit in self.code.entry.load_limit]

    def covers(self, subject: str) -> bool:
        topic = self.code.bearing.topic(subject)
        return topic is not None and topic.name in self.code.capacities

    def _find(self, name: str, members: Iterable[_Loaded]) -> None:
        """As stated or derived, in SI."""
        asked = []
        for member in members:
            if name in member.row:
                member.figures[name] = self.texts.number(name, member.row[name])
            elif name not in member.figures:
                member.figures[name] = None
                asked.append(member)
        if asked and self.code.calculates(name):
            for member, reply in zip(asked, self._derive(name, [one.row for one in asked]), strict=True):
                member.figures[name] = reply.value if isinstance(reply, Found) else None

    def _resistance(self, member: _Loaded, kind: str, is_plastic: bool = False) -> float | None:
        """With `is_plastic`, as if nothing buckled."""
        for entry in self.code.capacities.get(kind, ()):
            if (entry.strength != YIELD) if is_plastic else (entry.braced_only and kind in member.over):
                continue
            factors = [member.figures.get(name) for name in (entry.strength, *entry.of)]
            if None not in factors:
                return entry.factor * math.prod(factor for factor in factors if factor is not None)
        return None

    def _net_share(self, member: _Loaded, load: Load, net_area: float) -> float:
        """Whatever its sign, the force may pull. The yield strength stands in for the tensile one."""
        return load.factored / (net_area * (member.figures[YIELD] or math.inf))

    def _shares(self, member: _Loaded, loads: Sequence[Load], is_plastic: bool = False) -> dict[str, float]:
        """By topic: the greater of what is stated, and of the sum of all that follows from other loads."""
        by_cause: dict[tuple[str, str], float] = {}
        parts: dict[tuple[str, str], float] = {}
        for load in loads:
            key = load.topic, load.cause
            share = load.factored / (self._resistance(member, load.borne_as, is_plastic) or math.inf)
            if load.net_area and not is_plastic:
                share = max(share, self._net_share(member, load, load.net_area))
            if load.is_part:
                share = parts[key] = parts.get(key, 0) + share
            by_cause[key] = max(by_cause.get(key, 0), share)
        shares: dict[str, float] = {}
        for (topic, cause), share in by_cause.items():
            if cause:
                shares[topic] = shares.get(topic, 0) + share
        for (topic, _), share in by_cause.items():
            shares[topic] = max(shares.get(topic, 0), share)
        return shares

    def _worst(self, member: _Loaded, loads: Sequence[Load]) -> float:
        shares = self._shares(member, loads)
        together = sum(shares.get(topic, 0) for topic in _TOGETHER)
        return max([together, member.figures[UTILISATION] or 0, *shares.values()])

    def _yields(self, member: _Loaded) -> float:
        """The greatest share of the plastic strength that a load takes as it is stated, in any reading."""
        shares = []
        for reading in member.readings:
            plain = [load for load in reading if not (load.cause or load.is_service or load.topic == TORSION)]
            shares.append(max(self._shares(member, plain, is_plastic=True).values(), default=0))
        return min(shares)

    def _is_unshown(self, member: _Loaded) -> bool:
        """Takes the pass where the row lacks something that it takes to set its loads against the section."""
        holding, design = member.holding, member.design
        for load in (*member.stated, *member.loads, *member.readings[-1]):
            if load.size is None:
                design.object_to(
                    load.mention, "To show that the member can bear it takes a number with its unit."
                )
                return True
        for load in (*member.loads, *member.readings[-1]):
            if self._resistance(member, load.borne_as):
                continue
            if load.topic == MOMENT and self._resistance(member, MOMENT, is_plastic=True):
                fact = f"Its load ({_where([load])}) may buckle it sideways over its {member.over[MOMENT]}"
                gap = "which steelfire cannot check for this shape"
                member.stop(NOT_COVERED, f"{fact}, {gap}. If it is braced, {_GIVE_LB}. {_SET_ASIDE}", [load])
            else:
                design.object_to(load.mention, "To show that the member can bear it takes the section.")
            return True
        across = [load for load in member.stated if is_transverse(load)]
        bending = [load for load in (*member.loads, *member.readings[-1]) if load.topic == MOMENT]
        has_utilisation = UTILISATION in {*design.inputs, *(mention.name for mention in design.mentions)}
        if across and not (bending or has_utilisation):
            reason = (
                f"To show that it bears its load ({_where(across)}), give its span or its bending_moment."
            )
            member.stop(NOT_COVERED, reason, across)
            return True
        if bending and holding.loose and not holding.lateral:
            fact = f"{holding.loose.place} says {quoted(holding.loose.words)}, so it may buckle sideways."
            reason = f"{fact} To show that it bears its load ({_where(bending)}), {_GIVE_LB}."
            member.stop(NOT_COVERED, reason, bending)
            return True
        return False

    def _hold_to_limits(self, member: _Loaded) -> None:
        """A load that the section bears may still be more than its kind of rating allows for."""
        for case, limit in self._limits:
            limited = [load for load in member.loads if load.topic == limit.load]
            if limited and case.holds(member.design.inputs, self.texts.value):
                share = self._shares(member, limited)[limit.load]
                if _is_over(share, limit.share):
                    fact = (
                        f"Its load ({_where(limited)}) is {amounts.rounded(share)} of what the section bears."
                    )
                    member.stop(NOT_COVERED, f"{fact} {limit.because}", limited)

    def _overloaded(self, member: _Loaded, times: float) -> str:
        """How the share was found, and what would lessen it."""
        loads, topics = member.loads, {load.topic for load in member.loads}
        terms = dict.fromkeys(f"with {length}" for length in member.over.values())
        if member.holding.span and any(map(is_transverse, member.stated)):
            support = "as a cantilever" if member.holding.is_cantilever else "simply supported"
            terms[f"{support} over its {member.holding.span}"] = None
        if any(load.is_service for load in loads):
            terms[f"with a service load taken {loading().service_factor:g} times"] = None
        if any(load.net_area for load in loads):
            terms["with its net area at the yield strength"] = None
        if len(topics.intersection(_TOGETHER)) > 1:
            terms["with the shares of force and moment added"] = None
        ways = []
        if member.assumed:
            terms[f"at {member.assumed}"] = None
            ways.append("If it is stronger, give its grade.")
        if FORCE in member.over:
            ways.append("If it is held more closely, give its buckling_length.")
            if self.texts.says("member", member.design.inputs.get("member", "column")) != "column":
                ways.append("A force that only pulls goes in a column Tension.")
        if MOMENT in member.over:
            ways.append(f"If it is braced more closely, {_GIVE_LB}.")
            if member.holding.gradient is None:
                ways.append("If it was designed with a Cb above 1, give that in a column Cb.")
        elif MOMENT in topics:
            ways.append("A composite slab is not counted.")
        buckles = " before it buckles" if member.over else ""
        fact = f"Its load ({_where(loads)}) is {amounts.rounded(times)} times what the section bears{buckles}"
        return " ".join([", ".join([fact, *terms]) + ".", *ways, _SET_ASIDE])

    def _judge(self, member: _Loaded) -> None:
        if not member.assumed and _is_over(times := self._yields(member)):
            fact = (
                f"Its load ({_where(member.loads)}) is {amounts.rounded(times)} times what the section bears"
            )
            member.stop(FAIL, f"{fact}, so it fails before any fire.", member.loads)
            return
        if self._is_unshown(member):
            return
        shares = [self._worst(member, reading) for reading in member.readings]
        if not _is_over(max(shares)):
            self._hold_to_limits(member)
        elif _is_over(min(shares)):
            member.stop(NOT_COVERED, self._overloaded(member, min(shares)), member.loads)
        else:
            for load in member.loads:
                if load.has_either_axis:
                    member.design.object_to(load.mention, _WHICH_AXIS)

    def _add_lengths(self, member: _Loaded) -> None:
        """Puts in the row the lengths that govern, for the strengths in buckling."""
        figures, holding, kinds = member.figures, member.holding, member.kinds
        sizes = {FORCE: 0.0, MOMENT: 0.0}
        for kind, lengths, measure in (
            (FORCE, holding.strut, Length.slenderness),
            (MOMENT, holding.lateral, Length.metres),
        ):
            for length in lengths if kind in kinds else ():
                if (size := measure(length, figures)) > sizes[kind]:
                    sizes[kind], member.over[kind] = size, length
        member.row = member.row | {
            SLENDERNESS: repr(sizes[FORCE] or _NEXT_TO_NONE),
            UNBRACED: f"{sizes[MOMENT] or _NEXT_TO_NONE!r} m",
        }
        # One that is out of bounds is left out, which a strength that cannot be found would not be.
        if holding.gradient and self.texts.says(GRADIENT, repr(holding.gradient)):
            member.row[GRADIENT] = repr(holding.gradient)

    def _loaded(self, design: Design) -> _Loaded | None:
        stated = stated_loads(self.texts, design)
        if not stated:
            return None
        holding = holding_of(self.texts, design)
        return _Loaded(design, stated, holding, on_section(design, stated, holding), design.inputs)

    def check(self, designs: Sequence[Design]) -> None:
        members = list(filter(None, map(self._loaded, designs))) if self.code.capacities else []
        self._find(YIELD, members)
        for member in members:
            if not member.figures[YIELD] and YIELD in self.code.assumed:
                member.assumed = self.code.assumed[YIELD]
                member.row = member.row | {YIELD: member.assumed}
        for name in (YIELD, UTILISATION):
            self._find(name, members)
        for name in RADII:
            self._find(name, [one for one in members if one.holding.strut or one.holding.lateral])
        by_kind: dict[str, list[_Loaded]] = {}
        for member in members:
            self._add_lengths(member)
            for kind in member.kinds:
                by_kind.setdefault(kind, []).append(member)
        for kind, loaded in by_kind.items():
            for entry in self.code.capacities.get(kind, ()):
                for name in (entry.strength, *entry.of):
                    self._find(name, loaded)
        for member in members:
            self._judge(member)
