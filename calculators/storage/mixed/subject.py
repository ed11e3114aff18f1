"""A sphere or a hemisphere as people read it."""

from calculators.quantities import CONDUCTIVITY, HEAT_TRANSFER_COEFFICIENT, LENGTH, TEMPERATURE, TEXT, VOLUME
from calculators.result import Result, Table
from calculators.storage.inputs import StorageInputs
from calculators.storage.mixed.store_drawing import store_drawing
from calculators.storage.subject import plant_table, sources_table, value_used


def illustrate(inputs: StorageInputs, result: Result) -> None:
    note = f"Calculated in {'hourly' if inputs.hourly else 'monthly'} steps"
    note += ", by the coarser scheme of the thesis." if inputs.scheme == "thesis" else "."
    result.tables["store"] = _store(inputs, result)
    result.tables |= {"plant": plant_table(inputs, result, note=note), "sources": sources_table(inputs)}
    result.drawings.append(store_drawing(inputs, result, value_used(inputs, result, "section_month") - 1))


def _store(inputs: StorageInputs, result: Result) -> Table:
    store, geometry = inputs.store, inputs.store.geometry(inputs.ground_properties[0])
    return Table.of_subject(
        "Store and ground",
        ("shape", "Shape", TEXT, store.shape.capitalize()),
        ("radius", "Radius", LENGTH, geometry.radius),
        ("volume", "Volume", VOLUME, geometry.volume),
        ("cover_depth", "Cover", LENGTH, store.cover_depth),
        ("lid_u_value", "U of the lid", HEAT_TRANSFER_COEFFICIENT, geometry.lid_u_value or None),
        ("wall_u_value", "U of the wall", HEAT_TRANSFER_COEFFICIENT, store.wall_u_value),
        ("max_temperature", "Kept below", TEMPERATURE, store.max_temperature),
        ("conductivity", "λ of the ground", CONDUCTIVITY, inputs.ground.conductivity),
        ("deep_ground_temperature", "Deep ground", TEMPERATURE, value_used(inputs, result, "deep_ground_temperature")),
    )
