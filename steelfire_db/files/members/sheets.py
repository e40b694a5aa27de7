"""Find every sheet of a workbook that holds members."""

from steelfire_db.files.asides import TOTAL
from steelfire_db.files.grid import NOTE, TITLE, Grid, Row, Skipped
from steelfire_db.files.header_rows import find_header, no_header, score
from steelfire_db.files.headers import MARK, Headings
from steelfire_db.files.layout import Layout, lay_out, with_notes
from steelfire_db.files.members import csi, saf
from steelfire_db.files.members.materials import LEFT_OUT
from steelfire_db.files.members.other_sheets import with_other_sheets
from steelfire_db.files.members.side_sheets import with_side_sheet, with_strays
from steelfire_db.files.sheet import sheets_note
from steelfire_db.files.tallies import Tallies, heads_a_tally
from steelfire_db.files.workbook import Workbook
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import about, bad_input, quoted


def _chosen(book: Workbook, wanted: str) -> list[str]:
    """One sheet, or several that are parted by commas."""
    names = [wanted] if book.find(wanted) else wanted.split(",")
    return list(dict.fromkeys(map(book.named, names)))


def _naming_sections(grid: Grid, headings: Headings) -> dict[int, str]:
    """By its line, the first section that each row names."""
    distinct = {cell for row in grid.rows for cell in row.cells}
    named = {cell: headings.sections.first_in(cell) for cell in distinct}
    found = {row.line: next(filter(None, map(named.get, row.cells)), "") for row in grid.rows}
    return {line: section for line, section in found.items() if section}


def _has_members(grid: Grid, headings: Headings, best: int) -> bool:
    header = find_header(grid, headings)
    if header is None or header.end == len(grid.rows):
        return False
    fields = {heading.field for name in header.names if (heading := headings.read(name))}
    has_names = any(field.name in (MARK, SECTION) for field in fields)
    has_figures = len(fields) * 2 >= best and any(field.numeric for field in fields)
    if len(fields) > 1 and (has_names or has_figures):
        return True
    is_section = headings.sections.is_one
    return len(fields) == best > 0 or any(
        is_section(cell) for row in grid.rows[header.end :] for cell in row.cells
    )


def _strays(grid: Grid, headings: Headings) -> Layout | None:
    """On a sheet that is no table of members, each row that names a section is a faulty member."""
    sections = _naming_sections(grid, headings)
    if not sections:
        return None
    faults = {
        line: f"It names the section {quoted(section)}, but its sheet has no header of a schedule. "
        "Give it one, or name the sheets of members with --sheet."
        for line, section in sections.items()
    }
    return Layout([], [], [Row(line, []) for line in sections], [], faults, sheet=grid.sheet)


def _schedules(grids: list[Grid], headings: Headings) -> list[Layout]:
    best = max((score(grid.rows, headings) for grid in grids), default=0)
    layouts = []
    for grid in grids:
        with about(f"The sheet {quoted(grid.sheet)}"):
            layout = (
                lay_out(grid, headings) if _has_members(grid, headings, best) else _strays(grid, headings)
            )
        if layout:
            layouts.append(layout)
    return layouts


def _without_tallies(
    layouts: list[Layout], grids: list[Grid], headings: Headings
) -> tuple[list[Layout], list[Grid]]:
    """A sheet that only sums the others by section has no members. Its remaining rows are notes."""
    full = [
        layout
        for layout in layouts
        if headings.count(layout.header) > 1 and not heads_a_tally(layout.header, headings)
    ]
    others = {layout.sheet: layout for layout in layouts if not any(layout is table for table in full)}
    if not (full and others):
        return layouts, grids
    tallies = Tallies(((layout.header, layout.rows) for layout in full), headings)
    skipped, rest = [], []
    for grid in grids:
        lines = tallies.lines(grid.rows, grid.sheet) if grid.sheet in others else set()
        if lines and lines >= {row.line for row in others[grid.sheet].rows}:
            lines |= {row.line for row in others[grid.sheet].skipped if row.kind == TOTAL}
            lines -= others[grid.sheet].totals.keys()
            totals = [Skipped.of(row, TOTAL) for row in grid.rows if row.line in lines]
            skipped += [row._replace(text=f"{quoted(grid.sheet)}: {row.text}") for row in totals]
            layouts = [layout for layout in layouts if layout.sheet != grid.sheet]
            grid = grid._replace(rows=[row for row in grid.rows if row.line not in lines])
        rest.append(grid)
    return [layouts[0]._replace(skipped=layouts[0].skipped + skipped), *layouts[1:]], rest


