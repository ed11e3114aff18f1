"""Writes the manual's page on Standard 140, with its charts: ``python -m scripts.room_validation``."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import vl_convert
from PIL import Image

from benchmarks.validation import room, room_cases
from benchmarks.validation.room import Compared
from calculators.room.hours import date_of

_DOCS = Path(__file__).resolve().parent.parent / "docs"
_OURS, _RANGE = "#b8401a", "#a9c1d9"
_WORDS = {
    "heating_energy": "Heating, kWh",
    "cooling_energy": "Cooling, kWh",
    "peak_heating": "Peak heating, W",
    "peak_cooling": "Peak cooling, W",
    "min_air_temperature": "Lowest, °C",
    "mean_air_temperature": "Mean, °C",
    "max_air_temperature": "Highest, °C",
}
_FURTHEST_LISTED = 5

_PAGE = """\
# The room, tested against Standard 140

[`room`](room.md) is tested against the 52 thermal fabric cases of ANSI/ASHRAE Standard 140: a box of 8 × 6 × 2.7 m in
Denver, light (600 to 695) or heavy (900 to 995), in which one thing changes at a time. Cases 195 to 470, 800 and 810
each isolate one way of heat transfer. This is no certification, and the standard's own text was not seen: [the
reference figures](../tests/reference/room/README.md) are second-hand. Nothing was tuned to them. Each case runs through
`calculators.calculate` with the defaults that a user gets, in open terrain.

`python -m scripts.room_validation` writes this page, and the tests make the same comparisons.

{summary}

In the charts, a dot or a line is ours, and a blue band is the range that it is compared with.

## Acceptance limits

The yearly limits are for a case, or for its difference from another.

![Yearly heating and cooling within their limits](images/room-limits.png)

A day's hourly load must follow the reference closely enough, in its correlation and in its root mean square error. The
weakest correlation is {correlation:.3f}, and the nearest error takes {error:.0f} % of its limit. Heating is positive,
and the dashed line is the reference.

![Hourly loads on 1 February and 14 July](images/room-days.png)

## Beside the six reference programs

BSIMAC, CSE, DeST, EnergyPlus, ESP-r and TRNSYS gave the standard's example results. Their spread is no limit. Loads
that are zero in all six are left out.

