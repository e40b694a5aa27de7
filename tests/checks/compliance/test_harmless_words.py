"""A cell that is not read passes only where it is known to be harmless."""

import csv
import shlex
import tomllib

import pytest

from steelfire_db.checks.compliance.concerns.lexicon import lexicon
from steelfire_db.checks.compliance.concerns.topics import plain, topics
from tests.checks.compliance.members import IBC, MEMBERS, check_changes, check_text

TABLE = "Mark,Size,Thickness (in)\nC1,W14x132,1\n"


def passing(db, member, changes, **options):
    members = check_changes(db, member, changes, **options).members
    return [change for change, one in zip(changes, members, strict=True) if one.verdict == "pass"]


def comments(*texts):
    return [{"Comments": text} for text in texts]


@pytest.mark.parametrize("member", ["ibc", "column"])
def test_a_figure_or_an_answer_under_an_unknown_header_stops_a_pass(db, member):
    changes = [{header: "4"} for header in ("AHJ", "Ist", "Zqx", "Rev B", "e")]
    changes += [{"Field avg": "0.5"}, {"Bekleed": "nee"}, {"Zqx?": "no"}, {"Wrapped": "✗"}, {"": "180"}]
    assert passing(db, member, changes) == []


def test_a_date_or_a_code_is_harmless_under_any_header(db):
    changes = [{"Zqx": "2026-03-04"}, {"Zqx": "BP-3"}, {"Zqx": "Level 2"}, {"Zqx [m2]": "4.5"}]
    assert passing(db, "column", changes) == changes


@pytest.mark.parametrize(("text", "encoding"), [("防火涂料脱落", "gbk"), ("béton à côté", "utf-8")])
def test_a_remark_in_a_misread_encoding_stops_a_pass(db, text, encoding):
    assert passing(db, "ibc", comments(text.encode(encoding).decode("cp1252"))) == []


def test_the_index_that_pandas_writes_is_harmless(db):
    assert check_text(db, "ibc", ",Size,Thickness (in)\n0,W14x132,1\n1,W14x132,1\n").passed


@pytest.mark.parametrize(
    ("harmless", "worse"),
    [
        ("no paint", "no casing"),
        ('1/2" cap plate', "now 15"),
        ("see detail 4", "see detail 4, only two faces"),
        ("SFRM full height", "spray stops short"),
        ("ask Joe", "bent like a banana"),
        ("bolts by others", "bolts by others; nothing on it"),
        ("cloud removed", "approval withheld"),
        ("Fußplatte 500x500x30", "da ist nix drauf"),
        ("livré le 14/03", "ça ne passe pas"),
        ("geliefert am 14.03.", "kolom blijft onbekleed in het zicht"),
    ],
)
def test_a_change_or_a_figure_must_belong_to_a_harmless_subject(db, harmless, worse):
    assert passing(db, "column", comments(harmless, worse)) == comments(harmless)


def test_a_remark_on_the_protection_or_the_load_must_be_a_routine_one(db):
    routine = comments("Boarded full height", "Boards fixed to manufacturer's instructions", "Checked JM")
    others = comments("Boards on one side", "Boarding at a later date", "One layer installed")
    others += comments("Painted finish instead", "Load is per floor", "Rating to match vault")
    others += comments("Boarding by future tenant", "plus crane load", "Forklift has been through the boards")
    assert passing(db, "column", routine + others) == routine


@pytest.mark.parametrize(
    ("remark", "passes"),
    [
        ("C2 requires 3 hr", [False, False, True]),
        ("Column C3 is unprotected", [False, True, False]),
        ("All columns 3 hr", [False, False, False]),
        ("3 hr, unlike C2", [False, True, True]),
    ],
)
def test_a_remark_holds_for_the_rows_that_it_speaks_of(db, remark, passes):
    rows = [{"Mark": "C1", "Comments": remark}, {"Mark": "C2"}, {"Mark": "C3"}]
    assert [member.verdict == "pass" for member in check_changes(db, "ibc", rows).members] == passes


