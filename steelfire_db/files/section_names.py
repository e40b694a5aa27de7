"""Whether a cell names a steel section. One that no catalogue has counts too: it must not be lost."""

import re
from contextlib import suppress
from functools import cache

from steelfire_db.packs.content import Content
from steelfire_db.refusal import Refusal
from steelfire_db.sections import catalogue, read_section
from steelfire_db.sections.dimensions import FORMS
from steelfire_db.sections.joists import read_joist
from steelfire_db.sections.names import Name, parse_name

_LONGEST = 400
_MOST_WORDS = 4
_DIGIT = re.compile(r"\d")
# As Australian names are written: 410UB53.7.
_SERIES_INSIDE = re.compile(r"\d+ ?([a-z]{2,3}) ?\d+(?:\.\d+)?", re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"(?<![A-Za-z])[A-Za-z]{1,4} ?\d+(?:\.\d+)?(?:[xX×]\d+(?:[./]\d+)?)*")
_BETWEEN_WORDS = re.compile(r"[\s;:()\[\]=]+|[,.](?!\d)")
# The U of `36 U.N.O.` is no channel, and `100 sq ft` is no square bar.
_OF_NO_SECTION = re.compile(
    r"\bu\.[a-z]\."
    r"|\bsq(?:uare)?\.? ?(?:ft|feet|foot|yds?|yards?|m|met(?:re|er)s?|inch(?:es)?)\b",
    re.IGNORECASE,
)


def _parsed(text: str) -> Name | None:
    """A number that can be read in two ways, as `7,000`, is no fault of a sentence."""
    for spelling in (text, text.replace(",", ".")):
        with suppress(Refusal):
            return parse_name(spelling)
    return None


class SectionNames:
    """Without a release's `content`, no text is known to name a section."""

    def __init__(self, content: Content | None) -> None:
        self._content = content
        self._families = {*catalogue.tables_by_family(content), *FORMS} if content else set()
        self._answers: dict[str, bool] = {}
        self.read = cache(self._read)

    def _read(self, text: str) -> str | None:
        """The standard name, where the section is a known one."""
        try:
            return read_section(self._content, text).name if self._content else None
        except Refusal:
            return None

    def _is_steel(self, text: str, name: Name | None) -> bool:
        if self._content is None or read_joist(self._content, text):
            return self._content is not None
        if inside := _SERIES_INSIDE.fullmatch(text):
            name = _parsed(f"{inside[1]} 1x1")
        if name is None:
            return False
        if name.family.removeprefix("2") not in self._families:
            return (len(name.sizes) > 2 or (len(name.sizes) > 1 and bool(name.family))) and bool(
                self.read(text)
            )
        if len(name.sizes) > 1 or (len(name.family) > 2 and name.family not in FORMS):
            return True
        # C1 and W12 are marks, and `box 3` is prose.
        if name.family in FORMS:
            return name.sizes[0] >= 10 and bool(self.read(text))
        try:
            return catalogue.find(self._content, name) is not None
        except Refusal:
            return True

    def is_one(self, text: str) -> bool:
        """Whatever family a modeller put before it."""
        if len(text) > _LONGEST or not _DIGIT.search(text):
            return False
        if text not in self._answers:
            parts = dict.fromkeys(part.strip() for part in (*text.split(":"), text))
            self._answers[text] = any(self._is_steel(part, _parsed(part)) for part in parts)
        return self._answers[text]

    def first_in(self, text: str) -> str | None:
        """The first name among a sentence's words."""
        if not _DIGIT.search(text):
            return None
        text = _OF_NO_SECTION.sub(" ? ", text[: 5 * _LONGEST])
        words = [word for word in _BETWEEN_WORDS.split(text) if word]
        for start in range(len(words)):
            for end in range(start + 1, min(start + _MOST_WORDS + 2, len(words) + 1)):
                if self.is_one(name := " ".join(words[start:end])):
                    return name
        return next(filter(self.is_one, _RUN_TOGETHER.findall(text)), None)

    def are_one(self, first: str, second: str) -> bool:
        name = _parsed(first)
        return first == second or (name is not None and name == _parsed(second))

    def in_family(self, family: str, text: str) -> str:
        """`text` with its modeller's family, where that changes what it names: castellated, or a UC."""
        if not family or not text or ":" in text:
            return text
        whole = f"{family}: {text}"
        name = _parsed(whole)
        return whole if name != _parsed(text) and (self.is_one(text) or self._is_steel(whole, name)) else text
