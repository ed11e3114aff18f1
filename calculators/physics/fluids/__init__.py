"""A fluid's properties along one isobar, by five models behind one interface. Temperatures are in kelvins here.

The models are `coolprop.CoolPropModel`, `glycol.GlycolModel`, `ghajar.GhajarModel`, and `own_data.ConstantModel` and
`TableModel`.
"""

from calculators.physics.fluids.base import FluidModel, States

__all__ = ["FluidModel", "States"]
