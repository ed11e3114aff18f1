"""A building through a periodic year, or through one day until it repeats."""

from collections.abc import Sequence

import numpy as np

from calculators.physics.check import Check
from calculators.physics.constants import HOURS_IN_YEAR
from calculators.physics.progress import Progress, no_progress
from calculators.physics.room import layout
from calculators.physics.room.building import ROOM, Building, Use
from calculators.physics.room.heat_loss import heat_loss_coefficient
from calculators.physics.room.network import Network
from calculators.physics.room.outcome import BALANCE_TERMS, Outcome, SurfaceFigures, WindowFigures
from calculators.physics.room.periodic import settle
from calculators.physics.room.slabs import INNER_FACE, Slab
from calculators.physics.room.sunlight import Absorbed
from calculators.physics.room.weather import Weather

UNMET = 0.2
"""K off a set-point."""

_YEAR_SETTLED, _MOST_YEARS = 0.01, 60
_DAY_SETTLED, _MOST_DAYS = 1e-5, 3000  # a day's gap is small beside what a heavy room has still to go
_LEAST_RUN_UP = 14 * 24  # hours
_RUN_UP_WITH_PLANT = 40 * 24  # between two set-points, a room forgets its start sooner
_TIME_CONSTANTS_OF_RUN_UP = 8
_WORK_BETWEEN_REPORTS = 2e7  # steps times slabs and modes: a fraction of a second
_BALANCE_LIMIT = 1e-4


def simulate(
    building: Building, use: Use, weather: Weather, steps_per_hour: int = 4, progress: Progress = no_progress
) -> Outcome:
    """`use` and `weather` have the same hours: those of a year, or of a day. Raises `periodic.Unsettled`.

    Only the room's surfaces may face another zone.
    """
    network = Network(building, use, weather, steps_per_hour)
    slabs, light, means = network.parts, network.light, network.means
    loss = heat_loss_coefficient(building, slabs, use, weather)
    at_once = max(24, int(_WORK_BETWEEN_REPORTS / steps_per_hour / (network.faces.size + network.modes.size)))

    def run_from(first: int = 0) -> None:
        for hour in range(first, weather.hours, at_once):
            progress(0.0 if first else hour / weather.hours)
            network.run(hour, min(hour + at_once, weather.hours))

    is_year = weather.hours == HOURS_IN_YEAR
    if is_year:
        run_from(weather.hours - _run_up(slabs, loss, use))
    tolerance, most = (_YEAR_SETTLED, _MOST_YEARS) if is_year else (_DAY_SETTLED, _MOST_DAYS)
    stored = settle(network, run_from, tolerance, most)

    areas = np.array([slab.area for slab in slabs])
    balance = dict(zip(BALANCE_TERMS, means, strict=False))
    balance["gains"] = use.convective_gains + use.radiant_gains
    in_room = areas * [slab.inner.zone == ROOM for slab in slabs]
    balance["sunlight"] = np.einsum("s,sh->h", in_room, light.at_faces[:, INNER_FACE]) + light.by_blinds[ROOM]
    air = means[layout.AIR_TEMPERATURES :]
    return Outcome(
        outside_temperature=weather.mean_air_temperature,
        air_temperature=air[ROOM],
        operative_temperature=(air[ROOM] + means[layout.FACE_TEMPERATURE]) / 2,
        space_temperatures={zone.name: series for zone, series in zip(building.zones[1:], air[1:], strict=True)},
        heating=balance["heating"],
        cooling=np.abs(balance["cooling"]),
        transmitted_solar=light.transmitted[ROOM],
        unmet_heating=air[ROOM] < network.heating_setpoints.mean(axis=1) - UNMET,
        unmet_cooling=air[ROOM] > use.cooling_setpoint + UNMET,
        balance=balance,
        surfaces=_surface_figures(building, slabs, light),
        windows=_window_figures(building, light),
        heat_loss_coefficient=loss,
        checks=[_energy_balance(balance, means[layout.OTHER_INFLOW], areas, light, stored), light.check],
    )


def _run_up(slabs: Sequence[Slab], heat_loss: float, use: Use) -> int:
    """The hours of the year's end that are run first. Too few would only cost a second whole year."""
    capacity = sum(slab.area * slab.wall.capacity for slab in slabs)
    of_room = _TIME_CONSTANTS_OF_RUN_UP * capacity / heat_loss / 3600 if heat_loss > 0 else np.inf
    if not (np.isnan(use.heating_setpoint).all() or np.isnan(use.cooling_setpoint).all()):
        of_room = min(of_room, _RUN_UP_WITH_PLANT)
    of_walls = _TIME_CONSTANTS_OF_RUN_UP * max(slab.wall.slowest for slab in slabs) / 3600
    return int(np.clip(max(of_room, of_walls), _LEAST_RUN_UP, HOURS_IN_YEAR / 2))


def _energy_balance(
    balance: dict[str, np.ndarray], other_inflow: np.ndarray, areas: np.ndarray, light: Absorbed, stored: float
) -> Check:
    """Of the whole building, at its outer faces, as a share of all the heat that flows in."""
    of_air = ("heating", "cooling", "gains", "infiltration", "ventilation", "opened_windows", "thermal_bridges")
    sunlight = np.einsum("s,seh->h", areas, light.at_faces) + light.by_blinds.sum(axis=0)
    # Most of the sunlight on an outer face leaves it at once, and is no gain.
    flows = np.array([*(balance[term] for term in of_air), sunlight + other_inflow])
    gains = max(np.abs(flows).sum() / 2, 1e-3 * areas.sum())
    return Check("energy balance", float((flows.sum() - stored) / gains), _BALANCE_LIMIT)


def _surface_figures(building: Building, slabs: Sequence[Slab], light: Absorbed) -> list[SurfaceFigures]:
    return [
        SurfaceFigures(surface.name, surface.inner.zone or ROOM, surface.area, slab.u_value, incident / 1000)
        for surface, slab, incident in zip(building.surfaces, slabs, light.incident, strict=False)
    ]


def _window_figures(building: Building, light: Absorbed) -> list[WindowFigures]:
    return [
        WindowFigures(
            window.name,
            window.inner.zone or ROOM,
            window.area,
            window.u_value,
            window.glazing.shgc,
            own.incident / 1000,
            own.unshaded / 1000,
            own.passed / 1000 * window.glass_area / window.area,
            int(own.closed.sum()),
        )
        for window, own in zip(building.windows, light.windows, strict=True)
    ]
