"""What is ordinary in a schedule takes no pass away, and what is only like it does."""

import pytest

import steelfire_db as sf
from tests.checks.compliance.members import EN, check_text
from tests.files.workbooks import workbook_of

TOP = "Mark,Size,Thickness (in)"
ROWS = [["Mark", "Size", "Thickness (in)"], ["C1", "W14x132", 1], ["C2", "W14x132", 1], ["C3", "W14x145", 1]]
TEXT = "\n".join(",".join(map(str, row)) for row in ROWS)
SUMS = [["Section", "Count", "Weight (lb)"], ["W14X132", 2, 3696], ["W14X145", 1, 2030], ["Total", 3, 5726]]


def with_line(line, mark="C1"):
    quoted = line.replace('"', '""')
    return f'{TOP}\n"{quoted}",,\n{mark},W14x132,1'


@pytest.mark.parametrize(
    "line",
    [
        "TIER 1",
        "SEQ 4B",
        "R+1",
        "TRUCK 14",
        "Camion n° 4",
        "Structural Framing: 48",
        "SHEET S-202",
        "W14 COLUMNS",
        "COLUMNS 2 HR",
        "Zone C1",
        "FOUNDATION TO LEVEL 2",
        "5. REFER TO S-301 FOR BASE PLATE DETAILS.",
        'BOLTS SHALL BE 3/4" DIA. ASTM F3125 GRADE A325-N U.N.O.',
        "ANCHOR RODS SHALL BE ASTM F1554 GRADE 36 U.N.O.",
        "GROUT SHALL REACH 7,000 PSI AT 28 DAYS.",
        "Provide a 100 sq ft mock-up",
        "TYP = typical; SIM = similar",
        "Internal environment is category C1 to ISO 12944-2.",
        "Poteaux sur platine type P1",
    ],
)
def test_a_note_or_a_heading_is_handed_over_and_is_no_member(members, line):
    sheet = members(with_line(line))
    assert (sheet.lines, [row.text for row in sheet.above[0]]) == ([3], [line])


@pytest.mark.parametrize(
    ("line", "mark"),
    [
        *[
            (line, "C1")
            for line in (
                "C7",
                "C 7",
                "B12 tbc",
                "C9 same as above",
                "Columns C7 and C8 are similar",
                "Column 7",
                "Pos 12 same as above",
                "ADD SC 4 AT THE STAIR",
                "Roof column C9 tbc",
                "Column type P1 as above",
                "S-301 same as above",
                "Lobby;1.56;1",
                "Lobby east; 1.56; 1 in",
                "Add 100 sq bar at the stair",
                "Add U 200 at the stair",
                "W14 tbc",
            )
        ],
        ("103 same as above", "101"),
        ("A/3 same as above", "A/1"),
        ("PIER 4 SAME AS ABOVE", "PIER 1"),
        ("Similar to S-302 at the stair", "S-301"),
        ("W14 COLUMNS", "W1"),
    ],
)
def test_a_line_that_may_name_a_member_stays_one(members, line, mark):
    assert members(with_line(line, mark)).lines == [2, 3]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("EP [€]", "2890"),
        ("Material $", "1212.40"),
        ("Yield (bd ft/bag)", "43"),
        ("Load (plf)", "800"),
        ("Steel Density", "7850 kg/m3"),
        ("Steel density (pcf)", "490"),
        ("Web Thickness", "7.1"),
        ("Root Radius", "15"),
        ("Depth", "300"),
    ],
)
def test_a_column_that_is_only_like_an_input_is_unknown(members, header, cell):
    sheet = members(f"{TOP},{header}\nC1,IPE 300,1,{cell}", EN)
    assert [(column.header, list(column.cells)) for column in sheet.unknown] == [(header, [cell])]


@pytest.mark.parametrize(
    ("header", "cell", "section"),
    [
        ("Steel Density", "2700 kg/m3", "IPE 300"),
        ("Web Thickness", "5 mm", "IPE 300"),
        ("Web Thickness", "7.1", ""),
        ("Load", "800", "IPE 300"),
        ("Load (t)", "80", "IPE 300"),
        ("Critical temperature", "550", "IPE 300"),
        ("W/D", "1.56", "IPE 300"),
    ],
)
def test_a_column_that_may_be_an_input_stays_one(members, header, cell, section):
    sheet = members(f"{TOP},{header}\nC1,{section},1,{cell}", EN)
    assert header in [column.header for column in sheet.columns.values()]


