import json
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import simpson

import calculators
from calculators.physics.convection.turbulence import churchill_chu
from calculators.testing import check_calculator
from tests.calculators.convection.cases import (
    AIR,
    CO2,
    CRITICAL_PRESSURE_OF_CO2,
    OIL,
    TABLE,
    WATER,
    codes,
    ghajar,
    plate,
    run,
)
from tests.shared_files import ROOT

STARTER = json.loads((ROOT / "fixtures/starter/fluids.json").read_text(encoding="utf-8"))["records"]


@pytest.mark.parametrize("name", ["convection", "convection-correlation"])
def test_conforms(name):
    check_calculator(calculators.registry.get(name))


def test_loading_the_plugins_and_a_fluid_does_not_load_coolprop():
    program = (
        "import sys, calculators.convection.plugin, calculators.convection.correlation, calculators.records as r;"
        f"r.Fluid.parse({CO2}); sys.exit('CoolProp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0


@pytest.mark.parametrize(("name", "file"), [("convection", "plate"), ("convection-correlation", "correlation")])
def test_the_example_files_are_valid(name, file):
    inputs = tomllib.loads((ROOT / f"fixtures/examples/co2-{file}.toml").read_text(encoding="utf-8"))
    assert calculators.registry.get(name).validate(inputs).fluid.substance == "CO2"


@pytest.mark.parametrize("record", STARTER, ids=lambda record: record["name"])
def test_each_starter_fluid_can_be_calculated(record):
    fluid = {key: value for key, value in record.items() if key != "kind"}
    case = (101_325, 35, 25)
    if fluid["model"] == "ghajar-1979":
        case = {"R114": (4e6, 170, 160), "Water": (25e6, 395, 380), "CO2": (9e6, 50, 35)}[fluid["substance"]]
    assert 1 < run(fluid, *case, height=0.02).values["heat_transfer_coefficient"] < 5000


@pytest.mark.parametrize(("wall", "bulk"), [(42, 30), (30, 42)])
def test_the_profile_in_metres_carries_the_heat_and_the_mass(wall, bulk):
    result = run(wall=wall, bulk=bulk)
    profile, values = result.tables["profile"], result.values
    density, enthalpy = (PropsSI(name, "T", profile["temperature"] + 273.15, "P", 8e6, "CO2") for name in "DH")
    excess = enthalpy - PropsSI("H", "T", bulk + 273.15, "P", 8e6, "CO2")
    mass, y = density * profile["velocity"], profile["distance"]
    assert simpson(mass, x=y) == approx(values["mass_flow_per_width"], rel=1e-3)
    assert simpson(mass * excess, x=y) == approx(values["heat_flow_per_width"], rel=1e-3)
    slope = np.gradient(profile["temperature"], y, edge_order=2)[0]
    assert -PropsSI("L", "T", wall + 273.15, "P", 8e6, "CO2") * slope == approx(values["heat_flux"], rel=2e-3)
    assert values["peak_velocity"] == approx(profile["velocity"].max(), rel=1e-3)
    assert np.interp(values["thermal_thickness"], y, profile["theta"]) == approx(0.01, rel=0.01)
    assert values["flow_direction"] == ("upward" if wall > bulk else "downward")


def test_water_below_four_degrees_sinks_when_heated():
    values = run(WATER, 101_325, 3, 1, 0.1).values
    assert values["flow_direction"] == "downward"
    assert values["heat_flux"] > 0


def test_the_flux_scales_with_height_and_gravity():
    assert run(height=0.032, gravity=9.80665 / 81).values["heat_flux"] == approx(run().values["heat_flux"] / 6)


def test_churchill_and_chu_matches_a_published_example():
    # Example 9.2 of Bergman, Lavine, Incropera and DeWitt (2011), as the documentation of the library ht gives it.
    assert churchill_chu(0.69 * 2.63e9, 0.69) == approx(147.16185, rel=1e-6)


def test_a_tall_plate_in_air_gets_the_turbulent_estimate():
    def air(name, celsius=127.5):
        return PropsSI(name, "T", celsius + 273.15, "P", 101_325, "Air")

    rayleigh = 9.80665 * 0.71**3 * (air("D", 23) - air("D", 232)) * air("D") * air("C") / (air("V") * air("L"))
    nusselt = (0.825 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.492 / air("Prandtl")) ** (9 / 16)) ** (8 / 27)) ** 2
    result = run(AIR, 101_325, 232, 23, 0.71)
    assert result.values["turbulent_estimate"] == approx(nusselt * air("L") / 0.71, rel=1e-6)
    assert result.values["regime"] == "turbulent"
    assert codes(result) == {"turbulent"}
    assert "out of range" in result.labels["heat_flux"]

    just_laminar = run(AIR, 101_325, 232, 23, 0.9999 * result.values["laminar_length"])
    assert just_laminar.values["rayleigh"] == approx(1e9, rel=1e-3)
    assert just_laminar.values["turbulent_estimate"] is None
    assert not just_laminar.warnings and not just_laminar.labels


