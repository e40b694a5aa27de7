"""Choose each field's column. Where headers leave a choice, what the cells hold decides."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from enum import IntEnum
from typing import NamedTuple

from steelfire_db import amounts, units
from steelfire_db.files.cells import tidied, tidy
from steelfire_db.files.grid import padded
from steelfire_db.files.headers import IGNORE, MARK, MEMBER, Field, Heading, Headings, split_header
from steelfire_db.files.layout import Layout
from steelfire_db.files.lookalikes import (
    are_bare_figures,
    is_of_another_kind,
    measures_something_else,
    repeats_the_usual,
)
from steelfire_db.packs.needs import SECTION
from steelfire_db.refusal import Refusal, bad_input, quoted

# A column is judged by its commonest cells.
_SAMPLE = 200
# In square metres. No cross-section is larger, so a larger `Area` is the surface to be painted.
_LARGEST_SECTION = 0.25
_BY_CELLS = 1000


class _Claim(IntEnum):
    """How good a column's claim to a field is, best first."""

    MAPPED = 0
    NAMED_AND_FITS = 1
    FITS = 2
    LABEL = 3
    NAMED = 4
    BORROWED = 5
    LENT = 6
    EMPTY = 7


class _Candidate(NamedTuple):
    claim: _Claim
    rank: int
    place: int
    heading: Heading


class Choice(NamedTuple):
    """By each column's place. `repeats` say nothing that a chosen one does not, once it has their `cells`."""

    headings: dict[int, Heading]
    cells: list[Sequence[str]]
    repeats: set[int]

    def place_of(self, name: str) -> int | None:
        return next((place for place, heading in self.headings.items() if heading.field.name == name), None)


def _is_surface(heading: Heading, unit: str, sample: dict[str, int]) -> bool:
    if heading.field.quantity is None or not heading.field.takes("m^2"):
        return False
    areas = []
    for cell in sample:
        with suppress(Refusal):
            number, own_unit = amounts.split(cell)
            areas.append(units.fit(own_unit or unit, "m^2").to_si(number))
    return not areas or max(areas) > _LARGEST_SECTION


