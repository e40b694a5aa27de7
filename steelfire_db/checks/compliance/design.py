"""A distinct design with its verdict, and the members that share it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from steelfire_db.checks.compliance.concerns.mention import HEADING, Mention, Mentions
from steelfire_db.checks.compliance.found import Found
from steelfire_db.checks.compliance.replies import Inputs
from steelfire_db.engine.answers.answer import TRIAL_SECONDS, Answer, held_to
from steelfire_db.engine.answers.gist import Gist
from steelfire_db.packs.conditions import CONFIRM, SIDES
from steelfire_db.refusal import BAD_INPUT, MISSING_INPUT, Refusal, listed, quoted

PASS, FAIL, NOT_COVERED, INVALID = VERDICTS = ("pass", "fail", "not-covered", "invalid")
WORST_FIRST = (FAIL, INVALID, NOT_COVERED, PASS)
TIMES = ("required", "achieved", "margin")
THICKNESSES = ("thickness", "required_thickness", "suggested_thickness")
_RESULT = ("verdict", "reason", "fields", "achieved", "at_least", "refusal", "objections", "found")
_FOR_OTHERS = re.compile(r", and it is for |: it is for method=| to be given$")


@dataclass(slots=True, eq=False)
class Design:
    """Times are in minutes, and thicknesses in the check's `thickness_unit`. None is not known.

    `required` is the stricter of `code_rating` and `stated_rating`. With `at_least`, the steel is
    still below its critical temperature at `achieved`. `required_thickness` only just passes, and
    `suggested_thickness` is that, rounded up and checked again. With `sized`, it is the thickness.
    `order` is the suggested thickness as it is specified, with its layers of board.
    """

    number: int
    inputs: Inputs
    verdict: str = ""
    reason: str = ""
    fields: tuple[str, ...] = ()
    required: float | None = None
    code_rating: float | None = None
    stated_rating: float | None = None
    achieved: float | None = None
    at_least: bool = False
    thickness: float | None = None
    required_thickness: float | None = None
    suggested_thickness: float | None = None
    sized: bool = False
    notes: tuple[str, ...] = ()
    refusal: Refusal | None = None
    order: str = ""
    # The cells that could not be read: each input's text, if it has one, and the reason.
    faults: dict[str, tuple[str, Refusal]] = field(default_factory=dict, repr=False)
    mentions: Mentions = field(default=(), repr=False)
    # Those that rest only on words which are not known to be harmless.
    vague: Mentions = field(default=(), repr=False)
    # The mentions that keep it from passing.
    objections: Mentions = field(default=(), repr=False)
    # Stated values that the other inputs bear out, and whether they also agree with them.
    borne_out: dict[str, bool] = field(default_factory=dict, repr=False)
    # Stated dimensions that hold against the section's, in this reading of the row.
    pinned: frozenset[str] = field(default=frozenset(), repr=False)
    found: dict[str, Found] = field(default_factory=dict, repr=False)
    members: list["Member"] = field(default_factory=list, repr=False)

    def settle(self, verdict: str, reason: str, fields: Iterable[str] = ()) -> None:
        self.verdict, self.reason, self.fields = verdict, reason, tuple(fields)

    def refuse(self, refusal: Refusal) -> None:
        self.refusal = refusal
        verdict = INVALID if refusal.status in (BAD_INPUT, MISSING_INPUT) else NOT_COVERED
        # Of the chain of rules that did not apply, the ends say why.
        ends = [line.strip() for line in refusal.message.splitlines() if not line.endswith("applies:")]
        ends = [line for line in ends if not _FOR_OTHERS.search(line)] or ends
        self.settle(
            verdict, " ".join(line.rstrip(".") + "." * (line[-1:] != "?") for line in ends), refusal.fields
        )

    def fail_cold(self, refusal: Refusal) -> None:
        self.refuse(refusal)
        self.verdict, self.achieved, self.at_least = FAIL, None, False

    def object_to(self, mention: Mention, why: str) -> None:
        """Takes back a pass, and what it was said to achieve."""
        if any((other.kind, other.origin) == (mention.kind, mention.origin) for other in self.objections):
            return
        says = f"says {quoted(mention.words)}" if mention.words else "is filled in"
        says = "holds for it" if mention.kind == HEADING and not mention.words else says
        earlier = f"{self.reason} " if self.objections else ""
        self.settle(INVALID, f"{earlier}{mention.place} {says}. {why.strip()} {mention.ways_out}".strip())
        self.objections += (mention,)
        self.achieved, self.at_least = None, False

    def adopt(self, variant: "Design", stated: Iterable[str]) -> None:
        """Take the result that the stated dimensions give, as it is the less favourable."""
        for name in (*_RESULT, "inputs", "borne_out", "pinned"):
            setattr(self, name, getattr(variant, name))
        note = f"The stated {listed(stated)} is less favourable than the section's own, and is used."
        self.notes = tuple(dict.fromkeys((*self.notes, *variant.notes, note)))

    @property
    def margin(self) -> float | None:
        return (
            None
            if self.achieved is None or self.required is None
            else round(self.achieved - self.required, 9) + 0.0
        )

    def _answer(self, part: str) -> Answer | None:
        return self.found[part].answer if part in self.found else None

    @property
    def answer(self) -> Answer | None:
        """The fire resistance."""
        return self._answer("rating")

    def gist(self, seconds: float = TRIAL_SECONDS) -> Gist | None:
        """Of the fire resistance, with its assumptions tried against the required rating."""
        answer = self.answer
        if answer is None:
            return None
        return (held_to(answer, self.required) if self.required else answer).gist_within(seconds)

    @property
    def requirement(self) -> Answer | None:
        """The code's own requirement."""
        return self._answer("requirement")

    @property
    def sizing(self) -> Answer | None:
        """The required thickness."""
        return self._answer("sizing")

    @property
    def suggestion(self) -> Answer | None:
        """The fire resistance with the suggested thickness."""
        return self._answer("suggestion")

    @property
    def citation(self) -> str | None:
        found = self.found.get("rating") or (self.found.get("requirement") if self.verdict == PASS else None)
        return found.basis.citation if found else None

    @property
    def warnings(self) -> list[str]:
        parts = (self.found[part] for part in ("requirement", "rating") if part in self.found)
        return [*self.notes, *(text for found in parts for text in found.warnings)]


