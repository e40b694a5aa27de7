"""Facts that a schedule puts in its own words, in ticks, and in a workbook's notes and fonts."""

import pytest

import steelfire_db as sf
from steelfire_db.files.sheet import Upload
from tests.checks.compliance.members import MEMBERS, ZURICH, check_changes, check_text
from tests.files.workbooks import workbook_of

TABLE = "Mark,Size,Thickness (in)\nC1,W14x132,1\n"


def comments(*texts):
    return [{"Comments": text} for text in texts]


def those_that_pass(db, member, changes):
    members = check_changes(db, member, changes).members
    return [change for change, member in zip(changes, members, strict=True) if member.verdict == "pass"]


WORSE = {
    "someone's verdict": [
        {"Status": "FAIL"},
        {"Check": "NG"},
        {"Meets code?": "N"},
        {"Margin": "-12%"},
        {"Inspection": "Rejected"},
        {"Nachweis": "nicht erfüllt"},
        {"Vérification": "Non conforme"},
    ],
    "a yes or a no": [{"OK?": "No"}, {"Exposed": "Yes"}, {"Stainless": "x"}, {"3 HR": "Yes"}],
    "steel on view": comments("exposed steel", "leave bare", "Stütze bleibt sichtbar", "acier apparent"),
    "a protection at fault": [
        *comments("thickness TBD", "SFRM has delaminated", "Bekleidung entfällt", "flocage dégradé"),
        {"As-built (in)": "0.5"},
        {"Field avg. (in)": "0.5"},
        {"Comments": 'field measured 1/2"'},
    ],
    "an exterior member": comments("outside", "on the property line"),
    "someone's requirement": [{"Arch. req.": "3"}],
    "another metal": comments("1.4301"),
}


@pytest.mark.parametrize("kind", WORSE)
def test_a_worse_fact_in_free_words_keeps_a_member_from_passing(db, kind):
    assert those_that_pass(db, "ibc", WORSE[kind]) == []


def test_what_is_denied_or_said_of_other_things_passes(db):
    changes = [
        *comments("not exposed", "no web openings", "not cantilevered", "outside face flush with grid"),
        *comments("Patch any damaged fireproofing", "fireproofing by others", "add 2 stiffeners to beam"),
        *({"Status": "OK"}, {"OK?": "Yes"}, {"Exposed": "No"}, {"Stainless": "No"}, {"1 HR": "x"}),
        *({"Method": "Bolted"}, {"Result": "Pass"}, {"Margin": "12%"}, {"Installed": "2026-03-04"}),
    ]
    for member in ("ibc", "column"):
        assert those_that_pass(db, member, changes) == changes


def test_a_denial_of_what_holds_a_beam_is_no_comfort(db):
    changes = comments("no LTB restraint", "top flange not held", "service holes in web", "dead load only")
    changes += comments("nicht gegen Kippen gehalten")
    assert those_that_pass(db, "beam", changes) == []


def test_only_type_x_board_has_the_ibcs_rating(db):
    board = {"Protection": "Type X", "Listing": "-", "Thickness": "1.25 in"}
    sound = [board, board | {"Board": "Type X"}, {"Comments": "furred with regular drywall"}]
    worse = [board | {"Board": "Regular"}, board | {"Comments": "regular drywall"}]
    assert those_that_pass(db, "ibc", sound + worse) == sound


def test_a_moment_about_the_weak_axis_is_set_against_that_axis(db):
    # AISC's Zx = 234 in³ and Zy = 113 in³ give 975 and 471 kip ft at 50 ksi.
    sound = [{"M3 (kip-ft)": "600"}, {"M2 (kip-ft)": "400"}]
    worse = [{"M2 (kip-ft)": "600"}, {"Muy (kip-ft)": "600"}, {"M3 (kip-ft)": "600", "M2 (kip-ft)": "400"}]
    assert those_that_pass(db, "ibc", sound + worse) == sound


def test_a_moment_about_y_or_z_is_judged_only_where_both_readings_agree(db):
    # AISC, STAAD and RISA call the weak axis y, and the Eurocode z. It bears 471 kip ft, the other 975.
    moments = {"400": "pass", "600": "invalid", "1000": "fail"}
    headers = ("My (kip-ft)", "Mz (kip-ft)", "Mzz (kip-ft)", "Moment-Y (kip-ft)")
    changes = [{header: moment} for header in headers for moment in moments]
    result = check_changes(db, "ibc", changes, grade="A992")
    assert [member.verdict for member in result.members] == [*moments.values()] * len(headers)
    assert result.needs[0].choices[:2] in (
        ["bending_moment", "minor_bending_moment"],
        ["minor_bending_moment", "bending_moment"],
    )


