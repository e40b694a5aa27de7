"""The columns that a check looks for in a schedule."""

from steelfire_db.checks.compliance.code import NEEDED, REQUIRED, Code
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.files.headers import Field
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal

MARK, COUNT, LENGTH, LOAD_CASE = _LABELS = ("mark", "count", "length", "load_case")
PROTECTION, MATERIAL = "protection", "material"
_FIRST = (MARK, SECTION, PROTECTION, "thickness")
RESTRAINED = "restrained"
# Columns of ratings, each for the members with this value of `restrained`.
BY_RESTRAINT = {"restrained_rating": True, "unrestrained_rating": False}
_ALSO_RATINGS = ("assembly rating", "beam rating", "h", "hr", "hrs", "hours", "min", "minutes")


def leaves_axis_open(code: Code, header: str) -> bool:
    """A code that only sets a load against the section has no axes of its own to read `My` by."""
    return bool(code.capacities and topics().either_axis.search(header_words(header)))


def _materials(code: Code) -> list[str]:
    tables = code.content.about("table", MATERIAL)
    has_table = any(table.startswith(f"{code.calculator.id}/") for table in tables)
    return code.content.choices_in(MATERIAL, code.calculator) if has_table else []


def choice_of(code: Code, name: str, text: str) -> str:
    """The choice that the text is, or nothing. A material must be one of the code's own tables."""
    quantity = code.content.quantity(name)
    try:
        choice = str(quantity.read(text)) if quantity.knows(text) else ""
    except Refusal:
        return ""
    return choice if name != MATERIAL or (choice and choice in _materials(code)) else ""


def _rating_by_restraint(code: Code, name: str) -> Field:
    """`Unrestrained rating`, `Fire rating (unrestrained)`, `Unrestrained (hr)`."""
    restraint = name.partition("_")[0]
    ratings = (*code.content.vocabulary.headers(REQUIRED), *_ALSO_RATINGS)
    headers = [f"{restraint} {rating}" for rating in ratings]
    headers += [f"{rating} {restraint}" for rating in ratings]
    return Field(name, code.content.quantity(REQUIRED), tuple(headers))


def _usual(code: Code, name: str) -> str:
    """A constant of steel, as the calculation has it."""
    if not code.content.vocabulary.is_listed("constant-of-steel", name):
        return ""
    sources = code.content.scope(code.calculator)
    return next((str(source.defaults[name]) for source in sources if name in source.defaults), "")


def schedule_fields(code: Code) -> list[Field]:
    ratings = [_rating_by_restraint(code, name) for name in BY_RESTRAINT if RESTRAINED in code.inputs]
    fields = [
        Field(
            name,
            None if name in _LABELS else code.content.quantity(name),
            tuple(
                header
                for header in code.content.vocabulary.headers(name)
                if not leaves_axis_open(code, header)
            ),
            code.content.vocabulary.borrows(name),
            bare=code.entry.bare.get(name, ""),
            usual=_usual(code, name),
            of_section=code.content.vocabulary.is_listed("figure-of-section", name),
        )
        for name in dict.fromkeys((*_FIRST, *sorted(code.inputs), *_LABELS))
        if name in _LABELS or not (code.is_internal(name) or name == NEEDED)
    ]
    return fields + ratings