@pytest.mark.parametrize(
    ("case", "code"),
    [
        ((AIR, 101_325, 30, 20, 0.005), "thick_layer"),
        ((CO2, 1.004 * CRITICAL_PRESSURE_OF_CO2), "near_critical"),
        ((CO2, 80), "low_pressure"),
        ((OIL | {"specific_heat": 1.9}, None), "unlikely_value"),
    ],
)
def test_warns(case, code):
    assert code in codes(run(*case))
    assert code not in codes(run())


def test_a_constant_fluid_has_the_boussinesq_grashof_number():
    values = run(OIL, None, 60, 20, 0.1).values
    assert values["grashof"] == approx(9.80665 * 7e-4 * 40 * 0.1**3 * (870 / 0.02) ** 2)
    assert values["pseudocritical_temperature"] is None


def test_a_table_supplies_its_pressure():
    assert ("pressure", 101_325) in [(a.input, a.value) for a in run(TABLE, None).assumptions]


def test_the_isobar_shows_both_models_and_stops_short_of_boiling():
    assert "other_properties" in run(CO2, 9e6, 48, 33).tables
    assert "other_properties" in run(ghajar("CO2"), 9e6, 48, 33).tables
    assert min(run(WATER, 101_325, 99, 20).tables["properties"]["density"]) > 950
    assert max(run(WATER, 101_325, 101, 200).tables["properties"]["density"]) < 1


def test_threads_and_order_change_nothing():
    cases = [plate(), plate(WATER, 25e6, 400, 370), plate(wall=20, bulk=60), plate(ghajar("CO2"), 9e6, 48, 33)]

    def calculate(inputs):
        return calculators.calculate("convection", inputs | {"flux_chart": False}).to_dict()

    alone = [calculate(case) for case in cases]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(calculate, cases[::-1] * 2)) == alone[::-1] * 2


def powers(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


CONSTANT_FLUIDS = st.fixed_dictionaries(
    {
        "model": st.just("constant"),
        "density": powers(-6, 6),
        "specific_heat": powers(-1, 6),
        "viscosity": powers(-8, 2),
        "conductivity": powers(-3, 3),
        "expansion_coefficient": powers(-12, 0),
    }
)
COLUMNS = {"density": (-1, 3), "specific_heat": (2, 5), "viscosity": (-5, 0), "conductivity": (-2, 1)}
TABLES = st.fixed_dictionaries(
    {"temperature": st.just([-60, 30, 31, 900])}
    | {name: st.lists(powers(*span), min_size=4, max_size=4) for name, span in COLUMNS.items()}
).map(lambda table: {"model": "table", "pressure": 1e5, "table": table | {"density": sorted(table["density"])}})
TEMPERATURES = st.floats(-60, 900) | st.floats(30, 40) | st.floats(-273, 3000)


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(
    fluid=st.sampled_from([CO2, WATER, AIR, ghajar("CO2")]) | CONSTANT_FLUIDS | TABLES,
    pressure=powers(0, 9) | st.floats(7.3e6, 9e6),
    wall=TEMPERATURES,
    bulk=TEMPERATURES,
    height=powers(-6, 4),
    gravity=powers(-9, 7),
    reference_fraction=st.none() | st.floats(0, 1),
)
def test_any_input_gives_a_sound_result_or_a_refusal(fluid, pressure, wall, bulk, **more):
    try:
        result = run(fluid, None if fluid["model"] == "table" else pressure, wall, bulk, flux_chart=False, **more)
    except calculators.CalculationError as error:
        assert str(error).endswith(".")
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.values["heat_flux"] * (wall - bulk) > 0
    assert result.values["best_heat_flux"] * (wall - bulk) > 0
    assert result.tables["profile"]["temperature"][0] == approx(wall, abs=1e-6)
    assert (np.diff(result.tables["profile"]["distance"]) > 0).all()
