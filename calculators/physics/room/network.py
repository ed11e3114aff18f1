"""A building, its use and its weather, laid out for the compiled loop, with the state that it has reached."""

from collections.abc import Hashable, Sequence
from functools import lru_cache

import numpy as np

from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.room import coefficients, layout
from calculators.physics.room.building import ROOM, Building, Use
from calculators.physics.room.ground import temperature_beyond
from calculators.physics.room.outcome import BALANCE_TERMS
from calculators.physics.room.setpoints import ramped
from calculators.physics.room.slabs import INNER_FACE, OUTER_FACE, Slab, slabs_of
from calculators.physics.room.sunlight import Absorbed, absorbed_sunlight
from calculators.physics.room.walls import MODE
from calculators.physics.room.weather import LOCAL_WIND, STEFAN_BOLTZMANN, Weather

_BEYOND = {
    "outdoors": layout.OUTDOORS,
    "sheltered": layout.OUTDOORS,
    "held": layout.HELD,
    "ground": layout.HELD,
    "adiabatic": layout.ADIABATIC,
    "zone": layout.IN_ZONE,
}
_ROOM_TEMPERATURE = 20.0  # for the density of the air indoors
_RADIANT_SHARE_OF_BLINDS = 0.5


class Network:
    def __init__(self, building: Building, use: Use, weather: Weather, steps: int) -> None:
        self.time_step, self.steps = 3600 / steps, steps
        self.parts, *records = _laid_out(building, self.time_step)
        self.slabs, self.faces, self.modes = (each.copy() for each in records)
        self.boundaries, self.slabs["boundary_row"] = _boundaries(self.parts, weather)
        self.light = absorbed_sunlight(building, self.parts, weather.sky)
        self.nodes = np.zeros(2 * len(building.zones))
        volumes = np.array([zone.volume for zone in building.zones], float)
        self.air_capacities = volumes * weather.air_heat / (_ROOM_TEMPERATURE - ABSOLUTE_ZERO) / self.time_step
        constants = (use.heating_capacity, use.cooling_capacity, building.thermal_bridges, weather.air_heat)
        self.room = np.array([constants], layout.ROOM_CONSTANTS)

        self.hours, self.zone_hours = _hour_records(use, weather), _zone_hour_records(use, self.light)
        self.opening_hours = np.zeros((weather.hours, len(use.opened_windows)), layout.OPENING_HOUR)
        for column, window in zip(self.opening_hours.T, sorted(use.opened_windows, key=lambda w: w.above), strict=True):
            column["flow"], column["above"] = window
        self.heating_setpoints = np.fmax(ramped(use.heating_setpoint, use.ramp, steps), -np.inf)
        self.means = np.empty((layout.AIR_TEMPERATURES + len(building.zones), weather.hours))
        self._start(weather)

    def run(self, first_hour: int, last_hour: int) -> None:
        from calculators.physics.room.step_kernels import run

        building = self.room[0], self.slabs, self.faces, self.modes, self.nodes, self.air_capacities
        drives = self.hours, self.zone_hours, self.opening_hours, self.heating_setpoints, self.boundaries
        run(*building, *drives, self.light.at_faces, self.means, first_hour, last_hour)

    @property
    def state(self) -> np.ndarray:
        """All that the next step depends on, in kelvins."""
        return np.concatenate([self.nodes, self.faces["temperature"].ravel(), self.modes["lag"]])

    @state.setter
    def state(self, state: np.ndarray) -> None:
        first, last = self.nodes.size, self.nodes.size + self.faces.size
        self.nodes[:], self.modes["lag"] = state[:first], state[last:]
        self.faces["temperature"] = state[first:last].reshape(-1, 2)

    def heat_content(self, state: np.ndarray) -> float:
        """Wh in the air and the walls. It is linear in the state, as follows from summing the filters over time."""
        slabs, modes = self.slabs, self.modes
        nodes, faces, lags = np.split(state, [self.nodes.size, self.nodes.size + self.faces.size])
        temperatures = faces.reshape(-1, 2)
        of_faces = ((self.faces["storage"] + slabs["cross_storage"][:, None]) * temperatures).sum(axis=1)
        owner = np.repeat(np.arange(len(slabs)), slabs["end_of_modes"] - slabs["first_mode"])
        outer, inner = temperatures[owner].T
        reached = modes["outer_shape"] * outer + modes["inner_shape"] * inner - lags
        of_modes = (modes["outer_recall"] + modes["inner_recall"]) / (1 - modes["ratio"]) * reached
        in_walls = (slabs["area"] * of_faces).sum() + (slabs["area"][owner] * of_modes).sum()
        return float(in_walls + (self.air_capacities * nodes[::2]).sum()) / self.steps

    def _start(self, weather: Weather) -> None:
        """A first guess: steady, between the mean outdoor temperature and the nearest that the plant allows."""
        outdoors = weather.air_temperature.mean()
        indoors = np.clip(outdoors, self.heating_setpoints[:, -1], self.hours["cooling_setpoint"]).mean()
        beyond = self.slabs["beyond"]
        held = self.boundaries.mean(axis=1)[self.slabs["boundary_row"]]
        self.nodes[:] = self.faces["temperature"] = indoors
        outer = self.faces["temperature"][:, OUTER_FACE]
        outer[:] = np.where(beyond == layout.HELD, held, np.where(beyond == layout.OUTDOORS, outdoors, indoors))


