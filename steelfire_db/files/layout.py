"""Find the table in a grid: its header, its rows of data, and the rows that are no part of it."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from steelfire_db import amounts
from steelfire_db.files.asides import TOTAL, Asides
from steelfire_db.files.grid import NOTE, TITLE, Grid, Row, Skipped, cell_at, padded
from steelfire_db.files.header_rows import find_header, no_header, units_in
from steelfire_db.files.headers import Heading, Headings, is_unit, key
from steelfire_db.files.remarks import in_words, labelled, remark
from steelfire_db.files.strays import spoken_of, why_faulty
from steelfire_db.files.tallies import tallied_below
from steelfire_db.refusal import Refusal, bad_input, quoted

__all__ = ["Layout", "Skipped", "lay_out"]

CELL_NOTES, LINE_NOTES = "Cell notes", "Notes (other lines)"
# So many notes that name a mark or a section are matched to their members. Any more hold for every row.
_MOST_STRAYS = 100


class Layout(NamedTuple):
    """`faults` says, by its line, why a row's cells cannot be trusted, and `totals` what a total is of.

    `remarks` stand outside the table, and may hold for all its rows. Those `beside` hold for one row, by its
    line. `struck` is as in a `Grid`.
    """

    header: list[str]
    units: list[str]
    rows: list[Row]
    skipped: list[Skipped]
    faults: dict[int, str]
    separator: str = ""
    sheet: str = ""
    totals: Mapping[int, str] = {}
    remarks: Sequence[Skipped] = ()
    struck: Sequence[tuple[int, int]] = ()
    beside: Sequence[tuple[int, Skipped]] = ()

    def by_column(self) -> list[tuple[str, ...]]:
        """A workbook's cells beyond the header count. In text, they are a fault of their row."""
        width = max([len(self.header), *(len(row.cells) for row in self.rows if not self.separator)])
        return [*zip(*(padded(row.cells, width) for row in self.rows), strict=True)] or [()] * width

    def titles(self, width: int) -> list[str]:
        """Each column's header on one line."""
        return padded([" ".join(title.split()) for title in self.header], width)


def _is_amount(cell: str, heading: Heading | None) -> bool:
    try:
        unit = amounts.split(cell)[1]
    except Refusal:
        return False
    return heading is not None and heading.field.numeric and (not unit or heading.field.takes(unit))


def _check_titles(titles: list[Row], header: Row, columns: list[Heading | None], headings: Headings) -> None:
    """Rows above the header are passed over, so none of them may be data."""
    under_another = False
    for row in titles:
        filled = sum(map(bool, row.cells))
        fits = filled > max(2, sum(map(bool, header.cells)) / 2) and any(map(_is_amount, row.cells, columns))
        if fits or (under_another and filled > 1):
            raise bad_input(
                f"Line {row.line} looks like data, but stands above the header on line {header.line}. "
                "Keep one table to a sheet, under one header."
            )
        under_another |= headings.count(row.cells) >= max(2, filled * 0.6)


def _fault(row: Row, width: int, usual: int, separator: str) -> str | None:
    if len(row.cells) > width and (any(row.cells[width:]) or len(row.cells) != usual):
        return (
            f"It has {len(row.cells)} cells, and the header has {width}. "
            f"A cell that holds {separator!r} needs quotation marks."
        )
    for cell in row.cells:
        if ("\n" in cell or "\r" in cell) and cell.count(separator) >= max(width - 1, 1):
            return f"A quotation mark joins it to the lines after it: {quoted(cell)}."
    return None


def _may_head(cell: str, headings: Headings) -> bool:
    """A quick test first, as it is put to every distinct cell."""
    return cell[:3].replace(" ", "").isalpha() and headings.read(cell) is not None


def _is_header(row: Row, headings: Headings) -> bool:
    is_data = any(cell[0].isdigit() or headings.sections.is_one(cell) for cell in row.filled)
    return not is_data and headings.count(row.cells) > max(1, len(row.filled) / 2)


