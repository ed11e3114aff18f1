"""A plant with a pit or a tank as people read it."""

from functools import partial

from calculators.physics.constants import MONTH_NAMES
from calculators.quantities import CONDUCTANCE, FRACTION, POWER, TEMPERATURE
from calculators.result import Result, Table
from calculators.storage.inputs import StorageInputs
from calculators.storage.layered_drawing import layered_drawing, layered_table
from calculators.storage.subject import plant_table, sources_table, value_used


def illustrate(inputs: StorageInputs, result: Result) -> None:
    used, capacity = partial(value_used, inputs, result), inputs.heat_pump.capacity
    result.tables["store"] = layered_table(inputs.store, inputs.ground, used("deep_ground_temperature"))
    result.tables["plant"] = plant_table(inputs, result)
    result.tables["network"] = Table.of_subject(
        "Network and control",
        ("return_temperature", "Return", TEMPERATURE, used("network.return_temperature")),
        ("loss_coefficient", "Network's loss", CONDUCTANCE, inputs.network.loss_coefficient),
        ("collector_outlet_temperature", "Collectors' outlet", TEMPERATURE, used("collector_outlet_temperature")),
        ("max_temperature", "Store kept below", TEMPERATURE, inputs.ceiling),
        ("capacity", "Heat pump's capacity", POWER, capacity or None),
        (
            "outlet_temperature",
            "It cools to",
            TEMPERATURE,
            None if capacity == 0 else used("heat_pump.outlet_temperature"),
        ),
        ("boiler_efficiency", "Boiler's efficiency", FRACTION, inputs.boiler.efficiency),
        note=""
        if inputs.supply_temperature
        else "The supply rises as the air cools, and by default return and outlet too.",
    )
    result.tables["sources"] = sources_table(inputs)
    ports = list(zip(("Bottom port", "Middle port", "Top port"), inputs.store.port_heights(), strict=True))
    title = f"The store and the ground in {MONTH_NAMES[used('section_month') - 1]}"
    result.drawings.append(layered_drawing(inputs.store, inputs.ground, result, title, ports))
