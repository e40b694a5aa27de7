"""Read a schedule's rows as inputs, and gather the rows that are alike into designs."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from steelfire_db.checks.compliance.code import REQUIRED, THICKNESS, Code
from steelfire_db.checks.compliance.concerns.clearing import Setting
from steelfire_db.checks.compliance.concerns.mention import Mentions
from steelfire_db.checks.compliance.design import Design
from steelfire_db.checks.compliance.reading.cell_shapes import NO, YES
from steelfire_db.checks.compliance.reading.cross_rows import with_others_remarks
from steelfire_db.checks.compliance.reading.fields import BY_RESTRAINT, MARK, PROTECTION
from steelfire_db.checks.compliance.reading.groups import Condition
from steelfire_db.checks.compliance.reading.headings import hear
from steelfire_db.checks.compliance.reading.rows import Cell, Common, RowReader
from steelfire_db.checks.compliance.reading.scanning import Scanner
from steelfire_db.checks.compliance.reading.settings import GroupEntry, SettingsEntry, Value
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.replies import Inputs
from steelfire_db.engine import inputs
from steelfire_db.engine.asking import Engine
from steelfire_db.engine.restating import MEMBER, judged_as
from steelfire_db.files.columns import Column, Unread
from steelfire_db.files.headers import split_header
from steelfire_db.files.sheet import Sheet
from steelfire_db.packs.kinds.listed import LISTING, PRODUCT
from steelfire_db.packs.naming import input_name
from steelfire_db.packs.needs import SECTION
from steelfire_db.packs.notations import UNSIGNED_FORCE
from steelfire_db.packs.quantity import plain_text
from steelfire_db.packs.vocabulary import Vocabulary
from steelfire_db.refusal import Refusal, about, bad_input, listed, quoted

# `N/A` or a dash under one of these says that the member has none, whatever is given for all rows.
_NOT_INHERITED = (PROTECTION, THICKNESS, "layers", LISTING)


class Schedule(NamedTuple):
    """`rows` has each row's design, and `shared` the inputs for all rows.

    `selectors` has the headers that groups go by, each with its cells that met a condition.
    """

    designs: list[Design]
    rows: list[Design]
    texts: Texts
    shared: Inputs
    system: str
    notes: list[str]
    load_columns: list[str]
    selectors: dict[str, set[str]]


class _Group(NamedTuple):
    conditions: list[Condition]
    inputs: Common


def _group(reader: RowReader, sheet: Sheet, number: int, entry: GroupEntry) -> _Group:
    with about(f"Group {number} of the settings", "settings"):
        conditions = [Condition(word, wanted, reader.texts, sheet) for word, wanted in entry.where.items()]
        return _Group(conditions, reader.common(entry.inputs))


def _vocabulary(reader: RowReader, words: Mapping[str, Mapping[str, Value]]) -> Vocabulary:
    meanings: dict[str, dict[str, str]] = {}
    for word, entries in words.items():
        with about(f"words.{word} of the settings", "settings"):
            name = input_name(reader.content, word)
            for typed, meaning in entries.items():
                reader.common({name: meaning})
                meanings.setdefault(name, {})[typed] = plain_text(meaning)
    return reader.content.vocabulary.extended(meanings)


def _answered(cell: str) -> Cell:
    """Under the header of a force, a no is a force of zero: `Bending?`."""
    if YES.fullmatch(cell.casefold()):
        return bad_input(
            f"{quoted(cell)} says that there is one. Give its size, or set the column aside with --map."
        )
    return "0" if NO.fullmatch(cell.casefold()) else None


def _cells(name: str, column: Column, vocabulary: Vocabulary) -> list[Cell]:
    meant = {cell: vocabulary.translate(name, cell) for cell in set(column.cells) if cell}
    is_force = name in vocabulary.written_as(UNSIGNED_FORCE)
    answers = {cell: _answered(cell) for cell in meant if is_force}
    cells: list[Cell] = []
    for row, (cell, text) in enumerate(zip(column.cells, column.values, strict=True)):
        if meant.get(cell, cell) != cell:
            cells.append(meant[cell])
        elif answer := answers.get(cell):
            cells.append(answer)
        elif not text and name in _NOT_INHERITED and column.says_none(row):
            cells.append("none" if name == PROTECTION else None)
        else:
            cells.append(text)
    return cells


def _remarks(reader: RowReader, column: Column, cells: Sequence[Cell], shared: Inputs) -> list[str]:
    name, remarks = column.field.name, []
    filled = [cell for cell in dict.fromkeys(cells) if cell]
    read = [
        reader.texts.read(*reader.standard(name, str(cell))) if isinstance(cell, str) else cell
        for cell in filled
    ]
    if read and not column.field.numeric and all(isinstance(text, Refusal) for text in read):
        remarks.append(
            f"No cell under {column.header!r} could be read as {name}. "
            "If the column means something else, --map can rename or ignore it."
        )
    if name in shared and name != REQUIRED and set(read) - {shared[name]}:
        remarks.append(f"{name}={shared[name]} holds only where the column {column.header!r} is blank.")
    return remarks


def _mentions(scanner: Scanner, sheet: Sheet) -> list[Mentions]:
    """By row: what may matter in the columns that give no input."""
    found = [scanner.column(column) for column in sheet.unknown]
    for column in sheet.columns.values():
        # A product is read only where a listing has one, and its name may say more.
        if column.field.quantity is None or column.field.name == PRODUCT:
            name, unit = split_header(column.header)
            unread = Unread(column.header, name, column.unit or unit, column.cells)
            found.append(scanner.column(unread, Setting.MARK))
    found += [scanner.unnamed_ratings(column) for column in sheet.unknown]
    if section := sheet.columns.get(SECTION):
        found.append(scanner.name_cells(section.header, section.cells))
    found = [column for column in found if any(column)]
    if not found:
        return [()] * len(sheet.lines)
    marks = sheet.columns[MARK].cells if MARK in sheet.columns else ()
    return with_others_remarks([sum(row, ()) for row in zip(*found, strict=True)], marks)


def _groups_of(
    row: int,
    cells: Mapping[str, Cell],
    common: Common,
    groups: Sequence[_Group],
    kind_of: Callable[[str, str], str],
) -> tuple[int, ...]:
    """A group's conditions see what the groups before it have given. A rolled joist is a beam as well."""
    filled = {name: cell for name, cell in cells.items() if isinstance(cell, str) and cell}
    given, numbers = dict(common.typed), []
    for number, group in enumerate(groups):
        known = given | filled
        judged = known | {MEMBER: kind_of(known.get(MEMBER, ""), known.get(SECTION, ""))}
        if all(condition.holds(row, known) or condition.holds(row, judged) for condition in group.conditions):
            given |= group.inputs.typed
            numbers.append(number)
    return tuple(numbers)


