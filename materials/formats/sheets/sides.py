"""The words by which a sheet tells the inside of a construction from its outside."""

import re
from typing import Literal

from materials.formats.sheets.vocabulary import plain

Side = Literal["inside", "outside"]

_WORDS: dict[Side, str] = {
    "inside": r"\b(?:inside|internal|interiore?|inner|indoors?|int|innen\w*|innere\w?|raumseit\w*|interieure?"
    r"|intern[oae]|binnen\w*|wewn\w*|vnitr\w*|invandig\w*|in[dn]vendig\w*|внутр\w*|изнутри"
    r"|r[ _]?si(?!\W*(?:[1-9]|0[.,][3-9])))\b|室内|内表面|内側|内侧",
    "outside": r"\b(?:outside|external|exteriore?|outer|outdoors?|ext|aussen\w*|aussere\w?|exterieure?|e[xs]tern[oae]"
    r"|buiten\w*|zewn\w*|vnejs\w*|utvandig\w*|u[dt]vendig\w*|с?наруж\w*|внешн\w*"
    r"|r[ _]?s[eoa])\b|室外|外表面|外側|外侧",
}
_SIGNS = {side: re.compile(words) for side, words in _WORDS.items()}
_FILLER = re.compile(r"\b(?:air|side|face|surface|room|cote|lado|lato)\b|[\W_]")
_EITHER = "|".join(_WORDS.values())
_FROM, _TO = r"\b(?:from|von|de|del|desde|da|dall|van|od)\b\W*(?:the |l\W)?", r"to|towards|nach|vers|a|al|all|naar|do"
_ORDER = re.compile(
    rf"(?:{_FROM})?(?P<first>{_EITHER}) ?(?:\b(?:{_TO})\b\W*(?:the |l\W)?|[-–=]*>|[→–-]) ?(?:{_EITHER}|out\b|in\b)"
    rf"|{_FROM}(?P<start>{_EITHER})(?: (?:out|in)(?:wards?)?\b)?(?= ?(?:[).,:\]]|$))"
    rf"|(?P<only>{_EITHER}) (?:layer )?(?:first|zuerst|out\b|outwards?|inwards?)"
)


def side_in(text: str) -> Side | None:
    """That which a name such as "Internal plaster" has a word of."""
    words = plain(text).replace("_", " ")
    found = [side for side, sign in _SIGNS.items() if sign.search(words)]
    return found[0] if len(found) == 1 else None


def side_marked(cell: object) -> Side | None:
    """For a cell that says nothing but "Inside" or "Outdoor air"."""
    if not (
        isinstance(cell, str) and len(cell) < 30 and cell.strip("-–<>( ")[:1].isalpha() and (side := side_in(cell))
    ):
        return None
    words = plain(cell)
    is_compound = re.search(r"(?:innen|aussen|binnen|buiten)(?!\b|luft|seite|raum|zijde)", words)
    return None if is_compound or _FILLER.sub("", _SIGNS[side].sub("", words)) else side


def first_side(text: str) -> Side | None:
    """For a title or a heading that gives the order, such as "Layers from inside to outside"."""
    found = _ORDER.search(plain(text[:300]))
    return side_in(found["first"] or found["start"] or found["only"]) if found else None


def without_order(heading: str) -> str:
    """ "Layer" for "Layer (inside to outside)"."""
    words = plain(heading)
    found = _ORDER.search(words)
    return words[: found.start()].rstrip(" ([,:-") if found else heading
