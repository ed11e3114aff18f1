"""A second method for a room whose coefficients are frozen: all faces at once, by frequency, with no modes or steps.

It shares with the calculator only its description of the building, and the sunlight that each face absorbs.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from calculators.physics.conduction.wall import UniformLayer
from calculators.physics.room.building import Building, Face, Use
from calculators.physics.room.slabs import slabs_of
from calculators.physics.room.sunlight import absorbed_sunlight
from calculators.physics.room.weather import Weather
from calculators.room.inputs import RoomInputs
from calculators.room.model import Model

_INSIDE_CONVECTION, _INSIDE_RADIATION, _OUTSIDE = 2.5, 5.0, 17.0  # W/(m²·K)
_LEAKS = 18.0  # W/K, in place of air flows, whose density would vary
_MEMORY = 28 * 24  # hours for which the air remembers the plant
_ALIASES = 4


class Frozen(NamedTuple):
    """The first arguments of `simulate`."""

    building: Building
    use: Use
    weather: Weather


class Hourly(NamedTuple):
    air_temperatures: np.ndarray
    """Of each zone, without the plant's effect on any but the room."""
    heating: np.ndarray
    cooling: np.ndarray


def frozen(inputs: dict[str, object], hours: slice = slice(None)) -> Frozen:
    """A room without frames, blinds, ground or ramp, over some hours that then repeat."""
    model = Model.of(RoomInputs.parse(inputs))

    def fixed(face: Face) -> Face:
        if face.zone is None:
            return replace(face, convection=_OUTSIDE)
        return replace(face, convection=_INSIDE_CONVECTION, radiation=_INSIDE_RADIATION)

    building = Building(
        model.building.zones,
        [replace(s, outer=fixed(s.outer), inner=fixed(s.inner)) for s in model.building.surfaces],
        [
            replace(w, outer=fixed(w.outer), inner=fixed(w.inner), glazing=replace(w.glazing, conductance_slope=0.0))
            for w in model.building.windows
        ],
        _LEAKS,
    )
    use, weather, light = model.use(), model.weather, model.weather.sky.light
    cut: dict[str, Any] = {
        name: array[..., hours] for name, array in vars(use).items() if isinstance(array, np.ndarray)
    }
    use = replace(use, **cut | {name: 0 * cut[name] for name in ("infiltration", "ventilation")}, ramp=0.0)
    cut = {name: array[hours] for name, array in vars(light).items() if np.size(array) == weather.hours}
    series = {name: getattr(weather, name)[hours] for name in ("air_temperature", "sky_temperature", "wind_speed")}
    return Frozen(building, use, replace(weather, **series, sky=replace(weather.sky, light=replace(light, **cut))))


class _Part(NamedTuple):
    area: float
    layers: Sequence[UniformLayer]
    outside: str
    faces: tuple[Face, Face]
    held: float


class _Equations:
    """The unknowns are both faces of each part, and then the air and the radiant node of each zone. Rows are in W."""

    def __init__(self, building: Building, weather: Weather) -> None:
        self.parts = [
            _Part(s.area, s.wall.layers, s.outside, (s.outer, s.inner), s.held_temperature) for s in building.surfaces
        ]
        for w in building.windows:
            inner = replace(w.inner, emissivity=w.glazing.inner_emissivity)
            self.parts.append(_Part(w.area, [UniformLayer(1 / w.glazing.conductance)], "outdoors", (w.outer, inner), 0))
        self.air = 2 * len(self.parts)
        self.size = self.air + 2 * len(building.zones)
        self.capacities = [zone.volume * weather.air_heat / 293.15 for zone in building.zones]
        self.leaks = building.thermal_bridges

    def matrix(self, s: np.ndarray) -> np.ndarray:
        matrix = np.zeros((len(s), self.size, self.size), complex)
        for index, part in enumerate(self.parts):
            both = slice(2 * index, 2 * index + 2)
            matrix[:, both, both] = part.area * _admittances(part.layers, s)
            for row, face in enumerate(part.faces, 2 * index):
                assert face.convection
                if face.zone is None:
                    matrix[:, row, row] += part.area * face.convection
                    continue
                for node, coefficient in enumerate((face.convection, face.radiation), self.air + 2 * face.zone):
                    matrix[:, [row, node], [row, node]] += part.area * coefficient
                    matrix[:, [row, node], [node, row]] -= part.area * coefficient
            if part.outside in ("held", "adiabatic"):
                matrix[:, 2 * index] = 0
                matrix[:, 2 * index, both] = 1, -(part.outside == "adiabatic")
        for zone, capacity in enumerate(self.capacities):
            matrix[:, self.air + 2 * zone, self.air + 2 * zone] += s * capacity
        matrix[:, self.air, self.air] += self.leaks
        return matrix


