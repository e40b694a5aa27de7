"""What a check needs before it can judge its rows: once for each cause, and not once for each row."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field

from steelfire_db.checks.compliance.code import ACHIEVED, CRITICAL, REQUIRED, THICKNESS, Code
from steelfire_db.checks.compliance.concerns.mention import COLUMN, HEADING, INPUT
from steelfire_db.checks.compliance.concerns.topics import header_words, topics
from steelfire_db.checks.compliance.design import INVALID, Design, Member
from steelfire_db.checks.compliance.reading.fields import MATERIAL, PROTECTION, choice_of
from steelfire_db.checks.compliance.verdicts import Judge
from steelfire_db.engine.restating import MEMBER, forces
from steelfire_db.files.columns import Unread
from steelfire_db.packs.kinds.listed import LISTING
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import MISSING_INPUT, Refusal, listed, quoted

WORD, OTHER = "word", "other"
_MOST_CHOICES = 16
_LONGEST_WAY = 5
_ROWS_SAMPLED, _MOST_OFFERED = 100, 2
# Any of these describes the steel in place of its name.
_FIGURES = ("w_over_d", "section_factor", "a_over_p", "heated_perimeter", "mass_per_length", "section_shape")
# People know the force, and seldom the stress that it makes.
_FORCE_OF = {"bending_stress": "bending_moment", "axial_stress": "axial_load"}
_WORDY = ("choice", "flag", "section")


@dataclass
class Need:
    """`kind` says what is asked for, and `name` of what.

    | `input` | a value for the quantity `name`, or for one in `instead` |
    | `word` | what `words` mean as a value of the quantity `name` |
    | `column`, `heading` | what the column or the heading `name` is, or that it is to be ignored |
    | `other` | something to be mended in the schedule |

    `ways` are the sets of inputs of which any one would meet the need for an input.
    """

    kind: str
    name: str
    message: str
    words: str = ""
    choices: list[str] = field(default_factory=list)
    instead: list[str] = field(default_factory=list)
    members: list[Member] = field(default_factory=list, repr=False)
    ways: Sequence[Sequence[str]] = ()

    def __str__(self) -> str:
        count = len(self.members)
        first = self.members[0].mark or f"row {self.members[0].row}"
        return f"{self.message} ({first if count == 1 else f'{count:,} members, from {first}'})"

    def to_dict(self) -> dict[str, object]:
        names = ("kind", "name", "message", "words", "choices", "instead")
        return {name: getattr(self, name) for name in names} | {
            "rows": [member.row for member in self.members]
        }


def _choices(code: Code, name: str) -> list[str]:
    kind = code.content.quantity(name).kind
    if kind == "choice":
        return code.content.choices_in(name, code.source_of(name))
    return ["true", "false"] if kind == "flag" else []


def _input(code: Code, name: str, ways: Sequence[Sequence[str]] = ()) -> Need:
    quantity, choices = code.content.quantity(name), _choices(code, name)
    sentences = [f"Give {name}: {quantity.meaning[:1].lower()}{quantity.meaning[1:]}"]
    if 0 < len(choices) <= _MOST_CHOICES:
        sentences.append(f"It is one of {listed(choices, 'or')}.")
    if ways:
        sentences.append(f"Or give {'; or '.join(listed(way) for way in ways)}.")
    if name == THICKNESS:
        sentences.append("Or have it sized with --design.")
    instead = list(dict.fromkeys(other for way in ways for other in way))
    return Need(INPUT, name, " ".join(sentences), choices=choices, instead=instead, ways=[[name], *ways])


def _either(code: Code, ways: Sequence[Sequence[str]]) -> Need:
    if len(ways) == 1 and len(ways[0]) == 1:
        return _input(code, ways[0][0])
    name, *others = dict.fromkeys(name for way in ways for name in way)
    return Need(INPUT, name, f"Give {'; or '.join(listed(way) for way in ways)}.", instead=others, ways=ways)


def _forces_first(code: Code, ways: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """Before each way that has a stress stands the same way with its force."""
    ordered: list[Sequence[str]] = []
    for way in ways:
        with_forces = tuple(_FORCE_OF.get(name, name) for name in way)
        if code.inputs.issuperset(with_forces):
            ordered.append(with_forces)
        ordered.append(tuple(way))
    return list(dict.fromkeys(ordered))


def _lacking(code: Code, design: Design, refusal: Refusal, sizing: bool) -> Iterator[Need]:
    is_loaded = any(map(code.is_load, design.inputs))
    # These were stated, and are asked about as words that could not be read.
    unread = set(design.faults).union(*map(code.content.vocabulary.stood_for, design.faults))
    # Until the kind of member is known, what else it lacks would be a guess.
    lacking = ["member"] if "member" in refusal.fields else list(refusal.fields)
    ways_out = () if "member" in lacking else refusal.or_else
    with_listing = next((way for way in ways_out if LISTING in way), lacking)
    if tested := [name for name in lacking if name not in with_listing]:
        message = f"Give listing, and its rows with --listings FILE. Or give {listed(tested)}."
        yield Need(INPUT, LISTING, message, instead=tested, ways=[[LISTING], tested])
        lacking = [name for name in lacking if name not in tested]
    for name in lacking:
        if name not in code.inputs or name in unread or (sizing and name == THICKNESS):
            continue
        if name in _FIGURES and SECTION in design.faults:
            continue
        offered = [*refusal.instead.get(name, ()), *(refusal.or_else if len(refusal.fields) == 1 else ())]
        offered = _forces_first(code, offered)
        ways = [way for way in offered if 0 < len(way) <= _LONGEST_WAY and code.barred.isdisjoint(way)]
        if any(unread.issuperset(way) for way in ways):
            continue
        # Whoever gives a load wants the critical temperature calculated, and not asked for.
        if ways and (name in code.barred or (name == CRITICAL and is_loaded)):
            yield _either(code, ways)
        else:
            yield _input(code, name, ways)


def _basics(code: Code, design: Design, sizing: bool) -> Iterator[Need]:
    """The rules ask for one thing at a time, and a model has no protection in it at all."""
    stated = {*design.inputs, *design.faults}
    if stated.isdisjoint((SECTION, *_FIGURES)):
        message = "It names no section. Give section, or say with --map which column has it."
        yield Need(INPUT, SECTION, message, ways=[[SECTION]])
    if stated and stated.isdisjoint(("protection", "layers")):
        yield _input(code, "protection")
        if THICKNESS not in stated and not sizing:
            yield _input(code, THICKNESS)


def _lacks_requirement(code: Code, design: Design) -> bool:
    stated = {*design.inputs, *design.faults}
    return bool(stated or design.fields) and stated.isdisjoint([REQUIRED, *code.requirement_from])


def _causes(code: Code, design: Design, sizing: bool) -> Iterator[Need]:
    refusal = design.refusal
    for mention in design.objections:
        if mention.doubt:
            message = f"Say what {quoted(mention.words)} is. {mention.doubt}"
            yield Need(WORD, mention.origin, message, mention.words, _choices(code, mention.origin))
        elif mention.kind in (COLUMN, HEADING):
            topic = code.bearing.topic(mention.subject)
            what = topic.entry.what if topic else mention.subject
            message = f"{mention.place} may hold {what}, which is not accounted for. {mention.ways_out}"
            name = mention.origin if mention.kind == COLUMN else mention.words
            if mention.remark:
                message = (
                    f"{quoted(mention.remark)} may be {what}, which is not accounted for. {mention.ways_out}"
                )
                yield Need(COLUMN, mention.aside, message, choices=["ignore"])
            else:
                yield Need(
                    mention.kind, name, message, choices=[*(topic.entry.reads if topic else ()), "ignore"]
                )
    for name, (text, fault) in design.faults.items():
        if text and (name == REQUIRED or code.content.quantity(name).kind in _WORDY):
            yield Need(WORD, name, fault.message, text, _choices(code, name))
        else:
            yield Need(OTHER, name, fault.message)
    if _lacks_requirement(code, design):
        yield _input(code, REQUIRED, [[name] for name in code.requirement_from])
    elif design.fields == (THICKNESS,) and THICKNESS not in design.inputs and not design.faults:
        yield _input(code, THICKNESS)
        if refusal and refusal.status == MISSING_INPUT:
            yield from _lacking(code, design, refusal, sizing=True)
    elif refusal and refusal.status == MISSING_INPUT:
        yield from _lacking(code, design, refusal, sizing)


def _beyond_requirement(judge: Judge, designs: Sequence[Design]) -> dict[Design, Refusal]:
    """What the calculation will lack, for designs that stopped before it, so that all is said at once."""
    stopped = [design for design in designs if design.faults or _lacks_requirement(judge.code, design)]
    probes = [copy(design) for design in stopped]
    for probe in probes:
        probe.required = 0.0
    replies = judge.calculate("Needs", ACHIEVED, probes, judge.code.for_rating)
    return {
        design: reply
        for design, reply in zip(stopped, replies, strict=True)
        if isinstance(reply, Refusal) and reply.status == MISSING_INPUT
    }


def _may_hold(code: Code, column: Unread, name: str) -> bool:
    """By its header's topic or words, or by a cell that is one of the input's choices."""
    words = header_words(column.name)
    topic = topics().of_header(words, column.unit)
    if topic and name in (*topic.entry.reads, topic.entry.least):
        return True
    if name in (PROTECTION, MATERIAL, MEMBER):
        cells = [cell for cell in dict.fromkeys(column.cells[:_ROWS_SAMPLED]) if cell]
        if 2 * sum(bool(choice_of(code, name, cell)) for cell in cells) > len(cells):
            return True
    is_open = not topic or (topic.entry.load and code.is_load(name))
    return is_open and name in code.content.vocabulary.related_to(column.name)


def _likely_columns(code: Code, need: Need, unread: Sequence[Unread]) -> Iterator[str]:
    """A header such as `Hours` may hold something else, so it is offered and not read."""
    filled = [column for column in unread if any(column.cells)]
    # A force may be what it is calculated from. A plain ratio is seldom that of the fire.
    names = [need.name, *(name for name in need.instead if name in forces(code.content))]
    offers = [(column, name) for name in names for column in filled if _may_hold(code, column, name)]
    for column, name in offers[:_MOST_OFFERED]:
        entry, what = quoted(f"{column.header}={name}"), "it" if name == need.name else name
        yield f" If the column {quoted(column.header)} holds {what}, say so with --map {entry}."
    if need.name == MATERIAL and not offers:
        is_listed = code.content.vocabulary.is_listed
        for column in [one for one in filled if is_listed("protection-material", one.name)][:_MOST_OFFERED]:
            word, entry = next(filter(None, column.cells)), quoted(f"{column.header}={MATERIAL}")
            yield (
                f" The column {quoted(column.header)} is not read, as {quoted(word)} is none of those "
                f"materials. Write one of them there, or give --map {entry} and say what the word means "
                "under words.material in a settings file."
            )


def _tell_members(code: Code, need: Need, columns: str) -> None:
    """Whoever reads one member's message may not see the needs."""
    for member in need.members:
        if need.name not in member.design.fields:
            continue
        if need.name == MATERIAL and need.choices:
            if choice_of(code, PROTECTION, member.design.inputs.get(PROTECTION, "")) == "gypsum-wallboard":
                member.message += " If the board is fire-resistant, write 'plasterboard' as the protection."
            member.message += f" A column headed Material takes {listed(need.choices, 'or')}."
        member.message += columns


