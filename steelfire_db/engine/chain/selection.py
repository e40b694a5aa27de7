"""Choose the source that answers, and check its answer against the inputs that were given."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from steelfire_db.engine.chain import missing
from steelfire_db.engine.chain.cross_check import cross_check
from steelfire_db.engine.chain.node import GIVEN, Node, Show, Stop, Text
from steelfire_db.engine.chain.run import Run, Setting
from steelfire_db.engine.numerics.rows import Arithmetic, Kept, Value, uniform
from steelfire_db.packs.content import METHOD
from steelfire_db.packs.needs import inputs_behind
from steelfire_db.packs.quantity import Quantity
from steelfire_db.packs.source import Source
from steelfire_db.refusal import MISSING_INPUT, NOT_APPLICABLE, Refusal, listed


class Outcome(NamedTuple):
    """`overstated` holds a warning for each given value that the other inputs do not bear out."""

    node: Node
    source: Source
    unused: list[str]
    overstated: dict[str, Text]
    passed_over: list[tuple[Source, Stop]]


class Declined(NamedTuple):
    """Each source that was tried, with its reason. The last one's stands if it is not soft.

    `remark` says why a later source that could have answered does not.
    """

    quantity: Quantity
    reasons: list[tuple[Source, Stop]]
    remark: str = ""

    @property
    def leading(self) -> Stop:
        last = self.reasons[-1][1]
        if last.status not in (MISSING_INPUT, NOT_APPLICABLE):
            return last
        lacking = [stop for _, stop in self.reasons if stop.status == MISSING_INPUT]
        return min(lacking, key=lambda stop: (stop.optional, len(stop.fields)), default=last)

    def _reason(self, source: Source, stop: Stop, show: Show) -> str:
        if stop.status == MISSING_INPUT:
            return f"{self.quantity.name} by {source.id} {missing.describe(stop, stop is self.leading)}"
        text = show.text(stop.text)
        return (f"{source.id}: {text}" if stop.soft else text).rstrip(".") + "."

    def refusal(self, show: Show) -> Refusal:
        stop = self.leading
        reasons = [(source, reason) for source, reason in self.reasons if reason.status == stop.status]
        if stop.status == MISSING_INPUT:
            reasons.sort(key=lambda pair: pair[1] is not stop)
        lines = [self._reason(source, reason, show) for source, reason in reasons]
        message = "\n".join(filter(None, [*lines, self.remark]))
        is_asked = stop.endures is not None and stop.node is not None and stop.node.quantity is self.quantity
        return Refusal(
            stop.status,
            message,
            stop.fields,
            show.pick(stop.endures) if is_asked else None,
            stop.instead,
            or_else=stop.or_else,
            fails_cold=stop.fails_cold,
            source=next(source.id for source, reason in reasons if reason is stop),
        )


def _given_in(node: Node) -> set[str]:
    return {reached.quantity.name for reached in node.walk() if reached.origin == GIVEN}


def _derive(run: Run, name: str) -> Node:
    try:
        return run.derive(name)
    except Stop as stop:
        if run.setting.takes_bounds and (bound := stop.lower_bound(run.content.quantity(name))):
            return bound
        raise


def _answer(run: Run, name: str) -> tuple[Node, list[str], dict[str, Text]]:
    method = uniform(run.given.get(METHOD))
    owners = {rule.partition("/")[0] for rule in run.content.about("rule", f"method:{method}")}
    if method and not any(source.id in owners for source in run.content.scope(run.source)):
        raise Stop(NOT_APPLICABLE, f"it has no method {method}", [METHOD])
    node = _derive(run, name)
    used = _given_in(node)
    if method and METHOD not in used:
        raise Stop(NOT_APPLICABLE, f"it has no method {method} for these inputs", [METHOD])
    overstated = {}
    waiting = [stated for stated in run.given if stated in used]
    for stated in waiting:
        if run.content.quantity(stated).check_given:
            derived, warning = cross_check(run, run.content.quantity(stated))
            used |= _given_in(derived) if derived else set()
            waiting += [other for other in run.given if other in used and other not in waiting]
            if warning:
                overstated[stated] = warning
    return node, [stated for stated in run.given if stated not in used], overstated


def _insisted_on(run: Run, stop: Stop) -> set[str]:
    """The inputs that no later source may drop. A source that is for other cases has no say in that."""
    names = {name for source in run.content.scope(run.source) for name in source.insists_on}
    return (
        names if stop.final or (stop.status == MISSING_INPUT and not stop.optional) else names & run.reads[0]
    )


def _would_use(setting: Setting, source: Source, quantity: Quantity, names: set[str]) -> set[str]:
    """Finding that out reads many rules, so it waits until one of the inputs would be dropped."""
    return names and names & inputs_behind(setting.content, source, quantity.name)


def _is_beside_the_point(
    setting: Setting,
    source: Source,
    quantity: Quantity,
    reasons: Sequence[tuple[Source, Stop]],
    insisted: Sequence[set[str]],
    given: Mapping[str, Value],
) -> bool:
    """A source that cannot read what an earlier one insists on has no say, not even to refuse."""
    wanted: set[str] = set()
    for (declined, _), names in zip(reasons, insisted, strict=True):
        wanted |= _would_use(setting, declined, quantity, names.intersection(given))
    return wanted != _would_use(setting, source, quantity, wanted)


def select(
    setting: Setting,
    quantity: Quantity,
    sources: Sequence[Source],
    given: Mapping[str, Value],
    kept: Kept | None = None,
    arithmetic: Arithmetic | None = None,
) -> Outcome | Declined:
    """The first source that applies and has its inputs answers, or refuses for all."""
    reasons: list[tuple[Source, Stop]] = []
    insisted: list[set[str]] = []
    standing: Declined | None = None
    for source in sources:
        run = Run(setting, source, given, kept, arithmetic)
        try:
            node, unused, overstated = _answer(run, quantity.name)
        except Stop as stop:
            is_final = stop.status not in (MISSING_INPUT, NOT_APPLICABLE)
            if is_final and _is_beside_the_point(setting, source, quantity, reasons, insisted, given):
                continue
            reason = missing.gathered(stop, lambda name: setting.content.quantity(name).kind == "list")
            reasons.append((source, reason.with_traceback(None)))
            insisted.append(_insisted_on(run, stop))
            if is_final:
                break
            continue
        lost = [
            _would_use(setting, declined, quantity, names.intersection(unused))
            for (declined, _), names in zip(reasons, insisted, strict=True)
        ]
        dropped = [name for name in unused if any(name in names for names in lost)]
        if not dropped:
            return Outcome(node, source, unused, overstated, reasons)
        earlier = [pair for pair, names in zip(reasons, lost, strict=True) if names]
        remark = f"{source.id} would answer only by leaving out {listed(dropped)}, which could make it worse."
        standing = standing or Declined(quantity, earlier, remark)
    return standing or Declined(quantity, reasons)
