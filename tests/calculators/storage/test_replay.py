"""`store-replay`: its results in cases that can be worked by hand, its warnings and its refusals."""

import math

import numpy as np
import pytest
from pytest import approx

from calculators import InputError, calculate, paths, registry
from calculators.physics.stores import years
from calculators.storage.replay import running
from calculators.storage.replay.examples import FIRST_YEAR

KWH_PER_M3_K = 4187e3 / 3.6e6
SEALED = {"shape": "tank", "volume": 1000, "depth": 10, "lid_u_value": 0, "wall_u_value": 0, "water_conductivity": 0}
DOWN, UP = {"inlet_height": 10, "outlet_height": 0}, {"inlet_height": 0, "outlet_height": 10}
TANK = {"store": SEALED, "air_temperature": [10] * 24, "initial_temperature": 20, "deep_ground_temperature": 10}
PIT = {"shape": "pit", "top_length": 100, "top_width": 70, "depth": 11, "lid_u_value": 0.2}


def replay(*circuits, **changes):
    return calculate("store-replay", TANK | {"circuits": list(circuits)} | changes)


def codes(result):
    return [warning.code for warning in result.warnings]


def test_a_flow_pushes_out_the_cold_water_and_each_step_counts_by_its_sign():
    flows = [0] * 4 + [5] * 20
    result = replay(DOWN | {"inlet_temperature": 80, "flow": flows}, sensors=[{"height": 1}, {"height": 9.5}])
    series, charged = result.tables["series"], 360 * 60 * KWH_PER_M3_K
    assert list(series["step"]) == list(range(24))
    assert series["flow_1"] == approx(flows)
    assert series["power_1"] == approx(4187 * 60 * np.array(flows))
    assert series["outlet_temperature_1"] == [None] * 4 + [approx(20)] * 20
    assert series["store_temperature"][4:6] == approx(20 + 60 * 18 / 1000 * np.array([0.5, 1.5]))
    assert (series["sensor_1"][-1], series["sensor_2"][-1]) == approx((20, 80), abs=1e-3)
    expected = {"charged_energy": charged, "stored_energy_change": charged, "final_store_temperature": 41.6}
    expected |= {"discharged_energy": 0, "loss_energy": 0, "storage_efficiency": 1, "temperature_error": None}
    assert {name: result.values[name] for name in expected} == approx(expected, abs=1e-6)
    turning = replay(DOWN | {"inlet_temperature": [30] * 12 + [15] * 12, "flow": 1}).values
    assert turning["charged_energy"] == approx(43.2 * 10 * KWH_PER_M3_K)
    assert turning["discharged_energy"] > 43.2 * 5 * KWH_PER_M3_K * 0.99


def test_a_flow_of_several_volumes_in_a_step_flushes_the_store_and_warns():
    result = replay(DOWN | {"inlet_temperature": 60, "flow": "3600 m³/h"}, air_temperature=[10])
    assert result.values["final_store_temperature"] == approx(60)
    assert result.tables["series"]["outlet_temperature_1"] == [approx(60 - 40 / 3.6)]
    assert codes(result) == ["fast_flow"]


def test_a_power_finds_its_flow_up_to_the_limit_and_never_runs_backwards():
    met = replay(UP | {"inlet_temperature": 10, "power": -41_870})
    assert met.tables["series"]["flow_1"] == approx([1] * 24)
    assert (met.values["unmet_energy"], met.values["storage_efficiency"], codes(met)) == (0, None, [])
    limited = replay(UP | {"inlet_temperature": 10, "power": -41_870, "max_flow": 0.25})
    assert limited.values["unmet_energy"] == approx(0.75 * 41.87 * 24)
    by_default = replay(DOWN | {"inlet_temperature": 21, "power": 1e9}, air_temperature=[10])
    assert by_default.tables["series"]["flow_1"] == approx([1e6 / 86_400])
    backwards = replay(UP | {"inlet_temperature": 30, "power": -1000})
    assert (backwards.values["unmet_energy"], backwards.values["charged_energy"]) == (approx(24), 0)
    assert backwards.tables["series"]["outlet_temperature_1"] == [None] * 24
    assert codes(limited) == codes(by_default) == codes(backwards) == ["unmet_heat"]


