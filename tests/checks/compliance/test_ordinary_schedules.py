"""Schedules as offices write them are read like their plain forms, and doubtful ones are not."""

import openpyxl
import pytest

import steelfire_db as sf
from steelfire_db.files.sheet import Upload
from tests.checks.compliance.members import EN, IBC

COLUMN = {"member": "column", "section": "W14x90", "rating": "2 h"}
BEAM = {"member": "beam", "section": "IPE 300", "rating": "R60", "critical_temperature": "550 C"}
SPRAYED = COLUMN | {"listing": "ul-x772"}
BOARDED = BEAM | {"protection": "board", "material": "plasterboard", "thickness": "25 mm"}


@pytest.fixture
def check(db):
    def run(text, code=IBC, **inputs):
        return sf.check(Upload("s.csv", text.replace("|", "\t").encode()), code=code, db=db, **inputs)

    return run


def verdicts(result):
    return [member.verdict for member in result.members]


@pytest.mark.parametrize(
    "header, cells",
    [
        ("Protection", '(2) layers 5/8" Type X GWB'),
        ("Enclosure", 'Type X (2 x 5/8")'),
        ("Protection|Layers|Total Thickness (in)", "Type X|2|1 1/4"),
        ("Protection|Board thickness (in)|Total thickness (in)", "Type X|5/8|1 1/4"),
        ("Material|Required Thickness (in.)", "Type X|1 1/4"),
        ("Protection|Required Thickness (in)|Average Measured Thickness (in)", "Type X|1.125|1.25"),
    ],
)
def test_a_thickness_is_found_wherever_it_is_stated(check, header, cells):
    (member,) = check(f"Mark|{header}\nC1|{cells}", **COLUMN).members
    assert (member.verdict, member.thickness) == ("pass", pytest.approx(1.25))


@pytest.mark.parametrize(
    "header, cells, said",
    [
        ("Protection", '2-5/8" Type X', "count of boards"),
        ("Protection", '(2) 5/8" GWB', "Type X only"),
        ("Protection", "8 in CMU", "Unknown protection"),
        ("Protection|Thickness (in)", '5/8" Type X|1.25', "states another thickness"),
        ("Protection|Layers|Total Thickness (in)", "Type X|1|1.25", "number of boards"),
        ("Protection|Total Thickness (in)", "Type X|6.5", "no thickness"),
        ("Protection|Required Thickness (in)|Field thickness (in)", "Type X|1.25|", "no thickness"),
        ("Protection|Required Thickness (in)|Measured Thickness (in)", "Type X|1.5|1.25", "is required"),
        ("Protection|Thickness (in)|Bending?", "Type X|1.25|Y", "Give its size"),
    ],
)
def test_a_cell_that_may_mean_less_keeps_the_pass_away(check, header, cells, said):
    (member,) = check(f"Mark|{header}\nC1|{cells}", **COLUMN).members
    assert member.verdict == "invalid"
    assert said in member.message


def test_a_bare_rating_is_in_hours_only_where_its_header_says_so(check):
    given = SPRAYED | {"rating": None, "protection": "Cementitious", "thickness": "1.25 in"}
    hourly = check("Mark|Hourly Rating\nC1|2\nC2|1.5", **given)
    assert [member.required for member in hourly.members] == [120, 90]
    assert "'120 min'" in check("Mark|Hourly Rating\nC1|120", **given).members[0].message
    assert "'2 h'" in check("Mark|Rating\nC1|2", **given).members[0].message


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Family|Type\nW Shapes-Column|W14X90\nW Shapes|W14X90", ["pass", "invalid"]),
        ("Mark|Family and Type\nC1|W Shapes-Column: W14X90", ["pass"]),
        ("Column Schedule\nMark|Size\nC1|W14X90\nROOF BEAMS\nB1|W14X90", ["pass", "invalid"]),
        ("Beam and Column Schedule\nMark|Size\nC1|W14X90", ["invalid"]),
    ],
)
def test_a_title_or_a_family_can_say_that_a_member_is_a_column(check, text, expected):
    assert verdicts(check(text, rating="2 h", protection="Type X", thickness="1.25 in")) == expected


@pytest.mark.parametrize(
    "header, cells",
    [
        ("Bekleidung", "2 x 12,5 mm Gipskarton"),
        ("Protection|Board material|Thickness (mm)", "Board|Plasterboard|25"),
        ("Protection|Matériau|Épaisseur (mm)", "Plaque|Plaque de plâtre|25"),
        ("Protection|Material|Time|Bending?|Hp/A (box)", "25 mm board|Gipskarton|14:30|N|140"),
    ],
)
def test_a_generic_board_is_the_material_in_any_language(check, db, header, cells):
    (member,) = check(f"Mark|{header}\nB1|{cells}", EN, **BEAM).members
    assert member.verdict == "pass"
    assert member.achieved == sf.check(code=EN, db=db, **BOARDED).members[0].achieved


def test_an_ordinary_board_is_no_material(check):
    result = check("Mark|Protection|Material\nB1|25 mm board|GKB", EN, **BEAM)
    assert "not a fire-resistant one" in result.members[0].message


def test_a_section_factor_with_its_outline_is_tried(check):
    assert verdicts(check("Mark|Hp/A (box)\nB1|140\nB2|900", EN, **BOARDED)) == ["pass", "invalid"]


def test_a_grades_suffix_in_a_footer_is_no_mark(check):
    assert verdicts(check("Mark|Thickness (mm)\nB1|25\n\nAll steel S355 J0.", EN, **BOARDED)) == ["pass"]


