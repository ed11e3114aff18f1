"""The convection solver beside the script that an engineer would write."""

import time
from collections.abc import Sequence
from functools import partial
from statistics import median

import numpy as np
from CoolProp.CoolProp import PropsSI
from scipy.integrate import solve_bvp

import calculators
from benchmarks.convection_estimate import against_the_release, given_fluxes, least_times
from benchmarks.timing import Figure, show
from benchmarks.validation.convection_cases import HEIGHT, Case, sweep

_CASES_FOR_SCRIPT, _CASES_OF_ESTIMATE = 24, 80
_ORDINARY = (
    Case("CO2", 8e6, 315, 303),
    Case("CO2", 9e6, 305, 325),
    Case("CO2", 10e6, 380, 340),
    Case("Water", 25e6, 670, 650),
    Case("Water", 101_325, 330, 295),
)


def figures() -> list[Figure]:
    cases = sweep()
    solves, calls, scripts, script_errors = [], [], [], []
    for index, case in enumerate(cases):
        solve, call = least_times(case.solve, partial(calculators.calculate, "convection", case.inputs()))
        solves.append(solve)
        calls.append(call)
        if index < _CASES_FOR_SCRIPT:
            start = time.process_time()
            flux = plain_script(case)
            if flux is not None:
                scripts.append((time.process_time() - start, solve))
                script_errors.append(abs(flux / case.solve().heat_flux - 1))

    # The script's failures are left out: they are its slowest runs, and would flatter us.
    usual = median(solves)
    faster, slowest = median(theirs / ours for theirs, ours in scripts), max(solves) / usual
    whole = median(call / solve for call, solve in zip(calls, solves, strict=True))
    against = (
        f"{_paired(scripts)}. It converged in {len(scripts)} of {_CASES_FOR_SCRIPT} cases, with errors of up to "
        f"{100 * max(script_errors):.2g} %"
    )
    return [
        _ordinary_plates(),
        Figure(
            f"Solves of {len(scripts)} supercritical plates, median of their ratios",
            against,
            faster,
            "times faster",
            "at least 10",
            faster >= 10,
        ),
        Figure(
            f"Slowest of {len(cases)} solves",
            f"the median: {1000 * usual:.3g} ms, against {1000 * max(solves):.3g} ms",
            slowest,
            "times as long",
            "under 20",
            slowest < 20,
        ),
        Figure(
            "The whole convection call, median",
            f"its solve: {1000 * usual:.3g} ms, against {1000 * median(calls):.3g} ms",
            whole,
            "times as long",
            "under 3",
            whole < 3,
        ),
        against_the_release(cases[:_CASES_OF_ESTIMATE]),
        *given_fluxes(),
    ]


def _ordinary_plates() -> Figure:
    """The sweep is hard on the script, so these show the ratio where it has no trouble."""
    times = [least_times(partial(plain_script, case), case.solve) for case in _ORDINARY]
    what = f"Solves of {len(times)} plates well away from the critical pressure, median of their ratios"
    ratio = median(theirs / ours for theirs, ours in times)
    return Figure(what, _paired(times), ratio, "times faster", "at least 10", ratio >= 10)


def _paired(times: Sequence[Sequence[float]]) -> str:
    """`times` has the script's and ours, for each case."""
    ratios = [theirs / ours for theirs, ours in times]
    theirs, ours = (1000 * median(column) for column in zip(*times, strict=True))
    return (
        f"solve_bvp with PropsSI on the same plates: medians of {theirs:.0f} ms against {ours:.3g} ms, "
        f"and ratios from {min(ratios):.0f} to {max(ratios):.0f}"
    )


def plain_script(case: Case) -> float | None:
    """The heat flux by equations 3.9 and 3.10 as they stand, with CoolProp in the right-hand side; None on failure."""

    def properties(theta: np.ndarray | float) -> list[np.ndarray]:
        temperature = case.bulk + (case.wall - case.bulk) * np.clip(theta, 0, 1)
        return [PropsSI(name, "T", temperature, "P", case.pressure, case.substance) for name in "DCVL"]

    (rho_w, _, mu_w, k_w), rho_b = properties(1.0), properties(0.0)[0]

    def slopes(_: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
        f, u, shear, theta, flux = unknowns
        rho, cp, mu, k = properties(theta)
        du, dtheta = shear * rho_w * mu_w / (rho * mu), flux * rho_w * k_w / (rho * k)
        buoyancy = (rho_b / rho - 1) / (rho_b / rho_w - 1)
        return np.array([u, du, 2 * u**2 - 3 * f * du - buoyancy, dtheta, -3 * mu_w * cp / k_w * f * dtheta])

    eta = np.linspace(0, 10, 50)
    decay = np.exp(-eta)
    guess = np.array([0.5 * (1 - (1 + eta) * decay), 0.5 * eta * decay, 0.5 * (1 - eta) * decay, decay, -decay])
    with np.errstate(all="ignore"):
        try:
            found = solve_bvp(slopes, lambda a, b: np.array([a[0], a[1], a[3] - 1, b[1], b[3]]), eta, guess)
        except ValueError:
            return None
    grashof = 9.80665 * HEIGHT**3 * abs(rho_b - rho_w) * rho_w / mu_w**2
    flux = -k_w * (case.wall - case.bulk) * (grashof / 4) ** 0.25 / HEIGHT * found.y[4, 0]
    return float(flux) if found.success else None


if __name__ == "__main__":
    show(figures())
