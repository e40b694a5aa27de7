"""What keeps a listing from serving a member. Each is made up, and the expected values are its cells."""

import pandas as pd
import pytest
import xlsxwriter

import steelfire_db as sf

SPRAY = "Listing: B\nProduct: Made-up spray\nProtection: spray\nMember: beam\n"
ROWS = SPRAY + "Size,Rating [h],Thickness [in]\nW8x28,2,1\n"
BEAM = {"member": "beam", "protection": "spray", "section": "W8x28", "required_fire_resistance": "2 h"}
PAINT = "Listing: P\nProtection: intumescent\nR60, mm\n{}\nSection factor,500 C\n150,1.0\n250,1.5\n"
PAINTED = {"member": "beam", "protection": "intumescent", "section": "IPE 300", "listing": "P"}
PAINTED |= {"critical_temperature": "520 degC", "required_fire_resistance": "R60", "source": "ec3"}


def needed(db, listings, **given):
    return db.ask("required_thickness", listings=listings, **BEAM | {"listing": "B", "source": "ibc"} | given)


def checked(db, listings=None, code="ibc-2018", **cells):
    row = {"Mark": "B1", "thickness": "1 in"} | BEAM | cells
    return sf.check(pd.DataFrame([row]), code, db=db, listings=listings)


@pytest.mark.parametrize("source", ["ibc-2018", "ibc-2024"])
@pytest.mark.parametrize("tested", ["HSS4x4x1/4", "HSS6.625x0.280", "C8x11.5", "L4x4x1/4", "WT4x9"])
def test_a_test_of_another_shape_stands_for_no_beam(db, source, tested):
    test = {"tested_section": tested, "tested_thickness": "1 in", "tested_rating": "2 h"}
    with pytest.raises(sf.Refusal, match="tested_section is no I-section"):
        db.ask("required_thickness", source=source, section_shape="i-section", **BEAM | test)


@pytest.mark.parametrize(
    ("table", "footnote"),
    [
        (ROWS + "* With metal lath\n", "* With metal lath"),
        (ROWS + "Note: clean the steel first\n", "Note: clean the steel first"),
        ("Notes apply to primed steel\n" + ROWS, "Notes apply to primed steel"),
        (ROWS + "With metal lath\n" + ROWS.replace("B", "C"), "With metal lath"),
        (
            "Listing,Protection,Member,Size,Rating,Thickness\nB,spray,beam,W8x28,2 h,1 in\n1,With lath",
            "1 With lath",
        ),
    ],
)
def test_a_footnote_stays_with_the_rows_and_is_a_warning(db, table, footnote):
    answer = needed(db, table)
    assert answer.listings[0]["footnote"] == footnote
    assert any(footnote in warning for warning in answer.warnings)


def test_a_footnote_of_other_listings_and_a_remark_are_not_printed(db):
    others = ROWS.replace("B", "C") + "With metal lath\n" + ROWS.replace("B", "D")
    assert "footnote" not in needed(db, ROWS + "# Copied on Monday\n" + others).listings[0]


def test_a_sheet_of_notes_is_printed_whole_in_the_report(db, tmp_path):
    footnote = "Lath is fixed as drawn. " * 30 + "The end."
    with xlsxwriter.Workbook(tmp_path / "listing.xlsx") as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(ROWS.splitlines()):
            sheet.write_row(number, 0, line.split(","))
        book.add_worksheet("Notes").write(0, 0, footnote)
    sf.write_report(checked(db, tmp_path / "listing.xlsx", listing="B"), tmp_path / "report.html")
    assert f"steelfire has not applied: {footnote}" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "footnote", ["For restrained beams", "Restrained: yes", "Note: not for 2 h", "\n(1) Columns only"]
)
def test_a_footnote_that_says_which_members_are_served_is_refused(db, footnote):
    with pytest.raises(sf.Refusal, match="may restrict the rows"):
        db.with_listings(ROWS + footnote)


