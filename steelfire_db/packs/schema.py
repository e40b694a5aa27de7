"""The shape of the TOML files. docs/packs.md and docs/rules.md explain each key."""

from typing import Annotated, Any, Literal, Self, get_type_hints

from pydantic import BaseModel, ConfigDict, Field, StringConstraints, create_model, model_validator

from steelfire_db.packs.bibliography import Reference
from steelfire_db.packs.compliance import ComplianceEntry
from steelfire_db.packs.kinds import KINDS
from steelfire_db.packs.verification import FurnaceTestEntry, VerifyEntry

Text = Annotated[str, StringConstraints(pattern=r"^[^\x00]*[^\s\x00][^\x00]*$")]
Id = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9.-]*$", max_length=80)]
Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$", max_length=80)]
Value = str | bool | int | float
Inputs = dict[Name, Value]
Attested = Literal["original", "confirmed", "unconfirmed", "own"]
KeyMode = Literal["exact", "band", "linear"]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)


class QuantityEntry(Strict):
    meaning: Text
    kind: Literal["number", "choice", "flag", "text", "section", "list", "history"] = "number"
    unit: str = ""
    us: str = ""
    technical: str = ""
    bounds: str = ""
    difference: bool = False
    favourable: Literal["higher", "lower"] | None = None
    check_given: bool = False
    intermediate: bool = False
    result: bool = False
    round_up: bool = False
    choices: list[Text] = []
    aliases: dict[str, Text] = {}
    open: bool = False
    free: bool = False
    fields: list[Name] = []
    default: Value | None = None
    alternatives: list[Value] | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.kind in ("number", "history") and "unit" not in self.model_fields_set:
            raise ValueError("a number needs 'unit'; a pure number's is \"\"")
        if self.check_given and not self.favourable and self.kind != "choice":
            raise ValueError("'check_given' needs 'favourable'")
        if (self.kind == "list") != bool(self.fields):
            raise ValueError("a list, and only a list, has 'fields'")
        return self


class Fault(Strict):
    correction: str = ""
    side: Literal["unsafe", "impossible", "suspected", "safe", "negligible", "none"]
    evidence: Text


class LooseErratum(Fault):
    locator: Text
    printed: str


class CellErratum(Fault):
    row: dict[str, str]
    column: Text
    printed: str


class RuleErratum(Fault):
    printed: Text
    locator: Text | None = None
    printed_formula: Text | None = None


class Advisory(Strict):
    on: list[Name]
    ask: Name
    answer_as: dict[Name, Name] = {}
    unless: Inputs = {}


class Coverage(Strict):
    item: Text
    by: list[Text] = []
    unavailable: Text | None = None
    note: Text | None = None

    @model_validator(mode="after")
    def _one_or_other(self) -> Self:
        if bool(self.by) == bool(self.unavailable):
            raise ValueError("give either 'by' or 'unavailable'")
        return self


class EditionEntry(Strict):
    builds_on: Id
    differs_in: list[Name] = []
    renumbered: dict[Text, Text] = {}
    confirmed: Text | list[Text] = []


_SHAPES_OF_REFERENCE = get_type_hints(Reference) | {
    "title": Text,
    "doi": Annotated[str, StringConstraints(pattern=r"^10\.[^\s{}\\]+$")],
}
_FIELDS_OF_REFERENCE: dict[str, Any] = {
    name: (shape, Reference._field_defaults.get(name, ...)) for name, shape in _SHAPES_OF_REFERENCE.items()
}
BibliographyEntry = create_model("BibliographyEntry", __base__=Strict, **_FIELDS_OF_REFERENCE)


class SourceEntry(Strict):
    title: Text
    bibliography: Text | BibliographyEntry  # type: ignore[valid-type]
    standing: Literal["current", "superseded", "historic", "reference"]
    reading: Literal["original", "second-hand", "own"]
    precedence: Annotated[int, Field(ge=0, le=1_000_000)]
    note: Text | None = None
    aliases: list[Id] = []
    draws_on: list[Id] = []
    edition: EditionEntry | None = None
    shared: bool = False
    units: Literal["si", "us", "technical"] = "si"
    defaults: Inputs = {}
    default_methods: list[Id] = []
    insists_on: list[Name] = []
    erratum: list[LooseErratum] = []
    advisory: list[Advisory] = []
    coverage: list[Coverage] = []
    compliance: ComplianceEntry | None = None
    verify: list[VerifyEntry] = []
    furnace_test: list[FurnaceTestEntry] = []


