"""Say once what to copy from the listings that are not at hand, and not in every row."""

from collections.abc import Sequence

from steelfire_db.checks.compliance.design import INVALID, NOT_COVERED, Member
from steelfire_db.checks.compliance.summary.needs import OTHER, Need
from steelfire_db.engine.kinds.listed import WHAT_TO_COPY
from steelfire_db.packs.kinds.listed import LISTING, PRODUCT
from steelfire_db.refusal import listed, quoted

_MOST_NAMED = 10
_IN_SHORT = "Give its rows with --listings FILE."


def _need(advice: str, members: list[Member]) -> Need:
    names = list(dict.fromkeys(quoted(member.design.inputs[LISTING]) for member in members))
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more"]
    if len(names) == 1:
        message = f"The listing {names[0]} is not at hand. {advice}"
    else:
        message = f"The listings {listed(names)} are not at hand. {advice.replace('from it', 'from each')}"
    return Need(OTHER, LISTING, message, members=members)


def _name_unlisted_product(member: Member) -> None:
    """Whoever named a product expects it to have found its listing."""
    design = member.design
    lacks_listing = LISTING not in design.inputs and design.refusal and LISTING in design.reason
    if lacks_listing and PRODUCT in design.inputs and design.verdict in (INVALID, NOT_COVERED):
        member.message += (
            f" No single listing at hand has the product {quoted(design.inputs[PRODUCT])}, or that name."
        )


def gather_unknown_listings(members: Sequence[Member]) -> list[Need]:
    """Shortens the messages of the members that share the need."""
    by_advice: dict[str, list[Member]] = {}
    for member in members:
        _name_unlisted_product(member)
        is_candidate = member.design.verdict == NOT_COVERED and LISTING in member.design.inputs
        if is_candidate and (advice := WHAT_TO_COPY.search(member.message)):
            by_advice.setdefault(advice[0], []).append(member)
    needs = [_need(text, sharing) for text, sharing in by_advice.items() if len(sharing) > 1]
    for need in needs:
        for member in need.members:
            member.message = WHAT_TO_COPY.sub(_IN_SHORT, member.message)
    return needs
