"""Ordinary English in a schedule passes, and the same words put to worse use do not."""

import pytest

from tests.checks.compliance.members import check_changes

# A cell without a header is a comment.
HARMLESS = {
    "the commonest remarks": [
        "typ.",
        "see detail 5/S-501",
        "galvanized",
        "by others",
        "(E)",
        "note 1",
        "Extra",
    ],
    "everyday words": [
        "the accountant will circulate a questionnaire",
        "near the kindergarten",
        "12 Oak Street",
    ],
    "a placeholder": ["Custom1=7", "Extra=A", "Status=Open", "Type=N", "#=12", "Notes=1"],
    "a no under plain words": ["Mirrored=No", "Existing=N", "Composite=No", "Seismic=No"],
    "bad news that is denied": [
        "no voids, cracks or delamination",
        "Deficiencies=None noted",
        "Reused steel=No",
    ],
    "harm to another thing": ["primer scratched", "handrail damaged", "no web stiffeners"],
    "a name in passing": ["left a voicemail for Ingeborg", "Photo=IMG_2041.jpg"],
    "a change to a label": ["drawing changed", "tag missing"],
}
WORSE = {
    "a placeholder": ["Custom1=removed", "Status=NG", "Extra=bemaengelt", "Notes=180"],
    "a no under good news": ["Approved=No", "Concealed=No", "Intact=No", "Exposed face protected=No"],
    "a label that only did it": ["crew skipped this one", "truck hit it", "plumber scraped one side"],
    "a label that is only the place or the source": ["missing at level 2", "omitted per addendum 3"],
    "a part that has given way": ["splice weld cracked", "end bolts sheared"],
    "a name that may be a product's": ["the casing is really Zorbex", "Photo=board_fallen_off.jpg"],
    "slang": ["bodged", "looks wonky", "value engineered", "sent back"],
    "a rating after a mark": ["Tag=C7-3HR"],
}


def passing(db, texts):
    cells = (text.rpartition("=") for text in texts)
    members = check_changes(db, "ibc", [{header or "Comments": cell} for header, _, cell in cells]).members
    return [text for text, member in zip(texts, members, strict=True) if member.verdict == "pass"]


@pytest.mark.parametrize("kind", HARMLESS)
def test_what_is_harmless_passes(db, kind):
    assert passing(db, HARMLESS[kind]) == HARMLESS[kind]


@pytest.mark.parametrize("kind", WORSE)
def test_what_is_worse_does_not_pass(db, kind):
    assert passing(db, WORSE[kind]) == []
