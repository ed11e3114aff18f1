"""The result of a study, from its calculated cases."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from calculators import Assumption, CalculationError, Check, Column, Result, Table, Value, Warning
from calculators.messages import parts_by_text
from calculators.quantities import COUNT, TEXT, Kind
from thermoserver.studies import batch
from thermoserver.studies.base import Study

_VALUES = (
    Value("case_count", "Cases", COUNT, headline=True),
    Value("flagged_count", "With warnings", COUNT, headline=True),
    Value("warned_count", "With warnings or notes", COUNT),
    Value("refused_count", "Refused", COUNT, headline=True),
)


_MOST_ERRORS_WORDED = 1000
"""No page or report lists more cases."""


@dataclass
class StudyResult(Result):
    """Its layout also keeps what pages need to describe single cases. None of that is compared by `verify`."""

    ranges: list[dict[str, Any]] = field(default_factory=list)
    """The study's answer for lists, which read no table. Those with a `note` also lead its page and report."""
    summaries: list[str] = field(default_factory=list)
    """The tables that commands print, and reports before their appendix."""
    portraits: list[dict[str, Any] | None] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        whole = super().to_dict()
        whole["layout"]["messages"] |= parts_by_text(list(self.tables["cases"]["error"][:_MOST_ERRORS_WORDED]))
        whole["layout"]["ranges"] = self.ranges
        whole["layout"]["messages"] |= parts_by_text(self.ranges)
        if self.unshown:
            whole["layout"]["unshown"] = sorted(self.unshown)
        if self.summaries:
            whole["layout"]["summaries"] = self.summaries
        if any(self.portraits):
            whole["layout"]["portraits"] = self.portraits
        return whole


class Gathered(NamedTuple):
    inputs: list[Column]
    outputs: Mapping[str, Column]
    rows: Sequence[batch.Row]
    plotted: list[str]
    """What the study asks to have drawn, or else the values that lead."""


def gather(
    study: Study[Any], batches: list[batch.Batch], inputs: list[Column], sum_up: Callable[[StudyResult, Gathered], None]
) -> Result:
    """`inputs` lead the table."""
    whole = batch.empty_batch()
    for part in batches:
        batch.add(whole, batch.with_messages(part))
    rows, shared = whole["rows"], list((whole["shared"] or {}).values())
    if len(rows) != study.case_count:
        raise CalculationError(f"{len(rows)} of the study's {study.case_count} cases were stored.")

    labels = {item["relabels"]: item["label"] for item in shared if "relabels" in item}
    answer = next((item["answer"] for item in shared if "answer" in item), "")
    unshown = {item["unshown"] for item in shared if "unshown" in item}
    outputs = {
        v.name: Column(v.name, labels.get(v.name, v.label), v.kind, [row.get("values", {}).get(v.name) for row in rows])
        for v in study.calculator.values
    }
    leading = [value.name for value in study.calculator.values_led_by(answer, unshown) if value.headline]
    refused = sum("error" in row for row in rows)
    result = StudyResult(
        {
            "case_count": len(rows),
            "flagged_count": sum(bool(batch.real_warnings(row)) for row in rows),
            "warned_count": sum(bool(row.get("warnings")) for row in rows),
            "refused_count": refused,
        },
        {
            "cases": Table("Cases", table_of_cases(inputs, list(outputs.values()), rows)),
            "flagged": table_of_flags(rows),
        },
        warnings=list(_warnings(whole, refused)),
        checks=[Check(f"{name} (worst case)", *figures) for name, figures in whole["checks"].items()],
        assumptions=[
            replace(Assumption(**item), kind=item["kind"] and Kind(**item["kind"]))
            for item in shared
            if "input" in item
        ],
        declared=_VALUES,
        unshown=unshown - set(study.plot),
        method=next((item["method"] for item in shared if "method" in item), ""),
        ranges=list(_ranges([outputs[name] for name in leading])),
        portraits=[row.get("portrait") for row in rows],
    )
    if answer:  # then some headlines only repeat what was given
        leading = [name for name in leading if name == answer or _tells_more(outputs[name], inputs)]
    sum_up(result, Gathered(inputs, outputs, rows, list(dict.fromkeys(study.plot or leading))))
    return result


def _tells_more(value: Column, inputs: list[Column]) -> bool:
    found = {case: cell for case, cell in enumerate(value.cells) if cell is not None}
    is_given = any(all(column.cells[case] == cell for case, cell in found.items()) for column in inputs)
    return len(set(found.values())) > 1 and not is_given


def _ranges(columns: list[Column]) -> Iterator[dict[str, Any]]:
    for column in columns:
        if numbers := [cell for cell in column.cells if isinstance(cell, int | float)]:
            yield range_of(column, min(numbers), max(numbers))


def range_of(column: Column, low: float, high: float) -> dict[str, Any]:
    quantity = {"kind": column.kind.name, **column.kind.to_dict()}
    return {"name": column.name, "label": column.label, "quantity": quantity, "ends": [low, high]}


def table_of_flags(rows: Sequence[batch.Row]) -> Table:
    flagged = Column("warnings", "Warnings", TEXT, [", ".join(batch.real_warnings(row)) for row in rows])
    return Table("Each case's warnings, without its notes", [flagged], chart_only=True)


def table_of_cases(inputs: list[Column], outputs: list[Column], rows: Sequence[batch.Row]) -> list[Column]:
    """Its columns, named apart: a plugin may call a value what it calls an input."""
    remarks = [
        Column("warnings", "Warnings and notes", TEXT, [", ".join(row.get("warnings", ())) for row in rows]),
        Column("error", "Error", TEXT, [row.get("error") for row in rows]),
    ]
    taken = {column.name for column in remarks}
    columns = []
    for prefix, column in [("inputs", c) for c in inputs] + [("values", c) for c in outputs]:
        columns.append(replace(column, name=f"{prefix}.{column.name}") if column.name in taken else column)
        taken.add(column.name)
    return columns + remarks


def _warnings(whole: batch.Batch, refused: int) -> Iterator[Warning]:
    rows = whole["rows"]
    if refused:
        first = next(row["error"] for row in rows if "error" in row)
        yield Warning("refused_cases", f"{refused} of {len(rows)} cases have no result. The first: " + first)
    for code, count in Counter(code for row in rows for code in batch.real_warnings(row)).items():
        first = whole["messages"][batch.message_key(code, "warning")]
        yield Warning(code, f"{count} of {len(rows)} cases warn ({code}). The first: " + first)
    for code, count in Counter(code for row in rows for code in row.get("notes", ())).items():
        first = whole["messages"][batch.message_key(code, "note")]
        yield Warning(code, f"{count} of {len(rows)} cases have the note {code}. The first: " + first, "note")
