"""Something that a schedule says of a member, outside the columns that are read."""

import re
from typing import NamedTuple

from steelfire_db.refusal import quoted

# Where it stands. A stated one is a dimension that differs from that of the row's section.
COLUMN, HEADING, INPUT, STATED = "column", "heading", "input", "stated"
REMARK = "remark"
_LONGEST_KEY = 60
# A shell would act on these.
_UNQUOTABLE = re.compile(r"""["$`\\!%*=\x00-\x1f]""")


def short_name(text: str) -> str:
    """What stands for a remark in `--map`. One that is cut short ends in a star."""
    words = " ".join(_UNQUOTABLE.sub(" ", text).split())
    return (
        words
        if len(words) <= _LONGEST_KEY
        else f"{words[:_LONGEST_KEY].rpartition(' ')[0] or words[:_LONGEST_KEY]}*"
    )


class Mention(NamedTuple):
    """`subject` is a topic's name or a quantity's. `origin` is the header, the heading or the input's name.

    Where the words can be an input, `name` and `value` are that. A load has a `value` and no `name`.
    `doubt` is what a word that was read leaves open. `remark` is the free text that it stands in, which
    can be set aside on its own. One that `is_vague` rests only on words that are not known to be harmless.
    """

    subject: str
    kind: str
    origin: str
    words: str
    name: str = ""
    value: str = ""
    doubt: str = ""
    remark: str = ""
    is_vague: bool = False

    @property
    def aside(self) -> str:
        """What `--map` calls it."""
        if self.remark:
            return f"{REMARK}:{short_name(self.remark)}"
        return f"{HEADING}:{self.words}" if self.kind == HEADING else self.origin

    @property
    def place(self) -> str:
        if self.kind in (INPUT, STATED):
            return f"The input {self.origin}"
        return f"The {'line' if self.kind == HEADING and self.is_vague else self.kind} {quoted(self.origin)}"

    @property
    def ways_out(self) -> str:
        if self.doubt:
            return ""
        if self.remark or self.kind == HEADING:
            return f'Say so in a column that is read, or set it aside with --map "{self.aside}=ignore".'
        if self.kind == COLUMN:
            return f'Say what the column is with --map, or set it aside with --map "{self.origin}=ignore".'
        return "If it has no bearing on the member, leave it out."


Mentions = tuple[Mention, ...]
