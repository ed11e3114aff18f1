"""Collectors, fluids and glass as makers and rating bodies list them."""

import json

import numpy as np
import pytest
from pytest import approx

from calculators import registry
from calculators.storage.examples import GAZIANTEP
from materials.formats import parse
from tests.materials.formats.sheet_files import read_alike, refusal_of

# b₀ = (1 − K) / (1/cos θ − 1), where the divisor is 0.55572 at 50° and 1 at 60°.
B0 = 0.08 / 0.55572


def warnings_of(name, inputs):
    calculator = registry.get(name)
    return calculator.run(calculator.inputs.parse(inputs)).warnings


@pytest.mark.parametrize(
    ("heading", "cell", "is_assumed"),
    [
        ("IAM", "0.92", True),
        ("Incident angle modifier [%]", "92", True),
        ("Winkelkorrekturfaktor", "0.92", True),
        ("K50", "0.92", False),
        ("Kθ (50°)", "0.92", False),
        ("IAM at 50°", "92 %", False),
        ("Incidence angle modifier Kb(50)", "0.92", False),
        ("K 60°", f"{1 - B0:.6f}", False),
        ("K30|K50|K70", "0.98|0.92|0.7", False),
    ],
)
def test_a_modifier_at_an_angle_becomes_b0(heading, cell, is_assumed):
    [plate], warnings = read_alike(f"Model|eta0|a1|rated_at|{heading}\nP|0.78|3.7|Tm|{cell}")
    assert (plate.incidence_modifier, plate.rated_at) == (approx(B0, rel=1e-4), "mean")
    assert ("taken as K at 50°" in warnings) == is_assumed


def test_a_high_figure_that_is_called_b0_is_kept_and_doubted():
    [plate], warnings = read_alike("Name|τα|UL|b0\nP|0.8|4|0.92")
    assert plate.incidence_modifier == 0.92
    assert "K at 50°? Then b₀ is 1.8·(1 − K) = 0.144" in warnings


@pytest.mark.parametrize(("modifier", "is_doubted"), [(0.92, True), (0.3, False)])
def test_so_is_one_that_is_typed_into_a_run(modifier, is_doubted):
    collector = {"tau_alpha": 0.8, "loss_coefficient": 4, "incidence_modifier": modifier}
    design = {"climate": GAZIANTEP, "store": {"shape": "sphere", "radius": 5}, "collector": collector}
    warnings = warnings_of("storage", design | {"house_ua": 200})
    assert any("K at 50°" in warning.message for warning in warnings) == is_doubted


@pytest.mark.parametrize(
    "sheet",
    [
        "Model|FR(τα)|FRUL (W/m²K)|b0\nP|0.72|4.2|0.12",
        "Collector|FR(ta)n|FR·UL|IAM\nUnits||W/m2-C|\nP|0.72|4.2|0.12",
        "name|fr_tau_alpha|fr_ul|bo\nP|0.72|4.2|0.12",
        "Model|Y-intercept|Slope (W/m²·°C)|b0\nP|0.72|-4.2|0.12",
        f"Model|Intercept|Slope (Btu/hr·ft²·°F)|IAM coefficient\nP|0.72|{-4.2 / 5.678263:.7f}|0.12",
    ],
)
def test_a_curve_with_the_heat_removal_factor_is_rated_at_the_inlet(sheet):
    [plate], warnings = read_alike(sheet)
    assert (plate.optical_efficiency, plate.linear_loss, plate.incidence_modifier) == approx((0.72, 4.2, 0.12))
    assert (plate.rated_at, warnings) == ("inlet", "")


def test_other_collectors_say_what_was_assumed():
    [plate, tube], warnings = read_alike("Kollektor|η0|a1|a2|IAM\nP|0.8|3.5|0.01|-0.1\nT|0.6|1.2|0.005|1.1")
    assert (plate.rated_at, plate.incidence_modifier, tube.incidence_modifier) == ("mean", 0, 0)
    assert all(words in warnings for words in ("mean fluid temperature", "give 0.1.", "at most 1"))
    assert "rated_at: This is required" in refusal_of("name|optical_efficiency|linear_loss|b0\nP|0.8|3.5|0.1")[0]