def test_a_protection_that_ends_short_or_a_large_hole_stops_a_pass(db):
    assert passing(db, "ibc", comments("Sprayed to ceiling height", "Spray to 8 ft AFF")) == []
    holes = comments("22 dia bolt holes", "250 dia holes at 400 crs", "Trous Ø250 tous les 400")
    assert passing(db, "beam", holes) == holes[:1]


def test_a_primer_alone_matters_only_where_a_coating_protects(db, tmp_path):
    listings = tmp_path / "listings.csv"
    listings.write_text(
        "Listing,Protection,Member,Shape,Least section,Rating,Thickness (in)\n"
        "P1,intumescent,column,I-section,W8x28,2 h,0.2\n"
    )
    paint = {"Protection": "intumescent", "Listing": "P1", "Thickness": "0.2 in"}
    changes = [
        paint,
        {"Comments": "Primer only"},
        paint | {"Comments": "Primer only"},
        paint | {"Comments": "WFT"},
    ]
    assert passing(db, "ibc", changes, listings=listings) == changes[:2]


@pytest.mark.parametrize("header", ["Product", "Material"])
def test_a_product_must_be_of_the_rows_kind_of_protection(db, header):
    changes = [{header: name} for name in ("Monokote MK-6/HY", "Firetex FX6002", "Promatect 250")]
    assert passing(db, "ibc", changes) == changes[:1]
    assert passing(db, "ibc", [{header: "Acme latex"}]) == []


def test_a_remark_on_the_layers_must_make_up_the_thickness(db):
    boxed = {"Protection": "Type X", "Thickness": "1.25 in"}
    changes = [
        boxed | {"Remarks": text} for text in ('(2) layers 5/8" Type X', '2 layers of 1/2"', '1 layer 5/8"')
    ]
    assert passing(db, "ibc", changes, listing=None) == changes[:1]


def test_a_section_that_was_delivered_in_its_place_is_tried(db):
    changes = comments("supports HEA 200", "The HEB 300 was delivered as HEA 200.")
    assert passing(db, "column", changes) == changes[:1]


def test_a_family_of_tubes_needs_a_tube(db):
    tube = {"Family": "HSS-Hollow Structural Section-Column", "Protection": "Type X", "Thickness": "2.5 in"}
    changes = [tube | {"Section": "HSS8x8x1/2"}, tube]
    assert passing(db, "ibc", changes, listing=None) == changes[:1]


def test_what_is_in_doubt_counts_only_under_a_code_to_which_it_matters(db):
    changes = comments("part of moment frame", "stands outdoors")
    assert passing(db, "ibc", changes) == changes[:1]
    assert passing(db, "column", changes) == changes[1:]


@pytest.mark.parametrize(
    ("line", "passes"),
    [
        ("Quuxville Heights Medical Building, Phase 2", True),
        ("Note: prices exclude VAT.", True),
        ("Note: patch fireproofing damaged by other trades.", True),
        ("Note: thickness includes the top coat.", False),
        ("Note: the columns were never sprayed.", False),
        ("Columns found short of thickness", False),
    ],
)
def test_a_title_or_a_note_may_have_names_but_no_doubt(db, line, passes):
    quoted = f'"{line}",,\n'
    assert check_text(db, "ibc", TABLE + quoted if "Note" in line else quoted + TABLE).passed is passes


# An HEB 300 is 300 mm deep and wide, has walls of 11 and 19 mm, and weighs 117 kg/m (EN 10365).
@pytest.mark.parametrize(
    ("header", "its_own", "other"),
    [
        ("h [mm]", "300", "200"),
        ("d", "300", "10"),
        ("tf", "19", "5"),
        ("t", "11", "15"),
        ("kg/m", "117", "61"),
    ],
)
def test_a_dimension_under_a_symbol_must_be_the_sections(db, header, its_own, other):
    assert passing(db, "column", [{header: its_own}, {header: other}]) == [{header: its_own}]


