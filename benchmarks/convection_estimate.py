"""What the best estimate of free convection costs, and a given flux."""

import io
import json
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any
from unittest import mock

import numpy as np

import calculators
from benchmarks.timing import Figure
from benchmarks.validation.convection_cases import FLUIDS, Case, inputs_of_shape, sweep, with_shapes
from calculators.convection.inputs import ConvectionInputs
from calculators.physics.convection import best_estimate
from calculators.physics.convection.shapes import SHAPES
from calculators.physics.fluids.coolprop import CoolPropModel
from calculators.physics.fluids.glycol import GlycolModel

_ROOT = Path(__file__).resolve().parent.parent
_RELEASE = "e3f23c4"  # 0.1.0, whose call has the laminar plate alone
_TURNS = 2
_UNTUNED_SEED = 1980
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
    with tempfile.TemporaryDirectory() as released, tarfile.open(fileobj=io.BytesIO(_released_code())) as files:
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


def given_fluxes() -> Iterator[Figure]:
    """The search's constants were chosen on `sweep`, so these cases come from another seed."""
    random = np.random.default_rng(_UNTUNED_SEED)
    yield from _given_flux("supercritical plates, cylinders and spheres", with_shapes(sweep(100, _UNTUNED_SEED)))
    yield from _given_flux("walls at a narrow pseudo-critical peak", with_shapes(_at_the_peak(random, 100)))
    glycols = [_cold_glycol(random, index) for index in range(60)]
    yield from _given_flux("glycols at a wall near freezing", glycols)
    yield from _given_flux("glycols at about their largest flux", list(map(_at_largest_flux, glycols)))


def _at_the_peak(random: np.random.Generator, count: int) -> list[Case]:
    """Heated or cooled by 0.1 to 60 K, to within a tenth of that of the peak."""
    cases = []
    for index in range(count):
        substance, critical_pressure, _ = FLUIDS[index % 2]
        pressure = critical_pressure * (1 + 10 ** random.uniform(-4, -1))
        peak = CoolPropModel(substance, pressure).pseudocritical_temperature
        assert peak is not None
        difference = random.choice([-1, 1]) * 0.1 * 600 ** random.random()
        beyond = random.choice([-1, 1]) * 10 ** random.uniform(-4, -1)
        cases.append(Case(substance, pressure, peak + beyond * difference, peak - difference))
    return cases


def _cold_glycol(random: np.random.Generator, index: int) -> dict[str, Any]:
    """In the coldest third of the way from the bulk to freezing, where the flux may have a maximum."""
    substance, fraction, bulk = ("MEG", "MPG")[index % 2], random.uniform(0.3, 0.6), random.uniform(20, 99)
    freezing = GlycolModel(substance, fraction, 101_325).limits[0] - 273.15
    return {
        "fluid": {"model": "coolprop", "substance": substance, "mass_fraction": fraction},
        "bulk_temperature": bulk,
        "wall_temperature": freezing + (bulk - freezing) * random.uniform(0, 1 / 3),
        **inputs_of_shape(list(SHAPES)[index % 3], 10 ** random.uniform(-2, -0.4)),
    }


def _at_largest_flux(inputs: dict[str, Any]) -> dict[str, Any]:
    body = ConvectionInputs(**inputs).body()
    walls = np.linspace(body.bulk, body.fluid.limits[0], 21)[12:-1].tolist()
    return inputs | {"wall_temperature": min(walls, key=body.heat_flux) - 273.15}


def _given_flux(kind: str, cases: Sequence[dict[str, Any]]) -> list[Figure]:
    """The solves that checking the input takes count too."""
    counts, ratios = [], []
    for inputs in cases:
        forwards = partial(calculators.calculate, "convection", inputs)
        flux = {"wall_temperature": None, "heat_flux": forwards().values["best_heat_flux"]}
        backwards = partial(calculators.calculate, "convection", inputs | flux)
        with mock.patch.object(best_estimate, "solve_plate", wraps=best_estimate.solve_plate) as solve:
            backwards()
        counts.append(solve.call_count)
        at_temperature, at_flux = least_times(forwards, backwards)
        ratios.append(at_flux / at_temperature)
    what = f"A given flux, the worst of {len(cases)} {kind}"
    counted = f"counted; the median is {median(counts):g}, and {sum(count > 8 for count in counts)} took more than 8"
    timed = f"the same call with the wall's temperature given; the median is {median(ratios):.2g}"
    return [
        Figure(what, counted, max(counts), "solves", "at most 8", max(counts) <= 8),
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


def _released_code() -> bytes:
    command = ["git", "archive", _RELEASE, "calculators"]
    try:
        return subprocess.run(command, cwd=_ROOT, capture_output=True, check=True).stdout
    except (FileNotFoundError, subprocess.CalledProcessError):
        sys.exit(
            f"This benchmark times release 0.1.0 beside today's code, and git cannot give its commit {_RELEASE} here. "
            "Run it in a clone with the whole history; `git fetch --unshallow` completes a shallow one."
        )


def _seconds_in(folder: Path, plates: list[dict[str, Any]]) -> list[float]:
    command = [sys.executable, "-c", _TIMER]
    done = subprocess.run(command, cwd=folder, input=json.dumps(plates), capture_output=True, text=True, check=True)
    return list(json.loads(done.stdout))
