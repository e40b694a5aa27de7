"""A workbook in the Structural Analysis Format: members, cross-sections and materials on three sheets."""

import re
from collections.abc import Iterator

from steelfire_db.files.grid import Row
from steelfire_db.files.headers import Headings, key
from steelfire_db.files.members import models
from steelfire_db.files.members.models import Model, ModelMember, Records
from steelfire_db.files.remarks import speaks_of_fire
from steelfire_db.files.workbook import Workbook
from steelfire_db.refusal import bad_input, quoted

_MEMBER_SHEETS = ("StructuralCurveMember", "StructuralCurveMemberRib")
_SECTIONS, _MATERIALS, _VARYING = (
    "StructuralCrossSection",
    "StructuralMaterial",
    "StructuralCurveMemberVarying",
)
_OWN_SHEET = re.compile(
    r"project|model|compositeshapedef|(?:structural|relconnects|result|nonlinear)\S+", re.I
)
_OWN_COLUMN = re.compile(
    r"name|type|crosssection|arbitrarydefinition|(?:internal)?nodes|segments|(?:begin|end)node|length|layer"
    r"|geometricalshape|lcs(?:rotation)?|coordinate[xyz]|systemline|.*eccentricity.*|behaviou?rinanalysis"
    r"|colou?r|(?:parent)?id|2dmember|alignment|typeofconnection|shapeoftherib|effectivewidth|width(?:left|right).*"
)
# The format's kinds of member that the vocabulary knows by another word. `General` says nothing.
_KINDS = {"general": "", "gablecolumn": "column", "secondarycolumn": "column", "roofbracing": "brace"}
_KINDS |= {"wallbracing": "brace", "trusschord": "truss", "trussdiagonal": "truss"}
_METALS = ("steel", "aluminium")
# For each parametric shape: its family, how many parameters it has, and their places in that family's name.
_SHAPES = {
    "circle": ("round", 1, (0,)),
    "pipe": ("CHS", 2, (0, 1)),
    "tube": ("RHS", 5, (0, 1, 2)),
    "irolled": ("I", 5, (0, 1, 3, 2)),
    "angle": ("angle", 5, (0, 1, 2)),
    "channel": ("channel", 5, (0, 1, 3, 2)),
    "ttee": ("tee", 5, (0, 1, 3, 2)),
    "tsection": ("tee", 4, (0, 1, 3, 2)),
}


def _records(book: Workbook, name: str) -> Records:
    found = book.find(name)
    header, *rows = (book.grid(found).rows if found else None) or [Row(0, [])]
    return Records(header.cells, (), rows, found or "")


def _by_dimensions(shape: str, sizes: list[str], unit: str) -> str:
    if shape == "rectangle" and len(sizes) == 2 and sizes[0] == sizes[1]:
        return models.sized("square", sizes[:1], unit)
    if shape == "isection" and len(sizes) == 6 and sizes[1] == sizes[2] and sizes[3] == sizes[4]:
        return models.sized("I", [sizes[0], sizes[1], sizes[5], sizes[3]], unit)
    family, count, places = _SHAPES.get(shape, ("", 0, ()))
    return models.sized(family, [sizes[place] for place in places], unit) if len(sizes) == count else ""


class _Saf:
    def __init__(self, book: Workbook) -> None:
        self.sections, self.materials, self.varying = (
            _records(book, name) for name in (_SECTIONS, _MATERIALS, _VARYING)
        )
        self.section_rows, self.material_rows = self.sections.by("Name"), self.materials.by("Name")
        self.varying_rows = self.varying.by("Name")

    def _material(self, section: Row | None) -> tuple[str, str]:
        """Its kind, and its kind with its grade. A composite section has several."""
        names = [name.strip() for name in self.sections.cell(section, "Material").split(";")]
        rows = [self.material_rows.get(name) for name in names]
        kinds = [self.materials.cell(row, "Type") or name for row, name in zip(rows, names, strict=True)]
        grades = [self.materials.cell(row, "Quality") for row in rows]
        described = (
            grade if key(kind) == "steel" and grade else f"{kind} {grade}"
            for kind, grade in zip(kinds, grades, strict=True)
        )
        return " and ".join(kinds), " and ".join(described).strip()

    def _section(self, row: Row | None, is_metal: bool) -> str:
        cell = self.sections.cell
        if profile := cell(row, "Profile"):
            return profile
        shape, sizes = cell(row, "Shape"), [size.strip() for size in cell(row, "Parameters").split(";")]
        unit = self.sections.unit("Parameters")
        named = _by_dimensions(key(shape), sizes, unit) if is_metal else ""
        return named or f"{shape} ({'; '.join(sizes)})".removesuffix("()").strip()

    def _varies_in_steel(self, name: str) -> bool:
        row = self.varying_rows.get(name)
        names = {part.strip() for cell in (row.cells if row else ()) for part in cell.split(",")}
        kinds = (self._material(self.section_rows[part])[0] for part in names & set(self.section_rows))
        return any("steel" in key(kind) for kind in kinds)

    def members(self, table: Records, headings: Headings) -> Iterator[ModelMember]:
        added = table.added(_OWN_COLUMN)
        length = models.with_unit(models.LENGTH, table.unit("Length"))
        for row in table.rows:
            name, kind = table.cell(row, "Cross section"), table.cell(row, "Type")
            section = self.section_rows.get(name)
            material, grade = self._material(section)
            cells = {
                models.MARK: table.cell(row, "Name"),
                models.SECTION: self._section(section, key(material) in _METALS) or name,
                models.MEMBER: _KINDS.get(key(kind), kind) if table.sheet == _MEMBER_SHEETS[0] else "beam",
                models.MATERIAL: grade,
                length: "" if table.cell(row, "Length") == "0" else table.cell(row, "Length"),
            }
            member = ModelMember(row.line, cells | models.cells_at(row, added), [material])
            member.remarks += self.sections.remarks(section, headings)
            member.remarks += self.materials.remarks(
                self.material_rows.get(self.sections.cell(section, "Material")), headings
            )
            if speaks_of_fire(layer := table.cell(row, "Layer"), headings.words):
                member.remarks.append(layer.replace("_", " "))
            if section is None:
                member.fault = f"Its cross-section {quoted(name)} is not on the sheet {_SECTIONS}."
            elif (varying := table.cell(row, "Arbitrary definition")) and (
                "steel" in key(material) or self._varies_in_steel(varying)
            ):
                member.fault = (
                    f"Its section varies along it ({quoted(varying)}). List its parts in a schedule."
                )
            yield member


def read_model(book: Workbook, names: list[str], headings: Headings) -> Model | None:
    """None where no sheet of the format's members is among `names`."""
    wanted = [sheet for sheet in _MEMBER_SHEETS if book.find(sheet) in names]
    if not wanted:
        return None
    if not book.find(_SECTIONS):
        raise bad_input(f"It is a SAF model without the sheet {_SECTIONS}, which names its sections.")
    model, tables = _Saf(book), [_records(book, sheet) for sheet in wanted]
    layouts = [models.as_layout(model.members(table, headings), headings, table.sheet) for table in tables]
    note = "It is a SAF model. Members were joined to their sections and materials. Loads were not read."
    sheets = [name for name in book.names if _OWN_SHEET.fullmatch(name)]
    return Model(layouts, sheets, [note], [name for name in sheets if key(name) == "project"])
