"""Find a table's header: one row or two, and perhaps a row of units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from steelfire_db.files.grid import HEAD_ROWS, NOTE, TITLE, Grid, Row, Skipped
from steelfire_db.files.headers import MARK, PROTECTION, THICKNESS, Headings, is_unit, key, split_header
from steelfire_db.files.remarks import says_more
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal, bad_input, listed, quoted

_DASHES = re.compile(r"[-–—]*")
_VALUE = re.compile(r"[\d.]|R[EI]* ?\d|.*:$")


class Header(NamedTuple):
    """It takes up the grid's rows from `start` to before `end`. `skipped` lists what of them is no name.

    `remarks` are the facts in its rows that are in no name and no unit.
    """

    names: list[str]
    units: list[str]
    start: int
    end: int
    skipped: list[Skipped]
    remarks: Sequence[Skipped] = ()


def score(rows: list[Row], headings: Headings) -> int:
    return max((headings.count(row.cells) for row in rows[:HEAD_ROWS]), default=0)


def _padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells, *[""] * (width - len(cells))]


def _unit_text(cell: str, headings: Headings) -> str:
    name, inside = headings.split(cell)
    text = cell if name else inside
    return "" if _DASHES.fullmatch(text) or headings.words.is_one("no-unit", text) else text


def units_in(row: Row, names: list[str], headings: Headings) -> list[str] | None:
    """The row's units, if it holds nothing else in the columns that are read."""
    found, is_said = [], False
    for cell, name in zip(row.cells, names, strict=False):
        text = "" if cell == name else _unit_text(cell, headings)
        heading = headings.read(name)
        if heading and heading.field.name == "count" and not _VALUE.match(text):
            text = ""
        if headings.sections.is_one(text) or (_VALUE.match(text) and not is_unit(text)):
            return None
        if text and heading and not (is_unit(text) and (heading.field.numeric or heading.field.takes(text))):
            return None
        is_said |= bool(text and heading) or headings.words.is_one("no-unit", cell.strip("[]()"))
        found.append(text)
    return found if is_said or (not found[0] and any(map(is_unit, found))) else None


def _is_lower_row(upper: Row, lower: Row, headings: Headings) -> bool:
    """Nothing in it may be a member's: it would be lost."""
    has_name = False
    for index, (above, cell) in enumerate(
        zip(_padded(upper.cells, len(lower.cells)), lower.cells, strict=False)
    ):
        if not cell or key(cell) == key(above):
            continue
        heading = headings.read(above)
        is_name = bool(headings.read(cell)) or _only_qualifies(cell, headings)
        is_name |= cell.isalpha() and not is_unit(cell) and bool(headings.read(f"{above} {cell}"))
        if _VALUE.match(cell) or headings.sections.is_one(cell) or (index == 0 and len(lower.filled) == 1):
            return False
        if heading and heading.field.name in (MARK, SECTION) and not is_name:
            return False
        quantity = heading.field.quantity if heading else None
        if quantity and quantity.kind == "choice" and quantity.knows(cell):
            return False
        has_name |= is_name and not is_unit(cell) and bool(split_header(cell)[0])
    # A full row of names under a shorter one is a header under a title, or a second table.
    return has_name and (len(upper.filled) > 1 or not upper.cells[0])


def _only_qualifies(cell: str, headings: Headings) -> bool:
    name = split_header(cell)[0]
    return headings.is_qualifier(name) or headings.words.is_one("kind-of", name)


def _is_upper_row(upper: Row, lower: Row, headings: Headings) -> bool:
    """As against a title, which starts at the left or says that it is one."""
    if lower.line - upper.line > 1 or any(_VALUE.match(cell) for cell in upper.filled):
        return False
    if any(headings.words.within("title", cell) or headings.sections.is_one(cell) for cell in upper.filled):
        return False
    groups = [cell for cell in upper.filled if headings.read(cell) or headings.words.is_one("group", cell)]
    return not upper.cells[0] or (len(upper.filled) > 1 and bool(groups))


def _spread(upper: Row, lower: list[str], grid: Grid, is_known: bool) -> list[str]:
    """A name in the upper row stands over the columns to its right too, whether merged or not.

    One that stands alone and is not known may be a title, and does not.
    """
    cells = _padded(upper.cells, len(lower))
    spans = [(first, last) for line, first, last in grid.spans if line == upper.line]
    if not spans and len(upper.filled) == 1 and not is_known:
        return cells
    for index in range(1, len(cells)):
        if spans:
            is_covered = any(first < index <= last for first, last in spans)
        else:
            is_covered = key(lower[index - 1]) not in ("", key(cells[index - 1]))
        if is_covered and lower[index] and not cells[index]:
            cells[index] = cells[index - 1]
    return cells


