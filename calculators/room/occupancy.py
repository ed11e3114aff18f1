"""Usual patterns of use: for each hour from midnight, the share of the people who are present."""

from typing import Literal, NamedTuple

Use = Literal["office", "classroom", "dwelling", "bedroom", "shop", "always"]


class Pattern(NamedTuple):
    label: str
    weekday: tuple[float, ...]
    weekend: tuple[float, ...]
    source: str


def _day(*spans: tuple[int, int, float]) -> tuple[float, ...]:
    """Each span is from an hour, until an hour, and a share."""
    return tuple(next((share for start, end, share in spans if start <= hour < end), 0.0) for hour in range(24))


_HOME = _day((0, 6, 1.0), (6, 9, 0.5), (9, 13, 0.1), (13, 16, 0.2), (16, 19, 0.5), (19, 22, 0.8), (22, 24, 1.0))
_BEDROOM = _day((0, 7, 1.0), (22, 24, 1.0))
_SHOP = _day((9, 20, 1.0))
_ALWAYS = _day((0, 24, 1.0))

PATTERNS: dict[str, Pattern] = {
    "office": Pattern("Office", _day((8, 18, 1.0)), _day(), ""),
    "classroom": Pattern("Classroom", _day((8, 16, 1.0)), _day(), ""),
    "dwelling": Pattern("Dwelling", _HOME, _HOME, ""),
    "bedroom": Pattern("Bedroom", _BEDROOM, _BEDROOM, ""),
    "shop": Pattern("Shop", _SHOP, _SHOP, ""),
    "always": Pattern("Always", _ALWAYS, _ALWAYS, ""),
}
