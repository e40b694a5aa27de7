"""The texts of a schedule as values."""

import re
from collections.abc import Hashable

from steelfire_db.amounts import tidy
from steelfire_db.checks.compliance.code import REQUIRED, Code
from steelfire_db.engine import inputs
from steelfire_db.engine.asking import Engine
from steelfire_db.packs.notations import LEAST_RATING
from steelfire_db.refusal import Refusal, bad_input

_BARE_RATING = re.compile(r"\d{1,3}(?:\.\d+)?")
_BEFORE_A_REMARK = re.compile(r"[(;]|, | (?=[^\W\d]{2})")
_LONGEST_AMOUNT = 40


def is_waiver(rating: str) -> bool:
    """`NR` says that no rating is required. A 0 may only be what a program writes for a blank."""
    return rating.replace(" ", "").replace("-", "").isalpha()


class Texts:
    """Reads each distinct text once. Of texts that mean the same, the first stands for all."""

    def __init__(self, engine: Engine, code: Code) -> None:
        self.engine, self.code = engine, code
        self._values: dict[tuple[str, str], Hashable] = {}
        self._read: dict[tuple[str, str], str | Refusal] = {}
        self._first: dict[tuple[str, Hashable], str] = {}

    def value(self, name: str, text: str) -> Hashable:
        """In SI. Raises `Refusal`."""
        if (name, text) not in self._values:
            content = self.code.content
            value = inputs.read_value(content, self.engine.read_section, content.quantity(name), text)
            self._values[name, text] = value
        return self._values[name, text]

    def number(self, name: str, text: str) -> float:
        value = self.value(name, text)
        assert isinstance(value, float)
        return value

    def says(self, name: str, text: str) -> Hashable:
        """The value, or None where the text is none."""
        return None if isinstance(self.read(name, text), Refusal) else self.value(name, text)

    def read(self, name: str, text: str) -> str | Refusal:
        """The text that stands for this one, or why it is no input."""
        if (name, text) not in self._read:
            self._read[name, text] = self._standard(name, str(text))
        return self._read[name, text]

    def _has_remark(self, name: str, text: str) -> bool:
        """An amount with more after it: `2 HR (3 at podium)`."""
        quantity = self.code.content.quantity(name)
        starts = (text[: gap.start()] for gap in _BEFORE_A_REMARK.finditer(text[:_LONGEST_AMOUNT]))
        return quantity.kind == "number" and bool(quantity.unit) and any(map(quantity.knows, starts))

    def _standard(self, name: str, text: str) -> str | Refusal:
        if name in self.code.barred:
            return bad_input(self.code.why_barred(name), name)
        if name == REQUIRED and text == "0":
            text = f"0 {self.code.content.quantity(name).unit}"
        if name == REQUIRED and _BARE_RATING.fullmatch(text) and float(text):
            unit = "h" if float(text) * 60 < LEAST_RATING else "min"
            ways = f"Write '{text} {unit}', or put ({unit}) in its column's header."
            return bad_input(f"{name}: It has no unit. {ways}", name)
        try:
            value = self.value(name, text)
        except Refusal as refusal:
            if self._has_remark(name, text):
                ways = (
                    "Write one amount and no remark: the least favourable that applies. "
                    "Or give the part that differs a row of its own."
                )
                return bad_input(f"{refusal.message} {ways}", name)
            quantity = self.code.content.quantity(name)
            if quantity.kind == "number" and refusal.message.endswith(like := f" such as {quantity.unit}."):
                unit = quantity.unit_in(self.code.source.units)
                return bad_input(f"{refusal.message.removesuffix(like)} such as {unit}.", name)
            return refusal.with_traceback(None)
        if name == REQUIRED and is_waiver(text):
            return text
        return self._first.setdefault((name, tidy(value) if isinstance(value, float) else value), text)
