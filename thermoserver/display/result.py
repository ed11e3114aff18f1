"""A stored result as labelled text, for pages and terminals."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from calculators import paths
from calculators.paths import Schema
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import Scale, grouped, rounded, without_noise
from thermoserver.core.wording import Wording

_ALL_DIGITS = 17
_MOST_ROWS_OF_A_MAIN_TABLE = 13
_MOST_ITEMS_SPELLED_OUT = 24
_PROSE = ("label", "title", "note", "description", "message", "reason", "text")
_NOT_FOR_READING = ("messages", "portraits")


class Figure(NamedTuple):
    name: str
    label: str
    text: str
    unit: str
    note: str = ""


class CheckRow(NamedTuple):
    name: str
    error: str
    limit: str


@dataclass(frozen=True)
class ColumnView:
    name: str
    label: str
    scale: Scale
    cells: Sequence[Any]
    full_precision: bool
    as_given: bool = False
    """Its cells are inputs, which keep their digits and gain no zeros."""
    keys: Sequence[str] = ()
    """Where its cells are labels, the names that programs know them by."""

    @property
    def unit(self) -> str:
        return self.scale.unit

    @property
    def is_text(self) -> bool:
        return self.scale.kind in ("text", "texture")

    @property
    def is_swatch(self) -> bool:
        return self.scale.kind == "texture"

    @property
    def looks_typed(self) -> bool:
        """Whether all its numbers are short in the shown unit."""
        numbers = (self.scale(cell) for cell in self.cells if isinstance(cell, float))
        return all(math.isclose(float(f"{number:.5g}"), number, rel_tol=1e-12) for number in numbers)

    @cached_property
    def _is_whole(self) -> bool:
        return all(isinstance(cell, float) and float(self.scale(cell)).is_integer() for cell in self.cells)

    @cached_property
    def _quiet_cells(self) -> Sequence[Any]:
        return self.cells if self.as_given else without_noise(self.cells)

    def text(self, row: int) -> str:
        if self.full_precision:
            return self.scale.text(self.cells[row], _ALL_DIGITS)
        return self.scale.text(self._quiet_cells[row], as_given=self.as_given or self._is_whole)


@dataclass(frozen=True)
class TableView:
    name: str
    label: str
    note: str
    columns: list[ColumnView]
    place: str = "main"
    rows_of: str = ""
    """The path of the list input whose items its rows are."""

    @property
    def length(self) -> int:
        return len(self.columns[0].cells)

    def rows(self, limit: int, start: int = 0) -> Iterator[list[str]]:
        numbers = range(start, min(start + limit, self.length))
        return ([column.text(row) for column in self.columns] for row in numbers)


def is_note(warning: Mapping[str, str]) -> bool:
    """Results of 0.1.0 have no levels, and so only warnings."""
    return warning.get("level") == "note"


class ResultView:
    """`result` is a result's JSON, or a run's summary if only `headlines` and `warnings` are read."""

    def __init__(self, result: Mapping[str, Any], units: str = "si", schema: Schema | None = None) -> None:
        """`schema` is that of the calculator's inputs, which gives messages their labels."""
        self.words = Wording(units, schema or {}, result["layout"].get("messages", {}))
        self.result, self.layout, self.units = result, self._worded(result["layout"]), units
        warnings = self._worded(result["warnings"])
        self.warnings = [item for item in warnings if not is_note(item)]
        self.notes = [item for item in warnings if is_note(item)]

    def _worded(self, node: Any, key: str = "") -> Any:
        if isinstance(node, Mapping):
            return {key: self._worded(child, key) for key, child in node.items() if key not in _NOT_FOR_READING}
        if isinstance(node, list):
            return [self._worded(child, key) for child in node]
        return self.words(node) if isinstance(node, str) and key in _PROSE else node

    def scale(self, kind: str | None) -> Scale:
        return Scale.of(kind, self.layout["kinds"].get(kind), self.units)

    @property
    def values(self) -> list[Figure]:
        """Those that have a value worth reading."""
        return [self._figure(value) for value in self.layout["values"] if self._has(value) and not value.get("unshown")]

    @property
    def headlines(self) -> list[Figure]:
        """Of a study's cases, how far each of the calculator's goes."""
        if ranges := self.layout.get("ranges"):
            return list(map(self._range, ranges))
        return [self._figure(value) for value in self.layout["values"] if value["headline"] and self._has(value)]

    @cached_property
    def all_tables(self) -> dict[str, TableView]:
        return {table["name"]: self._table(table) for table in self.layout["tables"]}

    @property
    def tables(self) -> list[TableView]:
        """Those meant to be read, and not only drawn."""
        return [self.all_tables[table["name"]] for table in self.layout["tables"] if not table["chart_only"]]

    @property
    def method(self) -> str:
        """Empty where the calculator's whole method applies."""
        return str(self.layout.get("method", ""))

    @property
    def checks(self) -> list[CheckRow]:
        return [CheckRow(c["name"], rounded(c["error"], 2), rounded(c["limit"], 2)) for c in self.result["checks"]]

    @property
    def assumptions(self) -> list[Figure]:
        found = []
        for item in self._worded(self.result["assumptions"]):
            scale = self.scale(item["kind"])
            unit = "" if isinstance(item["value"], str | Mapping) else scale.unit
            value = item["value"]
            if isinstance(value, Mapping):
                # A record's figures stand among the inputs.
                value = value.get("name") or self._part_in_words(item["input"], value)
            elif isinstance(value, str) and self.units != "stored":
                value = paths.choice_label(self.words.schema, item["input"], value)
            found.append(
                Figure(item["input"], item["label"], spelled_out(_six_digits(value), scale), unit, item["reason"])
            )
        return found

    def _part_in_words(self, path: str, fields: Mapping[str, Any]) -> Any:
        schema, texts = self.words.schema, []
        if self.units == "stored" or not schema:
            return fields
        for key, value in fields.items():
            label, quantity = paths.describe(schema, f"{path}.{key}")
            scale = Scale.of_quantity(quantity, self.units)
            shown = paths.choice_label(schema, f"{path}.{key}", value) if isinstance(value, str) else value
            texts.append(f"{label}: {spelled_out(shown, scale)} {scale.unit}".strip())
        return "; ".join(texts)

    def _has(self, value: Mapping[str, Any]) -> bool:
        return self.result["values"][value["name"]] is not None

    def _figure(self, value: Mapping[str, Any]) -> Figure:
        scale = self.scale(value["kind"])
        text = scale.text(self.result["values"][value["name"]])
        return Figure(value["name"], value["label"], text, scale.unit, value["description"])

    def _range(self, stored: Mapping[str, Any]) -> Figure:
        scale = Scale.of_quantity(stored["quantity"], self.units)
        text = " to ".join(dict.fromkeys(map(scale.text, stored["ends"])))
        return Figure(stored["name"], stored["label"], text, scale.unit, stored.get("note", ""))

    def _table(self, table: Mapping[str, Any]) -> TableView:
        cells = self.result["tables"][table["name"]]
        columns = [
            ColumnView(
                c["name"],
                c["label"],
                self.scale(c["kind"]),
                self._cells(c, cells[c["name"]]),
                c["full_precision"],
                keys=cells[c["name"]] if c.get("row_labels") else (),
            )
            for c in table["columns"]
        ]
        if table.get("place") == "subject":
            columns = [replace(column, as_given=column.looks_typed) for column in columns]
        place = table.get("place") or _place_of_unmarked(columns)
        return TableView(table["name"], table["label"], table["note"], columns, place, table.get("rows_of") or "")

    def _cells(self, column: Mapping[str, Any], stored: Sequence[Any]) -> Sequence[Any]:
        """Where each row has its own kind, no one scale can convert them later."""
        if self.units == "stored":
            return stored
        if labels := column.get("row_labels"):
            return list(map(self.words, labels))
        if not (scales := list(map(self.scale, column.get("row_kinds", ())))):
            return stored
        if column["kind"] == "text":
            return [scale.unit for scale in scales]
        return [scale(cell) if is_number(cell) else cell for scale, cell in zip(scales, stored, strict=True)]


