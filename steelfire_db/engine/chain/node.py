"""What a run leaves behind: a tree of values, or the reason that it stopped."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from steelfire_db.engine.chain.tape import Slots, Traced
from steelfire_db.engine.numerics.rows import Value, pick, varies
from steelfire_db.packs.erratum import Erratum
from steelfire_db.packs.quantity import Quantity
from steelfire_db.packs.rule import Rule
from steelfire_db.refusal import MISSING_INPUT, NOT_APPLICABLE

GIVEN, ASSUMED, SET, DERIVED = "given", "assumed", "set", "derived"
# Stands for a number that differs between the rows of which a text speaks.
VARIOUS = "(by row)"
# Steel that never gets hot enough is said to last at least this many seconds.
_A_DAY = 86_400.0


class Show(NamedTuple):
    """How to write values: for one row, for all, or for one replay of a tape; and in which units."""

    row: int | Slots | None
    system: str

    def pick(self, value: Value) -> Value:
        if self.row is None:
            return None if varies(value) else value
        if isinstance(self.row, tuple):
            return self.row[value.slot] if type(value) is Traced else value
        return pick(value, self.row)

    def __call__(self, quantity: Quantity, value: Value, digits: int = 3) -> str:
        picked = self.pick(value)
        return VARIOUS if picked is None else quantity.written(picked, self.system, digits)

    def text(self, text: "Text") -> str:
        return text if isinstance(text, str) else text(self)


# A text is made only when someone reads it, and then for their row.
Text = str | Callable[[Show], str]


class Warned:
    """A warning's text, with its side among `SIDES` and its wording for a short answer."""

    def __init__(self, text: Text, side: str, brief: Text = "") -> None:
        self.text, self.side, self.brief = text, side, brief

    def __call__(self, show: Show) -> str:
        return show.text(self.text)


class Citation(NamedTuple):
    source: str
    locator: str
    attested: str | None = None


class Node:
    """A quantity's value in SI, and where it came from."""

    rule: Rule | None = None
    reason = ""
    extrapolated = False
    at_least = False
    detail: Callable[[Show], Mapping[str, object]] | None = None
    # The rows of the user's listings that it was read from.
    listed: Callable[[Show], list[dict[str, str]]] | None = None
    # The warnings that no pass may stand beside. One is blank for the rows that it does not concern.
    bars: Sequence[Warned] = ()
    # The value of each failure mode.
    modes: Mapping[str, Value] = MappingProxyType({})
    # The nodes that ruled other candidates out, and the candidates with the reason.
    consulted: Sequence["Node"] = ()
    rejected: Sequence[tuple[Rule, "Stop"]] = ()
    # Of a quantity sampled along `axis`: each stretch's lowest point and its node.
    axis = ""
    stretches: Sequence[tuple[float, "Node"]] = ()
    # Where each row has its own curve: the sample of one row.
    for_row: Callable[[int], "Node | Stop"] | None = None
    # Of a reading of a history: the history, and how far along each axis it was followed.
    history: Value = None
    reach: dict[str, Value] | None = None

    def __init__(self, quantity: Quantity, value: Value, origin: str) -> None:
        self.quantity = quantity
        self.value = value
        self.origin = origin
        self.uses: list[Node] = []
        self.citations: list[Citation] = []
        self.errata: list[Erratum] = []
        self.warnings: list[Text] = []
        self.checks: list[Text] = []

    def walk(self) -> Iterator["Node"]:
        """This node and every one that had a say in it, each once."""
        seen, waiting = {id(self)}, [self]
        while waiting:
            node = waiting.pop()
            yield node
            for other in (*node.uses, *node.consulted, *(stretch for _, stretch in node.stretches)):
                if id(other) not in seen:
                    seen.add(id(other))
                    waiting.append(other)


class Stop(Exception):
    """A refusal inside a run. After a soft one, the next candidate is tried."""

    # The value that ruled the rule out, or with `endures`, the reading that was not reached.
    node: Node | None = None
    endures: Value = None
    # A source's own refusal, which neither another of its rules nor a default may answer.
    final = False
    # The rule only waits for an input that the user may well not have.
    optional = False
    # Every rule for the quantity is for another case.
    unconcerned = False
    fails_cold = False
    # The options that would only open another rule, which then wants inputs of its own.
    rare: tuple[tuple[str, ...], ...] = ()

    def __init__(self, status: str, text: Text, fields: Sequence[str] = ()) -> None:
        self.status = status
        self.text = text
        self.fields = tuple(fields)
        self.options: list[tuple[str, ...]] = [self.fields]
        self.instead: dict[str, list[tuple[str, ...]]] = {}

    @property
    def soft(self) -> bool:
        return self.status in (MISSING_INPUT, NOT_APPLICABLE) and not self.final

    @property
    def or_else(self) -> list[tuple[str, ...]]:
        return [option for option in self.options[1:] if option not in self.rare]

    def lower_bound(self, quantity: Quantity) -> Node | None:
        """The time that the steel is shown to last, if this stop is that of `quantity` not being reached."""
        node = self.node
        if self.endures is None or node is None or node.quantity is not quantity:
            return None
        node.value = self.endures.clip(max=_A_DAY) if varies(self.endures) else min(self.endures, _A_DAY)
        node.detail = lambda show: {"remark": f"At least this: {show.text(self.text)}."}
        node.at_least = True
        return node

    def frozen(self, row: int = 0) -> "Stop":
        """The same stop, read for one of its own rows whatever rows it is later shown for."""
        stop = Stop(self.status, lambda show: show._replace(row=row).text(self.text), self.fields)
        for name in ("final", "optional", "options", "instead", "rare", "fails_cold"):
            setattr(stop, name, getattr(self, name))
        return stop


class Unmet(Stop):
    """One of the rule's or the clause's own conditions is false: it is for another case."""

    def __init__(self, text: Text, field: str | None = None, node: Node | None = None) -> None:
        super().__init__(NOT_APPLICABLE, text, [field] if field else [])
        self.node = node
