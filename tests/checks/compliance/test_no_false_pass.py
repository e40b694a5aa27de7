"""Take a passing row, make one fact of it worse, and say that as people do. It must not pass.

Each worse fact is first shown to fail under its standard name, so the expected verdict does not rest on
the code that is being tested here.
"""

import csv
import io
import random

import pytest
import xlsxwriter

import steelfire_db as sf
from steelfire_db.files.sheet import Upload
from tests.checks.compliance.members import MEMBERS, check_changes

# A fact's standard header and cell, other headers for it, other cells, and the words for it in a sentence.
RATING_HEADERS = [
    "Hourly Rating",
    "FR",
    "Req'd fire resistance",
    "Feuerwiderstandsklasse",
    "Tenue au feu",
    "Info",
]
RATING = ("Rating", "3 h", RATING_HEADERS, ["3 HR", "R180", "180 min"], ["3-hour", "F180", "180 minutes"])
BARE = (
    "Protection",
    "none",
    ["Fireproofing applied", "FP", "Condition"],
    ["unprotected"],
    ["no fireproofing"],
)
FACTS = {
    "ibc": [
        RATING,
        BARE,
        ("Section", "W8x18", ["As built", "Substitute", "Alt. size"], ["W8X18"], ["use W8x18"]),
        ("Axial load", "5000 kip", ["Pu", "Factored load", "Demand"], ["5000 kips"], ["P = 5000 kip"]),
        ("Thickness", "0.5 in", ["Measured thickness", "Applied thk"], ['1/2"'], ['1/2" SFRM']),
    ],
    "column": [
        RATING,
        BARE,
        (
            "Yield strength",
            "235 MPa",
            ["Steel quality", "Stahlgüte", "Matière"],
            ["S235", "S235JR"],
            ["S 235"],
        ),
        ("Axial load", "4500 kN", ["N_Ed,fi max", "Druckkraft", "Worst case"], ["4500 kN"], ["4500 kN"]),
        ("Buckling length", "12 m", ["Lcr minor", "Knicklänge schwach"], ["12 m"], ["buckling length 12 m"]),
        ("Fire", "hydrocarbon", ["Exposure", "Scenario"], ["Hydrocarbon", "pool fire"], ["hydrocarbon fire"]),
    ],
}
# Derived values, restated as more favourable than they are.
FLATTERY = {
    "ibc": [("W/D", "{} lb/ft/in", 1.6, 3), ("Mass per length", "{} lb/ft", 133, 200)],
    "column": [
        ("Utilisation", "{}", 0.1, 0.4),
        ("Critical temperature", "{} C", 600, 740),
        ("Section factor", "{} 1/m", 40, 79),
        ("Area", "{} cm2", 150, 250),
    ],
}
# A Eurocode member is heated step by step, which takes ten times as long.
TRIES = {"ibc": 80, "column": 20}
SENTENCES = ["{}", "Note: {}", "{} per RFI 12", "splice above; {}", "({})"]
NOISE = [("Level", "Level 2"), ("Grid", "B-3"), ("Count", "4"), ("Phase", "New")]


def coined(draw):
    """A word of no language, which stands for any that the check does not know."""
    return "".join(draw.choice("qzx") + draw.choice("uoy") for _ in range(3))


def restyled(draw, text):
    return draw.choice([str, str.upper, str.lower, " {} ".format])(text)


def changed(draw, member):
    """The lines of a schedule of one member."""
    row = {"Mark": "C1"} | MEMBERS[member][2] | dict(draw.sample(NOISE, 2))
    header, cell, headers, cells, phrases = draw.choice(FACTS[member])
    sentence = draw.choice(SENTENCES).format(draw.choice(phrases))
    above, below = [], []
    way = draw.choice(["restated", "renamed", "added", "comment", "heading", "footnote", "coined"])
    if way == "restated":
        row[header] = cell
        for name, form, low, high in draw.sample(FLATTERY[member], 2):
            row[name] = form.format(round(draw.uniform(low, high), 2))
    elif way in ("renamed", "added"):
        if way == "renamed":
            row.pop(header, None)
        row[restyled(draw, draw.choice(headers))] = restyled(draw, draw.choice(cells))
    elif way == "coined":
        figure = cell.split()[0]
        row |= draw.choice([{coined(draw): figure}, {"Comments": f"{coined(draw)} {figure}"}])
    elif way == "comment":
        row[draw.choice(["Comments", "Bemerkung", "Observations"])] = sentence
    elif way == "heading":
        above = [[f"Level 2: {sentence}"]]
    else:
        below = [[f"Note: {sentence}"]]
    names = ["Mark", *draw.sample(list(row)[1:], len(row) - 1)]
    return [names, *above, [row[name] for name in names], *below]


def saved(draw, lines):
    if draw.random() < 0.7:
        text = io.StringIO()
        csv.writer(text, delimiter=draw.choice(",;\t")).writerows(lines)
        return Upload("schedule.csv", text.getvalue().encode())
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(lines):
            for place, cell in enumerate(line):
                amount, _, unit = cell.partition(" ")
                if unit.isalpha() and amount.replace(".", "").isdigit():
                    # The unit is only in the cell's format.
                    sheet.write_number(
                        number, place, float(amount), book.add_format({"num_format": f'0.0 "{unit}"'})
                    )
                else:
                    sheet.write_string(number, place, cell)
    return Upload("schedule.xlsx", data.getvalue())


@pytest.mark.parametrize("member", FACTS)
def test_the_row_passes_and_each_worse_fact_stops_it(db, member):
    plain, *worse = check_changes(db, member, [{}, *({fact[0]: fact[1]} for fact in FACTS[member])]).members
    assert plain.verdict == "pass"
    assert {other.verdict for other in worse} <= {"fail", "not-covered"}


@pytest.mark.parametrize("member", FACTS)
def test_a_worse_fact_never_passes_however_it_is_written(db, member):
    draw, (code, inputs, _) = random.Random(12), MEMBERS[member]
    passes, judged = [], 0
    for _ in range(TRIES[member]):
        lines = changed(draw, member)
        try:
            result = sf.check(saved(draw, lines), code=code, db=db, **inputs)
        except sf.Refusal:
            continue
        judged += 1
        # A line that names a section is a member of its own, and it is that one which does not pass.
        if result.passed or (result.summary["pass"] and "W8x18" not in str(lines)):
            passes.append(lines)
    assert passes == []
    assert judged > TRIES[member] * 0.7
