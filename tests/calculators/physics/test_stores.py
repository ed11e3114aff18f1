"""The parts of a layered store, each against a method of its own."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import isotonic_regression
from scipy.sparse.linalg import spsolve

from calculators.physics.stores import water
from calculators.physics.stores.drive import Drive
from calculators.physics.stores.field import ground_temperatures
from calculators.physics.stores.ground import ground_modes
from calculators.physics.stores.mesh import HATS, assemble
from calculators.physics.stores.model import HEAT_CAPACITY, prepare
from calculators.physics.stores.replay import replay
from calculators.physics.stores.shapes import Basin, Shape, Soil
from calculators.physics.stores.years import periodic_year, startup_years

PIT, TANK = Shape.rectangular(11, 100, 70, 2), Shape.round(14, 9)
SOIL = Soil(2.0, 2.4e6, 9.0)
WARM = np.append(np.ones(HATS), 0)


def model_of(shape, wall=100.0, step=3600.0):
    return prepare(Basin(shape, 0.2, wall, wall, 2.0), SOIL, step)


def test_volumes_are_those_of_the_solids():
    assert PIT.volume == approx(11 / 6 * (100 * 70 + 4 * 78 * 48 + 56 * 26))
    assert Shape.round(5, 30, 2).volume == approx(math.pi * 5 / 3 * (30**2 + 30 * 20 + 20**2))
    assert Shape.square(16, 60_030.2933, 2).top_length == approx(90.4)
    assert Shape.square_over(8, 20_000, 30, 20).volume == approx(20_000)
    assert quad(PIT.area_at, 0, PIT.height_of(10_000))[0] == approx(10_000)


def test_the_cone_keeps_the_lid_the_floor_and_the_rim():
    _, top, floor, copies = PIT.cone
    assert copies * math.pi * np.array([top**2, floor**2, 2 * top]) == approx([100 * 70, 56 * 26, 2 * (100 + 70)])


@pytest.mark.parametrize("shape", [PIT, TANK, Shape.round(5, 50.2, 10), Shape.round(30, 1)])
def test_the_modes_answer_as_the_whole_mesh_does_at_any_period(shape):
    arguments = shape.cone, 2.0, 2.4e6, 100.0, 0.5
    whole, modes = assemble(*arguments), ground_modes(*arguments, 3600.0)
    assert len(modes.rates) <= 80 < whole.mesh.size / 10
    # The steady state is exact by construction. A period of one day lies just beyond the fastest rate of the basis.
    for days, limit in {math.inf: 1e-8, 3650: 0.02, 365: 0.02, 10: 0.02, 1: 0.05}.items():
        rate = 2j * math.pi / (days * 86_400)
        nodes = spsolve((whole.conductance + rate * whole.capacity).tocsc(), whole.inputs.astype(complex))
        exact = (whole.contact - whole.inputs.T @ nodes)[:HATS]
        reduced = (modes.contact - modes.inputs.T @ (modes.inputs / (modes.rates + rate)[:, None]))[:HATS]
        assert np.abs(reduced - exact).max() < limit * np.abs(exact).max()


@pytest.mark.parametrize("shape", [TANK, Shape.round(2, 1.5)])
def test_the_modes_do_not_magnify_rounding_so_that_runs_verify_on_other_processors(shape):
    def after_a_month(conductivity):
        modes = ground_modes(shape.cone, conductivity, 2.4e6, 100.0, 100.0, 3600.0)
        return modes.shapes @ (modes.steady(np.ones(HATS + 1)) * -np.expm1(-modes.rates * 30 * 86_400))

    assert np.abs(after_a_month(2.0) - after_a_month(2 + 1e-14)).max() < 1e-7


@pytest.mark.parametrize("shape", [PIT, TANK])
def test_the_mesh_is_within_a_hundredth_of_one_three_times_as_fine(shape):
    def loss(fineness):
        mesh = assemble(shape.cone, 2.0, 2.4e6, 100.0, 100.0, fineness=fineness)
        return WARM @ (mesh.contact @ WARM - mesh.inputs.T @ spsolve(mesh.conductance.tocsc(), mesh.inputs @ WARM))

    assert loss(1) == approx(loss(3), rel=0.01)


def test_the_ground_below_a_wide_floor_warms_as_a_half_space_does():
    model, time, below = model_of(PIT, wall=1e4), 30 * 86_400, np.array([0.3, 1, 2, 4])
    found = ground_temperatures(model, model.start(59.0, time), np.zeros(4), -below)
    assert found == approx([9 + 50 * math.erfc(z / (2 * math.sqrt(2 / 2.4e6 * time))) for z in below], abs=0.6)
    beside = ground_temperatures(
        model, model.start(59.0, time), np.array([-1, 1]) * (24 + math.sqrt(5)), np.full(2, 5.5)
    )
    assert beside == approx([found[1]] * 2, abs=1)


def test_mixing_is_isotonic_regression():
    model, random = model_of(PIT), np.random.default_rng(1)
    for noise in (0.1, 3, 50):
        state = model.start(np.linspace(20, 80, 64) + noise * random.normal(size=64))
        expected = isotonic_regression(state.water, weights=model.layers.volumes).x
        water.mix(model.layers, state)
        assert state.water == approx(expected)


@pytest.mark.parametrize("up", [True, False])
def test_whole_layers_move_unchanged_and_the_rest_stays(up):
    model, before = model_of(TANK), np.sort(np.random.default_rng(2).uniform(20, 80, 64))
    state, ports = model.start(before), [8 * 14 / 64, 40 * 14 / 64][:: 1 if up else -1]
    heat = water.circulate(model.layers, state, *ports, 3 * model.layers.volumes[0], 50.0)
    moved = [*[50] * 3, *before[8:37]] if up else [*before[11:40], *[50] * 3]
    assert state.water == approx([*before[:8], *moved, *before[40:]])
    assert heat == approx(model.stored_heat(before, state.water))


def test_any_shift_keeps_the_heat_makes_no_new_extreme_and_carries_the_heat_asked():
    model, random = model_of(Shape.rectangular(11, 50, 45, 2)), np.random.default_rng(3)
    for _ in range(400):
        before = np.sort(random.choice(random.uniform(20, 80, random.integers(2, 64)), 64))
        inlet, outlet = random.permutation(np.append(random.uniform(0, 11, 4), [0, 11]))[:2]
        most, entering = 10 ** random.uniform(-2, 4.5), random.uniform(20, 80)
        state = model.start(before)
        heat = water.circulate(model.layers, state, inlet, outlet, most, entering)
        assert heat == approx(model.stored_heat(before, state.water), abs=1)
        assert (
            min(before[0], entering) - 1e-9
            <= state.water.min()
            <= state.water.max()
            <= max(before[-1], entering) + 1e-9
        )

        def carried(volume, inlet=inlet, outlet=outlet, entering=entering, before=before):
            return water.circulate(model.layers, model.start(before), inlet, outlet, volume, entering)

        sign = math.copysign(1, carried(1e-6))
        best = max(sign * carried(volume) for volume in np.linspace(0, most, 12))
        for share in (0.7, 5):
            volume = water.volume_for(
                model.layers, model.start(before), inlet, outlet, sign * share * best, entering, most
            )
            assert 0 <= volume <= most
            assert sign * carried(volume) == approx(share * best) or (share > 1 and sign * carried(volume) >= best - 1)
        assert water.volume_for(model.layers, model.start(before), inlet, outlet, -sign * 1e9, entering, most) == 0


def test_a_small_bare_tank_cools_smoothly_in_daily_steps():
    model = model_of(Shape.round(1.0, 0.5), step=86_400.0)
    state, means = model.start(80.0), []
    assert model.exchange.parts > 1
    for _ in range(20):
        water.settle(model.layers, model.exchange, state, 9.0)
        means.append(model.mean_temperature(state.water))
        assert 9 < state.water.min() <= state.water.max() < 80
    assert (np.diff(means) < 0).all()


def test_the_periodic_year_is_where_the_years_from_cold_ground_end():
    model, days = model_of(TANK, step=86_400.0), np.arange(365)
    season = np.cos(2 * np.pi * days / 365)
    flows = np.array([np.maximum(-season, 0), np.maximum(season, 0)]) * 0.4
    inlets, ports = np.array([[85.0], [30.0]]) * np.ones(365), np.array([13.5, 0.5])
    drive = Drive(86_400.0, 9 - 9 * season, ports, ports[::-1].copy(), inlets, flows, flows * np.nan, np.zeros(0))

    def run(state):
        return replay(model, drive, state)

    periodic = periodic_year(model, run, 9.0)
    *_, last = startup_years(model, run, 9.0, 300)
    assert periodic.closed
    assert periodic.passes <= 6
    assert periodic.record.store_temperature == approx(last.record.store_temperature, abs=0.02)
    assert not periodic_year(model, run, 9.0, most_passes=2).closure.passed


def test_the_balance_notices_a_lost_millionth():
    model = model_of(TANK)
    before, after, heat = np.full(64, 20.0), np.full(64, 60.0), 40 * HEAT_CAPACITY * TANK.volume
    assert model.balance(before, after, np.array([heat])).passed
    assert not model.balance(before, after, np.array([heat * (1 + 1e-6)])).passed


def test_only_a_few_grounds_are_kept():
    assert model_of(PIT).ground is prepare(Basin(PIT, 0.5, 100.0, 100.0, 1.0), SOIL._replace(deep_temperature=3)).ground
    assert ground_modes.cache_info().maxsize <= 16
