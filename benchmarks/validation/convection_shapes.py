"""The best estimate of free convection against worked values, measurements and the handbooks' formulas.

The formulas are written out here, with CoolProp's properties at the film temperature, and share no code with the
calculator.
"""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from CoolProp.CoolProp import PropsSI

import calculators
from benchmarks.validation import Agreement
from benchmarks.validation.convection_cases import FLUIDS, Case, inputs_of_shape, with_shapes
from calculators.physics.convection.best_estimate import Body
from calculators.physics.fluids.coolprop import CoolPropModel

PLATE, CYLINDER, SPHERE = "vertical plate", "horizontal cylinder", "sphere"
MEASURED = "reference/convection/measured_plate_air.csv"

_ATMOSPHERE, _BULK = 101_325, 20
_CO2 = {"fluid": {"model": "coolprop", "substance": "CO2"}, "pressure": 8e6, "bulk_temperature": 30}


class Ordinary(NamedTuple):
    """A fluid at one atmosphere and 20 °C."""

    substance: str
    difference: float
    mass_fraction: float | None = None

    def inputs(self) -> dict[str, Any]:
        return {
            "fluid": {"model": "coolprop", "substance": self.substance, "mass_fraction": self.mass_fraction},
            "pressure": _ATMOSPHERE,
            "bulk_temperature": _BULK,
            "wall_temperature": _BULK + self.difference,
        }

    def at_film(self) -> tuple[float, float, float]:
        """Ra for a length of 1 m, Pr and the conductivity."""
        name = f"INCOMP::{self.substance}[{self.mass_fraction}]" if self.mass_fraction else self.substance

        def of(key: str, share: float = 0.5) -> float:
            return float(PropsSI(key, "T", 273.15 + _BULK + share * self.difference, "P", _ATMOSPHERE, name))

        expansion = (of("D", 0.49) - of("D", 0.51)) / (0.02 * of("D"))  # βΔT
        prandtl = of("V") * of("C") / of("L")
        return 9.80665 * abs(expansion) * (of("D") / of("V")) ** 2 * prandtl, prandtl, of("L")

    def nusselt(self, shape: str, rayleigh: float) -> float:
        """Ours, for the body that has this Rayleigh number, both on the film's properties."""
        per_cubic_metre, _, conductivity = self.at_film()
        length = (rayleigh / per_cubic_metre) ** (1 / 3)
        return float(
            values_of(self.inputs() | inputs_of_shape(shape, length))["best_coefficient"] * length / conductivity
        )


_AIR, _WATER, _GLYCOL = Ordinary("Air", 40), Ordinary("Water", 10), Ordinary("MEG", 20, 0.3)
# The inputs, and the Rayleigh number and flux that a separate program gave.
_WORKED = (
    (_CO2 | {"height": 0.1, "wall_temperature": 38}, 9.57e12, 17_060),
    (_CO2 | {"height": 0.1, "wall_temperature": 40}, 1.136e13, 20_724),
    (_CO2 | {"height": 0.1, "wall_temperature": 42}, 1.237e13, 23_742),
    (_CO2 | {"height": 0.1, "wall_temperature": 50}, 1.329e13, 32_745),
    (_CO2 | {"shape": CYLINDER, "diameter": 1e-4, "wall_temperature": 40}, 1.136e4, 37_460),
    (_CO2 | {"shape": CYLINDER, "diameter": 6e-3, "wall_temperature": 40}, 2.454e9, 19_049),
    (_CO2 | {"shape": SPHERE, "diameter": 6e-3, "wall_temperature": 40}, 2.454e9, 18_621),
    (_AIR.inputs() | {"height": 3}, 8.69e10, 183.0),
    (_GLYCOL.inputs() | {"shape": CYLINDER, "diameter": 0.02}, 3.451e6, 10_656),
)


def values_of(inputs: dict[str, Any]) -> dict[str, Any]:
    return calculators.calculate("convection", inputs).values


def worked_values() -> Iterator[Agreement]:
    gaps = []
    for inputs, rayleigh, flux in _WORKED:
        ours = values_of(inputs)
        gaps.append(100 * max(abs(ours["mean_rayleigh"] / rayleigh - 1), abs(ours["best_heat_flux"] / flux - 1)))
    ours = values_of(_CO2 | {"height": 0.1, "heat_flux": 30_000})
    gaps.append(100 * max(abs(ours["mean_rayleigh"] / 1.328e13 - 1), abs((ours["wall_temperature"] - 30) / 17.23 - 1)))
    what = "The best estimate and its Rayleigh number for plates, cylinders and spheres, one at a given flux"
    yield Agreement.of(what, "a separate program", gaps, 0.5, "%")


