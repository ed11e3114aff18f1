"""`room` against ASHRAE Standard 140, against EnergyPlus on design days, and against a second method."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

import calculators
from benchmarks.validation import Agreement, room_cases, room_models, show
from calculators.physics.room.simulation import simulate

UNVERIFIED = [
    "The text of Standard 140 was not seen. Its limits are second-hand, and the hourly ones have one source.",
    "Floors on the ground follow ISO 13370 at second hand. Standard 140's ground-coupled cases were not run.",
    "Heat recovery and opened windows are checked against hand calculations, not against a program.",
    "The default design days and the measures of overheating follow standards that were not seen.",
]

LOADS = ("heating_energy", "cooling_energy", "peak_heating", "peak_cooling")
MOST_LOADS_OUTSIDE, FURTHEST_OUTSIDE = 35, 0.07
DESIGN_TOLERANCES = {"heating": 0.02, "cooling": 0.06}
STEP_ERROR = 0.0135
"""What steps of 900 s cost a load: 1.3 %, in a light room with set-back. It is in proportion to the step."""

_STANDARD = "ASHRAE Standard 140"
_SECOND_METHOD = "the transmission matrices, by frequency"


class Compared(NamedTuple):
    """One figure of ours, and the range that it is compared with."""

    case: str
    quantity: str
    ours: float
    lower: float
    upper: float

    @property
    def outside(self) -> float:
        """How far, with its sign."""
        return self.ours - min(max(self.ours, self.lower), self.upper)

    @property
    def share_outside(self) -> float:
        return self.outside / (self.ours - self.outside) if self.outside else 0.0


class Curve(NamedTuple):
    """A day's load, with heating positive."""

    case: str
    day: str
    ours: np.ndarray
    reference: np.ndarray
    least_correlation: float
    most_error: float

    @property
    def correlation(self) -> float:
        return float(np.corrcoef(self.ours, self.reference)[0, 1])

    @property
    def error(self) -> float:
        """The root of the mean square, in W."""
        return float(np.sqrt(np.mean((self.ours - self.reference) ** 2)))

    @property
    def met(self) -> bool:
        return self.correlation > self.least_correlation and self.error < self.most_error


@cache
def result(case: str) -> calculators.Result:
    return calculators.calculate("room", room_cases.inputs(case))


def value(case: str, quantity: str) -> float:
    found: Any = result(case)
    if quantity.startswith("sunspace_"):
        return float(getattr(found.tables["series"]["sunspace_temperature"], quantity.split("_")[1])())
    if quantity.startswith(("incident_solar_", "transmitted_solar_")):
        column, _, side = quantity.rpartition("_")
        table, key = ("surfaces", "name") if column == "incident_solar" else ("windows", "surface")
        return float(found.tables[table][column][list(found.tables[table][key]).index(side)])
    return float(found.values[quantity])


def annual_limits() -> Iterator[Compared]:
    for row in room_cases.rows("limits_annual"):
        case, base, quantity = row["case"], row["minus_case"], row["quantity"]
        ours = value(case, quantity) - (value(base, quantity) if base else 0)
        yield Compared(f"{case} − {base}" if base else case, quantity, ours, float(row["lower"]), float(row["upper"]))


def hourly_limits() -> Iterator[Curve]:
    for row in room_cases.rows("limits_hourly"):
        series: Any = result(row["case"]).tables["series"]
        ours = (series["heating"] - series["cooling"])[int(row["first_hour"]) :][:24]
        reference = np.array([float(row[f"h{hour}"]) for hour in range(24)])
        limits = float(row["least_correlation"]), float(row["most_rms_error"])
        yield Curve(row["case"], row["day"], ours, reference, *limits)


def _spread(*words: str) -> list[Compared]:
    """Beside the least and the greatest of the six reference programs. Loads that none of them has are left out."""
    return [
        Compared(row["case"], row["quantity"], value(row["case"], row["quantity"]), lower, upper)
        for row in room_cases.rows("results")
        if any(word in row["quantity"] for word in words)
        for lower, upper in [(float(row["min"]), float(row["max"]))]
        if lower or upper
    ]


