"""Columns that have an input's header, but do not give that input. They are left unknown, to be judged."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from steelfire_db.files.headers import Field, is_unit
from steelfire_db.files.words import Words
from steelfire_db.refusal import Refusal

_BARE_NUMBER = re.compile(r"[\d.,'/ ]*")
_ROUNDING = 0.01
_BOARDS = re.compile(r"""[1-9](?:[.,]0)?(?: ?[x×] ?(?:\d/\d|\d{1,2}(?:[.,]\d)?) ?(?:mm|in|")?)?""")
# An earlier hour may be a duration: 1:30.
_CLOCK = re.compile(r"(?:0?[5-9]|1\d|2[0-3])(?::[0-5]\d){1,2}|\d\d?(?::[0-5]\d){1,2} ?[ap]\.?m\.?", re.I)


def measures_something_else(name: str, unit: str, field: Field, words: Words) -> bool:
    """`Load (plf)`, `Yield (bd ft/bag)`, `Hp/A (box)`. Any other unit that does not fit may be a slip."""
    if field.numeric and words.is_one("outline", unit):
        return True
    if not (field.numeric and unit and words.is_one("many-meanings", name)) or field.takes(unit):
        return False
    return is_unit(unit) or words.within("trade-unit", unit)


def is_of_another_kind(cells: Collection[str], field: Field) -> bool:
    """A count of boards under `Layers`, and the time of day under `Time`."""
    form = {"layers": _BOARDS, "time": _CLOCK}.get(field.name)
    return form is not None and all(map(form.fullmatch, cells))


def _is_usual(cell: str, unit: str, field: Field) -> bool:
    """With or without a sign between its thousands."""
    assert field.quantity is not None
    quantity = field.quantity
    for text in (cell, re.sub(r"(?<=\d)[,.](?=\d{3}(?!\d))", "", cell)):
        for its_unit in [unit] if unit else [quantity.unit, quantity.unit_in("us")]:
            with suppress(Refusal):
                value = quantity.read(quantity.with_unit(text, its_unit))
                if math.isclose(value, quantity.read(field.usual), rel_tol=_ROUNDING):
                    return True
    return False


def repeats_the_usual(cells: Collection[str], unit: str, field: Field) -> bool:
    """A steel density of 7850 kg/m³."""
    return all(_is_usual(cell, unit, field) for cell in set(cells) if cell)


def are_bare_figures(cells: Sequence[str], sections: Sequence[str]) -> bool:
    """Each is a number without a unit, beside a section that has that figure too."""
    pairs = set(zip(cells, sections, strict=True))
    return all(section and _BARE_NUMBER.fullmatch(cell) for cell, section in pairs if cell)