def handbook_formulas() -> Iterator[Agreement]:
    def f(constant: float, prandtl: float) -> float:
        return float(1 + (constant / prandtl) ** (9 / 16))

    def laminar_plate(ra: float, pr: float) -> float:
        return float(0.68 + 0.670 * ra**0.25 / f(0.492, pr) ** (4 / 9))

    def turbulent_plate(ra: float, pr: float) -> float:
        return float((0.825 + 0.387 * (ra / f(0.492, pr) ** (16 / 9)) ** (1 / 6)) ** 2)

    def laminar_cylinder(ra: float, pr: float) -> float:
        return 2 / math.log(1 + 2 / (0.518 * ra**0.25 * (1 + (0.559 / pr) ** 0.6) ** (-5 / 12)))

    def turbulent_cylinder(ra: float, pr: float) -> float:
        return float((0.60 + 0.387 * (ra / f(0.559, pr) ** (16 / 9)) ** (1 / 6)) ** 2)

    def sphere(ra: float, pr: float) -> float:
        turbulence = (1 + 7.44e-8 * ra / f(0.469, pr) ** (16 / 9)) ** (1 / 12)
        return float(2 + 0.589 * ra**0.25 / f(0.469, pr) ** (4 / 9) * turbulence)

    for what, source, shape, formula, rayleighs in (
        ("Laminar plates", "Churchill and Chu (1975)", PLATE, laminar_plate, (1e2, 1e5, 5e8)),
        ("Turbulent plates", "Churchill and Chu (1975)", PLATE, turbulent_plate, (2e10, 1e12)),
        ("Laminar cylinders", "Kuehn and Goldstein (1976)", CYLINDER, laminar_cylinder, (1e-3, 1e2, 5e6)),
        ("Turbulent cylinders", "Churchill and Chu (1975)", CYLINDER, turbulent_cylinder, (2e10, 1e12)),
        ("Laminar and turbulent spheres", "Churchill", SPHERE, sphere, (1, 1e5, 2e10, 1e13)),
    ):
        gaps = [
            100 * (fluid.nusselt(shape, rayleigh) / formula(rayleigh, fluid.at_film()[1]) - 1)
            for fluid in (_AIR, _WATER, _GLYCOL)
            for rayleigh in rayleighs
        ]
        yield Agreement.of(f"{what} in air, water and glycol, 10 to 40 K warmer", source, gaps, 3, "%")


def measured_in_air(path: Path) -> Iterator[Agreement]:
    """The points give Ra and Pr alone, so the difference here is small enough for constant properties.

    They were read from a graph. The limits are their scatter about the method, as a separate program found it.
    """
    air = Ordinary("Air", 2)
    rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    gaps = [100 * (air.nusselt(PLATE, float(row["Ra"])) / float(row["Nu_mean"]) - 1) for row in rows]
    what = "plates measured in air, Ra from 4e3 to 1e12"
    source = "King, Cheesewright and Jakob, plotted by Churchill and Chu, as read by Jaffer (2023) and P. Silva"
    yield Agreement.of(f"The worst of the {what}", source, gaps, 31, "%")
    yield Agreement(f"The mean error of the {what}", source, len(gaps), float(np.abs(gaps).mean()), 11, "%")


def flux_never_falls(sweeps: int, walls: int) -> Agreement:
    """Each sweep starts from a bulk on one side of the peak, and takes the wall through it and far beyond."""
    random, falls = np.random.default_rng(1975), []
    for index in range(sweeps):
        substance, critical_pressure, coldest = FLUIDS[index % 2]
        fluid = CoolPropModel(substance, critical_pressure * (1 + 0.005 * 120 ** random.random()))
        peak, outwards, lead = fluid.pseudocritical_temperature, (-1) ** (index // 2), 40 ** random.random()
        assert peak is not None
        shape: Any = (PLATE, CYLINDER, SPHERE)[index % 3]
        body = Body(fluid, peak - outwards * lead, shape, 10 ** random.uniform(-4, 0))
        at_peak = np.linspace(0.8, 1.25, walls // 2) * lead
        differences = np.union1d(at_peak, np.geomspace(0.1 * lead, lead + 60, walls - walls // 2))
        fluxes = np.abs([body.heat_flux(max(body.bulk + outwards * each, coldest)) for each in differences])
        falls.append(100 * (1 - fluxes / np.maximum.accumulate(fluxes)).max())
    what = f"The flux's greatest fall over {walls} walls, in CO2 and water at 1.005 to 1.6 times the critical pressure"
    return Agreement.of(what, "it must rise with the temperature difference", falls, 0, "%")


def given_flux_returns(cases: list[Case]) -> Agreement:
    gaps = []
    for inputs in with_shapes(cases):
        wall, bulk = inputs["wall_temperature"], inputs["bulk_temperature"]
        found = values_of(inputs | {"wall_temperature": None, "heat_flux": values_of(inputs)["best_heat_flux"]})
        gaps.append(100 * (found["wall_temperature"] - wall) / (wall - bulk))
    what = "The temperature difference found for a given flux, for random bodies in supercritical CO2 and water"
    return Agreement.of(what, "the difference that gave that flux", gaps, 0.1, "%")
