"""From a fluid's record to the model of its properties."""

import math

import numpy as np

from calculators.errors import InputError
from calculators.messages import say
from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.fluids import FluidModel
from calculators.physics.fluids.base import model_named, pascals
from calculators.physics.fluids.coolprop import CoolPropModel
from calculators.physics.fluids.ghajar import GhajarModel
from calculators.physics.fluids.glycol import GlycolModel
from calculators.physics.fluids.own_data import ConstantModel, TableModel
from calculators.records import Fluid

_SAME_PRESSURE = 1e-3  # room for a pressure rounded in other units
_ATMOSPHERE = 101_325.0


def along_isobar(fluid: Fluid, pressure: float | None) -> FluidModel:
    """A model for one thread's use. Refusals name the field `pressure` or a part of `fluid`."""
    if fluid.model == "constant":
        assert fluid.density and fluid.specific_heat and fluid.viscosity and fluid.conductivity
        properties = fluid.density, fluid.specific_heat, fluid.viscosity, fluid.conductivity
        return ConstantModel(*properties, fluid.expansion_coefficient or 0.0)
    if fluid.model == "table":
        return _tabulated(fluid, pressure)
    if fluid.glycol:
        if fluid.mass_fraction is None:
            raise InputError.of(fluid.omissions()).under("fluid")
        return GlycolModel(fluid.glycol, fluid.mass_fraction, pressure or _ATMOSPHERE)
    if pressure is None:
        raise InputError("This is required for a fluid of the model " + model_named(fluid.model) + ".", "pressure")
    model = CoolPropModel if fluid.model == "coolprop" else GhajarModel
    try:
        return model(fluid.substance or "", pressure)
    except InputError as error:
        raise (error.under("fluid") if error.problems[0].field == "substance" else error) from None


def source_of_pressure(fluid: Fluid) -> str:
    """For the assumption, where no pressure was given and the model has one."""
    return "that of the table" if fluid.model == "table" else "the standard atmosphere"


def _tabulated(fluid: Fluid, pressure: float | None) -> TableModel:
    assert fluid.table is not None and fluid.pressure is not None
    if pressure is not None and not math.isclose(pressure, fluid.pressure, rel_tol=_SAME_PRESSURE):
        message = say(
            "{table} holds at {own} only, not at {given}.",
            table=TableModel.name,
            own=pascals(fluid.pressure),
            given=pascals(pressure),
        )
        raise InputError(message, "pressure")
    table = fluid.table
    kelvins = np.array(table.temperature) - ABSOLUTE_ZERO
    try:
        return TableModel(
            fluid.pressure, kelvins, table.density, table.specific_heat, table.viscosity, table.conductivity
        )
    except InputError as error:
        raise error.under("fluid.table") from None
