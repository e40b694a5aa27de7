"""Columns with a loose header, which give an input only where nothing else in the schedule does."""

from collections.abc import Collection, Iterator

from steelfire_db.checks.compliance.code import BOARD, THICKNESS, Code
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.reading.fields import MATERIAL, PROTECTION, choice_of
from steelfire_db.checks.compliance.reading.implied import parted
from steelfire_db.files.columns import Unread
from steelfire_db.files.headers import split_header
from steelfire_db.files.sheet import Sheet
from steelfire_db.refusal import Refusal

_PLIES = "plies"


def _headed(table: Sheet, code: Code, list_name: str) -> Iterator[Unread]:
    """A header that also stands over an input cannot be mapped apart from it."""
    read = {part for column in table.columns.values() for part in column.header.split(" / ")}
    for column in table.unknown:
        is_listed = code.content.vocabulary.is_listed(list_name, column.name)
        if is_listed and column.header not in read and any(column.cells):
            yield column


def _thickness(table: Sheet, code: Code, mapped: Collection[str]) -> str:
    """The header. Any other column of thicknesses stays unread, and is set against this one."""
    found = (topics().of_header(header_words(column.name), column.unit) for column in table.unknown)
    subjects = {topic.name for topic in found if topic}
    # Away from boards, a total thickness may be the slab's.
    if (BOARD in table.columns or _PLIES in subjects) and (
        total := next(_headed(table, code, "total-thickness"), None)
    ):
        return total.header
    if measured := next(_headed(table, code, "measured-thickness"), None):
        return measured.header
    if BOARD in table.columns:
        header = table.columns[BOARD].header
        return "" if BOARD in (split_header(name)[0] for name in (header, *mapped)) else header
    required = list(_headed(table, code, "required-thickness"))
    return required[0].header if len(required) == 1 and THICKNESS not in subjects else ""


def _of_choices(table: Sheet, code: Code, name: str) -> Iterator[str]:
    for column in _headed(table, code, "protection-material"):
        cells = set(filter(None, column.cells))
        words = [parted(code, cell)[0] if name == PROTECTION else cell for cell in cells]
        known = [word for word in words if isinstance(word, Refusal) or choice_of(code, name, word)]
        if 2 * len(known) >= len(cells):
            yield column.header


def stand_ins(
    table: Sheet, code: Code, shared: Collection[str], mapped: Collection[str], sizing: bool
) -> dict[str, str]:
    """By header, the input that it gives. `shared` are given for many rows, and `mapped` are --map's."""
    found = {}
    if PROTECTION not in table.columns and PROTECTION not in shared:
        found[next(_of_choices(table, code, PROTECTION), "")] = PROTECTION
    if MATERIAL not in table.columns and MATERIAL in code.inputs:
        others = (header for header in _of_choices(table, code, MATERIAL) if header not in found)
        found[next(others, "")] = MATERIAL
    if THICKNESS not in table.columns and THICKNESS not in shared and not sizing:
        found[_thickness(table, code, mapped)] = THICKNESS
    return {header: name for header, name in found.items() if header}