![Yearly loads and peaks beside the programs' spread](images/room-loads.png)

Most of the loads outside the spread lie above it ({above} of {outside}), and most are cooling ({cooling}). The furthest
are:

{furthest}

Without plant, and in the sunspace of case 960:

![Floating temperatures beside the programs' spread](images/room-temperatures.png)

![Floating temperatures through a day](images/room-floating-days.png)

Of the year's sunlight on the faces and through the windows, these lie outside the spread:

{sunlight}

## Design days

These are not part of the standard. EnergyPlus 25.2 calculated them for the same site: a steady −17.5 °C, and a clear 21
July with 34.6 °C.

{design}

## A second method

With its coefficients frozen, a room is linear. It is then solved again by frequency, from each layer's transmission
matrix and with all faces at once, and the plant is added through the air's exact response to it. That shares no modes
and no stepping with the calculator. What remains is the cost of the default step of 900 s, which shrinks in
proportion to the step: at 300 s, the worst is 0.4 %.

{second}

A light room with night set-back suffers most. For its morning peak, take a `time_step` of 300 s or less.

## What these cases leave out

They have no frames, blinds, heat recovery, windows that open by temperature or floors on the ground. The tests compare
those with hand calculations and with the other calculators. [Validation](validation.md#ordinary-rooms) adds
ordinary rooms beside EnergyPlus.

The fins of cases 630 and 930 end at the sill here, where the standard's reach the ground, and shades do not shade the
walls.
"""


def _save(name: str, chart: dict[str, Any]) -> None:
    config = {"view": {"stroke": None}, "axis": {"gridColor": "#eee"}, "header": {"labelFontSize": 11, "title": None}}
    image = vl_convert.vegalite_to_png(chart | {"background": "white", "config": config})
    few_colours = Image.open(io.BytesIO(image)).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
    few_colours.save(_DOCS / "images" / f"room-{name}.png", optimize=True)


def _ranges(compared: Iterable[Compared], width: int) -> dict[str, Any]:
    values = [each._asdict() | {"quantity": _WORDS[each.quantity.removeprefix("sunspace_")]} for each in compared]
    case = {"y": {"field": "case", "type": "nominal", "sort": None, "title": None}}
    along = {"type": "quantitative", "title": None, "scale": {"zero": False}, "axis": {"tickCount": 4}}
    band = {"x": along | {"field": "lower"}, "x2": {"field": "upper"}}
    layers = [
        {"mark": {"type": "bar", "color": _RANGE, "height": 9}, "encoding": case | band},
        {"mark": {"type": "circle", "color": _OURS, "opacity": 1}, "encoding": case | {"x": along | {"field": "ours"}}},
    ]
    return {
        "data": {"values": values},
        "facet": {"column": {"field": "quantity", "sort": list(_WORDS.values())}},
        "spec": {"width": width, "height": {"step": 13}, "layer": layers},
        "resolve": {"scale": {"x": "independent"}},
    }


def _days(values: list[dict[str, Any]], reference: dict[str, Any], unit: str, columns: int) -> dict[str, Any]:
    hour = {"x": {"field": "hour", "type": "quantitative", "title": None, "axis": {"values": [0, 6, 12, 18, 24]}}}
    ours = {"y": {"field": "ours", "type": "quantitative", "title": unit, "scale": {"zero": False}}}
    layers = [
        reference | {"encoding": hour | reference["encoding"]},
        {"mark": {"type": "line", "color": _OURS, "strokeWidth": 1.5}, "encoding": hour | ours},
    ]
    return {
        "data": {"values": values},
        "facet": {"field": "title", "sort": None},
        "columns": columns,
        "spec": {"width": 700 // columns, "height": 450 // columns, "layer": layers},
    }


def _load_days(curves: Sequence[room.Curve]) -> dict[str, Any]:
    dates = {"02-01": "1 February", "07-14": "14 July"}
    values = [
        {"title": f"{curve.case}, {dates[curve.day]}", "hour": hour + 0.5, "ours": ours / 1000, "theirs": theirs / 1000}
        for curve in curves
        for hour, (ours, theirs) in enumerate(zip(curve.ours.tolist(), curve.reference.tolist(), strict=True))
    ]
    line = {"type": "line", "color": "#33618f", "strokeDash": [3, 2], "strokeWidth": 1.5}
    return _days(values, {"mark": line, "encoding": {"y": {"field": "theirs", "type": "quantitative"}}}, "kW", 6)


def _floating_days() -> dict[str, Any]:
    values = [
        {
            "title": f"{row['case']}, {date_of(int(row['hour']))}",
            "hour": int(row["hour"]) % 24 + 0.5,
            "ours": room.result(row["case"]).tables["series"]["air_temperature"][int(row["hour"])],
            "lower": float(row["min"]),
            "upper": float(row["max"]),
        }
        for row in room_cases.rows("free_float_days")
    ]
    band = {"y": {"field": "lower", "type": "quantitative"}, "y2": {"field": "upper"}}
    return _days(values, {"mark": {"type": "area", "color": _RANGE}, "encoding": band}, "°C", 3)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows))


def _percent(share: float) -> str:
    return f"{100 * share:+.1f} %".replace("-", "−")


def _outside(compared: Iterable[Compared]) -> str:
    rows = (
        [
            f"{each.case}, {room_cases.CASES[each.case]}",
            _WORDS.get(each.quantity, f"{each.quantity.replace('_solar_', ', ').capitalize()}, kWh/m²"),
            f"{each.ours:.0f}",
            f"{each.lower:.0f} to {each.upper:.0f}",
            _percent(each.share_outside),
        ]
        for each in compared
    )
    return _table(["Case", "What", "Ours", "The six programs", "Outside"], rows)


def _inside(compared: Sequence[Compared]) -> str:
    return f"{sum(not each.outside for each in compared)} of {len(compared)}"


def main() -> None:
    limits, curves, loads = list(room.annual_limits()), list(room.hourly_limits()), room.loads()
    _save("limits", _ranges(limits, 330))
    _save("days", _load_days(curves))
    _save("loads", _ranges(loads, 185))
    _save("temperatures", _ranges(room.temperatures(), 230))
    _save("floating-days", _floating_days())

    outside = sorted((load for load in loads if load.outside), key=lambda load: -abs(load.share_outside))
    summary = [
        ["Yearly loads within the acceptance limits", _inside(limits)],
        ["Daily curves within the acceptance limits", f"{sum(curve.met for curve in curves)} of {len(curves)}"],
        ["Floating temperatures within the reference programs' spread", _inside(room.temperatures())],
        ["Loads within that spread", f"{_inside(loads)}; the furthest is {_percent(outside[0].share_outside)} outside"],
    ]
    design = (
        [load.case, load.quantity.capitalize(), f"{load.ours:.0f}", f"{load.lower:.0f}", _percent(load.share_outside)]
        for load in room.design_loads()
    )
    second = ([case, *map(_percent, room.energy_gaps(case))] for case in ("600", "640", "900"))
    page = _PAGE.format(
        summary=_table(["Comparison", "Result"], summary),
        correlation=np.min([curve.correlation for curve in curves]),
        error=np.max([100 * curve.error / curve.most_error for curve in curves]),
        outside=len(outside),
        above=sum(load.outside > 0 for load in outside),
        cooling=sum("cooling" in load.quantity for load in outside),
        furthest=_outside(outside[:_FURTHEST_LISTED]),
        sunlight=_outside(each for each in room.sunlight() if not each.lower <= round(each.ours) <= each.upper),
        design=_table(["Case", "Load", "Ours, W", "EnergyPlus, W", "Difference"], design),
        second=_table(["Case", "Yearly heating beside the second method's", "Cooling"], second),
    )
    (_DOCS / "room-validation.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