@pytest.mark.parametrize(
    "footnote", ["Note: add a quarter for web openings", "Density: 22 pcf", "* +25 % if castellated"]
)
def test_a_footnote_that_asks_for_more_is_refused(db, footnote):
    with pytest.raises(sf.Refusal, match="may ask for more thickness or density"):
        db.with_listings(ROWS + footnote)


@pytest.mark.parametrize("given", [{}, {"exposed_sides": 4}])
def test_a_beam_table_that_states_no_sides_serves_no_beam_on_four(db, given):
    with pytest.raises(sf.Refusal, match="states no Exposed sides"):
        db.ask("required_thickness", listings=PAINT.format("I-section beams"), **PAINTED | given)


@pytest.mark.parametrize(
    ("title", "given"),
    [
        ("I-section beams", {"exposed_sides": 3}),
        ("I-section beams", {"concrete_slab": True}),
        ("I-section beams\nExposed sides: 3 and 4", {"exposed_sides": 4}),
        ("I-section beams and columns", {"exposed_sides": 4}),
    ],
)
def test_a_beam_table_serves_the_sides_that_it_is_for(db, title, given):
    """IPE 300 has 188 per metre on three sides, and 216 on four."""
    assert db.ask("required_thickness", listings=PAINT.format(title), **PAINTED | given).to("mm") == 1.5


def test_a_sprayed_beam_is_told_that_a_listing_would_do(db):
    with pytest.raises(sf.Refusal, match="or else listing") as refused:
        db.ask("required_thickness", source="ibc", **BEAM)
    assert ["listing"] in refused.value.or_else
    (need,) = checked(db).needs
    assert (need.name, "--listings" in need.message) == ("listing", True)


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ({"listing": "B", "Product": "made-up spray"}, "pass"),
        ({"Product": "Made-up spray"}, "pass"),
        ({"Product": "Thick spray"}, "fail"),
        ({"listing": "B", "Product": "Another spray"}, "not-covered"),
        ({"Product": "Another spray"}, "invalid"),
        ({"listing": "X772", "member": "column", "section": "W14x132", "Product": "Acme spray"}, "pass"),
        (
            {"listing": "X772", "member": "column", "section": "W14x132", "Product": "aluminium"},
            "not-covered",
        ),
    ],
)
def test_a_schedules_product_is_the_listings(db, cells, verdict):
    thick = ROWS.replace("Made-up", "Thick").replace(",1\n", ",2\n")
    assert checked(db, [ROWS, thick], **cells).members[0].verdict == verdict


TWO_RATINGS = "W8x28,2,1,1/2\nW8x28,3,1 1/2,3/4\nW8x28,2,2,1\nW8x28,4,-,2\n"


@pytest.mark.parametrize(
    "header",
    [
        "Size,Restrained Beam Rating Hr,Unrestrained Beam Rating Hr,Min Thkns [in]",
        "Size,Restrained rating [h],Unrestrained rating [h],Thickness [in]",
        "Size,Rating [h],,Thickness [in]\n,Restrained,Unrestrained,",
    ],
)
def test_each_restraint_has_its_own_column_of_ratings(db, header):
    table = f"{SPRAY}{header}\n{TWO_RATINGS}"
    assert needed(db, table).to("in") == pytest.approx(1)
    assert needed(db, table, restrained=True).to("in") == pytest.approx(0.5)
    assert needed(db, table, restrained=True, required_fire_resistance="4 h").to("in") == pytest.approx(2)
    with pytest.raises(sf.Refusal, match="no row of"):
        needed(db, table, required_fire_resistance="3 h")


@pytest.mark.parametrize(
    ("rows", "says"), [("W8x28,1,2,1", "swapped"), ("W8x28,2,1,1\nW8x28,3,2,3/4", "cannot need less")]
)
def test_a_slip_in_two_columns_of_ratings_is_refused(db, rows, says):
    with pytest.raises(sf.Refusal, match=says):
        db.with_listings(f"{SPRAY}Size,Restrained rating [h],Unrestrained rating [h],Thickness [in]\n{rows}")
