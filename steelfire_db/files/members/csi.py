"""A workbook from ETABS or SAP2000. Each sheet is one table, under a title that starts with `TABLE:`."""

import re
from collections import Counter
from collections.abc import Iterator

from steelfire_db.files.cells import tidy
from steelfire_db.files.grid import Row, Skipped
from steelfire_db.files.headers import Headings, is_unit, key
from steelfire_db.files.members import models
from steelfire_db.files.members.materials import LEFT_OUT
from steelfire_db.files.members.models import Model, ModelMember, Records
from steelfire_db.files.remarks import speaks_of_fire
from steelfire_db.files.workbook import Workbook
from steelfire_db.refusal import bad_input, quoted

_TITLE = "TABLE:"
# Patterns for a table's title, without its spaces and punctuation. Of the members' tables, the first serves.
_ASSIGNMENTS = "frameassign(ment)?ssect.*|framesectionassignments"
_DESIGNS = "steeldesign1summarydata.*|steel(frame)?designsummary.*|steelframesummary.*"
_MEMBERS = ("frameassign(ment)?ssummary", _ASSIGNMENTS, _DESIGNS)
_OVERWRITES = "frameassign(ment)?smaterialoverwrites?"
_KINDS = "(beam|column|brace)(object)?connectivity(data)?|connectivityframe"
_SECTIONS = "framesectionpropertydefinitions.*|framesections|framesectionproperties01general"
_MATERIALS = "materialproperties(general|summary|01general|steeldata|steel|03asteeldata)"
_GROUPS = "groupassignments|groups2assignments"
_OTHER_TABLES = f"programcontrol|elementforces.*|{_KINDS}|{_SECTIONS}|{_MATERIALS}"
_OWN_COLUMN = re.compile(
    r"story|label|uniquename|frame|designtype|length|(?:analysis|design)section|sectionproperty|shape|sectiontype"
    r"|autoselect(?:list)?|(?:anal|design)sect|matprop|materialoverwrite|designprocedure|guid|tower|axisangle|useroffsets"
    r"|maxstationspacing|minnumber(?:of)?stations|releases|modifiers|propertymodifiers|endoffsets?|automesh|hinges"
    r"|np(?:sect(?:type|len|rd))|pier|spandrel|(?:line)?springs?|addedmass|cardinalpoint"
)
_FRAME = ("Unique Name", "Frame")
_ANALYSED = ("Analysis Section", "AnalSect", "Section Property")
_DESIGNED = ("Design Section", "DesignSect")
_DEPTH, _WIDTH = ("Total Depth", "t3", "Outside Diameter"), ("Top Flange Width", "Total Width", "t2")
_WEB, _FLANGE = ("Web Thickness", "Wall Thickness", "tw"), ("Top Flange Thickness", "Flange Thickness", "tf")
_BOTTOM = {_WIDTH: ("Bottom Flange Width", "t2b"), _FLANGE: ("Bottom Flange Thickness", "tfb")}
# For a shape that dimensions define: its family, the sizes in its name, and the sizes that must be equal.
_SHAPES = {
    "iwideflange": ("I", (_DEPTH, _WIDTH, _WEB, _FLANGE), tuple(_BOTTOM.items())),
    "tube": ("RHS", (_DEPTH, _WIDTH, _WEB), ((_WEB, _FLANGE),)),
    "pipe": ("CHS", (_DEPTH, _WEB), ()),
}


def _records(book: Workbook, name: str, headings: Headings) -> Records:
    """Under the title stand the header and, if any column has a unit, a row of units."""
    header, *rows = book.grid(name).rows[1:] or [Row(0, [])]
    units = ["" if headings.words.is_one("no-unit", cell) else cell for cell in rows[0].cells] if rows else []
    if rows and not units[0] and not any(cell[:1].isdigit() and not is_unit(cell) for cell in units):
        return Records(header.cells, units, rows[1:], name)
    return Records(header.cells, (), rows, name)


