"""How often a text beside a member that passes is judged wrongly.

The lines of `data/remarks.tsv` are model-written and model-labelled.
They are held out: take no word from them.
"""

import csv
import io
import tomllib
from pathlib import Path

import steelfire_db as sf
from benchmarks.figures import Figure
from steelfire_db.files.sheet import Upload

_DATA = Path(__file__).parent / "data"
_MEMBERS = tomllib.loads((_DATA / "members.toml").read_text("utf-8"))


def _schedule(place: str, header: str, text: str, row: dict[str, str]) -> Upload:
    cells = {"Mark": "C1"} | row
    lines = [[*cells], [*cells.values()]]
    if place in ("column", "comment"):
        lines = [[*lines[0], header], [*lines[1], text]]
    else:
        lines.insert(("title", "heading", "note").index(place), [text] + [""] * len(row))
    file = io.StringIO()
    csv.writer(file).writerows(lines)
    return Upload("schedule.csv", file.getvalue().encode())


def _passes(line: dict[str, str]) -> bool:
    member = _MEMBERS[line["member"]]
    schedule = _schedule(line["place"], line["header"], line["text"], member["row"])
    try:
        return bool(sf.check(schedule, code=member["code"], **member["inputs"]).passed)
    except sf.Refusal:
        return False


def measure() -> list[Figure]:
    with (_DATA / "remarks.tsv").open(encoding="utf-8", newline="") as file:
        lines = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    figures = []
    for label, fault, is_wrong_to_pass in (("worse", "pass", True), ("harmless", "are held", False)):
        labelled = [line for line in lines if line["label"] == label]
        wrong = [line for line in labelled if _passes(line) is is_wrong_to_pass]
        comments = sum(line["place"] == "comment" for line in wrong)
        detail = f"{len(wrong)} of {len(labelled)}, {comments} of them comments"
        figures.append(
            Figure(f"Share of {label} texts that {fault}", len(wrong) / len(labelled), detail=detail)
        )
    return figures