def _names(layout: Layout, headings: Headings) -> set[str]:
    return {heading.field.name for name in layout.header if (heading := headings.read(name))} & {
        MARK,
        SECTION,
    }


def _with_others(layouts: list[Layout], grids: list[Grid], headings: Headings) -> list[Layout]:
    """Each sheet that is no table of members may speak of them. So may one without marks or sections."""
    for grid in grids:
        table = next((layout for layout in layouts if layout.sheet == grid.sheet), None)
        if table is None:
            layouts = with_side_sheet(layouts, grid, headings)
            continue
        strays = [
            row
            for row in grid.rows
            if row.line in table.faults and (not table.header or len(row.filled) == 1)
        ]
        layouts = [
            with_strays(layout, strays, headings)
            if strays and layout.header and layout is not table
            else layout
            for layout in layouts
        ]
        names = _names(table, headings)
        fuller = [layout for layout in layouts if _names(layout, headings) > names]
        if fuller:
            heard = with_other_sheets(fuller, grid, headings, table.faults, is_table=bool(names))
            by_sheet = {layout.sheet: layout for layout in heard}
            layouts = [by_sheet.get(layout.sheet, layout) for layout in layouts]
    return layouts


def _shared(layouts: list[Layout], headings: Headings) -> list[Layout]:
    """A note on one sheet of members may speak of them all: `3 HR on all levels`."""
    said = [
        (layout.sheet, row._replace(kind=NOTE))
        for layout in layouts
        for row in (*layout.skipped, *layout.remarks)
        if row.kind in (TITLE, NOTE) and headings.words.within("everywhere", row.text)
    ]
    return [
        layout._replace(remarks=[*layout.remarks, *(row for sheet, row in said if sheet != layout.sheet)])
        for layout in layouts
    ]


def _unread(book: Workbook, read: list[str], is_chosen: bool) -> list[Skipped]:
    unread = []
    for name in book.names:
        if name not in read and (is_chosen or name not in book.visible):
            reason = "was not chosen" if name in book.visible else "is hidden"
            unread.append(Skipped(1, LEFT_OUT, f"The sheet {quoted(name)} {reason}."))
    return unread


def member_tables(book: Workbook, headings: Headings, wanted: str | None) -> tuple[list[Layout], list[str]]:
    """A program's model is joined from its own sheets. Any other sheet is taken for a schedule."""
    names = book.visible if wanted is None else _chosen(book, wanted)
    model = saf.read_model(book, names, headings) or csi.read_model(book, names, headings)
    layouts, notes = (model.layouts, model.notes) if model else ([], [])
    layouts = [with_notes(layout, book.grid(layout.sheet).notes, headings) for layout in layouts]
    grids = [book.grid(name) for name in names if model is None or name not in model.sheets]
    if model is None and (len(grids) == 1 or wanted is not None):
        layouts = [lay_out(grid, headings) for grid in grids]
    else:
        layouts = layouts + _schedules(grids, headings)
    if not any(layout.header for layout in layouts):
        if not grids:
            raise bad_input("All its sheets are hidden. Name one with --sheet.", "sheet")
        fullest = max(grids, key=lambda grid: (score(grid.rows, headings), len(grid.rows)))
        if find_header(fullest, headings) is None:
            raise no_header(fullest, headings)
        layouts = [lay_out(fullest, headings)]
    read = [layout.sheet for layout in layouts]
    layouts, grids = _without_tallies(layouts, grids, headings)
    layouts = _with_others(_shared(layouts, headings), grids, headings)
    for name in model.covers if model else ():
        if name in names:
            layouts = with_other_sheets(layouts, book.grid(name), headings)
    unread = _unread(book, read + (model.sheets if model else []), wanted is not None)
    layouts[0] = layouts[0]._replace(skipped=layouts[0].skipped + unread)
    return layouts, notes if model or wanted is not None else sheets_note(book, read)
