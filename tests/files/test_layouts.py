import pytest

import steelfire_db as sf

RATING = "required_fire_resistance"


def kinds(sheet):
    return [(row.line, row.kind) for row in sheet.skipped]


def above(sheet):
    return [[row.text for row in rows if row.kind == "heading"] for rows in sheet.above]


@pytest.mark.parametrize(
    "header",
    [
        "Mark,Size,Thickness (in),\n,,Required,Provided",
        "Mark,Size,Thickness,\n,,Req'd (in),Provided (in)",
        "Mark,Size,Required,Provided\n,,Thickness (in),Thickness (in)",
        "Mark,Size,Fireproofing,\n,,Required (in),Provided (in)",
        ",,Slab,Fireproofing\nMark,Size,Thickness (in),Thickness (in)",
        ",,Base plate,SFRM\nMark,Size,Thickness,Thickness\n,,in,in",
        "Pos.,Profil,Dicke [in],\n,,erf.,vorh.",
        "Mark,Size,Thickness required (in),Thickness provided (in)",
    ],
)
def test_the_thickness_is_the_one_provided_on_the_steel(members, column, header):
    sheet = members(f"{header}\nC1,W14x132,9,1.25")
    assert column(sheet, "thickness") == ["1.25 in"]
    assert column(sheet, "section") == ["W14x132"]
    assert RATING not in sheet.columns


def test_the_rating_is_the_one_required(members, column):
    sheet = members("Mark,Size,Fire rating (h),\n,,Provided,Required\nC1,W14x132,1,3")
    assert column(sheet, RATING) == ["3 h"]


def test_a_merged_header_of_two_rows(members, book, column):
    def merge(workbook):
        sheet, plain = workbook.worksheets()[0], workbook.add_format()
        sheet.merge_range("A1:A2", "Mark", plain)
        sheet.merge_range("C1:D1", "Fireproofing", plain)

    rows = [
        ["", "Fire rating"],
        ["", "(hr)", "Type", "Thickness (in)", "Size"],
        ["C1", 2, "spray", 1, "W8x31"],
    ]
    sheet = members(book({"A": rows}, merge))
    read = {name: column(sheet, name)[0] for name in sheet.columns}
    assert read == {
        "mark": "C1",
        RATING: "2 hr",
        "protection": "spray",
        "thickness": "1 in",
        "section": "W8x31",
    }


def test_a_first_row_of_words_is_a_member_and_no_header(members, column):
    assert column(members("Size,Member,Protection\n,Column,Concrete\nW8x31,Beam,none"), "member") == [
        "Column",
        "Beam",
    ]


@pytest.mark.parametrize(
    "footer",
    [
        "Level 1 Total,,,",
        "Subtotal Level 1,,,4",
        "Zwischensumme EG,,,6",
        "Sous-total,,,6",
        "TOTAL GÉNÉRAL,,,6",
        "Level 1: 2,,,2",
        "Grand total: 2,,,2",
        "Total W14x132,,,2",
        ",,,2",
    ],
)
def test_totals_are_listed_and_are_no_members(members, footer):
    sheet = members(f"Mark,Size,Thickness (in),Count\nC1,W14x132,1,2\n{footer}")
    assert (sheet.lines, kinds(sheet)) == ([2], [(3, "total")])


@pytest.mark.parametrize(
    "heading",
    ["Erdgeschoss", "1. OG", "Rez-de-chaussée", "R90", "3 HR", "Columns - 2 HR", "Rating: 2", "Roof"],
)
def test_a_heading_stands_above_its_rows(members, heading):
    sheet = members(f"Mark,Size,Thickness (in)\nC1,W8x31,1\n{heading},,\nC2,W8x31,1")
    assert above(sheet) == [[], [heading]]


def test_a_footer_names_its_group_where_no_heading_does(members):
    sheet = members("Mark,Size\nC1,W8x31\nFire Rating: 3 HR: 1\nC2,W8x31\nFire Rating: 2 HR: 1")
    assert above(sheet) == [["Fire Rating: 3 HR"], ["Fire Rating: 2 HR"]]


