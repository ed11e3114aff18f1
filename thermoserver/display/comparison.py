"""Two runs or studies side by side, in the reader's words and units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from thermoserver.audit.case_changes import CaseChange, moved_cases
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import MISSING, Scale
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import ResultView
from thermoserver.display.run import plan_facts
from thermoserver.display.side_by_side import SideRow, input_rows
from thermoserver.display.study_view import StudyView
from thermoserver.display.subject import described_inputs
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import percentiles_of

_MOST_CASES = 50


class MovedCase(NamedTuple):
    name: str
    only_in: str
    """A or B, if the other study lacks it."""
    rows: list[SideRow]


@dataclass(frozen=True)
class Comparison:
    values: list[SideRow]
    inputs: list[SideRow]
    has_cases: bool
    cases: list[MovedCase]
    """Those that moved most."""
    more_cases: int

    @property
    def headlines(self) -> list[SideRow]:
        return [row for row in self.values if not row.minor]

    @property
    def differences(self) -> list[SideRow]:
        return [row for row in self.inputs if row.differs and not row.minor]


def compare(runs: Sequence[Run], views: Sequence[ResultView | None], units: str) -> Comparison:
    """`views` are those of `view_of`."""
    words = Phrases(_joint_schema([run.input.schema for run in runs]), units)
    inputs = [*_plans(runs, units), *input_rows(words, [described_inputs(run) for run in runs])]
    studies = [view for view in views if isinstance(view, StudyView)]
    has_cases = len(studies) == 2 and runs[0].calculator == runs[1].calculator
    moved = sorted(moved_cases(*runs), key=lambda case: case.size, reverse=True) if has_cases else []
    cases = [_moved(case, *studies) for case in moved[:_MOST_CASES]]
    return Comparison(list(_values(views)), inputs, has_cases, cases, len(moved) - len(cases))


def _joint_schema(schemas: list[Mapping[str, Any]]) -> Mapping[str, Any]:
    """Of two calculators, or of two releases of one. The later run's labels win."""
    if schemas[0] == schemas[1]:
        return schemas[0]
    return {"anyOf": schemas[::-1], "$defs": schemas[0].get("$defs", {}) | schemas[1].get("$defs", {})}


def _plans(runs: Sequence[Run], units: str) -> Iterator[SideRow]:
    plans = [dict(plan_facts(run, units)) for run in runs]
    for label in plans[0] | plans[1]:
        texts = [plan.get(label, MISSING) for plan in plans]
        yield SideRow(label, label, texts, [None, None], "", texts[0] != texts[1])


class _Cell(NamedTuple):
    label: str
    scale: Scale
    value: Any
    leads: bool


def _values(views: Sequence[ResultView | None]) -> Iterator[SideRow]:
    sides = [_cells(view) if view else {} for view in views]
    for name, known in (sides[0] | sides[1]).items():
        cells = [side.get(name) for side in sides]
        labels = dict.fromkeys(cell.label for cell in cells if cell)
        row = _row(name, " / ".join(labels), known.scale, [cell and cell.value for cell in cells])
        yield replace(row, minor=not any(cell and cell.leads for cell in cells))


def _cells(view: ResultView) -> dict[str, _Cell]:
    """By name and kind, since two calculators may mean different things by one name."""
    if isinstance(view, StudyView) and percentiles_of(view.result):
        return dict(_spreads(view))
    if isinstance(view, StudyView):
        return {
            f"{name} {column.scale.kind}": _Cell(column.label, column.scale, span.text, name in view.leading)
            for name, column in view.outputs.items()
            if (span := view.range_of(name))
        }
    return {
        f"{each['name']} {each['kind']}": _Cell(each["label"], view.scale(each["kind"]), value, each["headline"])
        for each in view.layout["values"]
        if (value := view.result["values"][each["name"]]) is not None
    }


def _spreads(view: StudyView) -> Iterator[tuple[str, _Cell]]:
    """The lowest and the highest sample say only how many were drawn."""
    leading = {each.name for each in view.ranges}
    for name, found in percentiles_of(view.result).items():
        label, scale = view.outputs[name].label, view.outputs[name].scale
        span = " to ".join(dict.fromkeys(scale.text(found[end]) for end in ("p10", "p90")))
        yield f"{name} {scale.kind} spread", _Cell(f"{label}, P10 to P90", scale, span, name in leading)
        yield f"{name} {scale.kind}", _Cell(f"{label}, median", scale, found["p50"], name in leading)


def _row(name: str, label: str, scale: Scale, values: list[Any]) -> SideRow:
    numbers = [scale(value) if is_number(value) else None for value in values]
    texts = [scale.text(value) for value in values]
    return SideRow(name, label, texts, numbers, scale.unit, values[0] != values[1], kind=scale.kind)


def _moved(case: CaseChange, first: StudyView, second: StudyView) -> MovedCase:
    if case.first is None or case.second is None:
        view, number = (second, case.second) if case.first is None else (first, case.first)
        return MovedCase(view.case_name(number or 0, view.inputs), "A" if view is first else "B", [])
    columns = second.outputs | first.outputs
    names = [name for name in case.changes if name in case.leading] or list(case.changes)
    rows = [
        _row(name, columns[name].label, columns[name].scale, [case.changes[name].before, case.changes[name].after])
        for name in names
    ]
    return MovedCase(first.case_name(case.first, first.inputs), "", rows)
