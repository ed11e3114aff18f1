"""A room's steady loss to the outdoor air and the ground, in W/K."""

from collections.abc import Sequence

import numpy as np

from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.room.building import ROOM, Building, Use
from calculators.physics.room.slabs import Slab
from calculators.physics.room.weather import Weather

_TO_OUTDOORS = ("outdoors", "sheltered", "ground")


def heat_loss_coefficient(building: Building, slabs: Sequence[Slab], use: Use, weather: Weather) -> float:
    """Fabric, bridges and the mean air flows, without opened windows. Each space lies in series with its walls."""
    per_flow = weather.air_heat / (weather.mean_air_temperature - ABSOLUTE_ZERO)
    outwards = (use.infiltration * per_flow).mean(axis=1)
    outwards[ROOM] += (use.ventilation * per_flow).mean() + building.thermal_bridges
    from_room = np.zeros_like(outwards)
    for slab in slabs:
        if slab.outside in _TO_OUTDOORS:
            outwards[slab.inner.zone] += slab.area * slab.u_value
        elif slab.outside == "zone":
            from_room[slab.outer.zone] += slab.area * slab.u_value
    both = from_room + outwards
    return float(outwards[ROOM] + np.divide(from_room * outwards, both, out=np.zeros_like(both), where=both > 0).sum())
