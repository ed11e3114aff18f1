"""Seeded plates in CO2 and water, from just above the critical pressure to twice it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from calculators.physics.convection.plate import Plate, solve_plate
from calculators.physics.fluids.coolprop import CoolPropModel

HEIGHT = 0.002

# Substance, critical pressure, and a temperature that is clear of freezing and of water's densest point.
FLUIDS = (("CO2", 7_377_298.4, 225.0), ("Water", 22_064_000.0, 285.0))


class Case(NamedTuple):
    substance: str
    pressure: float
    wall: float
    bulk: float
    """In kelvins."""

    def solve(self, *, tight: bool = False) -> Plate:
        return solve_plate(CoolPropModel(self.substance, self.pressure), self.wall, self.bulk, HEIGHT, tight=tight)

    def inputs(self) -> dict[str, Any]:
        return {
            "fluid": {"model": "coolprop", "substance": self.substance},
            "pressure": self.pressure,
            "wall_temperature": self.wall - 273.15,
            "bulk_temperature": self.bulk - 273.15,
            "height": HEIGHT,
        }


def inputs_of_shape(shape: str, length: float) -> dict[str, Any]:
    return {"shape": shape, "height": None, "height" if shape == "vertical plate" else "diameter": length}


def with_shapes(cases: Sequence[Case]) -> list[dict[str, Any]]:
    """The inputs of these cases for each shape in turn, from 0.1 to 300 mm."""
    shapes = ("vertical plate", "horizontal cylinder", "sphere")
    lengths = (10 ** np.random.default_rng(1976).uniform(-4, -0.5, len(cases))).tolist()
    return [case.inputs() | inputs_of_shape(shapes[i % 3], lengths[i]) for i, case in enumerate(cases)]


def sweep(count: int = 400, seed: int = 1979) -> list[Case]:
    """Heated and cooled in turn, by 0.1 to 400 K. Most straddle the peak; the first four are at 1.0001 Pc."""
    random, cases = np.random.default_rng(seed), []
    for index in range(count):
        substance, critical_pressure, coldest = FLUIDS[index % 2]
        pressure = critical_pressure * (1.0001 if index < 4 else 1 + 10 ** random.uniform(-4, 0))
        peak = CoolPropModel(substance, pressure).pseudocritical_temperature
        assert peak is not None
        difference = 0.1 * 4000 ** random.random()
        cold = max(peak - difference * random.uniform(-0.2, 1.2), coldest)
        ends = (cold + difference, cold) if index // 2 % 2 else (cold, cold + difference)
        cases.append(Case(substance, pressure, *ends))
    return cases
