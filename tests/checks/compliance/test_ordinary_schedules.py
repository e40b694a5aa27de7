"""Schedules as offices write them are read like their plain forms, and doubtful ones are not."""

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