def _place_of_unmarked(columns: list[ColumnView]) -> str:
    """Results of 0.1.0 mark no table."""
    is_long = len(columns[0].cells) > _MOST_ROWS_OF_A_MAIN_TABLE
    return "appendix" if is_long or any(column.full_precision for column in columns) else "main"


def spelled_out(value: Any, scale: Scale) -> str:
    """An input of any shape on one line."""
    if isinstance(value, Mapping):
        return ", ".join(f"{key.replace('_', ' ')} {spelled_out(item, Scale())}" for key, item in value.items())
    if not isinstance(value, list):
        return scale.text(value, as_given=True)
    if len(value) > _MOST_ITEMS_SPELLED_OUT:
        return f"{len(value)} values: {spelled_out(value[:3], scale)}, …"
    return ", ".join(spelled_out(_six_digits(item), scale) for item in value)


def _six_digits(value: Any) -> Any:
    """What was worked out, such as a monthly mean, has more digits than anybody reads."""
    return float(f"{value:.6g}") if isinstance(value, float) else value


def headline_text(summary: Mapping[str, Any], units: str) -> str:
    """A result on one line of a list."""
    view = ResultView(summary, units)
    figures = [f"{figure.label} {figure.text} {figure.unit}".strip() for figure in view.headlines[:2]]
    if {"case_count", "refused_count"} <= summary["values"].keys():
        figures = [_counted(summary["values"]["case_count"], "case"), *(figures[:1] if "ranges" in view.layout else ())]
    return "; ".join(figures + ([_counted(len(view.warnings), "warning")] if view.warnings else []))


def _counted(number: int, noun: str) -> str:
    return f"{grouped(number)} {noun}{'' if number == 1 else 's'}"
