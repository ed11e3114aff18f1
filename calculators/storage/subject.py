"""The scheme as people read it: the store, the plant, the load, and the records that they came from."""

from operator import attrgetter
from typing import Any

from calculators.messages import say
from calculators.quantities import (
    ANGLE,
    AREA,
    COUNT,
    ENERGY,
    TEMPERATURE,
    TEXT,
    VOLUME,
)
from calculators.result import Column, Result, Table
from calculators.storage.heat_pump import HeatPump
from calculators.storage.inputs import StorageInputs
from calculators.storage.kinds import CONDUCTANCE


def caption_of(inputs: StorageInputs) -> str:
    store = inputs.store
    shape = store.basin().shape if store.layered else store.geometry(inputs.ground_properties[0])
    return say(
        "{houses}{place}, {shape} of {volume:,.0f}, {area:,.0f} of collectors",
        houses="One house" if inputs.houses == 1 else say("{count} houses", count=inputs.houses),
        place=f" in {inputs.climate.name}" if inputs.climate.name else "",
        shape=store.shape,
        volume=(shape.volume, VOLUME),
        area=(inputs.houses * inputs.collector_area_per_house, AREA),
    )


def value_used(inputs: StorageInputs, result: Result, path: str) -> Any:
    """What was given at `path`, or else assumed. None if it played no part."""
    given = attrgetter(path)(inputs)
    return next((each.value for each in result.assumptions if each.input == path), None) if given is None else given


def plant_table(inputs: StorageInputs, result: Result, note: str = "") -> Table:
    heating, hot_water = inputs.monthly_heating_energy, inputs.monthly_hot_water_energy
    if inputs.hourly_heating_load:
        heating = [sum(inputs.hourly_heating_load) / 1000]
    return Table.of_subject(
        "Houses and plant",
        ("houses", "Houses", COUNT, inputs.houses),
        ("house_ua", "Heat loss of each", CONDUCTANCE, inputs.house_ua),
        ("heating_energy", "Yearly heating of each", ENERGY, sum(heating) if heating else None),
        (
            "hot_water_energy",
            "Yearly hot water of each",
            ENERGY,
            sum(hot_water) if hot_water else inputs.hot_water_energy,
        ),
        ("inside_temperature", "Rooms", TEMPERATURE, inputs.inside_temperature),
        ("supply_temperature", "Supply", TEMPERATURE, inputs.supply_temperature),
        ("collector_area", "Collectors in all", AREA, inputs.houses * inputs.collector_area_per_house),
        ("collector_tilt", "Their tilt", ANGLE, value_used(inputs, result, "collector_tilt")),
        ("heat_pump", "Heat pump", TEXT, _heat_pump(inputs.heat_pump)),
        note=note,
    )


def _heat_pump(machine: HeatPump) -> str:
    if machine.capacity == 0:
        return "No heat pump"
    if machine.efficiency is not None:
        return f"{100 * machine.efficiency:.3g} % of Carnot's COP"
    if machine.points:
        return f"Data sheet, {len(machine.points)} points"
    return "Yumrutaş's fit" + (f" × {machine.factor:g}" if machine.factor not in (None, 1) else "")


def sources_table(inputs: StorageInputs) -> Table:
    records = {"Climate": inputs.climate, "Ground": inputs.ground, "Collector": inputs.collector}
    columns = [
        Column("record", "Data", TEXT, list(records)),
        Column("name", "Name", TEXT, [record.name or None for record in records.values()]),
        Column("source", "Source", TEXT, [record.source or None for record in records.values()]),
    ]
    return Table("Climate, ground and collector", columns, place="subject")
