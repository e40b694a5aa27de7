"""Judge each design: what is required of it, and what it achieves."""

from collections.abc import Collection, Sequence
from typing import Any

from steelfire_db.amounts import margin, tidy, written
from steelfire_db.checks.compliance.code import (
    ACHIEVED,
    CRITICAL,
    FIRE,
    OWN_FIRES,
    REQUIRED,
    THICKNESS,
    UTILISATION,
    Code,
)
from steelfire_db.checks.compliance.design import FAIL, INVALID, NOT_COVERED, PASS, Design
from steelfire_db.checks.compliance.found import Found
from steelfire_db.checks.compliance.judging.accounting import Ledger, passing
from steelfire_db.checks.compliance.judging.stated import StatedValues
from steelfire_db.checks.compliance.reading.texts import is_waiver
from steelfire_db.checks.compliance.replies import Asker, Inputs, Reply, only
from steelfire_db.checks.compliance.schedule import Schedule
from steelfire_db.engine.question import Question
from steelfire_db.packs.content import METHOD
from steelfire_db.refusal import (
    BAD_INPUT,
    MISSING_INPUT,
    NOT_APPLICABLE,
    Refusal,
    listed,
)

_OF_ANY_MEMBER = {"member", "element"}
_STATED = "The critical temperature is taken as stated: no load is given to check it against."


def _open(designs: Sequence[Design]) -> list[Design]:
    return [design for design in designs if not design.verdict]


