"""Columns with a loose header, which give an input only where nothing else in the schedule does."""

import re
from collections.abc import Collection, Iterator

from steelfire_db.checks.compliance.code import ACHIEVED, BOARD, REQUIRED, THICKNESS, Code
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.reading.fields import BY_RESTRAINT, MATERIAL, PROTECTION, choice_of
from steelfire_db.checks.compliance.reading.implied import parted
from steelfire_db.engine.restating import MEMBER
from steelfire_db.files.columns import Unread
from steelfire_db.files.headers import key, split_header
from steelfire_db.files.sheet import Sheet
from steelfire_db.packs.kinds.listed import LISTING, PRODUCT
from steelfire_db.refusal import Refusal

_PLIES = "plies"
# Under a loose header, a greater length may be a slab's or a bearing's.
_THICKEST = "3 in"


def _headed(table: Sheet, code: Code, list_name: str) -> Iterator[Unread]:
    """A header that also stands over an input cannot be mapped apart from it."""
    read = {part for column in table.columns.values() for part in column.header.split(" / ")}
    for column in table.unknown:
        is_listed = code.content.vocabulary.is_listed(list_name, column.name)
        if is_listed and column.header not in read and any(column.cells):
            yield column


def _over_thin_lengths(table: Sheet, code: Code, list_name: str) -> str:
    """The header, where it is the only one of its list."""
    quantity, columns = code.content.quantity(THICKNESS), list(_headed(table, code, list_name))
    if len(columns) != 1:
        return ""
    cells = {quantity.with_unit(cell, columns[0].unit) for cell in columns[0].cells if re.search(r"\d", cell)}
    are_thin = (quantity.knows(cell) and quantity.read(cell) <= quantity.read(_THICKEST) for cell in cells)
    return columns[0].header if cells and all(are_thin) else ""


def _is_boarded(table: Sheet, code: Code, protection: str) -> bool:
    """Every member is. `protection` is the header that stands in for that input, if any."""
    columns = [column.cells for column in table.unknown if column.header == protection]
    cells = table.columns[PROTECTION].cells if PROTECTION in table.columns else next(iter(columns), ())
    kinds = {choice_of(code, PROTECTION, cell) for cell in {*cells} - {""}}
    return bool(kinds) and all(code.content.vocabulary.is_listed("in-layers", kind) for kind in kinds)


def _thickness(table: Sheet, code: Code, mapped: Collection[str], protection: str) -> str:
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
    if provided := _over_thin_lengths(table, code, "provided-thickness"):
        return provided
    if _is_boarded(table, code, protection) and (whole := _over_thin_lengths(table, code, "total-thickness")):
        return whole
    if BOARD in table.columns:
        header = table.columns[BOARD].header
        return "" if BOARD in (split_header(name)[0] for name in (header, *mapped)) else header
    required = list(_headed(table, code, "required-thickness"))
    return required[0].header if len(required) == 1 and THICKNESS not in subjects else ""


def _is_usual_rating(code: Code, cell: str, unit: str) -> bool:
    rating = code.content.quantity(REQUIRED)
    if not rating.knows(text := rating.with_unit(cell, unit)):
        return False
    return f"{rating.read(text) / 60:g}" in topics().usual_ratings


def _rating(table: Sheet, code: Code) -> str:
    """The header. Other figures, or those beside a rating, may be the times that someone has found."""
    columns = {
        column.header: (column.cells, column.unit) for column in _headed(table, code, "rating-if-usual")
    }
    if stated := table.columns.get(ACHIEVED):
        # `Provided fire resistance`, and the quantity's own id, say that it is no requirement.
        rest = {key(part).removeprefix(key(ACHIEVED)) for part in stated.header.split(" / ")}
        if ACHIEVED in stated.header or not rest <= {"", key(stated.unit), key(f"in {stated.unit}")}:
            return ""
        columns[stated.header] = ([value for value in stated.values if isinstance(value, str)], stated.unit)
    others = [column for column in table.unknown if column.header not in columns and any(column.cells)]
    subjects = (topics().of_header(header_words(column.name), column.unit) for column in others)
    if len(columns) != 1 or any(topic and REQUIRED in topic.entry.reads for topic in subjects):
        return ""
    ((header, (cells, unit)),) = columns.items()
    return (
        header if any(cells) and all(_is_usual_rating(code, cell, unit) for cell in {*cells} - {""}) else ""
    )


def _product(table: Sheet, code: Code, shared: Collection[str]) -> str:
    """The header over trade names. Only a listing can say what such a material does."""
    material, listing = table.columns.get(MATERIAL), table.columns.get(LISTING)
    if material is None or not any(material.cells):
        return ""
    is_listed = [
        bool(listing.values[row]) if listing and listing.cells[row] else LISTING in shared
        for row, cell in enumerate(material.cells)
        if cell
    ]
    are_names = (
        code.content.vocabulary.has_refused_part(MATERIAL, cell) for cell in {*material.cells} - {""}
    )
    return material.header if all(is_listed) and all(are_names) else ""


def _of_choices(table: Sheet, code: Code, name: str, headers: str = "protection-material") -> Iterator[str]:
    for column in _headed(table, code, headers):
        cells = set(filter(None, column.cells))
        words = [parted(code, cell)[0] if name == PROTECTION else cell for cell in cells]
        known = [word for word in words if isinstance(word, Refusal) or choice_of(code, name, word)]
        if 2 * len(known) >= len(cells):
            yield column.header


def stand_ins(
    table: Sheet, code: Code, shared: Collection[str], mapped: Collection[str], sizing: bool
) -> dict[str, str]:
    """By header, the input that it gives. `shared` are given for many rows, and `mapped` are --map's."""
    found, targets = {}, {split_header(name)[0] for name in mapped}
    protection = ""
    if PROTECTION not in table.columns and PROTECTION not in shared:
        protection = next(_of_choices(table, code, PROTECTION), "")
        found[protection] = PROTECTION
    if MATERIAL not in table.columns and MATERIAL in code.inputs:
        others = (header for header in _of_choices(table, code, MATERIAL) if header not in found)
        found[next(others, "")] = MATERIAL
    if THICKNESS not in table.columns and THICKNESS not in shared and not sizing:
        found[_thickness(table, code, mapped, protection)] = THICKNESS
    if MEMBER not in table.columns:
        found[next(_of_choices(table, code, MEMBER, "ifc-class"), "")] = MEMBER
    if table.columns.keys().isdisjoint((REQUIRED, *BY_RESTRAINT)) and ACHIEVED not in targets:
        found[_rating(table, code)] = REQUIRED
    if PRODUCT in code.inputs and PRODUCT not in (*table.columns, *shared) and MATERIAL not in targets:
        found[_product(table, code, shared)] = PRODUCT
    return {header: name for header, name in found.items() if header}
