"""What a stored study says through its method, which needs no calculator and may itself be gone."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from calculators import InputError, paths
from thermoserver.core import blobs
from thermoserver.core.jsontext import is_number
from thermoserver.runs.case_inputs import inputs_of_cases
from thermoserver.runs.models import Run
from thermoserver.studies import registry
from thermoserver.studies.base import Case, Study

ColumnT = TypeVar("ColumnT")

REMARKS = ("warnings", "error")
"""The last columns of the table `cases`."""


def method_of(run: Run) -> type[Study[Any]] | None:
    return registry.available().get(run.study) if run.study else None


def solution_of(run: Run) -> Mapping[str, Any] | None:
    """If the study's result is that of one case, the changes that make it."""
    if (method := method_of(run)) and (summary := run.summary) and (plan := run.input.plan):
        return method.solution(plan[run.study], summary["values"])
    return None


def named_cases(run: Run) -> Sequence[Case]:
    method, plan = method_of(run), run.input.plan
    return method.named_cases(plan[run.study]) if method and plan else ()


def varied_paths(run: Run) -> Sequence[str]:
    """A method that does not tell them, or is gone, has left them as the names of its columns."""
    method, plan = method_of(run), run.input.plan
    if method and plan and (told := method.changed_paths(plan[run.study])):
        return told
    if not (run.tabulates_cases and (result := run.result)):
        return ()
    names = list(result["tables"]["cases"])[: -len(run.input.plugin["values"]) - len(REMARKS)]
    return [name for name in names if paths.schemas_at(run.input.plugin["input_schema"], name)]


def shown_inputs(run: Run) -> tuple[str, Any]:
    """What the inputs are those of, and the inputs. A search stores one end of its range, and reports its solution."""
    inputs = run.input.resolved
    if solution := solution_of(run):
        if not all(map(is_number, solution.values())):  # a record that was chosen brings its own figures
            return "Its solution", blobs.extract(inputs_of_cases(run, [solution])[0], {})
        with suppress(InputError):  # a plugin may store its inputs in another shape than it takes
            in_a_list = any(path.rpartition(".")[2].isdecimal() for path in solution)
            return "Its solution", paths.with_changes(blobs.expand(inputs) if in_a_list else inputs, solution)
    return "Its first valid case" if run.study else "", inputs


def lists_tried_cases(run: Run, result: Mapping[str, Any]) -> bool:
    """Whether it is a search that has, beside the result of its solution, a table of cases like any study's."""
    return bool(run.study) and not run.tabulates_cases and {"cases", "flagged"} <= result["tables"].keys()


def headline_names(run: Run) -> set[str]:
    """Of the values that lead: the calculator's own, those that a study plots, and a search's solution."""
    searched = run.summary["layout"]["values"] if run.study and not run.tabulates_cases and run.summary else []
    own = {value["name"] for value in (*run.input.plugin["values"], *searched) if value["headline"]}
    return own | set((run.input.plan or {}).get("plot", ()))


def unshown_names(run: Run, result: Mapping[str, Any]) -> set[str]:
    """Of the values that tell nothing in any of its cases, such as the energy of a plant that is not there."""
    layout, cells = result["layout"], result["tables"]["cases"]
    of_its_solution = (value["name"] for value in layout["values"] if value.get("unshown"))
    columns = case_columns(run, list(cells.values()))[1]
    return {*layout.get("unshown", ()), *(name for name in of_its_solution if not any(columns.get(name, ())))}


def percentiles_of(result: Mapping[str, Any]) -> dict[str, dict[str, float]]:
    """By value, its `p10`, `p50` and `p90`. Empty unless it is a study of uncertain inputs."""
    if "percentiles" not in result["layout"].get("summaries", ()):
        return {}
    table = result["tables"]["percentiles"]
    return {name: {key: table[key][row] for key in ("p10", "p50", "p90")} for row, name in enumerate(table["value"])}


def case_columns(run: Run, columns: Sequence[ColumnT]) -> tuple[Sequence[ColumnT], dict[str, ColumnT]]:
    """Of the table `cases`: the columns that tell the cases apart, and by name those of the calculator's values."""
    names = [value["name"] for value in run.input.plugin["values"]]
    inputs, values = columns[: -len(names) - len(REMARKS)], columns[-len(names) - len(REMARKS) : -len(REMARKS)]
    named = getattr(method_of(run), "names_its_cases", False)
    return inputs[:1] if named else inputs, dict(zip(names, values, strict=True))
