"""A file's cells as text, before anything is known of their meaning, and the limits on its size."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from steelfire_db.refusal import Refusal, bad_input

LARGEST_FILE = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_ROWS = 250_000
MOST_COLUMNS = 1_000
MOST_CELLS = 5_000_000
# The header is looked for among this many rows that are not blank.
HEAD_ROWS = 100
# Stands for the result of a formula that was never calculated.
UNCALCULATED = "#UNCALCULATED"
TITLE, NOTE = "title", "note"
_NUMBER = re.compile(r"-?(?:inf|\d+(?:\.\d+)?(?:e[+-]\d+)?)")


class Stored(str):
    """A number that a workbook or a DataFrame holds as one, so that its point is a decimal point.

    A unit from the cell's format may follow it.
    """

    __slots__ = ()

    @property
    def number(self) -> float:
        found = _NUMBER.match(self)
        return float(found[0]) if found else math.nan


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Skipped(NamedTuple):
    """A row that is not blank and was not read as data. `kind` says what it was taken for."""

    line: int
    kind: str
    text: str

    @classmethod
    def of(cls, row: Row, kind: str) -> "Skipped":
        return cls(row.line, kind, " ".join(" ".join(row.cells).split()))


class Grid(NamedTuple):
    """The rows that are not blank. `separator` is empty but for text, and `sheet` but for a workbook.

    `spans` has the line, the first column and the last of each cell that is merged sideways.
    `notes` has the line and text of each note on a cell; a text box or a page's header has line 0.
    `struck` has the line and column of each cell that is struck through.
    """

    rows: list[Row]
    separator: str = ""
    sheet: str = ""
    spans: Sequence[tuple[int, int, int]] = ()
    notes: Sequence[tuple[int, str]] = ()
    struck: Sequence[tuple[int, int]] = ()


def cell_at(cells: Sequence[str], place: int) -> str:
    """A row may end before its last blank cells."""
    return cells[place] if place < len(cells) else ""


def padded(cells: Sequence[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells))]


def stored(number: float) -> Stored:
    return Stored(f"{number:.15g}")


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def too_many(limit: int, what: str) -> Refusal:
    return bad_input(
        f"It has more than {limit:,} {what}, which is the limit. Split it, or clear what is unused."
    )


def check_size(rows: int, columns: int, cells: int) -> None:
    for count, limit, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > limit:
            raise too_many(limit, what)
