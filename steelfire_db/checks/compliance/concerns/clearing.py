"""Whether a free text is known to be harmless. What is not known to be so keeps a member from passing."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto

from steelfire_db.checks.compliance.concerns.lexicon import UNCLEAR, Role, Word, lexicon
from steelfire_db.checks.compliance.concerns.topics import plain, topics

Clause = Sequence[Word]

_LABELS = (Role.LABEL, Role.REFERENCE)
_HOLDERS = (Role.THING, *_LABELS)
_SUBJECTS = (*_HOLDERS, Role.GUARDED)
_CHANGES = (Role.DENIAL, Role.CHANGE)
_OF_MEMBER = (Role.MEMBER, Role.MEASURE)
_LINKS = (Role.BY, Role.LINK, Role.SEQUENCE)
SMALL_WORDS = (Role.PLAIN, Role.ROUTINE, *_LINKS)
_FILLERS = (*SMALL_WORDS, Role.CODE, Role.LETTER)
_ROUTINE = Word(Role.ROUTINE)
_LETTERS = re.compile(r"[^\W\d_]+")
# A clause on a harmless subject may have one unknown word for so many known ones.
_KNOWN_PER_UNKNOWN = 2
_INITIALS = 3
# Of this theme, a remark that changes nothing can only say how well the member is held.
_HOLDING = "bracing"


class Setting(Enum):
    """Where a text stands, which says what is to be expected of it."""

    # In a row, where it speaks of the member without naming it.
    REMARK = auto()
    # Outside the rows, where it speaks of the members only if it names them.
    NOTE = auto()
    # In a title, or under a header such as Supplier: with proper names and their numbers.
    NAMES = auto()
    # A mark or a sheet's name, which may be anything.
    MARK = auto()


# What has no place in a routine statement on a theme.
_NOT_ROUTINE = {
    Setting.REMARK: (Role.PLAIN, Role.AMOUNT, Role.LABEL),
    Setting.NOTE: (Role.PLAIN,),
}


def _neighbour(clause: Clause, place: int, step: int, reach: int) -> int | None:
    """The place of the next word that is no filler, with at most `reach` fillers between."""
    for other in range(place + step, place + step * (reach + 2), step):
        if not 0 <= other < len(clause):
            break
        if clause[other].role not in _FILLERS:
            return other
    return None


def _is_cut_off(clause: Clause, place: int, other: int) -> bool:
    """`removed at level 2` does not say that a level is removed."""
    is_claim = clause[place].role in (Role.CHANGE, Role.NUMBER)
    between = clause[min(place, other) : max(place, other)]
    return is_claim and clause[other].role in _LABELS and any(word.role in _LINKS for word in between)


def _is_beside(
    clause: Clause, place: int, roles: Sequence[Role], reach: int = 1, steps: Sequence[int] = (-1, 1)
) -> bool:
    others = (_neighbour(clause, place, step, reach) for step in steps)
    return any(
        other is not None and clause[other].role in roles and not _is_cut_off(clause, place, other)
        for other in others
    )


def _excused(clause: Clause) -> list[Word]:
    """Without what is denied, as in `not exposed`, or said of another thing, as in `stainless bolts`."""
    words = list(clause)
    for place, word in enumerate(clause):
        if word.role is not Role.ALARM:
            continue
        before = _neighbour(clause, place, -1, reach=1)
        is_of_other = topics().named[word.topic].entry.of_member and _is_beside(
            clause, place, [Role.THING], 0
        )
        if before is not None and clause[before].role is Role.DENIAL:
            words[before] = words[place] = _ROUTINE
        elif is_of_other and not _is_beside(clause, place, [Role.MEMBER], 0):
            words[place] = _ROUTINE
    return words


class _Reading:
    """The parts of one clause that could make it matter, and those that show it to be harmless."""

    def __init__(self, clause: Clause, setting: Setting) -> None:
        self.words, self.setting = _excused(clause), setting
        self.roles = [word.role for word in self.words]
        self.unknown = self.roles.count(Role.UNKNOWN)
        # In `crew skipped this one`, the label is only who did it.
        self.is_changed = self._has_loose(_CHANGES, [Role.THING] if self._has(Role.MEMBER) else _HOLDERS)
        self.has_amount = self._has_loose([Role.AMOUNT], [Role.THING])
        self.has_number = self._has_loose([Role.NUMBER], _SUBJECTS)

    def _has(self, *roles: Role) -> bool:
        return any(role in self.roles for role in roles)

    def _has_loose(
        self, roles: Sequence[Role], holders: Sequence[Role], reach: int = 1, steps: Sequence[int] = (-1, 1)
    ) -> bool:
        """`no paint` and `level 2` say something of a subject, and so nothing of the member."""
        places = (place for place, role in enumerate(self.roles) if role in roles)
        return any(not _is_beside(self.words, place, holders, reach, steps) for place in places)

    def _is_open(self, place: int) -> bool:
        """A theme is harmless among routine words, with no change and no figure."""
        if self.unknown or self._has_loose([Role.CAUTION], _HOLDERS):
            return True
        if self._has_loose(_CHANGES, _HOLDERS, 0, [1]) or _is_beside(self.words, place, _CHANGES, 2):
            return True
        # In `spray crew` and `bolt grade`, the theme is only part of a subject's name.
        is_in_name = _is_beside(self.words, place, _HOLDERS, 0, [1]) or _is_beside(
            self.words, place, [Role.THING], 0, [-1]
        )
        is_lenient = is_in_name or self.words[place].topic == _HOLDING or self._has(Role.SEQUENCE)
        if not is_lenient and self._has(*_NOT_ROUTINE.get(self.setting, ())):
            return True
        if _is_beside(self.words, place, [Role.NUMBER], 0, [-1]) and self._has_loose([Role.NUMBER], _HOLDERS):
            return True
        is_qualifier = self.setting is Setting.MARK or _is_beside(self.words, place, [Role.THING])
        return (self.has_amount or self.has_number) and not is_qualifier

    def _has_open_figure(self) -> bool:
        if self._has(Role.THING):
            return False
        is_in_name = self.setting in (Setting.NAMES, Setting.NOTE) and not self._has(
            Role.MEASURE, Role.CAUTION
        )
        return self.has_amount or (self.has_number and not is_in_name)

    def _is_unclear(self) -> bool:
        if self.setting is Setting.MARK:
            return self.has_amount and len(self.words) > 2
        if self._has_open_figure():
            return True
        is_of_member, known = self._has(*_OF_MEMBER), len(self.words) - self.unknown
        if self.setting is Setting.NOTE and not is_of_member:
            # Only a language that is not known could hide the members in it.
            return self.unknown > max(known, 2)
        if self.is_changed:
            return True
        if not has_subject(self.words):
            is_terse = self._has(Role.LETTER) and not self._has(*SMALL_WORDS, Role.MEMBER, Role.THEME)
            return bool(self.unknown) or is_terse or (is_of_member and self._has(Role.CAUTION))
        if is_of_member or self._has(Role.CAUTION, *_CHANGES):
            return bool(self.unknown)
        return self.unknown * _KNOWN_PER_UNKNOWN > known

    def doubts(self) -> Iterator[str]:
        for place, word in enumerate(self.words):
            is_open = word.role is Role.THEME and self._is_open(place)
            is_changed = word.role is Role.GUARDED and _is_beside(self.words, place, _CHANGES, 2)
            if word.role is Role.ALARM or is_open or is_changed:
                yield word.topic
        if self._is_unclear():
            yield UNCLEAR


def _names_in_passing(text: str, typed: str) -> set[str]:
    """English capitalises only names. Beside the member or a theme, one may be another product's."""
    names = {plain(word) for word in _LETTERS.findall(typed)[1:] if word.istitle()}
    if not names or lexicon().language_of(text) != "english":
        return set()
    is_aside = all(word.role not in (Role.THEME, *_OF_MEMBER) for _, word in lexicon().read(text))
    return names if is_aside else set()


