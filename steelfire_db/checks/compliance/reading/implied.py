"""Inputs that a schedule states outside a column of their own: `1" SFRM`, or `Column schedule` as a title."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from steelfire_db.amounts import margin
from steelfire_db.checks.compliance.code import THICKNESS, Code
from steelfire_db.checks.compliance.reading.fields import MATERIAL, PROTECTION, choice_of
from steelfire_db.engine.restating import MEMBER
from steelfire_db.files.columns import Column
from steelfire_db.files.grid import TITLE
from steelfire_db.files.headers import Field
from steelfire_db.files.sheet import Sheet
from steelfire_db.files.words import Words
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal, bad_input, quoted

Value = str | Refusal
_COLUMN = "column"
_LONGEST = 100
_GAP = re.compile(r"[\s,:()]+")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d{1,2}(?!\d))")
_MIXED_NUMBER = re.compile(r"(?<![\d/])\d[ -]+\d/\d")


def parted(code: Code, cell: str) -> tuple[Value, str]:
    """The protection and the thickness, in either order. Any other cell is left whole."""
    text, vocabulary = _DECIMAL_COMMA.sub(".", cell), code.content.vocabulary
    gaps = _GAP.finditer(text) if len(text) <= _LONGEST and not choice_of(code, PROTECTION, cell) else ()
    for gap in gaps:
        before, after = text[: gap.start()], text[gap.end() :]
        for word, amount in ((after, before), (before, after.removesuffix(")"))):
            kind = choice_of(code, PROTECTION, word)
            if not vocabulary.is_listed("named-with-thickness", kind) or "," in amount:
                continue
            if not code.content.quantity(THICKNESS).knows(amount):
                continue
            if _MIXED_NUMBER.search(amount) and vocabulary.is_listed("in-layers", kind):
                ways = """Write layers as in '(2) 5/8"', or the total in a column headed Thickness."""
                return bad_input(f"{quoted(amount)} may be one thickness, or a count of boards. {ways}"), ""
            return word, amount
    return cell, ""


def _are_equal(code: Code, stated: Value, amount: str) -> bool:
    quantity = code.content.quantity(THICKNESS)
    if isinstance(stated, Refusal) or not quantity.knows(stated):
        return False
    return bool(abs(quantity.read(stated) - quantity.read(amount)) <= margin(quantity.read(amount)))


def with_thickness_of_protection(table: Sheet, code: Code) -> Sheet:
    """`20 mm board` gives both. A thickness in its own column must be the same."""
    protection = table.columns.get(PROTECTION)
    if protection is None:
        return table
    parts = {cell: parted(code, cell) for cell in set(protection.values) if isinstance(cell, str)}
    if all(word == cell for cell, (word, _) in parts.items()):
        return table
    blank = [""] * len(table.lines)
    unstated = Column(Field(THICKNESS, code.content.quantity(THICKNESS)), protection.header, "", blank, blank)
    thickness = table.columns.get(THICKNESS, unstated)
    words, cells, values = list(protection.values), list(thickness.cells), list(thickness.values)
    are_equal = cache(partial(_are_equal, code))
    for row, cell in enumerate(protection.values):
        words[row], amount = parts[cell] if isinstance(cell, str) else (cell, "")
        if amount and not cells[row]:
            cells[row] = values[row] = amount
        elif amount and not are_equal(values[row], amount):
            values[row] = bad_input(
                f"{quoted(cell)} states another thickness. Write only {quoted(words[row])} there, "
                "and the whole thickness here."
            )
    columns = {
        PROTECTION: protection._replace(values=words),
        THICKNESS: thickness._replace(cells=cells, values=values),
    }
    return replace(table, columns=table.columns | columns)


def with_casings_named(table: Sheet, code: Code) -> Sheet:
    """`Boxed` does not say in what, but the row's material may say that it is a board."""
    protection, material = table.columns.get(PROTECTION), table.columns.get(MATERIAL)
    if protection is None or material is None:
        return table
    is_listed = code.content.vocabulary.is_listed
    casings = {cell for cell in set(protection.cells) if is_listed("casing", cell)}
    boards = {
        cell for cell in set(material.cells) if is_listed("board-material", choice_of(code, MATERIAL, cell))
    }
    values = [
        "board" if word in casings and made_of in boards else word
        for word, made_of in zip(protection.values, material.values, strict=True)
    ]
    return replace(table, columns=table.columns | {PROTECTION: protection._replace(values=values)})


def _is_column_family(code: Code, family: str) -> bool:
    """Revit ends one with `-Column`. Its `UC-Universal Column` is a family of beams."""
    start, _, end = family.rpartition("-")
    return bool(start) and code.content.vocabulary.is_listed("column-family", end)


def _by_family(table: Sheet, code: Code, words: Words) -> list[bool]:
    is_column = cache(partial(_is_column_family, code))
    families: list[Sequence[str]] = [[cell.partition(":")[0] for cell in table.columns[SECTION].cells]]
    families += [column.cells for column in table.unknown if words.is_one("family", column.name)]
    return [any(map(is_column, row)) for row in zip(*families, strict=True)]


def _by_title(table: Sheet, words: Words) -> list[bool]:
    """Not where a heading, a note or a cell of the row speaks of another kind of member."""
    is_title = cache(partial(words.is_one, "column-schedule"))
    titled = [
        any(line.kind in (TITLE, "sheet") and is_title(line.text) for line in above) for above in table.above
    ]
    if not any(titled):
        return titled
    names_other = cache(partial(words.within_a_word, "other-members"))
    cells = [column.cells for column in table.unknown] + [column.cells for column in table.columns.values()]
    return [
        is_titled and not any(map(names_other, (*row, *(line.text for line in above))))
        for is_titled, above, *row in zip(titled, table.above, *cells, strict=True)
    ]


def with_columns_named(table: Sheet, code: Code) -> Sheet:
    """Only a column is taken from a title or a family: a beam is heated less, and framing may be a brace."""
    if MEMBER in table.columns or SECTION not in table.columns:
        return table
    words = Words(code.content.vocabulary.listed)
    signs = zip(
        table.columns[SECTION].cells, _by_family(table, code, words), _by_title(table, words), strict=True
    )
    cells = [_COLUMN if section and any(said) else "" for section, *said in signs]
    if not any(cells):
        return table
    column = Column(Field(MEMBER, code.content.quantity(MEMBER)), "(title or family)", "", cells, cells)
    note = "Members are taken as columns where the title or their family says so."
    return replace(table, columns=table.columns | {MEMBER: column}, notes=[*table.notes, note])
