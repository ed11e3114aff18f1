"""The convection calculator against the thesis's printed results, other publications and independent programs."""

import csv
import json
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

import calculators
from benchmarks.validation import Agreement, show
from benchmarks.validation import convection_shapes as shapes
from benchmarks.validation.convection_cases import Case, sweep
from benchmarks.validation.convection_models import by_shooting
from calculators.physics.convection.constant_property import with_constant_properties
from calculators.physics.convection.plate import solve_plate
from calculators.physics.fluids.ghajar import GhajarModel

UNVERIFIED = [
    "No measurement near the critical point was available, nor any of a cylinder, a sphere or a liquid.",
    "The laminar limits, the turbulent correlations and the join between them are not established near that point.",
    "The uncertainty that a result states is a judgement.",
    "The factors 0.772 and 0.878 for cylinders and spheres are compared only with other formulas of the same kind.",
    "That a uniform heater's temperature difference peaks about 20 % above the mean was checked against no source.",
    "The matched fractions and the refitted correlations are recomputed. The thesis's own curves were not available.",
    "The thesis prints no properties of CO2, so those equations are compared with a separate program only.",
    "Ostrach's values and the formulas of LeFevre, Churchill, Chu, Kuehn and Goldstein are second-hand.",
    "Those papers were not seen, so neither were the ranges of Ra beyond which a result warns of extrapolation.",
]

REFERENCE = Path(__file__).resolve().parents[2] / "tests" / "reference" / "convection"
COMPUTED = json.loads((REFERENCE / "computed_cases.json").read_text(encoding="utf-8"))
SAMPLE = {
    "fluid": {"model": "ghajar-1979", "substance": "R114"},
    "pressure": "540 psia",
    "wall_temperature": "779.69 °R",
    "bulk_temperature": "774.69 °R",
    "height": "1 ft",
    "gravity": "32.2 ft/s²",
    "reference_fraction": 1,
}

_THESIS, _SEPARATE, _OF_TOLERANCE = "Ghajar (1979)", "a separate program", "of each value's tolerance"
_PSIA, _FLUX, _COEFFICIENT = 6894.757293, 3.154590745, 5.678263341
_PRINTED_GRAVITY = 32.0 / 32.2
_NAMES = {
    "q_W_m2": "heat_flux",
    "h_W_m2K": "heat_transfer_coefficient",
    "h_mean_W_m2K": "mean_heat_transfer_coefficient",
    "Nu_wall": "nusselt",
    "Gr_wall": "grashof",
    "minus_theta_prime_0": "wall_gradient",
    "F_second_0": "wall_velocity_gradient",
    "F_inf": "entrainment",
    "tau_wall_Pa": "wall_shear_stress",
    "Pr_wall": "prandtl_wall",
    "Pr_bulk": "prandtl_bulk",
    "Ra_wall": "rayleigh_wall",
    "Ra_bulk": "rayleigh_bulk",
}


def agreements() -> list[Agreement]:
    measured = Path(os.environ.get("THERMOSERVER_TEST_DATA", REFERENCE.parents[3] / "shared")) / shapes.MEASURED
    return [
        *(agreement for comparison in COMPARISONS for agreement in comparison()),
        *(shapes.measured_in_air(measured) if measured.exists() else ()),
        against_tighter_run(sweep()),
        shapes.flux_never_falls(sweeps=140, walls=30),
        shapes.given_flux_returns(sweep()),
    ]


def calculate(inputs: dict[str, Any]) -> dict[str, Any]:
    return calculators.calculate("convection", inputs | {"flux_chart": False}).to_dict()


def constant_fluid(prandtl: float) -> dict[str, Any]:
    properties = {"density": 1000, "specific_heat": 1000, "viscosity": prandtl / 1000, "conductivity": 1}
    return {"model": "constant", "expansion_coefficient": 1e-3, **properties}


