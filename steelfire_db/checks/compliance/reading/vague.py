"""Put a cell or a heading that is not read to the test of being known to be harmless."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from steelfire_db.checks.compliance.concerns import clearing
from steelfire_db.checks.compliance.concerns.clearing import Clause, Setting
from steelfire_db.checks.compliance.concerns.lexicon import EXCUSED, LABEL, THING, TOLD, UNCLEAR, Role, Word
from steelfire_db.checks.compliance.concerns.mention import Mention
from steelfire_db.checks.compliance.concerns.topics import plain, topics
from steelfire_db.checks.compliance.reading.cell_shapes import MORE_THAN_A_NUMBER, NONE, NUMBER, TICK, YES
from steelfire_db.checks.compliance.reading.unread_header import Header
from steelfire_db.files.columns import Unread
from steelfire_db.files.grid import NOTE, Skipped
from steelfire_db.packs.needs import SECTION

_INDEX = re.compile(r"|unnamed:? \d+")
_SERIAL = re.compile(r"[a-z]?-?\d[\d.,-]*")
# Text of another encoding, read as Windows-1252. Its signs would pass for fractions and prices.
_GARBLED = re.compile("[\u00a1-\u0192\u2018-\u2122]{4}|Ã[\u00a0-\u00bf]")
_DIGITS = re.compile(r"\d+")
_CODES = ([Role.CODE], [Role.LABEL], [Role.REFERENCE])
_BAD_NEWS = (Role.ALARM, Role.CHANGE)
_SILENT = (*clearing.SMALL_WORDS, Role.CAUTION, Role.CODE)
_SETTINGS = {NOTE: Setting.NOTE, "sheet": Setting.MARK}


def is_index(column: Unread) -> bool:
    """Rising whole numbers under no header, as pandas writes them."""
    cells = column.cells
    if not (
        _INDEX.fullmatch(plain(column.name)) and all(cell.isdecimal() and len(cell) < 10 for cell in cells)
    ):
        return False
    numbers = list(map(int, cells))
    return all(a < b for a, b in pairwise(numbers)) and (len(numbers) > 2 or min(numbers, default=0) < 2)


def _rest(text: str, found: Sequence[Mention]) -> str:
    """What the topics have left to judge. A value that they took is a theme, so that `not 2 h` counts."""
    for mention in sorted((one for one in found if one.words), key=lambda one: -len(one.words)):
        is_value = mention.name or any(map(str.isdigit, mention.words))
        text = text.replace(plain(mention.words), f" {TOLD if is_value else EXCUSED} ")
    known = topics()
    for topic in known.named.values() if known.has_phrase(text) else ():
        for match in sorted((match for match, _ in topic.phrases_in(text, "")), key=lambda one: -one.start()):
            denial = known.denial.search(text[: match.start()]) if topic.entry.deniable else None
            if denial or topic.entry.of_member:
                # Another member's section is as little to be changed as this one's.
                stand_in = TOLD if topic.name == SECTION else EXCUSED
                text = f"{text[: (denial or match).start()]} {stand_in} {text[match.end() :]}"
    return text


def _of_denial(header: Clause) -> list[str]:
    """A no under `Cracked` is good news, and under `Wrapped` or `Axial only` bad."""
    if all(word.role in _SILENT for word in header):
        return []
    if sum(word.role in _BAD_NEWS for word in header) == 1:
        header = [*(word for word in header if word.role not in _BAD_NEWS), THING]
    return clearing.doubts([[Word(Role.DENIAL)]], Setting.REMARK, header)


def _of_text(text: str, typed: str = "", header: Clause = (), setting: Setting | None = None) -> list[str]:
    """Under the header of a harmless subject, names are to be expected, and one word is a name."""
    is_no_prose = clearing.has_subject(header) or text.strip() == TOLD
    setting = setting or (Setting.NAMES if is_no_prose else Setting.REMARK)
    is_one_name = setting is Setting.NAMES and bool(header) and " " not in typed
    found = clearing.clauses(text, setting, typed.upper() if is_one_name else typed)
    is_code = [word.role for clause in found for word in clause] in _CODES
    if is_code and not any(word.role is Role.THEME for word in header):
        # A date or a code is harmless under any words.
        header, found = [word for word in header if word.role is not Role.UNKNOWN], [[LABEL]]
    return clearing.doubts(found or [[]], setting, header)


@lru_cache(maxsize=1024)
def _of_serial(shape: str, header: tuple[Word, ...], setting: Setting | None) -> list[str]:
    """Under a subject's header, one mark, date or figure stands for the thousands of its shape."""
    return _of_text(shape, shape, header, setting)


def _says_nothing(text: str, header: Header) -> bool:
    """A number or a short code under `Custom1` or `Status`."""
    known = topics()
    is_token = NONE.fullmatch(text) or (known.tokens.fullmatch(text) and text not in known.usual_ratings)
    return bool(is_token and not header.unit and known.placeholders.search(header.words))


def of_header(header: Header, text: str) -> list[str]:
    """A topic answers for its own words in a header, but not for the alarm in `Unprotected length`."""
    if header.topic is None or NONE.fullmatch(text):
        return []
    rest = clearing.words_of(header.topic.headers.sub(" ", header.words))
    if header.topic.entry.matters:
        is_changed = (YES.fullmatch(text) or TICK.fullmatch(text)) and Word(Role.CHANGE) in rest
        return [header.topic.name] if is_changed else []
    is_withheld = any(word.role is Role.DENIAL for word in rest[:-1])
    return [
        word.topic for word in rest if word.role is Role.ALARM or (is_withheld and word.role is Role.THEME)
    ]


def of_cell(cell: str, header: Header, found: Sequence[Mention]) -> list[str]:
    """The topics that a cell may be about, beyond the phrases that were `found` in it."""
    text, topic, clause = plain(cell), header.topic, header.clause
    if topic:
        entry, is_figure = topic.entry, not MORE_THAN_A_NUMBER.search(text)
        # The topic answers for its header, and for a figure under it.
        is_answered = NUMBER.match(text) or not (entry.numeric and entry.matters)
        if is_answered and (
            is_figure or YES.fullmatch(text) or (topic.fine.fullmatch(text) and " " not in text)
        ):
            return []
        if is_answered and not (entry.matters and header.names_something):
            clause = (THING,)
        elif (entry.load or entry.buckles) and not (found or NONE.fullmatch(text)):
            # Where a figure is due, only a pointer such as `see plan` is harmless.
            return _of_text(text, cell) if clearing.has_subject(clearing.words_of(text)) else [UNCLEAR]
    if _SERIAL.fullmatch(text) and not (found or NONE.fullmatch(text)) and clearing.has_subject(clause):
        return _of_serial(_DIGITS.sub("12", text), tuple(clause), header.setting)
    if _GARBLED.search(cell) and not clearing.has_subject(clause):
        return [UNCLEAR]
    if _says_nothing(text, header):
        return _of_text(text, cell, (LABEL,))
    if NONE.fullmatch(text) or clearing.words_of(text) == [Word(Role.DENIAL)]:
        return _of_denial(clause)
    if YES.fullmatch(text) or TICK.fullmatch(text):
        return _of_text(_rest(header.words, found)) if found else _of_text("", "", clause)
    return _of_text(_rest(text, found), cell, clause, header.setting)


def of_line(line: Skipped, found: Sequence[Mention]) -> list[str]:
    return _of_text(_rest(plain(line.text), found), line.text, (), _SETTINGS.get(line.kind, Setting.NAMES))


def names_a_protection(product: str) -> bool:
    return any(word.role is Role.THEME for word in clearing.words_of(plain(product)))
