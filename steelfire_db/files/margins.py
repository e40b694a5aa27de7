"""What stands among a table's cells, but speaks of more than its own row."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from steelfire_db.files.grid import NOTE, Row, Skipped
from steelfire_db.files.headers import MARK, Headings, key
from steelfire_db.files.layout import Layout
from steelfire_db.files.remarks import in_words, is_legend, says_more
from steelfire_db.refusal import bad_input, quoted

_STATES = re.compile(r"[:=] ?\w|\w \w+ \d|\d \w+ \w+ \w")


def _check_one_table(header: list[str], columns: Sequence[set[str]], headings: Headings) -> None:
    """Marks with their sections, and then marks with sections again, are two tables side by side."""
    read = map(headings.read, header)
    marks = [place for place, heading in enumerate(read) if heading and heading.field.name == MARK]
    for first, second in pairwise(marks):
        is_apart = key(header[first]) == key(header[second]) or not (
            header[second - 1] or columns[second - 1]
        )
        if is_apart and all(
            any(headings.sections.is_one(cell) for cells in side for cell in cells)
            for side in (columns[:second], columns[second + 1 :])
        ):
            raise bad_input(
                f"The column {quoted(header[second])} starts a second table beside the first. "
                "Keep one table to a sheet."
            )


def _box(layout: Layout, header: list[str], columns: Sequence[set[str]], headings: Headings) -> list[Row]:
    """A legend or a block of notes to the right of the table: so headed, or beyond an empty column."""
    last = max((place for place, name in enumerate(header) if headings.read(name)), default=0)
    for start in range(1, len(header)):
        name, is_apart = header[start], not (header[start - 1] or columns[start - 1])
        is_loose = not name or name.endswith(":") or name[0].isdigit()
        if (start > last and headings.words.is_one("legend", name)) or (
            is_apart and is_loose and any(header[:start]) and (name or columns[start])
        ):
            rows = (Row(row.line, row.cells[start:]) for row in (Row(0, header), *layout.rows))
            return [row for row in rows if row.filled] if start >= last - 1 else []
    return []


def _is_sentence(name: str, headings: Headings) -> bool:
    has_verb = len(name.split()) > 2 and headings.words.within("sentence", name)
    return bool(has_verb or _STATES.search(name)) and not name.endswith("?")


def _in_headers(header: list[str], columns: Sequence[set[str]], headings: Headings) -> Iterator[str]:
    for name, cells in zip(header, columns, strict=True):
        is_mapped = headings.mapped_as(name) is not None
        if headings.read(name):
            if says_more(name, headings) or (is_mapped and re.search(r"\d", name)):
                yield name
        # Over nothing, a sentence is a note that was typed in the header's row.
        elif not (cells or is_mapped) and _is_sentence(name, headings):
            yield name


def in_margins(layout: Layout, headings: Headings) -> list[Skipped]:
    """Facts in the headers, a box beside the table, and cells that explain a sign or a colour."""
    columns = [set(cells) - {""} for cells in layout.by_column()]
    header = layout.titles(len(columns))
    _check_one_table(header, columns, headings)
    texts = list(_in_headers(header, columns, headings))
    texts += [text for _, _, text in in_words(_box(layout, header, columns, headings), headings) if text]
    for name, cells in zip(header, columns, strict=True):
        if headings.mapped_as(name) is None:
            texts += sorted(cell for cell in cells if " " in cell and is_legend(cell, headings.words))
    return [Skipped(0, NOTE, text) for text in dict.fromkeys(texts)]
