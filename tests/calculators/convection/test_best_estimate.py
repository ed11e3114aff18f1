"""Shapes, warnings and the chart. tests/reference/convection compares the numbers with their sources."""

import math

import numpy as np
import pytest
from pytest import approx

import calculators
from calculators.physics.convection import best_estimate
from tests.calculators.convection.cases import AIR, CO2, GLYCOL, OIL, TABLE, WATER, codes, cylinder, plate, run, sphere
from thermoserver.runs import submit
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.studies.plan import Plan
from thermoserver.workbench.quick_results import quick_result

TOTALS = ("best_heat_flow_per_width", "heat_flow_per_length", "heat_flow")
ROOM_AIR = (AIR, 101_325, 60, 20)


@pytest.mark.parametrize(
    ("shape", "total", "area"),
    [
        ({"height": 0.006}, TOTALS[0], 0.006),
        (cylinder(0.006), TOTALS[1], 0.0188496),
        (sphere(0.006), TOTALS[2], 1.13097e-4),
    ],
)
def test_each_shape_has_its_own_total_and_drawing(shape, total, area):
    result = run(wall=40, flux_chart=False, **shape).illustrated()
    values = result.values
    assert {name: values[name] for name in TOTALS if values[name]} == {
        total: approx(values["best_heat_flux"] * area, 1e-5)
    }
    assert values["best_coefficient"] == approx(values["best_heat_flux"] / 10)
    assert values["wall_temperature"] == 40
    assert [drawing.name for drawing in result.drawings] == [shape.get("shape", "plate").split()[-1]]


def test_the_best_estimate_leads_and_the_plates_own_values_say_what_they_are():
    declared = {value.name: value for value in calculators.registry.get("convection").values}
    assert next(name for name, value in declared.items() if value.headline) == "best_heat_flux"
    assert not any(declared[name].headline for name in ("heat_flux", "turbulent_estimate", "laminar_length"))
    assert declared["heat_flux"].label == "Local laminar heat flux"
    assert "film temperature" in declared["turbulent_estimate"].label


def test_the_film_rule_keeps_its_values_although_they_fall():
    flows = [run(wall=wall, height=0.1).values["turbulent_heat_flow_per_width"] for wall in (38, 40, 42, 50)]
    assert flows == approx([2320, 3254, 2460, 2104], abs=0.5)


@pytest.mark.parametrize(("diameter", "regime"), [(1e-4, "laminar"), (0.006, "transitional"), (0.02, "turbulent")])
def test_a_round_body_has_a_regime_and_none_of_the_plates_values(diameter, regime):
    result = run(wall=40, **cylinder(diameter))
    values = result.values
    assert values["regime"] == values["best_regime"] == regime
    assert values["turbulent_share"] == approx(np.clip(math.log10(values["mean_rayleigh"] / 1e7) / 3, 0, 1))
    for name in (
        "heat_flux",
        "heat_flow_per_width",
        "laminar_length",
        "turbulent_estimate",
        "nusselt",
        "peak_velocity",
    ):
        assert values[name] is None
    assert not result.tables.keys() & {"profile", "shortcuts"}


def test_a_constant_fluid_has_the_textbooks_rayleigh_number():
    rayleigh = 9.80665 * 7e-4 * 40 * 0.1**3 * 870**2 * 1900 / (0.02 * 0.13)
    assert run(OIL, None, 60, 20, **sphere(0.1)).values["mean_rayleigh"] == approx(rayleigh)


def test_a_tiny_sphere_only_conducts():
    assert run(OIL, None, 21, 20, **sphere(1e-6)).values["best_coefficient"] == approx(2 * 0.13 / 1e-6, rel=0.01)


@pytest.mark.parametrize(
    ("case", "shape", "allowed"),
    [((), cylinder(1e-4), 20), ((), {"height": 0.1}, 40), ((), sphere(0.006), 40), (ROOM_AIR, {"height": 3}, 30)],
)
def test_the_uncertainty_follows_the_regime_and_the_peak(case, shape, allowed):
    result = run(*case, **shape)
    assert result.values["best_uncertainty"] == allowed
    said = [w.message for w in result.warnings if "o measurement near the critical point" in w.message]
    assert len(said) == (0 if case else 1)
    assert all(f"{allowed} %" in message for message in said)


