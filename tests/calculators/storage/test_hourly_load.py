"""A heating load that is given hour by hour."""

import numpy as np
import pytest

from calculators import InputError
from calculators.physics.constants import MONTH_OF_HOUR
from calculators.records import typical_years
from calculators.storage.examples import ONE_HOUSE, PIT_SCHEME
from tests.calculators.storage.designs import run

CLIMATE = PIT_SCHEME["climate"]
COLD = np.maximum(20 - np.array(typical_years.named(CLIMATE).hours.air_temperature), 0)


@pytest.mark.parametrize(
    "design",
    [
        ONE_HOUSE | {"resolution": "hourly", "houses": 2},
        ONE_HOUSE | {"resolution": "hourly", "store": {"shape": "hemisphere", "radius": 7}},
        pytest.param(PIT_SCHEME, marks=pytest.mark.slow),
    ],
)
def test_the_hours_of_a_heat_loss_coefficient_give_its_results(design):
    by_coefficient = run(design, climate=CLIMATE, house_ua=150, heating_months=list(range(1, 13)))
    by_hours = run(design, climate=CLIMATE, house_ua=None, hourly_heating_load=(150 * COLD).tolist())
    expected = {name: value for name, value in by_coefficient.values.items() if isinstance(value, float)}
    assert {name: by_hours.values[name] for name in expected} == pytest.approx(expected, rel=1e-9)


def test_the_monthly_method_keeps_each_months_energy():
    result = run(house_ua=None, hourly_heating_load=(150 * COLD).tolist())
    assert result.tables["energy"]["load"] == pytest.approx(np.bincount(MONTH_OF_HOUR, 0.15 * COLD)[-12:])


def test_it_stands_alone_and_fills_the_year():
    with pytest.raises(InputError, match="house_ua: This has no meaning beside hourly_heating_load"):
        run(hourly_heating_load=[1.0] * 8760)
    with pytest.raises(InputError, match="hourly_heating_load: "):
        run(house_ua=None, hourly_heating_load=[1.0] * 24)
