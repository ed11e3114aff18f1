"""The terrain, the ground's reflectance and the design days."""

from typing import Any

from calculators.idf.design_days import DAY_CLASSES, choose_days
from calculators.room.idf.building import Building, choice, number, tidy
from calculators.room.idf.zone import Zone

_TERRAINS = {  # the room's, then the exponent and the height in m of ASHRAE's wind profile
    "ocean": ("open", 0.10, 210),
    "country": ("open", 0.14, 270),
    "suburbs": ("suburban", 0.22, 370),
    "urban": ("suburban", 0.22, 370),
    "city": ("city", 0.33, 460),
}
_AT_THE_STATION = (10 / 270) ** 0.14


def site(zone: Zone) -> dict[str, Any]:
    inputs: dict[str, Any] = {"terrain": _terrain(zone.building)[0]}
    if (ground := zone.building.first("site:groundreflectance")).fields:
        inputs["ground_reflectance"] = tidy(sum(number(ground, month, 0.2) for month in range(12)) / 12)
    days = zone.building.all(*DAY_CLASSES)
    zone.uses(ground, *days)
    chosen = choose_days(days)
    if chosen.names:
        inputs["design_days"] = {side: each for side, each in chosen.fields.items() if each}
        for remark in chosen.remarks:
            zone.assumes(remark)
    return inputs


def local_wind(building: Building, height: float) -> float:
    """Over that at the weather station."""
    _, exponent, layer = _terrain(building)
    return (max(height, 0.0) / layer) ** exponent / _AT_THE_STATION


def _terrain(building: Building) -> tuple[str, float, float]:
    return _TERRAINS[choice(building.first("building"), 2, map(str.capitalize, _TERRAINS), "suburbs")]