@pytest.mark.parametrize(
    "text",
    [
        "Mark,Size\nC1,W14x132\nLevel 2 transfer column W8x31 unprotected,",
        "Mark,Size\nC1,W14x132\nNote: add HEB 300 at the stair,",
        "Mark,Size\nC1,W14x132\nTotal W8x31,",
        "Also W8x31 at grid B\nMark,Size\nC1,W14x132",
    ],
)
def test_a_note_that_names_a_section_is_a_faulty_member(members, text):
    sheet = members(text)
    assert len(sheet.lines) == 2
    assert ["names the section" in fault for fault in sheet.faults.values()] == [True]


def test_rows_may_be_grouped_by_their_section(members, column):
    sheet = members("Type,Mark\nW8X31,\nW8X31,C1\nW8X31: 1,\nW10X49,\nW10X49,C2\nW10X49: 1,")
    assert column(sheet, "mark") == ["C1", "C2"]


def test_a_lone_section_among_full_rows_is_a_member(members, column):
    assert len(members("Size,Thickness (in)\nW8X31,\nW8X31,2\nW10X49,2\nPlate girder,").lines) == 4


@pytest.mark.parametrize(
    ("text", "section"),
    [
        ("Mark,Family,Type\nC1,W Shapes-Column,W14X132", "W14X132"),
        ("Mark,Type,Size\nC1,COL,W14X132", "W14X132"),
        ("Label,Shape,Section Property\nC1,Steel I/Wide Flange,W14X132", "W14X132"),
        ("Mark,Analysis Section,Design Section\nC1,W14X132,N/A", "W14X132"),
        ("Mark,Family and Type,Type\nC1,W Shapes: W14X132,W14X132", "W Shapes: W14X132"),
        ("Mark,Analysis Section,Design Section\nC1,W8X31,W14X132", "W14X132"),
        ("Mark,Shape,Size\nC1,W,14X132", "W: 14X132"),
        ("Mark,Member\nC1,W14X132", "W14X132"),
        (",LIST_IPE\n0,IPE100", "IPE100"),
        ("Mark,Family,Type\nB1,Castellated Beam,W14X132", "Castellated Beam: W14X132"),
    ],
)
def test_the_cells_decide_between_rival_columns(members, column, text, section):
    assert column(members(text), "section") == [section]


def test_two_columns_of_different_sections_are_refused(members):
    with pytest.raises(sf.Refusal, match="could both be section"):
        members("Mark,Size,Design Section\nC1,W14X132,W8X31")


@pytest.mark.parametrize("header", ["Rating (m)", "Axial load [kN/m]"])
def test_a_known_header_with_a_unit_of_another_dimension_is_refused(members, header):
    with pytest.raises(sf.Refusal, match="--map"):
        members(f"Mark,{header}\nC1,180")


def test_a_mapped_header_may_be_absent_only_where_that_is_allowed(members):
    assert members("Mark\nC1", mapping={"Dicke": "thickness"}, may_lack=["Dicke"]).lines == [2]


@pytest.mark.parametrize(
    "text",
    [
        "Mark,Size,Comments\nC1,W8x31,\nTotal,,all 3 HR",
        "Mark,Size,Comments\nC1,W8x31,\n,,3 HR",
        "Mark,Size (3 HR)\nC1,W8x31",
        ",,3 HR\nMark,Size,Thickness\nC1,W8x31,1 in",
    ],
)
def test_a_rating_beside_the_table_stands_above_its_rows(members, text):
    assert any("3 HR" in row.text for row in members(text).above[0])


def test_a_sentence_on_another_sheet_stands_above_every_row(members, book):
    sheet = members(book({"A": FIRST, "Notes": [["All columns 3 HR"], ["R30"]]}))
    assert [row.text for row in sheet.above[0]] == ["A", "All columns 3 HR", "R30"]


@pytest.mark.parametrize(
    "name", ["24LH06", "12K1", "410UB53.7", "2L100x100x10", "254x254x73", "HE 300 B", "W8x999"]
)
def test_a_section_in_any_spelling_keeps_its_sentence_a_member(members, name):
    assert list(members(f"Mark,Size\nC1,W8x31\nNote: add a {name} here").faults) == [1]


