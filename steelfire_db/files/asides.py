"""Tell a table's headings, notes and totals from its data. A row that names a section is never lost."""

import re

from steelfire_db.files.grid import NOTE, UNCALCULATED, Row, padded
from steelfire_db.files.headers import MARK, Headings, key
from steelfire_db.files.marks import RATING, Marks
from steelfire_db.files.words import Words
from steelfire_db.packs.needs import SECTION

TOTAL, RULED = "total", "ruled line"
_RULED = re.compile(r"[-=_:|+ ]*")
_AMOUNT = re.compile(rf"""[\d.,'"′″/ -]*(?:(?<=\d) ?[^\W\d]{{1,3}}[²³23.]?)?|{UNCALCULATED}""")
_DATE = re.compile(r"\d{1,4}([./-])\d\d?\1\d{2,4}(?:[ T]00:00:00)?")
_COUNTED = re.compile(r"(.*\S)\s*:\s+\d+", re.DOTALL)


def is_amount(cell: str) -> bool:
    return bool(_AMOUNT.fullmatch(cell))


def totalled(text: str, words: Words) -> str | None:
    """What a total is of: `Level 1` in `Level 1 Total` and in `Level 1: 12`. None where it is no total."""
    around = words.around("subtotal", text)
    if around and around[0][-1:] in ("", " ", "-", "(") and around[1][:1] in ("", " ", ":", "(", "\u00a0"):
        return re.sub(r":\s*[\d.,]*\s*$", "", " ".join(around)).strip(" :-")
    counted = _COUNTED.fullmatch(text)
    return counted[1] if counted else None