def _named_in(text: str, section: str, rows: list[Row], headings: Headings) -> list[int]:
    """The lines of the members whose mark or section a sentence has."""
    words = set(re.split(r"[\s,;:()]+", text.rstrip(".")))
    cells = {cell for row in rows for cell in row.cells if headings.sections.is_one(cell)}
    same = {cell for cell in cells if headings.sections.are_one(cell, section)}
    return [row.line for row in rows if row.filled[0] in words or not same.isdisjoint(row.cells)]


def _changes_units(row: Row, layout: Layout, headings: Headings) -> bool:
    if not all(is_unit(cell.strip("[]()")) for cell in row.filled):
        return False
    units = units_in(row, layout.header, headings) or []
    for name, unit, first in zip(layout.header, units, padded(layout.units, len(units)), strict=False):
        heading = headings.read(name)
        if heading and unit and heading.field.takes(unit) and unit != (first or heading.unit):
            return True
    return False


def _continues(place: int, header: list[str], headings: Headings) -> bool:
    """A lone cell in a column of remarks may be the second line of the one above it."""
    return any(header[:place]) and not headings.read(cell_at(header, place))


def _merged_over_inputs(layout: Layout, grid: Grid, headings: Headings) -> dict[int, str]:
    """By line. Such a cell seems to stand under the input too, which is read as blank."""
    inputs = [
        name if (heading := headings.read(name)) and heading.field.quantity else "" for name in layout.header
    ]
    cells = {row.line: row.cells for row in layout.rows} if grid.spans else {}
    faults = {}
    for line, first, last in grid.spans:
        covered = inputs[first : last + 1]
        if any(covered) and not covered[0] and cell_at(cells.get(line, []), first):
            name = next(filter(None, covered))
            faults[line] = (
                f"Its cell {quoted(cells[line][first])} is merged across {quoted(name)}. Unmerge it."
            )
    return faults


def with_notes(
    layout: Layout, notes: Sequence[tuple[int, str]], headings: Headings, header: str = CELL_NOTES
) -> Layout:
    """Notes on the cells of the data become a last column. Any other may hold for every row."""
    by_line: dict[int, list[str]] = {row.line: [] for row in layout.rows}
    outside = [remark(line, text, headings.words) for line, text in notes if line not in by_line]
    layout = layout._replace(remarks=[*layout.remarks, *outside])
    if len(outside) == len(notes):
        return layout
    for line, text in notes:
        by_line.get(line, []).append(text)
    width = max(len(layout.header), *(len(row.cells) for row in layout.rows))
    rows = [Row(row.line, [*padded(row.cells, width), "; ".join(by_line[row.line])]) for row in layout.rows]
    return layout._replace(header=[*padded(layout.header, width), header], rows=rows)


