"""The plant around a pit or a tank."""

import functools

import numpy as np
import pytest

import calculators
from benchmarks.validation import storage_layered
from benchmarks.validation.storage_layered import INSULATED_TANK, VARIANTS
from calculators import paths
from calculators.adapters.collector import efficiency_curve
from calculators.physics.plant.operation import Settings
from calculators.physics.plant.scheme import Scheme
from calculators.physics.stores.years import periodic_year
from calculators.records import Collector
from calculators.storage.examples import ONE_HOUSE, PIT_SCHEME
from tests.calculators.starter import levels
from tests.calculators.storage.designs import assumed, monthly, run
from thermoserver.display.result import ResultView

TANK = {name: value for name, value in INSULATED_TANK.items() if name != "startup"}
AIR = np.array(TANK["climate"]["hours"]["air_temperature"])


def changed(base, **changes):
    return run(paths.with_changes(base, {path.replace("__", "."): value for path, value in changes.items()}))


@pytest.fixture(scope="module")
def pit():
    return run(PIT_SCHEME)


def test_a_dozen_random_plants_balance_and_repeat():
    assert [agreement for agreement in storage_layered.random_plants(12) if not agreement.met] == []


@pytest.mark.slow
def test_a_second_model_gives_the_same_energies():
    agreements = storage_layered.second_model([VARIANTS[0], VARIANTS[4]], years=1)
    assert [agreement.met for agreement in agreements] == [True, True]


def test_runs_record_the_compiler_s_version():
    assert "numba" in calculators.registry.get("storage").packages


def test_the_values_follow_their_definitions(pit):
    values = pit.values
    sent = values["heating_energy"] + values["network_loss_energy"]
    deep = assumed(pit)["deep_ground_temperature"]
    assert values["network_loss_energy"] == pytest.approx(3000 * ((65 + 38) / 2 - deep) * 8.76)
    assert values["solar_fraction"] == pytest.approx((values["solar_energy"] - values["loss_energy"]) / sent)
    assert values["loss_energy"] == pytest.approx(values["lid_loss_energy"] + values["ground_loss_energy"])
    assert values["fuel_energy"] == pytest.approx(values["boiler_energy"] / 0.95)
    assert values["peak_heat_pump_power"] == pytest.approx(1.5e6)
    cop = 2.41 + (2.85 - 2.41) * 10 / 15
    assert values["heat_pump_source_energy"] == pytest.approx((cop - 1) * values["heat_pump_energy"])
    # What passes straight through the store within an hour is not charged.
    assert 0.8 < values["storage_efficiency"] < 1 - values["loss_energy"] / values["solar_energy"] - 0.005


def test_the_tables_and_charts(pit):
    for name in ("solar_energy", "heat_pump_energy", "heating_energy", "direct_energy", "boiler_energy", "loss_energy"):
        assert monthly(pit, name).sum() == pytest.approx(pit.values[name])
    top, middle, bottom = (pit.tables["daily"][f"{port}_temperature"] for port in ("top", "middle", "bottom"))
    assert (np.diff([bottom, middle, top], axis=0) >= -1e-9).all()
    assert pit.values["min_store_temperature"] <= bottom.min() < top.max() <= pit.values["max_store_temperature"]
    assert {chart.name for chart in pit.charts} == {"energy", "layers", "temperatures", "section", "costs"}


def test_without_collectors_and_heat_pump_the_boiler_does_it_all():
    values = changed(TANK, collector_area_per_house=0, heat_pump__capacity=0, supply_temperature=70).values
    load = 100 * (150 * np.maximum(20 - AIR, 0) + 2500 / 8.76) + 300 * ((70 + 40) / 2 - 10)
    assert values["boiler_energy"] == pytest.approx(load.sum() / 1000)
    assert values["peak_boiler_power"] == pytest.approx(load.max())
    assert (values["solar_fraction"], values["heat_pump_energy"], values["storage_efficiency"]) == (0, 0, None)


def test_heat_from_the_ground_is_not_solar():
    values = changed(TANK, collector_area_per_house=0, store__wall_u_value=100, heat_pump__outlet_temperature=0).values
    assert values["loss_energy"] < 0 == values["solar_fraction"] < values["renewable_fraction"]


