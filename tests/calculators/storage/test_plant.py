import numpy as np
import pytest

from calculators.adapters.collector import efficiency_line
from calculators.physics.plant.collectors import fin_and_tube_removal_factor
from calculators.records import Collector
from calculators.storage.examples import GAZIANTEP, ONE_HOUSE
from calculators.storage.heat_pump import HeatPump
from calculators.storage.inputs import StorageInputs
from calculators.storage.mixed.design import design_of
from calculators.storage.notes import Notes
from tests.calculators.storage.designs import CITIES, DATA_SHEET, codes, monthly, run

HOURS = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
TABLE = {"model": "table", "points": DATA_SHEET}
CARNOT = {"model": "carnot", "efficiency": 0.4}


def plant(**changes):
    return design_of(StorageInputs.parse(ONE_HOUSE | changes), Notes()).plant


def test_the_thesis_s_january_at_25_degrees():
    january, store = plant(house_ua=10_000 / 29), np.full(12, 25.0)
    figures = january.solar(store)[0], january.load[0], january.electricity(store)[0]
    assert figures == pytest.approx((1093.7, 6000, 1158.0), abs=0.1)


def test_the_heat_removal_factors_of_the_four_collectors():
    factors = [fin_and_tube_removal_factor(loss) for loss in (7.4, 4.5, 5.0, 3.2)]
    assert factors == pytest.approx([0.7534, 0.8333, 0.8183, 0.8753], abs=5e-5)


@pytest.mark.parametrize("heat_pump", [{}, {"factor": 3}, CARNOT, TABLE])
@pytest.mark.parametrize("city", CITIES, ids=lambda city: city["name"])
def test_a_warmer_store_never_takes_more_heat_and_nothing_jumps(city, heat_pump):
    system = plant(climate=city, heat_pump=heat_pump, hot_water_energy=3000, hot_water_temperature=65)
    store = np.linspace(-150, 400, 5501)[:, None] + np.zeros(12)
    for power in (system.solar(store), system.electricity(store)):
        assert np.diff(power, axis=0).max() < 1e-9
        assert np.diff(power, axis=0).min() > -0.03 * power.max()
    assert (system.electricity(store) <= system.load + 1e-9).all()
    assert not system.electricity(store)[store >= 65].any()


def test_a_data_sheet_at_the_inlet_is_the_same_collector():
    plate = {"tau_alpha": 0.8, "loss_coefficient": 5, "heat_removal_factor": 0.9, "incidence_modifier": 0.1}
    sheet = {"optical_efficiency": 0.72, "linear_loss": 4.5, "rated_at": "inlet", "incidence_modifier": 0.1}
    assert monthly(run(collector=sheet)) == pytest.approx(monthly(run(collector=plate)), abs=1e-6)


def test_a_curve_for_the_mean_fluid_temperature_is_met_40_kelvins_above_the_air():
    sheet = {"optical_efficiency": 0.8, "linear_loss": 3.5, "quadratic_loss": 0.015, "rated_at": "mean"}
    line = efficiency_line(Collector.parse(sheet | {"incidence_modifier": 0}))
    gain = 0.8 * 900 - 3.5 * 40 - 0.015 * 40**2
    inlet = 40 - gain / (0.02 * 4180) / 2
    assert line.intercept * 900 - line.slope * inlet == pytest.approx(gain)


@pytest.mark.parametrize(
    ("source", "supply", "cop", "rated"),
    [
        (10, 55, 3.6, True),
        (5, 45, (4.6 + 6.0 + 2.8 + 3.6) / 4, True),
        (30, 35, 8.5, False),
        (-10, 35, 4.6 * 35 / 45, False),
        (20, 65, 3.6, False),
        (5, 30, 6.0, False),
    ],
)
def test_the_cop_of_a_table(source, supply, cop, rated):
    pump, temperatures = HeatPump.parse(TABLE).machine(), np.array([[source], [supply]], float)
    assert (pump.cop(*temperatures)[0], pump.is_rated_for(*temperatures)[0]) == (pytest.approx(cop), rated)


def test_a_table_that_misses_the_working_range_is_warned_of():
    assert "cop_extrapolated" not in codes(run(heat_pump=TABLE, supply_temperature=45, collector_area_per_house=15))
    assert "cop_extrapolated" in codes(run(heat_pump=TABLE, supply_temperature=65, collector_area_per_house=15))


def test_heating_and_hot_water_each_have_their_own_supply_temperature():
    result = run(heat_pump=CARNOT, supply_temperature=40, hot_water_energy=8760, hot_water_temperature=60, houses=2)
    store, heating = monthly(result), monthly(result, "load") - 2000
    expected = heating * (40 - store) / (0.4 * 313.15) + 2000 * (60 - store) / (0.4 * 333.15)
    expected -= heating * np.minimum(40 - store, 0) / (0.4 * 313.15)
    assert monthly(result, "heat_pump_power") == pytest.approx(expected)
    assert heating[[0, 6]] == pytest.approx([2 * 345 * (20 - 2.6), 0], abs=1e-6)
    assert result.values["hot_water_energy"] == pytest.approx(2 * 8760)


def test_monthly_loads_that_equal_the_house_s_give_the_same_year():
    cold = np.maximum(20 - np.array(GAZIANTEP["air_temperature"]), 0) * [1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1]
    own = {
        "monthly_heating_energy": (0.345 * cold * HOURS).tolist(),
        "monthly_hot_water_energy": (0.2 * HOURS).tolist(),
    }
    assert monthly(run(house_ua=None, **own)) == pytest.approx(monthly(run(hot_water_energy=0.2 * 8760)), abs=1e-6)
