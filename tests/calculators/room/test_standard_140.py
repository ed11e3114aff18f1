"""The thermal fabric cases of ASHRAE Standard 140, design days, and the second method."""

import pytest

import calculators
from benchmarks.validation import room, room_cases
from tests.calculators.room.simple_rooms import climate, side, solid
from tests.shared_files import sample

FOUR_WEEKS_OF_SPRING = slice(24 * 90, 24 * 118)
A_WEEK_OF_WINTER = slice(24 * 31, 24 * 38)


@pytest.fixture
def denver():
    sample("weather/725650TYCST.epw")


def test_all_62_acceptance_limits_are_met(denver):
    yearly, curves = list(room.annual_limits()), list(room.hourly_limits())
    assert (len(yearly), len(curves)) == (40, 22)
    assert [limit for limit in yearly if limit.outside] == []
    assert [(curve.case, curve.day) for curve in curves if not curve.met] == []


def test_all_21_floating_temperatures_are_within_the_reference_programs_spread(denver):
    assert [each.outside for each in room.temperatures()] == [0] * 21


def test_most_loads_are_within_the_spread_and_none_is_far_outside(denver):
    loads = room.loads()
    assert len(loads) == 180
    assert sum(not load.outside for load in loads) >= 145
    assert [load for load in loads if abs(load.share_outside) > 0.07] == []


def test_a_data_sheet_gives_nearly_the_loads_of_its_panes(denver):
    panes, inputs = room.result("600"), room_cases.inputs("600")
    for window in inputs["windows"]:
        window["glazing"] = {name: panes.tables["windows"][name][0] for name in ("u_value", "shgc")}
    sheet = calculators.calculate("room", inputs)
    for load in room.LOADS:
        assert sheet.values[load] == pytest.approx(panes.values[load], rel=0.03)


def test_design_loads_are_near_those_of_energyplus(denver):
    assert len(room.design_loads()) == 8
    for load in room.design_loads():
        assert abs(load.share_outside) <= room.DESIGN_TOLERANCES[load.quantity], load


@pytest.mark.parametrize("case", ["600", "640", "900"])
def test_loads_agree_with_the_solution_by_frequency(denver, case):
    assert room.energy_gaps(case, FOUR_WEEKS_OF_SPRING) == pytest.approx([0, 0], abs=room.STEP_ERROR)


def test_the_gap_with_set_back_shrinks_with_the_step(denver):
    assert room.energy_gaps("640", FOUR_WEEKS_OF_SPRING, steps=12) == pytest.approx([0, 0], abs=room.STEP_ERROR / 3)


@pytest.mark.parametrize("case", ["600", "960"])
def test_shorter_steps_lead_to_the_solution_by_frequency(case):
    """Here with a light wall to the sunspace, and with adiabatic and held surfaces."""
    inputs = room_cases.without_climate(case) | {"climate": climate(5, 8, 0, 600), "heating": None, "cooling": None}
    inputs["box"] |= {
        "north": side(solid(0.1, 0.04, 30), solid(0.05, 1), outside="adiabatic"),
        "east": side(solid(0.1, 0.5), outside={"temperature": 15}),
    }
    if case == "960":
        inputs["box"]["south"]["construction"] = {"layers": [solid(0.01, 0.2)]}
    coarse, fine = (room.temperature_gap(inputs, A_WEEK_OF_WINTER, steps) for steps in (4, 30))
    assert fine < min(coarse / 5, 0.05)
