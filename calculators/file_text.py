"""Numbers and words in a file's text."""

import math
import re
from typing import NamedTuple

_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_ON_A_CARD = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED] ?([+-]?\d+)|([+-]\d+))?", re.ASCII | re.IGNORECASE)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Field(NamedTuple):
    """A piece of a file's text, and the line on which it starts."""

    text: str
    line: int


def to_number(text: str) -> float | None:
    """A finite number with a decimal point, or None. Python's own `float` would take "nan" and "1_0"."""
    if len(text) < 20 and text.isascii() and text.replace(".", "", 1).isdigit():  # most are, and the rest is slow
        return float(text)
    plain = text.replace("−", "-")
    if not _NUMBER.fullmatch(plain):
        return None
    number = float(plain.lower().replace("d", "e"))
    return number if math.isfinite(number) else None


def fortran_number(field: str, implied_decimals: int) -> float | None:
    """A field of a punched card, or None. Without a point, its last digits are decimals. It may be infinite."""
    if not (match := _ON_A_CARD.fullmatch(field)):
        return None
    exponent = int(match[2] or match[3] or 0) - (0 if "." in field else implied_decimals)
    return float(f"{match[1]}e{exponent}")


def printable(text: str, limit: int = 200) -> str:
    """A file's own words, made safe to store and to show on one line."""
    return " ".join(_UNPRINTABLE.sub(" ", text[: 10 * limit]).split())[:limit]
