"""Cells that were read, but that the schedule as a whole suggests were meant otherwise.

A member that passes is judged again as they may have been meant, and keeps its pass only if it survives that.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from steelfire_db.checks.compliance.code import CRITICAL, THICKNESS, UTILISATION
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.design import FAIL, INVALID, PASS, Design
from steelfire_db.checks.compliance.reading.fields import LOAD_CASE
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.replies import Inputs
from steelfire_db.engine.restating import MEMBER
from steelfire_db.files.headers import split_header
from steelfire_db.files.sheet import Sheet
from steelfire_db.refusal import listed, quoted

_MOMENTS = _MAJOR, _MINOR = ("bending_moment", "minor_bending_moment")
_SHEARS = ("shear_force", "minor_shear_force")
_SHEAR_BY_AXIS = re.compile(r"v ?[yz]")
# Each is headers that stand together in the exports of STAAD or RISA, whose z is the strong axis.
_OTHER_PROGRAMS = (("l/c",), ("fx",), ("beam", "node"), ("y shear",), ("z shear",), ("sec", "torque"))
_PROGRAM_NAMES = re.compile(r"(?<![a-z])(?:staad|risa)(?![a-z])", re.IGNORECASE)
_SIDES = "exposed_sides"
_KILO, _PERCENT = 1000, 100
# In kelvin. Only a member with next to no load stands 1100 °C.
_UNLOADED = 1373.0


class _Reading(NamedTuple):
    """`inputs` are all that the design would then have. `stops` says whether a result takes the pass away."""

    design: Design
    inputs: Inputs
    fields: Sequence[str]
    doubt: str
    way_out: str
    stops: Callable[[Design], bool]


def _does_not_pass(trial: Design) -> bool:
    return trial.verdict != PASS


def _fails(trial: Design) -> bool:
    return trial.verdict == FAIL


def _fails_in_fire(trial: Design) -> bool:
    """A load that the member could not bear cold is not the one that was meant."""
    return trial.verdict == FAIL and trial.achieved is not None


def _critical_temperature(design: Design) -> float:
    """Zero where the rating rests on none."""
    found = design.found.get("rating")
    values = [found.show.pick(node.value) for node in found.nodes_of([CRITICAL])] if found else []
    return float(min(filter(None, values), default=0.0))


def _swapped(inputs: Inputs, pairs: Sequence[tuple[str, str]]) -> Inputs:
    other = {name: twin for pair in pairs for name, twin in (pair, pair[::-1])}
    return {other.get(name, name): text for name, text in inputs.items()}


class Slips:
    """`rows` has each row's design, `shared` the inputs for all rows, and `mapped` the headers of --map."""

    def __init__(
        self, texts: Texts, sheet: Sheet, rows: Sequence[Design], shared: Inputs, mapped: Sequence[str]
    ) -> None:
        self._texts, self._sheet, self._rows, self._shared = texts, sheet, rows, shared
        self._mapped = {header_words(split_header(header)[0]) for header in mapped}
        self._passing = [
            design for design in dict.fromkeys(rows) if design.verdict == PASS and design.required
        ]

    def _open_headers(self, names: Sequence[str], words: re.Pattern[str]) -> list[str]:
        """The headers that give these by the letter of an axis, which the user has not explained."""
        headers = []
        for name in names:
            header = self._sheet.columns[name].header if name in self._sheet.columns else ""
            said = header_words(split_header(header)[0])
            if words.search(said) and said not in self._mapped:
                headers.append(header)
        return headers

    def _sign_of_program(self) -> str:
        sheet = self._sheet
        headers = [column.header for column in sheet.columns.values()] + sheet.ignored
        names = {" ".join(split_header(header)[0].lower().split()): header for header in headers}
        for together in _OTHER_PROGRAMS:
            if names.keys() >= set(together):
                return f"programs that write {listed(quoted(names[name]) for name in together)} often have"
        named = _PROGRAM_NAMES.search(f"{sheet.name} {sheet.sheet}")
        return f"{named[0]} has" if named else ""

    def _leans_to_minor(self) -> bool:
        """Whether the greater moment is the minor one in more rows than not."""
        lead = 0
        for design in self._rows:
            major, minor = (
                abs(self._texts.number(name, design.inputs[name])) if name in design.inputs else 0.0
                for name in _MOMENTS
            )
            lead += (minor > major) - (major > minor)
        return lead > 0

    def _other_axes(self) -> list[_Reading]:
        headers = self._open_headers(_MOMENTS, topics().either_axis)
        if not headers:
            return []
        program = self._sign_of_program()
        if not (program or self._leans_to_minor()):
            return []
        sign = program or "the sizes of the moments suggest"
        doubt = f"The Eurocode has y as the strong axis, but {sign} z. With the axes the other way round"
        way_out = (
            f"Say with --map which axis {listed(map(quoted, headers), 'and')} bend about: "
            f"{_MAJOR} is the strong one, and {_MINOR} the weak."
        )
        pairs = [_MOMENTS, _SHEARS] if self._open_headers(_SHEARS, _SHEAR_BY_AXIS) else [_MOMENTS]
        stops = _does_not_pass if program else _fails
        return [
            _Reading(design, _swapped(design.inputs, pairs), _MOMENTS, doubt, way_out, stops)
            for design in self._passing
            if not design.inputs.keys().isdisjoint(_MOMENTS)
        ]

    def _kind(self, design: Design) -> object:
        return self._texts.says(MEMBER, design.inputs.get(MEMBER, ""))

    def _free_columns(self) -> list[_Reading]:
        """Three sides for all rows are those of the beams, under their floor."""
        has_three = self._texts.says(_SIDES, self._shared[_SIDES]) != 4 if _SIDES in self._shared else False
        if not has_three or all(self._kind(design) != "beam" for design in dict.fromkeys(self._rows)):
            return []
        column = self._sheet.columns.get(_SIDES)
        inheriting = {design for row, design in enumerate(self._rows) if not (column and column.values[row])}
        doubt = f"The {_SIDES} for all rows may be meant for the beams alone. On 4 sides"
        way_out = f"If a wall shields it, give {_SIDES} in its own row."
        return [
            _Reading(design, design.inputs | {_SIDES: "4"}, [_SIDES], doubt, way_out, _does_not_pass)
            for design in self._passing
            if design in inheriting
            and design.inputs.get(_SIDES) == self._shared[_SIDES]
            and self._kind(design) in ("column", "brace", "tension")
        ]

    def _slight_loads(self) -> list[_Reading]:
        """Newtons for kilonewtons, or a 1 to fill the cell. Among load cases, a slight one is usual."""
        if LOAD_CASE in self._sheet.columns:
            return []
        code, readings = self._texts.code, []
        for design in self._passing:
            if CRITICAL in design.inputs or _critical_temperature(design) < _UNLOADED:
                continue
            greater, slip = {}, _PERCENT if UTILISATION in design.inputs else _KILO
            for name in design.inputs.keys() & set(code.loads):
                number, unit = code.content.quantity(name).amount(design.inputs[name])
                greater[name] = f"{number * slip:.12g} {unit}".strip()
            doubt = f"Its load is next to none, and may be in the wrong unit. With {slip:,} times as much"
            way_out = f"If the load is right, give a {CRITICAL} beside it."
            readings.append(
                _Reading(design, design.inputs | greater, sorted(greater), doubt, way_out, _fails_in_fire)
            )
        return readings

    def try_all(self, judge: Callable[[Sequence[Design]], object]) -> None:
        readings = self._other_axes() + self._free_columns() + self._slight_loads()
        trials = []
        for design, inputs, *_ in readings:
            sized = (
                {THICKNESS: f"{design.thickness:.12g} {self._texts.code.thickness_unit}"}
                if design.sized
                else {}
            )
            trials.append(Design(design.number, inputs | sized, pinned=design.pinned))
        if trials:
            judge(trials)
        for reading, trial in zip(readings, trials, strict=True):
            design = reading.design
            if design.verdict == PASS and reading.stops(trial):
                design.settle(INVALID, f"{reading.doubt}: {trial.reason} {reading.way_out}", reading.fields)
                design.achieved, design.at_least = None, False
