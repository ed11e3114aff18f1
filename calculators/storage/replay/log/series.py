"""A log's columns as series in SI, with one value for each step."""

from dataclasses import dataclass, field, replace

import numpy as np

from calculators.errors import InputError, quoted
from calculators.messages import first_few, say
from calculators.physics.stores.model import DENSITY
from calculators.quantities import TEMPERATURE
from calculators.storage.replay.log.headings import Heading
from calculators.storage.replay.log.numbers import in_column, read_column
from calculators.storage.replay.log.steps import Steps, in_words
from calculators.storage.replay.log.table import Log

_LONGEST_GAP = 6 * 3600.0  # or one row, where that lasts longer
_FAULT_CODES = (-32768, -32767, -9999, -999.9, -999, -99.9, -99, -127, 850, 999, 999.9, 9999, 32767, 65535)
_FAULT_CODES_OF_FLOWS = (-9999, -999)
_NOISE = 0.02  # of a meter's greatest flow
_FEWEST_READINGS = 10
_MOST_NAMED = 3


@dataclass
class SeriesReader:
    """Its series have a value for each interval of the log, and NaN for a gap."""

    log: Log
    steps: Steps
    decimal_mark: str | None
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """The headings that each remark is about."""

    def notes(self) -> list[str]:
        return [
            remark + ": " + first_few(map(quoted, headings), _MOST_NAMED) + "."
            for remark, headings in self.remarks.items()
        ]

    def temperatures(self, heading: str, limits: tuple[float, float]) -> np.ndarray:
        values, about = self._numbers(heading, _FAULT_CODES, is_small=True)
        if about.unit and not about.is_temperature:
            raise self._wrong_unit(heading, about.unit, "temperature, such as °C")
        if not about.unit:
            self._remark(heading, "Without a unit, and read as Celsius")
        zero, hundred = (TEMPERATURE.convert(each, about.unit or "°C") for each in (0, 100))
        values = zero + values * (hundred - zero) / 100
        if (outside := np.flatnonzero((values < limits[0]) | (values > limits[1]))).size:
            message = say("{t:.5g} is impossible here. Check the unit.", t=(values[outside[0]], TEMPERATURE))
            raise in_column(self.steps.line_at(outside[0]), heading, message)
        return values

    def flows(self, heading: str) -> np.ndarray:
        values = self._rates(heading, {"kg/s": 1, "m³/s": DENSITY}, {"m³": DENSITY, "kg": 1}, "flow, such as m³/h")
        if (backwards := np.flatnonzero(values < -_NOISE * np.nanmax(np.abs(values), initial=0))).size:
            message = "The flow is negative. Give each direction a column and a circuit of its own."
            raise in_column(self.steps.line_at(backwards[0]), heading, message)
        if (values < 0).any():
            self._remark(heading, "Slightly negative flows count as none")
        return np.asarray(np.maximum(values, 0))

    def powers(self, heading: str) -> np.ndarray:
        return self._rates(heading, {"W": 1}, {"J": 1}, "power or energy, such as kW or MWh")

    def without_gaps(self, heading: str, values: np.ndarray, matters: np.ndarray | None = None) -> np.ndarray:
        """Short gaps are bridged by a straight line. So are long ones, where the value never `matters`."""
        known = np.flatnonzero(np.isfinite(values))
        if not known.size:
            raise InputError(f"The column {quoted(heading)} has no values. Leave it out.")
        missing = np.isnan(values) if matters is None else np.isnan(values) & matters
        starts, ends = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2).T
        longest = max(_LONGEST_GAP, self.steps.interval)
        if (long := np.flatnonzero((ends - starts) * self.steps.interval > longest)).size:
            start, length = starts[long[0]], float((ends - starts)[long[0]]) * self.steps.interval
            where = "from here on" if start in self.steps.places else "before this line"
            message = say(
                "Values are missing for {length} {where}. Only gaps of up to {longest} are bridged: fill this one.",
                length=in_words(length),
                where=where,
                longest=in_words(longest),
            )
            raise in_column(self.steps.line_at(start), heading, message)
        if starts.size:
            self._remark(heading, f"Gaps were bridged, the first at line {self.steps.line_at(starts[0])}")
        return np.asarray(np.interp(np.arange(len(values)), known, values[known]))

    def _rates(self, heading: str, rates: dict[str, float], amounts: dict[str, float], expected: str) -> np.ndarray:
        """The column is a rate, or the amount in each interval, or a meter's readings of that amount."""
        values, about = self._numbers(heading, _FAULT_CODES_OF_FLOWS, is_small=False)
        if not about.unit:
            if about.odd_unit:
                raise self._wrong_unit(heading, about.odd_unit, expected)
            self._remark(heading, f"Without a unit, and read in {next(iter(rates))}")
            return values
        for unit, factor in rates.items():
            if size := about.size_in(unit):
                return values * size * factor
        for unit, factor in amounts.items():
            if size := about.size_in(unit):
                return self._amounts(heading, values) * size * factor / self.steps.interval
        raise self._wrong_unit(heading, about.unit, expected)

    def _amounts(self, heading: str, values: np.ndarray) -> np.ndarray:
        known = np.flatnonzero(np.isfinite(values))
        rises = np.diff(values[known])
        falls = np.flatnonzero(rises < 0)
        if np.count_nonzero(rises) < _FEWEST_READINGS * (1 + 5 * len(falls)):
            return values
        if falls.size:
            message = "These look like a meter's readings, but this one is lower than the last. Was the meter reset?"
            raise in_column(self.steps.line_at(known[falls[0] + 1]), heading, message)
        self._remark(heading, "Always rising, and so read as a meter's running total")
        amounts = np.diff(np.interp(np.arange(len(values)), known, values[known], left=np.nan, right=np.nan))
        return np.append(amounts, amounts[-1])

    def _numbers(self, heading: str, fault_codes: tuple[float, ...], is_small: bool) -> tuple[np.ndarray, Heading]:
        values, own_unit = read_column(self.log, self.steps.rows, heading, self.decimal_mark, is_small)
        if (faulty := np.isin(values, fault_codes)).any():
            self._remark(heading, f"The fault code {values[faulty][0]:g} counts as a gap")
        about = Heading.of(heading)
        return self.steps.spread(np.where(faulty, np.nan, values)), replace(about, unit=own_unit or about.unit)

    def _remark(self, heading: str, remark: str) -> None:
        self.remarks.setdefault(remark, []).append(heading)

    def _wrong_unit(self, heading: str, unit: str, expected: str) -> InputError:
        return InputError(f"The column {quoted(heading)} is in {quoted(unit)}, which is no unit of {expected}.")
