"""A value with everything that it rests on."""

import html
import math
from collections.abc import Collection
from copy import copy
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from steelfire_db.amounts import tidy
from steelfire_db.engine.answers import explain
from steelfire_db.engine.answers.caveats import Caveat, caveat, ranked
from steelfire_db.engine.answers.gist import Gist, governed_line, source_line
from steelfire_db.engine.answers.record import (
    AnswerRecord,
    CitationRecord,
    Entry,
    HeadlineRecord,
    Requirement,
    StepRecord,
)
from steelfire_db.engine.answers.requirement import (
    ACHIEVED,
    REQUIRED,
    Rating,
    rating_for,
    requirement,
)
from steelfire_db.engine.answers.trace import Trace
from steelfire_db.engine.answers.trials import ranked_assumptions
from steelfire_db.engine.chain.node import Show
from steelfire_db.engine.chain.selection import Outcome
from steelfire_db.engine.chain.tape import Slots
from steelfire_db.engine.inputs import as_saved
from steelfire_db.engine.listings.used import rows_used
from steelfire_db.engine.numerics.history import State
from steelfire_db.engine.question import Question
from steelfire_db.packs.conditions import VOID
from steelfire_db.packs.content import METHOD, Content
from steelfire_db.packs.kinds.read import PEAK
from steelfire_db.packs.source import Source
from steelfire_db.packs.symbols import TIME
from steelfire_db.refusal import NOT_APPLICABLE, Refusal, about, bad_input

if TYPE_CHECKING:
    import pandas as pd

OK = "ok"
FORMAT = 1
# The processor time in which an answer's assumptions are tried.
TRIAL_SECONDS = 2.0


class Consulted(Protocol):
    """What an answer needs of the engine that gave it."""

    content: Content
    release: str

    def ask(self, question: Question) -> "Answer": ...

    def outcome(self, question: Question) -> tuple[Outcome, str]: ...

    def advice(self, question: Question, trace: Trace, value: Any, unit: str) -> list[str]: ...

    def ask_all(
        self, question: Question, without: Collection[Source] = ()
    ) -> dict[str, "Answer | Refusal"]: ...


