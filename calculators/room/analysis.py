"""From the inputs to the result."""

from collections.abc import Sequence

import numpy as np

from calculators.base import Progress
from calculators.physics.room.outcome import Outcome
from calculators.quantities import AREA, AREAL_ENERGY, COUNT, FRACTION, HEAT_TRANSFER_COEFFICIENT, HOURS, TEXT
from calculators.result import Column, Result, Scalar, Table
from calculators.room import cautions
from calculators.room.costs import add_costs
from calculators.room.geometry import Zone
from calculators.room.inputs import RoomInputs
from calculators.room.model import Model
from calculators.room.overheating import add_overheating
from calculators.room.sizing import add_design_loads
from calculators.room.year_tables import add_year


def analyse(inputs: RoomInputs, progress: Progress) -> Result:
    zones, model = inputs.zones(), Model.of(inputs)
    year = model.year(progress)
    result = Result(_values(zones[0], year), checks=[*year.checks, *model.checks])
    result.warnings += [*cautions.of_the_geometry(zones), *cautions.of_the_year(inputs, year), *model.warnings]
    result.warnings += [*cautions.of_the_ramp(inputs), *cautions.of_the_blinds(zones)]
    result.assumptions += [*model.assumptions, *cautions.assumptions(zones)]
    add_year(result, year, list(inputs.plants), inputs.comfort_limit)
    add_design_loads(result, inputs, model, year)
    add_overheating(result, inputs, year)
    for plant in {"heating", "cooling"} - set(inputs.plants):
        result.unshown |= {f"{plant}_energy", f"{plant}_energy_per_area", f"peak_{plant}", f"unmet_{plant}_hours"}
    if inputs.costs:
        add_costs(result, inputs.costs, {plant: _energy(getattr(year, plant)) for plant in inputs.plants})
    result.tables |= {"surfaces": _surfaces(zones, year), "windows": _windows(zones, year)}
    return result


def _energy(load: np.ndarray) -> float:
    return float(load.sum()) / 1000


def _values(room: Zone, year: Outcome) -> dict[str, Scalar]:
    values: dict[str, Scalar] = {
        "mean_air_temperature": float(year.air_temperature.mean()),
        "min_air_temperature": float(year.air_temperature.min()),
        "max_air_temperature": float(year.air_temperature.max()),
        "max_operative_temperature": float(year.operative_temperature.max()),
        "heat_loss_coefficient": float(year.heat_loss_coefficient),
        "floor_area": room.floor_area or None,
    }
    for plant in ("heating", "cooling"):
        load = getattr(year, plant)
        values |= {
            f"{plant}_energy": _energy(load),
            f"{plant}_energy_per_area": _energy(load) / room.floor_area if room.floor_area else None,
            f"peak_{plant}": float(load.max()),
            f"peak_{plant}_hour": int(load.argmax()) if load.any() else None,
            f"unmet_{plant}_hours": int(np.count_nonzero(getattr(year, f"unmet_{plant}"))),
        }
    return values


def _surfaces(zones: Sequence[Zone], year: Outcome) -> Table:
    rows = year.surfaces
    columns = [
        Column("name", "Surface", TEXT, [row.name for row in rows]),
        *([Column("space", "Of the space", TEXT, [zones[row.zone].name or None for row in rows])] * (len(zones) > 1)),
        Column("area", "Area", AREA, [row.area for row in rows]),
        Column("u_value", "U-value", HEAT_TRANSFER_COEFFICIENT, [row.u_value for row in rows]),
        Column("incident_solar", "Sunlight on it", AREAL_ENERGY, [row.incident_solar for row in rows]),
    ]
    return Table("Surfaces through the year", columns, note="Areas are without windows and doors.", place="appendix")


def _windows(zones: Sequence[Zone], year: Outcome) -> Table:
    rows = year.windows
    columns = [
        # A space counts its windows afresh in their names, while the drawing numbers them all in one run.
        *([Column("number", "No.", COUNT, list(range(1, len(rows) + 1)))] * (len(zones) > 1)),
        Column("name", "Window", TEXT, [row.name for row in rows]),
        *([Column("space", "Of the space", TEXT, [zones[row.zone].name or None for row in rows])] * (len(zones) > 1)),
        Column("surface", "In", TEXT, [window.surface for zone in zones for window in zone.windows]),
        Column("area", "Area", AREA, [row.area for row in rows]),
        Column("u_value", "U-value", HEAT_TRANSFER_COEFFICIENT, [row.u_value for row in rows]),
        Column("shgc", "SHGC of the glass", FRACTION, [row.shgc for row in rows]),
        Column("unshaded_solar", "Sunlight, unshaded", AREAL_ENERGY, [row.unshaded_solar for row in rows]),
        Column("incident_solar", "Sunlight on it", AREAL_ENERGY, [row.incident_solar for row in rows]),
        Column("transmitted_solar", "Sunlight let in", AREAL_ENERGY, [row.transmitted_solar for row in rows]),
        Column("closed_hours", "Blind closed", HOURS, [row.closed_hours or None for row in rows]),
    ]
    note = (
        "Area, U-value and sunlight are of the whole opening, with its frame. This U-value is not the declared one: "
        "spacers count among the thermal bridges, and panes follow ISO 15099 in winter, without EN 673's rounding."
    )
    return Table(
        "Windows through the year", columns, note=note, place="main" if rows else "appendix", chart_only=not rows
    )
