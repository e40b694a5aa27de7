"""A cell's text, rid of what only a keyboard or a program put there."""

import re
import unicodedata
from collections.abc import Sequence

from steelfire_db.files.grid import Stored
from steelfire_db.files.words import Words

_DASHES = re.compile(r"[-–—]*")
_DITTO = re.compile(r"""[-–— ]*(?:["“”„″〃»↑^]|''|,,)[-–— ]*""")
# Full-width letters and digits become plain ones, and marks that take no room go.
_PLAIN: dict[int, int | None] = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_PLAIN |= dict.fromkeys((0xAD, 0x200B, 0x200E, 0x200F, 0xFEFF))


def plain(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).translate(_PLAIN).split())


def tidy(cell: str, words: Words) -> str:
    """Empty for a dash or `N/A`."""
    if isinstance(cell, Stored):
        return cell
    text = plain(cell)
    return "" if _DASHES.fullmatch(text) or words.is_one("nothing", text) else text


def without_dittos(cells: Sequence[str], words: Words) -> Sequence[str]:
    """Each ditto mark gives way to the last cell above it that says something."""
    dittos = {cell for cell in set(cells) if _DITTO.fullmatch(cell) or words.is_one("ditto", cell)}
    if not dittos:
        return cells
    last, repeated = "", []
    for cell in cells:
        if cell and cell not in dittos:
            last = cell
        repeated.append(last or cell if cell in dittos else cell)
    return repeated


def tidied(cells: Sequence[str], words: Words) -> list[str]:
    changed = {cell: text for cell in set(cells) if (text := tidy(cell, words)) != cell}
    return [changed.get(cell, cell) for cell in cells]
