"""Whatever a person can see in a file reaches the check. Each case is a member that would pass without it."""

import pytest

import steelfire_db as sf
from steelfire_db.files.sheet import Upload
from tests.checks.compliance.members import IBC, SPRAY
from tests.files.test_ifc import model
from tests.files.test_models import ETABS, SAF, table
from tests.files.workbooks import workbook_of

# (63 × 1.56 + 36.6) × 1 = 135 min: enough for the 2 h of Type I-B, and not for 3 h.
HEADER = ["Mark", "Size", "Thickness (in)", "Level", "Comments"]
ROWS = [HEADER, ["C1", "W14x132", 1, "L1"], ["C2", "W14x132", 1, "L2"]]
TOP, ONE, TWO = "Mark,Size,Thickness (in),Comments", "C1,W14x132,1,", "C2,W14x132,1,"


@pytest.fixture
def passing(db):
    def marks(data, **options):
        upload = Upload("file", data.encode() if isinstance(data, str) else data)
        result = sf.check(upload, code=IBC, db=db, construction_type="I-B", **SPRAY, **options)
        return [member.mark for member in result.members if member.verdict == "pass"]

    return marks


def marked_up(change):
    return workbook_of({"Steel": ROWS}, lambda book: change(book, book.worksheets()[0]))


@pytest.mark.parametrize(
    "text",
    [
        f"{TOP},Rating (hr)\n{ONE},\nTotal,,,,3",
        f"{TOP}\n{ONE}\n----,----,----,3 HR",
        f"{TOP}\n{ONE}\nMark,Size,Thickness (in),3 HR",
        f"{TOP},Level\nLevel 2,Columns,,3 HR,East\n{ONE},",
        f"Job,1234,Bldg type,1A\n{TOP}\n{ONE}",
        f"Mark,Size,Thickness,Comments\n,,in,unprotected\n{ONE}",
        f"Mark,Size,Thickness\n,,in,unprotected\n{ONE}",
        "Mark,Size,Fireproofing (3 HR)\n,,Thickness (in)\nC1,W14x132,1",
        f"{TOP}\n,,3 HR\n{ONE}",
        f"{TOP},All columns are rated 3 HR\n{ONE},",
        f"{TOP}\n{ONE}\nRating,3 hr",
        f"{TOP}\n{ONE}\nC1 and C2 are unprotected",
        f"{TOP}\n{ONE}\nAll W14x132 are unprotected",
        f"{TOP}\n{ONE}\n,,,left unprotected\n{TWO}",
        f"{TOP}\n{ONE}\nAll of the above are 3 HR\n{TWO}",
        f"{TOP}\nC1*,W14x132,1,\n* left unprotected\n{TWO}",
        f"{TOP}\nC1*,W14x132,1,\nC2*,W14x132,1,* left unprotected",
        f"{TOP}\n{ONE}\n{TWO}shaded rows are unprotected",
        f"{TOP},,\n{ONE},,\n{TWO},,3 HR",
        f"{TOP},Legend\n{ONE},\n{TWO},3 HR",
        f"{TOP}\nColumns: 3 HR\nColumns: grid east\n{ONE}",
        f"{TOP}\n{TWO}unprotected\n{ONE}ditto",
        f'{TOP}\n{TWO}unprotected\n{ONE}""""',
        f"{TOP},Rating\n{TWO},3 hr\n{ONE},s.o.",
    ],
)
def test_text_in_and_around_a_table_counts(passing, text):
    assert not {"C1", "C1*"} & set(passing(text))


def test_a_number_beyond_the_count_of_rows_is_no_count(members):
    assert [row.text for row in members(f"{TOP}\n{ONE}\nZone 2 FRL: 180").above[0]] == ["Zone 2 FRL: 180"]


def test_a_mapped_header_keeps_what_else_it_says(passing):
    assert passing("Mark,Size,Coat (3 HR)\nC1,W14x132,1", columns={"Coat": "thickness [in]"}) == []


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (f"Mark,Size,Thickness\n,,in\n{ONE}\n,,mm\n{TWO}", "changes the units"),
        ("Mark,Size,Thickness (in),,Mark,Shape used,Coat\nC1,W14x132,1,,C2,W14x132,0.5", "beside the first"),
    ],
)
def test_a_second_table_that_would_be_misread_is_refused(passing, text, says):
    with pytest.raises(sf.Refusal, match=says):
        passing(text)