def lay_out(grid: Grid, headings: Headings) -> Layout:
    header = find_header(grid, headings)
    if header is None:
        raise no_header(grid, headings)
    titles, body = grid.rows[: header.start], grid.rows[header.end :]
    header_rows = grid.rows[header.start : header.end]
    _check_titles(titles, header_rows[0], [headings.read(name) for name in header.names], headings)
    totals: dict[int, str] = {}
    layout = Layout(header.names, header.units, [], header.skipped, {}, grid.separator, grid.sheet, totals)
    tallied = tallied_below(header.names, body, headings)
    layout.skipped.extend(Skipped.of(row, TOTAL) for row in body if row.line in tallied)
    body = [row for row in body if row.line not in tallied]
    asides = Asides(header.names, body, headings)

    remarks = list(header.remarks)
    beside: list[tuple[int, Skipped]] = []
    of_headings: set[int] = set()
    strays: dict[Skipped, str] = {}
    naming: list[Skipped] = []

    def keep_stray(row: Row, section: str) -> None:
        layout.rows.append(row)
        layout.faults[row.line] = why_faulty(section)
        strays[Skipped.of(row, NOTE)] = section
        naming.append(Skipped.of(row, NOTE))

    def keep_footer(row: Row) -> None:
        first, *others = row.filled
        is_whole = ":" in first.rstrip(":")
        text = f"{first}; {labelled(others, headings)}" if is_whole else labelled(row.cells, headings)
        note, section = Skipped(row.line, NOTE, text), asides.stray_section(row)
        remarks.append(note)
        naming.append(note)
        if section or asides.marks.has_a_further_one(text):
            layout.rows.append(row)
            layout.faults[row.line] = why_faulty(section or "")
        else:
            layout.skipped.append(note)

    def pass_over(row: Row, kind: str, text: str = "") -> None:
        if section := asides.stray_section(row):
            keep_stray(row, section)
            return
        layout.skipped.append(Skipped(row.line, kind, text) if text else Skipped.of(row, kind))
        if kind == TOTAL and (group := asides.subject(row)):
            totals[row.line] = group
        place = row.cells.index(row.filled[0])
        if kind == NOTE and not layout.rows:
            of_headings.add(place)
        elif kind == NOTE and place not in of_headings and _continues(place, header.names, headings):
            beside.append((layout.rows[-1].line, layout.skipped[-1]))

    for row, _, text in in_words(titles, headings):
        pass_over(row, TITLE, text)
    repeats = {tuple(map(key, row.cells)) for row in header_rows}
    starts = {key(row.filled[0]) for row in header_rows}
    distinct = {cell for row in body for cell in row.cells}
    known = {cell for cell in distinct if _may_head(cell, headings)}
    for row in body:
        filled = row.filled
        if key(filled[0]) in starts and tuple(map(key, row.cells)) in repeats:
            layout.skipped.append(Skipped.of(row, "repeated header"))
        elif not known.isdisjoint(filled) and _is_header(row, headings):
            raise bad_input(
                f"Line {row.line} starts a second table, with another header than line "
                f"{header_rows[0].line}. Keep one table to a sheet."
            )
        elif filled[0].strip("[]()").isalpha() and _changes_units(row, layout, headings):
            raise bad_input(f"Line {row.line} changes the units of the columns. Keep one unit to a column.")
        elif kind := asides.kind(row):
            pass_over(row, kind)
        elif asides.is_footer(row):
            keep_footer(row)
        elif (
            len(filled) == 1
            and not headings.sections.is_one(filled[0])
            and " " in filled[0]
            and (section := headings.sections.first_in(filled[0]))
        ):
            keep_stray(row, section)
        else:
            layout.rows.append(row)
            if asides.may_be_a_note(row):
                remarks.append(Skipped(row.line, NOTE, labelled(row.cells, headings)))
                naming.append(remarks[-1])
                if asides.is_lone_with_a_mark(row):
                    layout.faults[row.line] = why_faulty()
    members = [row for row in layout.rows if row.line not in layout.faults] if naming else []
    told = spoken_of(naming[:_MOST_STRAYS], members, asides.marks, headings)
    of_members = [(line, note.text) for line, note in told if line != note.line]
    for stray, section in islice(strays.items(), _MOST_STRAYS):
        beside += [(line, stray) for line in _named_in(stray.text, section, members, headings)]
    remarks += islice(strays, _MOST_STRAYS, None)
    layout.skipped.sort()
    layout.faults.update(_merged_over_inputs(layout, grid, headings) | layout.faults)
    if grid.separator:
        usual = min((len(row.cells) for row in layout.rows), default=0)
        for row in layout.rows:
            if fault := _fault(row, len(header.names), usual, grid.separator):
                layout.faults.setdefault(row.line, fault)
    whole = layout._replace(struck=grid.struck, remarks=remarks, beside=beside)
    return with_notes(with_notes(whole, grid.notes, headings), of_members, headings, LINE_NOTES)
