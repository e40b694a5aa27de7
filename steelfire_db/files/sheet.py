"""The one reader for people's tables: CSV, tab-separated text, xlsx and DataFrames."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from steelfire_db import in_use
from steelfire_db.files.columns import Column, Unread, check_mapping, read_columns
from steelfire_db.files.dataframes import frame_layout
from steelfire_db.files.delimited import read_text
from steelfire_db.files.grid import LARGEST_FILE, Skipped
from steelfire_db.files.groups import Above, above_rows
from steelfire_db.files.header_rows import score
from steelfire_db.files.headers import Field, Headings
from steelfire_db.files.layout import Layout, lay_out
from steelfire_db.files.margins import in_margins
from steelfire_db.files.workbook import Workbook
from steelfire_db.packs.content import Content
from steelfire_db.refusal import about, bad_input, listed, quoted

if TYPE_CHECKING:
    import pandas as pd

ARCHIVE = b"PK\x03\x04"
_MOST_NAMED = 8
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}


class Upload(NamedTuple):
    """A file that is already in memory. Its name is only shown: the bytes tell the format."""

    name: str
    data: bytes


Tabular: TypeAlias = "str | os.PathLike[str] | Upload | pd.DataFrame"


@dataclass(frozen=True)
class Sheet:
    """One table. `lines` number its rows as an editor or a spreadsheet does, and a DataFrame's from 1.

    `faults` says, by its place in `lines`, why a row's cells cannot be trusted. A DataFrame has no
    `name` or `sha256`, and only a workbook has a `sheet`. `ignored` names the columns that were not
    read: those that the user `set_aside`, and the `unknown` ones. `sheets` and `above` go by row.
    """

    name: str | None
    sha256: str | None
    sheet: str | None
    lines: list[int]
    columns: dict[str, Column]
    faults: dict[int, str]
    ignored: list[str]
    skipped: list[Skipped]
    notes: list[str]
    unknown: list[Unread]
    set_aside: list[str]
    sheets: list[str]
    above: list[Above]

    def place(self, row: int, *names: str) -> str:
        """`Row 7, column 'Thickness (mm)'`, with those of the named fields that have a column."""
        headers = [quoted(self.columns[name].header) for name in names if name in self.columns]
        columns = f", column{'s' * (len(headers) > 1)} {listed(headers)}" if headers else ""
        sheet = f" of {quoted(self.sheets[row])}" if self.sheets[row] not in ("", self.sheet) else ""
        return f"Row {self.lines[row]}{sheet}{columns}"


def load(path: str | os.PathLike[str]) -> Upload:
    try:
        in_use.record(path)
        with Path(path).open("rb") as file:
            return Upload(Path(path).name, file.read(LARGEST_FILE + 1))
    except (OSError, ValueError) as error:
        raise bad_input(f"Cannot read {quoted(path)}: {getattr(error, 'strerror', error)}.") from None


def check_format(data: bytes) -> None:
    if len(data) > LARGEST_FILE:
        raise bad_input(f"It is larger than {LARGEST_FILE // 1_000_000} MB, which is the limit.")
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise bad_input(f"It is {kind}. Save it as a plain .xlsx or .csv file.")


def sheets_note(book: Workbook, read: list[str]) -> list[str]:
    others = [
        quoted(name) if name in book.visible else f"{quoted(name)} (hidden)"
        for name in book.names
        if name not in read
    ]
    if not others:
        return []
    if len(others) > _MOST_NAMED:
        others[_MOST_NAMED - 1 :] = [f"{len(others) - _MOST_NAMED + 1} more"]
    subject = f"sheet {quoted(read[0])} was" if len(read) == 1 else f"sheets {listed(map(quoted, read))} were"
    return [f"The {subject} read, and not {listed(others, 'or')}."]


def _best_sheet(book: Workbook, headings: Headings) -> str:
    scores = {name: score(book.grid(name).rows, headings) for name in book.visible or book.names[:1]}
    best = max(scores, key=lambda name: (scores[name], len(book.grid(name).rows)))
    # A sheet with half as many known columns may be the one that is meant.
    rivals = [name for name, known in scores.items() if known and known * 2 >= scores[best]]
    if len(rivals) > 1:
        names = listed(map(quoted, rivals))
        raise bad_input(f"The sheets {names} could each be the one to read. Choose with --sheet.", "sheet")
    return best


def one_table(
    data: bytes, headings: Headings, sheet: str | None, encoding: str | None
) -> tuple[Layout, list[str]]:
    if data.startswith(ARCHIVE):
        book = Workbook(data)
        name = _best_sheet(book, headings) if sheet is None else book.named(sheet)
        return lay_out(book.grid(name), headings), sheets_note(book, [name]) if sheet is None else []
    if sheet is not None:
        raise bad_input("It is not a workbook, so it has no sheet to choose.", "sheet")
    grid, notes = read_text(data, encoding, lambda rows: score(rows, headings))
    return lay_out(grid, headings), notes


def _short_lines(layout: Layout) -> list[str]:
    short = [row.line for row in layout.rows if layout.separator and any(layout.header[len(row.cells) :])]
    if not short:
        return []
    lines = f"Line {short[0]} has" if len(short) == 1 else f"Line {short[0]} and {len(short) - 1} more have"
    return [f"{lines} fewer cells than the header. The last columns were taken as blank."]


def _struck_out(layout: Layout, columns: Iterable[Column]) -> dict[int, str]:
    """By line. Whoever struck a value through has withdrawn it."""
    read = {column.header for column in columns if column.field.quantity}
    headers = {place: " ".join(title.split()) for place, title in enumerate(layout.header)}
    return {
        line: f"Its cell under {quoted(headers[place])} is struck through. Delete or restore it."
        for line, place in layout.struck
        if headers.get(place) in read
    }


def as_sheet(layout: Layout, headings: Headings) -> Sheet:
    remarks = in_margins(layout, headings)
    columns = read_columns(layout, headings)
    lines = [row.line for row in layout.rows]
    faults = _struck_out(layout, columns.read.values()) | layout.faults
    return Sheet(
        name=None,
        sha256=None,
        sheet=layout.sheet or None,
        lines=lines,
        columns=columns.read,
        faults={place: faults[line] for place, line in enumerate(lines) if line in faults},
        ignored=columns.ignored,
        skipped=layout.skipped,
        notes=_short_lines(layout) + columns.notes,
        unknown=columns.unknown,
        set_aside=columns.set_aside,
        sheets=[layout.sheet] * len(lines),
        above=above_rows(layout._replace(remarks=[*layout.remarks, *remarks]), headings.words),
    )


def read_table(
    table: Tabular,
    lay_out_file: Callable[[bytes], tuple[list[Layout], list[str]]],
    gather: Callable[[list[Layout]], Sheet],
) -> Sheet:
    """`lay_out_file` finds a file's tables and its notes, and `gather` makes one sheet of tables."""
    given = load(table) if isinstance(table, str | os.PathLike) else table
    if not isinstance(given, Upload):
        if not hasattr(given, "itertuples"):
            raise bad_input(f"Give a DataFrame or a file's path, not a {type(given).__name__}.")
        with about("The DataFrame"):
            return gather([frame_layout(given)])
    with about(given.name):
        check_format(given.data)
        layouts, notes = lay_out_file(given.data)
        read = gather(layouts)
    return replace(
        read, name=given.name, sha256=hashlib.sha256(given.data).hexdigest(), notes=notes + read.notes
    )


def read_sheet(
    table: Tabular,
    fields: Iterable[Field],
    *,
    mapping: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    content: Content | None = None,
) -> Sheet:
    """A fault in the whole file is refused. One in a row or a cell is kept with that row or cell.

    A release's `content` brings its words for totals and headings, and its sections.
    """
    headings = Headings(fields, mapping, content)

    def lay_out_file(data: bytes) -> tuple[list[Layout], list[str]]:
        layout, notes = one_table(data, headings, None if sheet is None else str(sheet), encoding)
        return [layout], notes

    def gather(layouts: list[Layout]) -> Sheet:
        check_mapping(layouts[0].header, headings)
        return as_sheet(layouts[0], headings)

    return read_table(table, lay_out_file, gather)
