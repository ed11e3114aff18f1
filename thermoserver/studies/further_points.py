"""Where an optimiser looks once its walkers have stopped: far from the best point, which no local search does."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from thermoserver.studies.space import Dimension, Point, Score

_POINTS_ON_A_LINE = 12
_MOST_COMBINATIONS_RANKED, _COMBINATIONS_TRIED = 50_000, 32


def on_lines_through(best: Point, space: Sequence[Dimension]) -> Iterator[Point]:
    """Each ordered input in turn runs over its whole range."""
    for at, each in enumerate(space):
        for share in np.linspace(0, 1, _POINTS_ON_A_LINE) if each.is_ordered else ():
            yield (*best[:at], each.snapped(share), *best[at + 1 :])


def combined_changes(best: Point, space: Sequence[Dimension], scores: Mapping[Point, Score]) -> list[Point]:
    """Untried changes of several choices or sizes at once, the most promising if their single effects add up.

    Under a limit a cheaper wall may need a better roof, and neither change wins alone.
    """
    own = _figures(scores[best])
    alone: dict[int, list[Point]] = {at: [best] for at, each in enumerate(space) if each.count}
    for point, score in scores.items():
        changed = [at for at in range(len(space)) if point[at] != best[at]]
        if len(changed) == 1 and changed[0] in alone and math.isfinite(score.cost):
            alone[changed[0]].append(point)
    if len(alone) < 2:
        return []

    points, effects = np.array([best]), np.zeros((1, len(own)))
    most_each = int(_MOST_COMBINATIONS_RANKED**0.5)
    for at, changes in alone.items():
        changes[1:] = sorted(changes[1:], key=scores.__getitem__)[:most_each]
        kept = np.argsort((points != best).sum(axis=1), kind="stable")[: _MOST_COMBINATIONS_RANKED // len(changes)]
        points = np.repeat(points[kept], len(changes), axis=0)
        points[:, at] = np.tile([point[at] for point in changes], len(kept))
        effects = (effects[kept, None] + [_figures(scores[point]) - own for point in changes]).reshape(-1, len(own))

    # By how much each is expected to miss the best cost, or a limit. Any cost will do until the limits are met.
    misses = (effects + np.array([0, *own[1:]])) / np.where((spread := effects.std(axis=0)) > 0, spread, np.inf)
    judged = [at for at in range(len(own)) if spread[at] and (at or not scores[best].violation)] or [0]
    order = np.argsort(misses[:, judged].max(axis=1), kind="stable")[: len(scores) + _COMBINATIONS_TRIED]
    return [point for point in map(tuple, points[order].tolist()) if point not in scores][:_COMBINATIONS_TRIED]


def _figures(score: Score) -> np.ndarray:
    """The lower each, the better."""
    return np.array([score.cost, *(-slack for slack in score.slacks)])
