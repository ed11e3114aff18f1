"""The sunlight through one window, past its overhang, fins and blind. Shades neither reflect nor shade walls.

A closed outside blind passes τ/(1 − ρR) of all light, as diffuse, where R is the glazing's diffuse reflectance. An
inside blind does so after the glass, and what it reflects returns through the glass.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from calculators.physics.arrays import read_only
from calculators.physics.glazing import hemisphere
from calculators.physics.room.building import Blind, Shades, Window
from calculators.physics.room.glass import INNER, OUTER, PASSED, Glazing
from calculators.physics.room.weather import Sky, axes

BLIND = 3
"""Follows `PASSED`, `OUTER` and `INNER`: what an inside blind absorbs."""

_RINGS, _SECTORS = 30, 72  # of the directions that a window sees
_TINY = 1e-12  # between two mirrors nothing passes


class WindowSummary(NamedTuple):
    """What is still needed of a window's light once it is indoors. The first three are sums, in Wh/m²."""

    unshaded: float
    incident: float
    passed: float
    closed: np.ndarray
    """Whether its blind is, in each hour."""
    from_inside: np.ndarray
    """Shape (4, 2): the fates of the room's diffuse light, as shares, with the blind open and closed."""


class WindowLight(NamedTuple):
    """W/m² in each hour."""

    incident: np.ndarray
    """In the shade of the overhang and the fins."""
    beam: np.ndarray
    """The part of what is passed that is still a beam."""
    fates: np.ndarray
    """Shape (4, hours): passed, absorbed at the outer and at the inner face, and absorbed by an inside blind."""
    summary: WindowSummary


def window_light(window: Window, sky: Sky) -> WindowLight:
    size = (window.width, window.height) if window.shades else (1.0, 1.0)
    return _window_light(sky, window.tilt, window.azimuth, window.glazing, size, window.shades, window.blind)


@lru_cache(maxsize=64)  # 430 kB each
def _window_light(
    sky: Sky,
    tilt: float,
    azimuth: float,
    glazing: Glazing,
    size: tuple[float, float],
    shades: Shades | None,
    blind: Blind | None,
) -> WindowLight:
    plane, own_axes = sky.on_plane(tilt, azimuth), axes(tilt, azimuth)
    sunny = np.flatnonzero(plane.beam)
    beam = plane.beam[sunny] * _lit(size, shades, np.einsum("ai,ih->ah", own_axes, sky.towards_sun[:, sunny]))

    # A first row of ones gives the light that arrives.
    curves = np.vstack([np.ones(len(hemisphere.DEGREES)), glazing.from_outside[:, hemisphere.WHOLE_DEGREES]])
    of_sky, of_ground = _diffuse_means(curves, own_axes[:, 2], size, shades)
    light = np.outer(of_sky, plane.sky) + np.outer(of_ground, plane.ground)
    direct = [beam * np.interp(plane.incidence[sunny], hemisphere.DEGREES, curve) for curve in curves]
    light[:, sunny] += direct
    incident, fates, passed_beam = light[0].copy(), np.zeros_like(light), np.zeros_like(plane.beam)
    fates[:BLIND], passed_beam[sunny] = light[1:], direct[1 + PASSED]

    unshaded, open_from_inside = plane.total, np.append(glazing.from_inside, 0)
    closed, closed_from_inside = np.zeros(len(unshaded), bool), open_from_inside
    if blind:
        closed, closed_from_inside = unshaded > blind.closes_above, _from_inside(glazing, blind)
        fates[:, closed] = _through_blind(glazing, blind, incident[closed], fates[:, closed])
        passed_beam[closed] = 0
    from_inside = np.column_stack([open_from_inside, closed_from_inside])
    sums = float(unshaded.sum()), float(incident.sum()), float(fates[PASSED].sum())
    summary = WindowSummary(*sums, read_only(closed), read_only(from_inside))
    return WindowLight(read_only(incident), read_only(passed_beam), read_only(fates), summary)


def _lit(size: tuple[float, float], shades: Shades | None, rays: np.ndarray) -> np.ndarray:
    if shades is None:
        return np.ones(rays.shape[1])
    from calculators.physics.room.light_kernels import lit_shares

    return lit_shares(float(size[0]), float(size[1]), np.array(shades, float), np.array(rays, order="C"))


@cache
def _directions() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each ring's angle from the normal and its weight, and rays of shape (3, rings, sectors) in a window's axes."""
    degrees = (np.arange(_RINGS) + 0.5) * 90 / _RINGS
    off, around = np.meshgrid(np.radians(degrees), (np.arange(_SECTORS) + 0.5) * 2 * np.pi / _SECTORS, indexing="ij")
    rays = np.array([np.sin(off) * np.cos(around), np.sin(off) * np.sin(around), np.cos(off)])
    return degrees, np.sin(2 * off), rays


def _diffuse_means(
    curves: np.ndarray, vertical: np.ndarray, size: tuple[float, float], shades: Shades | None
) -> list[np.ndarray]:
    """Each curve times the lit share, averaged over the sky's directions and over the ground's."""
    degrees, weights, rays = _directions()
    lit = _lit(size, shades, rays.reshape(3, -1)).reshape(weights.shape)
    at_rings = np.array([np.interp(degrees, hemisphere.DEGREES, curve) for curve in curves])
    is_sky = np.einsum("i,irs->rs", vertical, rays) > 0
    parts = (weights * is_sky, weights * ~is_sky)
    return [at_rings @ (part * lit).sum(axis=1) / max(part.sum(), _TINY) for part in parts]


def _through_blind(glazing: Glazing, blind: Blind, incident: np.ndarray, unblinded: np.ndarray) -> np.ndarray:
    if blind.position == "outside":
        front = hemisphere.exact(glazing.from_outside)
        return np.outer([*front, 0], incident * blind.transmittance * _bounces(blind, front))
    back = glazing.from_inside
    on_blind = unblinded[PASSED] * _bounces(blind, back)
    fates = np.outer([blind.transmittance, *blind.reflectance * back[OUTER:], _absorptance(blind)], on_blind)
    fates[OUTER : INNER + 1] += unblinded[OUTER : INNER + 1]
    return fates


def _from_inside(glazing: Glazing, blind: Blind) -> np.ndarray:
    """With the blind closed. What an outside blind absorbs has left, as what it passes has."""
    back = glazing.from_inside
    if blind.position == "outside":
        front = hemisphere.exact(glazing.from_outside)
        on_blind = back[PASSED] * _bounces(blind, front)
        return np.array(
            [on_blind * (1 - blind.reflectance), *back[OUTER:] + on_blind * blind.reflectance * front[OUTER:], 0]
        )
    on_glass = blind.transmittance * _bounces(blind, back)
    return np.array([*on_glass * back, _absorptance(blind) * (1 + on_glass * (1 - back.sum()))])


def _bounces(blind: Blind, glass: np.ndarray) -> float:
    """1/(1 − ρR)."""
    return 1 / max(1 - blind.reflectance * (1 - float(glass.sum())), _TINY)


def _absorptance(blind: Blind) -> float:
    return max(1 - blind.transmittance - blind.reflectance, 0.0)
