"""What the readers of models share: a member's facts, and the schedule that they make."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from steelfire_db import units
from steelfire_db.files.grid import NOTE, Row, Skipped, check_size, column_letter
from steelfire_db.files.headers import Headings, key, split_header
from steelfire_db.files.layout import Layout
from steelfire_db.files.members.materials import left_out, other_material
from steelfire_db.files.remarks import is_telling
from steelfire_db.refusal import Refusal

MARK, SECTION, MEMBER, MATERIAL, LEVEL, LENGTH = "Mark", "Section", "Member", "Material", "Level", "Length"


@dataclass
class ModelMember:
    """`cells` go by their headers. `made_of` are the model's words on its material, best first.

    `remarks` are what else the model says of it, as `label: value`. They give no input.
    """

    line: int
    cells: dict[str, str]
    made_of: Sequence[str] = ()
    fault: str = ""
    remarks: list[str] = field(default_factory=list)


class Model(NamedTuple):
    """`sheets` are all those that the program wrote, whether read or not. `covers` are read as notes."""

    layouts: list[Layout]
    sheets: list[str]
    notes: list[str]
    covers: Sequence[str] = ()


@dataclass
class Records:
    """A program's table. Its cells are found by their headers, whatever their case, spacing or unit."""

    header: Sequence[str] = ()
    units: Sequence[str] = ()
    rows: Sequence[Row] = ()
    sheet: str = ""
    _places: dict[str, int] = field(init=False)
    _telling: list[int] | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        self._places = {key(split_header(name)[0]): place for place, name in enumerate(self.header) if name}

    def _place(self, names: Iterable[str]) -> int | None:
        return next((self._places[key(name)] for name in names if key(name) in self._places), None)

    def cell(self, row: Row | None, *names: str) -> str:
        place = self._place(names)
        return row.cells[place] if row and place is not None and place < len(row.cells) else ""

    def unit(self, *names: str) -> str:
        place = self._place(names)
        if place is None:
            return ""
        return split_header(self.header[place])[1] or "".join(self.units[place : place + 1])

    def by(self, *names: str) -> dict[str, Row]:
        return {self.cell(row, *names): row for row in self.rows}

    def remarks(self, row: Row | None, headings: Headings) -> list[str]:
        """Its cells under headers that speak of fire, a rating or a protection, or head free remarks."""
        if self._telling is None:
            self._telling = [
                place
                for place, name in enumerate(self.header)
                if is_telling(name, headings.words) and not headings.words.within("made-of", name)
            ]
        cells = row.cells if row else []
        return [
            f"{with_unit(self.header[place], ''.join(self.units[place : place + 1]))}: {cells[place]}"
            for place in self._telling
            if place < len(cells) and cells[place]
        ]

    def added(self, is_the_programs: re.Pattern[str]) -> dict[str, int]:
        """The columns that a user added, by their headers with their units."""
        width = max([len(self.header), *(len(row.cells) for row in self.rows)])
        columns: dict[str, int] = {}
        for place in range(width):
            name, unit = "".join(self.header[place : place + 1]), "".join(self.units[place : place + 1])
            if not is_the_programs.fullmatch(key(split_header(name)[0])):
                header = with_unit(name or f"column {column_letter(place)}", unit)
                while header in columns or header in (MARK, SECTION, MEMBER, MATERIAL, LEVEL):
                    header += " "
                columns[header] = place
        return columns


def with_unit(header: str, unit: str) -> str:
    return f"{header} [{unit}]" if unit else header


def cells_at(row: Row, places: Mapping[str, int]) -> dict[str, str]:
    return {header: row.cells[place] for header, place in places.items() if place < len(row.cells)}


def sized(family: str, sizes: Sequence[str], unit: str) -> str:
    """A section's name by its dimensions, or nothing where one is missing."""
    try:
        shown = unit if unit == "in" else "mm"
        scale = units.fit(unit, "m").factor / units.parse(shown).factor
        numbers = [f"{float(size.replace(',', '.')) * scale:.6g}" for size in sizes]
    except (ValueError, Refusal):
        return ""
    return f"{family} {'x'.join(numbers)} {shown}" if numbers else ""


def _left_out(member: ModelMember, headings: Headings) -> Skipped | None:
    section = member.cells.get(SECTION, "")
    # A rolled shape in concrete is more likely encased, or mislabelled, than made of it.
    if member.fault or (headings.sections.is_one(section) and not other_material(section, headings.words)):
        return None
    for text in member.made_of:
        if material := other_material(text, headings.words):
            return left_out(member.line, f"{member.cells[MARK]} {section}".strip(), material, text)
        if headings.words.within("steel", text):
            break
    return None


def as_layout(members: Iterable[ModelMember], headings: Headings, sheet: str = "") -> Layout:
    kept, skipped = [], []
    for member in members:
        if reason := _left_out(member, headings):
            skipped.append(reason)
        else:
            kept.append(member)
    headers = dict.fromkeys((MARK, SECTION))
    for member in kept:
        headers |= dict.fromkeys(header for header, cell in member.cells.items() if cell)
    check_size(len(kept) + len(skipped), len(headers), len(kept) * len(headers))
    rows = [Row(member.line, [member.cells.get(header, "") for header in headers]) for member in kept]
    faults = {member.line: member.fault for member in kept if member.fault}
    for member in kept:
        if not member.cells.get(SECTION):
            faults.setdefault(member.line, "The model gives it no section.")
    beside = [
        (member.line, Skipped(0, NOTE, text)) for member in kept for text in dict.fromkeys(member.remarks)
    ]
    return Layout(list(headers), [], rows, skipped, faults, sheet=sheet, beside=beside)
