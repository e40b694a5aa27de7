"""One answer of a group. What the group shares is gathered once, where an `Answer` gathers it each time."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

from steelfire_db.engine.answers.answer import Answer
from steelfire_db.engine.answers.caveats import DOUBTFUL
from steelfire_db.engine.answers.trace import Trace
from steelfire_db.engine.chain.node import VARIOUS, Node, Show, Text, Warned
from steelfire_db.engine.chain.selection import Outcome
from steelfire_db.engine.listings.used import rows_used
from steelfire_db.packs.conditions import VOID
from steelfire_db.packs.erratum import Erratum

_SHARED = (
    "status",
    "quantity",
    "unit",
    "source",
    "rule",
    "citations",
    "errata",
    "release",
    "extrapolated",
    "overstated",
)


class Basis:
    """What a group of answers rests on. With `at_least`, their values are lower bounds."""

    def __init__(self, outcome: Outcome, system: str, at_least: bool, asked: Iterable[str]) -> None:
        assert outcome.node.rule is not None
        self.outcome, self.at_least, self.show = outcome, at_least, Show(None, system)
        self._asked = tuple(asked)
        self.rule = outcome.node.rule.id
        self.sample: dict[str, Any] = {}

    @cached_property
    def trace(self) -> Trace:
        return Trace(self.outcome, self.show)

    @cached_property
    def nodes(self) -> dict[str, list[Node]]:
        found: dict[str, list[Node]] = {}
        for node in self.outcome.node.walk():
            found.setdefault(node.quantity.name, []).append(node)
        return found

    @cached_property
    def used(self) -> frozenset[str]:
        """The inputs that had a say, if only in a cross-check."""
        return frozenset(self._asked).difference(self.outcome.unused)

    @property
    def is_assumed(self) -> bool:
        return self.outcome.node.rule is not None and self.outcome.node.rule.assumed

    @cached_property
    def bars(self) -> list[Warned]:
        return [warning for node in self.outcome.node.walk() for warning in node.bars]

    @cached_property
    def doubts(self) -> list[Erratum]:
        """Figures that were used as printed, though they may be wrong on the unsafe side."""
        return [erratum for erratum in self.trace.errata if erratum.side in DOUBTFUL and not erratum.corrects]

    @cached_property
    def citation(self) -> str:
        return f"{self.trace.citations[0].source}, {self.trace.citations[0].locator}"

    @cached_property
    def warnings(self) -> list[Text]:
        """Those with a row's own numbers are left to be written for each row."""
        texts = [
            *self.outcome.overstated.values(),
            *(text for node in self.trace.nodes for text in node.warnings),
        ]
        varying = {self.show.text(text): text for text in texts}
        return [varying.get(text, text) if VARIOUS in text else text for text in self.trace.warnings]

    @cached_property
    def sides(self) -> list[str]:
        sides = {caveat.text: caveat.side for caveat in self.trace.caveats}
        return [sides[text] for text in self.trace.warnings]


class Found(NamedTuple):
    """`value` is in SI. `advice` is what other sources have to say of it."""

    value: float
    answer: Answer
    basis: Basis
    position: int
    advice: list[str]

    @property
    def show(self) -> Show:
        return Show(self.position, self.basis.show.system)

    @property
    def overstated(self) -> dict[str, str]:
        return {name: self.show.text(text) for name, text in self.basis.outcome.overstated.items()}

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys([*map(self.show.text, self.basis.warnings), *self.advice]))

    @property
    def sides(self) -> dict[str, str]:
        """Of each warning, for ranking."""
        texts = map(self.show.text, self.basis.warnings)
        return dict(zip(texts, self.basis.sides, strict=True)) | dict.fromkeys(self.advice, VOID)

    @property
    def why_no_pass(self) -> str:
        """What its warnings say against a pass, or nothing."""
        sides = {self.show.text(warning): warning.side for warning in self.basis.bars}
        sides |= dict.fromkeys(self.advice, VOID)
        sides.pop("", None)
        lead = "The method does not hold for it." if VOID in sides.values() else "It is not shown to be safe."
        return " ".join([lead, *sides]) if sides else ""

    @property
    def listings(self) -> list[dict[str, str]]:
        return rows_used(self.basis.trace.nodes, self.show)

    def nodes_of(self, names: Iterable[str]) -> list[Node]:
        return [node for name in names for node in self.basis.nodes.get(name, ())]

    def to_dict(self, steps: bool) -> dict[str, Any]:
        """Without its steps, an answer takes a tenth of the room and a hundredth of the time."""
        # A copy, so that the steps of thousands of answers are not all kept.
        answer, basis = copy(self.answer), self.basis
        if steps:
            # The verdict is the check's, which weighs more than the time.
            return {**answer.to_dict(), "requirement": None}
        if not basis.sample:
            # The group's trace cites all that any of its answers does.
            answer._trace = basis.trace
            basis.sample = {name: getattr(answer, name) for name in _SHARED}
        assumptions = basis.trace.assumptions
        if any(VARIOUS in text for text in assumptions):
            assumptions = Trace(basis.outcome, self.show).assumptions
        of_row = {"value": answer.value, "inputs": answer.inputs, "assumptions": assumptions}
        return {**basis.sample, **of_row, "warnings": self.warnings, "listings": self.listings}
