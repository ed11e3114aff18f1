"""Whether calculating again gives a result that was kept, in the database or in a package. No Django."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from calculators import CalculationError, InputError, registry
from thermoserver.audit import differences
from thermoserver.audit.differences import Change
from thermoserver.audit.recalculation import OutOfTimeError, recalculate
from thermoserver.audit.redrawn import without_presentation
from thermoserver.sandbox import versions
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.studies import registry as study_methods
from thermoserver.studies.rounds import Round, SearchInRounds
from thermoserver.studies.search import Search

TOLERANCE = 1e-6
"""Relative. Other processors and releases of NumPy change the last digits."""


class Verdict(StrEnum):
    VERIFIED = "verified"
    INTACT = "intact"
    """Its rows are as they were stored, and no result was compared."""
    DAMAGED = "damaged"
    REMOVED = "removed"
    """A package holds it, and the database no longer does."""
    DIFFERS = "differs"
    NEWER_VERSION = "newer_version"
    MISSING_PLUGIN = "missing_plugin"


@dataclass
class Finding:
    run: str
    verdict: Verdict
    ok: bool
    message: str
    damage: list[str] = field(default_factory=list)
    largest_difference: float | None = None
    """Relative; None if nothing was recalculated."""
    largest_change: Change | None = None


@dataclass(frozen=True)
class Calculation:
    id: str
    calculator: str
    version: str
    study: str
    case_count: int
    packages: Mapping[str, str]
    result: Mapping[str, Any]


def reproduce(
    run: Calculation, given: Callable[[], Mapping[str, Any]], supervisor: Supervisor, seconds: float = float("inf")
) -> Finding:
    """For a run whose digests match. `given` fetches what `steps.task_of` takes."""
    name, stored = run.id, run.result
    if missing := _missing_plugin(run):
        message = f"Its digests match, but it cannot be recalculated: {missing} is missing."
        return Finding(name, Verdict.MISSING_PLUGIN, False, message)

    calculator = registry.get(run.calculator)
    changed = {
        f"the physics of {name}": pair for name, pair in versions.changed_physics(run.packages, calculator).items()
    }
    if calculator.version != run.version:
        changed = {run.calculator: (run.version, calculator.version), **changed}
    same_version = not changed
    lead = "Its digests match."
    for what, (used, installed) in changed.items():
        lead += f" It used version {used} of {what}, and {installed} is installed."
    failure = Verdict.DIFFERS if same_version else Verdict.NEWER_VERSION
    retraced = _retraced(run)
    try:
        again = recalculate(run, given(), calculator, supervisor, time.monotonic() + seconds, retraced)
    except OutOfTimeError:
        message = f"{lead} Recalculating takes over {seconds:g} s: use `thermoserver verify {name}`."
        return Finding(name, Verdict.INTACT, True, message)
    except CalculationError as error:
        return Finding(name, failure, False, f"{lead} Recalculating fails: {error}")

    changes = [*differences.of_values(stored["layout"]["values"], stored, again), *differences.of_tables(stored, again)]
    if run.study and "cases" in stored["tables"]:
        changes = without_presentation(changes, stored, again)
    largest = max((change for change in changes if change.size), key=lambda change: change.size, default=None)
    size = largest.size if largest else 0.0
    if largest:
        lead += f" The largest difference is {size:.2g} of {_in_words(largest, stored)}."
    else:
        lead += " Recalculating gives the same numbers."
    if isinstance(retraced, Round):
        lead += " Its stored cases were calculated again, but not the search that chose them."
    ok = size <= TOLERANCE
    return Finding(name, Verdict.VERIFIED if ok and same_version else failure, ok, lead, [], size, largest)


def _retraced(run: Calculation) -> Round | list[Any] | None:
    method = study_methods.available().get(run.study)
    return method.retraced(run.result) if method and issubclass(method, Search | SearchInRounds) else None


def _in_words(change: Change, stored: Mapping[str, Any]) -> str:
    """The log keeps this for people. Programs find the name in `Finding.largest_change`."""
    what = f"“{change.label}”"
    for table in () if change.name in stored["values"] else stored["layout"]["tables"]:
        if change.name.startswith(f"{table['name']}."):
            what += f" in row {int(change.name.rpartition('.')[2]) + 1} of “{table['label']}”"
    before, after = (
        "nothing" if each is None else f"{each} {change.unit}".strip() for each in (change.before, change.after)
    )
    return f"{what}: {before} then, {after} now"


def _missing_plugin(run: Calculation) -> str:
    if run.study and run.study not in study_methods.available():
        return f"the study method {run.study}"
    try:
        registry.get(run.calculator)
    except InputError:
        return f"the calculator {run.calculator}"
    return ""
