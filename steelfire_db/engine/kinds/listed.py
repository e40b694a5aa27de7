"""Rules that read the listings that the user brings."""

import re
from functools import partial

from steelfire_db.engine.chain.node import Citation, Show, Stop, Unmet, Warned
from steelfire_db.engine.chain.tape import Tape, Untraceable
from steelfire_db.engine.chain.work import Work
from steelfire_db.engine.listings.conditions import NOTE, conditional_notes, conditions_of, why_unproved
from steelfire_db.engine.listings.each import try_each
from steelfire_db.engine.listings.matching import matching
from steelfire_db.engine.listings.rows import FOOTNOTE, ListedRow, footnotes_of
from steelfire_db.engine.listings.shelf import Shelf
from steelfire_db.engine.numerics.rows import Value, uniform
from steelfire_db.packs.conditions import UNSAFE
from steelfire_db.packs.kinds.listed import LISTING, REQUIRED, THICKNESS, Listed
from steelfire_db.refusal import NOT_APPLICABLE, quoted

_USERS = "user-input"
_ROUTES = {None: "its table", "equation": "its equation", "row": "a row as the tested beam"}
# The part of the message for an unknown listing that is the same for every member.
WHAT_TO_COPY = re.compile(r"Copy from it .*?--listings-template FILE\.")


def _unknown(spec: Listed, names: list[str], name: str) -> Stop:
    import difflib

    if spec.each:
        return Unmet("the listing is not at hand")
    near = difflib.get_close_matches(name.upper(), {known.upper(): known for known in names}, 1, 0.8)
    weight = (
        "the section factor, the design temperature"
        if spec.temperature
        else "the restraint, the least section, W/D or A/P"
    )
    return Stop(
        NOT_APPLICABLE,
        f"steelfire does not have the listing {quoted(name)}{f' (is it {near[0]}?)' if near else ''}. "
        f"Copy from it the rows that apply, each with the kind of member, its shape, {weight}, the rating, "
        "the thickness and any density, and give them with --listings FILE. "
        "A check writes the rows to fill in with --listings-template FILE",
        [LISTING],
    )


def _citation(row: ListedRow, spec: Listed) -> Citation:
    record = row.record
    source = record["table"].partition("/")[0] if "table" in record else _USERS
    return Citation(source, f"Your listing {record[LISTING]}, {_ROUTES[spec.each]}", "own")


def evaluate(work: Work, spec: Listed) -> Value:
    run, node = work.run, work.node
    if isinstance(run.arithmetic, Tape):
        raise Untraceable
    name, _ = work.gather(
        partial(work.input, needed) for needed in (LISTING, THICKNESS if spec.finds_rating else REQUIRED)
    )
    shelf = run.setting.shelf
    assert isinstance(shelf, Shelf)
    listing = shelf.find(str(uniform(name.value)))
    if listing is None:
        raise _unknown(spec, shelf.names, str(uniform(name.value)))
    sieve = matching(work, listing)
    if spec.each:
        value, rows = try_each(work, sieve)
    else:
        from steelfire_db.engine.listings.table import read_table

        value, rows = read_table(work, sieve)

    def remark(show: Show) -> str:
        return " ".join(
            f"From {row.record.get('file', 'your listings')}, {row.place}: {row}." for row in rows(show)
        )

    for text in sieve.seen(FOOTNOTE, lambda row: footnotes_of(row.record)):
        says = f"The listing {listing.name} also says “{text}”."
        node.warnings.append(Warned(f"{says} That was not applied: hold it against the member.", UNSAFE))
    if sieve.seen("conditions", lambda row: conditions_of(row.record)):
        node.bars = [*node.bars, Warned(lambda show: why_unproved(listing.name, rows(show)), UNSAFE)]
    for text in sieve.seen(NOTE, lambda row: conditional_notes(row.record)):
        node.warnings.append(Warned(f"A row of the listing {listing.name} has the note “{text}”.", UNSAFE))
    node.citations.insert(0, _citation(sieve.rows[0], spec))
    node.listed = lambda show: [row.record for row in rows(show)]
    node.detail = lambda show: {"remark": remark(show)}
    return value
