import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import calculators
from benchmarks.validation.convection import SAMPLE
from tests.calculators.convection.cases import AIR, CO2, OIL, codes, ghajar, rows, run


def by_method(result):
    return {row["method"]: row for row in rows(result.tables["shortcuts"])}


def test_the_sample_of_1979():
    # The fraction and the flux are from a separate program.
    result = calculators.calculate("convection", SAMPLE)
    shortcuts = by_method(result)
    assert result.values["matched_fraction"] == approx(0.687, abs=5e-4)
    assert shortcuts["Given fraction"]["heat_flux"] / 3.154590745 == approx(67.95, abs=0.01)
    assert abs(shortcuts["Table IX"]["error"]) < 0.015
    assert abs(shortcuts["Equation 7.5"]["error"]) < 0.01
    assert codes(result) == {"turbulent", "extrapolated"}


@pytest.mark.parametrize(("method", "fraction"), [("Film temperature", 0.5), ("Sparrow and Gregg", 0.38)])
def test_a_short_cut_is_what_a_hand_calculation_gives(method, fraction):
    rho, cp, mu, k = (PropsSI(name, "T", 315.15 - 12 * fraction, "P", 8e6, "CO2") for name in "DCVL")
    at_wall, in_bulk = PropsSI("D", "T", [315.15, 303.15], "P", 8e6, "CO2")
    grashof = 9.80665 * 0.002**3 * (rho / mu) ** 2 * (in_bulk - at_wall) / at_wall
    flux = (0.1 + 0.48615754 * (mu * cp / k) ** 0.33141328) * (grashof / 4) ** 0.25 * k * 12 / 0.002
    result = run(shortcut_gradient="ghajar-1979")
    assert by_method(result)[method]["heat_flux"] == approx(flux)
    assert by_method(result)[method]["error"] == approx(flux / result.values["heat_flux"] - 1, abs=1e-6)


def test_every_matched_fraction_gives_the_full_flux():
    matched = [row for row in rows(run(CO2, 8e6, 36, 32).tables["shortcuts"]) if row["method"] == "Matched fraction"]
    assert len(matched) == 2
    for row in matched:
        again = by_method(run(CO2, 8e6, 36, 32, reference_fraction=row["reference_fraction"]))["Given fraction"]
        assert again["error"] == approx(0, abs=2e-6)


def test_where_no_fraction_matches_the_closest_is_flagged():
    case = (CO2, 10e6, 40, 30)
    result = run(*case)
    closest = by_method(result)["Matched fraction"]
    assert result.values["matched_fraction"] is None
    assert "no_matched_fraction" in codes(result)
    others = [by_method(run(*case, reference_fraction=r / 10))["Given fraction"]["error"] for r in range(11)]
    assert 0 < abs(closest["error"]) <= min(map(abs, others))


def test_constant_properties_make_every_short_cut_exact():
    result = run(OIL, None, 60, 20, 0.1)
    assert result.tables["shortcuts"]["error"] == approx([0] * 4, abs=1e-5)
    assert "any fraction" in by_method(result)["Matched fraction"]["note"]


@pytest.mark.parametrize(("substance", "psia", "bulk"), [("CO2", 1400, 120), ("Water", 3600, 735)])
def test_table_ix_is_low_for_water_and_co2_and_says_so(substance, psia, bulk):
    result = run(ghajar(substance), f"{psia} psia", f"{bulk + 3} °F", f"{bulk} °F")
    assert by_method(result)["Table IX"]["error"] == approx(-0.25, abs=0.04)
    assert "table_ix_low" in codes(result)
    assert "table_ix_range" not in codes(result)


def test_table_ix_keeps_to_its_fluids_and_says_when_it_leaves_its_range():
    assert "table_ix_range" in codes(run())
    assert by_method(run(wall=30, bulk=42))["Table IX"]["heat_flux"] is None
    assert "Table IX" not in by_method(run(AIR, 1e5))
    assert "Table IX" not in by_method(run(CO2, 1e5))
