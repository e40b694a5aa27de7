"""The properties of an IFC element that a check can use, as plain text."""

import math
from collections.abc import Callable
from typing import NamedTuple

import ifcopenshell
from ifcopenshell import entity_instance as Entity
from ifcopenshell.util import element as elements
from ifcopenshell.util import unit as ifc_units

from steelfire_db.files.grid import stored
from steelfire_db.units import parse

_LENGTH_TYPES = ("IfcLengthMeasure", "IfcPositiveLengthMeasure", "IfcNonNegativeLengthMeasure")


class Property(NamedTuple):
    """A length in a model that states its units has `metres` too. `group` is the name of its set."""

    name: str
    text: str
    metres: float | None = None
    group: str = ""


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return stored(value) if isinstance(value, int | float) else str(value).strip()


def _inner(part: Entity) -> list[Entity]:
    return list(part.HasProperties) if part.is_a("IfcComplexProperty") else [part]


class Properties:
    """Each set is read once. `metres` is the model's unit of length, which `is_us` if feet or inches."""

    def __init__(self, model: ifcopenshell.file, is_wanted: Callable[[Property], bool]) -> None:
        self._is_wanted = is_wanted
        self._sets: dict[int, list[Property]] = {}
        is_stated = model.by_type("IfcProject") and ifc_units.get_project_unit(model, "LENGTHUNIT")
        self.metres = float(ifc_units.calculate_unit_scale(model)) if is_stated else None
        self.is_us = any(math.isclose(self.metres or 0, parse(unit).factor) for unit in ("in", "ft"))
        self._metre = model.create_entity("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")

    def of(self, element: Entity) -> list[Property]:
        """Its own, then those of its type that it does not overrule."""
        links = (link for link in element.IsDefinedBy if link.is_a("IfcRelDefinesByProperties"))
        found = [part for link in links for part in self._in_set(link.RelatingPropertyDefinition)]
        stated = {part.name for part in found}
        element_type = elements.get_type(element)
        inherited = self._in_set(element_type.HasPropertySets or ()) if element_type else []
        return found + [part for part in inherited if part.name not in stated]

    def _in_set(self, group: Entity | tuple[Entity, ...]) -> list[Property]:
        if isinstance(group, tuple):
            return [part for inner in group for part in self._in_set(inner)]
        if group.is_a("IfcPropertySetDefinitionSet"):
            return self._in_set(tuple(group.wrappedValue))
        if group.id() not in self._sets:
            if group.is_a("IfcPropertySet"):
                parts = group.HasProperties
            else:
                parts = group.Quantities if group.is_a("IfcElementQuantity") else ()
            flat = (inner for part in parts or () for inner in _inner(part))
            read = (self._read(part)._replace(group=group.Name or "") for part in flat if part.Name)
            self._sets[group.id()] = [part for part in read if part.text and self._is_wanted(part)]
        return self._sets[group.id()]

    def _read(self, part: Entity) -> Property:
        if part.is_a("IfcQuantityLength"):
            return self._length(part, part.LengthValue)
        if part.is_a("IfcPropertySingleValue") and (value := part.NominalValue) is not None:
            if value.is_a() in _LENGTH_TYPES:
                return self._length(part, value.wrappedValue)
            return Property(part.Name, _text(value.wrappedValue))
        several = getattr(part, "EnumerationValues", None) or getattr(part, "ListValues", None) or ()
        return Property(part.Name, " / ".join(_text(value.wrappedValue) for value in several))

    def _length(self, part: Entity, value: float) -> Property:
        if part.Unit:
            return Property(part.Name, _text(value), ifc_units.convert_unit(value, part.Unit, self._metre))
        return Property(part.Name, _text(value), None if self.metres is None else value * self.metres)
