"""Lay a row's cells over the inputs for many rows, and make a design of them."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from steelfire_db.checks.compliance.code import REQUIRED, Code
from steelfire_db.checks.compliance.concerns.mention import STATED, Mention, Mentions
from steelfire_db.checks.compliance.design import Design
from steelfire_db.checks.compliance.reading.buckling import without_idle_lengths
from steelfire_db.checks.compliance.reading.fields import (
    BY_RESTRAINT,
    MATERIAL,
    PROTECTION,
    RESTRAINED,
    choice_of,
)
from steelfire_db.checks.compliance.reading.headings import Heard
from steelfire_db.checks.compliance.reading.scanning import Scanner, is_zero
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.replies import Inputs
from steelfire_db.engine import inputs
from steelfire_db.engine.asking import Engine
from steelfire_db.engine.restating import GRADE, UNGRADED, restate, standard_input, standard_names
from steelfire_db.packs.kinds.listed import LISTING, PRODUCT
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal, bad_input

# A cell's text, why it cannot be read, or None where it says that there is none.
Cell = str | Refusal | None
# Inputs that start with one of these say what the protection is made of.
_DESCRIBING = (MATERIAL, "layers", LISTING, PRODUCT, f"{PROTECTION}_")


class Common(NamedTuple):
    """Inputs for many rows: as typed, and as read. `mentions` are those that the code has no use for."""

    typed: Inputs
    read: Inputs
    mentions: Mentions


def _typed(cell: str | Refusal) -> str:
    return cell if isinstance(cell, str) else ""


class RowReader:
    def __init__(self, engine: Engine, code: Code, remarks_aside: Sequence[str] = ()) -> None:
        self.code, self.content, self.texts = code, code.content, Texts(engine, code)
        self.scanner = Scanner(self.texts, remarks_aside)
        self.notes: list[str] = []
        self.votes: dict[str, tuple[str, float]] = {}
        self.designs: dict[Hashable, Design] = {}
        self.standard = cache(partial(standard_input, self.content))
        self._material = cache(partial(choice_of, code, MATERIAL))
        self._doubt = cache(partial(self.content.vocabulary.doubt, source_id=code.calculator.id))

    def common(self, given: Mapping[str, object]) -> Common:
        """Raises `Refusal`."""
        typed: Inputs = {}
        mentions: Mentions = ()
        for name, raw in standard_names(self.content, given).items():
            inputs.input_quantity(self.content, name)
            text = "" if raw is None else str(inputs.as_saved(raw)).strip()
            if raw is not None and name not in self.code.inputs:
                self.notes.append(f"{name} was ignored: {self.code.id} has no use for it.")
                mentions += () if is_zero(text) else (self.scanner.of_input(name, text),)
            elif text:
                typed[name] = text
            elif raw is not None:
                raise bad_input(f"{name} is blank.", name)
        values, faults = self._read(restate(self.content, typed))
        for fault in faults.values():
            raise fault
        return Common(typed, values, mentions)

    def _restated(
        self, cells: Mapping[str, Cell], layers: Sequence[Common]
    ) -> tuple[Mapping[str, str | Refusal], Mentions]:
        """The row over the inputs for all rows, in the standard terms, and what its words leave open."""
        typed = {name: text for layer in layers for name, text in layer.typed.items()}
        faults = {name: cell for name, cell in cells.items() if isinstance(cell, Refusal)}
        filled: Inputs = {}
        for name, cell in cells.items():
            if cell is None or name in faults:
                typed.pop(name, None)
            elif isinstance(cell, str) and cell:
                standard, text = self.standard(name, str(cell))
                if standard in filled:
                    # Two cells give one input, and the reader of questions says whether they agree.
                    standard, text = name, cell
                if not (standard == GRADE and self.texts.says(GRADE, text) == UNGRADED):
                    filled[standard] = text
        typed |= filled
        # `Plasterboard` is a protection, and a material too.
        is_described = any(name.startswith(_DESCRIBING) for name in (*typed, *faults))
        if MATERIAL in self.code.inputs and not is_described and self._material(typed.get(PROTECTION, "")):
            typed[MATERIAL] = typed[PROTECTION]
        doubts = tuple(
            Mention(name, STATED, name, text, doubt=doubt)
            for name, text in typed.items()
            if (doubt := self._doubt(name, text))
        )
        # The other cells are still restated, or their zeros and signs would be taken for faults too.
        while True:
            try:
                return restate(self.content, typed, self.texts.engine.read_section) | faults, doubts
            except Refusal as refusal:
                name = next(iter(refusal.fields), SECTION)
                faults[name] = refusal.with_traceback(None)
                if typed.pop(name, None) is None:
                    return typed | faults, doubts

    def _read(self, stated: Mapping[str, str | Refusal]) -> tuple[Inputs, dict[str, Refusal]]:
        values, faults = {}, {}
        for name, text in stated.items():
            read = self.texts.read(name, text) if isinstance(text, str) else text
            if isinstance(read, Refusal):
                faults[name] = read
                continue
            values[name] = read
            if name not in self.votes:
                quantity = self.code.content.quantity(name)
                self.votes[name] = inputs.system_of(quantity, read, self.texts.value(name, read))
        return values, faults

    def _by_restraint(
        self, cells: Mapping[str, Cell], values: Inputs, mentions: Mentions
    ) -> list[str | Refusal]:
        """The rating for the member's restraint, or else the other. Where that is in doubt, both."""
        filled = {state: cell for name, state in BY_RESTRAINT.items() if (cell := cells.get(name))}
        if not filled:
            return []
        stated = RESTRAINED in values and self.texts.value(RESTRAINED, values[RESTRAINED])
        hinted = (self.texts.value(RESTRAINED, hint.value) for hint in mentions if hint.name == RESTRAINED)
        states = {stated, *hinted}
        chosen = [cell for state, cell in filled.items() if state in states] or list(filled.values())
        return [self.texts.read(REQUIRED, cell) if isinstance(cell, str) else cell for cell in chosen]

    def _with_rating(
        self, values: Inputs, heard: Heard, layers: Sequence[Common], more: Sequence[str]
    ) -> Inputs:
        """Of several ratings, the strictest holds."""
        stated = (values.get(REQUIRED), heard.rating, *(layer.read.get(REQUIRED) for layer in layers))
        ratings = [text for text in (*stated, *more) if text]
        if not ratings and heard.general_rating and values.keys().isdisjoint(self.code.requirement_from):
            ratings = [heard.general_rating]
        if not ratings:
            return values
        return values | {REQUIRED: max(ratings, key=lambda text: self.texts.number(REQUIRED, text))}

    def _yields(self, subject: str, cells: Mapping[str, Cell]) -> bool:
        """A loose word such as `Beam` says less than the row's own cell for its kind."""
        topic = self.code.bearing.topic(subject)
        return topic is not None and topic.entry.yields_to_cell and any(map(cells.get, topic.entry.reads))

    def _blanks(
        self, values: Inputs, cells: Mapping[str, Cell], layers: Sequence[Common]
    ) -> dict[str, Refusal]:
        """The rules cannot tell a force of zero from one that was forgotten."""
        faults = {}
        for case, entry in self.code.not_blank:
            is_stated = any(
                cells.get(name) or any(name in layer.typed for layer in layers) for name in entry.one_of
            )
            if not is_stated and case.holds(values, self.texts.value):
                faults[entry.one_of[0]] = bad_input(entry.because, entry.one_of[0])
        return faults

    def design(
        self, cells: Mapping[str, Cell], mentions: Mentions, heard: Heard, layers: Sequence[Common]
    ) -> Design:
        """A cell beats the `layers`, and a later layer an earlier one."""
        of_inputs = {name: cell for name, cell in cells.items() if name not in BY_RESTRAINT}
        stated, doubts = self._restated(of_inputs, layers)
        values, faults = self._read(stated)
        faults = faults or self._blanks(values, cells, layers)
        ratings = self._by_restraint(cells, values, (*mentions, *heard.mentions))
        for rating in ratings:
            if isinstance(rating, Refusal):
                faults[REQUIRED] = rating
        values = self._with_rating(values, heard, layers, [text for text in ratings if isinstance(text, str)])
        unusable = (mention for layer in layers for mention in layer.mentions)
        every = dict.fromkeys((*mentions, *heard.mentions, *unusable, *doubts))
        mentions = tuple(mention for mention in every if not self._yields(mention.subject, cells))
        vague = tuple(mention for mention in mentions if mention.is_vague)
        mentions = without_idle_lengths(
            self.texts, values, tuple(one for one in mentions if not one.is_vague)
        )
        said = " ".join(fault.message for fault in faults.values())
        key = (frozenset(values.items()), mentions, vague, said)
        if key not in self.designs:
            design = self.designs[key] = Design(len(self.designs) + 1, values, mentions=mentions, vague=vague)
            if faults:
                design.faults = {
                    name: (_typed(stated.get(name, "")), fault) for name, fault in faults.items()
                }
                only = f"{min(faults)}: " if len(faults) == 1 else ""
                design.refuse(bad_input(said.removeprefix(only), *faults))
        return self.designs[key]

    def faulty(self, fault: str) -> Design:
        if fault not in self.designs:
            self.designs[fault] = Design(len(self.designs) + 1, {})
            self.designs[fault].refuse(bad_input(fault))
        return self.designs[fault]
