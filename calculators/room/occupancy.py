"""Usual patterns of use: for each hour from midnight, the share of the people who are present."""

from typing import Literal, NamedTuple

Use = Literal["office", "classroom", "kindergarten", "dwelling", "bedroom", "shop"]

_EN_16798 = "the default occupancy of EN 16798-1, at second hand"


class Pattern(NamedTuple):
    label: str
    weekday: tuple[float, ...]
    weekend: tuple[float, ...]
    source: str


def _from(hour: int, *percentages: int) -> tuple[float, ...]:
    """Nobody is there before `hour`, or after the last of the percentages."""
    return (0.0,) * hour + tuple(each / 100 for each in percentages) + (0.0,) * (24 - hour - len(percentages))


_EMPTY = _from(0)
_NIGHTS = _from(0, *[100] * 7, *[0] * 15, 100, 100)

PATTERNS: dict[str, Pattern] = {
    "office": Pattern("Office", _from(7, 20, 60, 60, 70, 70, 40, 60, 70, 70, 60, 20), _EMPTY, _EN_16798),
    "classroom": Pattern("Classroom", _from(8, 60, 70, 60, 40, 30, 70, 60, 40, 20), _EMPTY, _EN_16798),
    "kindergarten": Pattern(
        "Kindergarten", _from(7, 40, 80, 80, 30, 30, 80, 10, 10, 40, 30, 30, 30), _EMPTY, _EN_16798
    ),
    "dwelling": Pattern(
        "Dwelling",
        _from(0, *[100] * 6, *[50] * 3, *[10] * 3, *[20] * 4, *[50] * 3, *[80] * 3, 100, 100),
        _from(0, *[100] * 6, *[80] * 16, 100, 100),
        _EN_16798,
    ),
    "bedroom": Pattern("Bedroom", _NIGHTS, _NIGHTS, "the sleeping hours of CIBSE TM59, 22:00 to 07:00"),
    "shop": Pattern(
        "Shop",
        _from(8, 10, 30, 30, 70, 60, 50, 60, 60, 90, 90, 100, 90, 70),
        _from(8, 10, 30, 60, 90, 100, 90, 70, 50, 30, 30, 45, 45, 45),
        _EN_16798,
    ),
}
