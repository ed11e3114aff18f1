"""The line DESIGN CONDITIONS of an EPW file: a row of the ASHRAE Handbook's tables.

Editions add figures at the end of each section, so each is counted from its own word.
"""

from typing import Any

from calculators.errors import InputError
from calculators.inputs import Inputs
from calculators.records import CoolingDay, HeatingDay
from materials.formats.text import printable, to_number
from materials.formats.weather.rows import Row

_SECTIONS = ("heating", "cooling", "extremes")
_HEATING = {"month": 0, "temperature": 1, "wind_speed": 13}
_COOLING = {"month": 0, "daily_range": 1, "temperature": 2, "wind_speed": 14}
_NEXT_PERCENTILE = {"heating": 2, "cooling": 4}
"""The 99 % and the 1 % dry bulb. Being milder than the design day's, they confirm the layout."""


def read(row: Row, remarks: list[str]) -> dict[str, Any] | None:
    """The 99.6 % heating day and the 0.4 % cooling day. Whatever is wrong here refuses no file."""
    if row.text(1) in ("", "0"):
        return None
    days = {
        "heating": _day(row, "heating", HeatingDay, _HEATING),
        "cooling": _day(row, "cooling", CoolingDay, _COOLING),
    }
    if lacking := [side for side, day in days.items() if day is None]:
        remarks.append(
            f"The design conditions on line {row.line} give no {' or '.join(lacking)} day in the layout of ASHRAE's "
            "tables. The site's DDY file may have one."
        )
    source = f"99.6 % and 0.4 % conditions in the weather file's header. {printable(row.text(2))}".strip()
    found = {side: day for side, day in days.items() if day}
    return {"source": source, **found} if found else None


def _day(row: Row, side: str, model: type[Inputs], places: dict[str, int]) -> dict[str, Any] | None:
    figures = _section(row, side)
    day: dict[str, Any] = {name: figures[place] for name, place in places.items() if place in figures}
    milder = figures.get(_NEXT_PERCENTILE[side])
    if milder is None or "temperature" not in day or day.get("month") not in range(1, 13):
        return None
    if milder < day["temperature"] if side == "heating" else milder > day["temperature"]:
        return None
    day["month"] = int(day["month"])
    try:
        model.parse(day)
    except InputError:
        return None
    return day


def _section(row: Row, side: str) -> dict[int, float]:
    """Its numbers by their places."""
    cells, figures = [cell.lower() for cell in row.cells], {}
    for place, cell in enumerate(cells[cells.index(side) + 1 :] if side in cells else ()):
        if cell in _SECTIONS:
            break
        if (number := to_number(cell.replace(",", "."))) is not None:
            figures[place] = number
    return figures
