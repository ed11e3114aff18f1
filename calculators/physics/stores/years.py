"""The periodic year, and the years from undisturbed ground, of any loop that steps a store."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from calculators.physics.check import Check
from calculators.physics.progress import Progress, no_progress
from calculators.physics.stores.model import Model, State

YEAR = 365 * 86400.0
CLOSURE = 0.01
"""K. A year that ends this near to its start is periodic."""
MOST_PASSES = 30

_MEMORY = 8  # passes that Anderson's mixing draws on
_USUAL_PASSES = 5

RecordT = TypeVar("RecordT")


@dataclass(frozen=True)
class Year(Generic[RecordT]):
    record: RecordT
    """What the loop returned."""
    start: State
    end: State


@dataclass(frozen=True)
class PeriodicYear(Year[RecordT]):
    passes: int
    gap: float
    """K, from its start to the periodic one that it points to: in any layer, or in the ground as a root mean square."""

    @property
    def closed(self) -> bool:
        """If not, this is the best of the passes, and the user should be warned."""
        return self.gap <= CLOSURE

    @property
    def closure(self) -> Check:
        return Check("Closure of the periodic year, in K", self.gap, CLOSURE)


def periodic_year(
    model: Model,
    run: Callable[[State], RecordT],
    temperature: ArrayLike,
    duration: float = YEAR,
    progress: Progress = no_progress,
    most_passes: int = MOST_PASSES,
) -> PeriodicYear[RecordT]:
    """`run` steps a state through `duration`, in place, and returns a new record. `temperature` guesses the water's.

    A mode of rate λ that went from y₀ to y₁ would repeat itself from (y₁ − e^(−λt) y₀)/(1 − e^(−λt)). The next pass
    starts from that and from the water's last state, improved by Anderson's mixing of the earlier passes.
    """
    start = model.start(temperature, preheating_time=np.inf)
    count, faded = len(start.water), -np.expm1(-model.ground.rates * duration)
    weights = np.concatenate([np.full(count, count**-0.5), _kelvins_per_mode(model)])
    aims: list[np.ndarray] = []
    misses: list[np.ndarray] = []
    best: tuple[float, RecordT, State, State] | None = None
    for passes in range(1, most_passes + 1):
        progress(passes / (passes + _USUAL_PASSES), "Finding the periodic year")
        end = start.copy()
        record = run(end)
        change = np.concatenate([end.water - start.water, (end.modes - start.modes) / faded])
        miss = weights * change
        gap = max(float(np.abs(change[:count]).max()), float(np.linalg.norm(miss[count:])))
        if best is None or gap < best[0]:
            best = gap, record, start, end
        if not gap > CLOSURE:
            break
        aims = [*aims[-_MEMORY:], np.concatenate([start.water, start.modes]) + change]
        misses = [*misses[-_MEMORY:], miss]
        mixed = _anderson(np.array(aims), np.array(misses))
        start = State(mixed[:count].copy(), mixed[count:].copy(), start.work)
    assert best
    return PeriodicYear(*best[1:], passes, best[0])


def startup_years(
    model: Model, run: Callable[[State], RecordT], temperature: ArrayLike, years: int, progress: Progress = no_progress
) -> Iterator[Year[RecordT]]:
    """One year after another, from water at `temperature` in undisturbed ground. `run` is as for `periodic_year`."""
    end = model.start(temperature)
    for year in range(years):
        progress(year / years, f"Year {year + 1} of {years}")
        start, end = end, end.copy()
        yield Year(run(end), start, end)


def _kelvins_per_mode(model: Model) -> np.ndarray:
    """λ y² is a mode's share of xᵀ K x. Beside that of the steady ground around water at 1 K, it is a temperature."""
    ground = model.ground
    warm = ground.steady(np.ones(ground.inputs.shape[1]))
    return np.asarray(np.sqrt(ground.rates / max(ground.rates @ warm**2, np.finfo(float).tiny)))


def _anderson(aims: np.ndarray, misses: np.ndarray) -> np.ndarray:
    """The mix of the passes' aims whose mix of misses is least."""
    shares = np.linalg.lstsq(np.diff(misses, axis=0).T, misses[-1], rcond=1e-8)[0]
    return np.asarray(aims[-1] - shares @ np.diff(aims, axis=0))
