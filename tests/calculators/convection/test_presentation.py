"""Which number is the answer, how sure it is, and of which fluid."""

import math

import pytest
from pytest import approx

import calculators
from tests.calculators.convection.cases import AIR, CO2, GLYCOL, WATER, codes, cylinder, plate, run, sphere
from thermoserver.display.result import ResultView
from thermoserver.studies.plan import Plan


def test_at_a_given_flux_the_wall_is_the_answer_and_the_warnings_quote_it():
    result = run(wall=None, heat_flux=30_000, height=0.1, flux_chart=False)
    first, second = result.to_dict()["layout"]["values"][:2]
    assert (first["name"], second["label"]) == ("wall_temperature", "Given heat flux")
    quoting = {w.code for w in result.warnings if "a wall at 47.2" in w.message}
    assert quoting == {"extrapolated", "turbulent"}


def test_the_walls_range_gives_the_flux_with_a_coefficient_that_is_off_by_its_uncertainty():
    result = run(wall=None, heat_flux=20_000, **cylinder(0.006)).illustrated()
    cool, _, hot = result.tables["wall_range"]["wall_temperature"]
    fluxes = [run(wall=wall, **cylinder(0.006)).values["best_heat_flux"] for wall in (cool, hot)]
    assert [1.4 * fluxes[0], 0.6 * fluxes[1]] == approx([20_000, 20_000], rel=1e-3)
    assert result.tables["flux_curve"]["wall_temperature"][-1] == approx(hot)


def test_a_range_that_would_boil_is_left_open():
    table = run(WATER, 101_325, None, 20, heat_flux=1e5, **sphere(0.025)).illustrated().tables["wall_range"]
    assert table["wall_temperature"][2] is None and "boil" in table.note


def test_a_study_of_the_flux_leads_with_the_wall_and_draws_no_given():
    inputs = plate(WATER, 101_325, None, 20, heat_flux=1000, **sphere(0.01))
    study = Plan.parse({"vary": {"heat_flux": [1000, 2000]}}).to_study(calculators.registry.get("convection"), inputs)
    cases = study.calculate(None, range(2), math.inf, lambda _: calculators.no_progress)
    result = study.gather([cases])
    assert result.ranges[0]["name"] == "wall_temperature"
    assert [chart.y.label for chart in result.charts] == ["Wall temperature", "Mean coefficient", "Heat flow"]


def test_a_heater_in_a_gas_is_warned_of_its_radiation():
    assert "radiation" in codes(run(AIR, 101_325, None, 20, heat_flux=300, **cylinder(0.028)))
    assert "radiation" not in codes(run(AIR, 101_325, None, 20, heat_flux=20_000, **cylinder(2e-5)))
    assert "radiation" not in codes(run(WATER, 101_325, None, 90, heat_flux=1, **sphere(1)))


@pytest.mark.parametrize(
    ("fluid", "called"),
    [
        (GLYCOL | {"name": "Ethylene glycol 30 %", "mass_fraction": 0.35}, "Ethylene glycol 35 %"),
        (GLYCOL | {"name": "Coolant"}, "Coolant (Ethylene glycol 30 %)"),
        (CO2 | {"name": "R454B"}, "R454B (CO2)"),
        (CO2 | {"name": "CO2"}, "CO2"),
    ],
)
def test_a_changed_fluid_is_not_passed_off_under_its_old_name(fluid, called):
    result = run(fluid, 101_325, flux_chart=False).illustrated()
    assert result.tables["plate"]["fluid"] == [called]


def test_a_round_body_shows_its_regime_once():
    shown = ResultView(run(wall=40, **cylinder(0.006)).to_dict()).values
    assert [figure.label for figure in shown if figure.text == "transitional"] == ["Regime"]