@pytest.mark.parametrize(
    ("code", "warned", "spared"),
    [
        ("extrapolated", plate(*ROOM_AIR, 7.5), plate(*ROOM_AIR, 6)),
        ("extrapolated", plate(*ROOM_AIR, 2.5e-4), plate(*ROOM_AIR, 4e-4)),
        ("extrapolated", plate(*ROOM_AIR, **cylinder(1e-5)), plate(*ROOM_AIR, **cylinder(2e-5))),
        ("extrapolated", plate(*ROOM_AIR, **cylinder(7.5)), plate(*ROOM_AIR, **sphere(7.5))),
        ("extrapolated", plate(*ROOM_AIR, **sphere(16)), plate(*ROOM_AIR, **sphere(1e-6))),
        ("viscosity_ratio", plate(GLYCOL, None, -14, 95, 0.1), plate(GLYCOL, None, 10, 95, 0.1)),
        ("viscosity_ratio", plate(GLYCOL, None, 95, -14, 0.1), plate(GLYCOL, None, 95, 10, 0.1)),
        ("turbulent", plate(height=0.1), plate()),
    ],
)
def test_a_warning_quotes_the_best_estimate(code, warned, spared):
    result = calculators.calculate("convection", warned)
    (warning,) = (each for each in result.warnings if each.code == code)
    assert warning.level == "warning"
    assert f"{result.values['best_heat_flux']:.4g} W/m²" in warning.message
    assert code not in codes(calculators.calculate("convection", spared))


def test_a_turbulent_wall_in_air_is_only_noted():
    assert [(w.code, w.level) for w in run(*ROOM_AIR, 3).warnings] == [("turbulent", "note")]


@pytest.mark.parametrize(("wall", "shape"), [(40, {"height": 0.1}), (31, cylinder(0.006)), (27, sphere(0.002))])
def test_the_chart_passes_through_the_case_and_the_peak(wall, shape):
    result = run(wall=wall, **shape).illustrated()
    chart, (walls, fluxes) = result.charts[0], result.tables["flux_curve"].values()
    assert chart.name == "flux_curve"
    assert [marker.at for marker in chart.markers] == [approx(34.67, abs=0.15)]
    assert walls[0] < min(wall, 34.5) and max(wall, 34.9) < walls[-1]
    assert (np.diff(fluxes) > 0).all()
    assert np.interp(wall, walls, fluxes) == approx(result.values["best_heat_flux"])
    assert fluxes[-2] == approx(run(wall=walls[-2], **shape).values["best_heat_flux"], rel=1e-6)


def test_the_chart_stops_short_of_boiling_and_marks_no_peak_there():
    result = run(WATER, 101_325, 80, 20, 1).illustrated()
    assert result.tables["flux_curve"]["wall_temperature"][-1] == approx(99.97, abs=0.01)
    assert not result.charts[0].markers


def test_only_a_stored_result_pays_for_the_chart(monkeypatch):
    monkeypatch.setattr(best_estimate.Body, "heat_flux", lambda *_: pytest.fail("The chart was made."))
    assert "flux_curve" not in run(CO2).tables
    abridged = run(CO2, **calculators.registry.get("convection").abridged).illustrated()
    assert abridged.drawings and "flux_curve" not in abridged.tables
    alternatives = Plan.parse({"cases": [{"name": "Warm"}, {"name": "Hot", "set": {"wall_temperature": 60}}]})
    study = alternatives.to_study(calculators.registry.get("convection"), plate())
    rows = study.calculate(None, range(2), math.inf, lambda _: calculators.no_progress)["rows"]
    assert ["portrait" in row for row in rows] == [True, True]


@pytest.mark.django_db
def test_a_preview_has_the_drawing_and_not_the_chart(ada):
    prepared = submit.prepare(ada, submit.RunRequest(calculator="convection", inputs=plate(TABLE, None)))
    with Supervisor() as supervisor:
        result = quick_result(supervisor, prepared.calculator, prepared)
    assert result["layout"]["drawings"] and "flux_curve" not in result["tables"]