@pytest.mark.parametrize(
    "rows",
    [
        [["3 HR"]],
        [["unprotected"]],
        [["Rating", "3 hr"]],
        [["Project", "Tower"], ["Bldg type", "1A"]],
        [["Item", "Value", "Unit"], ["Rating", 3, "hr"]],
        [["Project", "Tower", "Client", "Acme"], ["Rating (hr)", 3, "Date", "May"]],
        [["Rating (hr)"], [3]],
        [["1", "General", "All columns 3 HR"]],
        [*[[f"Clause {number}"] for number in range(120)], ["All columns 3 HR"]],
        [["Floor", "Use", "FRR (hr)"], ["First", "Shop", 3]],
        [["Member", "Rating", "Protection"], ["Columns", "3 hr", "spray"]],
        [["Mark", "Survey"], ["C1", "seen"], ["C1 to C4", "unprotected"]],
        [["Add W8x31"], ["All columns 3 HR"]],
        [["Section", "Rating"], ["W14X132", "3 hr"]],
    ],
)
def test_every_row_of_another_sheet_counts(passing, rows):
    assert not {"C1", "C2"} & set(passing(workbook_of({"Steel": ROWS, "Other": rows})))


@pytest.mark.parametrize(
    "sheets",
    [
        {"Other": [["Level", "Rating (hr)"], ["L1", 3], ["L2", 2]]},
        {"Other": [["Mark", "Rating"], ["C1", "3 hr"]]},
        {"Other": [["Mark", "Survey"], ["C-01", "seen", "unprotected"], ["C9", "unprotected"]]},
        {"Unprotected": [["Mark", "Grid"], ["C1", "east"]]},
    ],
)
def test_a_row_that_names_its_members_counts_for_them_alone(passing, sheets):
    assert passing(workbook_of({"Steel": ROWS} | sheets)) == ["C2"]


@pytest.mark.parametrize(
    "change",
    [
        lambda book, sheet: sheet.insert_textbox("H2", "All columns\n3 HR"),
        lambda book, sheet: book.add_worksheet().insert_textbox("A1", "unprotected"),
        lambda book, sheet: book.add_worksheet().write_comment("A1", "unprotected"),
        lambda book, sheet: sheet.set_header('&L&"Arial,Bold"&12 3 HR&RPage &P'),
        lambda book, sheet: sheet.set_footer("&CFireproofing omitted"),
        lambda book, sheet: sheet.write("E2", 0, book.add_format({"num_format": '0;0;"unprotected"'})),
        lambda book, sheet: sheet.write("E2", 1, book.add_format({"num_format": '[=1]"3 HR";General'})),
        lambda book, sheet: sheet.write("E2", "east", book.add_format({"num_format": '@" (3 HR)"'})),
        lambda book, sheet: sheet.write_rich_string("C2", "0.9", book.add_format({"font_script": 1}), "9"),
        lambda book, sheet: sheet.write_rich_string("C2", book.add_format({"font_strikeout": 1}), "1", ".25"),
    ],
)
def test_what_a_workbook_shows_beside_its_values_counts(passing, change):
    assert "C1" not in passing(marked_up(change))


def test_a_merged_cell_counts_wherever_it_is_seen(passing):
    def across(book):
        book.worksheets()[0].merge_range("E2:F2", 3, book.add_format())

    def down(book, sheet):
        sheet.merge_range("E2:E3", "east", book.add_format())
        sheet.write_comment("E2", "unprotected")

    assert passing(workbook_of({"Steel": [[*HEADER, "Rating (hr)"], *ROWS[1:]]}, across)) == ["C2"]
    assert passing(marked_up(down)) == []


def test_a_note_on_all_levels_holds_on_every_sheet(passing):
    assert passing(workbook_of({"A": [*ROWS[:2], ["Note: 3 HR on all levels"]], "B": ROWS[::2]})) == []


def test_a_glossary_counts_where_its_word_is_used(passing):
    sheets = {"Steel": [HEADER, [*ROWS[1], "NFP"]], "Key": [["NFP", "No fire protection"]]}
    assert passing(workbook_of(sheets)) == []


@pytest.mark.parametrize(
    "text",
    [
        f"{TOP},Exposed to view in lobby\n{ONE},",
        f"{TOP}\n,,,2 HR\n{ONE}\n,,,3 HR\n{TWO}",
        f"{TOP}\n1) Offices 2 HR\n{ONE}\n2) Offices 3 HR\n{TWO}",
        f"{TOP},Rating\n{ONE},\nC2,,,,3 hr",
    ],
)
def test_what_is_said_of_other_members_takes_no_pass_away(passing, text):
    assert passing(text) == ["C1"]


