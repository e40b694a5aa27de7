"""What a workbook cell's number format adds to its number: a percent sign, a unit, leading zeros."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from steelfire_db.files.grid import Stored, stored

# The built-in formats that change what a number means.
BUILT_IN = {"9": "0%", "10": "0.00%"}
_PIECE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|[Ee][+-]|(?<=[?#])/\d+|.', re.IGNORECASE | re.DOTALL)
_DIGITS = re.compile(r"[0#?]|General|/\d+", re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class _Part(NamedTuple):
    """One of the parts between a format's semicolons."""

    condition: tuple[str, float] | None
    before: str
    after: str
    scale: float
    least_digits: int
    # What it shows in place of a number, or around a text, which is `@`.
    words: str = ""


def _literal(pieces: list[str]) -> str:
    text = ""
    for piece in pieces:
        if piece.startswith("[$"):
            text += piece[2:-1].partition("-")[0]
        elif piece[0] in '"\\':
            text += piece[1:-1] if piece[0] == '"' else piece[1:]
        elif piece[0] not in "[_*,.@":
            text += piece
    return text


def _part(pieces: list[str]) -> _Part:
    stated = next(filter(None, map(_CONDITION.fullmatch, pieces)), None)
    condition = (stated[1], float(stated[2])) if stated else None
    places = [place for place, piece in enumerate(pieces) if _DIGITS.fullmatch(piece)]
    if not places:
        said = (piece if piece == "@" else _literal([piece]) for piece in pieces if piece[0] in '"\\@ ')
        words = "".join(said).strip()
        return _Part(condition, "", "", 1, 0, words if any(map(str.isalnum, words)) else "")
    digits, rest = "".join(pieces[places[0] : places[-1] + 1]), pieces[places[-1] + 1 :]
    # Each comma after the digits shows the number in thousands, as where newtons are shown as kN.
    thousands = next((place for place, piece in enumerate(rest) if piece != ","), len(rest))
    scale = 100.0 ** min(pieces.count("%"), 2) / 1000.0 ** min(thousands, 4)
    least_digits = len(digits) if set(digits) == {"0"} else 0
    return _Part(
        condition, _literal(pieces[: places[0]]).lstrip(), _literal(rest).rstrip(), scale, least_digits
    )


@lru_cache(maxsize=1024)
def _parts(code: str) -> list[_Part]:
    groups: list[list[str]] = [[]]
    for piece in _PIECE.findall(code[:255]):
        if piece == ";":
            groups.append([])
        else:
            groups[-1].append(piece)
    return [_part(pieces) for pieces in groups]


def adds_meaning(code: str) -> bool:
    return any(
        part.before or part.after or part.scale != 1 or part.least_digits > 1 or part.words
        for part in _parts(code)
    )


def _part_for(number: float, parts: list[_Part]) -> _Part | None:
    if parts[0].condition:
        fitting = (
            part
            for part in parts
            if not part.condition or _COMPARE[part.condition[0]](number, part.condition[1])
        )
        return next(fitting, None)
    # The later parts dress negative numbers and zero. They count only where they put words for them.
    place = 0 if number > 0 else 1 if number < 0 else 2
    return parts[place] if place < len(parts) and parts[place].words else parts[0]


def dressed(text: str, code: str) -> str:
    return next((part.words.replace("@", text) for part in _parts(code) if "@" in part.words), text)


def shown(number: float, code: str) -> str:
    """The number with what its format adds, and with every digit that the format would round away."""
    part = _part_for(number, _parts(code))
    if part is None:
        return stored(number)
    if part.words:
        return part.words.replace("@", stored(number))
    digits: str = stored(number * part.scale)
    if digits.isdigit():
        digits = digits.zfill(part.least_digits)
    return part.before + digits + part.after if part.before else Stored(digits + part.after)