def sample_of_1979() -> Iterator[Agreement]:
    result = calculate(SAMPLE)
    values, shortcuts = result["values"], result["tables"]["shortcuts"]
    plate = solve_plate(GhajarModel("R114", 540 * _PSIA), 779.69 / 1.8, 774.69 / 1.8, 0.3048, 32.2 * 0.3048)
    constant = with_constant_properties(plate, plate.bulk)
    # The thesis's program multiplies by the wall's conductivity where its equation has the reference one.
    slip, given = float(plate.wall.conductivity / plate.bulk.conductivity), shortcuts["method"].index("Given fraction")
    ours = {
        "variable": {
            **{printed: values[name] for printed, name in _NAMES.items()},
            "Nu": values["nusselt"],
            "Gr": values["grashof"] * _PRINTED_GRAVITY,
            "q": values["heat_flux"] / _FLUX,
            "h": values["heat_transfer_coefficient"] / _COEFFICIENT,
        },
        "constant": {
            "minus_theta_prime_0": constant.wall_gradient,
            "F_second_0": constant.solution.wall_shear,
            "Nu": constant.nusselt,
            "Gr": constant.grashof * _PRINTED_GRAVITY,
            "q": shortcuts["heat_flux"][given] * slip / _FLUX,
            "h": shortcuts["heat_transfer_coefficient"][given] * slip / _COEFFICIENT,
        },
    }
    gaps = [_share(ours[row["run"]][row["quantity"]], row) for row in _rows("sample_results.csv")]
    yield Agreement.of("The R114 sample, with variable and constant properties", _THESIS, gaps, 1, _OF_TOLERANCE)

    listed, gaps = result["tables"]["profile"], []
    for row in _rows("sample_profiles.csv"):
        eta, name = float(row["eta"]), row["quantity"].lower()
        if row["run"] == "variable":
            value = CubicSpline(listed["eta"], listed[name], extrapolate=False)(eta)
        else:
            value = getattr(constant.profile(np.array([eta])), name)[0]
        gaps.append(_share(value, row))
    yield Agreement.of("The R114 sample's profiles", _THESIS, gaps, 1, _OF_TOLERANCE)


def statements_of_1979() -> Iterator[Agreement]:
    walls = (305, 310, 315, 320)
    runs = [calculate(SAMPLE | {"wall_temperature": f"{t} °F", "bulk_temperature": f"{t - 5} °F"}) for t in walls]
    peak = runs[0]["values"]["pseudocritical_temperature"] * 1.8 + 32
    yield Agreement.of("The pseudo-critical temperature of R114 at 540 psia", _THESIS, [peak - 306], 0.5, "°F")
    best = walls[int(np.argmax([run["values"]["heat_flux"] for run in runs]))]
    yield Agreement.of("Which of four wall temperatures gives R114 the greatest flux", _THESIS, [best - 310], 0, "°F")


def gas_of_table_iii() -> Iterator[Agreement]:
    kelvins, gaps = np.geomspace(90, 1700, 80), []
    viscosity = 2e-5 * (kelvins / 400) ** 0.75
    table = {
        "temperature": (kelvins - 273.15).tolist(),
        "density": (350 / kelvins).tolist(),
        "specific_heat": [1000] * len(kelvins),
        "viscosity": viscosity.tolist(),
        "conductivity": (viscosity * 1000 / 0.7).tolist(),
    }
    inputs = {"fluid": {"model": "table", "pressure": 1e5, "table": table}, "bulk_temperature": "400 K", "height": 0.1}
    for row in _rows("gas_a.csv"):
        values = calculate(inputs | {"wall_temperature": 400 * float(row["Tw_over_Tinf"]) - 273.15})["values"]
        gaps.append(values["wall_gradient"] / 2**0.5 - float(row["value"]))
    what = "An ideal gas as a table, heated and cooled fourfold"
    yield Agreement.of(what, "Sparrow and Gregg (1958), in the thesis's Table III", gaps, 0.001, "in −θ′(0)/√2")


def constant_properties() -> Iterator[Agreement]:
    gaps = []
    for row in _rows("constant_property.csv"):
        inputs = {"fluid": constant_fluid(float(row["Pr"])), "wall_temperature": 30, "bulk_temperature": 20}
        gaps.append(_share(calculate(inputs | {"height": 0.1})["values"][_NAMES[row["quantity"]]], row))
    yield Agreement.of("Constant properties, Pr from 0.01 to 1000", "Ostrach (1953)", gaps, 1, _OF_TOLERANCE)


def computed_cases() -> Iterator[Agreement]:
    gaps, peaks = [], []
    for case in COMPUTED["cases"]:
        given = case["inputs"]
        model = "coolprop" if given["backend"] == "coolprop" else "ghajar-1979"
        wall, bulk = given["T_wall_K"] - 273.15, given["T_bulk_K"] - 273.15
        inputs = {"fluid": {"model": model, "substance": given["fluid"]}, "pressure": given["P_Pa"]}
        result = calculate(inputs | {"wall_temperature": wall, "bulk_temperature": bulk, "height": given["x_m"]})
        values, isobar = result["values"], result["tables"]["properties"]
        ours = {printed: values[name] for printed, name in _NAMES.items()}
        ours["rho_wall_kg_m3"], ours["rho_bulk_kg_m3"] = np.interp(
            [wall, bulk], isobar["temperature"], isobar["density"]
        )
        gaps.append(100 * np.abs([ours[name] / value - 1 for name, value in case["expected"].items()]).max())
        if "T_pseudocritical_K" in case:
            peaks.append(values["pseudocritical_temperature"] + 273.15 - case["T_pseudocritical_K"])
    yield Agreement.of("Plates in CO2, water and R114: fifteen results of each", _SEPARATE, gaps, 0.05, "%")
    yield Agreement.of("The pseudo-critical temperatures of those plates", _SEPARATE, peaks, 0.15, "K")


