"""The kernels of the layered water. Importing this module loads numba.

A step is `circulate` for each circuit, and then `settle` once. `volume_for` finds the flow that carries a given heat.

    heat = circulate(layers, state, inlet_height, outlet_height, volume, inlet_temperature)
    lid_loss, ground_loss = settle(layers, exchange, state, air_temperature)

`layers` and `exchange` come from a `Model`. All numbers are floats. Volumes are in m³ and heats in J, for the step.
"""

import numpy as np

from calculators.physics.compiling import kernel
from calculators.physics.stores.mesh import HATS
from calculators.physics.stores.model import HEAT_CAPACITY, Exchange, Layers, State

# The rows of a state's `work`. In a layer, T = LOW + x (SLOPE + x CURVE), where x runs from 0 to 1 by volume.
_LOW, _SLOPE, _CURVE, _SUM, _SPARE = range(5)
_HALVINGS = 45


@kernel
def temperature_at(layers: Layers, state: State, height: float) -> float:
    """At a port or a sensor: linear between the layers' centres, and constant beyond."""
    water = state.water
    place = min(max(height / layers.thickness - 0.5, 0.0), len(water) - 1.0)
    below = min(int(place), len(water) - 2)
    return float(water[below] + (place - below) * (water[below + 1] - water[below]))


@kernel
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
    _fit_parabolas(layers, state, min(first, last), max(first, last))
    water, work, edges, per_volume = state.water, state.work, layers.edges, layers.per_volume

    # From the outlet upstream: what crosses each boundary is the water that lay within `volume` of it.
    up = 1 if inlet > outlet else -1
    at, heat_below, source = outlet, _heat_below(layers, work, last, outlet), last
    at_inlet = _heat_below(layers, work, first, inlet)
    drawn = leaving = 0.0
    for layer in range(last, first + up, up):
        reach = at + up * volume
        beyond = up * (reach - inlet)
        if beyond >= 0.0:
            crossing = up * (at_inlet - heat_below) + beyond * inlet_temperature
        else:
            while source != first and up * (reach - edges[source + (up > 0)]) > 0.0:
                source += up
            crossing = up * (_heat_below(layers, work, source, reach) - heat_below)
        if layer == last:
            drawn = crossing
        else:
            water[layer - up] += (crossing - leaving) * per_volume[layer - up]
        leaving = crossing
        at, heat_below = edges[layer + (up > 0)], work[_SUM, layer + (up > 0)]
    water[first] += (volume * inlet_temperature - leaving) * per_volume[first]
    return HEAT_CAPACITY * (volume * inlet_temperature - drawn)


@kernel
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
    _fit_parabolas(layers, state, min(first, last), max(first, last))
    work, edges = state.work, layers.edges
    up, sign = (1 if inlet > outlet else -1), (1.0 if heat > 0.0 else -1.0)
    at_outlet, most = _heat_below(layers, work, last, outlet), min(most, abs(inlet - outlet))

    def suffices(layer: int, volume: float) -> bool:
        at = outlet + up * volume
        carried = volume * inlet_temperature - up * (_heat_below(layers, work, layer, at) - at_outlet)
        x = (at - edges[layer]) * layers.per_volume[layer]
        arriving = work[_LOW, layer] + x * (work[_SLOPE, layer] + x * work[_CURVE, layer])
        return bool(sign * HEAT_CAPACITY * carried >= abs(heat) or sign * (inlet_temperature - arriving) <= 0.0)

    low = 0.0
    for layer in range(last, first + up, up):
        high = min(up * (edges[layer + (up > 0)] - outlet), most)
        if high > low and suffices(layer, low):
            break
        if high > low and suffices(layer, high):
            for _ in range(_HALVINGS):
                middle = (low + high) / 2
                low, high = (low, middle) if suffices(layer, middle) else (middle, high)
            return high
        low = max(low, high)
    return low