def test_a_stated_resistance_must_bear_the_load(db):
    enough, short = {"Nb,Rd [kN]": "3900"}, {"Nb,Rd [kN]": "1900"}
    assert passing(db, "column", [enough, short]) == [enough]
    enough, short = ({"Pu (kips)": "600", "phiPn (kips)": figure} for figure in ("1500", "500"))
    assert passing(db, "ibc", [enough, short]) == [enough]
    # A composite section's own resistance is above the steel's 975 kip ft, and is no load.
    assert passing(db, "ibc", [{"Mu (kip-ft)": "400", "Mn (kip-ft)": "1400", "Area (SF)": "540"}]) != []


def test_an_area_that_is_not_used_must_be_the_sections(db):
    # A W14x132 has 38.8 in², and an HEB 300 149.1 cm².
    assert passing(db, "ibc", [{"Area (in2)": "38.8"}, {"Area (in2)": "12.6"}]) == [{"Area (in2)": "38.8"}]
    assert passing(db, "column", [{"A [cm²]": "149.1"}, {"A [cm²]": "78"}]) == [{"A [cm²]": "149.1"}]


def test_a_time_that_is_achieved_must_reach_the_rating(db):
    changes = [{"Period achieved": time} for time in ("95 min", "60 min")]
    assert passing(db, "stated", changes) == changes[:1]


@pytest.mark.parametrize(
    "change",
    [
        {"Ungeschützte Länge": "800 mm"},
        {"Longueur non protégée": "800 mm"},
        {"Steel temp at 90 min": "640 C"},
    ],
)
def test_a_headers_other_words_count_beside_its_topic(db, change):
    assert passing(db, "stated", [change]) == []


def test_a_fire_curve_may_be_a_fires_name(db):
    changes = [{"Fire curve": name} for name in ("ISO 834", "hydrocarbon")]
    assert passing(db, "stated", changes) == changes[:1]


def test_a_bare_section_factor_is_per_metre_where_that_is_plausible(db):
    row = {"Section": None, "Critical temperature": "350 C", "Rating": "R30"}
    changes = [row | {"Hp/A": figure} for figure in ("80", "0.8")]
    assert passing(db, "stated", changes) == changes[:1]


def test_a_remark_may_repeat_the_load(db):
    assert passing(db, "column", comments("2000 kN", "700 kN")) == comments("2000 kN")


@pytest.mark.parametrize("remark", ['Zqx wug, 3/4" = $HOME `id`!', "zqx " * 40])
def test_one_remark_is_set_aside_by_the_words_that_its_message_gives(db, run, tmp_path, remark):
    schedule, out = tmp_path / "schedule.csv", tmp_path / "out.csv"
    with schedule.open("w", newline="", encoding="utf-8") as file:
        rows = [["W14x132", "1 in", text] for text in (remark, "never sprayed")]
        csv.writer(file).writerows([["Size", "Thickness", "Comments"], *rows])
    message = check_text(db, "ibc", schedule.read_text("utf-8")).members[0].message
    option = shlex.split(message[message.index("--map") : -1])
    inputs = [f"{name}={text}" for name, text in MEMBERS["ibc"][1].items()]
    run("check", schedule, "--code", IBC, *inputs, *option, "--out", out)
    written = list(csv.DictReader(out.read_text("utf-8-sig").splitlines()))
    assert [row["verdict"] for row in written] == ["pass", "invalid"]
    assert written[0]["set_aside"] == option[1].removesuffix("=ignore")


def test_the_settings_draft_lists_each_remark_that_is_held(db):
    changes = comments("zqx wug", "zqx wug", "wug zqx")
    draft = tomllib.loads(check_changes(db, "ibc", changes).settings_text())["columns"]
    assert draft == {"remark:zqx wug": "", "remark:wug zqx": ""}
    assert passing(db, "ibc", changes, settings={"columns": dict.fromkeys(draft, "ignore")}) == changes


def test_every_listed_word_is_plain_and_names_a_topic():
    for language in lexicon().languages:
        assert [word for word in language.words if word != plain(word)] == []
        assert {word.topic for word in language.words.values()} <= topics().named.keys()