def test_a_product_finds_the_listing_of_its_name_and_one_that_finds_none_is_named(check, tmp_path):
    listing = tmp_path / "listing.csv"
    listing.write_text(
        "Listing: FX120\nProtection: intumescent\nDry film thickness [mm]\nR60 I-section beams\n"
        "Section factor [1/m],500 C,550 C\n100,0.6,0.5\n250,1.5,1.2\n"
    )
    given = BEAM | {"protection": "intumescent", "thickness": "1.25 mm", "listings": listing}
    found, lost = check("Mark|Product\nB1|FX120\nB2|FX999", EN, exposed_sides=3, **given).members
    assert (found.verdict, lost.verdict) == ("pass", "not-covered")
    assert "'FX999'" in lost.message


def test_a_need_names_the_column_that_may_meet_it(check):
    result = check("Mark|Treatment|Total thickness (in)\nC1|SFRM|1.25", **SPRAYED)
    said = " ".join(need.message for need in result.needs)
    assert "--map 'Treatment=protection'" in said
    assert "--map 'Total thickness (in)=thickness'" in said


UNRATED = BOARDED | {"rating": None}


@pytest.mark.parametrize(
    "header, cell, minutes",
    [
        ("Fire resistance", "R60", 60),
        ("Fire resistance", "30 minutes", 30),
        ("Fire resistance (h)", "1.5", 90),
        ("FRP (mins)", "60", 60),
    ],
)
def test_usual_ratings_under_a_loose_header_are_those_required(check, header, cell, minutes):
    assert check(f"Mark|{header}\nB1|{cell}", EN, **UNRATED).members[0].required == minutes


@pytest.mark.parametrize(
    "text",
    [
        "Mark|Fire resistance\nB1|60",
        "Mark|Fire resistance\nB1|60 min\nB2|63 min",
        "Mark|Fire resistance|Rating\nB1|R60|R30",
        "Mark|Fire resistance|Hours\nB1|R60|1",
        "Mark|Provided fire resistance\nB1|60 min",
        "Mark|FRP\nB1|None",
        "Beams R240\nMark|Fire resistance\nB1|R30",
    ],
)
def test_a_time_that_may_be_no_requirement_gives_no_pass(check, text):
    assert "pass" not in verdicts(check(text, EN, **UNRATED))


@pytest.mark.parametrize("header", ["Krit. Temp. [°C]", "T critique (°C)", "Critical steel temp (°C)"])
def test_a_critical_temperature_is_known_by_its_short_names(check, header):
    given = BOARDED | {"critical_temperature": None}
    assert verdicts(check(f"Mark|{header}\nB1|550\nB2|200", EN, **given)) == ["pass", "fail"]


def test_an_ifc_class_is_the_kind_of_member_where_no_other_column_is(check):
    result = check("Mark|IfcClass\nB1|IfcBeam\nB2|IfcMember", EN, **BOARDED | {"member": None})
    assert verdicts(result) == ["pass", "invalid"]
    assert result.members[0].achieved == check("Mark\nB1", EN, **BOARDED).members[0].achieved


@pytest.mark.parametrize(
    "header, mark",
    [("No.|Assembly Pos", "B1"), ("Nr.|Teil-Nr.", "B1"), ("N°|Barre", "B1"), ("No.|Grid", "2")],
)
def test_a_bare_number_is_the_mark_only_where_there_is_no_other(check, header, mark):
    assert check(f"{header}|Section\n2|B1|IPE 300", EN, **BOARDED).members[0].mark == mark


def test_a_trade_name_is_the_product_only_beside_a_listing(check):
    given = COLUMN | {"protection": "spray", "thickness": "1.25 in"}
    listed = check("Mark|Material|UL Design\nC1|Monokote MK-6/HY|X772", **given)
    assert listed.designs[0].inputs["listed_product"] == "Monokote MK-6/HY"
    assert "headed Product" in check("Mark|Material\nC1|Monokote MK-6/HY", **given).members[0].message


def test_a_casing_is_a_board_only_where_its_material_is_one(check):
    rows = "B1|Boxed|Plasterboard\nB2|Bekleidung|Gipskarton\nB3|Encoffrement|Plaque de plâtre\n"
    rows += "B4|Flocage|Vermiculite projetée\nB5|Boxed|Vermiculite projetée\nB6|Boxed|"
    result = check(f"Mark|Protection|Material\n{rows}", EN, **BEAM, thickness="30 mm")
    assert verdicts(result) == ["pass"] * 4 + ["invalid"] * 2


@pytest.mark.parametrize(
    "text, changes, said",
    [
        ("FX (kN)\nC1|700", {"member": "column", "critical_temperature": None}, "'FX (kN)=axial_load'"),
        ("Matériau\nB1|Laine de chanvre", {"material": None}, "'Laine de chanvre' is none"),
        ("Rating\nB1|2 HR (3 at podium)", {}, "Write one amount"),
        ("Load ratio in fire\nB1|0.35", {}, "a beam's bending_mode"),
    ],
)
def test_a_refusal_gives_the_next_step(check, text, changes, said):
    result = check(f"Mark|{text}", EN, **BOARDED | changes)
    assert not result.passed
    assert said in " ".join([result.members[0].message, *(need.message for need in result.needs)])


@pytest.mark.parametrize("note", [["Pos. B7 wurde als IPE 80 geliefert"], ["B-07", "IPE 80 delivered"]])
def test_a_note_of_another_sheet_that_names_a_section_reaches_its_member(db, tmp_path, note):
    book = openpyxl.Workbook()
    for row in (["Level", "Mark", "Section"], ["L1", "B7", "IPE 300"], ["L1", "B8", "IPE 300"]):
        book.active.append(row)
    book.create_sheet("Hinweise").append(note)
    book.save(tmp_path / "s.xlsx")
    result = sf.check(tmp_path / "s.xlsx", code=EN, db=db, **BOARDED | {"rating": "80 min"})
    assert verdicts(result) == ["invalid", "pass", "invalid"]
