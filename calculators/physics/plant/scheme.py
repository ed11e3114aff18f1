"""A solar district heating plant around a layered store. Nothing here loads numba until a year is run."""

from dataclasses import dataclass

import numpy as np

from calculators.physics.check import Check
from calculators.physics.constants import HOUR, HOURS_IN_YEAR
from calculators.physics.plant.operation import DAYS, Conditions, Days, Flows, Operation, Settings
from calculators.physics.stores.model import Model, State
from calculators.physics.stores.years import Year


@dataclass(frozen=True, eq=False)
class Scheme:
    store: Model
    """With steps of an hour."""
    settings: Settings
    conditions: Conditions

    def run(self, state: State, first_day: int = 0) -> Operation:
        """Step `state` in place through one year."""
        from calculators.physics.plant.control import run_year

        flows = Flows(*np.zeros((len(Flows._fields), HOURS_IN_YEAR)))
        lowest, highest, circulated = np.full(DAYS, np.inf), np.full(DAYS, -np.inf), np.zeros(DAYS)
        days = Days(np.zeros((DAYS, len(state.water))), lowest, highest, np.zeros((DAYS, len(state.modes))), circulated)
        run_year(self.store.layers, self.store.exchange, state, self.settings, self.conditions, first_day, flows, days)
        return Operation(flows, days)

    def balance(self, year: Year[Operation]) -> Check:
        flows = year.record.flows
        gains = flows.solar, -flows.direct, -flows.source, -flows.lid_loss, -flows.ground_loss
        return self.store.balance(year.start.water, year.end.water, *(HOUR * gain for gain in gains))
