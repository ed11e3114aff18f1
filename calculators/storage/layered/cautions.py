"""Warnings for pits and tanks at the edge of what the model covers."""

from collections.abc import Iterator, Sequence

import numpy as np

from calculators.messages import say
from calculators.physics.ground.steps import by_month, calendar_days
from calculators.physics.plant.heat_pump import RatingTable
from calculators.physics.plant.operation import Operation
from calculators.physics.stores.years import PeriodicYear
from calculators.quantities import TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.result import Warning
from calculators.storage import cautions as common
from calculators.storage.inputs import StorageInputs
from calculators.storage.layered.design import Design
from calculators.storage.layered.yearly import energy
from calculators.storage.values import ratio

_DENSITY_PEAK = "Water so cold grows lighter again, and the layers ignore that."
_SLIGHT_GAP = 0.5  # K. Within it, the years differ by a few tenths of a percent


def cautions(
    inputs: StorageInputs, design: Design, periodic: PeriodicYear[Operation], history: Sequence[Operation]
) -> Iterator[Warning]:
    year, scheme, steps = periodic.record, design.scheme, calendar_days()
    volume, ceiling = scheme.store.basin.shape.volume, scheme.settings.max_temperature
    if not periodic.closed:
        message = say(
            "No year that repeats exactly was found in {passes} passes. These results are those of the nearest, which "
            "misses by {gap:.2g}. {verdict}",
            passes=periodic.passes,
            gap=(periodic.gap, TEMPERATURE_DIFFERENCE),
            verdict="Expect the years to scatter slightly." if periodic.gap < _SLIGHT_GAP else "They may be far off.",
        )
        yield Warning("not_periodic", message)
    yield from common.small_store(inputs, volume)
    lowest, highest = np.stack([(each.days.lowest, each.days.highest) for each in (year, *history)], axis=1)
    yield from common.extremes(lowest, highest, steps.month, ceiling, _DENSITY_PEAK, ".")
    yield from common.dumping(energy(year.flows.solar), energy(year.flows.dumped), ceiling)
    if (turnover := float(year.days.circulated.max()) / volume) > 1:
        message = say(
            "Up to {turnover:.2g} times the store's volume flows through it in a day. Such flows stir real layers "
            "more than is modelled, so the results are likely too good.",
            turnover=turnover,
        )
        yield Warning("fast_flow", message)
    if (lost := energy(design.network_loss)) > (delivered := energy(design.delivered)) > 0:
        message = inputs.worded(
            "The network loses {times:,.1f} times what reaches the houses, where a tenth to a third is usual. "
            "Check {network.loss_coefficient} and {houses}.",
            times=lost / delivered,
        )
        yield Warning("large_network_loss", message)
    if (inputs.collector_outlet_temperature or 0) > ceiling:
        message = inputs.worded(
            "The collectors' outlet is held to {store.max_temperature}, {t}, below its target.",
            t=(ceiling, TEMPERATURE),
        )
        yield Warning("outlet_limited", message)

    monthly_air = by_month(steps, scheme.conditions.air.reshape(-1, 24).mean(axis=1))
    if scheme.settings.collector_area:
        yield from common.site(inputs, monthly_air)
    yield from common.load(inputs, bool(design.delivered.any()), monthly_air)
    if isinstance(design.machine, RatingTable):
        used, is_rated = (
            year.flows.electricity,
            design.machine.is_rated_for(design.heat_pump_source, scheme.conditions.supply),
        )
        yield from common.beyond_table(ratio(energy(used[~is_rated]), energy(used)) or 0)
