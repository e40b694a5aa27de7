"""A schedule's open questions as fields of a form, and the answers to them as settings.

A field's name says what it answers: `column:HEADER`, `unit:HEADER`, `word:QUANTITY:WORDS` or
`group:MEMBER:PROTECTION:INPUT`. Each part is percent-encoded, since a browser would mangle a quote in it.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from urllib.parse import quote, unquote

from steelfire_db.checks.compliance.code import REQUIRED, THICKNESS, Code
from steelfire_db.checks.compliance.concerns.mention import COLUMN, HEADING, REMARK
from steelfire_db.checks.compliance.reading.fields import COUNT, LENGTH, MARK, schedule_fields
from steelfire_db.checks.compliance.reading.settings import GroupEntry, Settings, SettingsEntry
from steelfire_db.checks.compliance.result import Check
from steelfire_db.checks.compliance.summary.needs import WORD
from steelfire_db.checks.compliance.summary.settings_draft import Kind, inputs_by_kind
from steelfire_db.files.headers import IGNORE
from steelfire_db.packs.content import Content
from steelfire_db.packs.needs import SECTION
from steelfire_db.web.check_form import CheckForm
from steelfire_db.web.fields import Field, field_for

_UNIT, _GROUP = "unit", "group"
_USUAL_COLUMNS = (MARK, "member", SECTION, "protection", THICKNESS, REQUIRED, COUNT, LENGTH)
# The list beside a word shows them.
_CHOICES = re.compile(r" Choose from: [^.]*\.")
_PARTS = {COLUMN: 1, _UNIT: 1, WORD: 2, _GROUP: 3}
# More would be over the limit on a form's fields. The rest are asked once these are answered.
_MOST_COLUMNS, _MOST_WORDS = 60, 30


def _key(*parts: str) -> str:
    return ":".join(quote(part, safe="", errors="replace").replace(".", "%2E") for part in parts)


def is_answer(name: str) -> bool:
    kind, *parts = name.split(":")
    return _PARTS.get(kind) == len(parts)


def _answers(texts: Mapping[str, str], kind: str) -> Iterator[tuple[list[str], str]]:
    for name, text in texts.items():
        if is_answer(name) and name.startswith(f"{kind}:"):
            yield [unquote(part) for part in name.split(":")[1:]], text


def _groups(texts: Mapping[str, str]) -> dict[Kind, dict[str, str]]:
    """The wider come first, so that the narrower see what they give."""
    groups: dict[Kind, dict[str, str]] = {}
    for (member, protection, name), text in _answers(texts, _GROUP):
        groups.setdefault(Kind(member, protection), {})[name] = text
    return dict(sorted(groups.items(), key=lambda group: bool(group[0].protection)))


def with_answers(settings: Settings | None, texts: Mapping[str, str]) -> Settings | None:
    """The answers fill gaps, so a group of the uploaded file beats one of the form."""
    if not any(map(is_answer, texts)):
        return settings
    entry = settings.entry if settings else SettingsEntry()
    columns, words = dict(entry.columns), {name: dict(known) for name, known in entry.words.items()}
    for (header,), name in _answers(texts, COLUMN):
        unit = texts.get(_key(_UNIT, header))
        columns[header] = f"{name} [{unit}]" if unit and name != IGNORE else name
    for (name, typed), meaning in _answers(texts, WORD):
        words.setdefault(name, {})[typed] = meaning
    groups = [GroupEntry(where=kind.where, inputs={**inputs}) for kind, inputs in _groups(texts).items()]
    entry = entry.model_copy(update={"columns": columns, "words": words, "group": [*groups, *entry.group]})
    if settings is None:
        return Settings(entry)
    return settings._replace(entry=entry, file=f"{settings.file}, with the answers given in the form")


@dataclass
class ColumnChoice:
    """`read_as` is what the check made of the column, and `question` why that is not enough."""

    header: str
    cells: list[str]
    read_as: str = ""
    chosen: str = ""
    unit: str = ""
    question: str = ""
    likely: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return _key(COLUMN, self.header)

    @property
    def unit_key(self) -> str:
        return _key(_UNIT, self.header)

    @property
    def is_text(self) -> bool:
        return self.header.startswith((f"{HEADING}:", f"{REMARK}:"))


def _column_names(code: Code) -> list[str]:
    names = {field.name for field in schedule_fields(code)} - code.barred - code.intermediates
    return [name for name in _USUAL_COLUMNS if name in names] + sorted(names.difference(_USUAL_COLUMNS))


def _columns(result: Check | None, texts: Mapping[str, str]) -> list[ColumnChoice]:
    columns: dict[str, ColumnChoice] = {}
    if result is not None:
        read_as = {header: name for name, header in result.columns.items()}
        read_as |= dict.fromkeys(result.set_aside, IGNORE)
        for header, cells in result.first_cells.items():
            columns[header] = ColumnChoice(header, cells, read_as.get(header, ""))
        for need in result.needs:
            if need.kind in (COLUMN, HEADING):
                header = need.name if need.kind == COLUMN else f"{HEADING}:{need.name}"
                column = columns.setdefault(header, ColumnChoice(header, []))
                column.question, column.likely = (
                    need.message.partition(", which is not")[0],
                    tuple(need.choices),
                )
    for (header,), name in _answers(texts, COLUMN):
        column = columns.setdefault(header, ColumnChoice(header, []))
        column.chosen, column.unit = name, texts.get(column.unit_key, "")
    urgent = sorted(
        columns.values(), key=lambda column: (not column.chosen, not column.question, bool(column.read_as))
    )
    return urgent[:_MOST_COLUMNS]


def _words(content: Content, result: Check | None, texts: Mapping[str, str]) -> list[Field]:
    asked = {(name, typed): "" for (name, typed), _ in _answers(texts, WORD)}
    needs = [need for need in result.needs if need.kind == WORD] if result is not None else []
    asked |= {(need.name, need.words): _CHOICES.sub("", str(need)) for need in needs[:_MOST_WORDS]}
    fields = []
    for (name, typed), question in asked.items():
        field = field_for(content, name, texts.get(_key(WORD, name, typed), ""))
        field.key, field.title, field.needed = _key(WORD, name, typed), typed, bool(question)
        field.meaning = question or field.meaning
        fields.append(field)
    return fields


class Settling:
    """What was answered stays in the form, so that it is sent again and can be changed."""

    def __init__(self, content: Content, code: Code | None, result: Check | None, texts: Mapping[str, str]):
        self.columns = _columns(result, texts)
        self.names = _column_names(code) if code else []
        self.words = _words(content, result, texts)
        needs, given = inputs_by_kind(result) if result is not None else {}, _groups(texts)
        self.for_all = list(needs.pop(Kind(), {}).values())
        self.groups: dict[Kind, CheckForm] = {}
        for kind in dict.fromkeys([*given, *needs]):
            form = CheckForm(content, code.id if code else "", given.get(kind, {}))
            form.ask_for_needs(needs.get(kind, {}).values())
            self.groups[kind] = form.sent_under(f"{_key(_GROUP, *kind)}:")