@pytest.mark.parametrize("step", [600, 3600, 86_400])
def test_a_tank_cools_through_its_lid_as_one_body(step):
    air = [0] * (30 * 86_400 // step)
    result = replay(store=SEALED | {"lid_u_value": 2}, time_step=step, air_temperature=air, initial_temperature=80)
    end = 80 * math.exp(-2 * 30 * 86_400 / (10 * 4187e3))
    assert result.values["final_store_temperature"] == approx(end, abs=0.01)
    assert result.values["lid_loss_energy"] == approx((80 - end) * 1000 * KWH_PER_M3_K, rel=1e-3)


def test_a_day_gives_the_means_of_its_hours():
    def series(steps_a_day):
        circuits = (
            DOWN | {"inlet_temperature": 80, "flow": np.repeat([4, 0, 2], steps_a_day).tolist()},
            UP | {"inlet_temperature": 15, "power": np.repeat([0, -5e5, -9e5], steps_a_day).tolist()},
        )
        air, store = np.repeat([0, 20, 5], steps_a_day).tolist(), SEALED | {"lid_u_value": 1, "wall_u_value": 5}
        return replay(*circuits, store=store, air_temperature=air, time_step=86_400 / steps_a_day).tables["series"]

    days, hours = series(1), series(24)
    for name in ("store_temperature", "lid_loss", "ground_loss", "power_1", "power_2", "flow_2"):
        assert days[name] == approx(np.reshape(hours[name], (3, 24)).mean(axis=1))


def test_stirred_water_is_mixed_and_keeps_its_heat():
    store = SEALED | {"volume": 1, "depth": 1, "water_conductivity": 1e6}
    points = [{"height": 0, "temperature": 20}, {"height": 1, "temperature": 80}]
    result = replay(store=store, initial_temperature=points, sensors=[{"height": 0}], repeats=100)
    assert result.tables["series"]["sensor_1"] == approx([50] * 24, abs=1e-9)


def test_insulation_lets_through_its_u_value_and_the_floor_has_its_own():
    rock = {"conductivity": 100, "density": 1e4, "specific_heat": 1e4}
    for floor, area in ((None, 100), (0, 0), (0.03, 300)):
        store = SEALED | {"wall_u_value": 0.01, "floor_u_value": floor}
        loss = replay(store=store, ground=rock).tables["series"]["ground_loss"][0]
        assert loss == approx(0.01 * (area + 2 * math.sqrt(100 * math.pi) * 10) * 10, rel=1e-3)


def test_a_profile_is_linear_between_its_points_and_the_error_skips_gaps():
    points = [{"height": 8, "temperature": 80}, {"height": 2, "temperature": 20}]
    sensors = [{"height": 0, "measured": [23, None]}, {"height": 5, "measured": 54}, {"height": 10}]
    result = replay(initial_temperature=points, sensors=sensors, air_temperature=[10, 10])
    assert [result.tables["series"][f"sensor_{n}"][1] for n in (1, 2, 3)] == approx([20, 50, 80])
    assert result.values["temperature_error"] == approx(math.sqrt((9 + 16 + 16) / 3))
    assert result.tables["sensors"]["bias"] == [approx(-3), approx(-4), None]


def test_preheating_is_the_water_held_warm_and_repeats_are_the_series_again():
    bare = {"store": PIT, "time_step": 86_400, "initial_temperature": 60}
    held = {"inlet_height": 11, "outlet_height": 0, "inlet_temperature": 60, "flow": 1e5}
    cold, warm = (replay(held, **bare, **more) for more in ({"repeats": 6}, {"preheating_time": "120 days"}))
    assert warm.values["ground_loss_energy"] == approx(cold.values["ground_loss_energy"], rel=1e-3)
    twice = replay(**bare, air_temperature=[3, 15] * 2).tables["series"]["store_temperature"]
    assert replay(**bare, air_temperature=[3, 15], repeats=2).tables["series"]["store_temperature"] == approx(twice[2:])


def test_a_short_periodic_series_reaches_its_steady_state():
    heating = DOWN | {"inlet_temperature": 90, "power": 500}
    store = SEALED | {"lid_u_value": 0.2, "water_conductivity": 2}
    result = replay(heating, store=store, start="periodic", air_temperature=[10])
    assert result.values["lid_loss_energy"] == approx(0.5, rel=1e-3)
    assert result.values["final_store_temperature"] == approx(10 + 500 / 20, abs=0.3)
    assert [check.passed for check in result.checks] == [True, True]


def test_a_periodic_state_that_is_not_found_is_said_to_be_so(monkeypatch):
    monkeypatch.setattr(running, "periodic_year", lambda *given: years.periodic_year(*given, most_passes=2))
    assert codes(calculate("store-replay", FIRST_YEAR | {"start": "periodic"})) == ["not_periodic"]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"initial_temperature": 3}, ["near_freezing"]),
        (
            {"store": SEALED | {"lid_u_value": 5}, "initial_temperature": 0.1, "air_temperature": [-20] * 24},
            ["freezing"],
        ),
        ({"initial_temperature": 101, "preheating_time": 1e6}, ["boiling"]),
        ({"initial_temperature": 70}, ["cold_ground"]),
        ({"sensors": [{"height": 1, "measured": 35}, {"height": 5}]}, ["start_unlike_measured"]),
        ({"sensors": [{"height": 1, "measured": [25] + [60] * 23}, {"height": 5, "measured": [None] + [60] * 23}]}, []),
        ({"deep_ground_temperature": None}, ["deep_temperature_guessed"]),
        ({"store": SEALED | {"max_temperature": 80, "ports": {"middle": 4}}}, ["input_unused"]),
    ],
)
def test_warnings(changes, expected):
    assert codes(replay(**changes)) == expected


