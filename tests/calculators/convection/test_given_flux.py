import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import calculators
from tests.calculators.convection.cases import (
    AIR,
    CO2,
    CRITICAL_PRESSURE_OF_CO2,
    GLYCOL,
    ISOBAR,
    OIL,
    TABLE,
    WATER,
    codes,
    cylinder,
    ghajar,
    plate,
    run,
    sphere,
)

SYRUPY = GLYCOL | {"substance": "MPG", "mass_fraction": 0.6}
FLAT_AT_FIRST = TABLE | {"table": ISOBAR | {"density": [998, 998, 983]}}


@pytest.mark.parametrize(
    ("fluid", "pressure", "wall", "bulk", "shape"),
    [
        (CO2, 8e6, 34.7, 30, {"height": 0.1}),
        (CO2, 8e6, 25, 45, cylinder(0.003)),
        (AIR, 101_325, 900, 20, cylinder(2e-5)),
        (AIR, 101_325, 20.001, 20, sphere(0.1)),
        (WATER, 101_325, 3.5, 1, {"height": 0.1}),
        (WATER, 101_325, 99.9, 20, sphere(0.02)),
        (WATER, 101_325, 100.5, 150, {"height": 0.1}),
        (GLYCOL, None, -14.5, 5, cylinder(0.012)),
        (OIL, None, -40, 20, {"height": 2}),
        (TABLE, None, 60, 20, cylinder(0.01)),
        (FLAT_AT_FIRST, None, 55, 20, {"height": 0.1}),
        (ghajar("CO2"), 9e6, 48, 33, {"height": 0.004}),
    ],
)
def test_the_flux_of_a_wall_gives_that_wall_back(fluid, pressure, wall, bulk, shape):
    forwards = run(fluid, pressure, wall, bulk, **shape).values
    result = run(fluid, pressure, None, bulk, heat_flux=forwards["best_heat_flux"], **shape)
    assert result.values["wall_temperature"] - bulk == approx(wall - bulk, rel=2e-4)
    assert result.values["best_heat_flux"] == forwards["best_heat_flux"]
    assert result.values["mean_rayleigh"] == approx(forwards["mean_rayleigh"], rel=1e-3)
    assert "isothermal_wall" in codes(result)


@pytest.mark.parametrize(
    ("fluid", "pressure", "bulk", "flux", "furthest", "cause"),
    [
        (WATER, 101_325, 20, 1e6, 99.97, "would boil"),
        (WATER, 101_325, 150, -1e6, 99.98, "or condense"),
        (WATER, 101_325, 20, -1e6, 3.98, "density is not monotonic"),
        (GLYCOL, None, 20, -1e6, -14.575, "would freeze"),
        (GLYCOL, 5e4, 20, 1e6, 81.31, "would boil"),
        (TABLE, None, 20, 1e6, 60, "holds from 20 °C"),
        (CO2, 1.00005 * CRITICAL_PRESSURE_OF_CO2, 20, 1e6, 30.979, "through the critical point"),
        (OIL, None, 20, 1e9, 10_000, "No wall temperature beyond"),
    ],
)
def test_too_great_a_flux_is_refused_with_its_cause_and_the_largest(fluid, pressure, bulk, flux, furthest, cause):
    with pytest.raises(calculators.InputError, match=f"^heat_flux: .*{cause}") as refusal:
        calculators.registry.get("convection").validate(plate(fluid, pressure, None, bulk, 0.05, heat_flux=flux))
    largest = largest_in(refusal)
    assert largest == approx(run(fluid, pressure, furthest, bulk, 0.05).values["best_heat_flux"], rel=5e-3)
    assert run(fluid, pressure, None, bulk, 0.05, heat_flux=largest).values["best_heat_flux"] == largest


def largest_in(refusal):
    return float(re.search(r"largest possible flux is (\S+) W/m²", str(refusal.value))[1])


def test_a_flux_that_passes_a_maximum_takes_the_nearer_wall_and_ends_at_that_maximum():
    def at(wall, **more):
        return run(SYRUPY, None, wall, 77, **cylinder(0.15), **more).values

    nearer, top, coldest = (at(wall)["best_heat_flux"] for wall in (-12, -23, -50))
    assert top < nearer < coldest < 0
    assert at(None, heat_flux=nearer)["wall_temperature"] == approx(-12, abs=0.1)
    with pytest.raises(calculators.InputError) as refusal:
        at(None, heat_flux=1.02 * top)
    assert largest_in(refusal) == approx(top, rel=2e-3)


@pytest.mark.parametrize(
    ("bulk", "height", "wall", "further"),
    [
        (99, 0.09, -2, -30),  # the flux rises again towards freezing
        (99, 0.17, -7, -50),  # it falls by a quarter
        (48.7, 0.3234, -27, -50),  # its maximum is a corner, where the layer ceases to be wholly turbulent
    ],
)
def test_a_flux_just_short_of_a_maximum_takes_the_nearest_wall(bulk, height, wall, further):
    flux, weaker = (run(SYRUPY, None, each, bulk, height).values["best_heat_flux"] for each in (wall, further))
    assert flux < weaker < 0
    assert run(SYRUPY, None, None, bulk, height, heat_flux=flux).values["wall_temperature"] == approx(wall, abs=0.5)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    fluid=st.sampled_from([CO2, WATER, AIR, GLYCOL, OIL, ghajar("CO2")]),
    pressure=st.sampled_from([101_325, 7.3e6, 7.38e6, 9e6]),
    bulk=st.floats(-20, 120),
    flux=st.tuples(st.sampled_from([-1, 1]), st.floats(-8, 8)).map(lambda pair: pair[0] * 10 ** pair[1]),
    shape=st.builds(lambda make, power: make(10**power), st.sampled_from([cylinder, sphere]), st.floats(-6, 2)),
)
def test_any_flux_is_met_or_refused(fluid, pressure, bulk, flux, shape):
    try:
        result = run(fluid, pressure, None, bulk, heat_flux=flux, flux_chart=False, **shape)
    except calculators.InputError as error:
        assert error.problems[0].field in ("heat_flux", "bulk_temperature", "pressure")
        return
    json.dumps(result.to_dict(), allow_nan=False)
    again = run(fluid, pressure, result.values["wall_temperature"], bulk, **shape)
    assert again.values["best_heat_flux"] == approx(flux, rel=1e-3)