def test_an_unlimited_heat_pump_on_a_warm_store_leaves_the_boiler_nothing():
    result = changed(PIT_SCHEME, heat_pump__capacity=None, collector_area_per_house=18, store__volume=100_000)
    assert result.values["boiler_energy"] == 0 < result.values["heat_pump_energy"]
    assert result.tables["costs"]["investment"][2] > 0.666 * result.values["peak_heat_pump_power"] > 0


def test_the_highest_temperature_holds_and_the_rest_is_dumped():
    result = changed(TANK, collector_area_per_house=60, store__max_temperature=70, collector_outlet_temperature=80)
    assert 69 < result.values["max_store_temperature"] <= 70 + 1e-9
    assert result.values["dumped_energy"] > 0
    assert levels(result) == {"heat_dumped": "note", "outlet_limited": "warning"}


def test_a_full_store_s_yield_does_not_hang_on_where_its_port_lies_within_a_layer():
    solar = [changed(TANK | VARIANTS[3], store__ports={"bottom": at}).values["solar_energy"] for at in (0.34, 0.45)]
    assert solar[0] == pytest.approx(solar[1], rel=0.003)


def test_the_start_up_ends_in_the_periodic_year():
    result = run(INSULATED_TANK, startup={"years": 4, "first_month": 4})
    years = result.tables["startup_years"]
    assert years["boiler_energy"][-1] == pytest.approx(result.values["boiler_energy"], rel=0.002)
    assert result.tables["startup"]["store_temperature"][-12:] == pytest.approx(np.roll(monthly(result), -3), abs=0.1)
    assert len(years["year"]) == 4
    assert result.values["early_heat_pump_energy"] == pytest.approx(result.values["heat_pump_energy"], rel=0.05)


@pytest.mark.parametrize(
    ("sun", "gain", "outlet"),
    [
        (600, 600 - 2 * 40 - 0.01 * 40**2, 70),
        # The mean is 35 °C, and 0.002 kg/s warmed by 10 K carry 83.74 W.
        (83.74 + 2 * 25 + 0.01 * 25**2, 83.74, 40),
        (40, 0, 30),
    ],
)
def test_a_collector_in_strong_weak_and_no_use_of_sun(sun, gain, outlet):
    from calculators.physics.plant.control import collect

    settings = Settings(0.0, 1.0, 2.0, 90.0, 1.0, 2.0, 0.01, 0.0, 10.0)
    assert collect(settings, float(sun), 10.0, 30.0, 70.0) == pytest.approx((gain, outlet))


def test_a_rating_at_the_inlet_gives_its_own_heat_at_the_flow_of_its_test():
    rated = {"optical_efficiency": 0.775, "linear_loss": 5.1, "rated_at": "inlet", "incidence_modifier": 0}
    line, gain = efficiency_curve(Collector.parse(rated)).line, 0.775 * 800 - 5.1 * 30
    assert line.intercept * 800 - line.slope * (30 + gain / (2 * 0.02 * 4180)) == pytest.approx(gain)


def test_a_year_that_does_not_repeat_is_said_to(monkeypatch):
    once = functools.partial(periodic_year, most_passes=1)
    monkeypatch.setattr("calculators.storage.layered.calculation.periodic_year", once)
    assert levels(run(PIT_SCHEME))["not_periodic"] == "warning"


@pytest.mark.parametrize(("flow", "check"), [("solar", "energy balance"), ("electricity", "load is met")])
def test_wrong_books_fail_the_run(monkeypatch, flow, check):
    def miscounted(self, state, right=Scheme.run):
        year = right(self, state)
        getattr(year.flows, flow)[:] *= 1.001
        return year

    monkeypatch.setattr(Scheme, "run", miscounted)
    with pytest.raises(calculators.CalculationError, match=check):
        run(PIT_SCHEME)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"store__volume": 40, "store__depth": 4}, "fast_flow"),
        ({"network": {"loss_coefficient": 50_000}}, "large_network_loss"),
        ({"collector_area_per_house": 0, "store__lid_u_value": 5, "store__depth": 0.5}, "freezing"),
        ({"collector_area_per_house": 200, "store__max_temperature": 130}, "boiling"),
    ],
)
def test_warnings(changes, code):
    assert levels(changed(TANK, **changes))[code] == "warning"