@dataclass(slots=True, eq=False)
class Member:
    """One row of a schedule. Whatever it lacks, such as `verdict` or `margin`, is its design's.

    `length` is that of one piece, and `protected_area` that of all `count`, in the totals' `length_unit`.
    """

    mark: str
    row: int
    message: str
    columns: list[str]
    design: Design
    count: int = 1
    length: float | None = None
    protected_area: float | None = None
    load_case: str = ""
    # None for a row that is no load case of a marked member.
    is_worst_case: bool | None = None
    # The free remarks in its row, each after its header, if it passes.
    passed_over: tuple[str, ...] = ()

    def __getattr__(self, name: str) -> Any:
        if name == "design" or name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.design, name)

    def __repr__(self) -> str:
        return f"<Member {self.mark!r} in row {self.row}: {self.design.verdict}>"


def members_by_warning(designs: Iterable[Design]) -> dict[str, list[Member]]:
    """Each warning once: the gravest first, and of equals, that which more members share."""
    members: dict[str, list[Member]] = {}
    ranks: dict[str, int] = {}
    for design in designs:
        for text in dict.fromkeys(design.warnings):
            if text not in members:
                sides = (found.sides.get(text) for found in design.found.values())
                ranks[text] = SIDES.index(next(filter(None, sides), CONFIRM))
            members.setdefault(text, []).extend(design.members)
    return dict(sorted(members.items(), key=lambda entry: (ranks[entry[0]], -len(entry[1]))))
