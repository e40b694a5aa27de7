"""A publication: its bibliography, its standing, and what it draws on."""

import re
from fnmatch import fnmatchcase
from typing import Any, NamedTuple, NotRequired, TypedDict

from steelfire_db.packs.bibliography import Reference
from steelfire_db.packs.erratum import Erratum
from steelfire_db.packs.items import Body, Written, as_list, qualified

_STANDING = {
    "current": "is a current code or standard",
    "superseded": "is an earlier edition of a code, which some jurisdictions still adopt",
    "historic": "is a historic source, not a current code",
    "reference": "is reference data, not a code",
}
_READING = {
    "original": "its figures were read in the original",
    "second-hand": "its figures were read second-hand, not in an official copy",
    "own": "its figures are its authors' own",
}
_IN_SHORT = {
    "current": "a current code",
    "superseded": "an earlier edition of a code",
    "historic": "historic, not a current code",
    "reference": "reference data",
    "original": "read in the original",
    "second-hand": "read second-hand",
    "own": "its authors' own figures",
}
# What an edition takes from the one that it builds on, unless it states its own.
_INHERITED = ("units", "defaults", "default_methods", "insists_on", "compliance")


class Advisory(TypedDict):
    on: list[str]
    ask: str
    answer_as: NotRequired[dict[str, str]]
    unless: NotRequired[dict[str, Written]]


class Plausible(NamedTuple):
    """The range that a code sets for a stated value, where all the choices in `when` are so."""

    of: str
    valid: str
    when: dict[str, Written | list[Written]]


class Coverage(NamedTuple):
    """An item of the publication, with the full ids of the rules and tables that implement it."""

    item: str
    by: list[str]
    unavailable: str
    note: str


class Source:
    def __init__(self, source_id: str, body: Body) -> None:
        self.id = source_id
        self.body = body
        self.title: str = body["title"]
        written = body["bibliography"]
        self.reference = None if isinstance(written, str) else Reference.of(written)
        self.bibliography: str = self.reference.text if self.reference else written
        self.standing: str = body["standing"]
        self.reading: str = body["reading"]
        self.precedence: int = body["precedence"]
        self.note: str = body.get("note", "")
        self.aliases: list[str] = body.get("aliases", [])
        edition: Body = body.get("edition", {})
        self.builds_on: str | None = edition.get("builds_on")
        self.differs_in: list[str] = edition.get("differs_in", [])
        self._renumbered: dict[str, str] = edition.get("renumbered", {})
        self._confirmed: list[str] = as_list(edition.get("confirmed"))
        self.draws_on: list[str] = [*as_list(self.builds_on), *body.get("draws_on", [])]
        self.shared: bool = body.get("shared", False)
        self.units: str = body.get("units", "si")
        self.defaults: dict[str, Written] = body.get("defaults", {})
        self.default_methods: list[str] = body.get("default_methods", [])
        self.insists_on: list[str] = body.get("insists_on", [])
        self.advisories: list[Advisory] = body.get("advisory", [])

    def inheriting(self, base: "Source") -> "Source":
        return Source(self.id, {key: base.body[key] for key in _INHERITED if key in base.body} | self.body)

    def renumber(self, text: str) -> str:
        """With this edition's numbers for those of its base. 704.1 takes in 704.1.2, but not 704.10."""
        if not self._renumbered:
            return text
        numbers = "|".join(map(re.escape, sorted(self._renumbered, key=len, reverse=True)))
        return re.sub(rf"(?<![\w.])(?:{numbers})(?!\d)", lambda found: self._renumbered[found[0]], text)

    def confirms(self, locator: str) -> bool:
        """Whether a witness shows that this edition has the provision as it is cited."""
        return not self.builds_on or any(fnmatchcase(locator, pattern) for pattern in self._confirmed)

    @property
    def in_force(self) -> bool:
        return self.standing in ("current", "superseded")

    @property
    def coverage(self) -> list[Coverage]:
        items = []
        for entry in self.body.get("coverage", ()):
            by = [qualified(self.id, name) for name in as_list(entry.get("by"))]
            items.append(Coverage(entry["item"], by, entry.get("unavailable", ""), entry.get("note", "")))
        return items

    def plausible_for(self, source_id: str) -> list[Plausible]:
        """If it is a code that calculates by that source: its ranges that depend on choices alone."""
        code = self.body.get("compliance", {})
        if (code.get("calculate_by") or self.id) != source_id:
            return []
        return [
            Plausible(entry["of"], entry["valid"], entry.get("when", {}))
            for entry in code.get("range", ())
            if entry.keys() <= {*Plausible._fields, "because"}
        ]

    @property
    def errata(self) -> list[Erratum]:
        return [Erratum.of(self.id, "", entry) for entry in self.body.get("erratum", ())]

    @property
    def statement(self) -> str:
        return f"{self.title} {_STANDING[self.standing]}; {_READING[self.reading]}."

    @property
    def short_statement(self) -> str:
        return f"{_IN_SHORT[self.standing]}; {_IN_SHORT[self.reading]}"

    def to_dict(self) -> dict[str, Any]:
        names = ("id", "title", "bibliography", "standing", "reading", "statement")
        reference = self.reference.to_dict() if self.reference else None
        return {**{name: getattr(self, name) for name in names}, "reference": reference}
