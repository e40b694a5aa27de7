"""The columns, beams and members of an IFC model, as the rows of a schedule."""

import re
from functools import cache

import ifcopenshell
from ifcopenshell import entity_instance as Entity
from ifcopenshell.util import element as elements

from steelfire_db.files.grid import Skipped, stored
from steelfire_db.files.headers import Headings, key
from steelfire_db.files.layout import Layout
from steelfire_db.files.members import models
from steelfire_db.files.members.ifc_properties import Properties, Property
from steelfire_db.files.members.ifc_sections import Shape
from steelfire_db.files.members.materials import LEFT_OUT
from steelfire_db.files.members.models import ModelMember
from steelfire_db.files.remarks import is_telling, speaks_of_fire
from steelfire_db.refusal import listed, quoted
from steelfire_db.units import parse

_KINDS = {"IfcColumn": "column", "IfcBeam": "beam", "IfcMember": ""}
# Other classes under which programs export steel. They count where they name a section.
_OTHER_CLASSES = ("IfcBuildingElementProxy", "IfcPile")
_MEMBER_TYPES = {"BRACE": "brace", "STRUT": "brace", "POST": "column", "PURLIN": "beam", "RAFTER": "beam"}
_MEMBER_TYPES |= {"CHORD": "truss", "TIEBAR": "tension"}
_NOT_THE_FRAME = ("IfcStair", "IfcRamp", "IfcRailing", "IfcCurtainWall", "IfcWindow", "IfcDoor")
_MARKS = ("mark", "partmark", "assemblymark", "kennzeichen")
_LENGTHS = ("length", "cutlength", "span")
_RATING = "Fire rating"
_SECTION_NAMES = ("profile", "reference")
# Tekla writes STEEL/S235JR.
_KIND_OF = re.compile(r"(?<=^STEEL)/")
_EXTERNAL = "isexternal"


def _in_unit(metres: float, unit: str) -> str:
    return stored(float(f"{metres / parse(unit).factor:.9g}"))


