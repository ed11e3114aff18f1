"""Chooses the points that an optimisation tries, a round at a time. It knows nothing of calculators.

A Sobol sample covers the space, and walkers set out from its best points. In each round a walker polls the points
around it, and tries those that a quadratic model of the cost and the limits likes best. It moves if one is better, and
otherwise draws in its radius. Only the leading walker goes on to full precision. When all have stopped, others try the
neighbouring choices and stock sizes of the best point. What is left of the effort goes into further points and starts.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from thermoserver.studies import further_points
from thermoserver.studies.local_model import LocalModel
from thermoserver.studies.sampling import sobol_points
from thermoserver.studies.space import Dimension, Point, Score

_SAMPLES_PER_INPUT, _FURTHER_SAMPLES_PER_INPUT = 20, 8
_MOST_STARTS, _MOST_CHOICES_STARTED = 4, 8
_WIDEST, _AT_THE_START, _COARSE, _FINE, _FINEST = 0.25, 0.1, 0.01, 1e-4, 1e-8
"""Radii."""
_SHRINKING = 0.3
_MARGINS = (0.05, 0.002)
"""Of the radius. The model is not exact, so its optimum is tried a little within the limits."""
_MOST_SIZES_RANKED, _SIZES_TRIED = 4096, 4
_NEAREST_JUDGED, _MOST_LEVELS = 12, 3
"""A limited value that takes so few levels among so many points nearby is a staircase."""


@dataclass
class Walker:
    centre: Sequence[float]
    free: list[int]
    """The dimensions in which it moves."""
    radius: float
    proposed: list[Sequence[float]] = field(default_factory=list)
    has_stopped: bool = False
    is_further: bool = False
    """It set out after the search had found an optimum, and goes on past the effort only if it leads."""


def sample(space: Sequence[Dimension], seed: int, most: int) -> list[Point]:
    """The first round. A small space is tried in full."""
    if is_tried_in_full(space, most):
        return list(product(*([each.at(index) for index in range(each.count)] for each in space)))
    wanted = max(_SAMPLES_PER_INPUT * len(space), *(2 * each.count for each in space if not each.is_ordered), 16)
    return _spread_over(space, min(1 << (wanted - 1).bit_length(), most // 2), seed)


def _spread_over(space: Sequence[Dimension], count: int, seed: int) -> list[Point]:
    return list(
        dict.fromkeys(
            tuple(
                d.at(int(share * d.count)) if d.count else d.snapped(share) for d, share in zip(space, row, strict=True)
            )
            for row in sobol_points(count, len(space), seed)
        )
    )


def is_tried_in_full(space: Sequence[Dimension], most: int) -> bool:
    return 0 < math.prod(each.count for each in space) <= most


class Optimiser:
    def __init__(
        self, space: Sequence[Dimension], scores: dict[Point, Score], walkers: list[Walker], seed: int, effort: int
    ) -> None:
        """`walkers` are those of the last round, and are changed in place. It looks further until `effort` cases."""
        self.space, self.scores, self.walkers, self.seed = space, scores, walkers, seed
        self.spare = max(0, effort - len(scores))
        self.random = np.random.default_rng([seed, len(scores)])
        self.ranked = sorted((point for point in scores if math.isfinite(scores[point].cost)), key=scores.__getitem__)
        self.ordered = [at for at, each in enumerate(space) if each.is_ordered and each.count != 1]

    def next_round(self) -> list[Point]:
        """Empty when the search is over. At least one point must have a result."""
        if not self.walkers:
            self.walkers += self._starts()
        while True:
            for walker in self.walkers:
                self._move(walker)
            if not (active := list(self._active()) or self._set_out_from_the_best() or self._set_out_beside_the_best()):
                break
            for walker in active:
                walker.proposed = list(self._proposals(walker))
            if new := self._untried(point for walker in active for point in walker.proposed):
                return new
        return self._look_further() if self.spare else []

    def _untried(self, points: Iterable[Sequence[float]]) -> list[Point]:
        return [point for point in dict.fromkeys(map(tuple, points)) if point not in self.scores]

    def _look_further(self) -> list[Point]:
        """Far from the best point, at more of the Sobol sample, and by a walker from the best point that is left."""
        count = _FURTHER_SAMPLES_PER_INPUT * len(self.space)
        points = self._untried(_spread_over(self.space, len(self.scores) + count, self.seed))[:count]
        points[:0] = further_points.on_lines_through(self.ranked[0], self.space)
        points[:0] = further_points.combined_changes(self.ranked[0], self.space, self.scores)
        if self.ordered and (start := self._further_start()):
            self.walkers.append(Walker(start, self.ordered, _AT_THE_START, is_further=True))
        return self._untried(points)[: self.spare]

    def _further_start(self) -> Point | None:
        """The best point that has no better one nearby, and no walker."""
        ranked = np.array(self.ranked)
        reach = np.array([_WIDEST / 2 if each.is_ordered else 0 for each in self.space])
        walked = np.array([walker.centre for walker in self.walkers])
        for place, point in enumerate(ranked):
            if not any((np.abs(others - point) <= reach).all(axis=1).any() for others in (walked, ranked[:place])):
                return self.ranked[place]
        return None

    def _score(self, point: Sequence[float]) -> Score:
        return self.scores.get(tuple(point), Score(math.inf, math.inf))

    def _fixed(self, point: Sequence[float], free: Sequence[int]) -> list[float]:
        return [share for at, share in enumerate(point) if at not in free]

    def _starts(self) -> list[Walker]:
        """The best points of different choices, or else the best that lie well apart."""
        by_choice = {tuple(self._fixed(point, self.ordered)): point for point in reversed(self.ranked)}
        starts = sorted(by_choice.values(), key=self._score)[:_MOST_CHOICES_STARTED]
        for point in self.ranked[: len(self.ranked) // 3]:
            if len(starts) < _MOST_STARTS and all(_distance(point, other) > _WIDEST / 2 for other in starts):
                starts.append(point)
        return [Walker(point, self.ordered, _AT_THE_START) for point in starts]

    def _set_out_from_the_best(self) -> list[Walker]:
        """If no walker found it."""
        if min(self._score(walker.centre) for walker in self.walkers)[:2] <= self._score(self.ranked[0])[:2]:
            return []
        self.walkers.append(Walker(self.ranked[0], self.ordered, _AT_THE_START))
        return self.walkers[-1:]

    def _set_out_beside_the_best(self) -> list[Walker]:
        """Another choice or size may win only once the other inputs have been fitted to it."""
        best, added = self.ranked[0], []
        continuous = [at for at in self.ordered if not self.space[at].count]
        for at, each in enumerate(self.space):
            index, free = each.index(best[at]), continuous if each.is_ordered else self.ordered
            others = (index - 1, index + 1) if each.is_ordered else range(each.count)
            for other in (other for other in others if 0 <= other < each.count and other != index):
                point = (*best[:at], each.at(other), *best[at + 1 :])
                fixed = self._fixed(point, free)
                if not any(old.free == free and self._fixed(old.centre, free) == fixed for old in self.walkers):
                    added.append(Walker(point, free, _AT_THE_START))
        self.walkers += added
        return added

    def _move(self, walker: Walker) -> None:
        if not walker.proposed:
            return
        best = min([walker.centre, *walker.proposed], key=self._score)
        moved = _distance(best, walker.centre)
        if moved > 0.9 * walker.radius:
            walker.radius = min(_WIDEST, 1.5 * walker.radius)
        elif moved < 0.5 * walker.radius:
            finest = min((_resolution(self.space[at], best[at]) for at in walker.free), default=1.0)
            is_continuous = any(not self.space[at].count for at in walker.free)
            is_lost = math.isinf(self._score(best).cost)
            walker.has_stopped = is_lost or (walker.radius <= finest and (not moved or is_continuous))
            walker.radius *= _SHRINKING
        walker.centre, walker.proposed = best, []

    def _active(self) -> Iterator[Walker]:
        ahead: list[Walker] = []
        for walker in sorted(self.walkers, key=lambda each: self._score(each.centre)):
            fixed = self._fixed(walker.centre, walker.free)
            walker.has_stopped = walker.has_stopped or any(
                other.free == walker.free
                and self._fixed(other.centre, other.free) == fixed
                and _distance(other.centre, walker.centre) < walker.radius
                for other in ahead
            )
            may_trail = walker.radius > _COARSE and (self.spare or not walker.is_further)
            if not walker.has_stopped and (not ahead or may_trail):
                yield walker
            ahead.append(walker)

    def _proposals(self, walker: Walker) -> Iterator[Point]:
        centre, free = np.array(walker.centre), walker.free
        yield tuple(walker.centre)
        if not free:
            return
        reach = np.array([max(walker.radius, self.space[at].step) for at in free])
        for offset in (*self._liked_by_the_model(walker, reach), *self._poll(free, reach)):
            point = centre.copy()
            point[free] += offset
            yield tuple(each.snapped(share) for each, share in zip(self.space, point, strict=True))

    def _poll(self, free: list[int], reach: np.ndarray) -> np.ndarray:
        """Turned at random in the continuous dimensions, so that no slanting edge holds a walker up for good."""
        directions, turned = np.eye(len(free)), [i for i, at in enumerate(free) if not self.space[at].count]
        if len(turned) > 1 and self.random.random() < 0.5:
            directions[np.ix_(turned, turned)] = np.linalg.qr(self.random.normal(size=(len(turned),) * 2))[0]
        return np.vstack([directions, -directions]) * reach

    def _liked_by_the_model(self, walker: Walker, reach: np.ndarray) -> list[np.ndarray]:
        free, fixed = walker.free, self._fixed(walker.centre, walker.free)
        known = [point for point in self.ranked if self._fixed(point, free) == fixed]
        if len(known) <= len(free):
            return []
        centre = np.array(walker.centre)[free]
        figures = np.array([(self.scores[point].cost, *self.scores[point].slacks) for point in known])
        offsets = (np.array(known)[:, free] - centre) / reach
        is_inside = not self._score(walker.centre).violation
        stairs = _staircases(offsets, figures) if is_inside and not any(self.space[at].count for at in free) else []
        model = LocalModel(offsets, np.delete(figures, [1 + limit for limit in stairs], axis=1))
        alike = {point: score for point, score in self.scores.items() if self._fixed(point, free) == fixed}
        barred = [score.is_barred or any(score.slacks[limit] < 0 for limit in stairs) for score in alike.values()]
        model.keep_off((np.array(list(alike))[:, free] - centre) / reach, np.array(barred))
        if all(self.space[at].count for at in free):
            offsets = self._sizes_around(centre, free)
            return list(offsets[model.ranking(offsets / reach)[:_SIZES_TRIED]])
        low, high = np.maximum(-2, -centre / reach), np.minimum(2, (1 - centre) / reach)
        if sized := [i for i, at in enumerate(free) if self.space[at].count]:
            loose = centre + model.optimum(low, high, 0) * reach
            for i in sized:
                low[i] = high[i] = (self.space[free[i]].snapped(loose[i]) - centre[i]) / reach[i]
        return [model.optimum(low, high, margin) * reach for margin in _MARGINS[: 2 if model.has_limits else 1]]

    def _sizes_around(self, centre: np.ndarray, free: list[int]) -> np.ndarray:
        """The best stock sizes under a limit may lie many steps along it from the next best."""
        half = max(1, int((_MOST_SIZES_RANKED ** (1 / len(free)) - 1) / 2))
        axes = []
        for share, each in zip(centre, (self.space[at] for at in free), strict=True):
            index = each.index(share)
            axes.append((np.arange(max(0, index - half), min(each.count, index + half + 1)) - index) * each.step)
        return np.array(list(product(*axes)))


def _resolution(dimension: Dimension, share: float) -> float:
    """Of a continuous input, at most a hundredth of its value too."""
    if dimension.zero is None or share == dimension.zero:
        return dimension.step or _FINE
    return min(_FINE, max(_FINEST, _COARSE * abs(share - dimension.zero)))


def _staircases(offsets: np.ndarray, figures: np.ndarray) -> list[int]:
    """The limits that no quadratic fits, such as one on a count of hours. Only their edge tells anything."""
    near = figures[np.argsort(np.linalg.norm(offsets, axis=1), kind="stable")[:_NEAREST_JUDGED], 1:]
    return [at for at, slacks in enumerate(near.T) if len(near) == _NEAREST_JUDGED and len(set(slacks)) <= _MOST_LEVELS]


def _distance(one: Sequence[float], other: Sequence[float]) -> float:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))