def brine(heading, first, second):
    return f"Fluid|p (bar)|T (°C)|ρ|cp|λ|{heading}\nB|2|0|1050|3700|0.4|{first}\nB|2|50|1020|3800|0.44|{second}"


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Kinematic viscosity (cSt)", 8, 1.5),
        ("Viscosity (mm²/s)", 8, 1.5),
        ("ν (m²/s)", 8e-6, 1.5e-6),
        ("ν (10⁻⁶ m²/s)", 8, 1.5),
        ("ν × 10^6 (m2/s)", 8, 1.5),
        ("Kinematische Viskosität [mm²/s]", 8, 1.5),
        ("kinematic_viscosity_cst", 8, 1.5),
        ("Kinematic viscosity", 8, 1.5),
        ("viscosity_mpa_s", 8.4, 1.53),
        ("μ × 10³ (Pa·s)", 8.4, 1.53),
        ("ν (cSt)|μ (cP)", "8|8.4", "1.5|1.53"),
    ],
)
def test_a_kinematic_viscosity_is_multiplied_by_the_density(heading, first, second):
    [fluid], warnings = read_alike(brine(heading, first, second))
    assert (fluid.model, fluid.pressure, fluid.table.viscosity) == ("table", 2e5, approx([0.0084, 0.00153]))
    assert ("taken as mm²/s" in warnings) == (heading == "Kinematic viscosity")


def test_so_is_that_of_a_constant_fluid():
    [oil], _ = read_alike("Name|Density|cp|k|β|Kinematic viscosity (cSt)\nOil|870|1900|0.13|0.0007|46")
    assert (oil.model, oil.viscosity) == ("constant", approx(0.04002))


def test_a_liquid_s_table_needs_no_pressure_but_a_gas_s_does():
    sheet = "Name|T|ρ|cp|λ|ν (cSt)\nB|0|{}|3700|0.4|8\nB|50|{}|3800|0.44|1.5"
    [liquid], warnings = read_alike(sheet.format(1050, 1020))
    assert (liquid.pressure, "one atmosphere" in warnings) == (101_325, True)
    assert "pressure: This is required" in refusal_of(sheet.format(1.3, 1.1))[0]


def test_a_fluid_s_table_without_a_viscosity_asks_for_it():
    [problem] = refusal_of(brine("Seigja", 8, 1.5))
    assert "Fluid 'B', table.viscosity: This is required. These columns are not understood: G (Seigja)" in problem


@pytest.mark.parametrize(
    "headings",
    [
        "solar_transmittance|solar_reflectance_front|solar_reflectance_back",
        "Solar Transmittance at Normal Incidence|Front Side Solar Reflectance|Back Side Solar Reflectance",
        "Solar direct transmittance|Solar reflectance (outside)|Solar reflectance (inside)",
        "Transmittance, solar|Reflectance front, solar|Reflectance back, solar",
        "Energy transmission|External energy reflection|Internal energy reflection",
        "SolarTransmittance|SolarReflectanceFront|SolarReflectanceBack",
    ],
)
def test_a_glass_s_headings_may_have_their_words_in_any_order(headings):
    [glass], warnings = read_alike(f"Name|{headings}\nG|0.6|0.2|0.25")
    assert (glass.solar_transmittance, glass.solar_front_reflectance, glass.solar_back_reflectance) == (0.6, 0.2, 0.25)
    assert not warnings


def test_a_reflectance_of_no_side_is_named():
    assert "not understood: C (Solar reflectance)" in refusal_of("Name|Tsol|Solar reflectance\nG|0.6|0.2")[0]


def igsdb(holder="measured_data", number=float, **properties):
    rows = [{"w": number(w / 10), "tf": number(0.9), "rf": number(0.1), "rb": number(0.1)} for w in range(3, 26)]
    figures = {"thickness": 6, "emissivity_front": number(0.84), "emissivity_back": 0.84, "spectral_data": rows}
    return parse([("g.json", json.dumps({"name": "G", holder: figures | properties}).encode())])


@pytest.mark.parametrize("holder", ["measured_data", "physical_properties"])
@pytest.mark.parametrize(
    "properties",
    [
        {"bulk_properties_override": {"thermal_conductivity": 0.8}},
        {"bulk_properties_override": {"thermal_conductivity": "0.8"}, "conductivity": 1},
        {"bulk_properties_override": {"conductivity": 0.8}, "conductivity": None},
        {"bulk_properties_override": {"thermal_conductivity": None}, "conductivity": 0.8},
        {"bulk_properties_override": None, "thermal_conductivity": 0.8},
        {"bulk_properties": {"thermal_conductivity": 0.8}},
    ],
)
def test_an_igsdb_conductivity_is_found_wherever_its_layout_keeps_it(holder, properties):
    contents = igsdb(holder, **properties)
    assert (contents.records[0].conductivity, contents.warnings) == (0.8, [])


def test_single_precision_raises_no_alarm():
    contents = igsdb(number=lambda value: float(np.float32(value)), conductivity=1)
    [glass], [exact] = contents.records, igsdb(conductivity=1).records
    assert (glass.spectrum.wavelength, glass.front_emissivity) == (exact.spectrum.wavelength, 0.84)
    assert contents.warnings == []
    typed = exact.model_dump()
    typed["spectrum"]["wavelength"][0] = 0.300000011921e-6
    for each in (glass, typed):
        assert "spectrum_extended" not in [w.code for w in warnings_of("glazing", {"panes": [{"glass": each}]})]