@kernel
def settle(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> tuple[float, float]:
    """The rest of a step: the ground, the lid, conduction and mixing. Returns the losses by lid and by ground."""
    lid_loss = ground_loss = 0.0
    for _ in range(exchange.parts):
        ground_loss += _exchange_with_ground(layers, exchange, state, air_temperature)
        lid_loss += cool_and_conduct(layers, exchange, state, air_temperature)
    return lid_loss, ground_loss


@kernel
def cool_and_conduct(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> float:
    """Mix, take the lid's loss, which is returned, conduct implicitly, and mix again."""
    water, top = state.water, len(state.water) - 1
    mix(layers, state)
    loss = exchange.lid * (water[top] - air_temperature)
    water[top] -= loss * layers.per_volume[top]
    carried = 0.0
    for layer in range(top + 1):
        carried = water[layer] = exchange.pivots[layer] * water[layer] + exchange.from_below[layer] * carried
    for layer in range(top - 1, -1, -1):
        carried = water[layer] = water[layer] + exchange.from_above[layer] * carried
    mix(layers, state)
    return float(HEAT_CAPACITY * loss)


@kernel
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
            mean = heat / volume
            for pooled in range(low, layer + 1):
                water[pooled] = mean
        layer += 1


@kernel
def _exchange_with_ground(layers: Layers, exchange: Exchange, state: State, air_temperature: float) -> float:
    """Step each mode exactly, with the wall and the air held. The water gives the step's mean heat flow."""
    water, modes, work = state.water, state.modes, state.work
    excess, taken, lost = work[_LOW], work[_SLOPE], work[_SPARE]
    for hat in range(HATS):
        excess[hat] = taken[hat] = 0.0
    for layer in range(len(water)):
        lost[layer] = 0.0
        for hat in range(HATS):
            excess[hat] += exchange.fit_by_layer[layer, hat] * (water[layer] - exchange.deep_temperature)
    excess[HATS] = air_temperature - exchange.deep_temperature
    for mode in range(len(modes)):
        for hat in range(HATS):
            taken[hat] -= exchange.relief[mode, hat] * modes[mode]
        modes[mode] *= exchange.decay[mode]
    for source in range(HATS + 1):
        for hat in range(HATS):
            taken[hat] += exchange.direct[source, hat] * excess[source]
        for mode in range(len(modes)):
            modes[mode] += exchange.drive[source, mode] * excess[source]
    loss = 0.0
    for hat in range(HATS):
        loss += taken[hat]
        for layer in range(len(water)):
            lost[layer] += exchange.fit[hat, layer] * taken[hat]
    for layer in range(len(water)):
        water[layer] -= lost[layer] * layers.per_volume[layer]
    return HEAT_CAPACITY * loss


@kernel
def _locate(layers: Layers, height: float) -> tuple[float, int]:
    """The volume below a height, and the layer in which it lies."""
    constant, linear, square = layers.area_terms
    layer = min(max(int(height / layers.thickness), 0), len(layers.volumes) - 1)
    return height * (constant + height * (linear / 2 + height * square / 3)), layer


@kernel
def _heat_below(layers: Layers, work: np.ndarray, layer: int, volume: float) -> float:
    """The running sum of heat up to a volume that ends within `layer`."""
    within = volume - layers.edges[layer]
    x = within * layers.per_volume[layer]
    mean = work[_LOW, layer] + x * (0.5 * work[_SLOPE, layer] + x * (1 / 3) * work[_CURVE, layer])
    return float(work[_SUM, layer] + within * mean)


@kernel
def _fit_parabolas(layers: Layers, state: State, lowest: int, highest: int) -> None:
    """Give each layer a parabola with its mean and no new extreme (Colella and Woodward 1984), and sum the heat."""
    water, work, weights = state.water, state.work, layers.edge_weights
    count, edge = len(water), work[_SPARE]
    for at in range(count + 1):
        below, above = water[max(at - 1, 0)], water[min(at, count - 1)]
        cubic = weights[0, at] * water[max(at - 2, 0)] + weights[1, at] * below
        cubic += weights[2, at] * above + weights[3, at] * water[min(at + 1, count - 1)]
        edge[at] = min(max(cubic, min(below, above)), max(below, above))
    for layer in range(count):
        mean = water[layer]
        fall, rise = mean - edge[layer], edge[layer + 1] - mean
        # Neither end may lie more than twice as far from the mean as the other, or on the same side.
        fall, rise = (
            min(max(fall, min(2 * rise, 0.0)), max(2 * rise, 0.0)),
            min(max(rise, min(2 * fall, 0.0)), max(2 * fall, 0.0)),
        )
        work[_LOW, layer] = mean - fall
        work[_SLOPE, layer] = 4 * fall - 2 * rise
        work[_CURVE, layer] = 3 * (rise - fall)
    total = work[_SUM, lowest] = 0.0
    for layer in range(lowest, highest + 1):
        total += water[layer] * layers.volumes[layer]
        work[_SUM, layer + 1] = total
