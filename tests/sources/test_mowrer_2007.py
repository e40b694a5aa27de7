import math

import pandas as pd
import pytest

ROD = {"section": "round 28", "protection": "spray", "thickness": "19 mm"}
SPRAY = {"source": "mowrer", "material": "mineral-fiber-sfrm", "steel_specific_heat": "600 J/kgK"}
PARAMETRIC = {
    "fire": "parametric",
    "opening_factor": "0.04 m^0.5",
    "enclosure_fire_load": "150 MJ/m^2",
    "thermal_inertia": "1160 J/(m^2*s^0.5*K)",
    "growth": "medium",
}


def overestimates(answer):
    return [text for text in answer.warnings if "Eq. 13 of mowrer-2007" in text]


@pytest.mark.parametrize(("table", "method", "within"), [(1, "quasi-steady", 0.5), (2, "transient", 1)])
@pytest.mark.parametrize(("column", "geometry"), [(1, "cylindrical"), (2, "flat")])
def test_every_printed_time_is_recomputed(db, table, method, within, column, geometry):
    printed = db.table(f"mowrer-2007/table-{table}", numbers=True)
    fires = pd.DataFrame({"gas_temperature_rise [K]": printed.iloc[:, 0]})
    found = db.ask_many("fire_resistance", fires, "min", method=method, geometry=geometry, **ROD, **SPRAY)
    assert len(found) == 5
    assert list(found["value"]) == pytest.approx(list(printed.iloc[:, column]), abs=within)


@pytest.mark.parametrize("geometry", ["flat", "cylindrical"])
@pytest.mark.parametrize(
    ("quantity", "fire"), [("fire_resistance", {"fire": "iso-834"}), ("peak_steel_temperature", PARAMETRIC)]
)
def test_without_heat_capacity_or_surface_resistance_the_models_agree(db, geometry, quantity, fire):
    inputs = {**ROD, **SPRAY, **fire, "geometry": geometry}
    bare_bones = {"protection_density": "0.01 kg/m^3", "convection_coefficient": "1e6 W/(m^2*K)"}
    transient = db.ask(quantity, method="transient", **inputs, **bare_bones)
    assert transient.value == pytest.approx(db.ask(quantity, **inputs).value, rel=0.001)


def test_own_properties_on_the_sources_lines_give_its_answer(db):
    inputs = {**ROD, "source": "mowrer", "method": "transient"}
    lines = "0 degC 0.04 W/mK 879 J/kgK 240 kg/m^3; 1200 degC 0.28 W/mK 1671 J/kgK 240 kg/m^3"
    own = db.ask("fire_resistance", protection_properties=lines, **inputs)
    printed = db.ask("fire_resistance", material="temperature-dependent-sfrm", **inputs)
    assert own.value == pytest.approx(printed.value, rel=1e-4)


@pytest.mark.parametrize("thickness", [25, 50, 75])
def test_eq_13_is_conservative_with_varying_properties_as_the_text_says_of_fig_4(db, thickness):
    inputs = {**ROD, "thickness": f"{thickness} mm", "material": "temperature-dependent-sfrm"}
    ratio = db.ask("cylinder_time_ratio", method="transient", fire="iso-834", **inputs).value
    assert math.log1p(thickness / 14) / (thickness / 14) < ratio < 1


def test_in_a_fire_that_cools_thicker_protection_always_lowers_the_peak(db):
    inputs = {"section": "HEB 200", "profile": "box", "protection_density": "900 kg/m^3", **SPRAY}
    layers = pd.DataFrame({"thickness [mm]": [10, 25, 50, 100, 150]})
    peaks = db.ask_many("peak_steel_temperature", layers, "degC", method="transient", **inputs, **PARAMETRIC)
    assert (peaks["value"].diff().iloc[1:] < 0).all()
    assert peaks["value"].min() > 20


def test_the_required_thickness_only_just_gives_the_rating(db):
    inputs = {"section": "round 28", "protection": "spray", "method": "transient", **SPRAY}
    needed = db.ask("required_thickness", required_fire_resistance="90 min", **inputs).to("mm")
    enough, short = (
        db.ask("fire_resistance", thickness=f"{needed - less} mm", **inputs) for less in (0, 0.1)
    )
    assert short.to("min") < 90 <= enough.to("min")


@pytest.mark.parametrize(
    "changes", [{}, {"section": "HEB 260"}, {"section": "CHS 508x20", "geometry": "flat"}]
)
def test_a_cylinder_an_i_section_and_a_large_pipe_are_not_warned_of(db, changes):
    assert not overestimates(db.ask("fire_resistance", **ROD | changes, **SPRAY))


def test_another_sources_flat_answer_for_a_rod_is_warned_of(db):
    inputs = {
        **ROD,
        "source": "en1993-1-2-2005",
        "fire": "iso-834",
        "critical_temperature": "538 degC",
        "protection_conductivity": "0.12 W/mK",
        "protection_density": "240 kg/m^3",
        "protection_specific_heat": "1200 J/kgK",
    }
    (warning,) = overestimates(db.ask("fire_resistance", **inputs))
    assert "by about 58 %" in warning
    needed = db.ask("required_thickness", required_fire_resistance="2 h", **inputs | {"thickness": None})
    ratio = needed.to("mm") / 14
    (warning,) = overestimates(needed)
    assert f"by about {100 * (ratio / math.log1p(ratio) - 1):.0f} %" in warning


@pytest.mark.parametrize(("minutes", "is_hot"), [(20, False), (120, True)])
def test_only_steel_above_650_degrees_is_warned_of_its_specific_heat(db, minutes, is_hot):
    rod = {"section": "round 28", "material": "mineral-fiber-sfrm", "thickness": "19 mm"}
    answer = db.ask("steel_temperature", source="mowrer", method="transient", time=f"{minutes} min", **rod)
    assert (answer.to("degC") > 650) == is_hot
    assert ("Above 650" in " ".join(answer.to_dict()["warnings"])) == is_hot


def test_a_load_that_follows_from_flat_heating_is_warned_of(db):
    answer = db.ask(
        "critical_load",
        source="en1993-1-2-2005",
        member="tension",
        section="round 28",
        yield_strength="235 MPa",
        protection="spray",
        thickness="19 mm",
        protection_conductivity="0.12 W/mK",
        protection_density="240 kg/m^3",
        protection_specific_heat="1200 J/kgK",
        fire="iso-834",
        time="1 h",
    )
    assert "by about 58 %" in " ".join(answer.to_dict()["warnings"])
