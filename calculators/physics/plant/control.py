"""The plant's control, hour by hour. Importing this module loads numba.

With ramp(x) = x/5 K, kept between 0 and 1, and the temperatures Tb, Tm and Tt at the ports when the hour begins:

1. The collectors draw from the bottom. Their gain is multiplied by ramp(highest − 5 − Tb), and the rest is dumped. The
   share ramp(outlet + 5 − Tt) of their water enters at the top, and the rest in the middle.
2. Direct supply draws from the top, and covers min((Tt − return)/(supply − return), 1) · ramp(Tt − return) of the load.
   The share ramp(return + 5 − Tm) comes back in the middle, and the rest at the bottom.
3. The heat pump covers what is left, up to its capacity. It cools water to To and returns it to the bottom. It takes
   the share ramp(Tm − To − 5) from the middle, and the rest, times ramp(Tt − To − 5), from the top.
4. The boiler covers the remainder.

Each circuit's flow is that which moves its heat, as far as the water that reaches its port allows. Switches in
place of the ramps would leave the plant without a periodic year.
"""

import math

from calculators.physics.compiling import tight_kernel
from calculators.physics.constants import HOUR
from calculators.physics.plant.operation import DAYS, Conditions, Days, Flows, Settings
from calculators.physics.stores.model import HEAT_CAPACITY, SPECIFIC_HEAT, Exchange, Layers, State
from calculators.physics.stores.water import circulate, settle, temperature_at, volume_for

_BAND = 5.0  # K
_LEAST_FLOW = 0.002 * SPECIFIC_HEAT  # W/(m²·K) of collector
_MOST_FLOW = 2.0  # times the flow that would do if the water stayed as warm as at the port
_MOST_ROUNDS = 20
_ROUNDING = 1e-9


@tight_kernel
def run_year(
    layers: Layers,
    exchange: Exchange,
    state: State,
    settings: Settings,
    conditions: Conditions,
    first_day: int,
    flows: Flows,
    days: Days,
) -> None:
    """Fills `flows` and `days`."""
    water = state.water
    for count in range(DAYS):
        day = (first_day + count) % DAYS
        for hour in range(24 * day, 24 * day + 24):
            days.circulated[day] += run_plant(layers, state, settings, conditions, hour, flows)
            lid_loss, ground_loss = settle(layers, exchange, state, conditions.air[hour])
            flows.lid_loss[hour], flows.ground_loss[hour] = lid_loss / HOUR, ground_loss / HOUR
            days.lowest[day], days.highest[day] = min(days.lowest[day], water[0]), max(days.highest[day], water[-1])
            for layer in range(len(water)):
                days.water[day, layer] += water[layer] * (1 / 24)
        for mode in range(len(state.modes)):
            days.modes[day, mode] = state.modes[mode]


@tight_kernel
def run_plant(
    layers: Layers, state: State, settings: Settings, conditions: Conditions, hour: int, flows: Flows
) -> float:
    """Move the water of one hour, and book the heat that each circuit really moved. Returns that water's volume."""
    middle, top = temperature_at(layers, state, settings.middle), temperature_at(layers, state, settings.top)
    circulated = _charge(layers, state, settings, conditions, hour, top, flows)

    load, returning = conditions.load[hour], conditions.returning[hour]
    left = load
    if load > 0.0 and top > returning:
        wanted = load * min((top - returning) / (conditions.supply[hour] - returning), 1.0) * _ramp(top - returning)
        high = _ramp(returning + _BAND - middle)
        for inlet, share in ((settings.middle, high), (settings.bottom, 1 - high)):
            power, volume = _pump(layers, state, inlet, settings.top, share * wanted, returning - top, returning)
            flows.direct[hour] += power
            circulated += volume
        left -= flows.direct[hour]

    if left > _ROUNDING * load:
        wanted, cooled = min(left, settings.heat_pump_capacity), settings.heat_pump_outlet
        low, from_store = _ramp(middle - cooled - _BAND), 1 - 1 / conditions.cop[hour]
        high = (1 - low) * _ramp(top - cooled - _BAND)
        for port, share, warm in ((settings.middle, low, middle), (settings.top, high, top)):
            power, volume = _pump(
                layers, state, settings.bottom, port, share * wanted * from_store, cooled - warm, cooled
            )
            heat = power / from_store if from_store > 0.0 else share * wanted
            flows.source[hour] += power
            flows.electricity[hour] += heat - power
            circulated += volume
            left -= heat

    if left > _ROUNDING * load:
        flows.boiler[hour] = left
    return circulated


