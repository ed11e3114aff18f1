"""The kernels of the layered water. Importing this module loads numba.

A step is `circulate` for each circuit, and then `settle` once. `volume_for` finds the flow that carries a given heat.

    heat = circulate(layers, state, inlet_height, outlet_height, volume, inlet_temperature)
    lid_loss, ground_loss = settle(layers, exchange, state, air_temperature)

`layers` and `exchange` come from a `Model`. All numbers are floats. Volumes are in m³ and heats in J, for the step.

Within a layer the temperature is a parabola with the layer's mean and no new extreme (Colella and Woodward 1984). It
is known by how far it `falls` to the layer's foot and `rises` to its top. With x from 0 to 1, by volume:

    T = mean − fall + (4 fall − 2 rise) x + 3 (rise − fall) x²
"""

import math

import numpy as np

from calculators.physics.compiling import tight_kernel
from calculators.physics.stores.mesh import HATS
from calculators.physics.stores.model import HEAT_CAPACITY, Exchange, Layers, State

_MOST_ITERATIONS = 40
_LAST_CORRECTION = 1e-7  # of the volume. Newton's next would be rounding


@tight_kernel
def temperature_at(layers: Layers, state: State, height: float) -> float:
    """At a port or a sensor: linear between the layers' centres, and constant beyond."""
    water = state.water
    place = min(max(height / layers.thickness - 0.5, 0.0), len(water) - 1.0)
    below = min(int(place), len(water) - 2)
    return float(water[below] + (place - below) * (water[below + 1] - water[below]))


@tight_kernel
def circulate(
    layers: Layers, state: State, inlet_height: float, outlet_height: float, volume: float, inlet_temperature: float
) -> float:
    """Shift the water between two ports by `volume`, of any size. Returns the heat that this brings into the store.

    The mean temperature at the outlet is `inlet_temperature` − heat/(HEAT_CAPACITY × volume).
    """
    if volume <= 0.0 or inlet_height == outlet_height:
        return 0.0
    inlet, first = _locate(layers, inlet_height)
    outlet, last = _locate(layers, outlet_height)
    up, lowest, highest = 1 if inlet > outlet else -1, min(first, last), max(first, last)
    water, leaving = state.water, state.work[1, 1:]

    # What leaves a layer is the water within `volume` upstream of its exit. Mostly that lies in the layer itself.
    _leaving_from_within(layers, water, state.work[0], leaving, volume, up)
    layer = lowest
    while layer <= highest:
        exit_ = outlet if layer == last else layers.edges[layer + (up < 0)]
        leaving[layer] = _heat_upstream(layers, water, layer, exit_, inlet, volume, inlet_temperature, up)
        layer += 1
        if layer < highest and layers.volumes[layer] >= volume:  # and those above it are no smaller
            layer = highest

    state.work[1, 1 + first + up] = volume * inlet_temperature
    shifted, per_volume = water[lowest : highest + 1], layers.per_volume[lowest:]
    lost, gained = leaving[lowest:], state.work[1, 1 + lowest + up :]
    for index in range(len(shifted)):
        shifted[index] += (gained[index] - lost[index]) * per_volume[index]
    return float(HEAT_CAPACITY * (volume * inlet_temperature - leaving[last]))


@tight_kernel
def volume_for(
    layers: Layers,
    state: State,
    inlet_height: float,
    outlet_height: float,
    heat: float,
    inlet_temperature: float,
    most: float,
) -> float:
    """The volume, up to `most`, with which `circulate` brings `heat` into the store, or takes it out if negative.

    It ends early where the water that reaches the outlet would carry heat the wrong way.
    """
    if heat == 0.0 or most <= 0.0 or inlet_height == outlet_height:
        return 0.0
    inlet, first = _locate(layers, inlet_height)
    outlet, last = _locate(layers, outlet_height)
    up, sign = (1 if inlet > outlet else -1), (1.0 if heat > 0.0 else -1.0)
    volume, wanted, most = 0.0, abs(heat) / HEAT_CAPACITY, min(most, abs(inlet - outlet))
    for layer in range(last, first + up, up):
        end = min(up * (layers.edges[layer + (up > 0)] - outlet), most)
        room = end - volume
        if room <= 0.0:
            continue
        # After a further volume v, the useful difference between inlet and outlet is a + b v + c v².
        here, slope, curve = _ahead(layers, state.water, layer, outlet + up * volume, up)
        a, b, c = sign * (inlet_temperature - here), -sign * slope, -sign * curve
        if a <= 0.0:
            break
        runs_out = a + room * (b + room * c) < 0.0
        if runs_out:
            room = min(2 * a / (math.sqrt(max(b * b - 4 * a * c, 0.0)) - b), room)
        offered = _integral(a, b, c, room)
        if offered >= wanted:
            return volume + _integrated_to(a, b, c, wanted, room)
        if runs_out:
            return volume + room
        volume, wanted = end, wanted - offered
    return volume


