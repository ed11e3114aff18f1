"""Where the sun's rays go: past an overhang and fins, and across a box."""

import numpy as np

from calculators.physics.compiling import kernel

_LEVELS = 12  # in each of the two parts of a window's height
_PARALLEL = 1e-12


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

    `points` and `rays` have a row for each axis, and rays point to the sun. `struck` has a row for each of `SIDES`.
    """
    count = points.shape[1]
    for hour in range(len(power)):
        if power[hour] <= 0:
            continue
        east, north, up = -rays[0, hour], -rays[1, hour], -rays[2, hour]
        far_x, far_y, far_z = size[0] * (east > 0), size[1] * (north > 0), size[2] * (up > 0)
        per_x, per_y, per_z = 1 / max(abs(east), _PARALLEL), 1 / max(abs(north), _PARALLEL), 1 / max(abs(up), _PARALLEL)
        level = sideways = 0
        for point in range(count):
            x = abs(far_x - points[0, point]) * per_x
            y = abs(far_y - points[1, point]) * per_y
            z = abs(far_z - points[2, point]) * per_z
            level += z <= min(x, y)
            sideways += (x < z) & (x <= y)
        struck[4 if up > 0 else 5, hour] += power[hour] * level / count
        struck[1 if east > 0 else 3, hour] += power[hour] * sideways / count
        struck[0 if north > 0 else 2, hour] += power[hour] * (count - level - sideways) / count
