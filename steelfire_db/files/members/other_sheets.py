"""What a cover, a legend or a table by level says of the members on a workbook's other sheets."""

import re
from collections.abc import Collection

from steelfire_db.files.grid import NOTE, Grid, Row, Skipped, cell_at
from steelfire_db.files.headers import MEMBER, Headings, key
from steelfire_db.files.layout import Layout
from steelfire_db.files.remarks import in_words, remark, speaks_of_fire, spells_out
from steelfire_db.refusal import bad_input, quoted

_MOST_REMARKS = 10_000
_HAS_LETTER = re.compile(r"[^\W\d]")


class _Members:
    """Finds the members that a row is about, by a column that its table shares with theirs."""

    def __init__(self, layout: Layout, headings: Headings) -> None:
        self._layout, self._headings = layout, headings
        self._places = {self._subject(name): place for place, name in enumerate(layout.header) if name}
        self._lines: dict[int, dict[str, list[int]]] = {}

    def _subject(self, header: str) -> str:
        heading = self._headings.read(header)
        return heading.field.name if heading and not heading.field.numeric else key(header)

    def of(self, row: Row, header: list[str]) -> list[int]:
        """Their lines. One whose cell is blank may be meant too."""
        name = cell_at(header, row.cells.index(row.filled[0]))
        place = self._places.get(self._subject(name))
        if place is None or self._headings.words.starts("title-block", name):
            return []
        if place not in self._lines:
            lines = self._lines[place] = {}
            for member, cell in zip(self._layout.rows, self._layout.by_column()[place], strict=True):
                lines.setdefault(key(cell), []).append(member.line)
        found = self._lines[place].get(key(row.filled[0]), [])
        return found and found + self._lines[place].get("", [])


def _says_nothing(row: Row, layouts: list[Layout], headings: Headings) -> bool:
    """A heading such as `Beams`, or a glossary's line for a word that no table uses."""
    first, kinds = row.filled[0], headings.fields.get(MEMBER)
    if len(row.filled) == 1:
        return headings.words.is_one("place", first) or bool(
            kinds and headings.recognises(kinds, first.rstrip("sS:"))
        )
    if not spells_out(row):
        return False
    texts = (" ".join(member.cells) for layout in layouts for member in (Row(0, layout.header), *layout.rows))
    return not any(first in text.upper() for text in texts)


def with_other_sheets(
    layouts: list[Layout], grid: Grid, headings: Headings, told: Collection[int] = (), is_table: bool = False
) -> list[Layout]:
    """A row holds for the members that it names, and else for all, unless the sheet `is_table` of members.

    The rows on the lines in `told` are accounted for already.
    """
    members = [_Members(layout, headings) for layout in layouts]
    beside: list[list[tuple[int, Skipped]]] = [[] for _ in layouts]
    general = {text: line for line, text in grid.notes}
    for row, header, text in in_words(grid.rows, headings):
        if row.line in told or not _HAS_LETTER.search(text) or _says_nothing(row, layouts, headings):
            continue
        named = [table.of(row, header) for table in members]
        for remarks, lines in zip(beside, named, strict=True):
            remarks += [(line, Skipped(0, NOTE, said)) for line in lines for said in (grid.sheet, text)]
        if not any(named):
            general[text] = row.line
    if general and not (told or any(beside)) and speaks_of_fire(grid.sheet, headings.words):
        general[grid.sheet] = 0
    if len(general) > _MOST_REMARKS and not is_table:
        raise bad_input(
            f"The sheet {quoted(grid.sheet)} lists no members, and its {len(general):,} rows are too many "
            "to be read as notes. Name the sheets of members with --sheet.",
            "sheet",
        )
    shared = [remark(line, text, headings.words) for text, line in general.items() if not is_table]
    return [
        layout._replace(remarks=[*layout.remarks, *shared], beside=[*layout.beside, *dict.fromkeys(remarks)])
        for layout, remarks in zip(layouts, beside, strict=True)
    ]
