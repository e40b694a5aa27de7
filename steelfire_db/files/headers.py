"""Which column holds what: a header's name and its unit, as people write them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from steelfire_db import units
from steelfire_db.files.section_names import SectionNames
from steelfire_db.files.words import Words
from steelfire_db.packs.content import Content
from steelfire_db.packs.needs import SECTION
from steelfire_db.packs.quantity import Quantity
from steelfire_db.packs.vocabulary import Vocabulary
from steelfire_db.refusal import Refusal, bad_input, quoted, unknown

IGNORE = "ignore"
MARK, MEMBER, PROTECTION, THICKNESS = "mark", "member", "protection", "thickness"
_REQUIRED = "required_"
_LONGEST = 120
_PERCENT_SIGN = re.compile("[%％﹪]")
_CURRENCY_SIGN = re.compile("[$€£¥]")
_LEFT_OF_PERCENT = re.compile(r"\b(?:in|en)\b|[\[\](){}（）,_]", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"[(+−-]?[\d.½¼¾⅛⅜⅝⅞]")
_BRACKETED = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|\{(.*)\})", re.DOTALL)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BEFORE_UNIT = re.compile(r"\s+in\s+|\s*[,/:]\s*|[\s_]+")


class Field(NamedTuple):
    """A column that a reader looks for. One without a quantity is a label, kept as it was typed.

    `aliases` are its other headers, best first. `borrows` are headers of other fields, which are
    this one's where no cell under them is a choice of that field: `Profile` over `W12x106`.

    `bare` is the greatest amount that a number without a unit may be: it then has that amount's unit.
    A column is not read if it only repeats the `usual` value, or is `of_section` and has no unit.
    """

    name: str
    quantity: Quantity | None = None
    aliases: tuple[str, ...] = ()
    borrows: tuple[str, ...] = ()
    bare: str = ""
    usual: str = ""
    of_section: bool = False

    @property
    def numeric(self) -> bool:
        return self.quantity is not None and self.quantity.kind == "number"

    def takes(self, unit: str) -> bool:
        """Of the labels, only a length has a unit."""
        try:
            if self.quantity is not None and self.numeric:
                self.quantity.fit(unit)
            elif self.name == "length":
                units.fit(unit, "m")
            else:
                return False
        except Refusal:
            return False
        return True


class Heading(NamedTuple):
    """`rank` is 0 for a mapped header, 1 for the field's own name, and higher for its aliases."""

    field: Field
    unit: str
    rank: int


@lru_cache(maxsize=8192)
def key(text: str) -> str:
    """Headers match regardless of case, spaces and punctuation."""
    # The French N° is a number, and N is a force.
    folded = unicodedata.normalize("NFKC", text).casefold().replace("n°", "no")
    return re.sub(r"[\W_]+", "", folded) or text.strip()


def is_unit(text: str) -> bool:
    try:
        units.parse(text[:200])
    except Refusal:
        return False
    return bool(text)


def split_header(header: str) -> tuple[str, str]:
    found = (
        _BRACKETED.fullmatch(header.translate(_WIDE_BRACKETS).strip()) if len(header) <= _LONGEST else None
    )
    return (found[1], (found[2] or found[3] or found[4] or "").strip()) if found else (header, "")