def needs_of(
    judge: Judge, designs: Sequence[Design], sizing: bool, unread: Sequence[Unread] = ()
) -> list[Need]:
    """Those that hold back the most members come first. The designs have their members already."""
    invalid = [design for design in designs if design.verdict == INVALID]
    further = _beyond_requirement(judge, invalid)
    needs: dict[tuple[str, ...], Need] = {}
    for design in invalid:
        causes = list(_causes(judge.code, design, sizing))
        # What a member lacks depends on its kind.
        is_of_unknown_kind = MEMBER in design.faults
        if design in further and not is_of_unknown_kind:
            causes += _lacking(judge.code, design, further[design], sizing)
        if is_of_unknown_kind or any(need.kind == INPUT for need in causes):
            causes += _basics(judge.code, design, sizing)
        causes = causes or [Need(OTHER, ", ".join(design.fields) or design.reason, design.reason)]
        for cause, need in {(need.kind, need.name, need.words): need for need in causes}.items():
            # A beam and a column may lack the same input, and have other ways to it.
            needs.setdefault((*cause, *sorted(need.instead)), need).members += design.members
    for need in needs.values():
        need.members.sort(key=lambda member: member.row)
        if need.kind == INPUT:
            columns = "".join(_likely_columns(judge.code, need, unread))
            need.message += columns
            _tell_members(judge.code, need, columns)
    return sorted(needs.values(), key=lambda need: (-len(need.members), need.name != SECTION))