@pytest.mark.parametrize("words", ["C12 and S355", "M20 bolts at 300x300", "box 3 in round 2"])
def test_marks_and_grades_are_no_sections(members, words):
    assert members(f"Mark,Size\nC1,W8x31\nNote: see {words}").lines == [2]


@pytest.mark.parametrize("units", [",,[Stk],[m]", "-,-,no.,m", "Text,Text,Unitless,m"])
def test_a_row_of_units_is_no_member(members, units):
    assert kinds(members(f"Mark,Size,Count,Length\n{units}\nC1,W8x31,2,4")) == [(2, "units")]


def test_a_material_that_is_neither_a_protection_nor_a_grade_stays_unknown(members):
    sheet = members("Mark,Size,Material,N,n\nC1,W8x31,Metal - Steel - Painted,110,94", "en1993-1-2-2005")
    assert [unread.header for unread in sheet.unknown] == ["Material", "n"]


def test_headers_that_differ_only_in_case_are_mapped_apart(members, column):
    sheet = members("Mark,T,t\nC1,9,1", mapping={"T": "ignore", "t": "thickness [in]"})
    assert (column(sheet, "thickness"), sheet.set_aside) == (["1 in"], ["T"])


def test_an_area_of_square_metres_is_paint(members):
    code = "en1993-1-2-2005"
    assert "area" not in members("Mark,Profile,Area (m2)\nC1,HEB300,6.2", code).columns
    assert "area" in members("Mark,Profile,Area (cm2)\nC1,HEB300,149", code).columns


def test_what_the_file_calls_concrete_or_timber_is_left_out(members, column):
    sheet = members(
        "Mark,Family,Type,Structural Material\n"
        "C1,W Shapes,W8X31,Steel\nP1,Column,24 x 24,Concrete - Precast\n"
        "T1,Glulam-Western Species,5x12,\nX1,Column,PG1,"
    )
    assert column(sheet, "mark") == ["C1", "X1"]
    assert [row.text.split(":")[0] for row in sheet.skipped] == [
        "P1 24 x 24 is concrete",
        "T1 5x12 is timber",
    ]


@pytest.mark.parametrize(
    "rows", ["C1,W8X31,Concrete\nC2,PG1,Concrete", "C1,W8X999,Concrete\nC2,Box A,Concrete-filled steel"]
)
def test_concrete_beside_a_steel_section_leaves_nothing_out(members, rows):
    assert len(members(f"Mark,Size,Material\n{rows}").lines) == 2


FIRST = [["Mark", "Size", "Thickness [in]", "Shear"], ["C1", "W14x132", 1.25, 5]]
SECOND = [["Level 2"], ["Section", "Thickness [mm]", "Mark"], ["W8x31", 12, "C2"]]


def test_several_sheets_are_read_together(members, book, column):
    sheet = members(book({"Cover": [["Tower"]], "L1": FIRST, "L2": SECOND}))
    assert column(sheet, "thickness") == ["1.25 in", "12 mm"]
    assert (column(sheet, "Shear"), sheet.sheets) == (["5", ""], ["L1", "L2"])
    assert sheet.place(1) == "Row 3 of 'L2'"
    assert [row.text for row in sheet.above[1]] == ["L2", "Tower", "Level 2"]


def test_sheets_that_are_hidden_or_not_chosen_are_listed(members, book, column):
    data = book({"A": FIRST, "B": SECOND, "C": FIRST}, lambda workbook: workbook.worksheets()[2].hide())
    assert [row.text for row in members(data).skipped if row.kind == "left out"] == [
        "'A': The sheet 'C' is hidden."
    ]
    assert (1, "left out", "The sheet 'A' was not chosen.") in members(data, sheet="B").skipped
    assert members(data, sheet="b, 3").sheets == ["B", "C"]


def test_a_sheet_of_sections_without_a_header_is_not_lost(members, book):
    sheet = members(book({"A": FIRST, "More": [["C2", "W8x31", 0.5], ["see above"]]}))
    assert sheet.sheets == ["A", "More"]
    assert "--sheet" in sheet.faults[1]