def clauses(text: str, setting: Setting = Setting.REMARK, typed: str = "") -> list[list[Word]]:
    """Of a plain text. An unknown word is a name where it was `typed` as one, and one is to be expected."""
    names = {plain(word) for word in _LETTERS.findall(typed) if word[0].isupper()}
    has_names = setting in (Setting.NAMES, Setting.MARK)
    in_passing = set() if has_names else _names_in_passing(text, typed)
    found: list[list[Word]] = [[]]
    is_name_due = is_signed = False
    for token, word in lexicon().read(text):
        is_name = token.partition("'")[0] in (names if is_name_due or has_names else in_passing)
        # Initials follow `checked` as a name follows `by`.
        is_name = is_name or (is_signed and token in names and len(token) <= _INITIALS)
        is_signed = word.role is Role.GUARDED
        is_name_due = word.role is Role.BY or (is_name_due and (is_name or word.role is Role.LETTER))
        if word.role is Role.STOP:
            found.append([])
        else:
            found[-1].append(_ROUTINE if is_name and word.role is Role.UNKNOWN else word)
    return [clause for clause in found if clause]


def words_of(text: str) -> list[Word]:
    return [word for clause in clauses(text) for word in clause]


def has_subject(clause: Clause) -> bool:
    return any(word.role in _SUBJECTS for word in clause)


def doubts(found: Sequence[Clause], setting: Setting, header: Clause = ()) -> list[str]:
    """The topics that a text may be about, each clause read after the header. None where it is harmless."""
    readings = (_Reading([*header, *clause], setting) for clause in found)
    return list(dict.fromkeys(topic for reading in readings for topic in reading.doubts()))
