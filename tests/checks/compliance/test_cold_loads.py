"""Under the IBC, a load cannot matter once the member is shown to bear it cold."""

import pandas as pd
import pytest

import steelfire_db as sf
from tests.checks.compliance.members import IBC, check_changes

COLUMN = {
    "Member": "column",
    "Section": "W14x90",
    "Protection": "Type X",
    "Thickness": "1.25 in",
    "Rating": "2 h",
}
BEAM = COLUMN | {"Member": "beam", "Section": "W16x26", "Protection": "spray", "Thickness": "1.5 in"}
BEAM |= {
    "tested_w_over_d": "0.8 lb/ft/in",
    "tested_thickness": "1 in",
    "tested_rating": "2 h",
    "restrained": "true",
}
BRACE = {"Member": "brace", "Section": "HSS6x6x3/8", "Protection": "none", "Rating": "NR"}


def member(db, row, cells):
    change = dict(cell.split(": ") for cell in cells.split(" | ") if cell)
    return sf.check(pd.DataFrame([row | change], dtype=object), code=IBC, db=db).members[0]


def verdicts(db, row, cells, header, *amounts):
    return [member(db, row, f"{cells} | {header}: {amount}").verdict for amount in amounts]


# At 50 ksi the W16x26 (Z = 44.2 in³, S = 38.4 in³, L_p = 3.96 ft, L_r = 11.2 ft) has M_p = 184 kip ft.
# By AISC 360, F2, it bears 144 kip ft over 8 ft, 69 over 15 ft and 25 over 30 ft.
@pytest.mark.parametrize(
    ("cells", "borne", "too_much"),
    [
        ("Span (ft): 30", 180, 188),
        ("Span (ft): 30 | Lb: 0", 180, 188),
        ("Span (ft): 30 | Unbraced: No | Lateral system: Moment frame", 180, 188),
        ("Span (ft): 30 | Bracing: Composite deck", 180, 188),
        ("Span (ft): 30 | Bracing: quarter points | Lb (ft): 8", 140, 148),
        ("Unbraced length: 8'-0\"", 140, 148),
        ("Comments: Lb = 8'", 140, 148),
        ("Lb (ft): 15 | Cb: 2", 134, 142),
        ("Lb (ft): 8 | Cb: 2", 180, 188),
        ("Lb (ft): 8 | Cb: 20", 140, 148),
        ("Length (ft): 30 | Unbraced Length Ratio (LTB): 0.5", 66, 72),
        ("Span (ft): 30 | Bracing: none", 24, 27),
        ("Span (ft): 30 | Unbraced: Yes", 24, 27),
        ("span: 30 ft | bending_mode: unbraced", 24, 27),
        ("Length (ft): 15 | Support: cantilever", 66, 72),
    ],
)
def test_a_beam_bears_its_moment_over_the_length_that_is_unbraced(db, cells, borne, too_much):
    assert verdicts(db, BEAM, cells, "Mu (kip-ft)", borne, too_much) == ["pass", "not-covered"]


@pytest.mark.parametrize(
    ("row", "cells", "way_out"),
    [
        (BEAM, "Mu (kip-ft): 120 | Lb (ft): 15", "column Cb"),
        (BEAM, "Mu (kip-ft): 5 | Comments: unbraced", "column Lb"),
        (BRACE, "Section: WT7x45 | Mu (kip-ft): 5 | Length (ft): 20", "column Lb"),
        (BRACE, "Pu (kips): 150 | Length (ft): 30", "column Tension"),
        (BEAM, "wu (klf): 1", "span"),
        (BEAM, "wu (klf): 1 | Lb (ft): 5", "span"),
    ],
)
def test_what_is_not_shown_says_what_to_give(db, row, cells, way_out):
    found = member(db, row, cells)
    assert found.verdict == "not-covered"
    assert way_out in found.message


@pytest.mark.parametrize(
    ("row", "cells"),
    [
        (BEAM, "Comments: unbraced"),
        (BEAM, "wu (klf): 1 | Mu (kip-ft): 120"),
        (BEAM, "wu (klf): 1 | DCR: 0.8"),
        (BEAM, "wu (klf): 0"),
        (BEAM, "Comments: 100 psf live load"),
        (BRACE, "Section: WT7x45 | Mu (kip-ft): 5 | Length (ft): 20 | Lb: 0"),
        (BRACE, "Section: 2L4x4x3/8 | Pu (kips): 50 | Length (ft): 8 | T (kip-ft): 0.001"),
    ],
)
def test_ordinary_members_pass(db, row, cells):
    assert member(db, row, cells).verdict == "pass"


