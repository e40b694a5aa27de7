import pandas as pd
import pytest

import steelfire_db as sf

HALF_A_COMPARTMENT = {"time": "30 min", "opening_factor": "0.1 m^0.5", "enclosure_fire_load": "600 MJ/m2"}
BARE_COLUMN = {"member": "column", "protection": "none"}


def test_half_a_compartment_gets_no_furnace_temperature(db):
    with pytest.raises(
        sf.Refusal, match="only by leaving out opening_factor and enclosure_fire_load"
    ) as refusal:
        db.ask("gas_temperature", **HALF_A_COMPARTMENT)
    assert refusal.value.status == "missing-input"


LIBRARY = {"occupancy": "library", "floor_area": "100 m^2", "enclosure_area": "320 m^2"}


@pytest.mark.parametrize(
    ("quantity", "given"),
    [
        ("gas_temperature", {"time": "30 min", **LIBRARY}),
        ("gas_temperature", {"time": "30 min", "design_fire_load": "900 MJ/m^2"}),
        (
            "steel_temperature",
            {"time": "20 min", "protection": "none", "section_factor": "99 1/m", **LIBRARY},
        ),
        ("fire_resistance", {**BARE_COLUMN, "section": "W14x132", **LIBRARY}),
        ("fire_resistance", {**BARE_COLUMN, "section": "W14x132", "slenderness": 150}),
        ("critical_temperature", {"member": "column", "relative_slenderness": 1.5}),
    ],
)
def test_a_compartment_or_a_length_in_other_terms_is_not_dropped(db, quantity, given):
    with pytest.raises(sf.Refusal) as refusal:
        db.ask(quantity, **given)
    assert refusal.value.status == "missing-input"


@pytest.mark.parametrize(
    ("quantity", "given", "idle"),
    [
        ("gas_temperature", {"time": "30 min"}, {"axial_load": "100 kN"}),
        (
            "critical_temperature",
            {"member": "column", "utilisation": 0.5, "slenderness": 150},
            {"opening_factor": "0.04 m^0.5"},
        ),
    ],
)
def test_an_input_that_the_earlier_source_would_not_use_either_refuses_nothing(db, quantity, given, idle):
    assert db.ask(quantity, **given, **idle).to("K") == pytest.approx(db.ask(quantity, **given).to("K"))


@pytest.mark.parametrize(
    "part",
    [
        {"floor_area": "50 m^2"},
        {"compartment_type": "A"},
        {"compartment_length": "10 m"},
        {"opening_factor": "0.04 m^0.5"},
    ],
)
@pytest.mark.parametrize(
    ("quantity", "steel"),
    [("gas_temperature", {}), ("steel_temperature", {"section": "HEB 200", "protection": "none"})],
)
def test_any_part_of_a_compartment_has_the_rest_asked_for(db, quantity, steel, part):
    with pytest.raises(sf.Refusal) as refusal:
        db.ask(quantity, time="30 min", **steel, **part)
    assert refusal.value.status == "missing-input"


def test_a_named_source_answers_and_warns_of_what_it_left_out(db):
    answer = db.ask("gas_temperature", source="astm-e119", **HALF_A_COMPARTMENT)
    assert "Nothing in this answer used opening_factor or enclosure_fire_load." in answer.warnings


def test_an_unbraced_beam_is_not_answered_without_its_span(db):
    beam = {"section": "IPE 300", "yield_strength": "235 MPa", "bending_moment": "40 kN*m", "span": "6 m"}
    frame = pd.DataFrame([{"member": "beam", "bending_mode": "unbraced", **beam}])
    (value,) = db.ask_many("critical_temperature", frame, unit="degC")["value"]
    # The Eurocode gives from 299 to 449 °C, by the moment's shape and the load's height.
    assert not value > 450


def test_a_historic_source_says_when_it_answers_because_the_codes_do_not(db):
    given = {**BARE_COLUMN, "w_over_d": "10.75 lb/ft/in"}
    assert db.ask("fire_resistance", **given).standing.endswith("It answers because today's codes do not.")
    assert "today's codes" not in db.ask("fire_resistance", source="stanzak", **given).standing


# A W12x65 has 65 lb/ft and 70.3 in of outline: 0.925.
@pytest.mark.parametrize(
    ("stated", "warns"),
    [("0.9", False), ("0.92", False), ("0.94", True), ("0.96", True), ("0.930", True), ("1", True)],
)
def test_a_given_value_warns_where_it_is_more_favourable_beyond_its_rounding(db, stated, warns):
    for _ in range(3):
        given = {**BARE_COLUMN, "section": "W12x65", "w_over_d": f"{stated} lb/ft/in"}
        assert db.ask("fire_resistance", source="stanzak", **given).overstated == ["w_over_d"] * warns
