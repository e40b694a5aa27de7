"""The inputs of a check: those that most members have, those that were given, and those that it needs."""

from collections.abc import Iterable, Mapping

from steelfire_db.checks.compliance.code import (
    ACHIEVED,
    REQUIRED,
    THICKNESS,
    UTILISATION,
    Code,
    code_named,
    codes,
)
from steelfire_db.checks.compliance.reading.fields import PROTECTION
from steelfire_db.checks.compliance.summary.needs import Need
from steelfire_db.engine.question import Question
from steelfire_db.engine.restating import GRADE
from steelfire_db.packs.content import Content
from steelfire_db.packs.needs import SECTION
from steelfire_db.web.form import Form

_MEMBER = "member"
# Shown under a code that calculates with the load, for these kinds of member.
_OF_LOAD = {
    GRADE: [],
    "axial_load": ["column", "brace", "truss", "tension"],
    "buckling_length": ["column", "brace", "truss"],
    "bending_mode": ["beam"],
    "bending_moment": ["beam"],
    UTILISATION: ["beam"],
    "concrete_slab": ["beam"],
}
_HINTS = {
    SECTION: "Such as W10x49, HEB 240 or IPE 400.",
    THICKNESS: "Of the protection. Leave it blank to have it sized.",
    UTILISATION: "In place of the moment: its share of the cold resistance, such as 0.5 for half load.",
}


def known_codes(content: Content) -> list[Code]:
    """Today's codes come first."""
    known = [code_named(content, name) for name in codes(content)]
    return sorted(known, key=lambda code: code.source.standing != "current")


class CheckForm(Form):
    """It has the fields of every code, so that a script can show those of the one that is chosen."""

    def __init__(self, content: Content, code_id: str, inputs: Mapping[str, str]) -> None:
        self.codes = known_codes(content)
        self.code = next((code for code in self.codes if code.id == code_id), None)
        sources = [self.code.calculator] if self.code else []
        system = self.code.source.units if self.code else "si"
        super().__init__(content, Question(ACHIEVED, dict(inputs)), sources, system)
        self._readable = set[str]().union(
            *(code.inputs - code.barred for code in ([self.code] if self.code else self.codes))
        )
        self._opening: list[str] = []

    def _open_with(self, name: str, under: Iterable[Code], **when: list[str]) -> None:
        ids = [code.id for code in under if name in code.inputs]
        if not ids:
            return
        self.given += self._new([name])
        self._opening.append(name)
        field, chosen = (
            self._fields[name],
            {"code": self.code.id if self.code else "", **self._question.inputs},
        )
        field.when = {other: values for other, values in when.items() if values}
        if len(ids) < len(self.codes):
            field.when["code"] = ids
        field.hidden = not field.text and any(
            self._chosen(other, chosen) not in values for other, values in field.when.items()
        )
        order = [*self._opening, *self._fields]
        self.given.sort(key=lambda shown: order.index(shown.name))

    def _chosen(self, name: str, chosen: Mapping[str, str]) -> str:
        """As the field has it, which is in the standard terms."""
        return self._fields[name].text if name in self._fields else chosen.get(name, "")

    def with_rating(self) -> "CheckForm":
        """The rating, and the first input from which each code finds it."""
        self._open_with(REQUIRED, self.codes)
        for name in dict.fromkeys(name for code in self.codes for name in code.requirement_from[:1]):
            self._open_with(name, [code for code in self.codes if name in code.requirement_from])
            field = self._fields[name]
            field.meaning = f"In place of the rating, to have the code find it. {field.meaning}"
        return self

    def with_member(self) -> "CheckForm":
        for name in (_MEMBER, SECTION, PROTECTION):
            self._open_with(name, self.codes)
        protections = self._fields[PROTECTION].choices if PROTECTION in self._fields else ()
        self._open_with(THICKNESS, self.codes, protection=[kind for kind in protections if kind != "none"])
        self.with_rating()
        for name, members in _OF_LOAD.items():
            self._open_with(name, [code for code in self.codes if code.loads], member=members)
        for name, hint in _HINTS.items():
            if name in self._fields:
                self._fields[name].meaning = hint
        return self

    def ask_for_needs(self, needs: Iterable[Need]) -> None:
        self.ask_for_each(need.ways for need in needs if need.ways)

    def sent_under(self, prefix: str) -> "CheckForm":
        """For one of several such forms on a page."""
        for field in self._fields.values():
            field.key = prefix + field.name
        return self
