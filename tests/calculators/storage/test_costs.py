"""Costs against sums worked by hand."""

import pytest

import calculators
from calculators import paths
from calculators.storage.costs import curves
from calculators.storage.costs.reckoning import annuity
from calculators.storage.examples import ONE_HOUSE, PIT_SCHEME
from tests.calculators.starter import levels
from tests.calculators.storage.designs import assumed, run

OWN = {
    "currency": "CHF",
    "interest_rate": 0,
    "electricity_price": 0.25,
    "store": {"fixed": 1000, "per_unit": 10, "factor": 100, "exponent": 0.5, "lifetime": 50, "upkeep": 0.01},
    "collectors": {"per_unit": 400, "lifetime": 20, "upkeep": 0},
    "heat_pump": {"per_unit": 1000, "lifetime": 10, "upkeep": 0.02},
    "other": {"fixed": 5000, "lifetime": 25},
}


def by_item(result, column):
    return dict(zip(result.tables["costs"]["item"], result.tables["costs"][column], strict=True))


@pytest.mark.parametrize(
    ("rate", "years", "expected"), [(0.04, 25, 0.064012), (0, 20, 0.05), (1e-15, 20, 0.05), (0.1, 1, 1.1)]
)
def test_annuity(rate, years, expected):
    assert annuity(rate, years) == pytest.approx(expected, abs=5e-7)


def test_own_figures_for_a_sphere():
    result = run(store={"volume": 400}, costs=OWN)
    values, peak = result.values, 0.345 * (20 - 2.6)  # kW in January
    assert by_item(result, "investment") == pytest.approx(
        {"Store": 7000, "Collectors": 12_000, "Heat pump": 1000 * peak, "Other": 5000}
        | dict.fromkeys(("Boiler", "Electricity", "Fuel"), 0)
    )
    yearly = 210 + 600 + 120 * peak + 200 + 0.25 * values["heat_pump_energy"]
    assert values["investment"] == pytest.approx(24_000 + 1000 * peak)
    assert values["yearly_cost"] == pytest.approx(yearly) == sum(result.tables["costs"]["yearly_cost"])
    assert values["heat_cost"] == pytest.approx(yearly / values["heating_energy"])
    assert values["solar_heat_cost"] == pytest.approx(810 / (values["solar_energy"] - values["loss_energy"]))
    assert result.labels["heat_cost"].endswith("CHF")
    assert not {"cost_extrapolated", "default_prices"} & levels(result).keys()


def test_published_prices_for_a_pit():
    result = run(PIT_SCHEME, heat_pump=PIT_SCHEME["heat_pump"] | {"capacity": "3 MW"})
    values, boiler = result.values, 0.06 * result.values["peak_load"]
    store, collectors, heat_pump = 750_000 + 822_175, 250_000 + 167 * 8000, 856 * 3000
    solar = store * (0.064012 + 0.01) + collectors * (0.057830 + 0.0002)
    yearly = solar + heat_pump * (0.064012 + 0.0023) + boiler * (0.064012 + 0.0325)
    yearly += 0.2 * values["heat_pump_energy"] + 0.08 * values["boiler_energy"] / 0.95
    assert values["investment"] == pytest.approx(store + collectors + heat_pump + boiler)
    assert values["heat_cost"] == pytest.approx(yearly / values["heating_energy"], rel=1e-5)
    assert values["solar_heat_cost"] == pytest.approx(solar / (values["solar_energy"] - values["loss_energy"]), 1e-5)
    assert list(by_item(result, "price_year").values())[:4] == [2016, 2015, 2020, 2015]
    assert "Task 52" in by_item(result, "source")["Store"]
    assert "cost_extrapolated" not in levels(result)


def test_the_first_page_says_what_the_cost_rests_on():
    own, published = (each.illustrated().tables["prices"] for each in (run(costs=OWN), run(PIT_SCHEME)))
    assert (own.label, own.place, own["parts"][0], own.note) == ("Prices, in CHF", "subject", "As given", "")
    assert (published["fuel_price"][0], published["parts"][0]) == (0.08, "Published prices of 2015 to 2020")
    assert "two to four times" in published.note


def test_a_price_replaces_the_whole_curve_but_a_lifetime_keeps_it():
    costs = {"electricity_price": 0.2, "store": {"lifetime": 10}, "collectors": {"per_unit": 300}}
    result = run(store={"volume": 1000}, costs=costs)
    assert by_item(result, "investment")["Store"] == pytest.approx(130_000 + 11_680 * 1000**0.4455)
    assert by_item(result, "investment")["Collectors"] == 9000
    assert (assumed(result)["costs.collectors.fixed"], assumed(result)["costs.store.per_unit"]) == (0, 130)
    assert list(by_item(result, "lifetime").values())[:2] == [10, 30]
    assert by_item(result, "source")["Collectors"] == "Price as given; default life and upkeep"
    doubted = [warning.message for warning in result.warnings if warning.code == "cost_extrapolated"]
    assert [("store" in text, "heat pump" in text) for text in doubted] == [(True, False), (False, True)]


def test_a_part_of_no_size_costs_nothing_and_needs_no_price():
    costs = {name: value for name, value in OWN.items() if name != "collectors"}
    result = run(collector_area_per_house=0, costs=costs)
    assert (by_item(result, "investment")["Collectors"], result.values["solar_heat_cost"]) == (0, None)
    assert curves.COLLECTORS.investment(0) == 0
    assert run().values["investment"] is None


def test_the_heat_pump_s_price_runs_through_its_source_s_three():
    prices = [curves.heat_pump(size).per_unit for size in (10, 1000, 3_000_000**0.5, 10_000, 1e6)]
    assert prices == pytest.approx([1237, 1237, (1237 + 856) / 2, 666, 666])


def test_prices_per_foot():
    costs = OWN | {"store": {"per_unit": "1 /ft³"}}
    assert by_item(run(store={"volume": "9000 ft³"}, costs=costs), "investment")["Store"] == pytest.approx(9000)


@pytest.mark.parametrize(
    ("base", "changes", "fields"),
    [
        (ONE_HOUSE, {"costs": {}}, ["electricity_price"]),
        (PIT_SCHEME, {"costs": {}}, ["electricity_price", "fuel_price"]),
        (PIT_SCHEME, {"costs": {}, "heat_pump.capacity": 0}, ["fuel_price"]),
        (PIT_SCHEME, {"costs.currency": "USD"}, ["store", "collectors", "heat_pump", "boiler"]),
        (ONE_HOUSE, {"costs": OWN | {"store": {"lifetime": 30}}}, ["store"]),
        (PIT_SCHEME, {"costs.store": {"factor": 5}}, ["store.exponent"]),
        (PIT_SCHEME, {"costs.store": {"exponent": 0.5}}, ["store.factor"]),
        (PIT_SCHEME, {"costs.store": {"lifetime": 0}}, ["store.lifetime"]),
        (PIT_SCHEME, {"costs.interest_rate": 4}, ["interest_rate"]),
    ],
)
def test_refusals(base, changes, fields):
    with pytest.raises(calculators.InputError) as refusal:
        calculators.registry.get("storage").validate(paths.with_changes(base, changes))
    assert [problem.field for problem in refusal.value.problems] == [f"costs.{field}" for field in fields]