def _admittances(layers: Sequence[UniformLayer], s: np.ndarray) -> np.ndarray:
    """The heat into both faces for their two temperatures, from the product of the transmission matrices."""
    product = np.broadcast_to(np.eye(2), (len(s), 2, 2))
    for layer in layers:
        root = np.sqrt(s * layer.resistance * layer.capacity) + 1e-30
        cosh, sinhc = np.cosh(root), np.sinh(root) / root
        own = np.array([[cosh, layer.resistance * sinhc], [s * layer.capacity * sinhc, cosh]])
        product = product @ own.transpose(2, 0, 1)
    (a, b), (_, d) = product.transpose(1, 2, 0)
    return np.array([[d / b, -1 / b], [-1 / b, a / b]]).transpose(2, 0, 1)


def by_frequency(room: Frozen, steps: int = 4) -> Hourly:
    """The floating room by Fourier's series. The plant is then added step by step, through the air's response to it."""
    equations = _Equations(room.building, room.weather)
    count = room.weather.hours * steps
    s = 2j * np.pi * np.fft.rfftfreq(count, 3600 / steps)
    drives = np.fft.rfft(_drives(room, equations, steps)).T[..., None]
    solved = np.linalg.solve(equations.matrix(s), drives)[:, equations.air :: 2, 0]
    air = np.fft.irfft(solved.T, count)

    plant = np.zeros(count)
    lowest, highest = (np.repeat(each, steps) for each in (room.use.heating_setpoint, room.use.cooling_setpoint))
    if not (np.isnan(lowest) & np.isnan(highest)).all():
        response = _response_to_plant(equations, steps)
        memory, floating = len(response), air[0].copy()
        history = np.zeros(2 * memory + count)
        for index, step in enumerate(range(-memory, count), memory):
            free = floating[step] + history[index - memory + 1 : index] @ response[:0:-1]
            air[0, step] = np.fmin(np.fmax(free, lowest[step]), highest[step])
            history[index] = plant[step] = (air[0, step] - free) / response[0]
    means = [
        series.reshape(*series.shape[:-1], -1, steps).mean(axis=-1) for series in (air, plant.clip(0), (-plant).clip(0))
    ]
    return Hourly(*means)


def _drives(room: Frozen, equations: _Equations, steps: int) -> np.ndarray:
    building, use, weather = room
    ends = np.append(weather.air_temperature[-1], weather.air_temperature)
    outdoors = np.interp((np.arange(weather.hours * steps) + 0.5) / steps, np.arange(len(ends)), ends)
    sunlight = absorbed_sunlight(building, slabs_of(building, 3600), weather.sky).at_faces
    emitting = np.array([part.area * part.faces[1].emissivity * (part.faces[1].zone == 0) for part in equations.parts])

    drives = np.zeros((equations.size, len(outdoors)))
    for index, part in enumerate(equations.parts):
        drives[2 * index : 2 * index + 2] = part.area * np.repeat(sunlight[index], steps, axis=1)
        drives[2 * index + 1] += np.repeat(use.radiant_gains, steps) * emitting[index] / emitting.sum()
        if part.outside in ("held", "adiabatic"):
            drives[2 * index] = part.held
        elif part.outside != "zone":
            drives[2 * index] += part.area * _OUTSIDE * outdoors
    drives[equations.air] = np.repeat(use.convective_gains, steps) + equations.leaks * outdoors
    return drives


def _response_to_plant(equations: _Equations, steps: int) -> np.ndarray:
    """The air's mean temperature in each step after one watt that lasts one step."""
    count = _MEMORY * steps
    turns = np.add.outer(np.arange(-_ALIASES, _ALIASES + 1), np.fft.rfftfreq(count))
    unit = np.eye(equations.size)[:, [equations.air]]
    exact = np.linalg.solve(equations.matrix(2j * np.pi * turns.ravel() * steps / 3600), unit)[:, equations.air, 0]
    return np.fft.irfft((exact.reshape(turns.shape) * np.sinc(turns) ** 2).sum(axis=0), count)