def _groups(tables: list[Records], headings: Headings) -> dict[str, list[str]]:
    """By frame, the names of those of its groups that speak of fire: `COLS_3HR`."""
    groups: dict[str, list[str]] = {}
    for table in tables:
        for row in table.rows:
            name, kind = table.cell(row, "Group Name"), key(table.cell(row, "Object Type"))
            if kind in ("frame", "line", "column", "beam", "brace") and speaks_of_fire(name, headings.words):
                frame = table.cell(row, "Object Unique Name", "Unique Name", "Object Label")
                groups.setdefault(frame, []).append(name.replace("_", " "))
    return groups


class _Facts:
    """The rows that several tables have about the same things."""

    def __init__(self, tables: list[Records], *keys: str) -> None:
        self._tables = [(table, table.by(*keys)) for table in tables]

    def amount(self, thing: str, *names: str) -> tuple[str, str]:
        for table, rows in self._tables:
            if thing and (cell := table.cell(rows.get(thing), *names)):
                return cell, table.unit(*names)
        return "", ""

    def cell(self, thing: str, *names: str) -> str:
        return self.amount(thing, *names)[0]

    def remarks(self, thing: str, headings: Headings, but: str = "") -> list[str]:
        tables = ((table, rows.get(thing)) for table, rows in self._tables if thing and table.sheet != but)
        return [text for table, row in tables for text in table.remarks(row, headings)]

    def sheet(self, thing: str) -> str:
        return next((table.sheet for table, rows in self._tables if thing and thing in rows), "")


class _Csi:
    def __init__(self, book: Workbook, titles: dict[str, str], members: Records, headings: Headings) -> None:
        def tables(pattern: str) -> list[Records]:
            return [_records(book, name, headings) for name in titles if re.fullmatch(pattern, titles[name])]

        self.table, self.headings = members, headings
        self.frames = _Facts(tables(f"{_ASSIGNMENTS}|{_DESIGNS}|{_OVERWRITES}"), *_FRAME)
        self.lines = _Facts(tables(_KINDS), *_FRAME)
        self.sections = _Facts(tables(_SECTIONS), "Name", "SectionName")
        self.materials = _Facts(tables(_MATERIALS), "Material", "Name")
        self.groups = _groups(tables(_GROUPS), headings)
        self.repeated = {
            label
            for label, count in Counter(members.cell(row, "Label") for row in members.rows).items()
            if count > 1
        }

    def _fact(self, row: Row, *names: str) -> str:
        cells = (self.table.cell(row, *names), self.frames.cell(self.table.cell(row, *_FRAME), *names))
        return next(filter(None, (tidy(cell, self.headings.words) for cell in cells)), "")

    def _by_dimensions(self, name: str, shape: str) -> str:
        form = next(
            (form for word, form in _SHAPES.items() if re.fullmatch(f"(steel|box)?{word}", key(shape))), None
        )
        if form is None or key(self.sections.cell(name, "From File")) == "yes":
            return ""
        family, sizes, pairs = form
        if any(
            self.sections.cell(name, *other) not in ("", self.sections.cell(name, *one))
            for one, other in pairs
        ):
            return ""
        unit = self.sections.amount(name, *_DEPTH)[1]
        return models.sized(family, [self.sections.cell(name, *size) for size in sizes], unit)

    def _section(self, name: str, shape: str, is_steel: bool) -> str:
        """A user may have named it `COL1`. The catalogue's name, or else its dimensions, say what it is."""
        section = self.sections.cell(name, "Section in File", "SectInFile") or name
        if is_steel and not self.headings.sections.is_one(section):
            section = self._by_dimensions(name, shape) or section
        return self.headings.sections.in_family(shape, section)

    def _material(self, name: str) -> dict[str, str]:
        kind, (strength, unit) = self.materials.cell(name, "Type"), self.materials.amount(name, "Fy")
        if kind and key(kind) != "steel":
            return {models.MATERIAL: f"{kind} {name}"}
        if not (strength and unit):
            return {models.MATERIAL: self.materials.cell(name, "Grade") or name}
        is_other = self.headings.words.within("other-metal", f"{name} {self.materials.cell(name, 'Grade')}")
        return {models.MATERIAL: name if is_other else "", models.with_unit("Yield strength", unit): strength}

    def _mark(self, row: Row) -> str:
        """A label is that of a line in plan, and recurs on each storey."""
        label, story = self.table.cell(row, "Label"), self.table.cell(row, "Story")
        return (
            f"{label} ({story})"
            if story and label in self.repeated
            else label or self.table.cell(row, *_FRAME)
        )

    def members(self) -> Iterator[ModelMember]:
        added = self.table.added(_OWN_COLUMN)
        for row in self.table.rows:
            frame = self.table.cell(row, *_FRAME)
            name = self._fact(row, *_DESIGNED) or self._fact(row, *_ANALYSED)
            shape = self.sections.cell(name, "Shape") or self._fact(row, "Shape", "Section Type")
            stated = self._fact(row, "MatProp", "Material Overwrite")
            material = (
                self.sections.cell(name, "Material") if key(stated) in ("", "default", "none") else stated
            )
            kind = self.materials.cell(material, "Type")
            joined = re.match("beam|column|brace", key(self.lines.sheet(frame)))
            length, unit = self.table.cell(row, "Length"), self.table.unit("Length")
            if not length:
                length, unit = self.lines.amount(frame, "Length")
            cells = {
                models.MARK: self._mark(row),
                models.SECTION: self._section(name, shape, key(kind) == "steel"),
                models.MEMBER: self._fact(row, "Design Type") or (joined[0] if joined else ""),
                models.LEVEL: self.table.cell(row, "Story"),
                models.with_unit(models.LENGTH, unit): length,
            }
            cells |= self._material(material) | models.cells_at(row, added)
            remarks = self.frames.remarks(frame, self.headings, but=self.table.sheet)
            remarks += self.sections.remarks(name, self.headings) + self.groups.get(frame, [])
            yield ModelMember(row.line, cells, [kind, shape, material], remarks=remarks)


