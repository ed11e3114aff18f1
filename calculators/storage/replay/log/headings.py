"""What a column's heading says: its unit, its words, and perhaps a height."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

from calculators import units
from calculators.errors import InputError
from calculators.quantities import LENGTH

_BRACKETED = re.compile(r"\[([^][]*)\]|\(([^()]*)\)|\{([^{}]*)\}")
# At the end of "Flow in m3/h", "flow_m3_h" or "Air / °C". The longest is tried first.
_LAST_WORDS = [
    re.compile(rf"(?:\s+in\s+|\s*[,/]\s+|[\s_.-]+|(?=°))((?:[^\s_]+[_ ]){{{n}}}[^\s_]+)$") for n in (2, 1, 0)
]
_HEIGHT = re.compile(r"(?<![\d.,])(\d{1,4}(?:[.,_p]\d{1,3})?) ?(mm|cm|m|ft)(?![^\W_]|[/³^])", re.IGNORECASE)
_WORDS = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_SPELLED = {"m3h": "m3/h", "cbm/h": "m3/h", "kgs": "kg/s", "lps": "l/s", "mwh": "MWh", "gwh": "GWh", "m3/d": "m3/day"}
_DEGREES = re.compile(r"(?:[°º˚]|deg(?:rees?)?|grd?|grad|o)[ ._]?([cfk])|(℃)|(℉)", re.IGNORECASE)
_MEASURES = ("kg/s", "m³/s", "W", "J", "m³", "s")
_TIME_WORDS = frozenset(
    [
        "time",
        "date",
        "datetime",
        "timestamp",
        "stamp",
        "utc",
        "zeit",
        "datum",
        "zeitstempel",
        "uhrzeit",
        "tid",
        "dato",
        "elapsed",
    ]
)
_BELOW_THE_LID = frozenset(["depth", "deep", "below", "tiefe", "dybde"])


@dataclass(frozen=True)
class Heading:
    unit: str
    """As `calculators.units` reads it. Empty if there is none that a log's column can have."""
    odd_unit: str
    """What stands in brackets instead."""
    words: tuple[str, ...]
    """In small letters without accents. Numbers are words too."""
    height: float | None
    is_depth: bool

    @classmethod
    @lru_cache(maxsize=2048)
    def of(cls, text: str) -> Self:
        text = re.sub(r" #\d+$", "", text)
        unit, rest = _unit_and_rest(text)
        found = _HEIGHT.search(rest)
        height = LENGTH.convert(float(re.sub("[,_pP]", ".", found[1])), found[2].lower()) if found else None
        plain = unicodedata.normalize("NFKD", _HEIGHT.sub(" ", rest).replace("ß", "ss").replace("ø", "o"))
        words = tuple(word.lower() for word in _WORDS.findall(plain.encode("ascii", "ignore").decode()))
        odd = [] if unit else [inner for inner in _in_brackets(text) if inner and not _HEIGHT.search(inner)]
        return cls(unit, "".join(odd[:1]), words, height, not _BELOW_THE_LID.isdisjoint(words))

    @property
    def is_time(self) -> bool:
        return not _TIME_WORDS.isdisjoint(self.words) or self.words == ("t",)

    @property
    def is_temperature(self) -> bool:
        return bool(self.unit) and units.to_celsius(0, self.unit) is not None

    def size_in(self, *targets: str) -> float | None:
        """Of its unit, in the first of these that measures the same."""
        sizes = (units.conversion_factor(self.unit, target) for target in targets if self.unit)
        return next((size for size in sizes if size is not None), None)


def known_unit(text: str) -> str:
    """`text` as a unit of temperature, flow, heat or time, or else nothing."""
    text = re.sub(r"^in ", "", text.strip())
    if degrees := _DEGREES.fullmatch(text):
        return f"°{(degrees[1] or ('C' if degrees[2] else 'F')).upper()}"
    if text.upper() in ("C", "F") or text == "K" or text.lower() in ("celsius", "fahrenheit", "kelvin"):
        return text
    text = re.sub(r"[_ ]+(?:per[_ ]+)?", "/", text.replace(" / ", "/"))
    # No plant meters milliwatts.
    text = "MW" if text.lower() == "mw" else _SPELLED.get(text.lower(), text)
    with suppress(InputError):
        if text and any(units.conversion_factor(text, measure) for measure in _MEASURES):
            return text
    return ""


def _in_brackets(text: str) -> list[str]:
    return ["".join(groups).strip() for groups in _BRACKETED.findall(text)]


def _unit_and_rest(text: str) -> tuple[str, str]:
    for found in _BRACKETED.finditer(text):
        if unit := known_unit("".join(found.groups(""))):
            return unit, text[: found.start()] + " " + text[found.end() :]
    for pattern in _LAST_WORDS:
        # Without brackets, a name's last word must not pass for one of the rarer units.
        if (
            (last := pattern.search(text))
            and (unit := known_unit(last[1]))
            and not re.fullmatch(r"[a-z]{4,}|[aAdy]", unit)
        ):
            return unit, text[: last.start()]
    return "", text