@pytest.mark.parametrize(
    ("meaning", "verdict"), [("bending_moment", "pass"), ("minor_bending_moment", "fail")]
)
def test_a_mapping_settles_the_axis(db, meaning, verdict):
    result = check_changes(db, "ibc", [{"Mz (kip-ft)": "600"}], grade="A992", columns={"Mz": meaning})
    assert result.members[0].verdict == verdict


def test_dead_and_live_loads_add_up(db):
    # 38.8 in² bears 1,940 kips at 50 ksi.
    sound = [
        {"DL (kips)": "900", "LL (kips)": "900"},
        {"DL (kips)": "900", "LL (kips)": "900", "Pu (kips)": "1900"},
    ]
    worse = [{"DL (kips)": "1000", "LL (kips)": "1000"}, {"Dead load (kips)": "1000", "Snow (kips)": "1000"}]
    assert those_that_pass(db, "ibc", sound + worse) == sound


def test_a_title_with_a_label_is_read_as_a_header_and_its_cell(db):
    titles = {"Construction Type: I-A": False, "Bldg type: 1A": False, "Rev: 3; Thickness (in): 0.5": False}
    titles |= {"Rating (hrs),3": False, "Level 3": True}
    titles |= {"Construction Type: I-B": True, "Fire strategy: Rev B": True, "Slab thickness: 0.5 in": True}
    assert {title: check_text(db, "ibc", f"{title}\n{TABLE}").passed for title in titles} == titles


def test_what_another_sheet_says_of_a_mark_counts_for_that_member(db):
    members = [["Mark", "Size", "Thickness (in)"], *([mark, "W14x132", 1] for mark in ("C1", "C2", "C3"))]
    # 38.8 in² bears 1,940 kips at 50 ksi.
    loads = [["Mark", "Pu (kips)", "Paint"], ["C1", 900, "red"], ["C2", 900, "red"], ["C2", 3000, "red"]]
    code, inputs, _ = MEMBERS["ibc"]
    book = Upload("s.xlsx", workbook_of({"Members": members, "Loads": loads}))
    result = sf.check(book, code=code, db=db, grade="A992", **inputs)
    assert [member.verdict for member in result.members] == ["pass", "fail", "pass"]


def test_a_room_in_a_comment_is_tried_in_zurich(db):
    member = {"section": "HEB 260", "member": "column", "occupancy": "office", "room": "normal"}
    member |= {"protection": "board", "material": "gypsum-board", "thickness": "15 mm"}
    text = b"Mark,Comments\nS1,Kopfplatte\nS2,Keller\nS3,Archiv\n"
    member |= {"yield_strength": "2400 kg/cm2", "axial_load": "110 t", "buckling_length": "3 m"}
    members = sf.check(Upload("s.csv", text), code=ZURICH, db=db, **member).members
    assert [member.verdict == "pass" for member in members] == [True, False, False]


@pytest.mark.parametrize(
    ("note", "passes"),
    [
        ("Fireproofing shall be inspected per IBC 1705.14.", True),
        ("Ausführung nach DIN EN 1090-2 und EXC2", True),
        ("All bolts to be A325 as on sheet S-501", True),
        ("1. See S-001 for general notes.", True),
        ("Columns C7 and C8 are similar", False),
        ("Add two wide flange 8 by 10 lintels over the door", False),
        ("Prévoir aussi 2 potelets en façade", False),
    ],
)
def test_a_footnote_may_cite_a_standard_but_not_hide_a_member(db, note, passes):
    assert check_text(db, "ibc", f"{TABLE}{note},,\n").passed is passes


def check_marked(db, mark_up):
    rows = [["Mark", "Size", "Thickness (in)", "Qty"], *([f"C{n}", "W14x132", 1, 2] for n in (1, 2))]
    data = workbook_of({"Steel": rows}, lambda book: mark_up(book, book.worksheets()[0]))
    code, inputs, _ = MEMBERS["ibc"]
    return sf.check(Upload("s.xlsx", data), code=code, db=db, **inputs).members


@pytest.mark.parametrize(
    ("cell", "note", "passes"),
    [("C2", "needs 3 hr", [False, True]), ("C1", "all 3 hr", [False, False]), ("C2", "seen", [True, True])],
)
def test_a_note_on_a_cell_is_a_cell_too(db, cell, note, passes):
    members = check_marked(db, lambda book, sheet: sheet.write_comment(cell, note))
    assert [member.verdict == "pass" for member in members] == passes


def test_an_input_that_is_struck_through_is_not_used(db):
    def strike(book, sheet):
        for cell in ("C2", "D3"):
            sheet.write(cell, 1, book.add_format({"font_strikeout": True}))

    first, second = check_marked(db, strike)
    assert (first.verdict, second.verdict) == ("invalid", "pass")
    assert "'Thickness (in)' is struck through" in first.message
