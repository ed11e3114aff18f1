"""The tables and charts that say how far a study's values scatter, and why."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from calculators import Axis, Chart, Column, Marker, Result, Series, Table, Warning
from calculators.messages import say
from calculators.quantities import COUNT, FRACTION, HOUR_OF_YEAR, MONTH, POSITION, TEXT
from thermoserver.studies import sampling
from thermoserver.studies.gather import range_of
from thermoserver.studies.variables import Variable, difference_of

WITHOUT_SPREAD = (TEXT, MONTH, HOUR_OF_YEAR, POSITION)
"""They name something: the mean of December and January is not June."""
_MOST_BINS = 30
_PERCENTILES = {"p10": "P10", "p50": "Median", "p90": "P90"}


def numbers(column: Column) -> np.ndarray:
    """NaN where a case has no value."""
    return np.array(column.cells, dtype=float)


class SpreadReport:
    """The first `samples` cases are the samples. `outputs` are the numeric values that at least one of them has."""

    def __init__(self, outputs: Mapping[str, Column], samples: int) -> None:
        self.samples = samples
        sampled = {name: numbers(each)[:samples] for name, each in outputs.items() if each.kind not in WITHOUT_SPREAD}
        self.sampled = {name: values for name, values in sampled.items() if not np.isnan(values).all()}
        self.outputs = {name: outputs[name] for name in self.sampled}
        self.spreads = {name: sampling.spread(values) for name, values in self.sampled.items()}
        self.missing = {name: int(np.isnan(values).sum()) for name, values in self.sampled.items()}

    def percentiles(self) -> Table:
        spreads, kinds = list(self.spreads.values()), [column.kind for column in self.outputs.values()]
        widths = list(map(difference_of, kinds))

        def figures(name: str, label: str, cells: list[Any], *, is_width: bool = False) -> Column:
            return Column.of_mixed_kinds(name, label, cells, widths if is_width else kinds)

        columns = [
            self._names(list(self.outputs)),
            Column.of_units(kinds),
            figures("mean", "Mean", [each.mean for each in spreads]),
            figures("sd", "Standard deviation", [each.sd for each in spreads], is_width=True),
            *(figures(*named, [s.percentiles[i] for s in spreads]) for i, named in enumerate(_PERCENTILES.items())),
            *(
                figures(f"{name}_error", f"± {label}", [each.errors[i] for each in spreads], is_width=True)
                for i, (name, label) in enumerate({"mean": "Mean", **_PERCENTILES}.items())
            ),
            Column("missing", "Samples without it", COUNT, list(self.missing.values())),
        ]
        note = f"Of {self.samples} samples. One in ten lies below P10, and one in ten above P90. "
        return Table("Percentiles", columns, note=note + "± is the standard error that comes from sampling.")

    def answer(self, name: str) -> dict[str, Any]:
        column, (_, _, (low, median, high), errors) = self.outputs[name], self.spreads[name]
        note = say("Median {median:.4g}.", median=(median, column.kind))
        if error := max(each or 0 for each in errors[1:]):
            note += say(" Sampling error up to {error:.2g}.", error=(error, difference_of(column.kind)))
        if missing := self.missing[name]:
            note += f" Without {missing} of {self.samples} samples."
        return range_of(column, low, high) | {"label": column.label + ", P10 to P90", "median": median, "note": note}

    def gaps(self, names: Sequence[str]) -> Iterator[Warning]:
        """The samples without a value may all lie on one side, so this says how far that could move the percentiles."""
        for name in (name for name in names if self.missing[name]):
            column, share = self.outputs[name], self.missing[name] / self.samples
            message = say(
                "{missing} of {samples} samples have no value for “{label}”. Its percentiles are those of the rest.",
                missing=self.missing[name],
                samples=self.samples,
                label=column.label,
            )
            if share < 0.5:
                low, high = np.nanquantile(self.sampled[name], np.array([0.5 - share, 0.5]) / (1 - share))
                bounds = {"low": (low, column.kind), "high": (high, column.kind)}
                message += say(" With them, the median could be anything from {low:.4g} to {high:.4g}.", **bounds)
            yield Warning("incomplete_percentiles", message)

    def add_histogram(self, result: Result, name: str, flagged: np.ndarray) -> None:
        column, values = self.outputs[name], self.sampled[name]
        if not sampling.varies(values):
            return
        known = ~np.isnan(values)
        edges = np.histogram_bin_edges(values[known], min(_MOST_BINS, int(known.sum() ** 0.5) + 1))
        parts = {"plain": ("Samples", known & ~flagged), "warned": ("With a warning", known & flagged)}
        counts = [
            Column(key, label, COUNT, np.histogram(values[chosen], edges)[0])
            for key, (label, chosen) in parts.items()
            if chosen.any()
        ]
        table, middles = f"histogram_{name}", Column("middle", column.label, column.kind, (edges[1:] + edges[:-1]) / 2)
        result.tables[table] = Table(table, [middles, *counts], chart_only=True)
        series = [Series(table, "middle", each.name, "bars", stacked=True) for each in counts]
        marks = zip(self.spreads[name].percentiles, _PERCENTILES.values(), strict=True)
        axes = Axis(column.label, column.kind), Axis("Samples", COUNT)
        result.charts.append(Chart(table, column.label, *axes, series, [Marker("x", *mark) for mark in marks]))

    def sensitivity(self, shares: Mapping[str, sampling.Shares], variables: Sequence[Variable]) -> Table:
        rows = [
            (name, variables[each], *found.indices[:, each], *found.errors[:, each])
            for name, found in shares.items()
            for each in _ranked(found.indices)
        ]
        names, inputs, first_order, total, first_order_error, total_error = zip(*rows, strict=True)
        columns = [
            self._names(names),
            Column("input", "Input", TEXT, [each.path for each in inputs], row_labels=[each.label for each in inputs]),
            Column("first_order", "Alone", FRACTION, np.array(first_order)),
            Column("total", "With the others", FRACTION, np.array(total)),
            Column("first_order_error", "± Alone", FRACTION, np.array(first_order_error)),
            Column("total_error", "± With the others", FRACTION, np.array(total_error)),
        ]
        note = "Sobol indices: the share of a value's variance that an input causes alone (first order), and in all."
        return Table("Sensitivity", columns, note=note + " ± is the standard error that comes from sampling.")

    def add_ranking(self, result: Result, name: str, indices: np.ndarray, variables: Sequence[Variable]) -> None:
        table, order, label = f"ranking_{name}", _ranked(indices), "Total Sobol index"
        columns = [
            Column("input", "Input", TEXT, [variables[each].label for each in order]),
            Column("total", label, FRACTION, indices[1, order]),
        ]
        result.tables[table] = Table(table, columns, chart_only=True)
        title = self.outputs[name].label + ": share of its variance"
        axes = Axis("Input", TEXT), Axis(label, FRACTION)
        result.charts.append(Chart(table, title, *axes, [Series(table, "input", "total", "bars")]))

    def _names(self, names: Sequence[str]) -> Column:
        return Column("value", "Value", TEXT, list(names), row_labels=[self.outputs[name].label for name in names])


def _ranked(indices: np.ndarray) -> list[int]:
    return list(np.argsort(-indices[1], kind="stable"))
