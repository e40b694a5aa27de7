"""Lines under a schedule reach the members that they name, and a refusal says what to write."""

import pytest

import steelfire_db as sf
from steelfire_db.files.sheet import Upload
from tests.checks.compliance.members import EN, IBC

TABLE = """Mark|Member|Section|Rating|Protection|Thickness (mm)|Critical temperature (C)
C1|Column|HEB 300|R60|Plasterboard|25|550
C2|Column|HEB 200|R60|Plasterboard|15|550
"""
LATER = "C3|Column|HEB 300|R60|Plasterboard|25|550\n"
COLUMN = {"member": "column", "section": "W14x90", "rating": "2 h"}


@pytest.fixture
def check(db):
    def run(text, code=EN, **inputs):
        return sf.check(Upload("s.csv", text.replace("|", "\t").encode()), code=code, db=db, **inputs)

    return run


@pytest.mark.parametrize(
    "footer",
    [
        "Prepared by: JM|Checked by: PW",
        "Prepared by|JM|Checked by|PW",
        "aufgestellt: Müller|geprüft: Schmidt",
        "Établi par : JM|Vérifié par : PW",
        "Rev P1|First issue|04/02/26",
        "Rev C1|Construction issue||||02/03/26",
    ],
)
def test_a_footer_is_a_note(check, footer):
    result = check(TABLE + footer)
    assert [member.verdict for member in result.members] == ["pass", "pass"]
    assert [(row.line, row.kind) for row in result.skipped_rows] == [(4, "note")]


@pytest.mark.parametrize("after", ["", LATER])
@pytest.mark.parametrize(
    "line",
    [
        "Rev C|C2 boarding deleted|12/03/26",
        "Rev C|C1/C2 swapped for lighter ones|12/03/26",
        "Rev C|C2 changed to HEA 200|12/03/26",
        "Rev C|All columns R120|12/03/26",
        "Rev C|C2 deleted|12/03/26",
        "C2 was swapped for a lighter one.",
        "The HEB 200 is bent like a banana.",
    ],
)
def test_a_line_holds_the_member_that_it_speaks_of(check, line, after):
    member = check(f"{TABLE}{line}\n{after}").members[1]
    assert member.mark == "C2" and member.verdict != "pass"


@pytest.mark.parametrize(
    "line",
    ["Rev C|C9 too|12/03/26", "Rev 1|Column", "Rev 1|Stanchon|HEB 200", "Rev 1||XQ200", "Rev 1|||||25"],
)
def test_a_line_that_may_be_a_member_is_kept(check, line):
    assert [member.verdict for member in check(TABLE + line).members][2:] == ["invalid"]


@pytest.mark.parametrize("line", ["Le poteau C2 sera habillé plus tard.", "The HEB 200 came as HEA 200."])
def test_a_faulty_note_is_told_what_it_is_taken_for(check, line):
    result = check(TABLE + line)
    assert "taken for a note. Move what it says into the rows" in result.members[2].message
    assert result.first_cells["Notes (other lines)"] == [line]


@pytest.mark.parametrize("word", ["Flocage vermiculite", "Projection vermiculite", "vermiculite spray"])
def test_a_spray_of_vermiculite_gives_its_material(check, word):
    member = check(TABLE.replace("Plasterboard", word)).members[0]
    plain = check(TABLE.replace("Plasterboard", "spray"), material="vermiculite-spray").members[0]
    assert member.verdict == "pass" and member.achieved == plain.achieved


@pytest.mark.parametrize("word", ["Gypsum board", "Gipsplatte"])
def test_a_gypsum_board_of_no_stated_kind_is_told_what_to_write(check, word):
    member = check(TABLE.replace("Plasterboard", word)).members[0]
    assert member.verdict == "invalid"
    assert "write 'plasterboard'" in member.message and "silicate-board" in member.message


@pytest.mark.parametrize(
    "header, cells, verdict",
    [
        ("Protection|Provided", 'Type X|1 1/4"', "pass"),
        ("Protection|t prov (in)", "Type X|1.25", "pass"),
        ("Enclosure|Total Thickness", 'Type X|1 1/4"', "pass"),
        ("Protection|t prov", 'Type X|1/2"', "fail"),
        ("Protection|Provided", "Type X|1.25", "invalid"),
        ("Protection|Provided", "Type X|2 hr", "invalid"),
        ("Protection|Required|Provided", 'Type X|1 1/2"|1 1/4"', "invalid"),
        ("Protection|Total Thickness", 'Type X|5 1/2"', "invalid"),
        ("Protection|Listing|Total Thickness", 'SFRM|X772|2"', "invalid"),
    ],
)
def test_a_loose_header_gives_only_a_likely_thickness(check, header, cells, verdict):
    (member,) = check(f"Mark|{header}\nC1|{cells}", IBC, **COLUMN).members
    assert member.verdict == verdict


def test_a_member_without_a_thickness_is_told_of_the_likely_column(check):
    (member,) = check('Mark|Protection|Total Thickness\nC1|Type X|4"', IBC, **COLUMN).members
    assert "--map 'Total Thickness=thickness'" in member.message


def test_a_missing_unit_is_suggested_in_the_system_of_the_code(check):
    (member,) = check('Mark|Protection|Thickness|Fy\nC1|Type X|2"|50', IBC, **COLUMN).members
    assert member.verdict == "invalid" and "such as ksi" in member.message


def test_only_a_slip_in_typing_is_guessed_at(check):
    result = check(
        "Mark|Protection|Angle|Blast|Execution class|Thikness\nC1|none|0|Sa 2|EXC2|", IBC, **COLUMN
    )
    assert [note.split()[0] for note in result.notes if "If it is" in note] == ["'Thikness'"]
