"""The parts of the plant that only pits and tanks have, as the user describes them."""

from typing import Annotated

from pydantic import Field

from calculators.form_hints import only_when_input
from calculators.inputs import Inputs
from calculators.quantities import CONDUCTANCE, FRACTION, TEMPERATURE
from calculators.storage.layered_store import LAYERED_SHAPES

WITH_LAYERS = only_when_input("store.shape", tuple(LAYERED_SHAPES))
PLANT_FIELDS = ("network", "boiler", "collector_outlet_temperature")
"""The inputs of `storage` that spheres and hemispheres lack."""


class Network(Inputs):
    return_temperature: Annotated[float, TEMPERATURE(at_least=0, at_most=150)] | None = Field(
        None, description="By default 40 % of the way from the rooms' temperature to the supply."
    )
    loss_coefficient: Annotated[float, CONDUCTANCE(at_least=0, at_most=1e9)] = Field(
        0.0, description="Of all its pipes, from the mean of supply and return to the deep ground."
    )


class Boiler(Inputs):
    efficiency: Annotated[float, FRACTION(at_least=0.1, at_most=1.2)] = Field(0.95, description="Heat over fuel.")
