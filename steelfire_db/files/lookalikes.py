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


def measures_something_else(name: str, unit: str, field: Field, words: Words) -> bool:
    """`Load (plf)` and `Yield (bd ft/bag)`. Any other unit that does not fit may be a slip of the pen."""
    if not (field.numeric and unit and words.is_one("many-meanings", name)) or field.takes(unit):
        return False
    return is_unit(unit) or words.within("trade-unit", unit)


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
