"""How few cases an optimisation needs, and what the queue adds to a study. Run it on an idle machine."""

import json
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.run_queue import fresh, inside
from benchmarks.timing import Figure, show
from calculators import registry
from tests.calculators.starter import find
from tests.studying import solved

_PIT = json.loads((Path(__file__).parents[1] / "fixtures" / "examples" / "studies" / "cheapest-pit.json").read_text())
_PLAN = _PIT["optimise"]
_LEAST = _PLAN["subject_to"]["solar_fraction"]["at_least"]
_SIDE, _SEEDS = 50, 4
_AIMS = {"investment": True, "heat_cost": False}
"""With whether warnings are avoided. The first has its optimum where the limit meets the edge of a warning."""


def _pit(plan: dict[str, Any]) -> Any:
    return solved(registry.get(_PIT["calculator"]), _PIT["inputs"], find, **plan)


def _grid(pool: ProcessPoolExecutor) -> list[dict[str, Any]]:
    """Its cases that meet the limit."""
    (first, one), (second, other) = (
        (path, np.linspace(given["between"][0], given["between"][1], _SIDE).tolist())
        for path, given in _PLAN["inputs"].items()
    )
    cases = []
    for line in pool.map(_pit, ({"vary": {first: [x], second: other}} for x in one)):
        columns = line["tables"]["cases"] | line["tables"]["flagged"]
        cases += [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    return [case for case in cases if (case["solar_fraction"] or 0) >= _LEAST]


def _optima(pool: ProcessPoolExecutor) -> Iterator[Figure]:
    grid, most = _grid(pool), _SIDE**2 // 10
    for aim, avoids in _AIMS.items():
        plans = (_PLAN | {"minimise": aim, "avoid_warnings": avoids, "seed": seed} for seed in range(_SEEDS))
        found = [result["values"] for result in pool.map(_pit, ({"optimise": plan} for plan in plans))]
        assert all(values["feasible_count"] for values in found)
        best = min(case[aim] for case in grid if not (avoids and case["warnings"]))
        excess, tried = 100 * (max(each[aim] for each in found) / best - 1), max(each["tried_count"] for each in found)
        what = f"The pit of least {aim.replace('_', ' ')}, worst of {_SEEDS} seeds"
        yield Figure(what, f"the best of a grid of {_SIDE**2:,}", excess, "% dearer", "at most 0.5", excess <= 0.5)
        yield Figure(what, f"the grid takes {_SIDE**2:,}", tried, "cases", f"at most {most}", tried <= most)


def _in_the_queue() -> Iterator[Figure]:
    with fresh("team") as installation:
        installation.worker()
        ours, loop = inside(installation, "study")
        [one] = inside(installation, "rooms")
        installation.worker()
        [two] = inside(installation, "rooms")
    what, beside = "A storage study of 1,000 cases, one worker", f"a plain loop takes {loop:.1f} s"
    yield Figure(what, beside, ours / loop, "times as long", "at most 1.25", ours / loop <= 1.25)
    what = "A study of 256 uncertain rooms, two workers"
    yield Figure(what, f"one takes {one:.1f} s", one / two, "times faster", "at least 1.6", one / two >= 1.6)


def figures() -> list[Figure]:
    with ProcessPoolExecutor(2) as pool:
        optima = list(_optima(pool))
    return [*optima, *_in_the_queue()]


if __name__ == "__main__":
    show(figures())
