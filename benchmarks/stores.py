"""A plant with a pit, beside the same plant and water in a ground that is not reduced to modes."""

import json
import subprocess
import sys
from functools import partial
from typing import Any

import calculators
from benchmarks.stores_unreduced import stepped_years
from benchmarks.timing import Figure, best_times, show
from benchmarks.validation.storage_plant import changeable_year
from calculators.physics.stores.ground import ground_modes
from calculators.physics.stores.years import startup_years
from calculators.storage.examples import PIT_SCHEME
from calculators.storage.layered.design import design_of
from calculators.storage.notes import Notes

_YEARS = 25
# Linux's own figure starts afresh in a new program. That of `resource` starts at its parent's.
_MEASURE_MEMORY = """
import json, pathlib, resource, sys, calculators
calculators.calculate("storage", json.load(sys.stdin)).to_dict()
if (status := pathlib.Path("/proc/self/status")).exists():
    print(int(status.read_text().partition("VmHWM:")[2].split()[0]) / 2**10)
else:
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
"""


def _reduced(inputs: Any) -> float:
    """The last year's mean loss to the ground, with the mesh and its modes built afresh."""
    ground_modes.cache_clear()
    scheme = design_of(inputs, Notes()).scheme
    *_, last = startup_years(scheme.store, scheme.run, scheme.store.soil.deep_temperature, _YEARS)
    return float(last.record.flows.ground_loss.mean())


def _afresh(inputs: Any) -> None:
    ground_modes.cache_clear()
    calculators.calculate("storage", inputs)


def figures() -> list[Figure]:
    given = PIT_SCHEME | {"climate": changeable_year(45)}
    with_startup = given | {"startup": {"years": _YEARS}}
    periodic, long = map(calculators.registry.get("storage").validate, (given, with_startup))
    scheme = design_of(periodic, Notes()).scheme
    ours, theirs, one, many = best_times(
        partial(_reduced, periodic),
        partial(stepped_years, scheme, _YEARS),
        partial(_afresh, periodic),
        partial(_afresh, long),
        rounds=4,
    )
    gap = 100 * abs(_reduced(periodic) / float(stepped_years(scheme, _YEARS).ground_loss.mean()) - 1)
    measuring = [sys.executable, "-c", _MEASURE_MEMORY]
    megabytes = float(subprocess.check_output(measuring, input=json.dumps(with_startup), text=True))

    years = f"{_YEARS} hourly years of a plant with a pit, with building the ground's modes"
    nodes = f"the same water and all {scheme.store.ground.mesh.size:,} nodes by a sparse LU, wholly compiled"
    stepped = f"{nodes}: {theirs:.3g} s, against {ours:.3g} s"
    own = f"those {_YEARS} years: {ours * 1000:.0f} ms, against {one * 1000:.0f} ms"
    whole = f"The whole of `storage` with {_YEARS} years of start-up"
    return [
        Figure(years, stepped, theirs / ours, "times faster", "at least 20", theirs / ours >= 20),
        Figure("Their last year's loss to the ground", nodes, gap, "% apart", "under 1", gap < 1),
        Figure(
            "The whole of `storage` for the periodic year", own, one / ours, "of the time", "under 1/3", 3 * one < ours
        ),
        Figure(whole, f"the same baseline, against {many:.3g} s", theirs / many, "times faster", "none", True),
        Figure(whole, "peak of the whole process", megabytes, "MB", "under 500", megabytes < 500),
    ]


if __name__ == "__main__":
    show(figures())
