"""Whether a fire resistance meets the rating that was given with the question."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from steelfire_db.amounts import margin, tidy, written
from steelfire_db.engine.answers.caveats import DOUBTFUL, Caveat
from steelfire_db.engine.answers.record import Requirement
from steelfire_db.engine.answers.trace import Trace
from steelfire_db.engine.chain.node import GIVEN
from steelfire_db.engine.chain.selection import Outcome
from steelfire_db.engine.question import Question
from steelfire_db.packs.conditions import VOID
from steelfire_db.packs.content import Content
from steelfire_db.packs.items import as_list
from steelfire_db.refusal import Refusal, listed

ACHIEVED, REQUIRED, FIRE = "fire_resistance", "required_fire_resistance", "fire"
_STANDARD_FIRES, _WEIGHTY = "standard-fires", "no-pass-if-unused"


class Rating(NamedTuple):
    """In seconds, with the inputs that went into it."""

    time: float
    inputs: frozenset[str]


def rating_for(
    content: Content, question: Question, outcome: Outcome, solve: Callable[[Question], tuple[Outcome, str]]
) -> Rating | None:
    """The one given, or that which the answering code sets for inputs such as a construction type.

    Of both, the stricter holds.
    """
    times, used = [], set()
    if (stated := question.inputs.get(REQUIRED)) is not None:
        times.append(content.quantity(REQUIRED).read(stated))
        used.add(REQUIRED)
    if set(outcome.unused) - used and content.candidates(outcome.source, REQUIRED):
        inputs = {name: raw for name, raw in question.inputs.items() if name not in (REQUIRED, "method")}
        try:
            by_code, _ = solve(Question(REQUIRED, inputs, outcome.source.id))
        except Refusal:
            pass
        else:
            times.append(by_code.node.value)
            used |= set(inputs).difference(by_code.unused)
    return Rating(max(times), frozenset(used)) if times else None


def _implausible(content: Content, trace: Trace) -> str:
    """A stated value that a check by the same source would not take on trust."""
    nodes = (node for node in trace.outcome.node.walk() if node.origin == GIVEN)
    given = {node.quantity.name: trace.show.pick(node.value) for node in nodes}
    for code in content.sources.values():
        for name, valid, when in code.plausible_for(trace.outcome.source.id):
            applies = name in given and all(
                given.get(choice) in map(content.quantity(choice).read, as_list(raws))
                for choice, raws in when.items()
            )
            if not applies:
                continue
            quantity = content.quantity(name)
            interval = quantity.interval(valid, quantity.unit)
            if not interval.holds(given[name]):
                return f"a plausible {name} is {interval.text}"
    return ""


def _reservation(
    content: Content, inputs: Mapping[str, object], trace: Trace, caveats: Sequence[Caveat]
) -> str:
    """Why a time that is long enough is no pass, or nothing."""
    outcome, show = trace.outcome, trace.show
    if any(erratum.side in DOUBTFUL and not erratum.corrects for erratum in trace.errata):
        return "a printed figure is in doubt"
    is_barred = any(show.text(warning) for node in outcome.node.walk() for warning in node.bars)
    if is_barred or any(caveat.side == VOID for caveat in caveats):
        return "see the warning"
    if dropped := _weighty(content, outcome.unused, inputs):
        return f"{listed(dropped)} went unused"
    if implausible := _implausible(content, trace):
        return implausible
    standard = content.vocabulary.listed(_STANDARD_FIRES)
    for node in outcome.node.walk():
        if node.quantity.name == FIRE and standard and show.pick(node.value) not in standard:
            return f"the {show.pick(node.value)} fire is not the standard one"
    return ""


def _weighty(content: Content, names: Sequence[str], inputs: Mapping[str, object]) -> list[str]:
    """Those of the inputs that could make an answer worse, or ask more of it."""
    insisted = {name for source in content.sources.values() for name in source.insists_on}
    for name in inputs.keys() & set(content.vocabulary.listed(_WEIGHTY)):
        quantity = content.quantity(name)
        if name in names and (quantity.kind != "flag" or quantity.read(inputs[name])):
            insisted.add(name)
    return [name for name in names if name in insisted or content.quantity(name).favourable]


def requirement(
    content: Content, question: Question, rating: Rating, trace: Trace, unit: str, caveats: Sequence[Caveat]
) -> Requirement:
    achieved = trace.show.pick(trace.outcome.node.value)
    from_si = content.quantity(ACHIEVED).fit(unit).from_si
    required = tidy(from_si(rating.time))
    wanted = f"the required {written(required, unit)}"
    meets: bool | None
    if achieved < rating.time - margin(rating.time):
        meets, text = False, f"does not meet {wanted}"
    elif reservation := _reservation(content, question.inputs, trace, caveats):
        meets, text = None, f"reaches {wanted}, but that is no pass: {reservation}"
    else:
        meets, text = True, f"meets {wanted}"
    spare = tidy(from_si(achieved - rating.time))
    return Requirement(required=required, margin=spare, unit=unit, meets=meets, text=text)
