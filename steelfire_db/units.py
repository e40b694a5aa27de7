"""Units as engineers spell them, resolved to SI. The one module that knows pint.

A spelling is split into single names here, because pint reads `W/mK` as watts per millikelvin
and evaluates arithmetic in unit strings. pint then defines each name, once.
"""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from steelfire_db.refusal import bad_input, quoted

Dimension = tuple[float, ...]


class Unit(NamedTuple):
    """`si = value * factor + offset`. `system` is si, us, technical, or empty where shared."""

    factor: float
    offset: float
    dimension: Dimension
    system: str = ""

    def to_si(self, value: Any) -> Any:
        return value * self.factor + self.offset if self.offset else value * self.factor

    def from_si(self, value: Any) -> Any:
        return (value - self.offset) / self.factor if self.offset else value / self.factor


_BASES = ("[length]", "[mass]", "[time]", "[temperature]")
_NO_DIMENSION = (0.0, 0.0, 0.0, 0.0)
_TEMPERATURE = (0.0, 0.0, 0.0, 1.0)

# Spelling to pint's name, where pint lacks the spelling or means something else by it.
_RENAMED = {
    "C": "degC",
    "F": "degF",
    "R": "degR",
    "hr": "h",
    "hrs": "h",
    "mins": "min",
    "Minuten": "min",
    "Std": "h",
    "Stunde": "h",
    "Stunden": "h",
    "heure": "h",
    "heures": "h",
    "Zoll": "in",
    "microns": "micron",
    "sec": "s",
    "lbs": "lb",
    "kips": "kip",
    "cal": "cal_it",
    "kcal": "kcal_it",
    "Mcal": "Mcal_it",
    "Gcal": "Gcal_it",
    "calorie": "cal_it",
    "kilocalorie": "kcal_it",
    "megacalorie": "Mcal_it",
    "Btu": "Btu_it",
    "british_thermal_unit": "Btu_it",
    "kp": "kgf",
    "Mp": "tf",
    "mil": "thou",
    "mils": "thou",
    "%": "percent",
}
_COMPOUNDS = {
    "mK": "m*K",
    "kgK": "kg*K",
    "mh": "m*h",
    "Nm": "N*m",
    "Nmm": "N*mm",
    "kNm": "kN*m",
    "tm": "tf*m",
    "pcf": "lb/ft^3",
    "psf": "lb/ft^2",
    "plf": "lb/ft",
    "klf": "kip/ft",
}
_PLAIN = (
    "m cm mm in inch inches ft feet foot kg g t lb s min minute minutes h hour hours K degC degF degR "
    "N kN MN kgf tf lbf kip Pa kPa MPa GPa psi ksi J kJ MJ GJ W kW MW"
)
_SPELLINGS = {name.lower(): name for name in (*_PLAIN.split(), *_RENAMED, *_COMPOUNDS)}
# Written with exactly these capitals, they are other SI units than their case-blind match.
_CASE_MATTERS = frozenset({"Mm", "mPa", "mN", "mJ", "mW", "nm", "mp"})
_AMBIGUOUS = {"ton": "t (1000 kg) or kip", "tons": "t (1000 kg) or kip", "mt": "tf*m or t"}
_US = re.compile(r"inch|foot|pound|kip|british|fahrenheit|rankine|thou|yard", re.IGNORECASE)
_TECHNICAL = re.compile(r"calorie|force_(kilogram|metric_ton)")
_SHARED = re.compile(r"second|minute|hour|day|percent")

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_REWRITES = (
    ("℃", "°C"),
    ("℉", "°F"),
    ("º", "°"),
    ("**", "^"),
    ("k/ft", "kip/ft"),
    ("½", "^0.5"),
    ("''", '"'),
    ('"', " in"),
    ("″", " in"),
    ("”", " in"),
    ("'", " ft"),
    ("′", " ft"),
    ("’", " ft"),
)
_DEGREES = re.compile(r"(?:°|(?<![a-z_])deg(?:rees?)?) ?([CFRK])(?![a-z])", re.IGNORECASE)
_TOKEN = re.compile(
    r"\s*(?:(?P<name>[A-Za-zµμ_%]+)(?:\s*\^\s*(?P<power>-?\d(?:\.\d+)?|\(-?\d(?:\.\d+|/[1-9])?\))"
    r"|(?P<suffix>-?\d(?:\.5)?))?|(?P<mark>[/()])|[*·⋅×.-]|1(?=\s*/))"
)

_names: dict[str, Unit] = {}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _define(name: str) -> Unit:
    registry = _registry()
    try:
        full_name = registry.get_name(name)
        factor, root = registry.get_root_units(full_name, check_nonmult=False)
        factor *= registry.Quantity(1.0, root).to_base_units().magnitude
        offset = registry.Quantity(0.0, full_name).to_base_units().magnitude
        powers = registry.get_dimensionality(full_name)
    except Exception:  # pint raises many unrelated types for a name it cannot read
        raise bad_input(f"Unknown unit {quoted(name)}.") from None
    if not set(powers) <= set(_BASES) or (not powers and full_name != "percent"):
        raise bad_input(f"The unit {quoted(name)} ({full_name}) has no use here.")
    system = "us" if _US.search(full_name) else "technical" if _TECHNICAL.search(full_name) else "si"
    return Unit(
        float(f"{factor:.15g}"),
        float(f"{offset:.15g}"),
        tuple(float(powers.get(base, 0)) for base in _BASES),
        "" if _SHARED.search(full_name) else system,
    )


