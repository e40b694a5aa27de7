"""What the header of a column that is not read says of its cells."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from steelfire_db.checks.compliance.concerns import clearing
from steelfire_db.checks.compliance.concerns.clearing import Setting
from steelfire_db.checks.compliance.concerns.lexicon import LABEL, Role, Word
from steelfire_db.checks.compliance.concerns.topics import Topic, dimension, header_words, plain, topics
from steelfire_db.files.columns import Unread
from steelfire_db.files.headers import key

KIPS = re.compile(r"\bk\b(?!.*/)", re.IGNORECASE)


class Header(NamedTuple):
    """`clause` has the parts that its words play. `setting` overrules what they lead one to expect."""

    text: str
    words: str
    unit: str = ""
    topic: Topic | None = None
    quantity: str = ""
    is_label: bool = False
    is_elsewhere: bool = False
    is_remark: bool = False
    clause: tuple[Word, ...] = ()
    setting: Setting | None = None

    @property
    def names_something(self) -> bool:
        """`Fireproofing supplier` is over a supplier, and not over the fireproofing."""
        return bool(self.clause) and self.clause[-1].role in (Role.LABEL, Role.REFERENCE)


def _clause(words: str, unit: str) -> tuple[Word, ...]:
    """A unit counts where it shows what is measured, as m² does."""
    clause = clearing.words_of(words)
    if clause and (clause[-1].role is Role.BY or re.search(r"(?<!yes/)(?<!yes )\bno$", words)):
        # Under `Checked by` stands a name, and under `Job no` a number.
        clause[-1] = LABEL
    return (*clause, *(word for word in clearing.words_of(plain(unit)) if word.role is Role.THING))


def read_header(column: Unread, quantities: Mapping[str, str], setting: Setting | None = None) -> Header:
    """`quantities` has the names of a release's quantities, by their keys."""
    known = topics()
    unit = KIPS.sub("kip", column.unit).strip("-")
    if dimension(unit) is None:
        unit = ""
    words = header_words(column.name if unit else column.header)
    name = words if column.name else ""
    if not unit and (trailing := known.trailing_unit.search(words)):
        name = words.removesuffix(" mm")
        unit = KIPS.sub("kip", trailing[1]).replace("kn m", "kN*m").replace("kipft", "kip*ft")
    is_remark = bool(known.remarks.search(words)) and not unit
    topic = None if is_remark else known.of_header(words, unit)
    if setting is Setting.MARK and topic and topic.entry.of_member:
        # The column was read as a name, so `Material` is over a product and not over the steel.
        topic = None
    return Header(
        column.header,
        words,
        unit,
        topic,
        quantities.get(key(column.name), ""),
        bool(known.labels.search(words)),
        bool(known.other_things.search(words)),
        is_remark,
        () if is_remark else _clause(name, unit),
        setting,
    )