class ColumnEntry(Strict):
    name: Text
    title: Text | None = None
    quantity: Name | None = None
    unit: str = ""
    key: KeyMode | None = None
    at: dict[Name, Value | list[Value]] = {}
    words: dict[str, Value | list[Value]] = {}
    gaps: dict[str, Text] = {}
    ditto: bool = False
    added: bool = False
    note: Text | None = None

    @model_validator(mode="after")
    def _key_has_quantity(self) -> Self:
        if self.key and not self.quantity:
            raise ValueError("a key needs 'quantity'")
        return self


class TableEntry(Strict):
    title: Text
    cite: Text
    note: Text | None = None
    attested: Attested | None = None
    attestation: Text | None = None
    worked_example: bool = False
    decimal: Literal[".", ","] = "."
    extends: Text | None = None
    across: dict[Name, KeyMode] = {}
    hold_ends: list[Name] = []
    label: list[Text] = []
    column: list[ColumnEntry] = []
    erratum: list[CellErratum] = []

    @model_validator(mode="after")
    def _has_layout(self) -> Self:
        if bool(self.column) == bool(self.extends):
            raise ValueError("give either columns or 'extends'")
        if len({column.name for column in self.column}) < len(self.column):
            raise ValueError("two columns have one name")
        return self


class Conditional(Strict):
    when: dict[Name, Value | list[Value]] = {}
    unless: dict[Name, Value | list[Value]] = {}
    test: Text | None = None
    given: Name | list[Name] = []
    absent: Name | list[Name] = []


class Warn(Conditional):
    message: Text
    brief: Text | None = None
    side: Literal["unsafe", "confirm", "safe"] = "confirm"
    voids: bool = False
    stops_pass: bool = False


class Limit(Conditional):
    valid: dict[Name, str] = {}
    holds: Text | None = None
    message: Text | None = None
    cite: Text | None = None
    status: Literal["out-of-range", "not-applicable", "not-reached", "bad-input"] = "out-of-range"
    own: bool = False
    firm: bool = False
    if_known: bool = False
    fails_cold: bool | Text = False
    attested: Attested | None = None

    @model_validator(mode="after")
    def _says_why(self) -> Self:
        if not self.valid and not self.message:
            raise ValueError("a limit without 'valid' needs a 'message'")
        return self


class SymbolEntry(Strict):
    use: Text
    with_: Inputs = Field(default={}, alias="with")
    without: list[Name] = []


class Example(Strict):
    name: Text
    given: Inputs
    expect: Value
    within: Value | None = None
    because: Text | None = None
    ask: Name | None = None
    independent: bool = False
    erratum: Fault | None = None


class _AnyRule(Conditional):
    """The keys that rules of every kind share."""

    gives: Name
    cite: Text
    title: Text | None = None
    note: Text | None = None
    attested: Attested | None = None
    attestation: Text | None = None
    method: Id | list[Id] = []
    overrides: Text | list[Text] = []
    fallback: Annotated[int, Field(ge=0, le=100)] = 0
    assumed: bool = False
    assume: Inputs = {}
    symbols: dict[str, Text | SymbolEntry] = {}
    let: dict[str, Text] = {}
    unit: str = ""
    valid: dict[Name, str] = {}
    limit: list[Limit] = []
    warn: list[Warn] = []
    erratum: list[RuleErratum] = []
    example: list[Example] = []

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        keys = self.model_fields_set
        kinds = [kind for kind in KINDS if kind != "step"]
        if len(keys.intersection(kinds)) != 1:
            raise ValueError(f"a rule has exactly one of {', '.join(kinds)}")
        if "step" in keys and not keys & {"solver", "formula"}:
            raise ValueError("'step' goes with a solver, or has 'gas' and goes with a formula")
        if getattr(self, "fails_cold", False) and "refuse" not in keys:
            raise ValueError("'fails_cold' goes with 'refuse', or into a limit or 'solve'")
        is_sum = {"over", "formula"} <= keys and "step" not in keys
        if ("over" in keys or getattr(self, "carry", None)) and not is_sum:
            raise ValueError("'over' goes with a formula, and 'carry' with 'over'")
        return self


_KEYS_OF_KINDS: dict[str, Any] = {
    key: (shape, None) for kind in KINDS.values() for key, shape in get_type_hints(kind.Keys).items()
}
RuleEntry = create_model("RuleEntry", __base__=_AnyRule, **_KEYS_OF_KINDS)
