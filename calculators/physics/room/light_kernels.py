"""Where the sun's rays go: past an overhang and fins, and across a box."""

import numpy as np

from calculators.physics.compiling import kernel

_LEVELS = 12  # in each of the two parts of a window's height


@kernel
def lit_shares(width: float, height: float, shades: np.ndarray, rays: np.ndarray) -> np.ndarray:
    """The share of a window that each ray reaches. Rays, of shape (3, n), point to the light in the window's axes.

    Along a level line, the overhang shades one interval and a fin another. Their union is summed over the height, which
    is split at the edge of the overhang's shadow. `shades` holds the fields of `Shades`.
    """
    overhang, gap, left, right, fin, fin_gap = shades[0], shades[1], shades[2], shades[3], shades[4], shades[5]
    top = height + gap
    shares = np.zeros(rays.shape[1])
    for ray in range(rays.shape[1]):
        across, up, out = rays[0, ray], rays[1, ray], rays[2, ray]
        if out <= 0:
            continue
        # Mirrored, so that the light always comes from the right.
        near, far = (right, left) if across >= 0 else (left, right)
        across = abs(across)
        edge = min(max(top - overhang * up / out, 0.0), height)
        shaded = 0.0
        for level in range(2 * _LEVELS):
            is_under = level >= _LEVELS
            band = (height - edge if is_under else edge) / _LEVELS
            if band == 0:
                continue
            y = edge + (level - _LEVELS + 0.5) * band
            reach = fin * across / out
            if up != 0:
                reach = min(reach, across * (top - y if up > 0 else -y) / up)
            fin_start = min(max(width + fin_gap - reach, 0.0), width)
            shaded += (width - fin_start) * band
            if is_under:
                shift = (top - y) * across / up
                shaded += max(min(width + near - shift, fin_start) - max(-far - shift, 0.0), 0.0) * band
        shares[ray] = max(1 - shaded / (width * height), 0.0)
    return shares


@kernel
def trace(size: np.ndarray, points: np.ndarray, rays: np.ndarray, power: np.ndarray, struck: np.ndarray) -> None:
    """Add each hour's `power` to the sides that it strikes from these points of a box with a corner at the origin.

    `rays`, of shape (3, hours), point to the sun. `struck` has a row for each of `SIDES`.
    """
    for hour in range(len(power)):
        if power[hour] <= 0:
            continue
        east, north, up = -rays[0, hour], -rays[1, hour], -rays[2, hour]
        share = power[hour] / len(points)
        for point in range(len(points)):
            x = _distance(points[point, 0], size[0], east)
            y = _distance(points[point, 1], size[1], north)
            z = _distance(points[point, 2], size[2], up)
            if z <= x and z <= y:
                struck[4 if up > 0 else 5, hour] += share
            elif x <= y:
                struck[1 if east > 0 else 3, hour] += share
            else:
                struck[0 if north > 0 else 2, hour] += share


@kernel
def _distance(place: float, size: float, direction: float) -> float:
    return ((size if direction > 0 else 0.0) - place) / direction if direction else np.inf
