import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.integrate import cumulative_simpson, simpson

from calculators.physics.fluids.coolprop import CoolPropModel
from calculators.physics.fluids.ghajar import PSIA, GhajarModel
from calculators.physics.fluids.glycol import GlycolModel
from calculators.records import Fluid
from tests.calculators.convection.cases import GLYCOL, TABLE, WATER, codes, run


@pytest.mark.parametrize(("substance", "psia"), [("R114", 490), ("Water", 3350), ("CO2", 1150), ("CO2", 2090)])
def test_the_closed_form_of_ghajars_enthalpy_is_the_integral_of_his_specific_heat(substance, psia):
    model = GhajarModel(substance, psia * PSIA)
    states = model.states(np.linspace(*model.limits, 12_001))
    rise = cumulative_simpson(states.specific_heat, x=states.temperature)
    assert states.enthalpy[1:] - states.enthalpy[0] == approx(rise, abs=1e-5 * rise[-1])


@pytest.mark.parametrize(
    ("substance", "pressure", "low", "high"),
    [("CO2", 7.38e6, 304.13, 304.2), ("CO2", 8.4e6, 309, 311), ("CO2", 14e6, 330, 340), ("Water", 44e6, 705, 725)],
)
def test_the_pseudocritical_temperature_is_that_of_a_dense_scan(substance, pressure, low, high):
    scan = np.linspace(low, high, 1001)
    peak = scan[PropsSI("C", "T", scan, "P", pressure, substance).argmax()]
    assert low < peak < high
    assert CoolPropModel(substance, pressure).pseudocritical_temperature == approx(peak, abs=(high - low) / 500)


@pytest.mark.parametrize("pressure", [5e6, 3e8])
def test_an_isobar_without_a_peak_has_no_pseudocritical_temperature(pressure):
    assert CoolPropModel("CO2", pressure).pseudocritical_temperature is None


def table_of_co2(rows):
    kelvins = np.linspace(295, 330, rows)
    keys = {"density": "D", "specific_heat": "C", "viscosity": "V", "conductivity": "L"}
    table = {name: PropsSI(key, "T", kelvins, "P", 8e6, "CO2").tolist() for name, key in keys.items()}
    return {"model": "table", "pressure": 8e6, "table": table | {"temperature": (kelvins - 273.15).tolist()}}


def test_a_table_across_the_peak_gives_its_sources_result():
    tabulated, direct = run(table_of_co2(351)), run()
    assert tabulated.values["heat_flux"] == approx(direct.values["heat_flux"], rel=2e-4)
    assert tabulated.values["pseudocritical_temperature"] == approx(34.67, abs=0.15)
    assert "coarse_table" not in codes(tabulated)


def test_a_table_too_coarse_for_the_peak_warns_where_that_matters():
    assert "coarse_table" in codes(run(table_of_co2(8)))
    assert "coarse_table" not in codes(run(table_of_co2(8), wall=56, bulk=48))


def test_three_rows_of_a_handbook_describe_water():
    tabulated = run(TABLE, None, 55, 25, 0.05).values
    assert tabulated["heat_flux"] == approx(run(WATER, 101_325, 55, 25, 0.05).values["heat_flux"], rel=0.005)
    assert tabulated["pseudocritical_temperature"] is None


@pytest.mark.parametrize("substance", ["MEG", "MPG"])
def test_a_glycol_has_coolprops_properties_and_an_enthalpy_that_fits_them(substance):
    model, name = GlycolModel(substance, 0.45, 5e7), f"INCOMP::{substance}[0.45]"
    states = model.states(np.linspace(model.limits[0], 373.15, 41))
    for ours, key in zip(states[1:5], "DCVL", strict=True):
        assert ours == approx(PropsSI(key, "T", states.temperature, "P", 5e7, name))
    assert states.enthalpy[-1] - states.enthalpy[0] == approx(simpson(states.specific_heat, x=states.temperature))


def test_a_glycol_is_at_one_atmosphere_unless_told_and_pressure_changes_nothing():
    result = run(GLYCOL, None, 40, 20, 0.1)
    assert ("pressure", 101_325) in [(a.input, a.value) for a in result.assumptions]
    assert run(GLYCOL | {"substance": "meg"}, 5e7, 40, 20, 0.1).values == approx(result.values)


def test_fluids_stored_without_a_mass_fraction_open_unchanged():
    for stored in (WATER, {"model": "coolprop", "substance": "MEG"}):
        assert Fluid.parse(stored).model_dump() == stored
    assert [problem.field for problem in Fluid.parse(stored).omissions()] == ["mass_fraction"]
