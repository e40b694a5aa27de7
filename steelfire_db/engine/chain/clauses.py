"""A rule's conditions, limits and warnings, checked against the inputs."""

from collections.abc import Callable
from functools import partial

from steelfire_db.amounts import rounded
from steelfire_db.engine.chain import missing
from steelfire_db.engine.chain.node import VARIOUS, Citation, Node, Show, Stop, Text, Unmet, Warned
from steelfire_db.engine.chain.work import Work
from steelfire_db.engine.numerics.rows import Coded, uniform
from steelfire_db.expression.formula import Formula
from steelfire_db.expression.typeset import as_text
from steelfire_db.packs.conditions import (
    DECISIVE,
    PLACEHOLDER,
    VOID,
    Choice,
    Clause,
    Conditions,
    Message,
    Range,
)
from steelfire_db.refusal import MISSING_INPUT, NOT_APPLICABLE, NOT_REACHED, OUT_OF_RANGE, listed


def _is(node: Node) -> Callable[[Show], str]:
    return lambda show: f"{node.quantity.name} is {show(node.quantity, node.value, 4)}"


def _choice(work: Work, choice: Choice) -> Node:
    node = work.find(choice.quantity.name)
    value = node.value
    if isinstance(value, Coded):
        import numpy as np

        holds = uniform(np.array([choice.holds(each) for each in value.values])[value.codes])
    else:
        holds = choice.holds(value)
    if not holds:
        wanted = "which it does not cover" if choice.negated else f"and it is for {choice.text}"
        raise Unmet(lambda show: f"{_is(node)(show)}, {wanted}", choice.quantity.name, node)
    return work.use(node)


def _awaits_a_choice(work: Work, choice: Choice) -> bool:
    """The user has yet to say whether the rule is in play at all, so its own inputs are not asked for."""
    stop = work.run.memo.get(choice.quantity.name, (None,))[0]
    if not (choice.quantity.intermediate and choice.quantity.kind == "flag" and isinstance(stop, Stop)):
        return False
    kinds = {work.run.content.quantity(name).kind for name in stop.fields}
    return stop.status == MISSING_INPUT and kinds == {"choice"} and set(stop.fields).isdisjoint(DECISIVE)


def _range(work: Work, span: Range, noted: bool) -> None:
    node = work.find(span.quantity.name)
    if not work.run.decide(span.interval.holds, node.value):
        raise Unmet(lambda show: f"{_is(node)(show)}, not {span.interval.text}", span.quantity.name, node)
    work.use(node)
    if noted:
        work.node.checks.append(lambda show: f"applies: {_inside_text(node, span, show)}")


def number_text(work: Work, formula: Formula) -> Callable[[Show], str]:
    values = work.values(formula)

    def text(show: Show) -> str:
        picked = [show.pick(value) for value in values]
        return VARIOUS if None in picked else rounded(formula(*picked))

    return text


def _test_text(work: Work, test: Formula) -> Callable[[Show], str]:
    def text(show: Show) -> str:
        numbers = {name: number_text(work, work.rule.symbols.term(name))(show) for name in test.tree.names()}
        return f"{as_text(test.tree)} ({as_text(test.tree, numbers)})"

    return text


def _test(work: Work, test: Formula, noted: bool) -> None:
    text = _test_text(work, test)
    if not work.run.decide(test, *work.values(test)):
        decisive = Node(work.rule.gives, None, "test")
        decisive.uses = [work.symbols[name] for name in test.needs]
        raise Unmet(lambda show: f"it is not true that {text(show)}", node=decisive)
    if noted:
        work.node.checks.append(lambda show: f"applies: {text(show)}")


def hold_conditions(work: Work, conditions: Conditions, noted: bool = True) -> None:
    """Stops at once if one is false. What is missing is held in `work`."""
    for name in conditions.absent:
        if work.run.has(name):
            raise Unmet(f"{name} is given", name)
    undecided = False
    for choice in conditions.choices:
        held = work.hold(partial(_choice, work, choice)) is None
        undecided = undecided or (held and _awaits_a_choice(work, choice))
    if conditions.given and not any([work.run.has(name) for name in conditions.given]):  # noqa: C419
        stop = missing.missing(conditions.given[:1])
        stop.text, stop.optional = f"needs {listed(conditions.given, 'or')} to be given", True
        raise stop
    for span in conditions.ranges:
        work.hold(partial(_range, work, span, noted))
    if conditions.test:
        work.hold(partial(_test, work, conditions.test, noted))
    if undecided:
        work.settle()


