"""What both methods show: the wet planes, the Glaser diagram, the layers and the section."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from calculators.adapters.construction_section import layer_tables, section_drawings
from calculators.adapters.moisture_section import Snapshot
from calculators.adapters.moisture_table import conditions_of, with_vapour_figures
from calculators.adapters.vapour_layers import VapourWall
from calculators.charts import Axis, Chart, Series
from calculators.envelope.condensation.inputs import CondensationInputs
from calculators.physics.moisture.diffusion import Period
from calculators.physics.water_vapour import saturation_pressure
from calculators.quantities import (
    AREAL_MASS,
    EQUIVALENT_AIR_THICKNESS,
    TEMPERATURE,
    TEXT,
    THICKNESS,
    VAPOUR_PRESSURE,
)
from calculators.result import Column, Result, Table

_AXES = (
    Axis("Equivalent air thickness sd from the outside", EQUIVALENT_AIR_THICKNESS),
    Axis("Vapour pressure", VAPOUR_PRESSURE),
)
_CURVES = (
    Series("glaser_layers", "start", mark="bands", x2="end", group="name"),
    Series("glaser", "sd", "vapour_pressure"),
    Series("glaser", "sd", "saturation_pressure", dashed=True),
)
_WET = Series("glaser", "sd", "wet", "flags", "Wet")


def planes(wall: VapourWall, peaks: Sequence[float]) -> Table:
    """`peaks` is the most water that each node holds."""
    wet = [node for node, water in enumerate(peaks) if water > 0]
    names = [" / ".join(layer.name for layer in wall.layers_at(node)) for node in wet]
    columns = [
        Column("layer", "In or between", TEXT, names),
        Column("position", "Depth from the outside", THICKNESS, np.array(wall.depths)[wet]),
        Column("sd", "sd from the outside", EQUIVALENT_AIR_THICKNESS, np.array(wall.cumulative_sd)[wet]),
        Column("max_condensate", "Most water held", AREAL_MASS, np.array(peaks)[wet]),
    ]
    # The section shows a single plane, with its water.
    is_drawn = len(wet) == 1 and wall.depths[-1] > 0
    return Table("Where it gets wet", columns, chart_only=not wet, place="appendix" if is_drawn else "main")


def node_columns(wall: VapourWall, temperatures: np.ndarray, periods: Sequence[Period | Snapshot]) -> list[Column]:
    """A row for each node of each period."""
    temperatures = temperatures.ravel()
    return [
        Column("position", "Depth", THICKNESS, np.tile(wall.depths, len(periods))),
        Column("sd", "sd", EQUIVALENT_AIR_THICKNESS, np.tile(wall.cumulative_sd, len(periods))),
        Column("temperature", "Temperature", TEMPERATURE, temperatures),
        Column("saturation_pressure", "Saturation pressure", VAPOUR_PRESSURE, saturation_pressure(temperatures)),
        Column("vapour_pressure", "Vapour pressure", VAPOUR_PRESSURE, np.ravel([each.pressures for each in periods])),
        Column("condensate", "Water held", AREAL_MASS, np.ravel([each.water for each in periods])),
    ]


def add_glaser_diagram(result: Result, shown: Snapshot) -> None:
    wall, title = shown.wall, f"Glaser diagram {shown.when}"
    wet = [pressure if water else None for pressure, water in zip(shown.pressures, shown.water, strict=True)]
    columns = [*node_columns(wall, shown.temperatures, [shown]), Column("wet", "Wet", VAPOUR_PRESSURE, wet)]
    result.tables["glaser"] = Table(title, columns, chart_only=True)
    airs = [
        Column("when", "When", TEXT, [shown.when]),
        Column("outside", "Outside", TEMPERATURE, [shown.outside]),
        Column("inside", "Inside", TEMPERATURE, [shown.inside]),
    ]
    result.tables["glaser_airs"] = Table("The temperatures of the Glaser diagram", airs, chart_only=True)
    faces = np.array(wall.cumulative_sd)[wall.faces]
    bands = [
        Column("name", "Layer", TEXT, [f"{layer.place + 1}. {layer.name}" for layer in wall.layers]),
        Column("start", "From", EQUIVALENT_AIR_THICKNESS, faces[:-1]),
        Column("end", "To", EQUIVALENT_AIR_THICKNESS, faces[1:]),
    ]
    result.tables["glaser_layers"] = Table("The layers of the Glaser diagram", bands, chart_only=True)
    result.charts.append(Chart("glaser", title, *_AXES, (*_CURVES, _WET) if any(shown.water) else _CURVES))


def add_section(result: Result, inputs: CondensationInputs) -> None:
    """At the time of the result's Glaser diagram."""
    construction, wall = inputs.construction, inputs.vapour_wall()
    nodes: Any = result.tables["glaser"]
    airs: Any = result.tables["glaser_airs"]
    when, outside, inside = (airs[name][0] for name in ("when", "outside", "inside"))
    shown = Snapshot(wall, when, outside, inside, nodes["vapour_pressure"], nodes["condensate"].tolist())
    conditions = "The climates are those of DIN 4108-3." if inputs.method == "din4108" else conditions_of(inputs)
    tables = layer_tables(construction, wall.assembly)
    tables["construction"] = with_vapour_figures(tables["construction"], wall, conditions, "R, μ and sd")
    result.tables |= tables
    sections = section_drawings(construction, wall.assembly, inputs.lies_as, shown.title, shown.section_temperatures)
    result.drawings += map(shown.drawn_on, sections)
