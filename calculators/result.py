"""What a calculator returns, and its JSON form."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from calculators import data_frames
from calculators.charts import Chart
from calculators.drawings import Drawing
from calculators.errors import CalculationError, quoted
from calculators.messages import parts_by_text
from calculators.physics.check import Check as Check
from calculators.quantities import NUMBER, TEXT, Kind

if TYPE_CHECKING:
    import pandas

LAYOUT_VERSION = 1
_MOST_VALUES_IN_BRIEF = 3

Scalar = float | int | str | None
Cells = np.ndarray | Sequence[Scalar]
Level = Literal["warning", "note"]
Figure = tuple[str, str, Kind, Scalar]
"""A name, a label, a kind and a value."""
Place = Literal["subject", "main", "appendix"]


@dataclass(frozen=True)
class Value:
    """A single result that a calculator declares. Headline values lead pages, lists and reports."""

    name: str
    label: str
    kind: Kind
    headline: bool = False
    description: str = ""
    appendix: bool = False
    """Of use to few, so that a report prints it only on request."""


@dataclass(frozen=True, eq=False)
class Column:
    """`cells` is an array, or a list in which None marks an empty cell."""

    name: str
    label: str
    kind: Kind
    cells: Cells
    full_precision: bool = False
    """Show every digit, for figures that must not be rounded before use."""
    row_kinds: Sequence[Kind] = ()
    """Where each row measures something else. A column of text then holds their units."""
    row_labels: Sequence[str] = ()
    """What people read in place of the cells, which are names for programs."""

    @classmethod
    def of_mixed_kinds(cls, name: str, label: str, cells: Cells, kinds: Sequence[Kind]) -> Self:
        return cls(name, label, NUMBER, cells, row_kinds=kinds)

    @classmethod
    def of_units(cls, kinds: Sequence[Kind]) -> Self:
        return cls("unit", "Unit", TEXT, [kind.unit for kind in kinds], row_kinds=kinds)


class Table(Mapping[str, Cells]):
    """Columns of one length; ``table["hour"]`` gives a column's cells. A `chart_only` table is not printed.

    A "subject" table says what was calculated, and leads pages and reports. An "appendix" is printed on request.
    `rows_of` is the path of a list among the inputs, if the table has one row for each of its items.
    """

    def __init__(
        self,
        label: str,
        columns: Sequence[Column],
        *,
        note: str = "",
        chart_only: bool = False,
        place: Place = "main",
        rows_of: str = "",
    ) -> None:
        self.rows_of = rows_of
        self.place = place
        self.label = label
        self.note = note
        self.chart_only = chart_only
        self.columns = {column.name: column for column in columns}
        if len(self.columns) != len(columns) or len({len(column.cells) for column in columns}) != 1:
            raise ValueError(f"The table {label!r} needs columns with different names and one length.")

    @classmethod
    def of_subject(cls, label: str, *figures: Figure, note: str = "") -> Self:
        """A subject table of one row, without the figures that are None."""
        columns = [Column(name, heading, kind, [value]) for name, heading, kind, value in figures if value is not None]
        return cls(label, columns, note=note, place="subject")

    def __getitem__(self, name: str) -> Cells:
        return self.columns[name].cells

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)


@dataclass(frozen=True)
class Warning:
    """`code` is for programs and never changes; `message` is for people."""

    code: str
    message: str
    level: Level = "warning"
    """A warning if the user should act, and a note if it only describes the method."""


@dataclass(frozen=True)
class Assumption:
    """A value that the user did not give. `input` is its path."""

    input: str
    value: Any
    reason: str = "default"
    label: str = ""
    kind: Kind | None = None
    """Like `label`, taken from the input model when `input` is one of its fields."""


@dataclass(repr=False)
class Result:
    values: dict[str, Scalar]
    tables: dict[str, Table] = field(default_factory=dict)
    charts: list[Chart] = field(default_factory=list)
    warnings: list[Warning] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    """A plugin lists only the defaults that it derived itself; those of its input model are added for it."""
    labels: dict[str, str] = field(default_factory=dict)
    """Labels that replace the declared ones, for instance to name the conditions of a U-value."""
    declared: Sequence[Value] = ()
    """The calculator's values; set by `Calculator.run`."""
    drawings: list[Drawing] = field(default_factory=list)
    illustrator: Callable[["Result"], None] | None = field(default=None, repr=False, compare=False)
    """`Calculator.illustrate`, until it has been called. Those who want only numbers never pay for it."""
    answer: str = ""
    """The headline value to show first, where these inputs make the first declared one a given."""
    unshown: set[str] = field(default_factory=set)
    """Values that tell a reader nothing with these inputs, such as the energy of a plant that is not there."""
    method: str = ""
    """The part of the calculator's method that these inputs take, where that is not the whole."""

    def illustrated(self) -> Self:
        """This result, with its drawings and subject tables added."""
        illustrator, self.illustrator = self.illustrator, None
        if illustrator:
            illustrator(self)
        return self

    def frame(self, name: str) -> "pandas.DataFrame":
        """A table, in SI. ``.attrs["units"]`` has each column's unit."""
        # Illustrating adds tables, which must not happen to a caller who is going through them.
        return data_frames.frame((replace(self, illustrator=None) if name in self.tables else self).to_dict(), name)

    def __repr__(self) -> str:
        described = [describe_value(value) for value in self.declared]
        return f"<Result: {in_brief(self.values, described, [vars(warning) for warning in self.warnings])}>"

    def require_trustworthy(self) -> None:
        """Raise CalculationError if a check failed or a number is not finite."""
        for check in self.checks:
            if not check.passed:
                raise CalculationError(
                    f"The check '{check.name}' failed: its error is {check.error:.3g} and its limit {check.limit:.3g}. "
                    "The result cannot be trusted and is withheld."
                )
        broken = [name for name, value in self.values.items() if not _is_finite(value)]
        for name, table in self.tables.items():
            broken += [f"{name}.{key}" for key, column in table.columns.items() if not _all_finite(column.cells)]
        if broken:
            raise CalculationError(f"The calculation gave no finite number for {', '.join(broken)}.")

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON types only."""
        self.illustrated()
        whole: dict[str, Any] = {
            "values": {name: _plain(value) for name, value in self.values.items()},
            "tables": {name: {key: _plain(table[key]) for key in table} for name, table in self.tables.items()},
            "warnings": [dict(vars(warning)) for warning in self.warnings],
            "checks": [{"name": c.name, "error": abs(float(c.error)), "limit": float(c.limit)} for c in self.checks],
            "assumptions": [
                {"input": a.input, "value": _plain(a.value), "reason": a.reason, **_described(a.label, a.kind)}
                for a in self.assumptions
            ],
            "layout": self._layout(),
        }
        whole["layout"]["messages"] = parts_by_text([whole["warnings"], whole["assumptions"], whole["layout"]])
        return whole

    def _layout(self) -> dict[str, Any]:
        kinds = [value.kind for value in self.declared]
        kinds += [column.kind for table in self.tables.values() for column in table.columns.values()]
        kinds += [kind for table in self.tables.values() for c in table.columns.values() for kind in c.row_kinds]
        kinds += [axis.kind for chart in self.charts for axis in (chart.x, chart.y)]
        kinds += [kind for drawing in self.drawings for kind in drawing.kinds]
        kinds += [assumption.kind for assumption in self.assumptions if assumption.kind]
        return {
            "version": LAYOUT_VERSION,
            "values": [
                describe_value(value, self.labels.get(value.name))
                | ({"unshown": True} if value.name in self.unshown else {})
                for value in self.declared
            ],
            "tables": [
                {
                    "name": name,
                    "label": table.label,
                    "note": table.note,
                    "chart_only": table.chart_only,
                    "place": table.place,
                    "rows_of": table.rows_of,
                    "columns": [
                        {"name": c.name, **_described(c.label, c.kind), "full_precision": c.full_precision}
                        | ({"row_kinds": [kind.name for kind in c.row_kinds]} if c.row_kinds else {})
                        | ({"row_labels": list(c.row_labels)} if c.row_labels else {})
                        for c in table.columns.values()
                    ],
                }
                for name, table in self.tables.items()
            ],
            "charts": [chart.to_dict() for chart in self.charts],
            "drawings": [drawing.to_dict() for drawing in self.drawings],
            "kinds": {kind.name: kind.to_dict() for kind in kinds},
        } | ({"method": self.method} if self.method else {})


def describe_value(value: Value, label: str | None = None) -> dict[str, Any]:
    return {
        "name": value.name,
        **_described(label or value.label, value.kind),
        "headline": value.headline,
        "description": value.description,
        "appendix": value.appendix,
    }


def in_brief(
    values: Mapping[str, Scalar], described: Sequence[Mapping[str, Any]], warnings: Sequence[Mapping[str, Any]]
) -> str:
    """The first headline values and the number of warnings, for a `repr`."""
    units = {each["name"]: each["unit"] for each in described if each["headline"]} or dict.fromkeys(values, "")
    texts = [
        f"{name}={format(value, '.4g') if isinstance(value, float) else quoted(value, 40)} {unit}".strip()
        for name, unit in units.items()
        if (value := _plain(values.get(name))) is not None
    ][:_MOST_VALUES_IN_BRIEF]
    if count := sum(warning.get("level") != "note" for warning in warnings):
        texts.append(f"{count} warning{'s' * (count > 1)}")
    return ", ".join(texts)


def _described(label: str, kind: Kind | None) -> dict[str, Any]:
    return {"label": label, "kind": kind and kind.name, "unit": kind.unit if kind else ""}


def _all_finite(cells: Cells) -> bool:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiub":
        return np.count_nonzero(np.isfinite(cells)) == cells.size
    return all(map(_is_finite, cells))


def _is_finite(cell: Scalar) -> bool:
    return cell is None or isinstance(cell, str) or math.isfinite(cell)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return value
