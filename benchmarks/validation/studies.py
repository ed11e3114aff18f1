"""The study methods against closed forms."""

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from benchmarks.validation import Agreement, show
from tests.studying import ISHIGAMI_INDICES, formula, ishigami_function, row, solved

UNVERIFIED = [
    "No search can prove that an optimum among continuous inputs is the global one.",
    "Uncertain inputs are taken as independent. No distribution of the examples comes from measurements.",
]
_SEEDS = range(4)


def ishigami_gaps(seed: int, samples: int) -> list[float]:
    """Of the first-order and total indices of its three inputs, and of a fourth that has no effect."""
    ishigami = formula(ishigami_function)
    inputs = {f"x.{n}": {"uniform": {"low": -math.pi, "high": math.pi}} for n in range(4)}
    result = solved(ishigami, uncertain={"inputs": inputs, "seed": seed, "sensitivity": True, "samples": samples})
    found = [row(result, "sensitivity", value="f", input=path) for path in inputs]
    return list((np.array([[each["first_order"], each["total"]] for each in found]) - ISHIGAMI_INDICES).flat)


def _percentile_gaps(seed: int) -> Iterator[float]:
    inputs = {f"x.{n}": {"normal": {"mean": 0, "sd": 0.5}} for n in range(4)}
    result = solved(formula(lambda i: sum(i.x)), uncertain={"inputs": inputs, "seed": seed, "samples": 512})
    found = row(result, "percentiles", value="f")
    return (found[f"p{percent}"] - NormalDist().inv_cdf(percent / 100) for percent in (10, 50, 90))


def _can_gap(seed: int) -> float:
    can = formula(lambda i: 2 * math.pi * i.x[0] * (i.x[0] + i.x[1]), lambda i: math.pi * i.x[0] ** 2 * i.x[1])
    inputs = {f"x.{n}": {"between": [0.1, 3]} for n in range(2)}
    plan = {"inputs": inputs, "minimise": "f", "subject_to": {"g": {"at_least": 1}}, "seed": seed}
    return float(100 * (solved(can, optimise=plan)["values"]["f"] / (3 * (2 * math.pi) ** (1 / 3)) - 1))


def agreements() -> list[Agreement]:
    indices = (gap for seed in _SEEDS for gap in ishigami_gaps(seed, 512))
    percentiles = (gap for seed in _SEEDS for gap in _percentile_gaps(seed))
    # Twice the standard error of P10 or P90 from as many plainly random samples.
    by_chance = 2 * math.sqrt(0.1 * 0.9 / 512) / NormalDist().pdf(NormalDist().inv_cdf(0.9))
    return [
        Agreement.of("Sobol indices of Ishigami's function, 512 samples", "closed form", indices, 0.02, "absolute"),
        Agreement.of("Percentiles of a sum of four normals, 512 samples", "closed form", percentiles, by_chance, "sd"),
        Agreement.of("The least surface of a can of given volume", "closed form", map(_can_gap, _SEEDS), 0.01, "%"),
    ]


if __name__ == "__main__":
    show(agreements())