@pytest.mark.parametrize("header", ["Yield (ksii)", "Moment (kN/m)", "Rating (mm)"])
def test_a_unit_that_may_be_a_slip_refuses_the_file(members, header):
    with pytest.raises(sf.Refusal, match="say so with --map"):
        members(f"{TOP},{header}\nC1,IPE 300,1,50", EN)


def test_a_line_load_that_is_not_read_is_still_judged(db):
    assert not check_text(db, "ibc", f"{TOP},Load (plf)\nC1,W14x132,1,90000").passed


@pytest.mark.parametrize(("ratio", "verdict"), [("1.56", "pass"), ("0.62", "fail"), ("25", "invalid")])
def test_a_bare_w_over_d_is_in_us_units_under_the_ibc(db, ratio, verdict):
    """At 1 in, 63 × W/D + 36.6 is 135 min and 76 min, of 120. A W/D of 25 may be in kg/m²."""
    assert check_text(db, "ibc", f"{TOP},W/D\nC1,W14x132,1,{ratio}").members[0].verdict == verdict


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Sheet2", SUMS),
        ("Summary", [["Size", "Total weight"], ["W14x132", 3696]]),
        ("Sheet2", [["Totals by section"], ["W14x132", 2, 3696], ["W14x145", 1, 2030]]),
    ],
)
def test_a_sheet_of_totals_by_section_adds_no_members(members, name, rows):
    sheet = members(workbook_of({name: rows, "Steel": ROWS}))
    assert (sheet.lines, sheet.faults) == ([2, 3, 4], {})
    assert any(row.kind == "total" and "3696" in row.text for row in sheet.skipped)


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Summary", [*SUMS[:3], ["W8x31", 1, 400]]),
        ("Summary", [SUMS[0], ["W14x132", 5, 9240]]),
        ("Level 2", [SUMS[0], ["W14x132", 1, 1848]]),
        ("Level 2", [["Section", "Count"], ["W14x132", 2]]),
        ("Summary", [[*SUMS[0], "Rating (hr)"], [*SUMS[1], 3]]),
        ("Summary", [[*SUMS[0], "Grade"], [*SUMS[1], "A36"]]),
        ("Summary", [SUMS[0], [*SUMS[1], "unprotected"]]),
        ("Summary", [["Section", "Count (unprotected)"], ["W14x132", 2]]),
        ("Summary", [[*SUMS[0], "Total load (kip)"], [*SUMS[1], 4000]]),
        ("Summary", [[*SUMS[0], "Unbraced length"], [*SUMS[1], 40]]),
    ],
)
def test_a_sheet_that_says_more_than_the_schedule_is_read_as_members(members, name, rows):
    assert name in members(workbook_of({"Steel": ROWS, name: rows})).sheets


def test_a_note_on_a_sheet_of_totals_holds_for_the_members(members):
    sheet = members(workbook_of({"Steel": ROWS, "Summary": [*SUMS, [], ["All columns 3 HR"]]}))
    assert "All columns 3 HR" in [row.text for row in sheet.above[0]]


@pytest.mark.parametrize(
    "block",
    [
        "Section,Count,Weight (lb)\nW14x132,2,3696\nW14x145,1,2030\nTotal,3,5726",
        "Summary by section\nSize,Qty\nW14x132,2",
        "Totals\nW14x132,2,3696\nW14x145,1,2030",
        "Total W14x132,2,3696\nTotal W14x145,1,2030",
    ],
)
def test_totals_by_section_below_the_members_take_no_pass_away(db, block):
    result = check_text(db, "ibc", f"{TEXT}\n\n{block}")
    assert [member.verdict for member in result.members] == ["pass"] * 3


@pytest.mark.parametrize(
    "block", ["Totals\nW14x132,3,5544", "Totals\nW8x31,1,400", "Totals\n,W14x145,1", "Total W14x132,9,16632"]
)
def test_a_row_below_the_totals_that_may_be_a_member_stays_one(members, block):
    assert len(members(f"{TEXT}\n{block}").lines) == 4
