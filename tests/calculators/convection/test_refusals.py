import re

import pytest

import calculators
from calculators.errors import did_you_mean
from tests.calculators.convection.cases import (
    AIR,
    CO2,
    CRITICAL_PRESSURE_OF_CO2,
    GLYCOL,
    ISOBAR,
    OIL,
    TABLE,
    WATER,
    cylinder,
    ghajar,
    plate,
    run,
)


def substance(name):
    return {"model": "coolprop", "substance": name}


def with_densities(*densities):
    return TABLE | {"table": ISOBAR | {"density": list(densities)}}


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ((CO2, 8e6, 35, 35), "wall_temperature: .* are equal"),
        ((OIL, None, "20 °C", "68 °F"), "wall_temperature: .* are equal"),
        ((CO2, None), "pressure: This is required"),
        ((WATER, 101_325, 120, 20), r"wall_temperature: .*boil.*saturation.* 99\.97"),
        ((WATER, 101_325, 20, 120), "wall_temperature: .*condense"),
        ((AIR, 101_325, "80 K", "81 K"), r"saturation.* -194\.\d+ °C to -191\.\d+ °C"),
        ((WATER, 101_325, 10, 1), r"not monotonic: it turns at 3\.98 °C"),
        ((WATER, 101_325, 3.9, 90), "not monotonic"),
        ((substance("HeavyWater"), 101_325, 20, 8), r"not monotonic: it turns at 11\."),
        ((with_densities(990, 995, 980), None, 55, 25), "not monotonic: it turns at 40 °C"),
        ((with_densities(990, 990, 990), None, 55, 25), "density is the same"),
        ((WATER, 101_325, -5, 2), r"wall_temperature: Water in CoolProp holds from 0\.01 °C"),
        ((CO2, 8e6, 50, 3000), r"bulk_temperature: .* to 1726\.85 °C"),
        ((CO2, 1e8, -50, 20), r"wall_temperature: .* holds from -37\.\d+ °C"),
        ((CO2, 9e9), "pressure: .* up to 800 MPa"),
        ((CO2, 1.00005 * CRITICAL_PRESSURE_OF_CO2), r"pressure: .*at least 1\.0001 times.* 7\.37804 MPa"),
        ((substance("R114"), 4e6, 170, 160), "fluid.substance: .*no viscosity or conductivity.*'ghajar-1979'"),
        ((substance("Neon"),), "fluid.substance: CoolProp lacks transport data.*'table'"),
        ((substance("Nitrogn"),), "fluid.substance: .*Did you mean 'Nitrogen'"),
        ((substance("Water&Ethanol"),), "fluid.substance: CoolProp has no pure fluid"),
        ((substance(""),), "fluid.substance: CoolProp has no pure fluid"),
        ((ghajar("Air"),), "fluid.substance: .*has R114, Water and CO2"),
        ((ghajar("CO2"), "1140 psia", 45, 35), r"pressure: .*\(1150 psia\) to .*\(2091\.85 psia\)"),
        ((ghajar("R114"), "540 psia", "310 °F", "299 °F"), r"bulk_temperature: .*299\.9\d+ °F\) to .*404\.5"),
        ((ghajar("Water"), "3600 psia", "760 °F", "720 °F"), "wall_temperature: .* holds from"),
        ((TABLE, 2e5), "pressure: .* holds at 101325 Pa"),
        ((TABLE, None, 61, 30), "wall_temperature: .* from 20 °C .* to 60 °C"),
        ((OIL | {"viscosity": 1000}, None), r"fluid: The Prandtl number .* to 1e\+06"),
    ],
)
def test_is_refused_at_submit_with_cause_and_range(case, message):
    with pytest.raises(calculators.InputError, match=message):
        calculators.registry.get("convection").validate(plate(*case))


