"""Whether a line of text may name a member. The table's own marks show what one looks like there."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from steelfire_db.files.grid import Row, cell_at
from steelfire_db.files.headers import MARK, MEMBER, Headings, key

_LIKE_A_MARK = re.compile(r"[A-Za-z]-?\d|\d[x×]")
_SERIAL = re.compile(r"\d+(?:[.-]\d+)?[A-Za-z]?")
_DRAWING = re.compile(r"(?:\w+/)?[AS]-?\d[\d.]{2,}")
_UNSPLIT = re.compile(r"[\t|]|;(?! )|(?:^|;) *[^\s;]+ *(?:;|$)")
_BETWEEN_MARKS = re.compile(r"(?<=\d)(?:['’]s\b|[-–/,&+](?=[^\W\d]))")
_AROUND_A_WORD = ",.:;()"
# What a heading may state of its rows, in a word that looks like a mark: R90, S355.
RATING = "required_fire_resistance"
_GRADE = "steel_grade"
_STATED = (RATING, _GRADE)


def _shape(mark: str) -> str:
    """`C7` and `c12a` have one shape."""
    return re.sub(r"\d+(?:[a-z]$)?", "0", mark.casefold())


class Marks:
    """`place` is that of the table's column of marks, if it has one."""

    def __init__(self, rows: Sequence[Row], place: int | None, headings: Headings) -> None:
        self._rows, self._place = rows, place
        self._headings, self._words = headings, headings.words

    @cached_property
    def _marks(self) -> set[str]:
        if (place := self._place) is None:
            return set()
        return {cell_at(row.cells, place) for row in self._rows if len(row.filled) > 1}

    @cached_property
    def _shapes(self) -> set[str]:
        return {shape for shape in map(_shape, self._marks) if "0" in shape}

    @cached_property
    def _keys(self) -> set[str]:
        return {self.mark_of(row) for row in self._rows if len(row.filled) > 1}

    @cached_property
    def _key_shapes(self) -> set[str]:
        return set(map(_shape, self._keys))

    @cached_property
    def _are_like_drawings(self) -> bool:
        return any(map(_DRAWING.fullmatch, self._marks))

    @cached_property
    def _series(self) -> set[str]:
        """`W14`, where a member is a W14x132."""
        cells = {cell for row in self._rows if len(row.filled) > 1 for cell in row.cells}
        return {
            re.split("[x×]", cell.casefold())[0] for cell in cells if self._headings.sections.is_one(cell)
        }

    def states(self, text: str) -> bool:
        """It is a rating or a grade."""
        return any(self._is_value(name, text) for name in _STATED)

    def _is_value(self, name: str, text: str) -> bool:
        field = self._headings.fields.get(name)
        return bool(field and field.quantity and field.quantity.knows(text))

    def _is_cited(self, words: list[str], index: int) -> bool:
        """`EN 1090-2`, `sheet S-501`, `steel S355 J0` and `base plate type P1` only look like marks."""
        word, before, lists = words[index], words[index - 1] if index else "", self._words
        is_sentence = len(words) > 2
        if is_sentence and self._is_value(_GRADE, before) and self._is_value(_GRADE, f"{before} {word}"):
            return True
        if lists.is_one("reference", before):
            return is_sentence or bool(_DRAWING.fullmatch(word))
        if _DRAWING.fullmatch(word) and lists.is_one("see", before):
            return is_sentence and not self._are_like_drawings
        if not is_sentence or _shape(word) in self._shapes:
            return False
        is_of_a_part = lists.is_one("kind-of", before) and any(
            lists.is_one("part", other) for other in (words[0], words[index - 2])
        )
        return is_of_a_part or lists.starts("reference", word)

    def _is_numbered(self, words: list[str], index: int) -> bool:
        """`SC 4`, `Column 7` and `Pos 12`, but neither `TIER 1` nor `AT 28 DAYS`."""
        before, after = words[index - 1] if index else "", " ".join(words[index + 1 : index + 3])
        if self._words.starts("measure", after) or self._words.starts("place", after):
            return False
        if not before:
            return _shape(words[index]) in self._shapes
        if self._words.is_one("place", before) or self._words.is_one("before-a-figure", before):
            return False
        heading = self._headings.read(before)
        return (
            _shape(f"{before} {words[index]}") in self._shapes
            or _shape(f"{before}{words[index]}") in self._shapes
            or bool(re.fullmatch("[A-Z]{2,3}", before) and not self._words.is_one("reference", before))
            or bool(heading and heading.field.name == MARK and (index == 1 or len(before) > 3))
            or self._is_value(MEMBER, before)
        )

    def _words_of(self, text: str) -> list[str]:
        """Without the number of a note in a list, or the count after a group's name."""
        return [word.strip(_AROUND_A_WORD) for word in re.sub(r"^\(?\d{1,2}[.)] |: \d+$", "", text).split()]

    def mark_of(self, row: Row) -> str:
        return key(row.filled[0] if self._place is None else cell_at(row.cells, self._place))

    def named_in(self, text: str) -> set[str]:
        """The keys of the words that may be marks. `Rev C1` and `tranche 2` have none."""
        words = self._words_of(_BETWEEN_MARKS.sub(" ", text))
        named = set()
        for index, (before, word) in enumerate(pairwise(["", *words])):
            if self._words.is_one("reference", before) or not re.search(r"\d", word):
                continue
            if not word.isdigit():
                named.add(key(word))
            elif self._is_numbered(words, index):
                named |= {word, key(before + word)}
        return named

    def has_a_further_one(self, text: str) -> bool:
        """It looks like the table's own marks, and is none of them."""
        unlisted = self.named_in(text) - self._keys
        return any(_shape(word) in self._key_shapes and not self.states(word) for word in unlisted)

    def has_one_like_the_tables(self, text: str) -> bool:
        """In the heading of a place, whose own name may look like a mark: `Zone C1`."""
        words = self._words_of(text)
        return any(
            _shape(word) in self._shapes and not word.isdigit() and not self._words.is_one("place", before)
            for index, (before, word) in enumerate(pairwise(words), 1)
            if not (self.states(word) or self._is_cited(words, index))
        )

    def has_one(self, text: str) -> bool:
        """So has a member's row whose cells are parted by another sign than the table's."""
        if text.isdigit() or (re.search(r"[;\t|]", text) and _UNSPLIT.search(text)):
            return True
        words = self._words_of(text)
        if len(words) == 2 and words[1][-1:] in "sS" and self._is_value(MEMBER, words[1]):
            is_series = _shape(words[0]) not in self._shapes and words[0].casefold() in self._series
            if is_series:
                return False
        for index, word in enumerate(words):
            if not re.search(r"\d", word) or self._is_cited(words, index):
                continue
            if _SERIAL.fullmatch(word) and word[-1] not in "xX":
                is_rating = not word[-1].isdigit() and self.states(word)
                if not is_rating and self._is_numbered(words, index):
                    return True
            elif (_LIKE_A_MARK.search(word) or _shape(word) in self._shapes) and not self.states(word):
                return True
        return False
