"""What an optimisation adds to the result of its best case: the solution, all that it tried, and its doubts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

from calculators import Axis, Chart, Column, Marker, Result, Series, Table, Value, Warning
from calculators.messages import input_at, join, say, term
from calculators.paths import within_a_sentence
from calculators.quantities import COUNT, NUMBER, TEXT
from thermoserver.studies import gather
from thermoserver.studies.batch import real_warnings
from thermoserver.studies.objective import FreeInput, Limit, Objective
from thermoserver.studies.rounds import History
from thermoserver.studies.variables import difference_of

POINTS = "tried_points"
"""The table from which any case can be made again."""
ORDER = "order"
"""Its column that says when each case was tried, from 0."""
_LAST_DIGITS, _NOISE = 1e-9, 1e-12


def solution_name(position: int) -> str:
    return f"solution_{position + 1}"


def choice_name(position: int) -> str:
    return f"solution_{position + 1}_choice"


def _ranked(keys: Sequence[tuple[float, ...]], earlier: Sequence[int]) -> list[int]:
    """An `earlier` ranking stands if only last digits speak against it."""

    def may_lead(one: int, other: int) -> bool:
        (miss, cost, _), (other_miss, other_cost, _) = keys[one], keys[other]
        if miss and other_miss:
            return miss <= other_miss + _LAST_DIGITS * max(1, other_miss)
        return (miss, cost) <= (other_miss, other_cost + _LAST_DIGITS * abs(other_cost) + _NOISE)

    if earlier and all(may_lead(*pair) for pair in pairwise(earlier)):
        return list(earlier)
    return sorted(range(len(keys)), key=keys.__getitem__)


class OptimumReport:
    """Its cases are ranked, so that the first is the solution."""

    def __init__(
        self, inputs: Sequence[FreeInput], objective: Objective, history: History, ranking: Sequence[int] = ()
    ) -> None:
        """`ranking` is the `order` of a stored result that is calculated again."""
        self.inputs, self.objective = inputs, objective
        rows = history.calculated["rows"]
        scores = list(map(objective.score, rows))
        self.order = _ranked([(*s[:2], bool(real_warnings(row))) for s, row in zip(scores, rows, strict=True)], ranking)
        self.rows, self.scores = [rows[case] for case in self.order], [scores[case] for case in self.order]
        self.points = [history.trials[case] for case in self.order]
        self.columns = [
            each.variable.column([each.at(point[at]) for point in self.points]) for at, each in enumerate(inputs)
        ]
        self.is_feasible = self.scores[0].violation == 0

    def add_to(self, result: Result, values: Sequence[Value]) -> None:
        outputs = {
            v.name: Column(v.name, result.labels.get(v.name, v.label), v.kind, self._cells(v.name)) for v in values
        }
        result.illustrated()  # while it is still the calculator's own
        self._add_values(result)
        result.warnings[:0] = self._warnings()
        cases = gather.table_of_cases(self.columns, list(outputs.values()), self.rows)
        shares = [Column(str(at), "", NUMBER, [point[at] for point in self.points]) for at in range(len(self.inputs))]
        result.tables |= {
            "solution": self._solution(),
            "cases": Table("Cases tried, the best first", cases, place="appendix"),
            "flagged": gather.table_of_flags(self.rows),
            POINTS: Table(POINTS, [*shares, Column(ORDER, "", COUNT, self.order)], chart_only=True),
        }
        self._add_charts(result, {column.name: column for column in self.columns} | outputs)

    def _cells(self, name: str) -> list[Any]:
        return [row.get("values", {}).get(name) for row in self.rows]

    @property
    def _standing(self) -> str:
        if not self.is_feasible:
            return "Nearest, outside the limits"
        return "Best, with a warning" if real_warnings(self.rows[0]) else "Best"

    def _add_values(self, result: Result) -> None:
        found: dict[Value, Any] = {}
        for at, (each, column) in enumerate(zip(self.inputs, self.columns, strict=True)):
            kind = TEXT if isinstance(column.cells[0], str) else column.kind
            found[Value(solution_name(at), f"{self._standing}: {column.label}", kind, True)] = column.cells[0]
            if each.among:
                choice = Value(choice_name(at), f"{column.label}: place in the list, from 0", COUNT, appendix=True)
                result.unshown.add(choice.name)
                found[choice] = each.dimension.index(self.points[0][at])
        found[Value("tried_count", "Cases tried", COUNT)] = len(self.rows)
        found[Value("feasible_count", "Cases within the limits", COUNT)] = sum(not s.violation for s in self.scores)
        judged = {self.objective.value.name, *(limit.value.name for limit in self.objective.limits)}
        result.unshown -= judged
        added = {value.name: figure for value, figure in found.items()}
        own = [replace(v, headline=v.headline or v.name in judged) for v in result.declared if v.name not in added]
        own.sort(key=lambda value: (value.name != self.objective.value.name, value.name not in judged))
        result.declared = [*(v for v in found if v.headline), *own, *(v for v in found if not v.headline)]
        result.values = {value.name: (result.values | added)[value.name] for value in result.declared}

    def _solution(self) -> Table:
        cells = [column.cells[0] for column in self.columns]
        kinds = [TEXT if isinstance(c.cells[0], str) else c.kind for c in self.columns]
        paths, labels = [c.name for c in self.columns], [c.label for c in self.columns]
        columns = [Column("input", "Input", TEXT, paths, row_labels=labels)]
        columns += [Column.of_mixed_kinds("value", "Value", cells, kinds), Column.of_units(kinds)]
        return Table("Solution" if self.is_feasible else "The nearest case", columns, place="appendix")

    def _warnings(self) -> Iterator[Warning]:
        count, best = len(self.rows), self.rows[0]
        if not self.is_feasible:
            yield Warning("no_feasible_case", self._why_none_is_feasible())
        elif real_warnings(best):
            clean = (
                case for case, row in enumerate(self.rows) if not (self.scores[case].violation or real_warnings(row))
            )
            if (case := next(clean, None)) is None:
                other = "So has every case tried that meets the limits."
            else:
                other = "The best one tried without any has " + self._inputs_of(case)
                if all(column.name != self.objective.value.name for column in self.columns):
                    other += ", where " + self._reached(self.objective.value, case)
                other += "."
            yield Warning("best_case_warns", "The best case has a warning. " + other)
        for limit in self.objective.limits if self.is_feasible else ():
            if limit.leeway and limit.is_least:
                message = say(
                    "Limits so close together are met to within {leeway:.2g}: {reached}.",
                    leeway=(limit.leeway, difference_of(limit.value.kind)),
                    reached=self._reached(limit.value, 0),
                )
                yield Warning("close_limits", message, "note")
        if lost := [row for row, score in zip(self.rows, self.scores, strict=True) if math.isinf(score.cost)]:
            why = self.objective.why_unscored(lost[0])
            yield Warning("refused_cases", f"{len(lost)} of {count} cases tried have no result. The first: " + why)

    def _why_none_is_feasible(self) -> str:
        slacks = zip(self.objective.limits, self.scores[0].slacks, strict=True)
        misses = join("; ", [self._miss(limit) for limit, slack in slacks if slack < 0]) or "it has a warning"
        nearest = " This is the nearest, and no solution: " + misses + "."
        none = f"None of the {len(self.rows)} cases tried meets the limits"
        barred = [at for at, s in enumerate(self.scores) if math.isfinite(s.cost) and min(s.slacks, default=0) >= 0]
        if not barred:
            return none + "." + nearest
        others = f" without a warning. With one, {len(barred)} would, and the best of those has "
        return none + others + self._inputs_of(barred[0]) + "." + nearest

    def _miss(self, limit: Limit) -> str:
        value, gap = limit.value, abs(self.rows[0]["values"][limit.value.name] - limit.bound)
        miss = self._reached(value, 0) + say(f" instead of {limit.side} {{at}}", at=(limit.bound, value.kind))
        if gap < 1e-3 * abs(limit.bound):  # the two may read alike
            miss += say(", a miss of {gap:.2g}", gap=(gap, difference_of(value.kind)))
        return miss

    def _reached(self, value: Value, case: int) -> str:
        figure = say(" is {figure:.5g}", figure=(self.rows[case]["values"][value.name], value.kind))
        return term(value.name, within_a_sentence(value.label)) + figure

    def _inputs_of(self, case: int) -> str:
        def figure(column: Column) -> str:
            cell = column.cells[case]
            return say("{cell:.5g}", cell=(cell, column.kind)) if isinstance(cell, int | float) else str(cell)

        return join(", ", (input_at(column.name) + " = " + figure(column) for column in self.columns))

    def _add_charts(self, result: Result, named: Mapping[str, Column]) -> None:
        value = named[self.objective.value.name]
        shown = [case for case in reversed(range(len(self.rows))) if math.isfinite(self.scores[case].cost)]
        drawn: dict[tuple[Literal["points", "greyed", "flags", "highlight"], str], set[int]] = {
            ("points", "Within the limits"): {case for case in shown if not self.scores[case].violation},
            ("greyed", "Outside the limits"): {case for case in shown if self.scores[case].violation},
            ("flags", "Warning"): {case for case in shown if real_warnings(self.rows[case])},
            ("highlight", self._standing): {0},
        }

        def chart(name: str, title: str, x: Column, y: Column, *, appendix: bool = False) -> Chart:
            columns = [replace(x, name="x", cells=[x.cells[case] for case in shown])]
            series = []
            for (mark, label), cases in drawn.items():
                if cases:
                    columns.append(replace(y, name=mark, cells=[y.cells[c] if c in cases else None for c in shown]))
                    series.append(Series(name, "x", mark, mark, label))
            result.tables[name] = Table(name, columns, chart_only=True)
            limits = [limit for limit in self.objective.limits if limit.value.name == y.name]
            markers = [Marker("y", limit.bound, limit.side.capitalize()) for limit in limits]
            return Chart(name, title, Axis(x.label, x.kind), Axis(y.label, y.kind), series, markers, appendix)

        def against(y: Column, x: Column) -> str:
            return y.label + " against " + within_a_sentence(x.label)

        number = Column("", "Case, in the order tried", COUNT, [case + 1 for case in self.order])
        limited = dict.fromkeys(limit.value.name for limit in self.objective.limits if limit.value.name != value.name)
        charts = [
            chart(f"tried_limit_{name}", against(named[name], value), value, named[name], appendix=at > 0)
            for at, name in enumerate(limited)
        ]
        charts.append(
            chart("tried_in_order", value.label + " of the cases tried", number, value, appendix=bool(limited))
        )
        if is_a_map := len(self.columns) == 2:
            charts.append(chart("tried_map", "Where the search looked", *self.columns))
        for at, column in enumerate(self.columns):
            if column is not value:
                title = against(value, column)
                charts.append(chart(f"tried_input_{at + 1}", title, column, value, appendix=is_a_map or at > 0))
        result.charts[:0] = charts