def test_a_measured_store_in_cold_ground_is_more_than_a_note():
    result = replay(initial_temperature=70, sensors=[{"height": 1, "measured": 70}])
    assert [(warning.code, warning.level) for warning in result.warnings] == [("cold_ground", "warning")]


@pytest.mark.parametrize(
    ("store", "volume"),
    [
        ({"shape": "tank", "radius": 10}, 1000 * math.pi),
        ({"shape": "pit", "radius": 30, "slope": 1}, 10 * math.pi / 3 * (900 + 600 + 400)),
        ({"shape": "pit", "volume": 20_000}, 20_000),
        ({"shape": "pit", "top_length": 60, "top_width": 40, "bottom_length": 30, "bottom_width": 20}, 14_000),
        ({"shape": "pit", "top_length": 60, "top_width": 40, "slope": 0}, 24_000),
    ],
)
def test_each_way_of_giving_the_size(store, volume):
    assert replay(store=store | {"depth": 10, "lid_u_value": 0.2}).values["store_volume"] == approx(volume)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"store.depth": 18}, "store.depth", "17.5 m"),
        ({"store": {"shape": "pit", "volume": 1152, "depth": 7, "lid_u_value": 1}}, "store.depth", "6 m"),
        ({"store.volume": 4e4}, "store.volume", "top_length"),
        ({"store.radius": 40}, "store.radius", "top_length"),
        ({"store.top_width": None}, "store.top_width", "required"),
        ({"store.lid_u_value": None}, "store.lid_u_value", "required"),
        ({"store.shape": "sphere"}, "store.shape", "pit"),
        ({"store": SEALED | {"slope": 1}}, "store.slope", "upright"),
        ({"store.bottom_length": 50, "store.bottom_width": 71}, "store.bottom_width", "larger than the lid"),
        ({"store.bottom_length": 50, "store.bottom_width": 20, "store.slope": 2}, "store.slope", "bottom_length"),
        ({"store.ports": {"top": 12}}, "store.ports.top", "above the water"),
        ({"circuits.0.inlet_height": 11.1}, "circuits.0.inlet_height", "above the water"),
        ({"circuits.0.outlet_height": -1}, "circuits.0.outlet_height", "at least 0"),
        ({"sensors": [{"height": 12}]}, "sensors.0.height", "above the water"),
        ({"initial_temperature": [{"height": 12, "temperature": 5}]}, "initial_temperature.0.height", "above"),
        ({"initial_temperature": [{"height": 1, "temperature": 5}] * 2}, "initial_temperature.1.height", "twice"),
        ({"circuits.0.outlet_height": 10}, "circuits.0.outlet_height", "differ"),
        ({"circuits.0.power": 5}, "circuits.0.power", "not both"),
        ({"circuits.0.flow": None}, "circuits.0.flow", "either"),
        ({"circuits.0.max_flow": 5}, "circuits.0.max_flow", "only with power"),
        ({"circuits.0.flow": [1] * 23 + [-1]}, "circuits.0.flow.23", "at least 0"),
        ({"circuits.0.flow": [1] * 23 + [None]}, "circuits.0.flow.23", "number"),
        ({"circuits.0.flow": [1] * 23}, "circuits.0.flow", "24"),
        ({"circuits.0.flow": [1] * 23, "circuits.0.inlet_temperature": [80] * 23}, "air_temperature", "have 23"),
        ({"circuits.0.flow": [1] * 23, "circuits.0.inlet_temperature": [80] * 24}, "circuits.0.flow", "24"),
        ({"sensors": [{"height": 1, "measured": [None]}]}, "sensors.0.measured", "24"),
        ({"start": "periodic", "repeats": 2}, "repeats", "periodic"),
        ({"start": "periodic", "preheating_time": 1}, "preheating_time", "periodic"),
        ({"repeats": 41_667}, "repeats", "41,666"),
        ({"time_step": 599}, "time_step", "600"),
        ({"ground": {"resistance": 1}}, "ground", "stores no heat"),
    ],
)
def test_refusals(changes, field, words):
    sound = TANK | {"store": PIT, "circuits": [DOWN | {"inlet_temperature": 80, "flow": 1}]}
    with pytest.raises(InputError) as refusal:
        registry.get("store-replay").validate(paths.with_changes(sound, changes))
    [problem] = refusal.value.problems
    assert problem.field == field
    assert words in problem.message


