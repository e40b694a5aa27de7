"""Lines that are not laid out as members, but speak of some: `C2 is boarded later`."""

from collections.abc import Iterator, Sequence

from steelfire_db.files.grid import Row, Skipped
from steelfire_db.files.headers import Headings
from steelfire_db.files.marks import Marks
from steelfire_db.refusal import quoted


def why_faulty(section: str = "") -> str:
    names = f"names the section {quoted(section)}" if section else "has a mark in it"
    return (
        f"It {names}, but is not laid out as a member, so it is taken for a note. "
        "Move what it says into the rows that it speaks of, and give any further member a row of its own."
    )


def _sections_in(text: str, headings: Headings) -> Iterator[str]:
    while name := headings.sections.first_in(text):
        yield name
        if name not in text:
            return
        text = text.replace(name, " ? ")


def spoken_of(
    notes: Sequence[Skipped], members: Sequence[Row], marks: Marks, headings: Headings
) -> Iterator[tuple[int, Skipped]]:
    """Each note with the line of every member whose mark or section it has."""
    if not notes:
        return
    sections = {cell for row in members for cell in row.cells if headings.sections.is_one(cell)}
    marked = [(row, marks.mark_of(row)) for row in members]
    for note in notes:
        named, same = marks.named_in(note.text), set[str]()
        for name in _sections_in(note.text, headings):
            same.update(cell for cell in sections if headings.sections.are_one(cell, name))
        for row, mark in marked:
            if mark in named or not same.isdisjoint(row.cells):
                yield row.line, note
