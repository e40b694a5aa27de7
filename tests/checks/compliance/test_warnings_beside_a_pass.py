"""A warning that concerns the member itself takes the pass away, in a check and in a question alike."""

import pandas as pd
import pytest

import steelfire_db as sf

EUROCODE = {
    "member": "column",
    "section": "HEB 200",
    "critical_temperature": "550 degC",
    "rating": "R60",
    "protection": "spray",
    "thickness": "30 mm",
    "protection_conductivity": "0.12 W/mK",
    "protection_density": "300 kg/m3",
    "protection_specific_heat": "1200 J/kgK",
}
SWISS = {"member": "column", "section": "HEB 200", "rating": "F60", "thickness": "25 mm"}
LOADED = {"critical_temperature": None, "steel_grade": "S355", "axial_load": "500 kN"}
OWN_PROPERTIES = dict.fromkeys(("protection_conductivity", "protection_density", "protection_specific_heat"))
POINTS = "0 degC {0} W/mK 1200 J/kgK 300 kg/m3; 1200 degC {0} W/mK 1200 J/kgK 300 kg/m3"
ROWS = "Listing: B\nProduct: Made-up spray\nProtection: spray\nMember: beam\n"
TABLE = "Size,Rating [h],Thickness [in]\nW8x28,2,1\n"
BEAM = {"member": "beam", "protection": "spray", "section": "W8x28", "rating": "2 h", "listing": "B"}
BEAM |= {"thickness": "1 in"}
COMPARTMENT = {
    "source": "pettersson",
    "compartment_type": "C",
    "enclosure_fire_load": "50 Mcal/m^2",
    "protection": "spray",
    "section_factor": "100 1/m",
    "thickness": "30 mm",
    "protection_conductivity": "0.10 kcal/(m*h*degC)",
    "critical_temperature": "600 degC",
}


def given(inputs):
    return {name: text for name, text in inputs.items() if text is not None}


def passes(db, code, inputs, listings=None):
    return sf.check(pd.DataFrame([given(inputs)]), code, db=db, listings=listings).passed


def meets(db, source, inputs, listings=None):
    answer = db.ask("fire_resistance", source=source, listings=listings, **given(inputs))
    return answer.requirement["meets"]


@pytest.mark.parametrize(
    ("change", "is_sound"),
    [
        ({}, True),
        ({"profile": "box"}, False),
        ({"profile": "box", "section": "SHS 200x10"}, True),
        ({"profile": "box", "protection": "plaster"}, True),
        ({"profile": "contour", "protection": "board"}, True),
        ({"critical_temperature": "900 degC"}, False),
        ({"protection_density": "2500 kg/m3"}, False),
        ({"protection_conductivity": "0.04 W/mK"}, False),
        ({"section": "IPE 600", "rating": "R120"}, False),
        ({"section": "IPE 600", "rating": "R120", "steel_grade": "S355"}, False),
        ({"section": "IPE 600", "critical_temperature": "350 degC"}, True),
        (LOADED | {"slenderness": "0.8"}, False),
        (LOADED | {"slenderness": "60"}, True),
        (OWN_PROPERTIES | {"protection_properties": POINTS.format(0.009), "thickness": "3 mm"}, False),
        (OWN_PROPERTIES | {"protection_properties": POINTS.format(0.06)}, True),
    ],
)
def test_a_question_and_a_check_agree_on_what_is_no_pass(db, change, is_sound):
    assert passes(db, "en1993-1-2-2005", EUROCODE | change) is is_sound
    assert meets(db, "en1993-1-2-2005", EUROCODE | change) is (True if is_sound else None)


@pytest.mark.parametrize("ratio", [{"section_factor": "0.147 1/m"}, {"w_over_d": "53000 kg/m^2"}])
def test_a_ratio_in_the_wrong_unit_is_not_taken_on_trust(db, ratio):
    assert not passes(db, "en1993-1-2-2005", EUROCODE | {"section": None} | ratio)


@pytest.mark.parametrize(
    ("change", "is_sound"),
    [
        ({"protection": "spray", "material": "sprayed-asbestos"}, True),
        ({"protection": "board", "material": "gypsum-board"}, True),
        ({"protection": "board", "material": "sprayed-asbestos"}, False),
        ({"protection": "concrete-cover", "material": "sprayed-asbestos"}, False),
        ({"protection": "spray", "material": "sprayed-asbestos", "profile": "box"}, True),
        ({"protection": "spray", "material": "gypsum-board"}, False),
    ],
)
def test_a_material_must_be_of_its_protection(db, change, is_sound):
    assert passes(db, "zurich-1969", SWISS | change) is is_sound


