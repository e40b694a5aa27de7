"""Check a schedule of members against a code."""

import datetime
import unicodedata
from collections import Counter
from collections.abc import Mapping
from typing import Any

from steelfire_db import in_use
from steelfire_db.checks.compliance.code import FIRE, REQUIRED, Code, code_named, codes
from steelfire_db.checks.compliance.concerns.mention import COLUMN, HEADING, REMARK
from steelfire_db.checks.compliance.design import INVALID, Design, Member
from steelfire_db.checks.compliance.judging.case_forces import with_case_forces
from steelfire_db.checks.compliance.judging.load_cases import tie_load_cases
from steelfire_db.checks.compliance.judging.slips import Slips
from steelfire_db.checks.compliance.reading.fields import MARK
from steelfire_db.checks.compliance.reading.headings import without_headings
from steelfire_db.checks.compliance.reading.settings import GroupEntry, Settings, SettingsEntry
from steelfire_db.checks.compliance.reading.table import check_axes, table_of
from steelfire_db.checks.compliance.replies import Asker
from steelfire_db.checks.compliance.result import Check
from steelfire_db.checks.compliance.schedule import read_schedule
from steelfire_db.checks.compliance.sizing import Sizer, is_too_thin, lacks_thickness
from steelfire_db.checks.compliance.summary.needs import needs_of
from steelfire_db.checks.compliance.summary.remarks import passed_over
from steelfire_db.checks.compliance.summary.routes import offer_routes
from steelfire_db.checks.compliance.summary.single import add_least_thickness, one_row
from steelfire_db.checks.compliance.summary.totals import totals_of
from steelfire_db.checks.compliance.summary.unknown_listings import gather_unknown_listings
from steelfire_db.checks.compliance.verdicts import Judge
from steelfire_db.database import Database, content_of
from steelfire_db.engine.inputs import as_saved
from steelfire_db.engine.restating import standard_names
from steelfire_db.files.headers import IGNORE, key, split_header
from steelfire_db.files.lists import inline_lists
from steelfire_db.files.sheet import Sheet, Tabular
from steelfire_db.progress import Progress
from steelfire_db.refusal import bad_input, listed, quoted

_MOST_NAMED = 10
_ROWS_SAMPLED, _CELLS_SHOWN = 100, 3


def _member(sheet: Sheet, row: int, design: Design) -> Member:
    mark = unicodedata.normalize("NFC", str(sheet.columns[MARK].cells[row])) if MARK in sheet.columns else ""
    has_place = design.verdict == INVALID and (sheet.columns or sheet.ignored)
    message = f"{sheet.place(row, *design.fields)}: {design.reason}" if has_place else design.reason
    headers = [sheet.columns[name].header for name in design.fields if name in sheet.columns]
    headers += [mention.origin for mention in design.objections if mention.kind == COLUMN]
    member = Member(mark, sheet.lines[row], message, headers, design)
    design.members.append(member)
    return member


def _about_marks(members: list[Member]) -> list[str]:
    if not members:
        return ["The schedule has no members."]
    marks = Counter(member.mark for member in members if member.is_worst_case is None)
    twice = [quoted(mark) for mark, count in marks.items() if mark and count > 1]
    more = [f"{len(twice) - _MOST_NAMED:,} more"] * (len(twice) > _MOST_NAMED)
    return [f"Marks that stand in several rows, each checked: {listed(twice[:_MOST_NAMED] + more)}."] * bool(
        twice
    )


def _unchecked(code: Code, members: list[Member]) -> list[str]:
    """The code's limits that hold where a force is not given."""
    limits = []
    for name, text in code.entry.unchecked.items():
        if lacking := sum(name not in member.design.inputs for member in members):
            rows = "any row" if lacking == len(members) else f"{lacking:,} of the {len(members):,} rows"
            limits.append(f"{text} for {rows}, as no {name} is given.")
    return limits


def _about_mapping(sheet: Sheet, mapping: Mapping[str, str]) -> list[str]:
    """A settings file may name columns that this export lacks. One that should give an input is told."""
    headers = [
        part for column in sheet.columns.values() for part in (column.header, *column.header.split(" / "))
    ]
    present = {
        key(text) for header in (*headers, *sheet.ignored) for text in (header, split_header(header)[0])
    }
    absent = [
        quoted(header)
        for header, name in mapping.items()
        if name != IGNORE and {key(header), key(name)}.isdisjoint(present)
    ]
    return (
        [f"The settings name columns that the schedule lacks: {listed(absent)}."]
        if absent and headers
        else []
    )


def _first_cells(sheet: Sheet) -> dict[str, list[str]]:
    cells = {column.header: column.cells for column in sheet.columns.values()}
    cells |= dict.fromkeys(sheet.ignored, ())
    cells |= {column.header: column.cells for column in sheet.unknown}
    return {
        header: list(dict.fromkeys(map(str, filter(None, texts[:_ROWS_SAMPLED]))))[:_CELLS_SHOWN]
        for header, texts in cells.items()
    }