class Judge:
    def __init__(self, code: Code, schedule: Schedule, asker: Asker) -> None:
        self.code, self.texts, self.asker = code, schedule.texts, asker
        self.designs, self._load_columns = schedule.designs, schedule.load_columns
        self._minute = code.content.quantity(REQUIRED).fit("min")
        self.length = code.content.quantity(THICKNESS).fit(code.thickness_unit)
        self._stated = StatedValues(self.texts, self.derive)
        self._ledger = Ledger(self.texts, self.derive, schedule.shared)

    def value(self, design: Design, name: str) -> Any:
        return self.texts.value(name, design.inputs[name]) if name in design.inputs else None

    def derive(self, name: str, rows: Sequence[Inputs]) -> list[Reply]:
        code, names = self.code, self.code.reach(name) - {name}
        rows = [only({FIRE: code.fires[0], **row}, names) for row in rows]
        return self.asker.ask("Stated values", Question(name, {}, code.source_of(name).id), rows)

    def _minutes(self, seconds: float) -> float:
        return tidy(self._minute.from_si(seconds))

    def calculate(
        self, task: str, name: str, designs: Sequence[Design], names: Collection[str]
    ) -> list[Reply]:
        added = (
            {FIRE: self.code.fires[0], **design.inputs, REQUIRED: f"{design.required!r} min"}
            for design in designs
        )
        rows = [only(inputs, names) for inputs in added]
        return self.asker.ask(task, Question(name, {}, self.code.calculator.id), rows)

    def _require(self, designs: Sequence[Design]) -> None:
        code = self.code
        asked = [
            design for design in _open(designs) if not design.inputs.keys().isdisjoint(code.requirement_from)
        ]
        rows = [only(design.inputs, code.for_requirement) for design in asked]
        replies = self.asker.ask("Requirements", Question(REQUIRED, {}, code.id), rows)
        for design, reply in zip(asked, replies, strict=True):
            if isinstance(reply, Refusal):
                design.refuse(reply)
            elif reply.overstated:
                design.settle(INVALID, " ".join(reply.overstated.values()), reply.overstated)
            else:
                design.code_rating, design.found["requirement"] = self._minutes(reply.value), reply
        for design in designs:
            if REQUIRED in design.inputs:
                design.stated_rating = self._minutes(self.value(design, REQUIRED))
            if THICKNESS in design.inputs:
                design.thickness = tidy(self.length.from_si(self.value(design, THICKNESS)))
        for design in _open(designs):
            ratings = [rating for rating in (design.code_rating, design.stated_rating) if rating is not None]
            if ratings:
                design.required = max(ratings)
            else:
                ways = listed(["a rating", *code.requirement_from], "or")
                message = f"Nothing says what rating is required. Give {ways}."
                design.refuse(Refusal(MISSING_INPUT, message, [REQUIRED, *code.requirement_from]))

    def _screen(self, design: Design) -> None:
        code, fire, method = self.code, self.value(design, FIRE), self.value(design, METHOD)
        others = [name for name in OWN_FIRES if name in design.inputs]
        if (self.value(design, UTILISATION) or 0) > 1:
            design.settle(FAIL, "With a utilisation above 1, it fails before it is heated.", [UTILISATION])
        elif others or fire not in (None, *code.fires):
            message = (
                f"A rating under {code.id} is a time in the {listed(code.fires, 'or')} fire, and in no other."
            )
            design.refuse(Refusal(NOT_APPLICABLE, message, others or [FIRE]))
        elif method not in (None, *code.methods):
            choices = f" It accepts {listed(code.methods)}." if code.methods else ""
            design.refuse(
                Refusal(NOT_APPLICABLE, f"{code.id} does not accept method={method}.{choices}", [METHOD])
            )

    def refuse(self, design: Design, refusal: Refusal) -> None:
        if refusal.fails_cold:
            design.fail_cold(refusal)
            return
        design.refuse(refusal)
        if refusal.status == MISSING_INPUT:
            self._say_missing(design, refusal)
        elif refusal.status == NOT_APPLICABLE and design.required:
            self._fail_unrated(design, design.required)

    def _fail_unrated(self, design: Design, required: float) -> None:
        """The code itself gives such a member no rating, so the gap is not steelfire's."""
        for case, because in self.code.unrated:
            if case.holds(design.inputs, self.texts.value):
                facts = f"No rating is established for it, and it needs {written(required, 'min')}."
                design.settle(FAIL, f"{facts} {because}", case.names)

    def _say_missing(self, design: Design, refusal: Refusal) -> None:
        """A source may ask first for another way to the result, which would hide the blank thickness."""
        protected = self.value(design, "protection") not in (None, "none") and "layers" not in design.inputs
        offers = (way for name in refusal.fields for way in refusal.instead.get(name, ()))
        is_wanted = any(THICKNESS in way for way in (refusal.fields, *refusal.or_else, *offers))
        if protected and is_wanted and THICKNESS not in design.inputs:
            design.settle(
                INVALID, "It has no thickness. Give one, or have it sized with --design.", [THICKNESS]
            )

    def _judge(self, design: Design, reply: Reply) -> None:
        if isinstance(reply, Refusal):
            self.refuse(design, reply)
            return
        assert design.required is not None
        design.found["rating"], basis, code = reply, reply.basis, self.code
        loads = [name for name in design.inputs if code.is_load(name)]
        if loads == [CRITICAL] and _STATED not in design.notes:
            design.notes += (_STATED,)
        if reply.overstated:
            design.settle(INVALID, " ".join(reply.overstated.values()), reply.overstated)
            return
        if not code.accepts(basis.rule):
            design.settle(NOT_COVERED, f"{code.id} does not accept {basis.rule}, which is the rule for it.")
            return
        design.achieved, design.at_least = self._minutes(reply.value), basis.at_least
        enough = design.achieved >= design.required - margin(design.required)
        time = f"{'at least ' * basis.at_least}{written(design.achieved, 'min')}"
        lasts = f"It lasts {time}, and" if design.achieved else "No rating is established for it, and it"
        facts = f"{lasts} needs {written(design.required, 'min')}."
        doubts = [erratum for found in design.found.values() for erratum in found.basis.doubts]
        if not enough and basis.at_least:
            design.settle(NOT_COVERED, f"{facts} The method goes no further.", [REQUIRED])
        elif not enough:
            design.settle(FAIL, facts)
        elif reasons := [why for found in design.found.values() if (why := found.why_no_pass)]:
            design.settle(NOT_COVERED, " ".join(reasons))
            design.achieved, design.at_least = None, False
        elif self._load_columns and not loads:
            reason = "Its load is blank. In a schedule with loads, no member passes on an assumed one."
            design.settle(INVALID, reason, self._load_columns)
            design.achieved, design.at_least = None, False
        elif doubts:
            where = listed(dict.fromkeys(f"{erratum.source}, {erratum.locator}" for erratum in doubts))
            design.settle(NOT_COVERED, f"{facts} But that rests on a suspected misprint in {where}.")
        else:
            design.settle(PASS, facts)

    def _rate(self, task: str, designs: Sequence[Design]) -> None:
        replies = self.calculate(task, ACHIEVED, designs, self.code.for_rating)
        self.asker.advise(
            ACHIEVED, list({id(reply): reply for reply in replies if isinstance(reply, Found)}.values())
        )
        for design, reply in zip(designs, replies, strict=True):
            self._judge(design, reply)
        self._ledger.note_uses(designs)

    def _why_exempt(self, design: Design) -> str | None:
        if design.code_rating is not None:
            requirement = design.found["requirement"]
            is_sure = not (requirement.basis.doubts or requirement.why_no_pass)
            return f"{self.code.id} requires no fire resistance of it." if is_sure else None
        # These could raise the requirement, had the code been asked for it.
        unasked = self.code.for_requirement - _OF_ANY_MEMBER
        is_bare = self.value(design, "protection") in (None, "none") and THICKNESS not in design.inputs
        if is_bare and is_waiver(design.inputs[REQUIRED]) and unasked.isdisjoint(design.inputs):
            return "It is stated to need no rating."
        return None

    def _exempt(self, designs: Sequence[Design]) -> None:
        """Where no rating is required, none need be calculated. A load must still be borne."""
        exempt = []
        for design in designs:
            refusal = design.refusal
            is_unjudged = refusal.status != BAD_INPUT if refusal else design.verdict == NOT_COVERED
            if design.required != 0 or design.verdict == FAIL or not is_unjudged:
                continue
            if why := self._why_exempt(design):
                design.settle(PASS, why)
                design.refusal = None
                exempt.append(design)
            elif design.code_rating is None and self.code.requirement_from and design.verdict == NOT_COVERED:
                ways = listed(self.code.requirement_from, "or")
                design.reason += f" To have the code bear out that it needs no rating, give {ways}."
        if not self.code.calculates(CRITICAL):
            return
        # A stated critical temperature would hide the load.
        names = (self.code.for_rating | set(self.code.loads)) - {CRITICAL}
        for design, reply in zip(exempt, self.calculate("Loads", CRITICAL, exempt, names), strict=True):
            if isinstance(reply, Refusal) and reply.fails_cold:
                self.refuse(design, reply)

    def _judge_as_read(self, designs: Sequence[Design]) -> list[Design]:
        """One reading of each row. Returns the designs that came as far as a calculation."""
        code = self.code
        self._stated.settle(_open(designs), code.for_requirement - code.for_rating)
        self._require(designs)
        for design in _open(designs):
            self._screen(design)
        self._stated.settle(_open(designs), code.for_rating)
        self._stated.bound(designs)
        rated = _open(designs)
        self._rate("Ratings", rated)
        self._exempt(designs)
        self._ledger.close(designs)
        return rated

    def rate(self, task: str, designs: Sequence[Design]) -> None:
        """Judge again, with another thickness, designs whose requirement is settled."""
        for design in designs:
            design.verdict, design.objections = "", ()
        self._stated.bound(designs)
        self._rate(task, _open(designs))
        self._ledger.close(designs)
        self._ledger.try_readings(passing(designs), self._judge_as_read)

    def judge(self, designs: Sequence[Design]) -> list[Design]:
        """Gives each design its verdict, and returns those that came as far as a calculation."""
        rated = self._judge_as_read(designs)
        self._ledger.try_readings(passing(designs), self._judge_as_read)
        return rated

    def run(self) -> list[Design]:
        return self.judge(self.designs)