@tight_kernel
def _charge(
    layers: Layers, state: State, settings: Settings, conditions: Conditions, hour: int, top: float, flows: Flows
) -> float:
    """Run the collectors, and return the volume that they move.

    The water that they draw may be warmer than the port reads, beside the cold water that lies still below it. What is
    left of the hour then begins again from warmer water, or a full store would lose up to a tenth of its solar heat.
    """
    bottom, time_left, circulated = temperature_at(layers, state, settings.bottom), 1.0, 0.0
    for _ in range(_MOST_ROUNDS):
        target = max(min(conditions.target[hour], settings.max_temperature), bottom + _BAND)
        gain, outlet = collect(settings, conditions.absorbed[hour], conditions.air[hour], bottom, target)
        kept, moved = time_left * gain * _ramp(settings.max_temperature - _BAND - bottom), 0.0
        high = _ramp(outlet + _BAND - top)
        for inlet, share in ((settings.top, high), (settings.middle, 1 - high)):
            power, volume = _pump(layers, state, inlet, settings.bottom, share * kept, outlet - bottom, outlet)
            moved += power
            circulated += volume
        used = moved / kept if kept > 0.0 else 1.0
        flows.solar[hour] += moved
        flows.dumped[hour] += used * (time_left * gain - kept)
        time_left *= 1 - used
        if time_left < _ROUNDING:
            break
        bottom = max(temperature_at(layers, state, settings.bottom), (bottom + outlet) / 2)
    return circulated


@tight_kernel
def collect(settings: Settings, absorbed: float, air: float, inlet: float, target: float) -> tuple[float, float]:
    """The field's gain in W, and its outlet's temperature, from q = absorbed − a₁ ΔT − a₂ ΔT² at the mean.

    The flow is set to reach the target. If that would take less than the least flow, the outlet stays cooler.
    """
    a1, a2 = settings.linear_loss, settings.quadratic_loss
    excess = (inlet + target) / 2 - air
    gain = absorbed - excess * (a1 + a2 * excess)
    if gain >= _LEAST_FLOW * (target - inlet):
        return settings.collector_area * gain, target
    excess = inlet - air
    at_inlet = absorbed - excess * (a1 + a2 * excess)
    if at_inlet <= _ROUNDING:
        return 0.0, inlet
    # With the mean x above the inlet: 2 flow x = at_inlet − (a₁ + 2 a₂ excess) x − a₂ x².
    slope = 2 * _LEAST_FLOW + a1 + 2 * a2 * excess
    rise = 4 * at_inlet / (slope + math.sqrt(slope * slope + 4 * a2 * at_inlet))
    return settings.collector_area * _LEAST_FLOW * rise, inlet + rise


@tight_kernel
def _pump(
    layers: Layers, state: State, inlet: float, outlet: float, power: float, rise: float, returned: float
) -> tuple[float, float]:
    """Move up to `power` with water that comes back at `returned`, which is `rise` above the outlet's temperature.

    Returns the power that it does move, in or out, and the volume.
    """
    if power <= 0.0:
        return 0.0, 0.0
    heat = math.copysign(power * HOUR, rise)
    volume = volume_for(layers, state, inlet, outlet, heat, returned, _MOST_FLOW * heat / (HEAT_CAPACITY * rise))
    return circulate(layers, state, inlet, outlet, volume, returned) * power / heat, volume


@tight_kernel
def _ramp(kelvins: float) -> float:
    return min(max(kelvins / _BAND, 0.0), 1.0)
