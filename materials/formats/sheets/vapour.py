"""Vapour figures and humidity, as sheets give them: in pairs, twice over, in percent, or with nothing else."""

import math
from typing import Any

from calculators.records.climate import HUMIDITY_FIELDS
from calculators.records.material import VAPOUR_FIELDS
from materials.formats.contents import Warn
from materials.formats.sheets.columns import AGREEMENT, OF_CONDUCTION, SOLID

WET, DRY, _ = VAPOUR_FIELDS

_THICKEST_MEMBRANE = 0.005
_OWN_FIGURES = {"material": {*SOLID, *OF_CONDUCTION}, "climate": {"air_temperature", "irradiance"}}
_ADDITIONS = {"material": VAPOUR_FIELDS, "climate": HUMIDITY_FIELDS}


def additions(kind: str, keys: set[str]) -> tuple[str, ...]:
    """If columns with these keys can only add vapour figures or humidity to records, the fields that hold those."""
    added = _ADDITIONS.get(kind, ())
    return added if keys.intersection(added) and keys.isdisjoint(_OWN_FIGURES[kind]) else ()


def is_a_membrane(fields: dict[str, Any]) -> bool:
    """An sd, and nothing to suggest that a conductivity has been forgotten."""
    thickness = fields.get("thickness", 0.0)
    is_thin = isinstance(thickness, float) and thickness <= _THICKEST_MEMBRANE
    return "sd" in fields and is_thin and fields.keys().isdisjoint(_OWN_FIGURES["material"])


def sd_follows_from_factor(fields: dict[str, Any]) -> bool:
    """Sheets often work out μ·d in a column of their own."""
    sd, thickness = fields.get("sd"), fields.get("thickness")
    factors = [factor for key in (WET, DRY) if isinstance(factor := fields.get(key), float)]
    return (
        isinstance(sd, float)
        and isinstance(thickness, float)
        and any(math.isclose(sd, factor * thickness, rel_tol=AGREEMENT, abs_tol=0.005) for factor in factors)
    )


def keep_one_measure(material: dict[str, Any], warn: Warn) -> None:
    """Of μ and sd, a solid keeps μ, which holds at any thickness."""
    if "sd" not in material or WET not in material:
        return
    agree = sd_follows_from_factor(material)
    unused = ("sd",) if "conductivity" in material else (WET, DRY)
    if not agree:
        warn(f"Both μ and sd are given, and {'μ' if 'sd' in unused else 'sd'} alone was used.", unused[0])
    for key in unused:
        material.pop(key, None)


def keep_one_humidity(climate: dict[str, Any], has_unit: bool, warn: Warn) -> None:
    """`has_unit` is whether the column of relative humidity names one."""
    if not (shares := climate.get("relative_humidity")):
        return
    if "vapour_pressure" in climate:
        del climate["relative_humidity"]
        warn("The relative humidity was not used: the vapour pressure is given too.", "relative_humidity.0")
    elif not has_unit and all(isinstance(share, float) and share > 1 for share in shares):
        climate["relative_humidity"] = [float(f"{share / 100:.15g}") for share in shares]
        warn("The relative humidity has no unit, and was taken as percent.", "relative_humidity.0")
