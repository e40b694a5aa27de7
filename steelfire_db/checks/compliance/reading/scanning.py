"""Find what may matter in the columns, headings and inputs that the check does not read."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from steelfire_db import amounts
from steelfire_db.checks.compliance.concerns.clearing import Setting
from steelfire_db.checks.compliance.concerns.mention import COLUMN, HEADING, INPUT, Mention, Mentions
from steelfire_db.checks.compliance.concerns.topics import Topic, plain, topics
from steelfire_db.checks.compliance.reading import vague
from steelfire_db.checks.compliance.reading.cell_shapes import (
    MORE_THAN_A_NUMBER,
    NO,
    NONE,
    NOTHING,
    NUMBER,
    TICK,
    YES,
)
from steelfire_db.checks.compliance.reading.texts import Texts
from steelfire_db.checks.compliance.reading.unread_header import KIPS, Header, read_header
from steelfire_db.files.columns import Unread
from steelfire_db.files.headers import key, split_header
from steelfire_db.files.layout import Skipped
from steelfire_db.refusal import Refusal

_LONGEST = 4000
_NEXT_WORDS = re.compile(r"(?:[ -](?!with|and|on|at|in|to|mit|und|avec|et)\w+){1,2}")
_CLAUSE_END = re.compile(r"[;,:(]|\. | - ")
_LABELLED = re.compile(r"(?:^|[;|]|, )([^:=;|,]{1,60})[:=]([^:=;|]{1,40}?)(?=$|[;|]|, )")
_TWO_CELLS = re.compile(r"^(\D{1,60}) (\d.{0,20})$")
_WORD_BEFORE = re.compile(r"\w+(?: (?:in|en|aus|of|are|is|to be))?:? $")


def _with_unit(cell: str, unit: str) -> str:
    try:
        return cell if amounts.split(cell)[1] or not unit else f"{cell} {unit}"
    except Refusal:
        return f"{cell} {unit}" if cell[-1:].isdigit() else cell


def _clause(text: str, found: re.Match[str]) -> str:
    before, after = _CLAUSE_END.split(text[: found.start()]), _CLAUSE_END.split(text[found.end() :])
    return f"{before[-1]} {after[0]}"


def load_text(text: str) -> str:
    """Without its sign. `1,250` is taken as the greater of its two readings."""
    return KIPS.sub("kip", re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", text).lstrip("-+− "))


def is_zero(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?0*[.,]?0+(?: ?[^\d.,/]*)", text))


class Scanner:
    """`aside` are the remarks that the user has set aside."""

    def __init__(self, texts: Texts, aside: Sequence[str] = ()) -> None:
        self._aside_texts = {key(name) for name in aside if not name.endswith("*")}
        self._aside_starts = tuple(key(name) for name in aside if name.endswith("*"))
        self.heading = cache(self._heading)
        self.texts, self.code, self.topics = texts, texts.code, topics()
        self._quantities = {key(name): name for name in self.code.content.ids["quantity"]}

    def _reading(self, topic: Topic, text: str) -> tuple[str, str]:
        """The input that the text can be, if the code has one."""
        if topic.entry.load or topic.entry.figure_of or topic.entry.bears:
            return "", load_text(text)
        if topic.entry.least:
            return "", text if self.texts.says(topic.entry.least, text) is not None else ""
        for name in topic.entry.reads:
            if text and name in self.code.inputs and isinstance(read := self.texts.read(name, text), str):
                return name, read
        return "", ""

    def _is_beside(self, text: str, found: re.Match[str]) -> bool:
        """`stainless bolts` and `plates: A36` say nothing of the member."""
        around = (_NEXT_WORDS.match(text, found.end()), _WORD_BEFORE.search(text[: found.start()][-40:]))
        return any(words and self.topics.other_things.search(words[0]) for words in around)

    def _phrases(self, text: str, kind: str, header: Header) -> Iterator[Mention]:
        if len(text) > _LONGEST:
            yield Mention("long-text", kind, header.text, text[:20])
            return
        if not self.topics.has_phrase(text):
            return
        for topic in self.topics.named.values():
            for found, phrase in topic.phrases_in(text, header.words):
                is_name = (
                    header.is_label and header.topic is not topic and (" " not in text or found[0] == text)
                )
                if phrase.code and is_name:
                    continue
                if topic.entry.of_member and (header.is_elsewhere or self._is_beside(text, found)):
                    continue
                if topic.unless_near.search(f"{header.words} {_clause(text, found)}"):
                    continue
                if topic.entry.deniable and self.topics.denial.search(text[: found.start()][-20:]):
                    continue
                reading = self._reading(topic, found.expand(phrase.means))
                if not (topic.entry.load and is_zero(reading[1])):
                    yield Mention(topic.name, kind, header.text, found[0], *reading)

    def of_input(self, name: str, text: str, kind: str = INPUT, origin: str = "") -> Mention:
        """A quantity that the code's rules have no use for."""
        topic = self.topics.of_quantity(self.code.content.quantity(name))
        value = load_text(text) if topic and topic.entry.load else ""
        return Mention(name, kind, origin or name, text, "", value)

    def _is_no_buckling_length(self, topic: Topic, amount: str, header: Header) -> bool:
        """It cannot be tried as one, but a load can still be set against it."""
        is_other = self.topics.strong_axis.search(header.words) or self.topics.slenderness.search(
            header.words
        )
        return bool(is_other) or not self._reading(topic, amount)[0]

    def _under_topic(self, cell: str, header: Header, topic: Topic, found: list[Mention]) -> list[Mention]:
        """What the cell says under a header that names a topic, given the phrases `found` in it."""
        text, entry = plain(cell), topic.entry
        if entry.numeric and not NUMBER.match(text):
            return found
        amount = _with_unit(cell, header.unit)
        if entry.buckles and self.code.capacities and self._is_no_buckling_length(topic, amount, header):
            return [Mention(topic.name, COLUMN, header.text, cell, "", amount)]
        name, value = self._reading(topic, amount)
        if entry.load and is_zero(text):
            return []
        if name or value:
            return [Mention(topic.name, COLUMN, header.text, cell, name, value)]
        agrees = (
            entry.yes_means_fine and YES.fullmatch(text) and re.search(entry.yes_means_fine, header.words)
        )
        is_told = any(mention.subject in (topic.name, *entry.settled_by) for mention in found)
        is_name = (
            entry.matters and header.names_something and not (NUMBER.match(text) or NONE.fullmatch(text))
        )
        if is_told or agrees or is_name or topic.fine.search(text) or (found and entry.anywhere):
            return found
        # What is said of a length counts, and not the length: rows that differ in it stay one design.
        return [*found, Mention(topic.name, COLUMN, header.text, cell if entry.matters else "")]

    def _said(self, text: str, header: Header) -> list[Mention]:
        """A yes or a no makes a statement of its header: `Stainless`, `3 HR`, `not OK`."""
        if YES.fullmatch(text) or TICK.fullmatch(text):
            text = header.words.strip("? ")
        elif NO.fullmatch(text):
            denied = self._phrases(f"not {header.words.strip('? ')}", COLUMN, header)
            return [mention for mention in denied if mention.words.startswith("not ")]
        elif not (header.is_remark or MORE_THAN_A_NUMBER.search(text)):
            return []
        return list(self._phrases(text, COLUMN, header))

    def _cell(self, cell: str, header: Header) -> Mentions:
        text = plain(cell)
        if NONE.fullmatch(text):
            for phrase, headers in self.topics.lacking.items():
                if headers.search(header.words):
                    return tuple(self._phrases(phrase, COLUMN, header))
        if NOTHING.fullmatch(text):
            return ()
        if len(text) > _LONGEST:
            return tuple(self._phrases(text, COLUMN, header))
        said, is_read = self._said(text, header), False
        remark = cell if " " in text or header.is_remark else ""
        found = [mention._replace(remark=remark) for mention in said]
        if header.topic and header.topic.entry.whole_column:
            found = [mention for mention in found if not self.topics.named[mention.subject].entry.load]
        elif header.topic:
            found = self._under_topic(cell.strip(), header, header.topic, found)
            is_read = any(mention.words == cell.strip() and mention.value for mention in found)
        elif header.quantity and header.quantity not in self.code.inputs:
            amount = _with_unit(cell.strip(), header.unit)
            if isinstance(self.texts.read(header.quantity, amount), str):
                return (*found, self.of_input(header.quantity, amount, COLUMN, header.text))
        # A figure is not quoted, so that rows which differ only in it stay one design.
        words = cell if MORE_THAN_A_NUMBER.search(text) else ""
        for topic in (
            *vague.of_header(header, text),
            *(() if is_read else vague.of_cell(cell, header, said)),
        ):
            found.append(Mention(topic, COLUMN, header.text, words, remark=remark, is_vague=True))
        return tuple(found)

    def _worth_keeping(self, mentions: Sequence[Mention]) -> Mentions:
        return tuple(mention for mention in mentions if mention.name or self._can_matter(mention.subject))

    def _can_matter(self, subject: str) -> bool:
        topic = self.code.bearing.topic(subject)
        weakens = bool(self.code.capacities and topic and topic.entry.buckles)
        return weakens or self.code.bearing.can_matter(subject)

    def column(self, column: Unread, setting: Setting | None = None) -> list[Mentions]:
        """By row."""
        header = read_header(column, self._quantities, setting)
        cells = () if vague.is_index(column) else dict.fromkeys(column.cells)
        found = {
            cell: self._worth_keeping(self._cell(cell, header)) for cell in cells if not self._is_aside(cell)
        }
        return [found.get(cell, ()) for cell in column.cells]

    def _is_aside(self, text: str) -> bool:
        if not (self._aside_texts or self._aside_starts):
            return False
        return key(text) in self._aside_texts or key(text).startswith(self._aside_starts)

    def unnamed_ratings(self, column: Unread) -> list[Mentions]:
        """By row. Whatever its header, a column of nothing but 60, 90 and the like may hold ratings."""
        header = read_header(column, self._quantities)
        numbers = {cell: re.sub(r"[.,]0$", "", plain(cell)) for cell in dict.fromkeys(column.cells)}
        filled = {cell: number for cell, number in numbers.items() if not NOTHING.fullmatch(number)}
        is_known = header.topic or header.unit or header.quantity
        is_other = is_known or self.topics.never_ratings.search(header.words)
        found: dict[str, Mentions] = {}
        if not is_other and set(filled.values()) - {"0"} <= self.topics.usual_ratings:
            rating = self.topics.named["rating"]
            for cell, number in filled.items():
                if number != "0":
                    reading = self._reading(rating, f"{number} min")
                    found[cell] = (Mention(rating.name, COLUMN, header.text, cell, *reading),)
        return [found.get(cell, ()) for cell in column.cells]

    def name_cells(self, header: str, cells: Sequence[str]) -> list[Mentions]:
        """A section's cell may hold more than its name: `Aluminum Column: W14X132`."""
        as_label = Header(header, "", is_label=True, setting=Setting.MARK)
        found = {}
        for cell in dict.fromkeys(cells):
            mentions = [
                one for one in self._phrases(plain(cell), COLUMN, as_label) if one.subject != "section"
            ]
            if family := cell.rpartition(":")[0]:
                mentions += [one for one in self._cell(family, as_label) if one.is_vague]
            found[cell] = self._worth_keeping(mentions)
        return [found[cell] for cell in cells]

    def _labelled(self, text: str) -> Iterator[Mention]:
        """`Construction type: 1A` is a header and its cell, where that makes an input."""
        for label, cell in _LABELLED.findall(text[:_LONGEST]) or _TWO_CELLS.findall(text):
            name, unit = split_header(label.strip())
            header = read_header(Unread(label.strip(), name, unit, ()), self._quantities)
            if header.topic:
                found = self._under_topic(cell.strip(), header, header.topic, [])
                yield from (one._replace(kind=HEADING, origin=text) for one in found if one.name)

    def _heading(self, line: Skipped) -> Mentions:
        if self._is_aside(line.text):
            return ()
        text = plain(line.text)
        said = list(self._phrases(text, HEADING, Header(line.text, "")))
        told = {mention.name for mention in said}
        found = said + [mention for mention in self._labelled(line.text) if mention.name not in told]
        for topic in vague.of_line(line, found) if len(text) <= _LONGEST else ():
            found.append(Mention(topic, HEADING, line.text, "", remark=line.text, is_vague=True))
        return self._worth_keeping(found)