def _stands_alone(upper: str, lower: str, headings: Headings) -> bool:
    """`Thickness` keeps its meaning under `Fireproofing`, and does not under `Slab`."""
    heading, group = headings.read(lower), headings.read(upper)
    if heading is None or headings.is_qualifier(upper) or (group and _only_qualifies(lower, headings)):
        return False
    if heading.field.name == THICKNESS:
        protection = headings.fields.get(PROTECTION)
        is_protection = group is not None and group.field.name in (PROTECTION, THICKNESS)
        is_protection |= protection is not None and headings.recognises(protection, upper)
        return is_protection or headings.words.is_one("over-thickness", upper)
    return not heading.field.numeric or group is not None or headings.words.is_one("group", upper)


def _name(upper: str, lower: str, headings: Headings) -> tuple[str, bool]:
    """One name of two, and whether the upper says something that it leaves out."""
    if not upper or not lower or key(upper) == key(lower):
        return upper or lower, False
    (top, top_unit), (bottom, unit) = headings.split(upper), headings.split(lower)
    group = headings.read(upper)
    if not bottom or (is_unit(lower) and (group is None or group.field.numeric)):
        return (f"{upper} {lower}" if top_unit else f"{top} ({unit or lower})"), False
    ending = f" ({unit or top_unit})" if unit or top_unit else ""
    for name in (f"{top} {bottom}{ending}", f"{bottom} {top}{ending}"):
        if headings.read(name) or headings.mapped_as(name):
            return name, False
    if group and not group.field.numeric and headings.words.is_one("kind-of", bottom):
        return upper, False
    if _stands_alone(top, lower, headings) or headings.mapped_as(lower):
        heading = headings.read(lower)
        inherits = heading is not None and not heading.unit and heading.field.takes(top_unit)
        return (lower + ending if inherits else lower), group is None
    is_plain = headings.words.is_one("group", top) and not headings.read(lower)
    return (lower if is_plain else f"{top} {bottom}{ending}"), False


def _two_rows(upper: Row, lower: Row, grid: Grid, headings: Headings) -> tuple[list[str], list[Skipped]]:
    below = _padded(lower.cells, len(upper.cells))
    above = _spread(upper, below, grid, is_known=bool(headings.count(upper.cells)))
    named = [_name(top, bottom, headings) for top, bottom in zip(above, below, strict=True)]
    unused = dict.fromkeys(top for top, (_, is_unused) in zip(above, named, strict=True) if is_unused)
    skipped = [Skipped.of(Row(upper.line, list(unused)), TITLE)] if unused else []
    return [name for name, _ in named], skipped


def _left_over(rows: list[Row], names: list[str], headings: Headings) -> list[Skipped]:
    """What joining two rows took out of them: `(3 HR)` after a name, or `Exterior` over a mark."""
    remarks = []
    for row in rows:
        for cell in dict.fromkeys(row.filled):
            heading = headings.read(cell)
            is_flag = heading and heading.field.quantity and heading.field.quantity.kind == "flag"
            if (is_flag or says_more(cell, headings)) and not any(key(cell) in key(name) for name in names):
                remarks.append(Skipped(row.line, NOTE, cell))
    return remarks


def _no_units(row: Row, headings: Headings) -> list[Skipped]:
    texts = (_unit_text(cell, headings) for cell in row.cells)
    return [Skipped(row.line, NOTE, text) for text in texts if text and not is_unit(text)]


def no_header(grid: Grid, headings: Headings) -> Refusal:
    if not grid.rows:
        return bad_input("It is empty.")
    widest = max(grid.rows[:HEAD_ROWS], key=lambda row: len(row.filled))
    return bad_input(
        f"Found no header with names such as {listed(list(headings.fields)[:4], 'or')}. "
        f"Line {widest.line} has {listed([quoted(cell) for cell in widest.filled][:8])}. "
        "Head the columns with their names and units. Other names can be given with --map."
    )


def _over_sections(rows: list[Row], headings: Headings) -> int | None:
    """With no known name, the header is the row of words over the first section."""
    for place, row in enumerate(rows[:HEAD_ROWS]):
        for index, cell in enumerate(row.cells):
            if headings.sections.is_one(cell):
                above = _padded(rows[place - 1].cells, index + 1)
                is_header = place and above[index] and not any(_VALUE.match(text) for text in above)
                return place - 1 if is_header else None
    return None


def find_header(grid: Grid, headings: Headings) -> Header | None:
    rows = grid.rows
    counts = [headings.count(row.cells) for row in rows[:HEAD_ROWS]]
    start = counts.index(max(counts)) if any(counts) else _over_sections(rows, headings)
    if start is None:
        return None
    names, end, skipped = list(rows[start].cells), start + 1, list[Skipped]()
    if end < len(rows) and _is_lower_row(rows[start], rows[end], headings):
        end += 1
    elif start and _is_upper_row(rows[start - 1], rows[start], headings):
        start -= 1
    if end - start == 2:
        names, skipped = _two_rows(rows[start], rows[start + 1], grid, headings)
    remarks = _left_over(rows[start:end], names, headings)
    units = units_in(rows[end], names, headings) if end < len(rows) else None
    if units:
        remarks += [remark for remark in _no_units(rows[end], headings) if remark.text not in names]
        return Header(names, units, start, end + 1, [*skipped, Skipped.of(rows[end], "units")], remarks)
    return Header(names, [], start, end, skipped, remarks)