def message_text(work: Work, message: Message) -> Callable[[Show], str]:
    numbers = {name: number_text(work, formula) for name, formula in message.numbers.items()}
    return lambda show: PLACEHOLDER.sub(lambda found: numbers[found[1]](show), message.text)


def _counts(work: Work, clause: Clause) -> bool:
    apart = work.apart()
    try:
        hold_conditions(apart, clause.conditions, noted=False)
    except Unmet as unmet:
        work.node.consulted = [*work.node.consulted, *filter(None, [unmet.node])]
        return False
    except Stop as stop:
        if stop.optional and stop.fields == clause.conditions.given[:1]:
            return False
        raise
    apart.settle()
    return True


def _breach(work: Work, limit: Clause) -> tuple[Text, list[str]] | None:
    for span in limit.valid:
        node = work.input(span.quantity.name)
        if not work.run.decide(span.interval.holds, node.value):
            return partial(_range_text, node, span, "but must be"), [span.quantity.name]
        work.node.checks.append(partial(_within_text, partial(_inside_text, node, span), limit))
    if limit.holds:
        text = _test_text(work, limit.holds)
        if not work.run.decide(limit.holds, *work.values(limit.holds)):
            return "", [work.rule.symbols[name].quantity.name for name in limit.holds.needs]
        work.node.checks.append(partial(_within_text, text, limit))
    if limit.valid or limit.holds:
        return None
    return "", [quantity.name for quantity in limit.quantities]


def _range_text(node: Node, span: Range, words: str, show: Show) -> str:
    return f"{_is(node)(show)}, {words} {span.interval.text}"


def _inside_text(node: Node, span: Range, show: Show) -> str:
    return _is(node)(show) if span.interval.is_one_value else _range_text(node, span, "which is", show)


def _within_text(text: Callable[[Show], str], limit: Clause, show: Show) -> str:
    return f"valid: {text(show)}" + (" (steelfire's own limit)" if limit.own else "")


def check_limit(work: Work, limit: Clause) -> None:
    try:
        if not _counts(work, limit):
            return
        breach = _breach(work, limit)
    except Stop as stop:
        if limit.if_known and stop.soft:
            return
        raise
    if limit.attested or limit.cite != work.rule.cite:
        work.node.citations.append(Citation(work.rule.source, limit.cite, limit.attested))
    if breach is None:
        return
    fact, fields = breach
    message = message_text(work, limit.message)
    whose = "steelfire's own limit on" if limit.own else "limit of"

    def text(show: Show) -> str:
        parts = (part.rstrip(".") for part in (show.text(fact), message(show)) if part)
        return f"{'. '.join(parts)} ({whose} {work.rule.source}, {limit.cite})"

    if work.run.setting.extrapolate and not limit.firm:
        mark_extrapolated(work.node, text)
        return
    breached, cold = Stop(limit.status, text, fields), limit.fails_cold
    breached.fails_cold = cold if isinstance(cold, bool) else bool(work.run.decide(cold, *work.values(cold)))
    if limit.status == NOT_REACHED:
        breached.node, breached.endures = work.node, float("inf")
    raise breached


def mark_extrapolated(node: Node, reason: Text) -> None:
    node.extrapolated = True
    node.warnings.append(Warned(lambda show: f"EXTRAPOLATED beyond the source: {show.text(reason)}.", VOID))


def add_warning(work: Work, warning: Clause) -> None:
    """A warning whose inputs cannot be had is not given."""
    try:
        if _counts(work, warning):
            text = message_text(work, warning.message)
            brief = message_text(work, warning.brief) if warning.brief else ""
            warned = Warned(text, warning.side, brief)
            work.node.warnings.append(warned)
            if warning.stops_pass:
                work.node.bars = [*work.node.bars, warned]
    except Stop as stop:
        if stop.status not in (MISSING_INPUT, NOT_APPLICABLE, OUT_OF_RANGE, NOT_REACHED):
            raise
