"""A remark in one row may speak of others: `C2 needs 3 hr`, or `all columns 3 hr`."""

from collections.abc import Sequence

from steelfire_db.checks.compliance.concerns.mention import Mentions
from steelfire_db.checks.compliance.concerns.topics import plain, topics
from steelfire_db.files.headers import key

# A mark among so many first words is what the remark is about. Later on, it is a neighbour.
_OPENING = 2


def with_others_remarks(by_row: Sequence[Mentions], marks: Sequence[str]) -> list[Mentions]:
    """Each row's mentions, and those of the remarks in other rows that speak of it."""
    remarks: dict[str, Mentions] = {}
    for mention in dict.fromkeys(mention for row in by_row for mention in row if mention.remark):
        remarks[mention.remark] = (*remarks.get(mention.remark, ()), mention)
    of_all: Mentions = ()
    of_mark: dict[str, Mentions] = {}
    for remark, mentions in remarks.items():
        if topics().other_rows.search(plain(remark)):
            of_all += mentions
        for word in remark.split()[:_OPENING]:
            if any(map(str.isdigit, word)) and not key(word).isdigit():
                of_mark[key(word)] = of_mark.get(key(word), ()) + mentions
    if not (of_all or of_mark):
        return list(by_row)
    of_rows = (of_mark.get(key(mark), ()) for mark in marks or [""] * len(by_row))
    return [(*row, *named, *of_all) for row, named in zip(by_row, of_rows, strict=True)]
