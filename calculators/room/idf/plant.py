"""Thermostats, and the ideal plant that holds them."""

from typing import Any, NamedTuple

import numpy as np

from calculators.idf.objects import IdfObject
from calculators.messages import say
from calculators.quantities import AIR_FLOW
from calculators.room.idf import air
from calculators.room.idf.building import NotModelledError, fault, label, number, optional, word
from calculators.room.idf.schedules import DAYS, as_input
from calculators.room.idf.zone import Zone

_CONTROLS = {  # the control type's number, and the fields of the heating and cooling set-points
    "thermostatsetpoint:singleheating": (1, 1, None),
    "thermostatsetpoint:singlecooling": (2, None, 1),
    "thermostatsetpoint:singleheatingorcooling": (3, 1, 1),
    "thermostatsetpoint:dualsetpoint": (4, 1, 2),
}
_IDEAL, _TEMPLATE = "zonehvac:idealloadsairsystem", "hvactemplate:zone:idealloadsairsystem"
_STANDARD_AIR = 20  # °C, at which EnergyPlus weighs a system's air
_NEVER_REACHED = (-50, 100)  # °C: files switch a plant off by set-points beyond these


class _Layout(NamedTuple):
    """The fields of an ideal system."""

    availability: int
    heating_limit: int
    outdoor_air: int
    economizer: int


def plant(zone: Zone) -> dict[str, Any]:
    """`heating`, `cooling`, and the plant's own `ventilation`."""
    setpoints = np.full((2, DAYS, 24), np.nan)
    for source, _ in zone.applying("zonecontrol:thermostat"):
        with zone.reading(source):
            setpoints = _thermostat(zone, source)
    for source in zone.building.all(*zone.building.kinds("hvactemplate:zone:")):
        for name in (word(source, 1), word(source, 2)) if word(source, 0) in zone.names else ():
            if template := zone.building.find(("hvactemplate:thermostat",), name):
                with zone.reading(template):
                    setpoints = np.array([zone.schedules.at(template, at, _constant(template, at)) for at in (1, 3)])
    inputs: dict[str, Any] = {"heating": {}, "cooling": {}, "ventilation": []}
    if system := _ideal_system(zone):
        with zone.reading(system):
            _add_ideal_system(zone, system, setpoints, inputs)
    elif not np.isnan(setpoints).all():
        _note_real_plant(zone)
    setpoints[(setpoints < _NEVER_REACHED[0]) | (setpoints > _NEVER_REACHED[1])] = np.nan
    for name, values in zip(("heating", "cooling"), setpoints, strict=True):
        inputs[name] = None if np.isnan(values).all() else {"setpoint": as_input(values), **inputs[name]}
    return inputs


def is_controlled(zone: Zone, other: IdfObject) -> bool:
    lists = [each.name for each in zone.building.naming([other.name]) if each.kind == "zonelist"]
    naming = zone.building.naming([other.name, *lists])
    return any(each.kind.startswith(("zonecontrol:thermostat", "hvactemplate:zone:")) for each in naming)


def _constant(template: IdfObject, index: int) -> float:
    return number(template, index + 1, np.nan)


def _thermostat(zone: Zone, source: IdfObject) -> np.ndarray:
    types, setpoints = zone.schedules.at(source, 2).round(), np.full((2, DAYS, 24), np.nan)
    missing = set(np.unique(types).tolist()) - {0}
    for index in range(3, 11, 2):
        if not (kind := word(source, index)):
            continue
        if kind not in _CONTROLS:
            raise fault(source, "A class of ThermostatSetpoint is expected.", index)
        control = zone.building.linked(source, index + 1, (kind,), "set-point")
        zone.uses(control)
        code, *fields = _CONTROLS[kind]
        missing.discard(code)
        for values, at in zip(setpoints, fields, strict=True):
            if at:
                values[types == code] = zone.schedules.at(control, at)[types == code]
    if missing:
        raise fault(source, f"Its schedule asks for the control type {min(missing):g}, which it does not list.", 2)
    return setpoints


def _ideal_system(zone: Zone) -> IdfObject | None:
    building = zone.building
    for connections in building.all("zonehvac:equipmentconnections"):
        if word(connections, 0) in zone.names and (
            kit := building.find(("zonehvac:equipmentlist",), word(connections, 1))
        ):
            for index in range(len(kit.fields)):
                if word(kit, index) == _IDEAL:
                    zone.uses(connections, kit)
                    return building.linked(kit, index + 1, (_IDEAL,), "ideal system")
    return next((each for each in building.all(_TEMPLATE) if word(each, 0) in zone.names), None)


def _add_ideal_system(zone: Zone, source: IdfObject, setpoints: np.ndarray, inputs: dict[str, Any]) -> None:
    if source.kind == _TEMPLATE:
        at = _Layout(2, 7, 24, 26)
    else:  # an inlet node was added in version 8.7
        at = _Layout(1, 8, 19, 22) if "limit" in word(source, 8) else _Layout(1, 9, 20, 23)
    is_on = zone.schedules.at(source, at.availability, 1.0) > 0
    for index, name in enumerate(("heating", "cooling")):
        setpoints[index, ~is_on | (zone.schedules.at(source, at.heating_limit + 6 + index, 1.0) <= 0)] = np.nan
        limit = word(source, at.heating_limit + 3 * index)
        capacity = optional(source, at.heating_limit + 3 * index + 2) if limit.endswith("capacity") else None
        if capacity is not None:
            inputs[name]["capacity"] = capacity
        if limit.startswith("limit") and (capacity is None or "flow" in limit):
            zone.leaves_out(source, "It is read without its limits on air flow and those that EnergyPlus sizes.")
    by_occupancy, method = word(source, at.economizer - 1) == "occupancyschedule", word(source, 20)
    if source.kind == _TEMPLATE and method != "detailedspecification":
        rates = [number(source, 21, 0.00944), number(source, 22, 0.0), number(source, 23, 0.0), 0.0]
        flow = air.outdoor_air(zone, method, rates, by_occupancy) if method not in ("", "none") else 0.0
    else:
        flow = air.specified_air(zone, source, at.outdoor_air, by_occupancy) if word(source, at.outdoor_air) else 0.0
    if (flow := flow * is_on).any():
        recovers = word(source, at.economizer + 1) in ("sensible", "enthalpy")
        recovery = number(source, at.economizer + 2, 0.7) if recovers else 0.0
        fan = {"flow": as_input(flow.round(7)), "measured_at": _STANDARD_AIR, "heat_recovery": recovery}
        inputs["ventilation"].append({"name": label(source), **fan})
        if recovers:
            zone.assumes("The room recovers heat in every hour. EnergyPlus bypasses it where that helps.", "warning")
    if word(source, at.economizer).startswith("differential"):
        zone.leaves_out(source, "It is read without its economizer.")


def _note_real_plant(zone: Zone) -> None:
    zone.assumes(
        "The file's plant is replaced by an ideal one without limits, which holds the thermostat's set-points."
    )
    for sizing in zone.building.all("sizing:zone"):
        named = (at for at in range(1, 10) if zone.building.find(("designspecification:outdoorair",), word(sizing, at)))
        if word(sizing, 0) in zone.names and (index := next(named, None)):
            try:
                flow = float(air.specified_air(zone, sizing, index).max())
            except NotModelledError:
                continue
            if flow:
                text = (
                    "The plant's outdoor air, up to {flow:.3g}, is left out. Add it as ventilation to count its load."
                )
                zone.assumes(say(text, flow=(flow, AIR_FLOW)), "warning")