def _with_listing(engine: Engine, cells: dict[str, Cell], layers: Sequence[Common]) -> dict[str, Cell]:
    """A maker's table is known by its product."""
    product = cells.get(PRODUCT)
    is_named = cells.get(LISTING, "") != "" or any(LISTING in layer.typed for layer in layers)
    listing = None if is_named or not isinstance(product, str) else engine.shelf.of_product(product)
    return cells | {LISTING: listing} if listing else cells


def _selectors(groups: Sequence[_Group]) -> dict[str, set[str]]:
    selectors: dict[str, set[str]] = {}
    for group in groups:
        for condition in group.conditions:
            if condition.header:
                selectors.setdefault(condition.header, set()).update(condition.admitted)
    return selectors


def _about_idle(number: int, group: _Group, stated: Collection[str]) -> str:
    unstated = [test.name for test in group.conditions if test.name and test.name not in stated]
    why = f" It goes by {listed(unstated)}, which no column or input gives." if unstated else ""
    return f"No member belongs to group {number + 1} of the settings.{why}"


def _fault(sheet: Sheet, row: int, cells: Mapping[str, Cell]) -> str:
    has_mark = MARK in sheet.columns and sheet.columns[MARK].cells[row]
    is_blank = not any(cells.values()) if cells else not has_mark
    is_table = sheet.columns or sheet.ignored
    return sheet.faults.get(
        row, "It describes no member: its cells are blank." if is_blank and is_table else ""
    )


def read_schedule(
    engine: Engine,
    code: Code,
    sheet: Sheet,
    given: Mapping[str, object],
    settings: SettingsEntry,
    headings_aside: Sequence[str],
    remarks_aside: Sequence[str] = (),
) -> Schedule:
    """A cell beats a group's input, and that one for all rows. Of several ratings, the strictest holds."""
    reader = RowReader(engine, code, remarks_aside)
    common, vocabulary = reader.common(given), _vocabulary(reader, settings.words)
    groups = [_group(reader, sheet, number, entry) for number, entry in enumerate(settings.group, 1)]
    columns = {
        name: _cells(column.field.quantity.name, column, vocabulary)
        for name, column in sheet.columns.items()
        if column.field.quantity
    }
    for name, column_cells in columns.items():
        if name not in BY_RESTRAINT:
            reader.notes += _remarks(reader, sheet.columns[name], column_cells, common.read)
    heard = cache(lambda above: hear(reader.scanner, above, headings_aside))
    kind_of = cache(partial(judged_as, reader.content, engine.read_section))
    seen: dict[Hashable, Design] = {}
    rows, idle = [], set(range(len(groups)))
    by_row = zip(_mentions(reader.scanner, sheet), sheet.above, *columns.values(), strict=True)
    for row, (mentions, above, *texts) in enumerate(by_row):
        cells = dict(zip(columns, texts, strict=True))
        numbers = _groups_of(row, cells, common, groups, kind_of) if groups else ()
        idle.difference_update(numbers)
        key = _fault(sheet, row, cells) or (mentions, above, numbers, *texts)
        if isinstance(key, str):
            seen[key] = reader.faulty(key)
        elif key not in seen:
            # A group that was chosen by a column's word has said what that word means.
            explained = {condition.header for number in numbers for condition in groups[number].conditions}
            mentions = tuple(
                mention
                for mention in mentions
                if mention.origin not in explained or mention.name or mention.value
            )
            layers = [common, *(groups[number].inputs for number in numbers)]
            seen[key] = reader.design(_with_listing(engine, cells, layers), mentions, heard(above), layers)
        rows.append(seen[key])
    stated = set(columns).union(common.typed, *(group.inputs.typed for group in groups))
    reader.notes += [_about_idle(number, groups[number], stated) for number in sorted(idle)]
    system = inputs.leading_system(reader.votes.values()) or code.source.units
    loads = [name for name in code.loads if name in columns]
    notes = list(dict.fromkeys(reader.notes))
    return Schedule(
        list(reader.designs.values()),
        rows,
        reader.texts,
        common.read,
        system,
        notes,
        loads,
        _selectors(groups),
    )
