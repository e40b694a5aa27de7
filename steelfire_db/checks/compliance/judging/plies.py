"""Set a count of boards against the thickness that a row states."""

import re

from steelfire_db.amounts import margin
from steelfire_db.checks.compliance.code import BOARD, THICKNESS
from steelfire_db.checks.compliance.concerns.mention import Mention
from steelfire_db.checks.compliance.concerns.topics import plain
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.replies import Inputs

PLIES = "plies"
_WALLBOARD = "gypsum-wallboard"
_SIZE = r'(?P<size>\d/\d|\d{1,3}(?:[.,]\d+)?) ?(?P<unit>mm|in|")?'
_CELL = re.compile(rf"\(?(?P<count>[1-9])\)?(?:[.,]0)?(?: ?(?:[x×@]|layers?(?: of)?) ?{_SIZE}(?: [a-z ]+)?)?")
_HEADER = re.compile(rf" (?:of|a|de) {_SIZE}")


def _size(texts: Texts, found: re.Match[str]) -> float | None:
    """In metres. With no unit, a fraction or a number under 2 is in inches."""
    size = found["size"].replace(",", ".")
    unit = found["unit"] or ("in" if "/" in size or float(size) < 2 else "mm")
    value = texts.says(THICKNESS, f"{size} {unit}")
    return value if isinstance(value, float) else None


def _board(texts: Texts, header: str, inputs: Inputs) -> float | None:
    """The thickness of one board, where the cell does not say."""
    if found := _HEADER.search(plain(header)):
        return _size(texts, found)
    if BOARD in inputs:
        return texts.number(BOARD, inputs[BOARD])
    if texts.says("protection", inputs.get("protection", "")) == _WALLBOARD:
        return max(texts.code.sizes(_WALLBOARD))
    return None


def make_up_thickness(texts: Texts, mention: Mention, inputs: Inputs) -> bool:
    """False only where the boards are shown to fall short."""
    if THICKNESS not in inputs:
        return True
    total = 0.0
    for part in plain(mention.words).split("+"):
        found = _CELL.fullmatch(part.strip())
        if not found:
            return True
        board = _size(texts, found) if found["size"] else _board(texts, mention.origin, inputs)
        if board is None:
            return True
        total += int(found["count"]) * board
    stated = texts.number(THICKNESS, inputs[THICKNESS])
    return bool(total >= stated - margin(stated))
