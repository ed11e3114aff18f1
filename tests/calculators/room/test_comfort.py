"""The measures of overheating, against sums done by hand."""

import numpy as np
import pytest
from pytest import approx

from calculators.physics.room import comfort

ALWAYS = np.ones(8760, bool)
JULY, JANUARY = 24 * 190, 24 * 10


def test_only_occupied_hours_above_the_limit_count():
    operative, occupied = np.array([25, 26, 26.5, 29, 31]), np.array([1, 1, 1, 1, 0], bool)
    assert comfort.above(operative, 26, occupied) == (2, 3.5)


def test_the_running_mean_follows_its_recurrence_round_the_year():
    daily = np.random.default_rng(0).uniform(-10, 30, 365)
    mean, expected = 0, []
    for today in np.tile(daily, 2):
        expected.append(mean)
        mean = 0.8 * mean + 0.2 * today
    swing = np.tile(np.sin(np.arange(24) * np.pi / 12), 365)
    assert comfort.running_mean(np.repeat(daily, 24) + swing) == approx(expected[365:])


@pytest.mark.parametrize(("outside", "limit"), [(-5, 25.1), (10, 25.1), (20, 28.4), (30, 31.7), (38, 31.7)])
def test_the_adaptive_limit(outside, limit):
    assert comfort.adaptive_limit(np.full(8760, float(outside))) == approx(np.full(8760, limit))


def judged(excesses, latitude=50, occupied=ALWAYS):
    operative = np.full(8760, 20.0)
    for hour, values in excesses.items():
        operative[hour : hour + len(values)] = 28 + np.array(values)
    return comfort.tm52(operative, np.full(8760, 28.0), occupied, latitude)


def test_tm52_rounds_each_hour_before_it_sums():
    criteria = judged({JULY: [0.49, 0.5, 1.49, 2.5, -3], JULY + 24: [1.2], JANUARY: [9] * 24})
    assert criteria == (approx(4 / (153 * 24)), 0 + 1 + 1 + 3, 3)
    assert criteria.failed == (False, False, False)


def test_the_southern_summer_is_november_to_march():
    assert judged({JULY: [9], JANUARY: [2, 2]}, latitude=-34) == (approx(2 / (151 * 24)), 4, 2)


@pytest.mark.parametrize(
    ("excesses", "failed", "overheats"),
    [
        ({JULY: [4, 2]}, (False, False, False), False),
        ({JULY: [4, 3]}, (False, True, False), False),
        ({JULY: [5]}, (False, False, True), False),
        ({JULY: [5, 2]}, (False, True, True), True),
        ({JULY + 24 * day: [1] * 5 for day in range(22)}, (False, False, False), False),  # 110 of 3672 hours
        ({JULY + 24 * day: [1] * 3 for day in range(37)}, (True, False, False), False),  # 111
        ({JULY: [1] * 111}, (True, True, False), True),
    ],
)
def test_a_room_overheats_if_it_fails_two_criteria(excesses, failed, overheats):
    assert (judged(excesses).failed, judged(excesses).overheats) == (failed, overheats)


def test_empty_hours_do_not_count():
    afternoons = np.arange(8760) % 24 >= 12
    assert judged({JULY + 11: [9, 1]}, occupied=afternoons) == (approx(1 / (153 * 12)), 1, 1)
    assert judged({}, occupied=np.arange(8760) < 100) is None
