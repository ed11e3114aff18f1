"""What the best estimate of free convection costs, and a given flux."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

import numpy as np

import calculators
from benchmarks.timing import Figure
from benchmarks.validation.convection_cases import Case, with_shapes
from calculators.physics.convection import best_estimate

_ROOT = Path(__file__).resolve().parent.parent
_RELEASE = "e3f23c4"  # 0.1.0, whose call has the laminar plate alone
_TURNS = 2
# Run in a folder that holds the package `calculators`, which then comes before the installed one.
_TIMER = """
import json, sys, time
from calculators.convection.plugin import Convection

def seconds(inputs):
    start = time.process_time()
    calculator.run(calculator.validate(inputs))
    return time.process_time() - start

calculator = Convection()
print(json.dumps([min(seconds(inputs) for _ in range(3)) for inputs in json.load(sys.stdin)]))
"""


def against_the_release(cases: Sequence[Case]) -> Figure:
    """Both leave out the chart of the flux, which is made only when a result is stored."""
    plates = [case.inputs() | {"height": (0.002, 0.1)[index // 4 % 2]} for index, case in enumerate(cases)]
    archive = subprocess.run(["git", "archive", _RELEASE, "calculators"], cwd=_ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as released, tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(released, filter="data")
        turns = [[_seconds_in(folder, plates) for folder in (Path(released), _ROOT)] for _ in range(_TURNS)]
    before, now = np.min(turns, axis=0)
    ratio = float(np.median(now / before))
    return Figure(
        f"The call with its best estimate, for {len(plates)} laminar and turbulent plates, median of their ratios",
        f"the call of 0.1.0: medians of {1000 * median(before):.3g} ms against {1000 * median(now):.3g} ms",
        ratio,
        "times as long",
        "at most 1.25",
        ratio <= 1.25,
    )


def given_flux(cases: Sequence[Case]) -> list[Figure]:
    counts, ratios = [], []
    for inputs in with_shapes(cases):
        forwards = partial(calculators.calculate, "convection", inputs)
        flux = {"wall_temperature": None, "heat_flux": forwards().values["best_heat_flux"]}
        backwards = partial(calculators.calculate, "convection", inputs | flux)
        with mock.patch.object(best_estimate, "solve_plate", wraps=best_estimate.solve_plate) as solve:
            backwards()
        counts.append(solve.call_count)
        at_temperature, at_flux = least_times(forwards, backwards)
        ratios.append(at_flux / at_temperature)
    what = f"A given flux, the worst of {len(cases)} supercritical plates, cylinders and spheres"
    timed = f"the same call with the wall's temperature given; the median is {median(ratios):.2g}"
    return [
        Figure(
            what, f"counted; the median is {median(counts):g}", max(counts), "solves", "at most 8", max(counts) <= 8
        ),
        Figure(what, timed, max(ratios), "times as long", "at most 8", max(ratios) <= 8),
    ]


def least_times(*calls: Callable[[], object]) -> list[float]:
    """As `best_times`, without its warm-up and loops, which 400 cases cannot afford."""
    times = np.empty((_TURNS, len(calls)))
    for row in times:
        for index, call in enumerate(calls):
            start = time.process_time()
            call()
            row[index] = time.process_time() - start
    return times.min(axis=0).tolist()


def _seconds_in(folder: Path, plates: list[dict[str, Any]]) -> list[float]:
    command = [sys.executable, "-c", _TIMER]
    done = subprocess.run(command, cwd=folder, input=json.dumps(plates), capture_output=True, text=True, check=True)
    return list(json.loads(done.stdout))