@tight_kernel
def settle(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> tuple[float, float]:
    """The rest of a step: the ground, the lid, conduction and mixing. Returns the losses by lid and by ground."""
    lid_loss = ground_loss = 0.0
    for _ in range(exchange.parts):
        ground_loss += _exchange_with_ground(layers, exchange, state, air_temperature)
        lid_loss += cool_and_conduct(layers, exchange, state, air_temperature)
    return lid_loss, ground_loss


@tight_kernel
def cool_and_conduct(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> float:
    """Mix, take the lid's loss, which is returned, conduct implicitly, and mix again."""
    water, top = state.water, len(state.water) - 1
    mix(layers, state)
    loss = exchange.lid * (water[top] - air_temperature)
    water[top] -= loss * layers.per_volume[top]
    carried = 0.0
    for layer in range(top + 1):
        carried = water[layer] = exchange.from_below[layer] * carried + exchange.pivots[layer] * water[layer]
    for layer in range(top - 1, -1, -1):
        carried = water[layer] = water[layer] + exchange.from_above[layer] * carried
    mix(layers, state)
    return float(HEAT_CAPACITY * loss)


@tight_kernel
def mix(layers: Layers, state: State) -> None:
    """Pool neighbours until no layer is warmer than the one above: isotonic regression, weighted by volume."""
    water, volumes = state.water, layers.volumes
    layer = 1
    while layer < len(water):
        if water[layer] < water[layer - 1]:
            low, heat, volume = layer, water[layer] * volumes[layer], volumes[layer]
            while True:
                if low > 0 and water[low - 1] * volume > heat:
                    joining = low = low - 1
                elif layer + 1 < len(water) and water[layer + 1] * volume < heat:
                    joining = layer = layer + 1
                else:
                    break
                heat += water[joining] * volumes[joining]
                volume += volumes[joining]
            water[low : layer + 1] = heat / volume
        layer += 1


@tight_kernel
def _exchange_with_ground(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> float:
    """Step each mode exactly, with the wall and the air held. The water gives the step's mean heat flow."""
    water, modes, excess, taken = state.water, state.modes, state.work[0], state.work[1]
    for hat in range(HATS):
        wall = 0.0
        for layer in range(len(water)):
            wall += exchange.fit[hat, layer] * water[layer]
        excess[hat] = wall - exchange.deep_temperature
    excess[HATS] = air_temperature - exchange.deep_temperature
    loss = 0.0
    for hat in range(HATS):
        heat = 0.0
        for source in range(HATS + 1):
            heat += exchange.direct[hat, source] * excess[source]
        for mode in range(len(modes)):
            heat -= exchange.relief[hat, mode] * modes[mode]
        taken[hat] = heat
        loss += heat
    for mode in range(len(modes)):
        driven = exchange.decay[mode] * modes[mode]
        for source in range(HATS + 1):
            driven += exchange.drive[source, mode] * excess[source]
        modes[mode] = driven
    for layer in range(len(water)):
        lost = 0.0
        for hat in range(HATS):
            lost += exchange.fit[hat, layer] * taken[hat]
        water[layer] -= lost * layers.per_volume[layer]
    return HEAT_CAPACITY * loss


@tight_kernel
def _locate(layers: Layers, height: float) -> tuple[float, int]:
    """The volume below a height, and the layer in which it lies."""
    constant, linear, square = layers.area_terms
    layer = min(max(int(height / layers.thickness), 0), len(layers.volumes) - 1)
    return height * (constant + height * (linear * 0.5 + height * square * (1 / 3))), layer


@tight_kernel
def _leaving_from_within(
    layers: Layers, water: np.ndarray, tops: np.ndarray, leaving: np.ndarray, volume: float, up: int
) -> None:
    """For each layer between the lowest and the highest, the heat in the `volume` at its downstream end."""
    weights, count = layers.edge_weights, len(water)
    tops[0], tops[count - 2] = _top_of(weights, water, 0), _top_of(weights, water, count - 2)
    for at in range(count - 3):
        tops[at + 1] = _between(weights, at + 2, water[at], water[at + 1], water[at + 2], water[at + 3])
    for below in range(count - 2):
        mean, x = water[below + 1], volume * layers.per_volume[below + 1]
        fall, rise = _limited(mean - tops[below], tops[below + 1] - mean)
        near, far = (fall, rise) if up > 0 else (-rise, -fall)
        leaving[below + 1] = volume * (mean - (1 - x) * (near + x * (far - near)))


@tight_kernel
def _heat_upstream(
    layers: Layers, water: np.ndarray, layer: int, at: float, inlet: float, volume: float, entering: float, up: int
) -> float:
    """In the `volume` upstream of `at`, which lies in `layer`. Beyond the inlet, the water is what is `entering`."""
    left = min(volume, max(up * (inlet - at), 0.0))
    heat = (volume - left) * entering
    while left > 0.0 and 0 <= layer < len(water):
        edge = layers.edges[layer + (up > 0)]
        taken = min(left, up * (edge - at))
        if taken == layers.volumes[layer]:
            heat += taken * water[layer]
        else:
            here, slope, curve = _ahead(layers, water, layer, at, up)
            heat += _integral(here, slope, curve, taken)
        left, at, layer = left - taken, edge, layer + up
    return heat


@tight_kernel
def _ahead(layers: Layers, water: np.ndarray, layer: int, at: float, up: int) -> tuple[float, float, float]:
    """The layer's parabola as a + b v + c v², where v is the volume upstream of `at`."""
    fall = rise = 0.0
    if 0 < layer < len(water) - 1:
        foot, top = _top_of(layers.edge_weights, water, layer - 1), _top_of(layers.edge_weights, water, layer)
        fall, rise = _limited(water[layer] - foot, top - water[layer])
    scale, slope, curve = layers.per_volume[layer], 4 * fall - 2 * rise, 3 * (rise - fall)
    x = (at - layers.edges[layer]) * scale
    return water[layer] - fall + x * (slope + x * curve), up * scale * (slope + 2 * x * curve), scale * scale * curve


@tight_kernel
def _top_of(weights: np.ndarray, water: np.ndarray, layer: int) -> float:
    lower, higher = water[max(layer - 1, 0)], water[min(layer + 2, len(water) - 1)]
    return _between(weights, layer + 1, lower, water[layer], water[layer + 1], higher)


@tight_kernel
def _between(weights: np.ndarray, edge: int, lower: float, below: float, above: float, higher: float) -> float:
    """The temperature at a boundary: from a cubic through four layers, but within those of the two beside it."""
    cubic = weights[0, edge] * lower + weights[1, edge] * below + weights[2, edge] * above + weights[3, edge] * higher
    return float(min(max(cubic, min(below, above)), max(below, above)))


@tight_kernel
def _limited(fall: float, rise: float) -> tuple[float, float]:
    """Neither end may lie more than twice as far from the mean as the other, or on the same side of it."""
    return (
        min(max(fall, min(2 * rise, 0.0)), max(2 * rise, 0.0)),
        min(max(rise, min(2 * fall, 0.0)), max(2 * fall, 0.0)),
    )


@tight_kernel
def _integral(a: float, b: float, c: float, end: float) -> float:
    """Of a + b v + c v², from 0."""
    return end * (a + end * (b * 0.5 + end * c * (1 / 3)))


@tight_kernel
def _integrated_to(a: float, b: float, c: float, total: float, most: float) -> float:
    """Where that integral reaches `total`. Its parabola is positive and monotonic, so Newton's method is safe."""
    end = min(total / a, most)
    for _ in range(_MOST_ITERATIONS):
        slope = a + end * (b + end * c)
        if slope <= 0.0:
            break
        correction = (total - _integral(a, b, c, end)) / slope
        end = min(end + correction, most)
        if abs(correction) <= _LAST_CORRECTION * end:
            break
    return end
