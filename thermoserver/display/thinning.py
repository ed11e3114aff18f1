"""Which rows of a long series are drawn. Every peak, trough and gap that a reader could see is among them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FEWEST_IN_A_LINE = 40
_MOST_IN_A_LINE = 1500
"""Two for each pixel of a chart's width."""

Numbers = NDArray[np.float64]
Rows = NDArray[np.intp]


def kept_rows(mark: str, x: Sequence[Any], y: Sequence[Any], groups: Sequence[Any] | None, most: int) -> Sequence[int]:
    """About `most` of them, in their order. Cells are numbers or None, and each group is thinned by itself."""
    if mark not in ("line", "points", "greyed", "flags"):
        return range(len(x))
    xs, ys = np.array(x, float), np.array(y, float)
    members = _members(groups) if groups is not None else [np.arange(len(xs))]
    share = max(_FEWEST_IN_A_LINE, most // len(members))
    choose, share = (_of_a_line, min(share, _MOST_IN_A_LINE)) if mark == "line" else (_of_dots, share)
    kept = [rows if len(rows) <= share else rows[choose(xs[rows], ys[rows], share)] for rows in members]
    return sorted(np.concatenate(kept).tolist())


def _members(groups: Sequence[Any]) -> list[Rows]:
    numbers: dict[Any, int] = {}
    codes = np.fromiter((numbers.setdefault(group, len(numbers)) for group in groups), np.int32, len(groups))
    return np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])


def _of_a_line(x: Numbers, y: Numbers, most: int) -> Rows:
    """Both ends, and of each stretch the highest and the lowest point, and the first gap."""
    is_gap = np.isnan(x) | np.isnan(y)
    steps = np.diff(x[~is_gap])
    axes = [y] if (steps >= 0).all() or (steps <= 0).all() else [x, y]  # a loop has its extremes sideways too
    kept = {0, len(x) - 1}
    for rows in np.array_split(np.arange(len(x)), most // (2 * len(axes))):
        kept.update(rows[is_gap[rows]][:1])
        if len(drawn := rows[~is_gap[rows]]):
            kept.update(drawn[extreme(axis[drawn])] for axis in axes for extreme in (np.argmin, np.argmax))
    return np.array(sorted(kept))


def _of_dots(x: Numbers, y: Numbers, most: int) -> Rows:
    """The outermost, and one in each square of the finest grid that leaves few enough."""
    if len(rows := np.flatnonzero(~np.isnan(x) & ~np.isnan(y))) <= most:
        return rows
    x, y = ((axis[rows] - axis[rows].min()) / (np.ptp(axis[rows]) or 1) for axis in (x, y))
    squares = 8 * math.isqrt(most)
    while len(kept := np.unique(np.round(x * squares) + 1j * np.round(y * squares), return_index=True)[1]) > most:
        squares = squares * 3 // 4
    return rows[np.union1d(kept, [x.argmin(), x.argmax(), y.argmin(), y.argmax()])]
