"""The loop through time. Its records are those of `layout`. Coefficients come from the last step's temperatures.

Each face is linear in the air and the radiant node of the zones that its slab touches. That leaves two equations for
each zone, which are solved together, down to one for the room's air: conductance · T = inflow + plant.
Node 2z is the air of zone z, and node 2z + 1 its radiant node.
"""

from typing import Any

import numpy as np

from calculators.physics.compiling import kernel
from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.room import layout
from calculators.physics.room.layout import ADIABATIC, HELD, IN_ZONE, NO_ZONE, OUTDOORS

Record = Any

_LEAST_CONVECTION = 0.1
_LEAST_CONDUCTANCE_SHARE = 0.2  # of a glazing's at 0 °C, far below the range in which it is linear
_CUBE_ROOT_BIAS = 0x2A9F7893782DA1CE  # two thirds of the bits of 1.0, less what evens out the error
_NO_DIFFERENCE = 1e-12  # K
_RADIANT_TIE = 1e-9  # W/K to the air, for a radiant node that no face sees


@kernel
def run(
    room: Record,
    slabs: np.ndarray,
    faces: np.ndarray,
    modes: np.ndarray,
    nodes: np.ndarray,
    air_capacities: np.ndarray,
    hours: np.ndarray,
    zone_hours: np.ndarray,
    opening_hours: np.ndarray,
    heating_setpoints: np.ndarray,
    boundaries: np.ndarray,
    sunlight: np.ndarray,
    means: np.ndarray,
    first_hour: int,
    last_hour: int,
) -> None:
    """Advance the state in `faces`, `modes` and `nodes`, and write each hour's column of `means`."""
    steps, count = heating_setpoints.shape[1], len(nodes)
    matrix, inflow, total = np.empty((count, count)), np.empty(count), np.zeros(len(means))
    for hour in range(first_hour, last_hour):
        before, now = hours[hour - 1], hours[hour]
        _start_hour(faces, sunlight, zone_hours, hour)
        for step in range(steps):
            share = (step + 0.5) / steps
            outdoors = before.air_temperature + share * (now.air_temperature - before.air_temperature)
            sky = before.sky_temperature + share * (now.sky_temperature - before.sky_temperature)
            per_flow = room.air_heat / (outdoors - ABSOLUTE_ZERO)
            ventilation = per_flow * now.ventilation

            _add_air(matrix, inflow, nodes, air_capacities, zone_hours, hour, per_flow, outdoors)
            matrix[0, 0] += ventilation + room.thermal_bridges
            inflow[0] += (ventilation + room.thermal_bridges) * outdoors
            _add_slabs(matrix, inflow, slabs, faces, modes, nodes, boundaries, hour, outdoors, sky)
            _eliminate(matrix, inflow)
            setpoints = heating_setpoints[hour, step], now.cooling_setpoint
            air, heating, cooling, opened = _control(
                matrix[0, 0], inflow[0], room, setpoints, opening_hours, hour, per_flow, outdoors
            )

            total[layout.STORED] -= air_capacities[0] * (air - nodes[0])
            _substitute(matrix, inflow, air, nodes)
            _advance_slabs(slabs, faces, modes, nodes, outdoors, sky, total)
            total[layout.HEATING] += heating
            total[layout.COOLING] -= cooling
            total[layout.OPENED_WINDOWS] += opened * (outdoors - air)
            total[layout.VENTILATION] += ventilation * (outdoors - air)
            total[layout.THERMAL_BRIDGES] += room.thermal_bridges * (outdoors - air)
            for zone in range(count // 2):
                leaked = per_flow * zone_hours[hour, zone].infiltration * (outdoors - nodes[2 * zone])
                total[layout.OTHER_INFLOW if zone else layout.INFILTRATION] += leaked
                total[layout.AIR_TEMPERATURES + zone] += nodes[2 * zone]
        for row in range(len(total)):
            means[row, hour], total[row] = total[row] / steps, 0.0


@kernel
def _start_hour(faces: np.ndarray, sunlight: np.ndarray, zone_hours: np.ndarray, hour: int) -> None:
    for slab in range(len(faces)):
        for end in range(2):
            face = faces[slab, end]
            face.source = sunlight[slab, end, hour]
            if face.zone != NO_ZONE:
                face.source += face.radiant_share * zone_hours[hour, face.zone].radiant_gains


@kernel
def _add_air(
    matrix: np.ndarray,
    inflow: np.ndarray,
    nodes: np.ndarray,
    capacities: np.ndarray,
    zone_hours: np.ndarray,
    hour: int,
    per_flow: float,
    outdoors: float,
) -> None:
    """Begin the equations with each zone's air alone."""
    for row in range(len(nodes)):
        for column in range(len(nodes)):
            matrix[row, column] = 0.0
    for zone in range(len(capacities)):
        air, radiant, given = 2 * zone, 2 * zone + 1, zone_hours[hour, zone]
        leak = per_flow * given.infiltration
        matrix[air, air] = capacities[zone] + leak + _RADIANT_TIE
        matrix[air, radiant] = matrix[radiant, air] = -_RADIANT_TIE
        matrix[radiant, radiant] = _RADIANT_TIE
        inflow[air] = capacities[zone] * nodes[air] + leak * outdoors + given.convective_gains
        inflow[radiant] = 0.0


@kernel
def _add_slabs(
    matrix: np.ndarray,
    inflow: np.ndarray,
    slabs: np.ndarray,
    faces: np.ndarray,
    modes: np.ndarray,
    nodes: np.ndarray,
    boundaries: np.ndarray,
    hour: int,
    outdoors: float,
    sky: float,
) -> None:
    for index in range(len(slabs)):
        slab, outer, inner = slabs[index], faces[index, 0], faces[index, 1]
        at_outer = at_inner = 0.0
        for mode in range(slab.first_mode, slab.end_of_modes):
            at_outer += modes[mode].outer_recall * modes[mode].lag
            at_inner += modes[mode].inner_recall * modes[mode].lag
        outer.memory, inner.memory = at_outer, at_inner

        boundary = boundaries[slab.boundary_row, hour]
        _inside_coefficients(inner, nodes[2 * inner.zone], nodes[2 * inner.zone + 1])
        if slab.beyond == OUTDOORS:
            _outside_coefficients(outer, slab.sky_share, boundary, outdoors, sky)
        elif slab.beyond == IN_ZONE:
            _inside_coefficients(outer, nodes[2 * outer.zone], nodes[2 * outer.zone + 1])
        _solve_slab(slab, outer, inner, boundary, outdoors, sky)

        _add_face(matrix, inflow, slab.area, inner)
        if slab.beyond == IN_ZONE:
            _add_face(matrix, inflow, slab.area, outer)
            _add_response(matrix, slab.area * inner.cross, inner, outer)
            _add_response(matrix, slab.area * outer.cross, outer, inner)


@kernel
def _inside_coefficients(face: Record, air: float, radiant: float) -> None:
    """Walton's convection, and radiation to Carroll's node."""
    if not face.is_fixed:
        excess = face.temperature - air
        factor = face.helped if excess * face.upward > 0 else face.hindered
        face.convection = max(factor * _cube_root(abs(excess) + _NO_DIFFERENCE), _LEAST_CONVECTION)
        face.radiation = face.radiance * max((face.temperature + radiant) / 2 - ABSOLUTE_ZERO, 0.0) ** 3


@kernel
def _cube_root(value: float) -> float:
    """Within 3e-5, and far quicker than the library's. It starts from a third of the bits, roughly a logarithm."""
    root = np.int64(np.float64(value).view(np.int64) // 3 + _CUBE_ROOT_BIAS).view(np.float64)
    cube = root * root * root
    return root * (cube + 2 * value) / (2 * cube + value)  # Halley's step


@kernel
def _outside_coefficients(face: Record, sky_share: float, convection: float, outdoors: float, sky: float) -> None:
    """Here `convection` is all that goes to the air's temperature, and `radiation` what goes to the sky's."""
    if not face.is_fixed:
        face.convection = convection + (1 - sky_share) * face.radiance * _mean_cube(face.temperature, outdoors)
        face.radiation = sky_share * face.radiance * _mean_cube(face.temperature, sky)


@kernel
def _mean_cube(first: float, second: float) -> float:
    """(a⁴ − b⁴)/(4 (a − b)), in kelvins."""
    a, b = max(first - ABSOLUTE_ZERO, 0.0), second - ABSOLUTE_ZERO
    return (a * a + b * b) * (a + b) / 4


@kernel
def _solve_slab(slab: Record, outer: Record, inner: Record, held: float, outdoors: float, sky: float) -> None:
    """Set `free`, `own` and `cross` of both faces, from their two heat balances."""
    through = slab.conductance + slab.conductance_slope * (outer.temperature + inner.temperature) / 2
    through = slab.present_conductance = max(through, _LEAST_CONDUCTANCE_SHARE * slab.conductance)
    link = through - slab.cross_storage
    at_inner = through + inner.storage + inner.convection + inner.radiation
    into_inner = (
        inner.source - inner.memory + inner.storage * inner.temperature + slab.cross_storage * outer.temperature
    )
    if slab.beyond == HELD:
        inner.own = 1 / at_inner
        outer.free, inner.free = held, inner.own * (into_inner + link * held)
    elif slab.beyond == ADIABATIC:
        inner.own = outer.cross = 1 / (at_inner - link)
        outer.free = inner.free = inner.own * into_inner
    else:
        at_outer = through + outer.storage + outer.convection + outer.radiation
        into_outer = outer.source - outer.memory + outer.storage * outer.temperature
        into_outer += slab.cross_storage * inner.temperature
        if slab.beyond == OUTDOORS:
            into_outer += outer.convection * outdoors + outer.radiation * sky
        inverse = 1 / (at_outer * at_inner - link * link)
        outer.own, inner.own = at_inner * inverse, at_outer * inverse
        outer.cross = inner.cross = link * inverse
        outer.free = outer.own * into_outer + outer.cross * into_inner
        inner.free = inner.own * into_inner + inner.cross * into_outer


@kernel
def _add_face(matrix: np.ndarray, inflow: np.ndarray, area: float, face: Record) -> None:
    air, radiant = 2 * face.zone, 2 * face.zone + 1
    to_air, to_radiant = area * face.convection, area * face.radiation
    matrix[air, air] += to_air * (1 - face.own * face.convection)
    matrix[radiant, radiant] += to_radiant * (1 - face.own * face.radiation)
    matrix[air, radiant] -= to_air * face.own * face.radiation
    matrix[radiant, air] -= to_air * face.own * face.radiation
    inflow[air] += to_air * face.free
    inflow[radiant] += to_radiant * face.free


@kernel
def _add_response(matrix: np.ndarray, response: float, giver: Record, taker: Record) -> None:
    """The heat that `giver` hands its nodes because those of `taker`, the other face, have warmed it."""
    row, column = 2 * giver.zone, 2 * taker.zone
    matrix[row, column] -= response * giver.convection * taker.convection
    matrix[row, column + 1] -= response * giver.convection * taker.radiation
    matrix[row + 1, column] -= response * giver.radiation * taker.convection
    matrix[row + 1, column + 1] -= response * giver.radiation * taker.radiation


@kernel
def _eliminate(matrix: np.ndarray, inflow: np.ndarray) -> None:
    """From the last node to the first. The matrix is positive definite, so it needs no pivoting."""
    for last in range(len(inflow) - 1, 0, -1):
        for row in range(last):
            factor = matrix[row, last] / matrix[last, last]
            inflow[row] -= factor * inflow[last]
            for column in range(last):
                matrix[row, column] -= factor * matrix[last, column]


@kernel
def _substitute(matrix: np.ndarray, inflow: np.ndarray, air: float, nodes: np.ndarray) -> None:
    nodes[0] = air
    for row in range(1, len(nodes)):
        rest = inflow[row]
        for column in range(row):
            rest -= matrix[row, column] * nodes[column]
        nodes[row] = rest / matrix[row, row]


@kernel
def _control(
    conductance: float,
    inflow: float,
    room: Record,
    setpoints: tuple[float, float],
    opening_hours: np.ndarray,
    hour: int,
    per_flow: float,
    outdoors: float,
) -> tuple[float, float, float, float]:
    """The air's temperature, the heating, the cooling and the conductance of the opened windows.

    A set-point that is off is infinite. Windows and the cooling act in the order of the temperatures that they hold,
    and no window is opened against the heating.
    """
    lowest, highest = setpoints
    if inflow < conductance * lowest:
        heating = min(conductance * lowest - inflow, room.heating_capacity)
        return (inflow + heating) / conductance, heating, 0.0, 0.0
    cooling = opened = 0.0
    openings = opening_hours.shape[1]
    for index in range(openings + 1):
        held = max(opening_hours[hour, index].above, lowest, outdoors) if index < openings else np.inf
        if highest < held:
            removed = min(max(inflow - conductance * highest, 0.0), room.cooling_capacity - cooling)
            cooling, inflow = cooling + removed, inflow - removed
        if inflow > conductance * held:
            more = min((inflow - conductance * held) / (held - outdoors), per_flow * opening_hours[hour, index].flow)
            opened, conductance, inflow = opened + more, conductance + more, inflow + more * outdoors
    return inflow / conductance, 0.0, cooling, opened


@kernel
def _advance_slabs(
    slabs: np.ndarray,
    faces: np.ndarray,
    modes: np.ndarray,
    nodes: np.ndarray,
    outdoors: float,
    sky: float,
    total: np.ndarray,
) -> None:
    for index in range(len(slabs)):
        slab, outer, inner = slabs[index], faces[index, 0], faces[index, 1]
        at_inner = inner.convection * nodes[2 * inner.zone] + inner.radiation * nodes[2 * inner.zone + 1]
        at_outer = 0.0
        if slab.beyond == IN_ZONE:
            at_outer = outer.convection * nodes[2 * outer.zone] + outer.radiation * nodes[2 * outer.zone + 1]
        outer_rise = outer.free + outer.own * at_outer + outer.cross * at_inner - outer.temperature
        inner_rise = inner.free + inner.own * at_inner + inner.cross * at_outer - inner.temperature
        outer.temperature += outer_rise
        inner.temperature += inner_rise
        for number in range(slab.first_mode, slab.end_of_modes):
            mode = modes[number]
            mode.lag = mode.ratio * mode.lag + mode.outer_shape * outer_rise + mode.inner_shape * inner_rise

        inwards = slab.present_conductance * (outer.temperature - inner.temperature)
        if inner.zone == 0:
            kept = inner.storage * inner_rise + slab.cross_storage * outer_rise + inner.memory
            total[slab.term] += slab.area * (inwards - kept)
            total[layout.FACE_TEMPERATURE] += inner.area_share * inner.temperature
        if slab.beyond == OUTDOORS:
            taken = outer.convection * (outdoors - outer.temperature) + outer.radiation * (sky - outer.temperature)
            total[layout.OTHER_INFLOW] += slab.area * taken
        elif slab.beyond != IN_ZONE:
            kept = outer.storage * outer_rise + slab.cross_storage * inner_rise + outer.memory
            total[layout.OTHER_INFLOW] += slab.area * (inwards + kept)