def test_a_spray_is_no_board_to_mowrer(db):
    inputs = {"section": "W12x65", "material": "mineral-fiber-sfrm", "thickness": "1 in", "time": "1 h"}
    with pytest.raises(sf.Refusal, match="This material is sprayed"):
        db.ask("steel_temperature", source="mowrer", protection="board", **inputs)


@pytest.mark.parametrize(
    ("change", "is_met"),
    [
        ({}, True),
        ({"exterior_member": False}, True),
        ({"exterior_member": True}, None),
        ({"listing": None, "listing_c1": 63, "listing_c2": 36}, None),
    ],
)
def test_a_rating_is_not_met_on_what_was_not_checked(db, change, is_met):
    column = BEAM | {"member": "column", "section": "W14x132", "listing": "ul-x772", "thickness": "1.25 in"}
    assert meets(db, "ibc-2018", column | change) is is_met


def test_no_member_survives_a_fire_that_was_cut_back(db):
    """Type C has a K_f of 3, so an opening factor of 0.04 is the last that is not cut back."""
    assert db.ask("survives_burnout", opening_factor="0.04 m^0.5", **COMPARTMENT).value is True
    for quantity in ("survives_burnout", "fire_resistance"):
        with pytest.raises(sf.Refusal, match="not shown to outlast it"):
            db.ask(quantity, opening_factor="0.06 m^0.5", **COMPARTMENT)
    margin = db.ask("temperature_margin", opening_factor="0.06 m^0.5", **COMPARTMENT)
    assert margin.caveats[0].side == "void"


def test_the_shape_of_a_whole_span_earns_nothing_between_restraints(db):
    beam = {"member": "beam", "section": "IPE 400", "steel_grade": "S355", "bending_moment": "100 kN*m"}
    beam |= {"span": "9 m", "unbraced_length": "3 m", "load_position": "shear-centre", "source": "ec3"}
    central, uniform = (
        db.ask("critical_temperature", moment_shape=shape, **beam).value
        for shape in ("central-load", "uniform")
    )
    assert central == pytest.approx(uniform)


@pytest.mark.parametrize(
    "footnote",
    [
        "Source: Acme Coatings data sheet 12",
        "Issued 12 March 2024",
        "Rev. C 2023-05-01",
        "See the design for details",
        "Note: refer to the full listing for more information.",
        "© 2024 Acme Ltd. All rights reserved",
        "https://example.com/tables/b.pdf",
        "Tested in accordance with ASTM E119",
        "Quelle: Acme GmbH Stand 03/2024",
        "# With metal lath",
    ],
)
def test_a_plain_footnote_leaves_the_pass(db, footnote):
    assert passes(db, "ibc-2018", BEAM, ROWS + TABLE + footnote)


@pytest.mark.parametrize(
    "title", ["Acme Firespray 200 thickness table", "UL Design No. N999", "Acme MK-6 beams"]
)
def test_a_title_that_names_the_product_leaves_the_pass(db, title):
    assert passes(db, "ibc-2018", BEAM, f"{title}\n{ROWS}{TABLE}")


@pytest.mark.parametrize(
    "footnote",
    [
        "* With metal lath",
        "Valid where the soffit is fluted",
        "(1) Haunched Beams",
        "Haunched beams: see Table 4",
        "SEE TABLE 4 FOR HAUNCHED BEAMS",
        "Source: Acme. Halve the rating on painted steel",
        "Gilt bei geschlossener Decke",
        "Note 2: toes to have 40 mm",
    ],
)
def test_a_footnote_that_is_not_understood_takes_the_pass_away(db, footnote):
    listings = ROWS + TABLE + footnote
    [member] = sf.check(pd.DataFrame([BEAM]), "ibc-2018", db=db, listings=listings).members
    assert member.verdict == "not-covered"
    assert footnote in member.message
    assert meets(db, "ibc-2018", BEAM, listings) is None


def test_a_note_concerns_only_the_members_on_its_row(db):
    table = "Size,Rating [h],Thickness [in],Note\nW8x28,1,0.5,lath required\nW8x28,2,1,p. 4\n"
    rows = pd.DataFrame([BEAM, BEAM | {"rating": "1 h", "thickness": "0.5 in"}])
    for text, verdict in ((table, "not-covered"), (table.replace("lath", "# lath"), "pass")):
        members = sf.check(rows, "ibc-2018", db=db, listings=ROWS + text).members
        assert [member.verdict for member in members] == ["pass", verdict]