class _Chooser:
    def __init__(self, layout: Layout, headings: Headings) -> None:
        self.headings, self.layout = headings, layout
        self.choice = Choice({}, list(layout.by_column()), set())
        self.header = padded(layout.header, len(self.choice.cells))
        self.units = padded(layout.units, len(self.header))
        self.is_headless = not any(map(headings.read, self.header))

    def _sample(self, place: int) -> dict[str, int]:
        common = Counter(self.choice.cells[place]).most_common(_SAMPLE)
        return {text: count for cell, count in common if (text := tidy(cell, self.headings.words))}

    def _fits(self, field: Field, sample: dict[str, int], least: float = 0) -> bool:
        known = sum(count for cell, count in sample.items() if self.headings.recognises(field, cell))
        return known > least * sum(sample.values())

    def _by_cells(self, names: Sequence[str], unit: str) -> list[Heading]:
        fields = self.headings.fields
        return [Heading(fields[name], unit, _BY_CELLS) for name in names if name in fields]

    def _unit(self, place: int, heading: Heading) -> str:
        return heading.unit or self.units[place]

    def _tidied(self, place: int) -> list[str]:
        return tidied(self.choice.cells[place], self.headings.words)

    def _is_lookalike(self, place: int, name: str, heading: Heading, sample: dict[str, int]) -> bool:
        field, unit, words = heading.field, self._unit(place, heading), self.headings.words
        return (
            (words.is_one("surface", name) and _is_surface(heading, unit, sample))
            or measures_something_else(name, unit, field, words)
            or is_of_another_kind(sample, field)
            or (bool(field.usual) and repeats_the_usual(self._tidied(place), unit, field))
        )

    def _drop_bare_figures(self, holders: Iterable[_Candidate], sections: list[str]) -> None:
        for claim, _, place, heading in holders:
            may_be_bare = heading.field.of_section and not self._unit(place, heading)
            is_free = claim not in (_Claim.MAPPED, _Claim.EMPTY)
            if may_be_bare and is_free and are_bare_figures(self._tidied(place), sections):
                del self.choice.headings[place]

    def _candidates(self, place: int) -> Iterator[tuple[_Claim, Heading]]:
        header, words = self.header[place], self.headings.words
        options, name = self.headings.options(header), split_header(header)[0]
        if self.headings.mapped_as(header) is not None:
            yield from ((_Claim.MAPPED, heading) for heading in options)
            return
        is_vague = words.is_one("vague", name) or self.is_headless
        sample = self._sample(place) if options or is_vague else {}
        if not sample:
            yield from ((_Claim.EMPTY, heading) for heading in options[:1] if not is_vague)
            return
        lender = options[0].field.name if options and options[0].rank == 1 else None
        borrowers = [field.name for field in self.headings.fields.values() if lender in field.borrows]
        extra = self._by_cells([SECTION, MEMBER] if is_vague else [], "")
        for heading in (*options, *self._by_cells(borrowers, ""), *extra):
            field, is_named = heading.field, heading.rank < _BY_CELLS
            is_sure = is_named and (heading.rank == 1 or not is_vague)
            if self._is_lookalike(place, name, heading, sample):
                continue
            if field.quantity is None:
                yield (_Claim.LABEL if is_named else _Claim.BORROWED), heading
            elif self._fits(field, sample, 0 if is_sure or field.name == SECTION else 0.5):
                yield (_Claim.NAMED_AND_FITS if is_sure else _Claim.FITS), heading
            elif field.name in borrowers and not is_vague:
                yield _Claim.BORROWED, heading
            elif is_named and (MARK in borrowers or not is_vague):
                is_second = borrowers or words.is_one("family", name)
                yield (_Claim.LENT if is_second else _Claim.NAMED), heading

    def _mean_the_same(self, field: Field, first: str, second: str) -> bool:
        if field.name == SECTION:
            return self.headings.sections.are_one(first, second)
        if first == second or field.quantity is None or field.numeric:
            return first == second
        try:
            return bool(field.quantity.read(first) == field.quantity.read(second))
        except Refusal:
            return False

    def _absorb(self, holder: _Candidate, rival: _Candidate) -> bool:
        """Two columns are one where they agree in every row in which both have a value."""
        field, cells = holder.heading.field, self.choice.cells
        kept, other = cells[holder.place], cells[rival.place]
        if self._unit(holder.place, holder.heading) != self._unit(rival.place, rival.heading):
            return False
        if kept != other:
            if field.numeric or field.quantity is None or holder.claim == _Claim.MAPPED:
                return False
            first, second = self._tidied(holder.place), self._tidied(rival.place)
            pairs = set(zip(first, second, strict=True))
            if not all(self._mean_the_same(field, *pair) for pair in pairs if all(pair)):
                return False
            # N/A beside a value is a contradiction, but for a section, where it is one not yet designed.
            if field.name != SECTION and any(
                bool(a) != bool(b) and x and y for a, b, x, y in zip(first, second, kept, other, strict=True)
            ):
                return False
            cells[holder.place] = [
                cell if text else (spare or cell)
                for cell, text, spare in zip(kept, first, other, strict=True)
            ]
        self.choice.repeats.add(rival.place)
        return True

    def _is_bare_symbol(self, rival: _Candidate) -> bool:
        """Without a unit, an `n` beside an `N` is no second force."""
        quantity = rival.heading.field.quantity
        has_unit = self._unit(rival.place, rival.heading) or (quantity and not quantity.unit)
        is_worded = any(map(str.isalpha, "".join(self._sample(rival.place))))
        return len(self.header[rival.place]) == 1 and not has_unit and not is_worded

    def _conflict(self, holder: _Candidate, rival: _Candidate) -> Refusal:
        one, other = (quoted(self.header[place]) for place in sorted((holder.place, rival.place)))
        name = holder.heading.field.name
        return bad_input(
            f"The columns {one} and {other} could both be {name}. "
            f"Remove one. To leave it out instead, give --map HEADER={IGNORE}.",
            name,
        )

    def _add_families(self, place: int) -> None:
        """Revit keeps `Castellated beam` or `UC` in a column of its own, apart from the size."""
        for other, header in enumerate(self.header):
            is_set_aside = self.headings.mapped_as(header) is not None
            if other != place and not is_set_aside and self.headings.words.is_one("family", header):
                pairs = list(zip(self.choice.cells[other], self.choice.cells[place], strict=True))
                whole = {pair: self.headings.sections.in_family(*pair) for pair in set(pairs)}
                self.choice.cells[place] = [whole[pair] for pair in pairs]

    def run(self) -> Choice:
        candidates = [
            _Candidate(claim, heading.rank, place, heading)
            for place in range(len(self.header))
            for claim, heading in self._candidates(place)
        ]
        holders: dict[str, _Candidate] = {}
        conflicts: dict[int, Refusal] = {}
        fitting = {candidate.place for candidate in candidates if candidate.claim <= _Claim.FITS}
        for rival in sorted(candidates, key=lambda candidate: candidate[:3]):
            field = rival.heading.field
            if rival.place in self.choice.headings or rival.place in self.choice.repeats:
                continue
            if rival.place in fitting and rival.claim > _Claim.FITS:
                continue
            holder = holders.setdefault(field.name, rival)
            if holder is rival:
                self.choice.headings[rival.place] = rival.heading
                conflicts.pop(rival.place, None)
            elif field.quantity is None or rival.claim == _Claim.BORROWED or self._is_bare_symbol(rival):
                continue
            elif not self._absorb(holder, rival) and holder.claim == rival.claim != _Claim.EMPTY:
                conflicts[rival.place] = self._conflict(holder, rival)
        if conflicts:
            raise conflicts[min(conflicts)]
        if SECTION in holders:
            self._add_families(holders[SECTION].place)
            self._drop_bare_figures(holders.values(), self._tidied(holders[SECTION].place))
        return self.choice._replace(headings=dict(sorted(self.choice.headings.items())))


def choose_columns(layout: Layout, headings: Headings) -> Choice:
    """A column that loses stays unread. Two with equal claims that disagree are refused."""
    return _Chooser(layout, headings).run()