def random_replay(random):
    depth, season = 10 ** random.uniform(0, 1.5), np.cos(2 * np.pi * np.arange(365) / 365)
    slope, floor = random.choice([0, 1, 2, 5]), 10 ** random.uniform(0, 2)
    store = {"shape": "pit", "depth": depth, "slope": slope, "lid_u_value": 10 ** random.uniform(-1.5, 0)}
    store |= {"top_width": floor + 2 * slope * depth, "top_length": floor * random.uniform(1, 4) + 2 * slope * depth}
    store |= {"wall_u_value": random.choice([0, 0.2, 100]), "water_conductivity": random.choice([0.65, 2, 50])}
    usual = store["top_width"] ** 2 * depth * 1000 / (200 * 86_400)
    circuits = []
    for _ in range(random.integers(0, 7)):
        inlet, outlet = random.uniform(0, depth, 2)
        flow = usual * 10 ** random.uniform(-1, 1) * np.maximum(np.roll(season, random.integers(365)), 0)
        given = {"flow": flow} if random.random() < 0.5 else {"power": flow * 4187 * random.uniform(-40, 40)}
        circuits.append({"inlet_height": inlet, "outlet_height": outlet, "inlet_temperature": random.uniform(5, 95)})
        circuits[-1] |= {name: series.tolist() for name, series in given.items()}
    ground = {"conductivity": 10 ** random.uniform(-0.5, 0.6), "density": 2000, "specific_heat": 1000}
    inputs = {"store": store, "ground": ground, "time_step": 86_400, "air_temperature": (9 - 4 * season).tolist()}
    return inputs | {"circuits": circuits, "start": "periodic", "sensors": [{"height": 0}, {"height": depth}]}


@pytest.mark.slow
def test_random_stores_keep_their_heat_find_their_period_and_stay_between_their_inputs():
    random = np.random.default_rng(19)
    for _ in range(25):
        result = calculate("store-replay", random_replay(random)).illustrated()
        bottom, top = (result.tables["series"][f"sensor_{n}"] for n in (1, 2))
        assert "not_periodic" not in codes(result)
        assert 4.5 < bottom.min() <= top.max() < 95
        assert (bottom <= top + 1e-9).all()
