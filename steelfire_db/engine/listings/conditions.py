"""Which of a listing's footnotes and notes may set a condition, and so keep its rows from proving a pass.

A footnote is plain only if each of its words is known to be harmless, or is a name where names are at home.
A row's note also holds its maker, issue and page, so it is taken as plain unless a word tells otherwise.
"""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from steelfire_db.engine.listings.rows import ListedRow, footnotes_of

NOTE = "note"
# Beside one of these, a word with a capital is taken for the name of a maker, a product or a document.
_OF_DOCUMENTS = """source sources quelle table tables tabelle tableau data datasheet sheet guide manual
handbook catalogue catalog brochure directory design listing certificate certification approval assessment
report zulassung issue issued ausgabe edition rev revision revised version date dated stand page pages seite
copyright ltd limited inc llc plc gmbh ag sa co corp company coatings products product produkt maker
manufacturer hersteller loading loadings thickness thicknesses schichtdicke schichtdicken dft copied
transcribed downloaded printed published updated checked prepared tested www"""
_HARMLESS = """a all and are as at by for from full in is it its no of on or per the this these to with s p
pp see refer siehe voir details detail information more further current latest original complete note notes
footnote rights reserved made up example last end valid accordance according taken values figures given
shown dry film fire protection resistance rating ratings period required minimum min critical limiting
temperature temperatures section sections factor factors steel structural coating paint spray sprayed board
applied resistive material materials hp v w d m c f h hr hrs hour hours minute minutes mm µm microns mils
inch inches i r january february march april may june july august september october november december jan
feb mar apr jun jul aug sep astm ul ulc en bs din iso eta sept oct nov dec vom von der die das für und de du
la le et"""
_CONDITIONAL = re.compile(
    r"\b(?:only|not|never|except\w*|exclu\w+|unless|if|when|where|provided|without|must|shall|needs?"
    r"|requires?|use[ds]?|limited to|restricted|subject|max(?:imum)?|over|under|above|below|less|greater"
    r"|add\w*|increas\w+|doubl\w+|lath|mesh|reinforc\w+|pins?|prim(?:er|ed)|top ?coat\w*|seal\w*|interior"
    r"|exterior|internal|external|indoors?|outdoors?|galvani\w+|cellular|castellated|openings?|composite"
    r"|concrete|deck\w*|slabs?|filled|flanges?|webs?|withdrawn|superseded|expired|obsolete|draft"
    r"|preliminary|provisional|estimated|extrapolated|untested|nur|nicht|ohne|wenn|innen\w*|gewebe"
    r"|seulement|uniquement|sauf|sans|treillis)\b|[<>≤≥%+]",
    re.IGNORECASE,
)
# In a note, these lead to a condition too. In a footnote, the words after them tell.
_LEADS_TO_CONDITION = re.compile(r"\b(?:with|required|mit|avec)\b", re.IGNORECASE)
_LENGTH = re.compile(r"\d\s*(?:mm|cm|µm|mils?|inch(?:es)?|ft|\")(?!\w)")
_ADDRESS = re.compile(r"https?://\S+|www\.\S+|\S+@\S+|\S+\.(?:pdf|xlsx?|com)\b|[©®™]")
_WORD = re.compile(r"[^\W_]+")
_SENTENCE_END = re.compile(r"(?<=[a-z]{4})\.\s+|;")
_ABOUT_SOME = re.compile(r"\b(?:for|on|with|für|pour)\b.*|^.*\b(?:see|refer|siehe|voir)\b", re.IGNORECASE)
_DOCUMENT_WORDS = frozenset(_OF_DOCUMENTS.split())
_KNOWN = _DOCUMENT_WORDS | frozenset(_HARMLESS.split())
# What a row says of itself is no news in its title.
_OF_ROW = ("listing", "product", "protection", "member", "shape", NOTE)


def _has_digit(word: str) -> bool:
    return any(map(str.isdigit, word))


def _unknown_words(text: str, of_row: frozenset[str]) -> list[str]:
    unknown = []
    for word in _WORD.findall(text):
        forms = {word.lower(), word.lower().removesuffix("s")}
        if not _has_digit(word) and word.lower() not in _KNOWN and forms.isdisjoint(of_row):
            unknown.append(word)
    return unknown


def _is_plain_sentence(sentence: str, of_row: frozenset[str]) -> bool:
    sentence = _ADDRESS.sub(" www ", sentence)
    unknown = _unknown_words(sentence, of_row)
    if _LENGTH.search(sentence) or any(not word[0].isupper() for word in unknown):
        return False
    # `Haunched beams: see Table 4` names no maker.
    if any(_unknown_words(part, of_row) for part in _ABOUT_SOME.findall(sentence)):
        return False
    words = _WORD.findall(sentence.lower())
    return not unknown or any(word in _DOCUMENT_WORDS or _has_digit(word) for word in words)


@lru_cache(maxsize=4096)
def _is_plain(footnote: str, said_by_row: str) -> bool:
    of_row = frozenset(_WORD.findall(said_by_row.lower()))
    if any(word.lower() not in of_row for word in _CONDITIONAL.findall(footnote)):
        return False
    # A footnote's number is no part of a name.
    text = re.sub(r"^\W*(?:(?:foot)?notes?\b)?\W*\d{0,2}\b", "", footnote, flags=re.IGNORECASE)
    return all(_is_plain_sentence(sentence, of_row) for sentence in _SENTENCE_END.split(text))


def conditional_notes(record: Mapping[str, str]) -> list[str]:
    notes = (note.strip() for note in record.get(NOTE, "").split(";"))
    return [
        note
        for note in notes
        if not note.startswith("#") and (_CONDITIONAL.search(note) or _LEADS_TO_CONDITION.search(note))
    ]


def conditions_of(record: Mapping[str, str]) -> list[str]:
    """The texts beside a row that the user has not set aside, and that may limit it."""
    said_by_row = " ".join(record.get(name, "") for name in _OF_ROW)
    footnotes = [text for text in footnotes_of(record) if not text.startswith("#")]
    return [text for text in footnotes if not _is_plain(text, said_by_row)] + conditional_notes(record)


def why_unproved(listing: str, rows: Iterable[ListedRow]) -> str:
    """Of the rows that one member rests on. Nothing, where they have no condition."""
    texts = dict.fromkeys(f"“{text}”" for row in rows for text in conditions_of(row.record))
    if not texts:
        return ""
    return (
        f"The listing {listing} also says {' and '.join(texts)}, which steelfire cannot apply. "
        "If the members meet that, or it sets no condition, start it with # in the listing."
    )
