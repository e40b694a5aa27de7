"""Cells that can be read, but may be meant otherwise."""

import pytest

import steelfire_db as sf
from steelfire_db.files.sheet import Upload

SPRAYED = {
    "protection": "spray",
    "protection_conductivity": "0.12 W/mK",
    "protection_density": "300 kg/m3",
    "protection_specific_heat": "1200 J/kgK",
    "steel_grade": "S355",
    "rating": "R90",
}
COLUMN = SPRAYED | {"member": "column", "section": "HEB 300", "buckling_length": "3 m", "thickness": "20 mm"}
# HEB 300 in S355 bears 663 kNm about its strong axis and 309 kNm about its weak one.
FORCES = "N [kN],My [kNm],Mz [kNm]"


def members(db, text, name="s.csv", **inputs):
    return sf.check(Upload(name, text.encode()), "en1993-1-2-2005", db=db, **inputs).members


def verdicts(db, text, **inputs):
    return [member.verdict for member in members(db, text, **inputs)]


@pytest.mark.parametrize(
    ("header", "cells", "name"),
    [("Mark,L/C", "C1,3", "s.csv"), ("Beam,Node", "12,7", "s.csv"), ("Mark", "C1", "STAAD forces.csv")],
)
def test_a_program_with_other_axes_is_tried_both_ways(db, header, cells, name):
    text = f"{header},{FORCES}\n{cells},300,280,5\n"
    [member] = members(db, text, name, **COLUMN)
    assert member.verdict == "invalid"
    assert "axes the other way round" in member.message
    told = {"My [kNm]": "bending_moment", "Mz [kNm]": "minor_bending_moment"}
    assert verdicts(db, text, name=name, columns=told, **COLUMN) == ["pass"]


def test_moments_that_are_mostly_greater_about_z_are_tried_both_ways(db):
    text = f"Mark,{FORCES}\nC1,300,2,40\nC2,300,3,50\nC3,300,280,5\n"
    assert verdicts(db, text, **COLUMN) == ["pass", "pass", "invalid"]


@pytest.mark.parametrize(
    "text",
    [
        f"Mark,{FORCES}\nC1,300,280,5\nC2,300,5,40\nC3,300,150,0\n",
        f"Mark,Load case,{FORCES}\nC1,fire 1,300,280,5\nC1,fire 2,0.5,0.1,0\n",
        f"Mark,L/C,{FORCES}\nC1,3,300,30,20\n",
        "Mark,L/C,N [kN],MyEd [kNm],MzEd [kNm]\nC1,3,300,280,5\n",
    ],
)
def test_an_ordinary_eurocode_schedule_is_read_by_its_axes(db, text):
    assert set(verdicts(db, text, **COLUMN)) == {"pass"}


def test_three_sides_for_all_rows_do_not_shield_a_column(db):
    """HEB 200 has 147 per metre on four sides, and 122 on three."""
    inputs = SPRAYED | {"exposed_sides": 3, "critical_temperature": "550 degC", "section": "HEB 200"}
    text = "Mark,Member,Thickness [mm],Exposed sides\nB1,beam,19,\n"
    text += "C1,column,19,\nC2,column,30,\nC3,column,19.1,3\n"
    assert verdicts(db, text, **inputs) == ["pass", "invalid", "pass", "pass"]


@pytest.mark.parametrize(
    ("load", "thickness", "verdict"),
    [("900 N", 17, "invalid"), ("1 kN", 17, "invalid"), ("1 kN", 40, "pass"), ("10 kN", 17, "pass")],
)
def test_no_pass_rests_on_a_load_that_is_a_thousandth_of_a_likely_one(db, load, thickness, verdict):
    inputs = COLUMN | {"section": "HEB 200", "thickness": f"{thickness} mm"}
    assert verdicts(db, f"Mark,Axial load\nC1,{load}\n", **inputs) == [verdict]


@pytest.mark.parametrize(("share", "verdict"), [("0.6 %", "invalid"), ("0.06", "pass")])
def test_no_pass_rests_on_a_share_that_was_written_as_a_percentage(db, share, verdict):
    inputs = COLUMN | {"section": "HEB 200", "thickness": "17 mm"}
    assert verdicts(db, f"Mark,Utilisation\nC1,{share}\n", **inputs) == [verdict]


def test_a_slight_load_passes_beside_a_critical_temperature(db):
    inputs = COLUMN | {"section": "HEB 200", "thickness": "17 mm", "critical_temperature": "750 degC"}
    assert verdicts(db, "Mark,Axial load\nC1,1 kN\n", **inputs) == ["pass"]