class IfcMembers:
    def __init__(self, model: ifcopenshell.file, headings: Headings) -> None:
        self.model, self.headings = model, headings
        self._is_input = cache(self._names_an_input)
        self._is_telling = cache(lambda name: is_telling(name, headings.words))
        self._states = cache(lambda text: speaks_of_fire(text, headings.words))
        described = (*_MARKS, *_LENGTHS, *_SECTION_NAMES, _EXTERNAL)
        self.properties = Properties(
            model,
            lambda part: key(part.name) in described or self._is_input(part.name) or self._is_remark(part),
        )
        self.long_unit, self.short_unit = ("ft", "in") if self.properties.is_us else ("m", "mm")

    def _names_an_input(self, name: str) -> bool:
        """A bare `Thickness` is the steel's own, so a property must speak of fire, or be mapped."""
        return self.headings.mapped_as(name) is not None or self.headings.words.within_a_word("fire", name)

    def _is_remark(self, part: Property) -> bool:
        # A template fills an unused property with its name.
        if part.text == part.name:
            return False
        if self._is_input(part.name) or (part.metres is not None and not self._is_input(part.group)):
            return False
        return self._is_telling(part.name) or self._states(part.text) or self._states(part.group)

    def _remarks(self, element: Entity, properties: list[Property], names: list[str]) -> list[str]:
        """What may bear on it, but gives no input. A name may say more than its section."""
        remarks = [name for name in names if self._states(name) or name == element.Description]
        for part in filter(self._is_remark, properties + self._of_assembly(element)):
            size = part.metres and f"{_in_unit(part.metres, self.short_unit)} {self.short_unit}"
            group = f"{part.group}; " if self._states(part.group) else ""
            remarks.append(f"{group}{part.name}: {size or part.text}".replace("_", " "))
        return remarks

    def _of_assembly(self, element: Entity) -> list[Property]:
        """Tekla puts a rating on the assembly, and not on its parts."""
        whole = elements.get_aggregate(element)
        return self.properties.of(whole) if whole and whole.is_a("IfcElementAssembly") else []

    def _input(self, part: Property) -> tuple[str, str] | None:
        """Its header and its cell."""
        if not self._is_input(part.name):
            is_exterior = key(part.name) == _EXTERNAL and part.text == "true"
            has_use = "exterior_member" in self.headings.fields
            return ("Exterior member", part.text) if is_exterior and has_use else None
        if part.metres is not None:
            return models.with_unit(part.name, self.short_unit), _in_unit(part.metres, self.short_unit)
        return (_RATING if key(part.name) == key(_RATING) else part.name), part.text

    def _inputs(self, element: Entity, properties: list[Property]) -> dict[str, list[str]]:
        of_assembly = self._of_assembly(element)
        values: dict[str, list[str]] = {}
        for header, text in dict.fromkeys(filter(None, map(self._input, properties + of_assembly))):
            values.setdefault(header, []).append(text)
        return values

    def _mark(self, element: Entity, named: dict[str, Property]) -> str:
        if stated := next((named[word].text for word in _MARKS if word in named), ""):
            return stated
        name = element.Name or ""
        is_mark = re.search(r"\d", name) and ":" not in name and not self.headings.sections.first_in(name)
        return str(name if is_mark else element.Tag or name or element.GlobalId)

    def _length(self, shape: Shape, named: dict[str, Property]) -> str:
        stated = (named[word].metres for word in _LENGTHS if word in named)
        metres = next(filter(None, stated), shape.extruded_length * (self.properties.metres or 0))
        return _in_unit(metres, self.long_unit) if metres > 0 else ""

    def _member(self, element: Entity, kind: str) -> ModelMember:
        properties, shape = self.properties.of(element), Shape(element)
        named = {key(part.name): part for part in reversed(properties)}
        materials = (
            _KIND_OF.sub(" ", part.Name or "").strip() for part in elements.get_materials(element) if part
        )
        # Revit writes <Unnamed> for none.
        material = " and ".join(dict.fromkeys(name for name in materials if name and name[0] != "<"))
        names = shape.names([named[word].text for word in _SECTION_NAMES if word in named])
        metres = self.properties.metres if self.headings.words.within("steel", material) else None
        section, fault = shape.section(names, metres, self.headings.sections)
        storey = elements.get_container(element, ifc_class="IfcBuildingStorey")
        cells = {
            models.MARK: self._mark(element, named),
            models.SECTION: section,
            models.MEMBER: kind or _MEMBER_TYPES.get(elements.get_predefined_type(element) or "", ""),
            models.MATERIAL: material,
            models.LEVEL: (storey.Name if storey else "") or "",
            models.with_unit(models.LENGTH, self.long_unit): self._length(shape, named),
        }
        for header, values in self._inputs(element, properties).items():
            cells[header] = values[0]
            if len(values) > 1:
                fault = f"The model gives {quoted(header)} as {listed(map(quoted, values))}."
        return ModelMember(
            element.id(), cells, [material, *names], fault, self._remarks(element, properties, names)
        )

    def _whole_of(self, element: Entity) -> str | None:
        """The stair, railing or curtain wall that it is a part of."""
        whole = elements.get_aggregate(element)
        return str(whole.is_a()) if whole and any(map(whole.is_a, _NOT_THE_FRAME)) else None

    def lay_out(self) -> Layout:
        members, parts = [], []
        for ifc_class, kind in (_KINDS | dict.fromkeys(_OTHER_CLASSES, "")).items():
            for element in self.model.by_type(ifc_class):
                member = self._member(element, kind)
                is_named = self.headings.sections.is_one(member.cells[models.SECTION])
                if not is_named and (whole := self._whole_of(element)) and ifc_class in _KINDS:
                    text = f"{member.cells[models.MARK]} names no section, and is a part of an {whole}."
                    parts.append(Skipped(element.id(), LEFT_OUT, text))
                elif is_named or ifc_class in _KINDS:
                    members.append(member)
        layout = models.as_layout(sorted(members, key=lambda member: member.line), self.headings)
        return layout._replace(skipped=sorted(layout.skipped + parts))
