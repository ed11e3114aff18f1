"""The result of a study's cases in the reader's words and units. What is stored keeps its codes, paths and SI."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from calculators import paths, registry
from calculators.paths import in_words
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import MISSING, Scale, briefly
from thermoserver.display.phrases import Phrases, are_better_rounded, with_unit
from thermoserver.display.result import ColumnView, Figure, ResultView, TableView, is_note
from thermoserver.display.side_by_side import SideRow
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import REMARKS, case_columns, headline_names, lists_tried_cases, unshown_names
from thermoserver.studies.plots import stored_name

_WORDS = Scale("text")
_OF_CASES = ("x", "family", "case", "codes", "flags", "warnings")
"""The columns that name cases or their warnings."""
_FIRST = ". The first: "
_WARNS = re.compile(r"(.*) \(warns: ([\w, ]+)\)", re.DOTALL)


def view_of(run: Run, units: str) -> ResultView | None:
    """The result of any run as people read it. None if it has none."""
    if (result := run.result) is None:
        return None
    if run.tabulates_cases:
        return StudyView(run, result, units)
    view = ResultView(result, units, run.input.schema)
    for chart in view.layout["charts"] if lists_tried_cases(run, result) else ():
        chart["of_cases"] = any(series["mark"] == "highlight" for series in chart["series"])
    return view


def cases_of(run: Run, view: ResultView) -> TableView | None:
    """The key columns of a study's cases, or of those that a search tried. `view` comes from `view_of`."""
    if lists_tried_cases(run, view.result):
        view = StudyView(run, view.result, view.units)
    return view.key_cases() if isinstance(view, StudyView) else None


class Range(NamedTuple):
    name: str
    label: str
    text: str
    unit: str
    lowest: str
    """The name of that case. Empty if all have the same value."""
    highest: str
    remark: str = ""
    """From a method whose range is not that of all its cases."""

    @property
    def note(self) -> str:
        if self.remark:
            return self.remark
        return f"Lowest: {self.lowest}. Highest: {self.highest}." if self.lowest else "The same in every case."