def _named(name: str) -> Unit:
    if name.lower() in _AMBIGUOUS:
        raise bad_input(f"The unit {quoted(name)} is ambiguous: write {_AMBIGUOUS[name.lower()]}.")
    if name not in _CASE_MATTERS:
        name = _SPELLINGS.get(name.lower(), name)
    if name in _COMPOUNDS:
        return parse(_COMPOUNDS[name])
    name = _RENAMED.get(name, name)
    if name not in _names:
        _names[name] = _define(name)
    return _names[name]


def _exponent(text: str | None) -> float:
    numerator, _, denominator = (text or "1").strip("()").partition("/")
    return float(numerator) / float(denominator or 1)


def _terms(text: str) -> list[tuple[Unit, float]]:
    """Each named unit with its power. All that follows a slash divides, as in `Btu/h·ft·°F`."""
    spelling = text.translate(_SUPERSCRIPTS)
    for old, new in _REWRITES:
        spelling = spelling.replace(old, new)
    spelling = _DEGREES.sub(lambda found: " K" if found[1] in "Kk" else f" deg{found[1].upper()}", spelling)
    spelling = spelling.replace(" per ", "/").strip()
    terms: list[tuple[Unit, float]] = []
    outer_signs, sign, position = [1], 1, 0
    while position < len(spelling):
        token = _TOKEN.match(spelling, position)
        if token is None or (token["mark"] == ")" and len(outer_signs) == 1):
            raise bad_input(f"Cannot read the unit {quoted(text)}.")
        position = token.end()
        if token["name"]:
            terms.append((_named(token["name"]), sign * _exponent(token["power"] or token["suffix"])))
        elif token["mark"] == "/":
            sign = -outer_signs[-1]
        elif token["mark"] == "(":
            outer_signs.append(sign)
        elif token["mark"] == ")":
            sign = outer_signs.pop()
    if len(outer_signs) > 1 or len(terms) > 8 or (spelling.strip("-") and not terms):
        raise bad_input(f"Cannot read the unit {quoted(text)}.")
    return terms


def _leading_system(systems: set[str]) -> str:
    return next((system for system in ("us", "technical", "si") if system in systems), "")


@lru_cache(maxsize=4096)
def parse(text: str) -> Unit:
    """Only a temperature unit that stands alone keeps its offset."""
    terms = _terms(text)
    if len(terms) == 1 and terms[0][1] == 1:
        return terms[0][0]
    factor, dimension = 1.0, list(_NO_DIMENSION)
    for unit, power in terms:
        factor *= unit.factor**power
        dimension = [
            total + exponent * power for total, exponent in zip(dimension, unit.dimension, strict=True)
        ]
    return Unit(factor, 0.0, tuple(dimension), _leading_system({unit.system for unit, _ in terms}))


@lru_cache(maxsize=4096)
def fit(text: str, like: str, difference: bool = False) -> Unit:
    """The unit `text` for a quantity measured in `like`.

    A mass stands for its weight where a force is wanted (`t`, `kg/cm2`), and a temperature
    `difference` converts without the offset.
    """
    unit, wanted = parse(text), parse(like).dimension
    if unit.dimension != wanted:
        gravity = _named("standard_gravity")
        weight = tuple(a + b for a, b in zip(unit.dimension, gravity.dimension, strict=True))
        if weight != wanted or unit.dimension[1] != 1 or unit.dimension[2] != 0:
            needs = f"a unit such as {like}" if any(wanted) else "a pure number"
            if not text.strip():
                raise bad_input(f"It has no unit: it needs {needs}.")
            raise bad_input(f"The unit {quoted(text)} has the wrong dimension: it needs {needs}.")
        return Unit(unit.factor * gravity.factor, 0.0, wanted, "us" if unit.system == "us" else "technical")
    if not difference and wanted == _TEMPERATURE and text.strip().lower().startswith("delta_"):
        raise bad_input(f"The unit {quoted(text)} is a temperature difference, not a temperature.")
    return unit._replace(offset=0.0) if difference else unit


def split_pint(value: Any) -> tuple[Any, str] | None:
    """The magnitude and the unit's spelling, if `value` is a pint quantity of any registry."""
    if not hasattr(value, "unit_items"):
        return None
    return value.magnitude, "*".join(
        name if power == 1 else f"{name}^{power:g}" for name, power in value.unit_items()
    )


def definitions() -> dict[str, Unit]:
    """The common names and those met so far, to be cached so that a question needs no pint."""
    for name in (*_SPELLINGS.values(), "standard_gravity"):
        _named(name)
    return dict(_names)


def restore(saved: Mapping[str, Any]) -> None:
    for name, (factor, offset, dimension, system) in saved.items():
        _names.setdefault(name, Unit(factor, offset, tuple(dimension), system))
