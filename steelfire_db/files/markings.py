"""What a workbook says beside its values: notes, text boxes, page headers, and marks in a cell's font."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_PLACE = re.compile(r"([A-Z]+)(\d+)")
_PAGE_TEXT = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(?:Header|Footer)\b[^<>]*>([^<]+)")
# In a page's header, these set a font, a size or a colour, or stand for the page's number or the date.
_PAGE_CODE = re.compile(r'&(?:"[^"]*"|K[\dA-Fa-f+-]{6}|\d{1,3}|[^&LCR])')
_RICH = re.compile(rb"<(?:\w+:)?strike\b|superscript")
_RUN = re.compile(rb"<(?:\w+:)?r>.*?</(?:\w+:)?r>", re.DOTALL)
_RUN_TEXT = re.compile(rb"<(?:\w+:)?t(?:\s[^<>]*)?>([^<]*)")
_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _linked(archive: zipfile.ZipFile, part: str, kind: str) -> Iterator[ElementTree.Element]:
    folder, name = posixpath.split(part)
    links = f"{folder}/_rels/{name}.rels"
    for link in ElementTree.fromstring(archive.read(links)) if links in archive.namelist() else ():
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
        if link.get("Type", "").endswith(f"/{kind}") and target in archive.namelist():
            yield ElementTree.fromstring(archive.read(target))


def _words(element: ElementTree.Element) -> str:
    pieces = (piece for piece in element.iter() if piece.tag.endswith(("}t", "}br")))
    return " ".join("".join(piece.text or " " for piece in pieces).split())


def cell_notes(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[int, bytes, str]]:
    """The line, column and text of each note in `part`. Excel saves a threaded comment as one too."""
    for notes in _linked(archive, part, "comments"):
        for note in notes.iterfind(".//{*}comment"):
            if (place := _PLACE.match(note.get("ref", ""))) and (text := _words(note)):
                yield int(place[2]), place[1].encode(), text


def floating_texts(archive: zipfile.ZipFile, part: str, xml: bytes) -> list[str]:
    """What the sheet's text boxes and shapes say, and the headers and footers of its pages."""
    texts = []
    for drawing in _linked(archive, part, "drawing"):
        for box in drawing.iterfind(".//{*}txBody"):
            texts.append(" ".join(filter(None, map(_words, box.iterfind("{*}p")))))
    for coded in _PAGE_TEXT.findall(xml, max(xml.rfind(b"sheetData"), 0)):
        text = _PAGE_CODE.sub("", html.unescape(coded.decode(errors="replace")).replace("&&", "＆"))
        texts += [" ".join(side.replace("＆", "&").split()) for side in re.split("&[LCR]", text)]
    return list(dict.fromkeys(filter(None, texts)))


def rich_texts(shared: list[bytes]) -> dict[bytes, tuple[str, bool]]:
    """By its number, each text with a part that is raised or struck through, and whether one is struck.

    A footnote's raised 2 after a 1 must not make 12.
    """
    found = {}
    for number, xml in enumerate(shared):
        if _RICH.search(xml) and _RUN.search(xml):
            text = ""
            for run in _RUN.findall(xml):
                piece = html.unescape(b"".join(_RUN_TEXT.findall(run)).decode(errors="replace"))
                text += piece.translate(_RAISED) if b"superscript" in run else piece
            found[b"%d" % number] = (text, bool(_STRIKE.search(xml)))
    return found


def struck_styles(styles: ElementTree.Element) -> set[bytes]:
    """The numbers of the cell styles whose font is struck through."""
    fonts = set()
    for number, font in enumerate(styles.iterfind("{*}fonts/{*}font")):
        strike = font.find("{*}strike")
        if strike is not None and strike.get("val") not in ("0", "false"):
            fonts.add(str(number))
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % number for number, style in used if style.get("fontId") in fonts}
