"""Infiltration and ventilation."""

import math
from typing import Any

import numpy as np

from calculators.idf.objects import IdfObject
from calculators.messages import say
from calculators.quantities import SPEED, TEMPERATURE_DIFFERENCE
from calculators.room.idf.building import choice, label, number, tidy, title, word
from calculators.room.idf.gains import people_in
from calculators.room.idf.schedules import DAYS, as_input
from calculators.room.idf.site import local_wind
from calculators.room.idf.zone import Part, Zone

_USUAL_WIND, _USUAL_DIFFERENCE = 4.0, 10.0  # m/s at the weather station, and K
_LEAKS = ("Flow/Zone", "Flow/Area", "Flow/ExteriorArea", "Flow/ExteriorWallArea", "AirChanges/Hour")
_FANS = ("Flow/Zone", "Flow/Area", "Flow/Person", "AirChanges/Hour")
_NO_LIMIT = {17: 100.0, 19: -100.0, 21: -100.0, 23: 100.0}  # by field; the next names a schedule
_HOUR = 3600


def infiltration(zone: Zone) -> dict[str, Any]:
    flow = np.zeros((DAYS, 24))
    for source, parts in zone.applying("zoneinfiltration:designflowrate"):
        with zone.reading(source):
            flow += _flow(zone, source, parts, _LEAKS, 8)
    for source, parts in zone.applying("zoneinfiltration:effectiveleakagearea"):
        with zone.reading(source):
            difference, wind = _usual_weather(zone)
            drive = max(number(source, 4) * difference + number(source, 5) * wind**2, 0.0)
            flow += len(parts) * number(source, 3) / 1000 * math.sqrt(drive) * zone.schedules.at(source, 2, 1.0)
    return {"infiltration": as_input((flow * _HOUR / zone.whole.volume).round(6))} if flow.any() else {}


def ventilation(zone: Zone) -> list[dict[str, Any]]:
    found = []
    for source, parts in zone.applying("zoneventilation:designflowrate"):
        with zone.reading(source):
            fields = {"name": label(source), "flow": as_input(_flow(zone, source, parts, _FANS, 11).round(7))}
            if (lowest := zone.schedules.at(source, 16, number(source, 15, -100.0))).max() > 0:
                fields["above"] = tidy(lowest.mean())
                zone.assumes(f"{title(source)} is taken as a window that opens just enough, while outdoors is cooler.")
            limits = [at for at, none in _NO_LIMIT.items() if word(source, at + 1) or number(source, at, none) != none]
            if set(limits) - ({19} if "above" in fields else set()) or np.ptp(lowest):
                zone.leaves_out(source, "Its air is read, but of its limits only one lowest indoor temperature.")
            found.append(fields)
    return found


def outdoor_air(zone: Zone, method: str, rates: list[float], by_occupancy: bool = False) -> Any:
    """m³/s, from the rates for a person, a square metre and the zone, and the air changes."""
    whole = zone.whole
    amounts = people_in(zone, whole, by_occupancy), whole.floor_area, 1.0, whole.volume / _HOUR
    flows = np.broadcast_arrays(*(rate * amount for rate, amount in zip(rates, amounts, strict=True)))
    single = dict(zip(("flow/person", "flow/area", "flow/zone", "airchanges/hour"), flows, strict=True))
    return single[method] if method in single else np.max(flows, axis=0) if method == "maximum" else sum(flows)


def specified_air(zone: Zone, owner: IdfObject, index: int, by_occupancy: bool = False) -> np.ndarray:
    """Of the DesignSpecification:OutdoorAir that a field names."""
    kinds = ("designspecification:outdoorair", "designspecification:outdoorair:spacelist")
    source = zone.building.linked(owner, index, kinds, "specification of outdoor air")
    if source.kind == kinds[1]:
        zone.leaves_out(source, "Outdoor air by spaces is not read.")
        return np.zeros((DAYS, 24))
    zone.uses(source)
    rates = [number(source, 2, 0.00944), *(number(source, at, 0.0) for at in (3, 4, 5))]
    return outdoor_air(zone, word(source, 1) or "flow/person", rates, by_occupancy) * zone.schedules.at(source, 6, 1.0)


def _flow(zone: Zone, source: IdfObject, parts: list[Part], methods: tuple[str, ...], terms_at: int) -> np.ndarray:
    method = choice(source, 3, methods, "flow/zone")
    design = sum(_design_flow(zone, source, method, part) for part in parts)
    constant, by_difference, by_wind, by_square = (number(source, terms_at + n, float(n == 0)) for n in range(4))
    if by_difference or by_wind or by_square:
        difference, wind = _usual_weather(zone)
        constant += by_difference * difference + by_wind * wind + by_square * wind**2
    return np.maximum(design * constant * zone.schedules.at(source, 2, 1.0), 0.0)


def _design_flow(zone: Zone, source: IdfObject, method: str, part: Part) -> float:
    if method == "flow/zone":
        return number(source, 4, 0.0)
    if method == "flow/area":
        return number(source, 5, 0.0) * part.floor_area
    if method == "airchanges/hour":
        return number(source, 7, 0.0) * part.volume / _HOUR
    if method == "flow/person":
        return number(source, 6, 0.0) * people_in(zone, part)
    outer = [face.polygon for face in part.faces if face.boundary in ("outdoors", "othersideconditionsmodel")]
    return number(source, 6, 0.0) * sum(each.area for each in outer if "wall" not in method or 60 <= each.tilt <= 120)


def _usual_weather(zone: Zone) -> tuple[float, float]:
    """The room's air flows do not follow the weather."""
    text = (
        "Air flows that follow the weather are fixed at a wind of {wind:.2g} at the station and {gap:.3g} to outdoors."
    )
    zone.assumes(say(text, wind=(_USUAL_WIND, SPEED), gap=(_USUAL_DIFFERENCE, TEMPERATURE_DIFFERENCE)), "warning")
    heights = np.concatenate([face.polygon.corners[:, 2] for face in zone.faces])
    return _USUAL_DIFFERENCE, _USUAL_WIND * local_wind(zone.building, (heights.min() + heights.max()) / 2)
