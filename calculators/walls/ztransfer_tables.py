"""The tables and charts of `ztransfer`."""

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.physics.conduction.modes import Modes
from calculators.physics.conduction.polynomials import Polynomials
from calculators.physics.conduction.stack import SIDES
from calculators.physics.constants import HOUR
from calculators.quantities import (
    AREAL_HEAT_CAPACITY,
    COUNT,
    FRACTION,
    HEAT_TRANSFER_COEFFICIENT,
    HOURS,
    NUMBER,
    RATE,
    RESISTANCE,
    TEXT,
    Kind,
)
from calculators.result import Column, Result, Table

_GAIN_KIND = {"temperature": HEAT_TRANSFER_COEFFICIENT, "flux": RESISTANCE}
_RESIDUE_KIND = {
    "temperature": AREAL_HEAT_CAPACITY,
    "flux": Kind("resistance_times_time", "m²·K·s/W", "h·ft²·°F·s/Btu", RESISTANCE.ip_scale),
}
_LABELS = {
    "temperature": ("Outside (D/B)", "Cross (1/B)", "Inside (A/B)"),
    "flux": ("Outside (A/C)", "Cross (1/C)", "Inside (D/C)"),
}
_USE = {
    "temperature": "Outside flux = outside·T_out − cross·T_in; inside flux = cross·T_out − inside·T_in.",
    "flux": "Outside temperature = outside·q_out − cross·q_in; inside temperature = cross·q_out − inside·q_in.",
}
_TIME_SERIES_CHART = Chart(
    "conduction_time_series",
    "Conduction time series",
    Axis("Hours later", HOURS),
    Axis("Share of the heat gain", FRACTION),
    (Series("conduction_time_series", "hour", "fraction", "bars"),),
)
_PULSE_CHARTS = {
    boundary: Chart(
        "response_factors",
        "Response of one face to a pulse at the other",
        Axis("Time after the pulse", HOURS),
        Axis("Response factor", kind),
        (Series("response_factors", "time", "cross"),),
        appendix=True,
    )
    for boundary, kind in _GAIN_KIND.items()
}


def add_time_series(result: Result, fractions: np.ndarray) -> None:
    result.tables["conduction_time_series"] = Table(
        "Conduction time series",
        [Column("hour", "Hour", HOURS, np.arange(len(fractions))), Column("fraction", "Fraction", FRACTION, fractions)],
        note="The share of an hour's heat input that reaches the room so many hours later, when every day is alike.",
        place="appendix",
    )
    result.charts.append(_TIME_SERIES_CHART)


def add_coefficients(result: Result, modes: Modes, polynomials: Polynomials) -> None:
    denominator = polynomials.denominator[0]
    result.tables["coefficients"] = Table(
        "z-transfer coefficients",
        [
            Column("j", "j", COUNT, np.arange(len(denominator))),
            *_three_columns(modes, _GAIN_KIND, polynomials.numerators[:, 0], full_precision=True),
            Column("denominator", "Denominator", NUMBER, denominator, full_precision=True),
        ],
        note=f"Each column over the denominator is a function of 1/z. {_USE[modes.boundary]} "
        "Fluxes are positive inwards. Use every row and every digit.",
        place="appendix",
    )


def add_response_factors(result: Result, modes: Modes, factors: np.ndarray, held: bool, complete: bool) -> None:
    steps = np.arange(factors.shape[1])
    note = f"The response to a unit pulse that is {'held for one step' if held else 'a triangle two steps wide'}."
    if not complete:
        note += " The series goes on beyond these rows; the modes give every term."
    result.tables["response_factors"] = Table(
        "Response factors",
        [
            Column("j", "j", COUNT, steps),
            Column("time", "Time", HOURS, steps * (modes.time_step / HOUR)),
            *_three_columns(modes, _GAIN_KIND, factors),
        ],
        note=note,
        place="appendix",
    )
    result.charts.append(_PULSE_CHARTS[modes.boundary])


def add_modes(result: Result, modes: Modes) -> None:
    rates = modes.rates[0]
    result.tables["modes"] = Table(
        "Modes",
        [
            Column("rate", "Decay rate", RATE, rates, full_precision=True),
            Column("time_constant", "Time constant", HOURS, 1 / (rates * HOUR)),
            Column("ratio", "Left after one step", NUMBER, modes.ratios[0], full_precision=True),
            *_three_columns(modes, _RESIDUE_KIND, modes.residues[:, 0], full_precision=True),
        ],
        note="The last three columns are each mode's weight in the response to an input that rises by 1 a second.",
        place="appendix",
    )
    result.tables["modal_terms"] = Table(
        "Terms beside the modes",
        [
            Column("function", "Function", TEXT, SIDES),
            Column("constant", "Constant (G₀)", _GAIN_KIND[modes.boundary], modes.constant[:, 0], True),
            Column("instant", "All faster modes (E)", _RESIDUE_KIND[modes.boundary], modes.instant[:, 0], True),
        ],
        note="With the modes, these give each transfer function in a form that is stable at any step.",
        place="appendix",
    )


def _three_columns(
    modes: Modes, kinds: dict[str, Kind], rows: np.ndarray, full_precision: bool = False
) -> list[Column]:
    return [
        Column(side, label, kinds[modes.boundary], row, full_precision)
        for side, label, row in zip(SIDES, _LABELS[modes.boundary], rows, strict=True)
    ]
