"""When a rule applies, where it is valid, and when it warns."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

from steelfire_db.amounts import Interval
from steelfire_db.expression.formula import Formula
from steelfire_db.packs.items import Body, as_list
from steelfire_db.packs.quantity import Quantity, fold, plain_text
from steelfire_db.packs.symbols import Symbols
from steelfire_db.refusal import OUT_OF_RANGE, about, bad_input, listed

PLACEHOLDER = re.compile(r"\{(\w+)\}")
# The choices that decide which of a source's rules are in play at all. They are tested first.
DECISIVE = ("member", "protection", "fire")
# What a warning says of its answer, the gravest first: the method does not hold; the answer may be too
# favourable; something must be confirmed; the answer errs on the safe side, or the warning only informs.
VOID, UNSAFE, CONFIRM, SAFE = SIDES = ("void", "unsafe", "confirm", "safe")
_OPPOSITES = ({"<", ">="}, {">", "<="}, {"==", "!="}, {"<", ">"})


class Choice:
    def __init__(self, quantity: Quantity, values: tuple[str, ...], negated: bool) -> None:
        self.quantity, self.values, self.negated = quantity, values, negated
        self._folded = frozenset(map(fold, values))

    def holds(self, value: Any) -> bool:
        return (fold(plain_text(value)) in self._folded) != self.negated

    @property
    def text(self) -> str:
        return ("not " if self.negated else "") + listed(self.values, "or")

    def excludes(self, other: "Choice") -> bool:
        if self.negated:
            return not other.negated and other.excludes(self)
        return not any(other.holds(value) for value in self.values)


class Range(NamedTuple):
    quantity: Quantity
    interval: Interval


def _range(quantity: Quantity, text: Any, symbols: Symbols) -> Range:
    with about(quantity.name):
        if quantity.kind != "number":
            raise bad_input("Only a number has a range.")
        return Range(quantity, quantity.interval(str(text), symbols.unit_of(quantity.name)))


def _with_stand_ins(quantities: Iterable[Quantity]) -> tuple[str, ...]:
    """Whoever gives a grade has given a yield strength."""
    names: list[str] = []
    for quantity in quantities:
        names += [quantity.name, *quantity.stand_ins]
    return tuple(dict.fromkeys(names))


class Conditions:
    def __init__(
        self, body: Body, symbols: Callable[[], Symbols], quantity: Callable[[str], Quantity]
    ) -> None:
        self._body, self._symbols, self._quantity = body, symbols, quantity
        self.choices: list[Choice] = []
        for keyword in ("when", "unless"):
            for name, raw in body.get(keyword, {}).items():
                tested = quantity(name)
                if tested.kind != "number":
                    values = tuple(plain_text(tested.read(value)) for value in as_list(raw))
                    self.choices.append(Choice(tested, values, keyword == "unless"))
                elif keyword == "unless":
                    raise bad_input(f"'unless' takes choices and flags, and {name} is a number.")
        self.choices.sort(key=lambda choice: [*DECISIVE, choice.quantity.name].index(choice.quantity.name))
        self.given = _with_stand_ins(map(quantity, as_list(body.get("given"))))
        self.absent = _with_stand_ins(map(quantity, as_list(body.get("absent"))))

    @cached_property
    def ranges(self) -> list[Range]:
        stated = [(self._quantity(name), raw) for name, raw in self._body.get("when", {}).items()]
        return [_range(tested, raw, self._symbols()) for tested, raw in stated if tested.kind == "number"]

    @cached_property
    def test(self) -> Formula | None:
        return self._symbols().formula(self._body["test"], test=True) if "test" in self._body else None

    @property
    def quantities(self) -> list[Quantity]:
        return [choice.quantity for choice in self.choices] + [span.quantity for span in self.ranges]

    def excludes(self, other: "Conditions") -> bool:
        """True where the two can be shown never to hold together."""
        if any(a.quantity is b.quantity and a.excludes(b) for a in self.choices for b in other.choices):
            return True
        pairs = [
            (a.interval, b.interval) for a in self.ranges for b in other.ranges if a.quantity is b.quantity
        ]
        if any(not a.overlaps(b) for a, b in pairs):
            return True
        if any(a.given and set(a.given) <= set(b.absent) for a, b in ((self, other), (other, self))):
            return True
        if self.test is None or other.test is None:
            return False
        first, second = self.test.tree, other.test.tree
        return first.operands == second.operands and {first.kind, second.kind} in _OPPOSITES


class Message(NamedTuple):
    """Text in which `{name}` stands for the number of a symbol or a term."""

    text: str
    numbers: dict[str, Formula]

    @classmethod
    def of(cls, text: str, symbols: Symbols) -> "Message":
        return cls(text, {name: symbols.term(name) for name in PLACEHOLDER.findall(text)})


class Clause:
    """A limit or a warning of a rule. It counts only under its own conditions."""

    def __init__(self, body: Body, cite: str, symbols: Symbols, quantity: Callable[[str], Quantity]) -> None:
        self.conditions = Conditions(body, lambda: symbols, quantity)
        self.valid = [_range(quantity(name), text, symbols) for name, text in body.get("valid", {}).items()]
        self.holds = symbols.formula(body["holds"], test=True) if "holds" in body else None
        self.message = Message.of(body.get("message", ""), symbols)
        self.cite: str = body.get("cite", cite)
        self.status: str = body.get("status", OUT_OF_RANGE)
        self.own: bool = body.get("own", False)
        self.firm: bool = body.get("firm", self.own) or self.status != OUT_OF_RANGE
        self.voids: bool = body.get("voids", False)
        self.stops_pass: bool = self.voids or body.get("stops_pass", False)
        self.side: str = VOID if self.voids else body.get("side", CONFIRM)
        self.brief = Message.of(body["brief"], symbols) if "brief" in body else None
        self.if_known: bool = body.get("if_known", False)
        cold = body.get("fails_cold", False)
        self.fails_cold: bool | Formula = cold if isinstance(cold, bool) else symbols.formula(cold, test=True)
        self.attested: str | None = body.get("attested")

    @property
    def formulas(self) -> list[Formula]:
        stated = (self.conditions.test, self.holds, self.fails_cold, *self.message.numbers.values())
        in_brief = self.brief.numbers.values() if self.brief else ()
        return [part for part in (*stated, *in_brief) if isinstance(part, Formula)]

    @property
    def quantities(self) -> list[Quantity]:
        return self.conditions.quantities + [span.quantity for span in self.valid]
