"""A refusal never recommends a question that is itself refused."""

import re
import tomllib
from pathlib import Path

import pytest

import steelfire_db as sf
from steelfire_db import bundle
from tests.known import CASES, options

DATA = tomllib.loads((Path(__file__).parent / "data/recommendations.toml").read_text(encoding="utf-8"))
# Another method or setting, another quantity, or another source.
RECOMMENDS = re.compile(
    r"\b([Uu]se|[Gg]ive|it needs) [a-z_]+=\w|is for method=|[Ll]eave out method"
    r"|\b[Aa]sk for\b|\b([Uu]se|[Aa]sk) [a-z0-9-]+-\d{4}\b|-\d{4} has\b"
)


def read(text):
    inputs = {}
    for part in map(str.strip, text.split("|")):
        if part in DATA["inputs"]:
            inputs |= read(DATA["inputs"][part])
        else:
            name, _, value = part.partition("=")
            inputs[name.lstrip("-")] = (
                Path(__file__).parents[1] / value if name == "listings" else value or None
            )
    return inputs


def messages():
    for file in sorted(bundle.FOLDER.glob("rules/*/*.toml")):
        for rule in tomllib.loads(file.read_text(encoding="utf-8")).get("rule", ()):
            limits = [limit.get("message", "") for limit in rule.get("limit", ())]
            for message in (*limits, rule.get("refuse", ""), rule.get("solve", {}).get("none", "")):
                yield file.parent.name, message


@pytest.mark.parametrize("entry", DATA["refusal"], ids=lambda entry: f"{entry['source']}: {entry['says']}")
def test_following_the_advice_gives_an_answer(db, entry):
    question = {"ask": entry["ask"], "source": entry["source"], **read(entry["given"])}
    advice = read(entry["then"])
    followed = question | advice
    with pytest.raises(sf.Refusal) as refused:
        db.ask(question.pop("ask"), **question)
    message = refused.value.message
    assert entry["says"] in message
    db.ask(followed.pop("ask"), **followed)
    # Nothing was needed that the message does not name.
    named = [value if name in ("ask", "source") else name for name, value in advice.items()]
    assert [name for name in named if name not in message and name not in question] == []


def test_every_message_that_recommends_a_question_is_followed_above():
    unfollowed = {
        f"{source}: {message}"
        for source, message in messages()
        if RECOMMENDS.search(message)
        and not any(entry["source"] == source and entry["says"] in message for entry in DATA["refusal"])
    }
    assert not unfollowed, "Add to tests/data/recommendations.toml:\n" + "\n".join(sorted(unfollowed))


def test_a_method_that_a_known_refusal_recommends_applies_to_that_case(db):
    followed = 0
    for case in (case for case in CASES if "refuse" in case):
        try:
            db.ask(case["ask"], **options(case), **case["given"])
        except sf.Refusal as refusal:
            for source, method in set(
                re.findall(r"[;.] [^;.]*?\b[Uu]se (?:(\S+) with )?method=([\w-]+)", refusal.message)
            ):
                followed += 1
                inputs = (
                    options(case) | case["given"] | {"method": method, "source": source or case.get("source")}
                )
                try:
                    db.ask(case["ask"], **inputs)
                except sf.Refusal as second:
                    asks_for_more = second.status == "missing-input" or "ask for" in refusal.message
                    states_limit = second.status == "out-of-range" and "for up to" in refusal.message
                    assert asks_for_more or states_limit or second.status == "not-reached", (
                        f"{case['id']}: {second}"
                    )
    assert followed > 5