class Asides:
    """Takes the rows in their order, since a total repeats the name of its group."""

    def __init__(self, names: list[str], rows: list[Row], headings: Headings) -> None:
        self._headings, self._words, self._sections = headings, headings.words, headings.sections
        self._fields = [heading and heading.field for heading in map(headings.read, names)]
        self._has_inputs = any(field and field.quantity for field in self._fields)
        self._is_named = any(field and field.name in (MARK, SECTION) for field in self._fields)
        self._has_sections = any(field and field.name == SECTION for field in self._fields)
        self._rows = rows
        marks = (place for place, field in enumerate(self._fields) if field and field.name == MARK)
        self.marks = Marks(rows, next(marks, None), headings)
        self._seen_headings: set[str] = set()
        self._last_data: list[str] = []
        self._names, self._last_cells = names, list[str]()
        self._is_grouped_by_section: bool | None = None

    def kind(self, row: Row) -> str | None:
        """What a row is, if it is surely not data."""
        filled = row.filled
        if self._is_total(row, filled):
            return TOTAL
        is_lone = len(filled) == 1 or (len(filled) == 2 and filled[0].endswith(":"))
        if is_lone and self._is_note(row, " ".join(filled)):
            self._seen_headings.add(key(" ".join(filled)))
            return NOTE
        if all(map(_RULED.fullmatch, filled)):
            return RULED
        self._last_data, self._last_cells = filled, row.cells
        return None

    def stray_section(self, row: Row) -> str | None:
        """The section that a title, a note or a total names, if it is not that of the rows beside it."""
        name = self._sections.first_in(" ; ".join(row.filled))
        if name is None:
            return None
        if self._sections.is_one(row.filled[0]) and len(row.filled) == 1 and self._heads_sections():
            return None
        of = totalled(row.filled[0], self._words)
        is_their_total = of is not None and any(self._sections.are_one(of, cell) for cell in self._last_data)
        return None if is_their_total else name

    def _heads_sections(self) -> bool:
        """Whether every row stands under a heading that repeats its section, as Revit groups by type."""
        if self._is_grouped_by_section is None:
            heading, groups, is_open = "", 0, False
            self._is_grouped_by_section = False
            for row in self._rows:
                first, *others = row.filled
                if not others and self._sections.is_one(first) and not _COUNTED.fullmatch(first):
                    if is_open:
                        return False
                    heading, groups, is_open = first, groups + 1, True
                elif others and (names := [cell for cell in row.filled if self._sections.is_one(cell)]):
                    if not any(
                        self._sections.are_one(totalled(name, self._words) or name, heading) for name in names
                    ):
                        return False
                    is_open = False
            self._is_grouped_by_section = groups > 0 and not is_open
        return self._is_grouped_by_section

    def _is_total(self, row: Row, filled: list[str]) -> bool:
        first = filled[0]
        of = totalled(first, self._words) if len(first) > 2 else None
        if of is None:
            return self._is_named and is_amount(first) and self._only_sums(row)
        if not self._words.within("subtotal", first):
            return self._is_group(of, row) and all(map(is_amount, filled[1:]))
        return all(
            cell is first or is_amount(cell)
            for cell, field in zip(row.cells, self._fields, strict=False)
            if field and not field.numeric
        )

    def _is_group(self, name: str, row: Row) -> bool:
        """`Level 1: 2` counts a group's rows, and `Level 1 rating: 2` does not."""
        if key(name) in self._seen_headings:
            return True
        inputs = [
            cell for cell, field in zip(row.cells, self._fields, strict=False) if field and field.quantity
        ]
        if set(inputs) - {"", row.filled[0]} or self._headings.read(name.split()[-1]):
            return False
        return name in self._last_data or bool(re.search(r"[\d:]", name))

    def _only_sums(self, row: Row) -> bool:
        """A footer without a word: numbers alone, and none that is an input or a mark."""
        fields = [*self._fields, *[None] * len(row.cells)]
        return bool(self._last_data) and all(
            self._is_sum(cell) and index and not (field and (field.quantity or field.name == MARK))
            for index, (cell, field) in enumerate(zip(row.cells, fields, strict=False))
            if cell
        )

    def _is_sum(self, cell: str) -> bool:
        return is_amount(cell) and not (cell[-1].isalpha() and self.marks.states(cell))

    def subject(self, total: Row) -> str:
        """What a total says besides its sums."""
        first, *others = total.filled
        words = [totalled(first, self._words) or "", *(cell for cell in others if not self._is_sum(cell))]
        # Under a blank, a rating is no sum.
        above = padded(self._last_cells, len(total.cells))
        for name, field, cell, last in zip(self._names, self._fields, total.cells, above, strict=False):
            if field and field.name == RATING and cell and not last and cell not in (first, *words):
                words.append(f"{name}: {cell}")
        # More than there are rows is no count: `Zone 2 FRL: 180`.
        if _COUNTED.fullmatch(first) and float(first.split()[-1]) > len(self._rows):
            words[0] = words[0] and first
        return "; ".join(filter(None, words))

    def is_footer(self, row: Row) -> bool:
        """`Prepared by: JM | Checked by: PW`, or a revision's line. No cell is what its column asks for."""
        first, *others = row.filled
        if not (others and self._has_inputs):
            return False
        if not self._words.starts("footer", first):
            return False
        for cell, field in zip(row.cells, self._fields, strict=False):
            if not cell or field is None or _DATE.fullmatch(cell):
                continue
            if field.name in (MARK, SECTION) and " " not in cell and self.marks.has_one(cell):
                return False
            is_typed = field.quantity and field.quantity.kind != "text"
            if is_typed and self._headings.recognises(field, cell):
                return False
        return not any(map(self._sections.is_one, row.filled))

    def may_be_a_note(self, row: Row) -> bool:
        """It is kept as a member, lest one be lost, but may speak of the others: `Rating | 3 hr`."""
        first, *others = row.filled
        cells = zip(row.cells, self._fields, strict=False)
        section = next((cell for cell, field in cells if field and field.name == SECTION), "")
        if not self._has_sections or self._sections.is_one(section):
            return False
        if not others:
            return " " in first and not self._sections.first_in(first)
        is_label = first.endswith(":") or self._headings.read(first) or _RULED.fullmatch(first)
        is_lead_in = self._words.starts("footnote", first) or self._words.starts("place", first)
        is_short = len(others) == 1 and len(self._fields) > 2 and not self.marks.has_one(first)
        is_aside = is_label or is_short or (is_lead_in and not self.marks.has_one(section))
        return bool(is_aside) and not any(map(self._sections.first_in, row.filled))

    def is_lone_with_a_mark(self, row: Row) -> bool:
        """Its one cell is a phrase, and gives no input."""
        first, *others = row.filled
        cells = zip(row.cells, self._fields, strict=False)
        if others or any(cell and field and field.quantity for cell, field in cells):
            return False
        return len(first.split()) > 2 and self.marks.has_one(first)

    def _is_note(self, row: Row, text: str) -> bool:
        if text.startswith(("# ", "```")) or self._words.starts("footnote", text):
            return True
        index = row.cells.index(row.filled[0])
        field = self._fields[index] if index < len(self._fields) else None
        if self._sections.is_one(text):
            return self._heads_sections()
        if field and field.quantity and self._headings.recognises(field, text):
            return False
        if self._words.starts("place", text):
            return not self.marks.has_one_like_the_tables(text)
        words = [word for word in text.split() if not self.marks.states(word.strip(",.:;()"))]
        has_mark = self.marks.has_one(text)
        if len(text.split()) > 3 and not has_mark:
            return True
        if not self._has_inputs:
            return False
        label, colon, _ = text.partition(":")
        if (colon and self._headings.read(label)) or (self.marks.states(text) and not text.isdigit()):
            return True
        if has_mark:
            return False
        # In a column of inputs, any other word may be a value that is not known.
        is_free = field is None or field.quantity is None
        return self._words.within("place", text) or (is_free and (len(text) > 3 or len(words) > 1))