def _told(
    database: Database, settings: Settings | None, inputs: Mapping[str, Any], options: Mapping[str, object]
) -> tuple[SettingsEntry, dict[str, Any]]:
    """The settings with the caller's own options laid over them, and the inputs for all rows."""
    content, entry = content_of(database), settings.entry if settings else SettingsEntry()
    filed = standard_names(content, entry.inputs)
    typed = {name: raw for name, raw in standard_names(content, inputs).items() if raw is not None}
    given = inline_lists(content, filed | typed)
    changes = {name: value for name, value in options.items() if value}
    changes["inputs"] = {name: as_saved(raw) for name, raw in given.items()}
    if settings and settings.listings:
        changes["listings"] = [str(path) for path in settings.listings]
    if REQUIRED in filed and REQUIRED in typed:
        # As a group of all rows, the file's rating still holds where it is the stricter.
        changes["group"] = [*entry.group, GroupEntry(where={}, inputs={REQUIRED: filed[REQUIRED]})]
    return entry.model_copy(update=changes), given


def check_schedule(
    database: Database,
    schedule: "Tabular | None",
    code: str | None,
    inputs: Mapping[str, Any],
    *,
    design: bool = False,
    mapping: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    project: str | None = None,
    settings: Settings | None = None,
    progress: Progress = lambda task, done, total: None,
) -> Check:
    """A fault in the whole file or in `inputs` raises `Refusal`. One in a row is that member's verdict.

    Without a `schedule`, the inputs describe one member, which is sized if it has no thickness.
    """
    with in_use.scope() as files_read:
        if settings and settings.listings:
            database = database.with_listings(list(settings.listings))
        engine = database._engine
        columns = (settings.entry.columns if settings else {}) | {
            str(header): str(name) for header, name in (mapping or {}).items()
        }
        options = {
            "code": code,
            "design": design,
            "sheet": None if sheet is None else str(sheet),
            "encoding": encoding,
            "project": project,
            "columns": columns,
        }
        told, given = _told(database, settings, inputs, options)
        if not told.code:
            raise bad_input(f"Name the code to check against: {listed(codes(engine.content), 'or')}.", "code")
        rules = code_named(engine.content, told.code)
        shared = (inputs, settings.entry.inputs if settings else {}, *(group.inputs for group in told.group))
        check_axes(rules, set().union(*shared))
        columns, headings_aside = without_headings(columns)
        columns, remarks_aside = without_headings(columns, REMARK)
        if schedule is None:
            table = one_row()
        else:
            table = table_of(schedule, rules, told, columns, required=list(mapping or ()))
    table, remarks = with_case_forces(table, rules, given)
    read = read_schedule(engine, rules, table, given, told, headings_aside, remarks_aside)
    judge = Judge(rules, read, Asker(engine, read.system, (FIRE, REQUIRED), progress))
    rated, sizer, sizing = judge.run(), Sizer(judge), told.design or schedule is None
    sizer.run([judged for judged in rated if is_too_thin(judged) or (sizing and lacks_thickness(judged))])
    Slips(read.texts, table, read.rows, read.shared, list(columns)).try_all(judge.judge)
    offer_routes(judge, rated)
    if schedule is None:
        add_least_thickness(sizer, read.designs[0])
    members = [_member(table, row, judged) for row, judged in enumerate(read.rows)]
    tie_load_cases(table, members, engine.content.vocabulary, remarks)
    totals, about_totals = totals_of(judge, table, members)
    needs = needs_of(judge, read.designs, sizing, table.unknown) + gather_unknown_listings(members)
    return Check(
        members=members,
        designs=read.designs,
        code=rules.source.to_dict(),
        calculated_by=rules.calculator.to_dict(),
        limits=rules.limits + _unchecked(rules, members),
        project=told.project or None,
        date=datetime.date.today().isoformat(),
        release=database.release,
        file=table.name,
        sha256=table.sha256,
        sheet=table.sheet,
        inputs=dict(told.inputs),
        columns={name: column.header for name, column in table.columns.items()},
        ignored_columns=[header for header in table.ignored if header not in read.selectors],
        set_aside=table.set_aside
        + [f"{HEADING}:{words}" for words in headings_aside]
        + [f"{REMARK}:{words}" for words in remarks_aside],
        passed_over=passed_over(table.unknown, members, read.selectors),
        skipped_rows=table.skipped,
        notes=table.notes
        + read.notes
        + about_totals
        + _about_mapping(table, columns)
        + _about_marks(members),
        thickness_unit=rules.thickness_unit,
        index=None if table.name is not None else getattr(schedule, "index", None),
        needs=sorted(needs, key=lambda need: -len(need.members)),
        totals=totals,
        settings=settings if settings and (settings.file or settings.entry != SettingsEntry()) else None,
        told=told,
        is_single=schedule is None,
        first_cells=_first_cells(table),
        files_read=files_read,
    )