@pytest.mark.parametrize(("houses", "is_doubted"), [(3000, False), (30_000, True)])
def test_a_store_for_some_days_is_no_slip(houses, is_doubted):
    assert ("small_store" in levels(changed(PIT_SCHEME, houses=houses))) is is_doubted


@pytest.mark.parametrize(
    ("base", "changes", "field", "words"),
    [
        (PIT_SCHEME, {"climate": ONE_HOUSE["climate"]}, "climate", "only monthly means. Import"),
        (PIT_SCHEME, {"resolution": "monthly"}, "resolution", "hour by hour"),
        (PIT_SCHEME, {"scheme": "thesis"}, "scheme", "no pits"),
        (PIT_SCHEME, {"probes": [{"distance": 1}]}, "probes", "spheres"),
        (PIT_SCHEME, {"store.cover_depth": 1}, "store.cover_depth", "hemisphere"),
        (PIT_SCHEME, {"store.biot": 0}, "store.biot", "hemisphere"),
        (PIT_SCHEME, {"network.return_temperature": 65}, "network.return_temperature", "below the supply, 65"),
        (TANK, {"hot_water_energy": 0, "network.return_temperature": 30}, "network.return_temperature", "mild"),
        (TANK, {"hot_water_energy": 0, "supply_temperature": 20}, "supply_temperature", "return"),
        (PIT_SCHEME, {"heat_pump.outlet_temperature": 70}, "heat_pump.outlet_temperature", "below the supply"),
        (PIT_SCHEME, {"startup.temperature": 95}, "startup.temperature", "90"),
        (ONE_HOUSE, {"network": {}}, "network", "pit or a tank"),
        (ONE_HOUSE, {"boiler.efficiency": 0.95}, "boiler", "pit or a tank"),
        (ONE_HOUSE, {"collector_outlet_temperature": 70}, "collector_outlet_temperature", "pit or a tank"),
        (ONE_HOUSE, {"heat_pump.capacity": 0}, "heat_pump.capacity", "pit or a tank"),
        (ONE_HOUSE, {"heat_pump.outlet_temperature": 10}, "heat_pump.outlet_temperature", "pit or a tank"),
        (ONE_HOUSE, {"store.depth": 5}, "store.depth", "pits and tanks"),
        (ONE_HOUSE, {"store.volume": 500}, "store.volume", "one or the other"),
        (ONE_HOUSE, {"store": {}}, "store.radius", "required"),
        (ONE_HOUSE, {"store": {"volume": 1e9}}, "store.volume", "500 m"),
        (ONE_HOUSE, {"store.wall_u_value": 0}, "store.wall_u_value", "at least 0.01"),
    ],
)
def test_refusals(base, changes, field, words):
    with pytest.raises(calculators.InputError, match=words) as refusal:
        calculators.registry.get("storage").validate(paths.with_changes(base, changes))
    assert [problem.field for problem in refusal.value.problems] == [field]


def test_a_puddle_is_refused_rather_than_stepped_for_hours():
    with pytest.raises(calculators.InputError, match=r"^store: .*thin"):
        run(TANK, store={"shape": "tank", "radius": 0.5, "depth": 0.1, "lid_u_value": 0.2, "wall_u_value": 1e4})


def test_each_kind_of_store_tells_only_its_own_method(pit):
    layered, mixed = (ResultView(result.to_dict()).method for result in (pit, run()))
    assert "64 layers" in layered and "sphere" not in layered
    assert "sphere" in mixed and "64 layers" not in mixed
    assert "Not modelled" in layered and "Not modelled" in mixed


def test_an_assumption_s_label_stands_on_its_own(pit):
    labels = {assumption.input: assumption.label for assumption in pit.assumptions}
    assert labels["store.ports.top"] == "Store, heights of the ports, top"
    assert labels["costs.store.factor"] == "Costs, store, factor"
