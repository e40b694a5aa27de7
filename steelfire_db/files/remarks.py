"""Text that is no member's row, put so that a check can judge it: each value beside its label."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from steelfire_db.files.grid import NOTE, TITLE, Row, Skipped
from steelfire_db.files.headers import Headings, is_unit, split_header
from steelfire_db.files.words import Words

_FOOTNOTE = re.compile(r"(?:[*†‡¹²³]+|\(\*+\)) ?[^\s*](?!.*\*$)")
_LIKE_A_RATING = re.compile(
    r"(?:\d|one|two|three|four)[ -]?(?:h|hrs?|hours?|std|min\w*)\b"
    r"|\b(?:REI?|R|S?F)[ -]?(?:15|[369]0|1[28]0|240)\b",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"[\d.,/ ]+")


def is_legend(text: str, words: Words) -> bool:
    """It explains a sign, a colour or a font, which any row may have."""
    is_explained = "=" in text or words.within("marked", text)
    return bool(_FOOTNOTE.match(text)) or (is_explained and words.within("marking", text))


def spells_out(row: Row) -> bool:
    """A line of a glossary: `TOS` beside `Top of steel`."""
    short, *others = row.filled
    initials = "".join(word[0] for word in re.findall(r"\w+", " ".join(others))).upper()
    return len(others) == 1 and len(short) > 1 and short.isalpha() and short == initials


def is_telling(name: str, words: Words) -> bool:
    """A label that speaks of fire, a rating, a protection or a material, or stands over free remarks."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return words.within_a_word("fire", name) or words.within("telling", parted)


def speaks_of_fire(text: str, words: Words) -> bool:
    """A coarse test, for picking from the many texts of a model. The check has the last word."""
    text = text.replace("_", " ")
    return (
        bool(_LIKE_A_RATING.search(text))
        or words.within("unprotected", text)
        or words.within_a_word("fire", text)
    )


def says_more(header: str, headings: Headings) -> bool:
    """Its brackets hold something that is neither a unit nor a part of its name: `Size (3 HR)`."""
    inside = split_header(header)[1].strip("-–— ")
    is_plain = headings.is_qualifier(inside) or headings.words.is_one("no-unit", inside)
    return (
        bool(inside) and not is_plain and ((inside[0].isdigit() and "/" not in inside) or not is_unit(inside))
    )


def labelled(cells: Sequence[str], headings: Headings, header: Sequence[str] = ()) -> str:
    """`label: value; label: value`. A label is the cell's header, or else the cell before it."""
    parts: list[str] = []
    before, is_open = "", False
    for cell, name in zip_longest(cells, header, fillvalue=""):
        if not (cell := " ".join(cell.split())):
            continue
        is_label = cell.endswith(":") or headings.read(cell) is not None
        if _NUMBER.fullmatch(before) and not is_open and cell.isalpha() and is_unit(cell):
            parts[-1] += f" {cell}"
        elif (
            is_open and not cell.endswith(":") and (not name or before.endswith(":") or headings.read(before))
        ):
            parts[-1], is_open = f"{before.rstrip(':= ')}: {cell}", False
            parts += [f"{name}: {cell}"] if name and not before.endswith(":") else []
        elif name and not is_label:
            parts.append(f"{name}: {cell}")
            is_open = False
        else:
            parts.append(f"{name}: {cell}" if name else cell)
            is_open = True
        before = cell
    return "; ".join(parts)


def remark(line: int, text: str, words: Words) -> Skipped:
    """A title may give members their rating, which a remark off the table must not."""
    is_title = words.starts("title-block", text) and not speaks_of_fire(text, words)
    return Skipped(line, TITLE if is_title else NOTE, text)


def _heads_a_table(row: Row, headings: Headings) -> bool:
    filled, words = row.filled, headings.words
    if any(cell[0].isdigit() or cell.endswith(":") or len(cell.split()) > 5 for cell in filled):
        return False
    if spells_out(row):
        return False
    last = filled[-1]
    is_name = headings.read(last) or is_unit(split_header(last)[1])
    if len(filled) == 1:
        return bool(is_name)
    return bool(len(filled) > 2 or is_name or is_telling(last, words) or words.is_one("place", filled[0]))


def _labels(header: Row, words: Words) -> list[str]:
    """`Item` and `Value` say nothing. In a table of plates, `Thickness` is the plate's."""
    names = ["" if words.is_one("any-label", name) else " ".join(name.split()) for name in header.cells]
    around = words.around("part", first := header.filled[0])
    if around is None:
        return names
    part = first[len(around[0]) : len(first) - len(around[1])]
    for place, name in enumerate(names):
        if name and not words.within("part", name):
            bare = split_header(name)[0]
            names[place] = f"{bare} of {part}{name[len(bare) :]}"
    return names


def in_words(rows: Sequence[Row], headings: Headings) -> Iterator[tuple[Row, list[str], str]]:
    """Each row with the header that it stands under, if any, and its text. A header is told by its rows."""
    header: list[str] = []
    for place, row in enumerate(rows):
        is_first = not header or row.line > rows[place - 1].line + 1
        below = rows[place + 1] if place + 1 < len(rows) else Row(0, [])
        pairs = list(zip_longest(row.cells, below.cells, fillvalue=""))
        is_over = any(name and cell for name, cell in pairs) and len(below.filled) <= len(row.filled)
        if is_first and is_over and _heads_a_table(row, headings):
            header = _labels(row, headings.words)
            yield row, [], "; ".join(name for name, cell in pairs if name and not cell)
            continue
        is_title = len(row.filled) == 1 and row.cells[0] and (sum(map(bool, header)) > 1 or is_first)
        is_label = row.filled[0].endswith(":") or headings.read(row.filled[0])
        if is_title or (is_first and is_label):
            header = []
        yield row, header, labelled(row.cells, headings, header)
        if sum(map(bool, header)) == 1 and header[0]:
            header = []
