"""The fluid's properties along the isobar, in and around the layer, beside those of the other model if it has one."""

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.errors import InputError
from calculators.physics.convection.plate import Plate
from calculators.physics.fluids import FluidModel, States
from calculators.physics.fluids.coolprop import CoolPropModel
from calculators.physics.fluids.ghajar import GhajarModel
from calculators.physics.fluids.ghajar_constants import SUBSTANCES
from calculators.physics.fluids.glycol import GlycolModel
from calculators.physics.fluids.own_data import ConstantModel
from calculators.quantities import ABSOLUTE_ZERO, CONDUCTIVITY, DENSITY, NUMBER, SPECIFIC_HEAT, TEMPERATURE, VISCOSITY
from calculators.result import Column, Result, Table

_PROPERTIES = (
    ("density", "Density", DENSITY),
    ("specific_heat", "Specific heat", SPECIFIC_HEAT),
    ("viscosity", "Viscosity", VISCOSITY),
    ("conductivity", "Conductivity", CONDUCTIVITY),
    ("prandtl", "Prandtl number", NUMBER),
)
_LEGENDS: dict[type[FluidModel], str] = {CoolPropModel: "CoolProp", GlycolModel: "CoolProp", GhajarModel: "Ghajar 1979"}
_MARGIN = 0.25  # of the span shown
_NEAR_PEAK = 0.03  # of its temperature; a peak this near the layer is shown too
_MARGIN_POINTS, _PEAK_POINTS, _MOST_LAYER_POINTS, _OTHER_POINTS = 5, 21, 200, 36
_CLEAR_OF_SATURATION = 0.01  # K
_WIDE_RANGE = 30  # times; a property that varies more is drawn on a logarithmic axis


def add_properties(result: Result, model: FluidModel, plate: Plate) -> None:
    states = _in_and_around(model, plate)
    result.tables["properties"] = Table("Properties along the isobar", _columns(states), place="appendix")
    if isinstance(model, ConstantModel):
        return
    drawn = {"properties": _LEGENDS.get(type(model), "Table")}
    if other := _by_other_model(model, states.temperature):
        drawn["other_properties"] = other[0]
        result.tables["other_properties"] = Table(other[0], _columns(other[1]), chart_only=True)

    marked = {"Wall": plate.wall.temperature, "Bulk": plate.bulk.temperature}
    peak = model.pseudocritical_temperature
    if peak is not None and states.temperature[0] <= peak <= states.temperature[-1]:
        marked["Peak"] = np.array(peak)
    markers = [Marker("x", float(at) + ABSOLUTE_ZERO, label) for label, at in marked.items()]
    for name, label, kind in _PROPERTIES:
        values = getattr(states, name)
        series = [Series(key, "temperature", name, label=by, dashed=key != "properties") for key, by in drawn.items()]
        y = Axis(label, kind, log=bool(values.max() > _WIDE_RANGE * values.min()))
        result.charts.append(
            Chart(
                name, f"{label} along the isobar", Axis("Temperature", TEMPERATURE), y, series, markers, appendix=True
            )
        )


def _in_and_around(model: FluidModel, plate: Plate) -> States:
    count = len(plate.layer.temperature)
    kept = np.linspace(0, count - 1, min(count, _MOST_LAYER_POINTS)).round().astype(int)
    rows = [np.array(plate.layer.at(kept))]
    for side in _sides(model, *sorted((float(plate.wall.temperature), float(plate.bulk.temperature)))):
        try:
            rows.append(np.array(model.states(side)))
        except InputError:  # the margins are there for the eye alone
            continue
    joined = np.hstack(rows)
    return States(*joined[:, np.unique(joined[0], return_index=True)[1]])


def _sides(model: FluidModel, low: float, high: float) -> list[np.ndarray]:
    """The temperatures to show below and above the layer."""
    first, last, peak = low, high, model.pseudocritical_temperature
    around_peak = np.empty(0)
    if peak is not None and low - _NEAR_PEAK * peak <= peak <= high + _NEAR_PEAK * peak:
        first, last = min(low, peak), max(high, peak)
        if not low <= peak <= high:
            around_peak = peak + (last - first) * np.linspace(-1, 1, _PEAK_POINTS) ** 3
    margin = _MARGIN * (last - first)
    first, last = max(first - margin, model.limits[0], low / 2), min(last + margin, model.limits[1])
    if model.saturation and high < model.saturation[0]:
        last = min(last, model.saturation[0] - _CLEAR_OF_SATURATION)
    elif model.saturation:
        first = max(first, model.saturation[1] + _CLEAR_OF_SATURATION)
    shown = np.r_[np.linspace(first, low, _MARGIN_POINTS + 1), np.linspace(high, last, _MARGIN_POINTS + 1), around_peak]
    shown = shown[(first <= shown) & (shown <= last)]
    return [side for side in (shown[shown < low], shown[shown > high]) if side.size]


def _by_other_model(model: FluidModel, temperatures: np.ndarray) -> tuple[str, States] | None:
    """CoolProp beside Ghajar's equations or the reverse, where both hold."""
    if model.substance not in SUBSTANCES or model.pressure is None:
        return None
    try:
        other = (GhajarModel if isinstance(model, CoolPropModel) else CoolPropModel)(model.substance, model.pressure)
        held = temperatures[(other.limits[0] <= temperatures) & (temperatures <= other.limits[1])]
        if len(held) < 2:
            return None
        picked = np.linspace(0, len(held) - 1, min(len(held), _OTHER_POINTS)).round().astype(int)
        return _LEGENDS[type(other)], other.states(held[picked])
    except InputError:
        return None


def _columns(states: States) -> list[Column]:
    temperature = Column("temperature", "Temperature", TEMPERATURE, states.temperature + ABSOLUTE_ZERO)
    return [temperature, *(Column(name, label, kind, getattr(states, name)) for name, label, kind in _PROPERTIES)]