class Headings:
    """`mapping` takes a header to a field's name, with or without a unit, or to `ignore`.

    The `words` and the `sections` are those of the release's `content`.
    """

    def __init__(
        self,
        fields: Iterable[Field],
        mapping: Mapping[str, str] | None = None,
        content: Content | None = None,
    ) -> None:
        self.words = Words((content.vocabulary if content else Vocabulary.of_sources({})).listed)
        self.sections = SectionNames(content)
        self.fields = {field.name: field for field in fields}
        self._named: dict[str, list[tuple[Field, int]]] = {}
        for field in self.fields.values():
            for rank, name in enumerate((field.name, *field.aliases), 1):
                self._named.setdefault(key(name), []).append((field, rank))
        for options in self._named.values():
            options.sort(key=lambda option: option[1])
        self.mapped = dict(self._mapped(str(header), str(name)) for header, name in (mapping or {}).items())
        self._options: dict[str, list[Heading]] = {}

    def _mapped(self, header: str, target: str) -> tuple[str, Heading | None]:
        if target.strip() in ("", IGNORE):
            return header, None
        if split_header(target)[0].strip() not in self.fields and split_header(header)[0] in self.fields:
            header, target = target, header
        name, unit = split_header(target)
        if key(name) not in self._named:
            raise unknown("name in --map", name, self.fields, "map")
        return header, Heading(self._named[key(name)][0][0], unit, 0)

    def mapped_as(self, header: str) -> str | None:
        """The entry of the mapping that names this header, with or without its unit."""
        if header in self.mapped:
            return header
        keys = (key(header), key(split_header(header)[0]))
        return next((header for wanted in keys for header in self.mapped if key(header) == wanted), None)

    def split(self, header: str) -> tuple[str, str]:
        """The name and the unit. Every spelling of percent, wherever it stands, is the unit `%`."""
        text = _PERCENT_SIGN.sub(" ", header)
        around = (text, "") if text != header else self.words.around("percent", header)
        if around is None:
            return split_header(header)
        return " ".join(_LEFT_OF_PERCENT.sub(" ", " ".join(around)).split()), "%"

    def read(self, header: str) -> Heading | None:
        return next(iter(self.options(header)), None)

    def options(self, header: str) -> list[Heading]:
        """Every field that the header can name, best first."""
        if not header or len(header) > _LONGEST:
            return []
        if header not in self._options:
            entry = self.mapped_as(header)
            self._options[header] = self._by_words(header) if entry is None else self._by_map(header, entry)
        return self._options[header]

    def _by_map(self, header: str, entry: str) -> list[Heading]:
        heading, unit = self.mapped[entry], self.split(header)[1]
        if heading is None:
            return []
        if heading.unit and heading.field.takes(unit) and unit and unit != heading.unit:
            raise bad_input(f"--map gives {quoted(header)} another unit than its header does.", "map")
        # A header such as `Hours` is nothing but its unit. One letter is more likely a symbol.
        word = header.strip().casefold()
        if not unit and len(word) > 2 and word.isalpha() and heading.field.takes(word):
            unit = word
        return [heading._replace(unit=heading.unit or unit)]

    def _by_words(self, header: str) -> list[Heading]:
        if _CURRENCY_SIGN.search(header) or self.words.within("currency", header):
            return []
        name, unit = self.split(header)
        if unit == "%" and key(name) in self._named:
            return self._with_unit(name, unit)
        if self.is_qualifier(unit):
            return self._qualified(f"{name} {unit}")
        if key(header) not in self._named and key(name) in self._named:
            return self._with_unit(name, unit) or self._qualified(header)
        for gap in _BEFORE_UNIT.finditer(header):
            start, rest = header[: gap.start()], header[gap.end() :]
            if (
                rest
                and key(start) in self._named
                and (key(header) not in self._named or not key(rest).isalnum())
            ):
                found = [option for option in self._with_unit(start, rest) if option.field.takes(rest)]
                if found:
                    return found
        if options := self._named.get(key(header)):
            return [Heading(field, unit if field.takes(unit) else "", rank) for field, rank in options]
        return self._qualified(header)

    def _with_unit(self, name: str, unit: str) -> list[Heading]:
        options = [Heading(field, unit, rank) for field, rank in self._named[key(name)]]
        if fitting := [option for option in options if unit and option.field.takes(unit)]:
            return fitting
        if not is_unit(unit):
            return options
        thickness = self.fields.get(THICKNESS)
        if options[0].field.name == PROTECTION and thickness and thickness.takes(unit):
            return [Heading(thickness, unit, options[0].rank + 1)]
        # With a unit that does not fit, a label, a symbol or `Required` means something else.
        is_loose = len(name) < 3 or self.is_qualifier(name)
        return [option for option in options if option.field.quantity and not is_loose]

    def is_qualifier(self, text: str) -> bool:
        return self.words.is_one("provided", text) or self.words.is_one("required", text)

    def _qualified(self, header: str) -> list[Heading]:
        """`Provided` leaves a name its field, and `Required` makes it the field of that requirement."""
        for qualifier in ("provided", "required"):
            if around := self.words.around(qualifier, header):
                rest = re.sub(r"\(\s*\)|^[\s.,:/-]+|[\s.,:/-]+$", "", " ".join(around))
                name, unit = self.split(rest)
                # Alone over a length, either word speaks of the thickness.
                is_length = not name and THICKNESS in self.fields and self.fields[THICKNESS].takes(unit)
                options = self._by_words(f"{THICKNESS} {rest}" if is_length else rest)
                return list(filter(None, (self._as(qualifier, option) for option in options)))
        return []

    def _as(self, qualifier: str, option: Heading) -> Heading | None:
        name = option.field.name
        if name.startswith(_REQUIRED):
            field = option.field if qualifier == "required" else None
        else:
            field = self.fields.get(_REQUIRED + name) if qualifier == "required" else option.field
        return None if field is None else Heading(field, option.unit, option.rank + 1)

    def recognises(self, field: Field, cell: str) -> bool:
        """Whether the cell is of the field's kind. A number may still lack its unit."""
        if field.name == SECTION:
            return self.sections.is_one(cell)
        if field.quantity is None or field.quantity.kind not in ("number", "choice", "flag", "list"):
            return True
        return bool(field.numeric and _STARTS_AS_NUMBER.match(cell)) or field.quantity.knows(cell)

    def count(self, cells: Iterable[str]) -> int:
        """How many fields these cells would head."""
        return len({heading.field.name for cell in cells if (heading := self.read(cell))})

    def nearest(self, header: str) -> str | None:
        import difflib

        # Only a slip in typing: `Blast` is no `Last`, and `Angle` no `Länge`.
        typed = key(split_header(header)[0])[:_LONGEST]
        names = [name for name in self._named if name[:1] == typed[:1]]
        close = difflib.get_close_matches(typed, names, 1, 0.85)
        return self._named[close[0]][0][0].name if close else None
