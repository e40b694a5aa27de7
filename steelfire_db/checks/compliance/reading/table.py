"""Read the table of a check, with what the user has said of its columns and rows."""

from collections.abc import Collection, Mapping

from steelfire_db.checks.compliance.code import THICKNESS, Code
from steelfire_db.checks.compliance.reading.fields import leaves_axis_open, schedule_fields
from steelfire_db.checks.compliance.reading.headings import without_headings
from steelfire_db.checks.compliance.reading.implied import (
    with_casings_named,
    with_columns_named,
    with_thickness_of_protection,
)
from steelfire_db.checks.compliance.reading.settings import SettingsEntry
from steelfire_db.checks.compliance.reading.stand_ins import stand_ins
from steelfire_db.engine.restating import MEMBER, standard_names
from steelfire_db.files.members import read_members
from steelfire_db.files.sheet import Sheet, Tabular
from steelfire_db.refusal import bad_input, quoted

_ROWS = "rows"


def check_axes(code: Code, names: Collection[str]) -> None:
    """Of inputs for many rows, as they were typed."""
    for name in names:
        if leaves_axis_open(code, name):
            ways = "bending_moment for the strong axis, or minor_bending_moment for the weak one"
            raise bad_input(f"Programs disagree about the axis of {quoted(name)}. Write {ways}.", name)


def table_of(
    schedule: Tabular, code: Code, told: SettingsEntry, columns: Mapping[str, str], required: Collection[str]
) -> Sheet:
    """`required` are the mapped headers that the file must have."""
    columns, parts = without_headings(columns, _ROWS)

    def read(mapping: Mapping[str, str]) -> Sheet:
        table = read_members(
            schedule,
            schedule_fields(code),
            code.content,
            mapping=mapping,
            may_lack=mapping.keys() - required,
            sheet=told.sheet or None,
            encoding=told.encoding or None,
            parts=parts,
        )
        return with_casings_named(with_thickness_of_protection(table, code), code)

    given = (told.inputs, *(group.inputs for group in told.group))
    shared = {name for inputs in given for name in standard_names(code.content, inputs)}
    table = read(columns)
    if loose := stand_ins(table, code, shared, told.columns.values(), told.design):
        table = read(columns | {part: loose[header] for header in loose for part in header.split(" / ")})
        for header, name in loose.items():
            what = "whole thickness" if name == THICKNESS else name
            table.notes.append(f"{quoted(header)} is taken as the {what}, as no other is given.")
    if MEMBER not in shared:
        table = with_columns_named(table, code)
    table.set_aside.extend(f"{_ROWS}:{word}" for word in parts)
    return table
