"""Columns that are known by their shape: a symbol, a run of usual ratings, a count of boards."""

import pandas as pd
import pytest

import steelfire_db as sf
from tests.checks.compliance.members import IBC, check_changes


def verdicts(result):
    return [member.verdict for member in result.members]


@pytest.mark.parametrize("header", ["Client", "Permit", "Architect"])
def test_usual_ratings_under_a_harmless_header_are_tried(db, header):
    result = check_changes(db, "column", [{header: cell} for cell in ("60", "-", "180")])
    assert verdicts(result) == ["pass", "pass", "invalid"]
    assert f"{header}=ignore" in result.members[2].message


def test_such_a_column_can_be_set_aside(db):
    assert check_changes(db, "column", [{"Permit": "180"}], columns={"Permit": "ignore"}).passed


def test_one_other_number_shows_that_a_column_holds_no_ratings(db):
    assert check_changes(db, "column", [{"Permit": "180"}, {"Permit": "175"}]).passed


def test_names_sizes_and_section_properties_stop_no_pass(db):
    headers = ["Rotation", "Preis", "Pos", "X", "Qty", "Spacing", "Mk", "Nr", "Lg", "LC", "NC"]
    symbols = ["Ix", "rx", "Fu", "Mrd"]
    assert check_changes(db, "column", [dict.fromkeys(headers + symbols, "180")]).passed


@pytest.mark.parametrize("header", ["Mf", "M_Kopf", "N_ult", "Gk", "Qz", "Rmax", "D+L", "ez"])
def test_a_number_under_a_symbol_of_an_action_stops_a_pass(db, header):
    assert verdicts(check_changes(db, "column", [{header: "0"}, {header: "4000"}])) == ["pass", "invalid"]


@pytest.mark.parametrize("header", ["Le (m)", "Lf (m)", "l0 (m)"])
def test_a_symbol_of_a_length_is_tried_as_the_buckling_length(db, header):
    assert verdicts(check_changes(db, "column", [{header: "3.5"}, {header: "14"}])) == ["pass", "invalid"]


@pytest.mark.parametrize(
    ("header", "enough", "too_few"),
    [("Plies", "2", "1"), ("Layers of 1/2", "3", "2"), ("Boards", '1 x 5/8" + 1 x 5/8"', '2 x 1/2"')],
)
def test_the_boards_must_make_up_the_thickness(db, header, enough, too_few):
    boxed = {"member": "column", "protection": "Type X", "thickness": "1.25 in", "rating": "2 h"}
    frame = pd.DataFrame({"Section": "W14x90", header: [enough, too_few]})
    assert verdicts(sf.check(frame, code=IBC, db=db, **boxed)) == ["pass", "invalid"]


def test_a_board_of_no_known_size_may_be_as_thick_as_stated(db):
    rows = [{"Lagen": "1"}, {"Lagen": "1x10"}]
    assert verdicts(check_changes(db, "column", rows)) == ["pass", "invalid"]