@lru_cache(maxsize=2)  # for the design days that follow a year
def _laid_out(building: Building, time_step: float) -> tuple[list[Slab], np.ndarray, np.ndarray, np.ndarray]:
    slabs = slabs_of(building, time_step)
    modes = np.concatenate([slab.wall.modes for slab in slabs], dtype=MODE)
    return slabs, _slab_records(slabs), _face_records(slabs, len(building.zones)), modes


def _boundaries(slabs: Sequence[Slab], weather: Weather) -> tuple[np.ndarray, list[int]]:
    """The hourly series beyond the outer faces, each once, and every slab's row among them."""
    rows: dict[Hashable, int] = {}
    series: list[np.ndarray] = []
    found = []
    for slab in slabs:
        key = slab.outside, coefficients.is_flat(slab.tilt), slab.rough, slab.held_temperature, slab.ground_swing
        if key not in rows:
            rows[key] = len(series)
            series.append(_boundary(slab, weather))
        found.append(rows[key])
    return np.array(series, float), found


def _boundary(slab: Slab, weather: Weather) -> np.ndarray:
    """A convection coefficient outdoors, and else a temperature."""
    if slab.outside == "outdoors":
        wind_speed = LOCAL_WIND[weather.terrain] * weather.wind_speed
        return coefficients.outside_convection(wind_speed, coefficients.is_flat(slab.tilt), slab.rough)
    if slab.outside == "ground":
        return temperature_beyond(slab.ground_swing, weather.year_of_air)[weather.month_of_hour]
    is_sheltered = slab.outside == "sheltered"
    return np.full(weather.hours, coefficients.SHELTERED_CONVECTION if is_sheltered else slab.held_temperature)


def _slab_records(slabs: Sequence[Slab]) -> np.ndarray:
    records = np.zeros(len(slabs), layout.SLAB)
    records["area"] = [slab.area for slab in slabs]
    records["conductance"] = [slab.wall.conductance for slab in slabs]
    records["conductance_slope"] = [slab.conductance_slope for slab in slabs]
    records["cross_storage"] = [slab.wall.storage[OUTER_FACE, INNER_FACE] for slab in slabs]
    records["sky_share"] = coefficients.sky_share(np.array([s.tilt if s.outside == "outdoors" else 180 for s in slabs]))
    records["beyond"] = [_BEYOND[slab.outside] for slab in slabs]
    counts = [len(slab.wall.modes) for slab in slabs]
    records["end_of_modes"] = np.cumsum(counts)
    records["first_mode"] = np.cumsum(counts) - counts
    records["term"] = [BALANCE_TERMS.index(slab.term) for slab in slabs]
    return records


def _face_records(slabs: Sequence[Slab], zones: int) -> np.ndarray:
    faces = [face for slab in slabs for face in slab.faces]
    records = np.zeros(len(faces), layout.FACE)
    records["storage"] = np.concatenate([slab.wall.storage.diagonal() for slab in slabs])
    records["zone"] = [layout.NO_ZONE if face.zone is None else face.zone for face in faces]
    records["is_fixed"] = [face.convection is not None for face in faces]
    records["convection"] = [face.convection or 0.0 for face in faces]
    records["radiation"] = [face.radiation for face in faces]
    records["upward"] = np.outer(np.cos(np.radians([slab.tilt for slab in slabs])), [1, -1]).ravel()
    records["helped"], records["hindered"] = coefficients.walton_factors(records["upward"])

    areas, emissivities = np.repeat([float(slab.area) for slab in slabs], 2), np.array([f.emissivity for f in faces])
    records["radiance"] = 4 * STEFAN_BOLTZMANN * emissivities
    for zone in range(zones):
        within = records["zone"] == zone
        records["radiance"][within] = coefficients.carroll_radiances(areas[within], emissivities[within])
        weights = emissivities[within] if (areas * emissivities)[within].any() else np.ones(within.sum())
        records["radiant_share"][within] = weights / (areas[within] * weights).sum()
        if zone == ROOM:
            records["area_share"][within] = areas[within] / areas[within].sum()
    return records.reshape(-1, 2)


def _hour_records(use: Use, weather: Weather) -> np.ndarray:
    records = np.empty(weather.hours, layout.HOUR)
    records["air_temperature"], records["sky_temperature"] = weather.air_temperature, weather.sky_temperature
    records["ventilation"], records["cooling_setpoint"] = use.ventilation, np.fmin(use.cooling_setpoint, np.inf)
    return records


def _zone_hour_records(use: Use, light: Absorbed) -> np.ndarray:
    records = np.empty(use.infiltration.shape[::-1], layout.ZONE_HOUR)
    records["infiltration"] = use.infiltration.T
    records["radiant_gains"] = _RADIANT_SHARE_OF_BLINDS * light.by_blinds.T
    records["convective_gains"] = (1 - _RADIANT_SHARE_OF_BLINDS) * light.by_blinds.T
    records["radiant_gains"][:, ROOM] += use.radiant_gains
    records["convective_gains"][:, ROOM] += use.convective_gains
    return records