COVER = [
    ["Harbour Street Tower"],
    ["Structural steel fire protection schedule"],
    [],
    ["Project no", 2041, "Client", "Acme Ltd"],
    ["Date:", "2024-05-01"],
    ["Drawing", "S-501"],
    ["Code", "IBC 2018"],
    [],
    ["Rev", "Date", "Description", "By"],
    ["A", "2024-03-01", "Issued for review", "JS"],
    ["B", "2024-05-01", "Issued for construction", "JS"],
]
SUMS = [["Level", "Count", "Weight (lb)"], ["L1", 1, 1848], ["L2", 1, 1848], ["Total", 2, 3696]]
BOLTS = [["Bolt", "Grade", "Length (in)", "Qty"], ["3/4", "A325", 2.5, 120]]
PAINT = [["Paint", "Colour", "DFT (mils)"], ["Primer", "grey", 3]]
PLATES = [["Plate", "Thickness (in)", "Grade"], ["BP1", 0.75, "A36"]]
GLOSSARY = [["SFRM", "Sprayed fire-resistive material"], ["AESS", "Architecturally exposed structural steel"]]
NOTES = [["Beams"], ["Camber as shown on the plans"], ["Columns"], ["Splices 4 ft above the floor"]]


@pytest.mark.parametrize("rows", [COVER, SUMS, BOLTS, PAINT, PLATES, GLOSSARY, NOTES])
def test_ordinary_sheets_and_pages_take_no_pass_away(passing, rows):
    def dress(book):
        sheet = book.worksheets()[1]
        sheet.set_footer("&L&F&CPage &P of &N&R&D")
        sheet.set_header("&LSmith && Jones Engineers")
        sheet.insert_textbox("H2", "ISSUED FOR CONSTRUCTION")

    assert passing(workbook_of({"Cover": rows, "Steel": ROWS}, dress)) == ["C1", "C2"]


def test_a_cover_is_handed_over_as_labels_with_their_values(members):
    sheet = members(workbook_of({"Steel": ROWS, "Cover": [*COVER[3:], [], ["Rating", 3, "hr"]]}))
    said = {row.text: row.kind for row in sheet.above[0]}
    assert said["Project no: 2041; Client: Acme Ltd"] == said["Date: 2024-05-01"] == "title"
    assert said["Rev: A; Date: 2024-03-01; Issued for review; By: JS"] == "title"
    assert said["Rating: 3 hr"] == "note"


def said_of(sheet, row):
    return [remark.text for remark in sheet.above[row] if remark.kind == "note"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Comments", "leave as it is"),
        ("FRR", "180"),
        ("StructuralMaterial", "6061-T6"),
        ("User field 1", "3 HR"),
        ("Status", "unprotected"),
    ],
)
def test_an_ifc_property_that_may_bear_on_fire_is_a_note_on_its_member(members, name, value):
    extra = f"""
#60=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('{value}'),$);
#61=IFCPROPERTYSET('q',$,'Other',$,(#60));
#62=IFCRELDEFINESBYPROPERTIES('r',$,$,$,(#10),#61);"""
    sheet = members(model(extra=extra))
    assert (said_of(sheet, 0), said_of(sheet, 1)) == ([f"{name}: {value}"], [])


def test_a_saf_models_layers_and_what_is_added_to_its_sections_are_notes(members):
    header, first, *others = SAF["StructuralCrossSection"]
    names, member, *_ = SAF["StructuralCurveMember"]
    sheets = {
        "StructuralCurveMember": [names, [*member[:6], "Steel_R240"]],
        "StructuralCrossSection": [[*header, "Fire rating"], [*first, "R120"], *others],
        "Project": [["Rating", "R180"]],
    }
    said = said_of(members(workbook_of(SAF | sheets), "en1993-1-2-2005"), 0)
    assert {"Fire rating: R120", "Rating: R180", "Steel R240"} <= set(said)


def test_an_etabs_models_groups_and_notes_count(members, column):
    header = ["Group Name", "Object Type", "Object Unique Name"]
    groups = {"Groups": table("Group Assignments", header, ["COLS_3HR", "Line", 2], ["Bare", "Point", 1])}
    data = workbook_of(ETABS | groups, lambda book: book.worksheets()[1].write_comment("B4", "unprotected"))
    sheet = members(data)
    assert (said_of(sheet, 0), said_of(sheet, 1)) == ([], ["COLS 3HR"])
    assert column(sheet, "Cell notes")[0] == "unprotected"