def loads() -> list[Compared]:
    return _spread(*LOADS)


def temperatures() -> list[Compared]:
    return _spread("air_temperature")


def sunlight() -> list[Compared]:
    return _spread("_solar_")


@cache
def design_loads() -> list[Compared]:
    """Beside EnergyPlus's, which is both ends of the range."""
    days: dict[str, dict[str, dict[str, str]]] = {}
    for row in room_cases.rows("design_days"):
        days.setdefault(row.pop("case"), {})[row.pop("kind")] = row
    compared = []
    for case, both in days.items():
        theirs = {kind: float(day.pop("peak_load")) for kind, day in both.items()}
        given = {
            kind: {name: float(x) for name, x in day.items() if x and x != "0" and name != "peak_hour"}
            | {"month": int(day["month"])}
            for kind, day in both.items()
        }
        values: Any = calculators.calculate("room", room_cases.inputs(case) | {"design_days": given}).values
        compared += [Compared(case, kind, values[f"design_{kind}_load"], load, load) for kind, load in theirs.items()]
    return compared


def energy_gaps(case: str, hours: slice = slice(None), steps: int = 4) -> list[float]:
    """Of heating and of cooling from the second method's, as shares."""
    room = room_models.frozen(room_cases.inputs(case), hours)
    ours, second = simulate(*room, steps), room_models.by_frequency(room, steps)
    return [ours.heating.sum() / second.heating.sum() - 1, ours.cooling.sum() / second.cooling.sum() - 1]


def temperature_gap(inputs: dict[str, Any], hours: slice, steps: int) -> float:
    """The worst of any hour and zone of a floating building, from the second method's."""
    room = room_models.frozen(inputs, hours)
    ours = simulate(*room, steps)
    air = [ours.air_temperature, *ours.space_temperatures.values()]
    return float(np.abs(air - room_models.by_frequency(room, steps).air_temperatures).max())


def agreements() -> list[Agreement]:
    curves, spread, programs = list(hourly_limits()), loads(), f"the six programs of {_STANDARD}"
    outside = sum(bool(load.outside) for load in spread)
    floating = [room_cases.inputs(case) | {"heating": None, "cooling": None} for case in ("600", "900", "960")]
    return [
        Agreement.of("Yearly loads, outside their limits", _STANDARD, (c.outside for c in annual_limits()), 0, "kWh"),
        Agreement(
            "Daily curves that miss their limits", _STANDARD, len(curves), sum(not c.met for c in curves), 0, "curves"
        ),
        Agreement.of(
            "Floating temperatures, outside the spread", programs, (c.outside for c in temperatures()), 0, "K"
        ),
        Agreement("Loads outside the spread", programs, len(spread), outside, MOST_LOADS_OUTSIDE, "loads"),
        Agreement.of(
            "Loads, outside the spread", programs, (100 * c.share_outside for c in spread), 100 * FURTHEST_OUTSIDE, "%"
        ),
        *(
            Agreement.of(
                f"Design {kind} loads",
                "EnergyPlus 25.2",
                (100 * load.share_outside for load in design_loads() if load.quantity == kind),
                100 * tolerance,
                "%",
            )
            for kind, tolerance in DESIGN_TOLERANCES.items()
        ),
        *(
            Agreement.of(
                f"Yearly loads with frozen coefficients, at steps of {3600 // steps} s",
                _SECOND_METHOD,
                (100 * gap for case in ("600", "640", "900") for gap in energy_gaps(case, steps=steps)),
                100 * STEP_ERROR * 4 / steps,
                "%",
            )
            for steps in (4, 12)
        ),
        Agreement.of(
            "Hourly floating temperatures with frozen coefficients, at steps of 120 s",
            _SECOND_METHOD,
            (temperature_gap(inputs, slice(744, 1080), 30) for inputs in floating),
            0.1,
            "K",
        ),
    ]


if __name__ == "__main__":
    show(agreements())
