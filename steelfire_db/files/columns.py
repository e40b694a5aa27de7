"""Make the cells of a table's columns ready to be read as inputs."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import NamedTuple

from steelfire_db import amounts
from steelfire_db.files.cells import plain, tidied, without_dittos
from steelfire_db.files.grid import UNCALCULATED, column_letter, padded
from steelfire_db.files.headers import Field, Heading, Headings, is_unit, key
from steelfire_db.files.layout import Layout
from steelfire_db.files.numbers import Numbers
from steelfire_db.files.rivals import choose_columns
from steelfire_db.packs.quantity import Quantity
from steelfire_db.refusal import Refusal, about, bad_input, listed, quoted

# Under a header in percent, a bare number below this may be a share: 0.65, or 1.05 for an overload.
_LARGEST_SHARE = 2
# Under `Hourly rating`, a larger bare number may be minutes.
_MOST_HOURS = "6 h"


class Column(NamedTuple):
    """`cells` are as typed. `values` are ready to be inputs, empty where blank, or the reason why not."""

    field: Field
    header: str
    unit: str
    cells: Sequence[str]
    values: Sequence[str | Refusal]

    def says_none(self, row: int) -> bool:
        """The cell is `N/A` or a dash. It has no value, but it was not left blank."""
        return bool(self.cells[row]) and self.values[row] == "" and bool(plain(self.cells[row]))


class Unread(NamedTuple):
    """A column that gives no field. `name` is its header without the unit."""

    header: str
    name: str
    unit: str
    cells: Sequence[str]


class Columns(NamedTuple):
    read: dict[str, Column]
    unknown: list[Unread]
    set_aside: list[str]
    ignored: list[str]
    notes: list[str]


def _unit(heading: Heading, header: str, below: str) -> str:
    quantity = heading.field.quantity
    if quantity is None or not heading.field.numeric:
        return next((unit for unit in (heading.unit, below) if unit and heading.field.takes(unit)), "")
    with about(f"The column {quoted(header)}", quantity.name):
        try:
            stated = {quantity.fit(unit)[:3] for unit in (heading.unit, below) if unit}
        except Refusal as refusal:
            raise bad_input(f"{refusal.message} If it is not {quantity.name}, say so with --map.") from None
        if len(stated) > 1:
            raise bad_input(f"It has the unit {quoted(heading.unit)} above and {quoted(below)} below.")
    return (heading.unit or below).strip("-")


def _bare_numbers(texts: set[str]) -> dict[str, float]:
    bare = {}
    for text in texts:
        with suppress(Refusal):
            number, unit = amounts.split(text)
            if not unit:
                bare[text] = number
    return bare


def _customary_unit(texts: set[str], field: Field) -> str:
    """The unit that goes without saying, unless a number is too large for it."""
    largest, unit = amounts.split(field.bare)
    numbers = _bare_numbers(texts).values()
    return unit if numbers and max(numbers) <= largest else ""


def _doubtful_percentages(texts: set[str], quantity: Quantity, header: str) -> set[str]:
    """The bare numbers that may be shares, though their header says percent."""
    bare = _bare_numbers(texts)
    if any(0 < number < 1 for number in bare.values()) and max(bare.values()) < _LARGEST_SHARE:
        raise bad_input(
            f"The column {quoted(header)} is ambiguous: {max(bare.values()):g} may be a share or a "
            "percentage. For shares, take the % out of the header. For percentages, put it in the cells.",
            quantity.name,
        )
    if quantity.favourable == "higher":
        return set()
    return {text for text, number in bare.items() if 0 < number < _LARGEST_SHARE}


def _amounts(
    cells: list[str], numbers: Numbers, column: Column, marks: set[str], separator: str
) -> list[str | Refusal]:
    quantity = column.field.quantity
    assert quantity is not None
    read: dict[tuple[type, str], str | Refusal] = {}
    for kind, cell in dict.fromkeys(zip(map(type, cells), cells, strict=True)):
        try:
            read[kind, cell] = cell and numbers.read(cell, marks, separator)
        except Refusal as refusal:
            read[kind, cell] = refusal
    texts = {text for text in read.values() if isinstance(text, str) and text}
    doubtful = _doubtful_percentages(texts, quantity, column.header) if column.unit == "%" else set()
    unit = column.unit or (column.field.bare and _customary_unit(texts, column.field))
    for cell_key, text in read.items():
        if text in doubtful:
            read[cell_key] = bad_input(f"{text} may be a share or a percentage. Write it with its % sign.")
        elif text and isinstance(text, str) and unit:
            read[cell_key] = quantity.with_unit(text, unit)
    return [read[type(cell), cell] for cell in cells]


def _words(cells: list[str]) -> list[str | Refusal]:
    """A choice such as 4 may have been saved as 4.0."""
    return [text[:-2] if text[-2:] in (".0", ",0") and text[:-2].isdigit() else text for text in cells]


def _calculated(cells: Sequence[str], values: list[str | Refusal]) -> list[str | Refusal]:
    if UNCALCULATED not in cells:
        return values
    fault = bad_input("Its formula has no result yet. Open the workbook, calculate it and save it again.")
    return [fault if cell == UNCALCULATED else value for cell, value in zip(cells, values, strict=True)]


def check_mapping(headers: Sequence[str], headings: Headings, may_lack: Collection[str] = ()) -> None:
    if absent := set(headings.mapped) - set(may_lack) - {headings.mapped_as(header) for header in headers}:
        have = listed([quoted(header) for header in dict.fromkeys(headers) if header][:30])
        raise bad_input(f"--map names {quoted(min(absent))}, but the columns are {have}.", "map")


def read_columns(layout: Layout, headings: Headings) -> Columns:
    chosen, cells, repeats = choose_columns(layout, headings)
    header = layout.titles(len(cells))
    units = padded(layout.units, len(cells))
    texts = {place: tidied(cells[place], headings.words) for place in chosen if chosen[place].field.quantity}
    numbers = {place: Numbers(texts[place]) for place in texts if chosen[place].field.numeric}
    marks = {mark for column in numbers.values() for mark in column.marks}
    result = Columns({}, [], [], [], [])
    for place, heading in chosen.items():
        unit = _unit(heading, header[place], units[place])
        field = heading.field
        if headings.words.within("hourly", header[place]) and field.takes("h"):
            field = field._replace(bare=_MOST_HOURS)
        column = Column(field, header[place], unit, cells[place], cells[place])
        if place in numbers:
            values = _amounts(texts[place], numbers[place], column, marks, layout.separator)
            column = column._replace(values=_calculated(cells[place], values))
            if reading := numbers[place].grouped:
                result.notes.append(f"In {quoted(header[place])}, {reading}, by the file's other numbers.")
        elif place in texts:
            column = column._replace(values=_calculated(cells[place], _words(texts[place])))
        result.read[heading.field.name] = column
    for place, title in enumerate(header):
        if place in chosen or not (title or any(cells[place])):
            continue
        shown, entry = title or f"column {column_letter(place)} (no header)", headings.mapped_as(title)
        result.ignored.append(shown)
        if entry is not None and headings.mapped[entry] is None:
            result.set_aside.append(shown)
        elif place not in repeats:
            name, unit = headings.split(title)
            unit = units[place] if units[place] and not is_unit(unit) else unit
            if (
                (named := headings.read(title))
                and named.field.bare
                and headings.words.is_one("outline", unit)
            ):
                unit = _customary_unit(set(cells[place]), named.field)
            result.unknown.append(Unread(shown, name, unit, without_dittos(cells[place], headings.words)))
            near = headings.nearest(title) if key(title) and not headings.read(title) else None
            if near and near not in result.read:
                result.notes.append(f"{quoted(title)} was ignored. If it is {near}, say so with --map.")
    return result
