"""A sheet that lists no members, but says more of them by their marks: their loads, or a survey."""

import re
from itertools import pairwise

from steelfire_db.files.grid import NOTE, Grid, Row, Skipped, cell_at, padded
from steelfire_db.files.header_rows import Header, find_header
from steelfire_db.files.headers import MARK, Headings, key
from steelfire_db.files.layout import Layout
from steelfire_db.files.members.materials import LEFT_OUT
from steelfire_db.files.members.other_sheets import with_other_sheets
from steelfire_db.files.remarks import labelled
from steelfire_db.files.rivals import choose_columns
from steelfire_db.refusal import about, bad_input, quoted

_MOST_ROWS_OF_A_MARK = 100
_ONE_MARK = re.compile(r"[A-Za-z]{0,4}[-. ]?\d+[A-Za-z]?")
_BETWEEN_MARKS = re.compile(r"[\s,;:()]+")


def _mark(cell: str) -> str:
    """`C-01` is `C1`."""
    return re.sub(r"(?<=[^\W\d])0+(?=\d)", "", key(cell))


def _marks(layout: Layout, headings: Headings) -> list[str]:
    with about(f"The sheet {quoted(layout.sheet)}"):
        choice = choose_columns(layout, headings)
    place = choice.place_of(MARK)
    return [] if place is None else [_mark(cell) for cell in choice.cells[place]]


def with_strays(layout: Layout, strays: list[Row], headings: Headings) -> Layout:
    """A row of another sheet that names a section is a note on each member whose mark it has."""
    lines: dict[str, list[int]] = {}
    for row, mark in zip(layout.rows, _marks(layout, headings), strict=False):
        lines.setdefault(mark, []).append(row.line)
    beside = list(layout.beside)
    for stray in strays:
        note = Skipped(0, NOTE, labelled(stray.cells, headings))
        words = _BETWEEN_MARKS.split(note.text)
        forms = [*words, *map(" ".join, pairwise(words)), *re.split(r"\W+", note.text)]
        for mark in filter(None, dict.fromkeys(map(_mark, forms))):
            beside += [(line, note) for line in lines.get(mark, ())]
    return layout._replace(beside=beside)


def _with_side(layout: Layout, marks: list[str], grid: Grid, header: Header, places: list[int]) -> Layout:
    by_mark: dict[str, list[Row]] = {mark: [] for mark in marks if mark}
    for row in grid.rows[header.end :]:
        by_mark.get(_mark(cell_at(row.cells, places[0])), []).append(row)
    repeats = max(map(len, by_mark.values()), default=0)
    if not repeats:
        return layout
    if repeats > _MOST_ROWS_OF_A_MARK:
        raise bad_input(
            f"It has {repeats:,} rows of one mark. Name the sheets of members with --sheet.", "sheet"
        )
    widest = max(len(row.cells) for row in grid.rows[header.start :])
    others = [place for place in range(widest) if place not in places]
    width = max(len(layout.header), *(len(row.cells) for row in layout.rows))

    def extended(cells: list[str], sides: list[list[str]]) -> list[str]:
        """A mark with several rows gets a set of columns for each."""
        blanks: list[list[str]] = [[]] * (repeats - len(sides))
        added = [cell_at(side, place) for side in (*sides, *blanks) for place in others]
        return [*padded(cells, width), *added]

    rows = [
        Row(row.line, extended(row.cells, [side.cells for side in by_mark.get(mark, ())]))
        for row, mark in zip(layout.rows, marks, strict=True)
    ]
    names, units = (
        extended(layout.header, [header.names] * repeats),
        extended(layout.units, [header.units] * repeats),
    )
    notes: dict[int, list[str]] = {}
    for line, text in grid.notes:
        notes.setdefault(line, []).append(text)
    over = [
        grid.sheet,
        *(remark.text for remark in (*header.skipped, *header.remarks) if remark.kind != "units"),
    ]
    beside = list(layout.beside)
    for row, mark in zip(layout.rows, marks, strict=True):
        for side in by_mark.get(mark, ()):
            beside += [(row.line, Skipped(0, NOTE, text)) for text in (*over, *notes.get(side.line, ()))]
    return layout._replace(header=names, units=units, rows=rows, beside=list(dict.fromkeys(beside)))


def with_side_sheet(layouts: list[Layout], grid: Grid, headings: Headings) -> list[Layout]:
    """Its columns become those of the members with the same marks. Its other rows are remarks."""
    header = find_header(grid, headings)
    fields = [headings.read(name) for name in header.names] if header else []
    places = [place for place, heading in enumerate(fields) if heading and heading.field.name == MARK]
    marks = [_marks(layout, headings) if places else [] for layout in layouts]
    known = {mark for of_layout in marks for mark in of_layout if mark}
    cells = (
        {row.line: cell_at(row.cells, places[0]) for row in grid.rows[header.end :]}
        if header and known
        else {}
    )
    joined = {line for line, cell in cells.items() if _mark(cell) in known}
    if header is None or not joined:
        return with_other_sheets(layouts, grid, headings)
    with about(f"The sheet {quoted(grid.sheet)}"):
        layouts = [_with_side(*pair, grid, header, places) for pair in zip(layouts, marks, strict=True)]
    strangers = [
        Skipped(line, LEFT_OUT, f"{cell} is on the sheet {quoted(grid.sheet)}, but on no sheet of members.")
        for line, cell in cells.items()
        if line not in joined and _ONE_MARK.fullmatch(cell)
    ]
    layouts[0] = layouts[0]._replace(skipped=layouts[0].skipped + strangers)
    told = (
        joined | {row.line for row in strangers} | {row.line for row in grid.rows[header.start : header.end]}
    )
    rest = grid._replace(notes=[note for note in grid.notes if note[0] not in joined])
    return with_other_sheets(layouts, rest, headings, told)