@pytest.mark.parametrize(
    "case",
    [
        (ghajar("R-114"), "540 psia", "305 °F", "300 °F"),
        (ghajar("co₂"), "1150 psia", "167 °F", "90 °F"),
        (substance("carbon dioxide"), "7.37804 MPa"),
        (substance("r744"), 1.00005 * CRITICAL_PRESSURE_OF_CO2, 60, 40),
        (WATER, 101_325, 99.9, 4),
        (WATER, 101_325, 3.9, 0.01),
        (TABLE, "14.7 psia", 60, 20),
        (with_densities(998, 998, 983), None, 60, 20),
    ],
)
def test_the_edge_of_a_range_is_solved(case):
    assert run(*case).values["heat_flux"] > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"heat_flux": 1000}, "^heat_flux: .*wall_temperature or heat_flux, not both"),
        ({"wall_temperature": None}, "^wall_temperature: This is required, unless heat_flux"),
        ({"wall_temperature": None, "heat_flux": 0}, "^heat_flux: Must not be zero"),
        ({"wall_temperature": None, "heat_flux": 1e-12}, "^heat_flux: This flux is too small"),
        ({"wall_temperature": None, "heat_flux": 1, "bulk_temperature": -80}, "^bulk_temperature: .* holds from"),
        (
            {"fluid": TABLE, "pressure": None, "wall_temperature": None, "heat_flux": 1, "bulk_temperature": 60},
            "No flux",
        ),
        ({"diameter": 0.01}, "^diameter: A plate takes height instead.$"),
        ({"height": None}, "^height: This is required for a plate"),
        ({"shape": "sphere"}, "^height: A sphere takes diameter instead.\ndiameter: This is required"),
        (cylinder(0.01) | {"reference_fraction": 0}, "^reference_fraction: .*not for a cylinder"),
        ({"shape": "cube"}, "^shape: "),
        ({"fluid": substance("MPG")}, "^fluid.mass_fraction: This is required"),
        ({"fluid": CO2 | {"mass_fraction": 0.3}}, "^fluid.mass_fraction: This has no meaning"),
        ({"fluid": OIL | {"mass_fraction": 0.3}}, "^fluid.mass_fraction: This has no meaning"),
        ({"fluid": GLYCOL | {"mass_fraction": 0.09}}, "^fluid.mass_fraction: .*0.1"),
        ({"fluid": GLYCOL | {"mass_fraction": 30}}, "^fluid.mass_fraction: .*0.6"),
        ({"fluid": GLYCOL, "wall_temperature": -15}, r"^wall_temperature: .* from -14\.5.*would freeze"),
        ({"fluid": GLYCOL, "bulk_temperature": 100.1}, "^bulk_temperature: .* to 100 °C"),
        ({"fluid": GLYCOL, "pressure": 5e4, "wall_temperature": 82}, r"^wall_temperature: .* to 81\.3.*would boil"),
        ({"fluid": GLYCOL, "pressure": None, "wall_temperature": 100}, r"^wall_temperature: .* to 99\.97.*would boil"),
        ({"fluid": GLYCOL, "pressure": 2}, "^pressure: .*would boil"),
    ],
)
def test_shapes_fluxes_and_glycols_are_refused_by_name(changes, message):
    with pytest.raises(calculators.InputError, match=message):
        calculators.registry.get("convection").validate(plate() | changes)


@pytest.mark.parametrize(
    "name",
    [
        *(
            "R454B",
            "r-407f",
            "R 513A",
            "R410B",
            "R448A.mix",
            "HFC-452B",
            "Opteon XL41",
            "R32[0.7]&R125[0.3]",
            "R32/R125",
        ),
        *("INCOMP::MEG-20%", "INCOMP::MCA[0.2]", "MEG-30%", "MNA", "Ethylene glycol", "Seawater", "CaCl2"),
        *("Calcium chloride", "Ammonia-water", "Ethanol 30 %", "LiBr"),
    ],
)
def test_a_blend_or_brine_is_never_answered_with_another_fluid(name):
    with pytest.raises(calculators.InputError, match=r"brines .*are not covered.*'table' or 'constant'") as refusal:
        run(substance(name))
    advice = str(refusal.value).replace(repr(name), "")
    assert "Did you mean" not in advice and not re.search(r"R\d", advice)


@pytest.mark.parametrize(
    ("name", "hint"),
    [("R407A", ""), ("R11", ""), ("R1234xy", ""), ("Starter/R404A", ""), ("R-410", "R410A"), ("R114", "R114 (1979)")],
)
def test_a_refrigerants_number_is_completed_but_never_changed(name, hint):
    known = ["R410A", "R407C", "R114 (1979)", "R1234yf", *(["Starter/R410A"] if "/" in name else [])]
    assert did_you_mean(name, known) == (hint and f" Did you mean {hint!r}?")
