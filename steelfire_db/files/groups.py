"""What stands over each row of a table: its titles, its notes, and the headings of its groups."""

import re
from bisect import bisect_left
from itertools import chain

from steelfire_db.files.grid import NOTE, TITLE, Skipped
from steelfire_db.files.headers import key
from steelfire_db.files.layout import Layout
from steelfire_db.files.remarks import is_legend
from steelfire_db.files.words import Words

Above = tuple[Skipped, ...]
HEADING = "heading"


def _topic(heading: str) -> str:
    """`Level 1` and `Level 2` have one topic, and so have `Rating: 3 HR` and `Rating: none`."""
    label, colon, _ = heading.partition(":")
    return key(re.sub(r"[\d.,/]+", "", label if colon else heading))


def _footers(layout: Layout, lines: list[int]) -> list[tuple[int, int, Skipped]]:
    """A total may name its group where no heading does. Each comes with the rows that it sums."""
    headings = {key(row.text) for row in layout.skipped if row.kind == NOTE}
    ends: dict[str, int] = {}
    footers = []
    for line, group in layout.totals.items():
        end = bisect_left(lines, line)
        if key(group) not in headings:
            footers.append((ends.get(_topic(group), 0), end, Skipped(line, HEADING, group)))
        ends[_topic(group)] = end
    return footers


def above_rows(layout: Layout, words: Words) -> list[Above]:
    """Nearest last. A heading holds until one on its topic follows, and a note holds for every row."""
    lines = [row.line for row in layout.rows]
    general = [Skipped(0, "sheet", layout.sheet)] if layout.sheet else []
    general += layout.remarks
    waiting = []
    of_every_row = set(layout.remarks)
    for row in layout.skipped:
        if row in of_every_row:
            continue
        is_general = words.starts("footnote", row.text) or is_legend(row.text, words)
        if row.kind == NOTE and lines and row.line < lines[-1] and not is_general:
            waiting.append(row._replace(kind=HEADING))
            if words.within("backward", row.text):
                general.append(row)
        elif row.kind in (TITLE, NOTE):
            general.append(row)
    waiting.reverse()
    in_force: dict[str, list[Skipped]] = {}
    above, result = tuple(general), []
    for line in lines:
        while waiting and waiting[-1].line < line:
            heading = waiting.pop()
            # Two lines of one heading do not end each other.
            before = in_force.pop(_topic(heading.text), [])
            is_continued = bool(before) and before[-1].line == heading.line - 1
            in_force[_topic(heading.text)] = [*before, heading] if is_continued else [heading]
            above = (*general, *chain.from_iterable(in_force.values()))
        result.append(above)
    for start, end, footer in _footers(layout, lines):
        result[start:end] = [(*above, footer) for above in result[start:end]]
    places = {line: place for place, line in enumerate(lines)}
    for line, remark in layout.beside:
        if line in places:
            result[places[line]] += (remark,)
    return result
