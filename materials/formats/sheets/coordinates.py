"""Latitudes and longitudes as maps and atlases write them: 41.3° S, N 48°12', 105 W."""

import re

from calculators import units
from calculators.errors import InputError, quoted
from materials.formats.sheets.vocabulary import plain

AXES = {"latitude": "NS", "longitude": "EW"}
"""The letters of the positive and of the negative side."""

_SIDES = {
    word: letter
    for letter, words in {
        "N": "n north nord norte noord сш",
        "S": "s south sud sur sul z zuid юш",
        "E": "e east ost est este leste oost вд",
        "W": "w west ouest oeste ovest зд",
    }.items()
    for word in words.split()
}
_DEGREES = r"(?:[°º˚]|deg(?:rees?)?\b\.?)"
_PART = r"\d+(?:[.,]\d+)?"
_COORDINATE = re.compile(
    rf"(?P<before>[^\W\d]*) ?(?P<sign>[+\-−]?)(?P<degrees>{_PART})"
    rf"(?:(?: ?{_DEGREES} ?|[ :d-])(?P<minutes>{_PART})(?:(?: ?['′’] ?|[ :-])(?P<seconds>{_PART}))?)?"
    rf" ?(?:{_DEGREES}|['′’\"″”]{{0,2}}) ?(?P<after>[^\d]*)",
    re.IGNORECASE,
)


def side_named(text: str) -> str | None:
    """N, S, E or W, for a unit such as "°S" or "degrees west"."""
    return _SIDES.get(re.sub(r"\W", "", plain(re.sub(rf"(?i)^{_DEGREES}", "", text))))


def read(text: str, key: str, unit: str) -> float | None:
    """Degrees north or east. `unit` is the column's. None if neither of them has a side or minutes."""
    if not (found := _COORDINATE.fullmatch(" ".join(text.split()).replace("º", "°"))):
        return None
    word = found["before"] + found["after"]
    side = side_named(word or unit)
    if plain(word) == "o":
        raise InputError(f"In {quoted(text)}, O is east in some languages and west in others. Write E or W.")
    if not side and (word or not found["minutes"]):
        return None
    if side and side not in AXES[key]:
        raise InputError(f"A {key} is {' or '.join(AXES[key])}, not {side}.")
    degrees, minutes, seconds = (
        units.parse_number(f"0{found[part] or ''}") for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60 or (found["minutes"] and not degrees.is_integer()):
        raise InputError(f"{quoted(text)} is not in whole degrees with minutes and seconds below 60.")
    has_minus, is_negative_side = found["sign"] in ("-", "−"), side == AXES[key][1]
    # "-41.3 S" says one thing twice. Under the heading °S the minus may as well mean north.
    if has_minus and side and bool(word) != is_negative_side:
        raise InputError(f"{quoted(text)} has both a minus sign and the side {side}. Give one of them.")
    size = round(degrees + minutes / 60 + seconds / 3600, 10)
    return -size if has_minus or is_negative_side else size