class StudyView(ResultView):
    """Cases count from 1 here."""

    def __init__(self, run: Run, result: Mapping[str, Any], units: str) -> None:
        schema = run.input.schema
        super().__init__(result, units, schema)
        self.run, self.phrases = run, Phrases(schema, units)
        self.stored = result["tables"]["cases"]
        self.count = len(self.stored["error"])
        self.warnings = [self._summed_up(item) for item in self.warnings]
        self.notes = [self._summed_up(item) for item in self.notes]
        self._title_the_charts()

    @cached_property
    def inputs(self) -> list[ColumnView]:
        """The columns that tell the cases apart."""
        return list(case_columns(self.run, self._cases.columns)[0])

    @cached_property
    def outputs(self) -> dict[str, ColumnView]:
        """By name, the calculator's values that any case has."""
        columns = case_columns(self.run, self._cases.columns)[1]
        return {name: column for name, column in columns.items() if any(cell is not None for cell in column.cells)}

    @cached_property
    def leading(self) -> dict[str, ColumnView]:
        names = headline_names(self.run) - unshown_names(self.run, self.result)
        return {name: column for name, column in self.outputs.items() if name in names}

    @cached_property
    def remarks(self) -> list[list[str]]:
        """Each case's warnings, without its notes."""
        return [list(map(self._title, codes)) for codes in self._warning_codes]

    @cached_property
    def errors(self) -> list[str]:
        return [self.words(error) if error else "" for error in self.stored["error"]]

    @cached_property
    def all_tables(self) -> dict[str, TableView]:
        tables = {table["name"]: self._table(table) for table in self.layout["tables"] if table["name"] != "cases"}
        return {"cases": self._cases} | {name: self._with_case_names(table) for name, table in tables.items()}

    @property
    def ranges(self) -> list[Range]:
        """The study's answer: how far each leading value goes."""
        if own := [self._range(each) for each in self.layout.get("ranges", ()) if "note" in each]:
            return [Range(each.name, each.label, each.text, each.unit, "", "", each.note) for each in own]
        first = next((each["name"] for each in self.layout.get("ranges", ())), None)
        ranges = [found for name in self.leading if (found := self.range_of(name))]
        return sorted(ranges, key=lambda each: each.name != first)

    @property
    def headlines(self) -> list[Figure]:
        """Its `ranges`, with the cases at their ends as the note."""
        return [Figure(each.name, each.label, each.text, each.unit, each.note) for each in self.ranges]

    def range_of(self, name: str) -> Range | None:
        column = self.outputs[name]
        if not (cases := [case for case, cell in enumerate(column.cells) if is_number(cell)]):
            return None
        ends = [end(cases, key=column.cells.__getitem__) for end in (min, max)]
        low, high = map(column.text, ends)
        if low == high:
            return Range(name, column.label, low, column.unit, "", "")
        return Range(name, column.label, f"{low} to {high}", column.unit, *map(self.short_name, ends))

    def case_name(self, case: int, columns: Sequence[ColumnView] | None = None) -> str:
        """Such as "Low-e", or "Radius 5 m · Granite"."""
        return " · ".join(self._phrase(column, case) for column in (self._changing if columns is None else columns))

    def short_name(self, case: int) -> str:
        """Without the labels of several inputs, where their units tell them apart."""
        units = [column.unit for column in self._changing if not column.is_text]
        if len(self._changing) == 1 or not all(units) or len(set(units)) < len(units):
            return self.case_name(case)
        return " · ".join(self._phrase(column, case, labelled=False) for column in self._changing)

    def _phrase(self, column: ColumnView, case: int, *, labelled: bool = True) -> str:
        cell = column.cells[case]
        if cell in ("yes", "no"):
            return f"{column.label}: {cell}"
        if not is_number(cell):
            return MISSING if cell is None else str(cell)
        figure = with_unit(self._figures[column.name][cell], column.unit)
        return f"{column.label} {figure}" if labelled else figure

    @cached_property
    def _figures(self) -> dict[str, dict[float, str]]:
        return {column.name: _told_apart(column) for column in self.inputs}

    def value_rows(self) -> list[SideRow]:
        """A row for each value, and a cell for each case. Those that do not lead are `minor`."""
        unshown = unshown_names(self.run, self.result)
        return [
            SideRow(
                name,
                column.label,
                [column.scale.text(cell) for cell in column.cells],
                [column.scale(cell) if is_number(cell) else None for cell in column.cells],
                column.unit,
                len(set(column.cells)) > 1,
                name not in self.leading,
                column.scale.kind,
            )
            for name, column in self.outputs.items()
            if name not in unshown
        ]

    def key_cases(self) -> TableView:
        """The cases with their number, the values that lead, and the remarks that must not be overlooked."""
        remarks = [
            ColumnView("warnings", "Warnings", _WORDS, [", ".join(each) for each in self.remarks], False),
            ColumnView("error", "Why it has no result", _WORDS, self.errors, False),
        ]
        number = ColumnView("case", "No.", Scale(), range(1, self.count + 1), False)
        columns = [number, *self.inputs, *self.leading.values(), *(each for each in remarks if any(each.cells))]
        return replace(self._cases, columns=columns)

    def portrait(self, case: int) -> ResultView | None:
        """The subject tables and drawings of one case, which a study of a few named cases keeps."""
        portraits = self.result["layout"].get("portraits", ())
        kept = portraits[case] if case < len(portraits) else None
        return ResultView(kept, self.units, self.phrases.schema) if kept else None

    @cached_property
    def _layout_of_cases(self) -> Mapping[str, Any]:
        return next(table for table in self.result["layout"]["tables"] if table["name"] == "cases")

    @cached_property
    def _cases(self) -> TableView:
        table = self._table(next(table for table in self.layout["tables"] if table["name"] == "cases"))
        changed = len(table.columns) - len(self.run.input.plugin["values"]) - len(REMARKS)
        inputs = [self._input(column) for column in table.columns[:changed]]
        return replace(table, columns=[*inputs, *table.columns[changed:]], place="main")

    def _input(self, column: ColumnView) -> ColumnView:
        path = column.name.removeprefix("inputs.")
        if not paths.schemas_at(self.phrases.schema, path) or column.label == "Case":
            return column
        worded = {cell: self._cell(path, cell) for cell in set(column.cells) if isinstance(cell, str)}
        cells = [worded.get(cell, cell) for cell in column.cells]
        is_sampled = "summaries" in self.layout or not self.run.tabulates_cases  # nobody typed such inputs
        is_brief = are_better_rounded(cells, column.scale) or (is_sampled and not column.looks_typed)
        return replace(column, label=self.phrases.label(path), cells=cells, as_given=not is_brief)

    def _cell(self, path: str, cell: str) -> str:
        """What is neither a number nor a name is stored as JSON, cut off if it is long."""
        if cell[:1] not in ("{", "[") and cell not in ("true", "false"):
            return self.phrases.input(path, cell)
        try:
            return self.phrases.input(path, json.loads(cell))
        except ValueError:
            return re.sub(r'[{}\[\]"]', "", cell).replace("_", " ")

    @cached_property
    def _changing(self) -> list[ColumnView]:
        return [column for column in self.inputs if len(set(self.stored[column.name])) > 1] or self.inputs[:1]

    @cached_property
    def _warning_codes(self) -> list[list[str]]:
        cells = self.result["tables"].get("flagged", self.stored)["warnings"]  # a study of 0.1.0 knows no notes
        return [cell.split(", ") if cell else [] for cell in cells]

    @cached_property
    def _warning_titles(self) -> Mapping[str, str]:
        """A study of 0.1.0 has stored none."""
        installed = getattr(registry.available().get(self.run.calculator), "warning_titles", {})
        return {**installed, **self.run.input.plugin.get("warning_titles", {})}

    def _title(self, code: str) -> str:
        return self._warning_titles.get(code) or in_words(code)

    def _listed(self, codes: str) -> str:
        return ", ".join(map(self._title, codes.split(", ")))

    @cached_property
    def _names(self) -> dict[str, str]:
        """Charts name a case by all that changes, or by all but the input on their axis."""
        described = {column["name"]: column for column in self._layout_of_cases["columns"]}
        names = {}
        for axis in (None, *(column for column in self._changing if not column.is_text)):
            columns = [column for column in self._changing if column is not axis]
            parts = [(described[c.name]["label"], described[c.name]["unit"], self.stored[c.name]) for c in columns]
            for case in range(self.count):
                if (name := stored_name((label, unit, cells[case]) for label, unit, cells in parts)) not in names:
                    names[name] = self.case_name(case, columns)
        return names

    def _with_case_names(self, table: TableView) -> TableView:
        def name(cell: str) -> str:
            if cell not in self._names and (found := _WARNS.fullmatch(cell)):
                titles = (paths.within_a_sentence(self._title(code)) for code in found[2].split(", "))
                return f"{name(found[1])} ({', '.join(titles)})"
            return self._names.get(cell, cell)

        def worded(column: ColumnView) -> ColumnView:
            word = self._listed if column.name in ("codes", "flags", "warnings") else name
            found = {cell: word(cell) for cell in set(column.cells) if isinstance(cell, str)}
            return replace(column, cells=[found.get(cell, cell) for cell in column.cells])

        return replace(table, columns=[worded(c) if c.is_text and c.name in _OF_CASES else c for c in table.columns])

    def _title_the_charts(self) -> None:
        stored = {column["name"]: column["label"] for column in self._layout_of_cases["columns"]}
        labels = {stored[column.name]: column.label for column in self.inputs}
        for chart in self.layout["charts"]:
            chart["of_cases"] = True
            for axis in "xy":
                chart[axis]["label"] = labels.get(chart[axis]["label"], chart[axis]["label"])
            for series in chart["series"]:
                if series["mark"] == "flags":
                    series["label"] = "Warning"

    def _summed_up(self, warning: Mapping[str, str]) -> dict[str, str]:
        code, (_, is_of_cases, first) = warning["code"], warning["message"].partition(_FIRST)
        if not is_of_cases:
            return dict(warning)
        if code == "refused_cases":
            cases = [case for case, error in enumerate(self.errors) if error]
            return {**warning, "message": f"No result {self._in(cases)}: {self.errors[cases[0]]}"}
        cases = [
            case
            for case, cell in enumerate(self.stored["warnings"])
            if code in cell.split(", ") and (code in self._warning_codes[case]) != is_note(warning)
        ]
        # A warning's title marks its cases in tables and charts. A note marks none.
        where = self._in(cases)
        lead = where[0].upper() + where[1:] if is_note(warning) else f"{self._title(code)}, {where}"
        return {**warning, "message": f"{lead}: {self.words(first)}"}

    def _in(self, cases: list[int]) -> str:
        """The message that follows is that of the first of them."""
        if not cases:
            return "in some cases"
        first = f"“{self.case_name(cases[0])}”"
        if len(cases) == 1:
            return f"for {first}"
        share = f"all {self.count}" if len(cases) == self.count else f"{len(cases)} of {self.count}"
        return f"in {share} cases. For {first}"


def _told_apart(column: ColumnView) -> dict[float, str]:
    """Its numbers for names, with no more digits than it takes: 10 m² is 107.6 ft²."""
    numbers = {cell for cell in column.cells if is_number(cell)}
    brief = {number: briefly(column.scale(number)) for number in numbers}
    if column.scale.kind != "month" and len(set(brief.values())) == len(numbers):
        return brief
    return {number: column.scale.text(number, as_given=True) for number in numbers}
