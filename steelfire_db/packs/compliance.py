"""The shape of a source's `[compliance]` table, which makes it a code. docs/codes.md explains each key."""

import fnmatch
from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from steelfire_db.packs.content import METHOD, Content
from steelfire_db.packs.items import as_list
from steelfire_db.packs.source import Source
from steelfire_db.refusal import about, bad_input, quoted

_STRICT = ConfigDict(extra="forbid", strict=True, defer_build=True)
Texts = Annotated[list[str], Field(min_length=1)]
Choice = str | bool | int


class Increment(BaseModel):
    model_config = _STRICT
    protection: list[str] = []
    sizes: Annotated[list[str], Field(min_length=1, max_length=8)]


class CaseEntry(BaseModel):
    model_config = _STRICT
    when: dict[str, Choice | list[Choice]] = {}
    unless: dict[str, Choice | list[Choice]] = {}
    given: list[str] = []
    absent: list[str] = []
    because: str = ""


class SubjectsEntry(CaseEntry):
    about: Texts


class NotBlankEntry(CaseEntry):
    one_of: Texts


class RangeEntry(CaseEntry):
    of: str
    valid: str
    instead: str = ""


class RouteEntry(CaseEntry):
    name: str
    inputs: Annotated[dict[str, str], Field(min_length=1)]


class CapacityEntry(BaseModel):
    model_config = _STRICT
    load: Literal["force", "shear", "moment", "minor-moment", "stress", "tension", "torsion"]
    of: list[str] = []
    braced_only: bool = False
    factor: Annotated[float, Field(gt=0)] = 1.0
    strength: str = "yield_strength"


class LoadLimitEntry(CaseEntry):
    load: Literal["force", "moment", "minor-moment"]
    share: Annotated[float, Field(gt=0, lt=1)]


class ComplianceEntry(BaseModel):
    model_config = _STRICT
    calculate_by: str | None = None
    requirement_from: list[str] = []
    fires: Texts
    methods: list[str] = []
    rules: Texts
    may_state: list[str] = []
    fixed: list[str] = []
    bare: dict[str, str] = {}
    loads: list[str] = []
    act_together: list[str] = []
    size_from: list[str] = []
    limits: list[str] = []
    unchecked: dict[str, str] = {}
    not_blank: list[NotBlankEntry] = []
    assume: dict[str, str] = {}
    assume_for: list[str] = []
    harmless: list[SubjectsEntry] = []
    matters: list[SubjectsEntry] = []
    range: list[RangeEntry] = []
    capacity: list[CapacityEntry] = []
    load_limit: list[LoadLimitEntry] = []
    route: list[RouteEntry] = []
    unrated: list[CaseEntry] = []
    increment: Annotated[list[Increment], Field(min_length=1)]


def _match(patterns: Iterable[str], names: Iterable[str], what: str) -> None:
    for pattern in patterns:
        if not fnmatch.filter(names, pattern):
            raise bad_input(f"{quoted(pattern)} names no {what}.")


def compliance_of(source: Source) -> ComplianceEntry | None:
    """None for a source that is no code."""
    return ComplianceEntry.model_validate(source.body["compliance"]) if "compliance" in source.body else None


def _lint_cases(content: Content, entry: ComplianceEntry) -> None:
    cases = (
        *entry.harmless,
        *entry.matters,
        *entry.range,
        *entry.not_blank,
        *entry.load_limit,
        *entry.route,
        *entry.unrated,
    )
    for case in cases:
        for name in (*case.given, *case.absent):
            content.quantity(name)
        for name, raws in (*case.when.items(), *case.unless.items()):
            for raw in as_list(raws):
                content.quantity(name).read(raw)
    for bound in entry.range:
        quantity = content.quantity(bound.of)
        valid = quantity.interval(bound.valid, quantity.unit)
        if bound.instead and not valid.holds(quantity.read(bound.instead)):
            raise bad_input(f"For {bound.of}, {quoted(bound.instead)} is itself not {valid.text}.")
    for inputs in (entry.assume, *(route.inputs for route in entry.route)):
        for name, text in inputs.items():
            content.quantity(name).read(text)
    for name in (
        *entry.assume_for,
        *(name for capacity in entry.capacity for name in (capacity.strength, *capacity.of)),
    ):
        content.quantity(name)


def lint_compliance(content: Content, source: Source) -> None:
    entry = compliance_of(source)
    if entry is None:
        return
    with about("compliance"):
        content.source(entry.calculate_by or source.id)
        _lint_cases(content, entry)
        forces = (*entry.loads, *entry.unchecked, *(name for case in entry.not_blank for name in case.one_of))
        for name in (*entry.requirement_from, *forces, *entry.act_together, *entry.size_from):
            content.quantity(name)
        _match((*entry.may_state, *entry.fixed), content.ids["quantity"], "quantity")
        for name, largest in entry.bare.items():
            content.quantity(name).read(largest)
        _match(entry.rules, content.about("rule", "fire_resistance"), "rule that gives fire_resistance")
        stated = [("fire", entry.fires), (METHOD, entry.methods)]
        for increment in entry.increment:
            stated += [("protection", increment.protection), ("thickness", increment.sizes)]
        for name, texts in stated:
            for text in texts:
                content.quantity(name).read(text)
        if entry.increment[-1].protection:
            raise bad_input("The last increment serves every other protection, so it names none.")
