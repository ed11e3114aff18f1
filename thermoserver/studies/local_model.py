"""Quadratics through the points near an optimiser's walker: one for the cost, and one for each limit's slack."""

import numpy as np

_CURVATURE_WEIGHT = 0.1
"""Where too few points settle a quadratic, the flattest is taken."""
_EDGE_SEEN_WITHIN = 12.0
"""Radii."""
_TINY = 1e-300


class LocalModel:
    def __init__(self, offsets: np.ndarray, figures: np.ndarray) -> None:
        """A row for each point: its offset from the walker in radii, and its cost followed by its slacks."""
        self._pairs = np.triu_indices(offsets.shape[1])
        self.has_limits = figures.shape[1] > 1
        distances = np.linalg.norm(offsets, axis=1)
        near = np.argsort(distances, kind="stable")[: 2 * (len(self._pairs[0]) + offsets.shape[1] + 1)]
        weights = 1 / (0.05 + distances[near, None] ** 3)
        nearest = figures[near[0]]
        fit = np.linalg.lstsq(self._terms(offsets[near]) * weights, (figures[near] - nearest) * weights, rcond=1e-9)[0]
        slopes = np.linalg.norm(fit[1:], axis=0)
        fit[0, 1:] += nearest[1:]
        # So a slack of 1 is about a radius, whatever its unit.
        self._fit = fit / np.where(slopes > _TINY, slopes, np.maximum(np.abs(nearest), 1))

    def keep_off(self, offsets: np.ndarray, is_barred: np.ndarray) -> None:
        """Add a limit: the plane that best parts the barred points nearby from the others, if there are both."""
        from scipy.optimize import nnls

        near = np.linalg.norm(offsets, axis=1) < _EDGE_SEEN_WITHIN
        if len(set(is_barred[near])) < 2:
            return
        # The widest margin is a least-distance problem (Lawson and Hanson, ch. 23).
        rows = np.hstack([np.full((near.sum(), 1), _EDGE_SEEN_WITHIN), offsets[near]])
        system = np.vstack([rows.T * np.where(is_barred[near], -1, 1), np.ones(len(rows))])
        wanted = np.eye(len(system))[-1]
        weights, distance = nnls(system, wanted, maxiter=100 * len(rows))
        plane = (system @ weights)[:-1]
        if distance > 1e-7 and (slope := np.linalg.norm(plane[1:])) > _TINY:
            limit = np.zeros(len(self._fit))
            limit[: len(plane)] = _EDGE_SEEN_WITHIN * plane[0], *plane[1:]
            self._fit, self.has_limits = np.column_stack([self._fit, limit / slope]), True

    def _terms(self, offsets: np.ndarray) -> np.ndarray:
        products = offsets[:, self._pairs[0]] * offsets[:, self._pairs[1]]
        return np.hstack([np.ones((len(offsets), 1)), offsets, _CURVATURE_WEIGHT * products])

    def _at(self, offset: np.ndarray) -> np.ndarray:
        figures: np.ndarray = self._terms(offset[None])[0] @ self._fit
        return figures

    def ranking(self, offsets: np.ndarray) -> np.ndarray:
        """Their numbers, the most promising first."""
        figures = self._terms(offsets) @ self._fit
        return np.lexsort((figures[:, 0].round(9), np.maximum(0, -figures[:, 1:]).sum(axis=1).round(6)))

    def optimum(self, low: np.ndarray, high: np.ndarray, margin: float) -> np.ndarray:
        """Within these bounds, and by `margin` within the limits. If that cannot be, what comes nearest to them."""
        from scipy.optimize import minimize

        def shortfall(offset: np.ndarray) -> float:
            return float((np.maximum(0, margin - self._at(offset)[1:]) ** 2).sum())

        start, bounds = np.clip(0, low, high), list(zip(low, high, strict=True))
        limits = [{"type": "ineq", "fun": lambda offset: self._at(offset)[1:] - margin}] if self.has_limits else []
        found = minimize(lambda offset: self._at(offset)[0], start, method="SLSQP", bounds=bounds, constraints=limits).x
        if not shortfall(found) < 1e-8:
            found = minimize(shortfall, start, method="SLSQP", bounds=bounds).x
        return np.asarray(np.clip(np.nan_to_num(found), low, high))
