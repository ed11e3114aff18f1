"""People, lights and equipment, as sensible heat."""

from typing import Any

import numpy as np

from calculators.idf.objects import IdfObject
from calculators.messages import say
from calculators.quantities import TEMPERATURE
from calculators.room.idf.building import choice, fault, label, number, optional, tidy, word
from calculators.room.idf.schedules import DAYS, as_input
from calculators.room.idf.zone import Part, Zone

_EQUIPMENT = ("electricequipment", "gasequipment", "hotwaterequipment", "steamequipment")
_LEVELS = ("LightingLevel", "EquipmentLevel", "Watts/Area", "Power/Area", "Watts/Person", "Power/Person")
_ROOM_TEMPERATURE = 23.0
_SENSIBLE_HEAT = np.array(  # EnergyPlus's fit, in W: rows are powers of the air's temperature, columns of the activity
    [
        [6.461927, 0.946892, 0.0000255737],
        [7.139322, -0.0627909, 0.0000589172],
        [-0.198550, 0.000940018, -0.00000149532],
    ]
)


def gains(zone: Zone) -> dict[str, Any]:
    found = []
    appliances = [(each, parts, 2) for kind in ("lights", *_EQUIPMENT) for each, parts in zone.applying(kind)]
    for each in zone.building.all("otherequipment"):
        at = 2 if word(each, 3) in map(str.casefold, _LEVELS) else 3  # a fuel stands first since version 8.6
        appliances += [(each, parts, at)] if (parts := zone.names.get(word(each, at - 1))) else []
    present = np.zeros((DAYS, 24))
    for source, parts in zone.applying("people"):
        with zone.reading(source):
            people = sum(_count(source, part) for part in parts) * zone.schedules.at(source, 2)
            found.append(_gain(source, people * _heat_of_one(zone, source), number(source, 7, 0.3)))
            present += people
    for source, parts, at in appliances:
        with zone.reading(source):
            found.append(_appliance(zone, source, parts, at))
    inputs = {"gains": [gain for gain in found if gain["power"]]} if found else {}
    return inputs | ({"occupied": as_input((present > 0).astype(float))} if present.any() else {})


def people_in(zone: Zone, part: Part, by_schedule: bool = False) -> Any:
    """At most, or else in each hour."""
    total: Any = 0.0
    for source, parts in zone.applying("people"):
        share = zone.schedules.at(source, 2) if by_schedule else 1.0
        for each in parts:
            if not part.space or each.space == part.space:
                total += _count(source, each) * share
            elif not each.space and each.floor_area:
                total += _count(source, each) * share * part.floor_area / each.floor_area
    return total


def _count(source: IdfObject, part: Part) -> float:
    method = choice(source, 3, ("People", "People/Area", "Area/Person"), "people")
    if method == "area/person":
        return part.floor_area / each if (each := number(source, 6, 0.0)) > 0 else 0.0
    return number(source, 4, 0.0) if method == "people" else number(source, 5, 0.0) * part.floor_area


def _heat_of_one(zone: Zone, source: IdfObject) -> np.ndarray:
    activity = zone.schedules.at(source, 9)
    if (share := optional(source, 8)) is not None:
        return share * activity
    zone.assumes(say("People give the sensible heat that they would at {t:.3g}.", t=(_ROOM_TEMPERATURE, TEMPERATURE)))
    by_activity = _ROOM_TEMPERATURE ** np.arange(3) @ _SENSIBLE_HEAT
    return np.clip(np.polynomial.polynomial.polyval(activity, by_activity), 0, activity)


def _appliance(zone: Zone, source: IdfObject, parts: list[Part], at: int) -> dict[str, Any]:
    """`at` is the field of its schedule."""
    method = choice(source, at + 1, _LEVELS, "equipmentlevel")
    if method.endswith("area"):
        power = number(source, at + 3, 0.0) * sum(part.floor_area for part in parts)
    elif method.endswith("person"):
        power = number(source, at + 4, 0.0) * sum(people_in(zone, part) for part in parts)
    else:
        power = number(source, at + 2, 0.0) * len(parts)
    first, radiant, last = (number(source, at + offset, 0.0) for offset in (5, 6, 7))
    if min(first, radiant, last) < 0 or first + radiant + last > 1 + 1e-6:
        raise fault(source, "Its three fractions must be from 0 to 1, and so must their sum.")
    if source.kind == "lights":  # to the return air, radiant, visible
        kept, radiant = 1 - first, radiant + last
        if first:
            zone.assumes("The lights' heat that leaves with the return air is no gain of the room.")
    else:  # latent, radiant, lost
        kept = max(1 - first - last, 0.0)
    return _gain(source, power * kept * zone.schedules.at(source, at), min(radiant / kept, 1.0) if kept else 0.0)


def _gain(source: IdfObject, power: np.ndarray, radiant_fraction: float) -> dict[str, Any]:
    return {"name": label(source), "power": as_input(power.round(2)), "radiant_fraction": tidy(radiant_fraction)}