def _is_null(member: ModelMember) -> bool:
    """A line that only carries loads or guides the mesh."""
    return key(member.cells[models.SECTION]) == "none"


def read_model(book: Workbook, names: list[str], headings: Headings) -> Model | None:
    """None where the sheets that are wanted are not the programs' tables, or are one that stands alone."""
    titles = {name: book.title(name) for name in book.names}
    titles = {name: key(title[len(_TITLE) :]) for name, title in titles.items() if title.startswith(_TITLE)}
    matches = (name for pattern in _MEMBERS for name in names if re.fullmatch(pattern, titles.get(name, "")))
    sheet = next(matches, None)
    if sheet is None:
        is_export = any(re.fullmatch(_OTHER_TABLES, title) for title in titles.values())
        if is_export and len(names) > 1 and names == book.visible and titles.keys() >= set(names):
            raise bad_input(
                "It is an export of ETABS or SAP2000 without the table that gives each frame its section. "
                "Export 'Frame Assignments - Summary' or 'Frame Section Assignments' too, "
                "or name a sheet with --sheet."
            )
        return None
    table = _records(book, sheet, headings)
    members = list(_Csi(book, titles, table, headings).members())
    layout = models.as_layout((member for member in members if not _is_null(member)), headings, sheet)
    nulls = [
        Skipped(line.line, LEFT_OUT, f"{line.cells[models.MARK]} has the section 'None'.")
        for line in members
        if _is_null(line)
    ]
    note = f"It is from ETABS or SAP2000. Its members are those on {quoted(sheet)}. Forces were not read."
    covers = [
        name
        for name, title in titles.items()
        if title == "projectinformation" or speaks_of_fire(title, headings.words)
    ]
    return Model([layout._replace(skipped=sorted(layout.skipped + nulls))], list(titles), [note], covers)
