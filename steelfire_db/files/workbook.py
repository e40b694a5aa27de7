"""The sheets of an xlsx workbook.

calamine lays a sheet out as a full rectangle, drops number formats, and reads an error or an
uncalculated formula as a blank. So each sheet's XML is looked over too, for its extent and those cells.
"""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast
from xml.etree import ElementTree

from steelfire_db.files import formats, markings
from steelfire_db.files.grid import (
    LARGEST_UNPACKED,
    MOST_CELLS,
    UNCALCULATED,
    Grid,
    Row,
    Stored,
    check_size,
    stored,
    too_many,
)
from steelfire_db.refusal import Refusal, about, bad_input, quoted, unknown

_Range = tuple[tuple[int, int], tuple[int, int]]

_HEAD_BYTES = 100_000
_STYLES = "xl/styles.xml"
_WORKBOOK = "xl/workbook.xml"
_FILLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?=[\s/>])(?![^<>]*\br\s*=)")
_ROW = re.compile(rb"""<(?:\w+:)?row(?=[\s/>])(?:[^<>]*?\br\s*=\s*["'](\d+))?""")
_ERROR = re.compile(
    rb"""<(?:\w+:)?c\s([^<>]*\bt=["']e["'][^<>]*)(?<!/)>(?:<[^<>]*>[^<>]*){0,2}?<(?:\w+:)?v>([^<]*)"""
)
_NO_RESULT = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)><(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)(<v\s*/>|<v></v>)?</(?:\w+:)?c>"
)
# A library that writes formulas cannot calculate them. It saves 0, and asks the next program to do so.
_STALE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false)""")
_ZERO_RESULT = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*<(?:\w+:)?v>0(?:\.0*)?<"
)
_STYLED = re.compile(rb"""<(?:\w+:)?c(?=\s)([^<>]*?\ss=["'](\d+)["'][^<>]*)(?<!/)>""")
_FIRST_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*(?<!/)>.{0,2000}?</(?:\w+:)?c>", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_SHARED = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_SHARED_CELL = re.compile(rb"""<(?:\w+:)?c\s([^<>]*\bt=["']s["'][^<>]*)>\s*<(?:\w+:)?v>(\d+)""")


def _index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1][:8])) - 1


def _parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file in the archive."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(targets[value]).lstrip("/")
        for sheet in ElementTree.fromstring(archive.read(_WORKBOOK)).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _shared_texts(archive: zipfile.ZipFile) -> list[bytes]:
    name = next((path for path in archive.namelist() if path.lower() == "xl/sharedstrings.xml"), None)
    return re.split(rb"<(?:\w+:)?si\b", archive.read(name))[1:] if name else []


def _area(xml: bytes, lengths: list[int]) -> int:
    columns, last = set(), 0
    for found in _FILLED.finditer(xml):
        columns.add(found[1])
        last = max(last, int(found[2]))
    width = max(map(_index, columns), default=0) + 1
    if _UNPLACED.search(xml):
        # A cell or a row without its place follows the one before it.
        _, *pieces = _ROW.split(xml)
        numbers = pieces[::2]
        last = max(last, max(map(int, filter(None, numbers)), default=0) + numbers.count(None))
        width += max((len(_UNPLACED.findall(row)) for row in pieces[1::2]), default=0)
    check_size(last, width, last * width)
    if max(lengths, default=0) * last * width > LARGEST_UNPACKED:
        uses = Counter(_SHARED.findall(xml))
        if sum(lengths[int(text)] * count for text, count in uses.items()) > LARGEST_UNPACKED:
            raise too_many(LARGEST_UNPACKED, "letters in its cells")
    return last * width


def _faulty(xml: bytes, is_stale: bool) -> Iterator[tuple[int, int, str]]:
    found = _ERROR.findall(xml) if re.search(rb"""t=["']e["']""", xml) else []
    if re.search(rb"[<:]f[ >]", xml):
        # A formula whose result is empty text has been calculated.
        found += [
            (attributes, b"")
            for attributes, empty in _NO_RESULT.findall(xml)
            if not (empty and b'"str"' in attributes)
        ]
        if is_stale:
            found += [(attributes, b"") for attributes in _ZERO_RESULT.findall(xml)]
    for attributes, text in found:
        if place := _PLACE.search(attributes):
            yield int(place[2]) - 1, _index(place[1]), text.decode(errors="replace") or UNCALCULATED


def _styles(archive: zipfile.ZipFile) -> ElementTree.Element:
    return ElementTree.fromstring(archive.read(_STYLES) if _STYLES in archive.namelist() else b"<none/>")


def _struck(xml: bytes, styles: set[bytes]) -> Iterator[tuple[int, int]]:
    for attributes, style in _STYLED.findall(xml) if styles else ():
        if style in styles and (place := _PLACE.search(attributes)):
            yield int(place[2]), _index(place[1])


def _formats(styles: ElementTree.Element) -> dict[bytes, str]:
    """By a cell's style, the number formats that add to a number's meaning."""
    codes: dict[str, str] = formats.BUILT_IN | {
        code.get("numFmtId", ""): code.get("formatCode", "")
        for code in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number: code for number, code in enumerate(used) if formats.adds_meaning(code)}


def _apply_formats(cells: list[list[object]], xml: bytes, codes: dict[bytes, str]) -> None:
    for attributes, style in _STYLED.findall(xml) if codes else ():
        if style in codes and (place := _PLACE.search(attributes)):
            row, column = int(place[2]) - 1, _index(place[1])
            cell = cells[row][column] if row < len(cells) and column < len(cells[row]) else None
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                cells[row][column] = formats.shown(cell, codes[style])
            elif isinstance(cell, str) and cell:
                cells[row][column] = formats.dressed(cell, codes[style])


def _apply_fonts(
    cells: list[list[object]], xml: bytes, rich: dict[bytes, tuple[str, bool]]
) -> list[tuple[int, int]]:
    """Gives the line and column of each cell of which a part is struck through."""
    struck = []
    for attributes, number in _SHARED_CELL.findall(xml) if rich else ():
        if number in rich and (place := _PLACE.search(attributes)):
            line, column = int(place[2]), _index(place[1])
            cells[line - 1][column], is_struck = rich[number]
            if is_struck:
                struck.append((line, column))
    return struck


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell if isinstance(cell, Stored) else cell.strip()
    if isinstance(cell, bool):
        return str(cell).lower()
    return stored(cell) if isinstance(cell, int | float) else str(cell)


def _rows(cells: list[list[object]], merged: list[_Range]) -> list[Row]:
    filled = [any(cell != "" for cell in row) for row in cells]
    # A cell that is merged down several rows speaks for each of them.
    for (top, left), (bottom, _) in merged:
        for row in range(top + 1, min(bottom + 1, len(cells))):
            if filled[row] and left < min(len(cells[top]), len(cells[row])):
                cells[row][left] = cells[top][left]
    rows = []
    for number, values in enumerate(cells):
        cells[number] = []
        if any(texts := [_text(cell) for cell in values]):
            rows.append(Row(number + 1, texts))
    return rows


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic inside calamine is no Exception
        raise bad_input(f"The workbook is damaged ({quoted(error)}). Save it again.") from None


def open_archive(data: bytes) -> zipfile.ZipFile:
    with _unless_damaged():
        archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
        raise bad_input(f"It unpacks to more than {LARGEST_UNPACKED // 1_000_000} MB, which is the limit.")
    return archive


class Workbook:
    """A sheet is read when it is asked for, and only those count toward the limit on cells."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._archive = open_archive(data)
        if _WORKBOOK not in self._archive.namelist():
            raise bad_input("It is an archive, but not an xlsx workbook. Save it as .xlsx or .csv.")
        with _unless_damaged():
            self._parts, self._texts = _parts(self._archive), _shared_texts(self._archive)
            styles = _styles(self._archive)
            self._formats, self._struck = _formats(styles), markings.struck_styles(styles)
            self._is_stale = bool(_STALE.search(self._archive.read(_WORKBOOK)))
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        if not sheets:
            raise bad_input("It has no worksheet.")
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        self._lengths = [len(text) for text in self._texts]
        self._rich = markings.rich_texts(self._texts)
        self._grids: dict[str, Grid] = {}
        self._area = 0

    def find(self, wanted: str) -> str | None:
        """The sheet of that name or number."""
        named = (name for name in self.names if name.strip().casefold() == wanted.strip().casefold())
        numbered = (name for number, name in enumerate(self.names, 1) if str(number) == wanted.strip())
        return next(named, None) or next(numbered, None)

    def named(self, wanted: str) -> str:
        if name := self.find(wanted):
            return name
        raise unknown("sheet", wanted, self.names, "sheet")

    def title(self, name: str) -> str:
        """The text of a sheet's first cell, without reading the rest."""
        with _unless_damaged(), self._archive.open(self._parts[name]) as part:
            first = _FIRST_CELL.search(part.read(_HEAD_BYTES))
            shared = first and _SHARED.search(first[0])
            xml = b"<" + self._texts[int(shared[1])] if shared else first[0] if first else b""
            return html.unescape(re.sub(rb"<[^<>]*>", b"", xml).decode(errors="replace")).strip()

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with _unless_damaged():
                self._grids[name] = self._read(name)
        return self._grids[name]

    def _read(self, name: str) -> Grid:
        with about(f"The sheet {quoted(name)}"):
            xml = self._archive.read(self._parts[name])
            self._area += _area(xml, self._lengths)
            if self._area > MOST_CELLS:
                raise bad_input(f"With it the workbook has over {MOST_CELLS:,} cells. Name one with --sheet.")
        sheet = self._book.get_sheet_by_name(name)
        cells = cast(list[list[object]], sheet.to_python(skip_empty_area=False))
        struck = [*_apply_fonts(cells, xml, self._rich), *_struck(xml, self._struck)]
        _apply_formats(cells, xml, self._formats)
        for row, column, text in _faulty(xml, self._is_stale):
            cells += [[] for _ in range(row + 1 - len(cells))]
            cells[row] += [""] * (column + 1 - len(cells[row]))
            cells[row][column] = text
        merged = sheet.merged_cell_ranges or []
        spans = [(top + 1, left, right) for (top, left), (_, right) in merged if right > left]
        ends = {(top + 1, left): min(bottom + 1, len(cells)) for (top, left), (bottom, _) in merged}
        notes = []
        for line, letters, text in markings.cell_notes(self._archive, self._parts[name]):
            last = max(line, ends.get((line, _index(letters)), line))
            notes += [(covered, text) for covered in range(line, last + 1)]
        notes += [(0, text) for text in markings.floating_texts(self._archive, self._parts[name], xml)]
        return Grid(_rows(cells, merged), sheet=name, spans=spans, notes=notes, struck=struck)
