"""The profiles across the layer, and the coefficient along the plate."""

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.physics.convection.plate import LAMINAR_RAYLEIGH, THIN_LAYER_RAYLEIGH, Plate, Profile
from calculators.quantities import (
    ABSOLUTE_ZERO,
    HEAT_TRANSFER_COEFFICIENT,
    LENGTH,
    NUMBER,
    SPEED,
    TEMPERATURE,
    THICKNESS,
)
from calculators.result import Column, Result, Table

_LISTED_POINTS, _DRAWN_POINTS, _HEIGHTS = 121, 61, 25
_LISTED_EDGE, _DRAWN_THERMAL_EDGE, _DRAWN_FLOW_EDGE = 1e-4, 2e-3, 0.03  # of the greatest θ or velocity
_THICKNESS_EDGE = 0.01


def add_profiles(result: Result, plate: Plate, constant: Plate, constant_label: str) -> None:
    """`constant` is the same plate with constant properties, drawn for comparison."""
    fine = plate.fine_profile
    end = max(_edge(fine.eta, fine.theta, _LISTED_EDGE), _edge(fine.eta, fine.velocity, _LISTED_EDGE))
    note = "Out to where both the velocity and the temperature difference have fallen to 0.01 %."
    result.tables["profile"] = Table(
        "Across the laminar layer", _columns(_sampled(plate, end, _LISTED_POINTS)), note=note, place="appendix"
    )
    result.values |= {
        "peak_velocity": _peak(fine.eta, fine.velocity),
        "thermal_thickness": _edge(fine.distance, fine.theta, _THICKNESS_EDGE),
        "velocity_thickness": _edge(fine.distance, fine.velocity, _THICKNESS_EDGE),
    }
    for prefix, each in (("", plate), ("constant_", constant)):
        fine = each.fine_profile
        for name, values, edge, drawn in (
            ("thermal_layer", fine.theta, _DRAWN_THERMAL_EDGE, ("temperature", "theta")),
            ("velocity_layer", fine.velocity, _DRAWN_FLOW_EDGE, ("velocity", "f_prime")),
        ):
            profile = _sampled(each, _edge(fine.eta, values, edge), _DRAWN_POINTS)
            columns = [column for column in _columns(profile) if column.name in ("eta", "distance", *drawn)]
            result.tables[prefix + name] = Table("Drawn profile", columns, chart_only=True)

    distance, eta = Axis("Distance from the wall", THICKNESS), Axis("η", NUMBER)
    for table, x, y, title, x_axis, y_axis in (
        (
            "thermal_layer",
            "distance",
            "temperature",
            "Temperature across the laminar layer",
            distance,
            Axis("Temperature", TEMPERATURE),
        ),
        (
            "velocity_layer",
            "distance",
            "velocity",
            "Velocity across the laminar layer",
            distance,
            Axis("Velocity", SPEED),
        ),
        ("thermal_layer", "eta", "theta", "Similarity profile of temperature", eta, Axis("θ", NUMBER)),
        ("velocity_layer", "eta", "f_prime", "Similarity profile of velocity", eta, Axis("F′", NUMBER)),
    ):
        series = [
            Series(table, x, y, label="Full solution"),
            Series(f"constant_{table}", x, y, label=constant_label, dashed=True),
        ]
        result.charts.append(Chart(y, title, x_axis, y_axis, series, appendix=y != "temperature"))


def add_along_plate(result: Result, plate: Plate) -> None:
    limit = plate.height_at(LAMINAR_RAYLEIGH)
    first = min(plate.height_at(THIN_LAYER_RAYLEIGH), plate.height / 2)
    heights = np.unique(np.append(np.geomspace(first, 3 * max(limit, plate.height), _HEIGHTS), limit))
    local = (plate.coefficient * (plate.height / heights) ** 0.25).tolist()
    laminar = [h if x <= limit else None for x, h in zip(heights, local, strict=True)]
    beyond = [h if x >= limit else None for x, h in zip(heights, local, strict=True)]
    columns = [
        Column("height", "Distance from the leading edge", LENGTH, heights),
        Column("laminar", "Laminar", HEAT_TRANSFER_COEFFICIENT, laminar),
        Column("out_of_range", "Laminar solution, out of range", HEAT_TRANSFER_COEFFICIENT, beyond),
    ]
    result.tables["along_plate"] = Table("Along the plate", columns, chart_only=True)
    here = [
        Column("height", "Height", LENGTH, [plate.height]),
        Column("coefficient", "At the given height", HEAT_TRANSFER_COEFFICIENT, [plate.coefficient]),
    ]
    result.tables["given_height"] = Table("At the given height", here, chart_only=True)
    result.charts.append(
        Chart(
            "along_plate",
            "Local coefficient along the plate",
            Axis("Distance from the leading edge", LENGTH, log=True),
            Axis("Heat transfer coefficient", HEAT_TRANSFER_COEFFICIENT),
            [
                Series("along_plate", "height", "laminar"),
                Series("along_plate", "height", "out_of_range", dashed=True),
                Series("given_height", "height", "coefficient", "points"),
            ],
            [Marker("x", limit, "Laminar limit")],
            appendix=True,
        )
    )


def _sampled(plate: Plate, end: float, points: int) -> Profile:
    """Spaced like the solver's mesh, which is fine at the wall."""
    mesh = plate.solution.mesh
    places = np.arange(len(mesh))
    return plate.profile(np.interp(np.linspace(0, np.interp(end, mesh, places), points), places, mesh))


def _edge(places: np.ndarray, values: np.ndarray, share: float) -> float:
    """Where the values last fall through this share of their greatest."""
    level = share * values.max()
    last = min(int(np.flatnonzero(values > level)[-1]), len(values) - 2)
    return float(np.interp(level, values[[last + 1, last]], places[[last + 1, last]]))


def _peak(places: np.ndarray, values: np.ndarray) -> float:
    """The top of the parabola through the highest point and its neighbours."""
    near = slice(int(values.argmax()) - 1, int(values.argmax()) + 2)
    curvature, slope, middle = np.polyfit(places[near] - places[near][1], values[near], 2)
    return float(middle - slope**2 / (4 * curvature))


def _columns(profile: Profile) -> list[Column]:
    def dimensionless(values: np.ndarray) -> np.ndarray:
        return values.round(12) + 0.0  # the wall's zeros are solved for, and so carry rounding

    return [
        Column("eta", "η", NUMBER, profile.eta),
        Column("distance", "Distance from the wall", THICKNESS, np.where(profile.eta > 0, profile.distance, 0.0)),
        Column("temperature", "Temperature", TEMPERATURE, profile.temperature + ABSOLUTE_ZERO),
        Column("velocity", "Velocity", SPEED, np.where(profile.eta > 0, profile.velocity, 0.0)),
        Column("theta", "θ", NUMBER, dimensionless(profile.theta)),
        Column("theta_prime", "θ′", NUMBER, dimensionless(profile.theta_prime)),
        Column("f", "F", NUMBER, dimensionless(profile.f)),
        Column("f_prime", "F′", NUMBER, dimensionless(profile.f_prime)),
        Column("f_second", "F″", NUMBER, dimensionless(profile.f_second)),
    ]
