"""Scrambled Sobol samples, and what can be told from a model's values at them."""

import math
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

PERCENTILES = (10, 50, 90)
_BLOCKS = 8
_BITS = 30
_MOST_TERMS, _CASES_PER_TERM, _HIGHEST_DEGREE = 300, 5, 12
_NOISE = 1e-12
_MOST_MISSING = 0.05
"""Of the cases. A polynomial cannot be trusted over a larger gap."""


def sobol_points(count: int, dimensions: int, seed: int) -> np.ndarray:
    """A row for each point, strictly within the unit cube."""
    from scipy.stats import qmc

    engine = qmc.Sobol(dimensions, bits=_BITS, rng=np.random.default_rng(seed))
    points: np.ndarray = engine.random_base2(math.ceil(math.log2(count)))[:count] + 0.5 / 2**_BITS
    return points


def design(samples: int, inputs: int, seed: int, *, for_indices: bool) -> np.ndarray:
    """The samples A. For indices there follow as many others, B, and then for each input A with that input from B."""
    first, second = np.hsplit(sobol_points(samples, 2 * inputs, seed), 2)
    if not for_indices:
        return first
    return np.vstack([first, second, *(np.where(np.arange(inputs) == each, second, first) for each in range(inputs))])


def varies(values: np.ndarray) -> bool:
    """By more than rounding."""
    known = values[~np.isnan(values)]
    return bool(known.size and np.ptp(known) > _NOISE * np.abs(known).max())


class Spread(NamedTuple):
    mean: float
    sd: float
    percentiles: list[float]
    errors: list[float | None]
    """The standard errors of the mean and of each percentile."""


def spread(values: np.ndarray) -> Spread:
    """NaN marks a sample without a value. At least one must have one.

    Each eighth of a Sobol sequence covers the cube evenly, so the scatter between the eighths measures the error.
    A percentile is also no surer than the gap to the next samples, which all eighths may share.
    """
    known = values[~np.isnan(values)]
    if not varies(known):
        return Spread(float(known[0]), 0.0, [float(known[0])] * 3, [0.0 if known.size > 1 else None] * 4)
    blocks = [block[~np.isnan(block)] for block in np.array_split(values, _BLOCKS)]
    figures = [[block.mean(), *np.percentile(block, PERCENTILES)] for block in blocks if block.size]
    errors: list[float | None] = [None] * 4
    if len(figures) > 1:
        below, above = (
            np.percentile(known, np.clip(np.add(PERCENTILES, way / known.size), 0, 100)) for way in (-50, 50)
        )
        errors = np.maximum(np.std(figures, axis=0, ddof=1) / len(figures) ** 0.5, [0, *(above - below) / 2]).tolist()
    percentiles = np.percentile(known, PERCENTILES).tolist()
    return Spread(float(known.mean()), float(known.std(ddof=1)), percentiles, errors)


class Shares(NamedTuple):
    """Each has a row of first-order indices and one of total ones, with a column for each input."""

    indices: np.ndarray
    errors: np.ndarray
    lost: int
    """The samples of which a case has no value."""


class Indices:
    """Sobol indices by the estimators of Saltelli (2010) and Jansen (1999), with a polynomial as control variate.

    A polynomial that is fitted to all cases has exact indices. So the estimators' error on it is known, and is taken
    off. That costs no further case, and makes a smooth model's indices about ten times as accurate.
    The standard errors are the jackknife's: all is done again without each eighth of the samples.
    """

    def __init__(self, points: np.ndarray) -> None:
        """`points` is a `design` for indices."""
        count, self.inputs = points.shape
        most = min(_MOST_TERMS, count // _CASES_PER_TERM)
        degree = max(d for d in range(_HIGHEST_DEGREE + 1) if d == 0 or math.comb(self.inputs + d, d) <= most)
        terms = combinations_with_replacement(range(self.inputs + 1), degree)
        self._powers = np.array([[term.count(each) for each in range(self.inputs)] for term in terms])
        legendre = np.polynomial.legendre.legvander(2 * points - 1, degree) * np.sqrt(2 * np.arange(degree + 1) + 1)
        self._basis = np.ones((count, len(self._powers)))
        for each in range(self.inputs):
            self._basis *= legendre[:, each, self._powers[:, each]]
        self._inverses: dict[bytes, np.ndarray] = {}

    def of(self, values: np.ndarray) -> Shares | None:
        """A sample counts only if all its cases have a value."""
        groups = values.reshape(self.inputs + 2, -1)
        is_whole = ~np.isnan(groups).any(axis=0)
        whole = np.flatnonzero(is_whole)
        if whole.size < _BLOCKS or not varies(groups[:2, whole]):
            return None
        with_polynomial = bool(np.isnan(values).mean() <= _MOST_MISSING)
        centred = groups - groups[:2, whole].mean()
        first_order, total = np.clip(self._shares(centred, whole, with_polynomial), 0, 1)
        others = [
            self._shares(centred, np.setdiff1d(whole, b), with_polynomial) for b in np.array_split(whole, _BLOCKS)
        ]
        errors = np.minimum(1, np.std(others, axis=0) * (_BLOCKS - 1) ** 0.5)
        return Shares(np.round([np.minimum(first_order, total), total], 4), errors.round(4), int((~is_whole).sum()))

    def _shares(self, groups: np.ndarray, samples: np.ndarray, with_polynomial: bool) -> np.ndarray:
        variance, parts = _estimates(groups[:, samples])
        if with_polynomial:
            weights = self._fit(groups, samples)
            fitted_variance, fitted_parts = _estimates((self._basis @ weights).reshape(groups.shape)[:, samples])
            has = self._powers > 0
            exact = np.array([weights**2 @ (has & (has.sum(axis=1) == 1)[:, None]), weights**2 @ has])
            corrected = variance + weights**2 @ has.any(axis=1) - fitted_variance
            if corrected > 0:
                variance, parts = corrected, np.where(parts[1] > 0, parts + exact - fitted_parts, 0)
        return parts / (variance or 1)

    def _fit(self, groups: np.ndarray, samples: np.ndarray) -> np.ndarray:
        is_used = np.zeros(groups.shape, dtype=bool)
        is_used[:, samples] = True
        if (key := samples.tobytes()) not in self._inverses:
            basis = self._basis[is_used.ravel()]
            self._inverses[key] = np.linalg.pinv(basis.T @ basis, hermitian=True)
        weights: np.ndarray = self._inverses[key] @ (self._basis.T @ np.where(is_used, groups, 0).ravel())
        return weights


def _estimates(groups: np.ndarray) -> tuple[float, np.ndarray]:
    """The variance, and each input's first-order and total parts of it."""
    centred = groups - groups[:2].mean()
    changes = centred[2:] - centred[0]
    return float(centred[:2].var()), np.array([(centred[1] * changes).mean(axis=1), (changes**2).mean(axis=1) / 2])
