"""The design days' weather, against figures worked out by hand."""

import numpy as np
import pytest
from pytest import approx

from calculators.physics.constants import MONTH_OF_HOUR
from calculators.physics.room import design_weather


def test_the_clear_sky_of_a_summer_day():
    """On 21 July E = 1367 (1 + 0.033 cos(360° × 199/365)) = 1323.7 W/m². The depths 0.42 and 2.1 give the exponents
    0.7392 and 0.2575, and the air mass is 0.9997 overhead and 1.9943 at 30° of height."""
    sky = design_weather.clear_sky(np.array([0, 60, 90, 120.0]), np.zeros(4), 201, 0.42, 2.1)
    assert sky.direct_normal == approx([869.8, 657.5, 0, 0], abs=0.2)
    assert sky.diffuse_horizontal == approx([162.1, 107.7, 0, 0], abs=0.2)


def test_a_cooling_day_is_coolest_at_five_and_warmest_at_two_and_three():
    sky = design_weather.Sky(*np.zeros((4, 24)))
    air = design_weather.cooling_day(7, 34, 10, 3, sky).air_temperature
    at = dict(enumerate(air.tolist(), 1))
    assert [at[hour] for hour in (1, 5, 9, 14, 15, 20, 24)] == approx([25.2, 24, 28.5, 34, 34, 29, 25.8])


def test_a_heating_day_is_steady_and_dark():
    day = design_weather.heating_day(1, -12, 3)
    assert set(day.air_temperature) == {-12}
    assert not day.direct_normal.any()
    assert not day.diffuse_horizontal.any()


@pytest.mark.parametrize(
    ("percentile", "month", "expected"),
    [
        # Of 8760 hours, 35 lie beyond. The hour of the year is the temperature, in hundredths.
        (0.4, None, (1, 0.004 * 87.59, 36)),
        (99.6, None, (12, 0.996 * 87.59, 36)),
        (99.6, 12, (12, 0.996 * 87.59, 36)),
        (99.6, 1, (1, 0.996 * 7.43, 3)),
    ],
)
def test_percentiles(percentile, month, expected):
    found = design_weather.extreme(np.arange(8760) / 100, percentile, month)
    assert (found.month, found.temperature, found.hours.sum()) == approx(expected)
    assert found.daily_range == approx(0.23)


def test_the_sunniest_day_is_sought_within_its_month():
    light = np.where(MONTH_OF_HOUR == 1, 0.0, 900.0)
    light[24 * 40 + 12], light[24 * 45 + 10 : 24 * 45 + 13] = 500, 200
    assert design_weather.sunniest_day(light, 2) == 45