def equations_of_1979() -> Iterator[Agreement]:
    gaps = []
    for row in COMPUTED["thesis_backend_properties"]:
        ours = np.ravel(GhajarModel(row["fluid"], row["P_Pa"]).states(np.array([row["T_K"]]))[1:5])
        gaps.append(100 * np.abs(ours / [row[k] for k in ("rho_kg_m3", "cp_J_kgK", "mu_Pa_s", "k_W_mK")] - 1).max())
    yield Agreement.of("The thesis's property equations", _SEPARATE, gaps, 0.02, "%")

    rankine = np.linspace(774.69, 779.69, 11)
    groups = _groups("R114", 540, rankine)
    gaps = [
        100 * np.abs(groups[row["quantity"]] / np.polyval([float(row[f"c{n}"]) for n in "3210"], rankine) - 1).max()
        for row in _rows("r114_cubic_fits.csv")
    ]
    yield Agreement.of("The five property groups of R114 that the thesis fits with cubics", _THESIS, gaps, 0.1, "%")
    rows = _rows("water_a1.csv")
    slopes = _groups("Water", 3800, np.array([float(row["T_degR"]) for row in rows]))["dln(rho*mu)/dT"]
    yield Agreement.of("d ln(ρμ)/dT of water", _THESIS, slopes - [float(row["value"]) for row in rows], 2e-5, "1/°R")


def second_method() -> Iterator[Agreement]:
    cases = [(Case("CO2", 7.6e6, 303, 309), 20), (Case("Water", 23e6, 655, 648), 30), (Case("Air", 1e5, 900, 300), 30)]
    gaps = [
        100 * (calculate(case.inputs())["values"]["wall_gradient"] / by_shooting(*case, end) - 1) for case, end in cases
    ]
    yield Agreement.of("The wall gradient across the peak, and in hot air", "shooting in temperature", gaps, 0.05, "%")


def against_tighter_run(cases: list[Case]) -> Agreement:
    """A case that is refused or fails a check raises."""
    gaps = [
        100 * (calculate(case.inputs())["values"]["heat_flux"] / case.solve(tight=True).heat_flux - 1) for case in cases
    ]
    what = "The flux of random plates in CO2 and water, from 1.0001 to 2 times the critical pressure"
    return Agreement.of(what, "a run with a hundredth of the tolerances and twice the tail", gaps, 0.05, "%")


def _groups(substance: str, psia: float, rankine: np.ndarray) -> dict[str, np.ndarray]:
    """In the thesis's units."""
    model = GhajarModel(substance, psia * _PSIA)
    below, at, above = (model.states((rankine + step) / 1.8) for step in (-0.01, 0, 0.01))
    rho, mu = at.density / 16.01846337, at.viscosity * 1000
    return {
        "dln(rho*mu)/dT": np.log(above.density * above.viscosity / (below.density * below.viscosity)) / 0.02,
        "dln(rho*k)/dT": np.log(above.density * above.conductivity / (below.density * below.conductivity)) / 0.02,
        "1/(rho*mu)": 1 / (rho * mu),
        "1/(rho^2*mu)": 1 / (rho**2 * mu),
        "0.01*cp/(rho*k)": 0.01 * (at.specific_heat / 4186.8) / (rho * at.conductivity / 418.68),
    }


def _rows(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((REFERENCE / name).read_text(encoding="utf-8").splitlines()))


def _share(value: float, row: dict[str, str]) -> float:
    return (value - float(row["value"])) / float(row["tol_abs"])


COMPARISONS: list[Callable[[], Iterator[Agreement]]] = [
    sample_of_1979,
    statements_of_1979,
    gas_of_table_iii,
    constant_properties,
    computed_cases,
    equations_of_1979,
    second_method,
    shapes.worked_values,
    shapes.handbook_formulas,
]

if __name__ == "__main__":
    show(agreements())