# Over 30 ft, 184 kip ft is 1.64 klf, 49.1 kip spread evenly or 24.6 kip at midspan. The web (15.7 × 0.25 in)
# bears 118 kip, which is 118 klf over 2 ft. As a cantilever of 8 ft, 144 kip ft is 4.5 klf.
@pytest.mark.parametrize(
    ("cells", "header", "borne", "too_much"),
    [
        ("Span (ft): 30", "wu (klf)", 1.6, 1.7),
        ("Span (ft): 30", "w (k/ft)", -1.6, -1.7),
        ("Span: 30'-0\"", "Floor load (plf)", "1,600", "1,700"),
        ("Span (ft): 30", "Comments", "1.6 klf", "1.7 klf"),
        ("Span (ft): 30 | wD (klf): 1", "wL (klf)", 0.6, 0.7),
        ("Span (ft): 30", "Total load (kips)", 48, 50),
        ("Span (ft): 30", "Point load (kips)", 24, 25),
        ("Span (ft): 30 | wu (klf): 0.82", "Point load (kips)", 12, 13),
        ("Span (ft): 2", "wu (klf)", 115, 120),
        ("Span (ft): 8 | Comments: cantilever", "wu (klf)", 4.4, 4.6),
        ("", "Ma (kip-ft)", 120, 125),
        ("", "Mu (kip-in)", 2200, 2250),
        # A third of 7.68 in² × 0.25 in, at 30 ksi, is 1.6 kip ft.
        ("", "Torsion (kip-ft)", 1.5, 1.7),
    ],
)
def test_a_load_on_a_beam_counts_by_what_it_does_to_the_section(db, cells, header, borne, too_much):
    assert verdicts(db, BEAM, cells, header, borne, too_much) == ["pass", "not-covered"]


# By E3 at 50 ksi, the HSS6x6x3/8 (7.58 in², r = 2.28 in) bears 240 kip over 15 ft. It yields under 379 kip.
@pytest.mark.parametrize(
    ("cells", "header", "borne", "too_much"),
    [
        ("Length (ft): 15", "Pu (kips)", 235, 245),
        ("Length (ft): 15 | Member: truss", "Pu (kips)", 235, 245),
        ("Length (ft): 15", "Tension/Compression (kips)", 235, 245),
        ("Length (ft): 15", "Tension (kips)", 375, 385),
        ("Length (ft): 15 | Member: tension", "Pu (kips)", 375, 385),
        ("Net area (in2): 5", "Tu (kips)", 245, 255),
        # By H3, 30 ksi × 22.1 in³.
        ("", "T (kip-ft)", 54, 57),
    ],
)
def test_a_brace_buckles_over_its_length_unless_it_only_pulls(db, cells, header, borne, too_much):
    assert verdicts(db, BRACE, cells, header, borne, too_much) == ["pass", "not-covered"]


# By E3 at 50 ksi, the W14x90 bears 1,140 kip over 14 ft and 725 kip over 28 ft, or 1,064 kip about its strong
# axis. It yields under 1,325 kip, and under 315 kip ft about its weak axis.
@pytest.mark.parametrize(
    ("cells", "borne", "too_much"),
    [
        ("Length (ft): 14 | K: 2", 715, 735),
        ("Length (ft): 14 | Effective length factor: 2", 715, 735),
        ("Length (ft): 14 | Comments: cantilever", 715, 735),
        ("Length (ft): 14 | Kx: 2 | Ky: 1", 1050, 1075),
        ("KL (ft): 14 | K: 2", 1130, 1150),
        ("Length (ft): 28 | KLx (ft): 14", 715, 735),
        ("Length (ft): 28 | Lb (ft): 0", 715, 735),
        # 1 / (1 / 1,325 + 0.5 / 315) is 427 kip.
        ("e (in): 6", 420, 435),
        # By E7, 0.704 of the web (14.2 × 0.25 in) counts, which leaves 6.63 in² and 331 kip.
        ("Section: W16x26 | Thickness: 2.5 in", 327, 336),
    ],
)
def test_a_column_bears_its_force_as_it_is_held_and_loaded(db, cells, borne, too_much):
    assert verdicts(db, COLUMN, cells, "Pu (kips)", borne, too_much) == ["pass", "not-covered"]


def test_only_a_load_beyond_the_plastic_strength_of_a_known_grade_fails(db):
    cells = "Grade: A992 | Lb (ft): 30"
    assert verdicts(db, BEAM, cells, "Mu (kip-ft)", 180, 190) == ["not-covered", "fail"]


def test_two_loads_in_one_cell_are_no_fraction(db):
    assert member(db, BEAM, "Mu (kip-ft): 100/250").verdict == "invalid"


def test_a_line_load_is_not_taken_for_a_fire_load_of_the_same_dimension(db):
    result = check_changes(db, "column", [{"q [kN/m]": "50"}, {"q [MJ/m2]": "500"}])
    assert [found.verdict for found in result.members] == ["invalid", "pass"]
