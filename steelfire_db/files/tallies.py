"""Totals by section, below a schedule or on a sheet of their own. They repeat members, and add none."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, zip_longest
from typing import NamedTuple

from steelfire_db.files.asides import is_amount, totalled
from steelfire_db.files.grid import Row, cell_at
from steelfire_db.files.headers import MEMBER, Headings, split_header
from steelfire_db.files.marks import RATING
from steelfire_db.files.remarks import says_more, speaks_of_fire
from steelfire_db.files.words import Words
from steelfire_db.packs.needs import SECTION

_COUNT = "count"
_OF_A_TALLY = (SECTION, _COUNT, "length", "area", "mass_per_length", "steel_grade", MEMBER)
_FIGURE = re.compile(r"^\d|\d\d")
_WHOLE = re.compile(r"(\d{1,9})(?:[.,]0{1,2})?(?: ?[^\W\d]+\.?)?")


class _Stock(NamedTuple):
    """The members of one section: how many they are, and the cells that they all have."""

    pieces: int
    cells: set[str]


def _field(header: str, headings: Headings) -> str:
    heading = headings.read(header)
    return heading.field.name if heading else ""


def _pieces(cell: str) -> int | None:
    whole = _WHOLE.fullmatch(cell)
    return int(whole[1]) if whole else None


def _heads_a_sum(header: str, headings: Headings) -> bool:
    """Each of its words is known, so `Total load` and `Count (unprotected)` head none."""
    words, (name, unit) = headings.words, split_header(header)
    if says_more(header, headings) and not words.is_one("summed", unit):
        return False
    if field := _field(header, headings):
        return field in _OF_A_TALLY
    parts = re.findall(r"\w+", name)
    return words.is_one("pieces", name) or (
        words.within("summed", name)
        and all(words.is_one("summed", part) or words.is_one("in-a-sum", part) for part in parts)
    )


def heads_a_tally(cells: Sequence[str], headings: Headings) -> bool:
    """It has a section and sums, and no place for a mark, a rating or a protection."""
    filled = [cell for cell in cells if cell]
    return (
        len(filled) > 1
        and any(_field(cell, headings) == SECTION for cell in filled)
        and all(_heads_a_sum(cell, headings) for cell in filled)
    )


class Tallies:
    """`tables` are those of members, each with its header."""

    def __init__(self, tables: Iterable[tuple[Sequence[str], Sequence[Row]]], headings: Headings) -> None:
        self._headings, self._words, self._sections = headings, headings.words, headings.sections
        self._stock: dict[str, _Stock] = {}
        for header, rows in tables:
            fields = [_field(name, headings) for name in header]
            for row in rows:
                self._add(list(zip(fields, row.cells, strict=False)))

    def _name(self, section: str) -> str:
        return self._sections.read(section) or section

    def _add(self, member: list[tuple[str, str]]) -> None:
        named = (cell for field, cell in member if field == SECTION and self._sections.is_one(cell))
        if section := next(named, None):
            pieces = next((_pieces(cell) for field, cell in member if field == _COUNT), None) or 1
            cells = {cell for _, cell in member}
            before = self._stock.get(self._name(section), _Stock(0, cells))
            self._stock[self._name(section)] = _Stock(before.pieces + pieces, before.cells & cells)

    def _section_in(self, cell: str) -> str | None:
        """Alone, or with a word for a total."""
        name = (totalled(cell, self._words) if self._words.within("subtotal", cell) else None) or cell
        return name if self._sections.is_one(name) else None

    def _repeats(self, row: Row, header: Sequence[str], is_announced: bool) -> bool:
        """Its count is the schedule's. Under a header that is said to be of totals, it may be less."""
        first = next(cell for cell in row.filled if self._section_in(cell))
        stock = self._stock.get(self._name(self._section_in(first) or ""))
        if stock is None:
            return False
        others = list(row.cells)
        others[others.index(first)] = ""
        counts = []
        for name, cell in zip_longest(header, others, fillvalue=""):
            field = _field(name, self._headings)
            is_sum = is_amount(cell) and (bool(name) or not header) and not speaks_of_fire(cell, self._words)
            if cell and not (cell in stock.cells if field in ("steel_grade", MEMBER) else is_sum):
                return False
            is_count = field == _COUNT or self._words.is_one("pieces", name)
            if cell and (is_count or not header):
                counts.append(_pieces(cell))
        if header and is_announced:
            return all(count is not None and count <= stock.pieces for count in counts)
        return counts[:1] == [stock.pieces]

    def lines(self, rows: Sequence[Row], title: str = "") -> set[int]:
        """Of each block whose every row repeats the schedule, with its header. `title` stands over `rows`."""
        lines: set[int] = set()
        place = 0
        for names_sections, group in groupby(rows, lambda row: any(map(self._section_in, row.filled))):
            block, above = list(group), rows[max(place - 2, 0) : place]
            place += len(block)
            if not names_sections:
                continue
            header = above[-1].cells if above and heads_a_tally(above[-1].cells, self._headings) else []
            is_announced = (
                self._words.within("summary", title)
                or any(_announces(row, self._words) for row in (above if header else above[-1:]))
                or all(self._words.within("subtotal", row.filled[0]) for row in block)
            )
            has_sums = any(self._words.within("summed", name) for name in header)
            if (is_announced or has_sums) and all(self._repeats(row, header, is_announced) for row in block):
                lines |= {row.line for row in (*block, *(above[-1:] if header else ()))}
        return lines


def _announces(row: Row, words: Words) -> bool:
    return len(row.filled) == 1 and words.within("summary", row.filled[0])


def tallied_below(header: Sequence[str], body: Sequence[Row], headings: Headings) -> set[int]:
    """The lines of the totals by section that follow a table's last member."""
    if heads_a_tally(header, headings):
        return set()
    fields = [_field(name, headings) for name in header]

    def is_member(row: Row) -> bool:
        """Its section stands in the column of sections, beside a mark or an input."""
        filled = {field: cell for field, cell in zip(fields, row.cells, strict=False) if field and cell}
        return headings.sections.is_one(filled.get(SECTION, "")) and not set(filled) <= set(_OF_A_TALLY)

    # A quick test first, as it is put to every row.
    worded = (place for place, row in enumerate(body) if not any(map(_FIGURE.search, row.cells)))
    end = next((place for place in worded if heads_a_tally(body[place].cells, headings)), len(body))
    end = next((place + 1 for place in reversed(range(end)) if is_member(body[place])), 0)
    if not end or end == len(body):
        return set()
    # Under a blank, a rating is no sum.
    for place, (field, cell) in enumerate(zip_longest(fields, body[end - 1].cells)):
        if field == RATING and not cell and any(cell_at(row.cells, place) for row in body[end:]):
            return set()
    return Tallies([(header, body[:end])], headings).lines(body[end:])