class Answer:
    """The value is known at once. The steps behind it are gathered when they are first read."""

    status = OK

    def __init__(
        self,
        engine: Consulted,
        question: Question,
        si_value: Any,
        system: str,
        found: tuple[Outcome, int | Slots],
    ) -> None:
        self._engine = engine
        self._question = question
        self._si_value = si_value
        self._outcome = found[0]
        self._show = Show(found[1], system)

    @cached_property
    def _trace(self) -> Trace:
        outcome = self._outcome
        if self._rating:
            outcome = outcome._replace(
                unused=[name for name in outcome.unused if name not in self._rating.inputs]
            )
        return Trace(outcome, self._show)

    @cached_property
    def _rating(self) -> Rating | None:
        if self._question.quantity != ACHIEVED:
            return None
        return rating_for(self._engine.content, self._question, self._outcome, self._engine.outcome)

    @property
    def quantity(self) -> str:
        return self._question.quantity

    @property
    def unit(self) -> str:
        asked = self._question.unit
        if asked is None:
            return self._engine.content.quantity(self.quantity).unit_in(self._show.system)
        return str(asked)

    @property
    def value(self) -> Any:
        """A number in `unit`, or a choice."""
        return self.to(self.unit) if isinstance(self._si_value, float) else self._si_value

    @property
    def text(self) -> str:
        """The value with its unit, rounded for reading."""
        return explain.value_text(
            self.value, self.unit, up=self._engine.content.quantity(self.quantity).round_up
        )

    def to(self, unit: str) -> float:
        if not isinstance(self._si_value, float):
            raise bad_input(f"{self.quantity} is not a number, and has no unit.", "unit")
        with about(self.quantity, "unit"):
            return tidy(self._engine.content.quantity(self.quantity).fit(str(unit)).from_si(self._si_value))

    @property
    def release(self) -> str:
        return self._engine.release

    @property
    def source(self) -> str:
        return self._outcome.source.id

    @property
    def rule(self) -> str:
        rule = self._outcome.node.rule
        assert rule is not None
        return rule.id

    @property
    def inputs(self) -> dict[str, Any]:
        return {name: as_saved(raw) for name, raw in self._question.inputs.items() if raw is not None}

    @property
    def citations(self) -> list[CitationRecord]:
        sources = self._engine.content.sources
        return [
            {"source": source, "locator": locator, "attested": attested or sources[source].reading}
            for source, locator, attested in self._trace.citations
        ]

    @property
    def assumptions(self) -> list[str]:
        return self._trace.assumptions

    @property
    def steps(self) -> list[StepRecord]:
        return self._trace.steps

    @property
    def errata(self) -> list[Entry]:
        trace, as_printed = self._trace, self._question.as_printed
        return [
            erratum.to_dict(as_printed and erratum not in trace.always_corrected) for erratum in trace.errata
        ]

    @cached_property
    def _advice(self) -> list[str]:
        return self._engine.advice(self._question, self._trace, self.value, self.unit)

    @cached_property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self._trace.warnings + self._advice))

    @property
    def caveats(self) -> list[Caveat]:
        """The warnings, ranked by whether they could make the answer unsafe."""
        return ranked([*(caveat(text, self._show, VOID) for text in self._advice), *self._trace.caveats])

    @property
    def requirement(self) -> Requirement | None:
        """Whether a fire resistance meets the rating that the question gave."""
        if self._rating is None:
            return None
        content = self._engine.content
        return requirement(content, self._question, self._rating, self._trace, self.unit, self.caveats)

    def _retry(self, name: str, raw: str) -> "Answer":
        question = self._question
        methods = [each.value for each in self._trace.assumed if each.stated.startswith(f"{METHOD} =")]
        # A trial changes one thing, so it keeps to the method that answered.
        kept = (
            {METHOD: methods[0]} if len(methods) == 1 and self._engine.content.rule(self.rule).methods else {}
        )
        inputs = question.inputs | kept | {name: raw}
        return self._engine.ask(question._replace(inputs=inputs, source=self.source, unit=self.unit))

    def gist_within(self, seconds: float, with_methods: bool = False) -> Gist:
        """As `gist`. An assumption that cannot be tried in so much processor time is marked as untried."""
        assumptions = ranked_assumptions(
            self._engine.content,
            self,
            self._trace.assumed,
            self._show.system,
            self._retry,
            seconds,
            with_methods,
        )
        headline = HeadlineRecord(
            quantity=self.quantity,
            text=self.text,
            extrapolated=self.extrapolated,
            requirement=self.requirement,
            standing=self.standing,
        )
        return Gist(
            explain.headline(headline),
            source_line(self.citations, self._outcome.source),
            governed_line(self.modes),
            self.caveats,
            self.errata,
            assumptions,
        )

    @cached_property
    def gist(self) -> Gist:
        """The important things first. It asks again with the alternatives of each default."""
        return self.gist_within(TRIAL_SECONDS)

    @property
    def extrapolated(self) -> bool:
        return self._trace.extrapolated

    @property
    def listings(self) -> list[dict[str, str]]:
        """The rows of the user's listings that it rests on, with their file and their place in it."""
        return rows_used(self._trace.nodes, self._show)

    @property
    def overstated(self) -> list[str]:
        """The given inputs that are more favourable than the other inputs bear out."""
        return list(self._outcome.overstated)

    @property
    def modes(self) -> list[Entry]:
        """Where a member can fail in several ways: each `mode` with its value, the governing one first."""
        return self._trace.modes

    @property
    def standing(self) -> str:
        source, passed_over = self._outcome.source, self._outcome.passed_over
        if source.standing == "historic" and any(other.in_force for other, _ in passed_over):
            return f"{source.statement} {explain.BY_DEFAULT}"
        return source.statement

    @cached_property
    def alternatives(self) -> list[Entry]:
        """What the other sources answer, where no source was named."""
        if self._question.source is not None:
            return []
        outcome = self._outcome
        tried = [outcome.source, *(source for source, _ in outcome.passed_over)]
        others = self._engine.ask_all(self._question._replace(unit=self.unit), without=tried).values()
        names = ("source", "rule", "value", "unit", "text")
        return [
            {
                **{name: getattr(other, name) for name in names},
                "assumes": other._trace.premises_unlike(self._trace),
            }
            for other in others
            if isinstance(other, Answer)
        ]

    def to_dict(self) -> AnswerRecord:
        question, sources = self._question, self._engine.content.sources
        cited = dict.fromkeys([self.source, *(citation.source for citation in self._trace.citations)])
        return {
            "status": self.status,
            "quantity": self.quantity,
            "value": self.value,
            "unit": self.unit,
            "text": self.text,
            "source": self.source,
            "rule": self.rule,
            "citations": self.citations,
            "inputs": self.inputs,
            "assumptions": self.assumptions,
            "steps": self.steps,
            "errata": self.errata,
            "warnings": self.warnings,
            "alternatives": self.alternatives,
            "release": self.release,
            "extrapolated": self.extrapolated,
            "overstated": self.overstated,
            "modes": self.modes,
            "listings": self.listings,
            "standing": self.standing,
            "requirement": self.requirement,
            "sources": [sources[name].to_dict() for name in cited],
            "options": {
                "source": question.source,
                "as_printed": bool(question.as_printed),
                "extrapolate": bool(question.extrapolate),
            },
            "format": FORMAT,
        }

    def explain(self) -> str:
        gist = self.gist_within(TRIAL_SECONDS, with_methods=True)
        record = self.to_dict()
        record["warnings"] = [warning.text for warning in gist.warnings]
        record["assumptions"] = [assumption.in_full for assumption in gist.assumptions]
        return explain.explanation(record)

    def cite(self, style: str = "text") -> str:
        """The publications, the places in them and the release, as `text`, `bibtex` or `ris`."""
        from steelfire_db.engine.answers.citing import cite

        return cite(self.to_dict(), style)

    def _states(self) -> list[State]:
        """The history behind the answer: up to the answer's moment, or for a peak, through the cooling."""
        node = next((each for each in self._trace.nodes if each.history and each.reach), None)
        if node is None or node.reach is None:
            raise Refusal(NOT_APPLICABLE, f"This answer has no temperature history: {self.rule} needs none.")
        show = self._trace.show
        end = show.pick(node.reach[TIME]) * (2 if node.reach["mode"] == PEAK else 1)
        states: list[State] = []
        for state in show.pick(node.history.value).row(show.row if isinstance(show.row, int) else 0).states():
            if math.isnan(state.value) or (states and states[-1].time >= end):
                break
            states.append(state)
        return states

    def history(self) -> "pd.DataFrame":
        """Time, gas temperature and steel temperature at every step, with units in the headers."""
        import pandas as pd

        states, columns = self._states(), {}
        for name, field in (("time", "time"), ("gas_temperature", "gas"), ("steel_temperature", "value")):
            quantity = self._engine.content.quantity(name)
            unit = quantity.unit_in(self._show.system)
            columns[f"{name} [{unit}]"] = [
                tidy(quantity.fit(unit).from_si(getattr(state, field))) for state in states
            ]
        frame = pd.DataFrame(columns).dropna(axis="columns", how="all")
        frame.attrs["field"] = states[-1].field
        return frame

    def __str__(self) -> str:
        return "\n".join(self.gist.lines())

    def __repr__(self) -> str:
        return f"<Answer {self.quantity} = {self.text} by {self.rule}>"

    def _repr_html_(self) -> str:
        headline, *notes = map(html.escape, self.gist.lines("The explanation"))
        return (
            f"<p><strong>{headline}</strong><br>{'<br>'.join(notes)}</p>"
            f"<details><summary>Explanation</summary><pre>{html.escape(self.explain())}</pre></details>"
        )


def shown_in(answer: Answer, system: str) -> Answer:
    """The same answer, with its value, its steps and its history in the units of `system`."""
    shown = copy(answer)
    shown._show = answer._show._replace(system=system)
    for gathered in ("_trace", "_advice", "gist", "warnings", "alternatives"):
        vars(shown).pop(gathered, None)
    return shown


def asked_beside(answer: Answer, quantity: str, inputs: dict[str, str]) -> Answer:
    """Another quantity of the same member, from the same source and in the same units."""
    question = answer._question
    question = question._replace(quantity=quantity, inputs=question.inputs | inputs, source=answer.source)
    return shown_in(answer._engine.ask(question._replace(unit=None)), answer._show.system)


def held_to(answer: Answer, minutes: float) -> Answer:
    """The same fire resistance, as if its question had given this rating."""
    question = answer._question._replace(inputs=answer._question.inputs | {REQUIRED: f"{minutes!r} min"})
    show = answer._show
    assert show.row is not None
    return Answer(answer._engine, question, answer._si_value, show.system, (answer._outcome, show.row))


def words_listed(answer: Answer, list_name: str) -> tuple[str, ...]:
    """A list in the vocabulary of the answer's release."""
    return answer._engine.content.vocabulary.listed(list_name)
