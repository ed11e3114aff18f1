"""A grid: every combination of some values of some inputs."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field, StrictInt

from calculators import InputError, Inputs, paths
from thermoserver.studies.base import MOST_CASES, Rewrite, Wording
from thermoserver.studies.references import Slot, Steps, input_path
from thermoserver.studies.tabulation import Tabulation
from thermoserver.studies.variables import Variable

_MOST_VALUES_LISTED = 24


class Span(Inputs):
    start: Any = Field(alias="from")
    to: Any
    steps: Annotated[StrictInt, Field(ge=1, le=MOST_CASES)]


class Grid(Tabulation[dict[str, Any]]):
    """The last path changes fastest."""

    method = "vary"
    plan_type = Annotated[dict[str, Any], Field(min_length=1)]
    plan_help = 'By path, a list of values or {"from", "to", "steps"}, with both ends counted.'

    def named_paths(self) -> Iterator[tuple[str, str]]:
        return ((f"vary.{path}", path) for path in self.plan)

    def check_input(self, variable: Variable) -> None:
        _values(variable, self.plan[variable.path])

    @cached_property
    def axes(self) -> dict[str, list[Any]]:
        return {path: _values(variable, self.plan[path]) for path, variable in self.variables.items()}

    @property
    def case_count(self) -> int:
        return math.prod(map(len, self.axes.values()))

    def changes(self, case: int) -> dict[str, Any]:
        chosen = {}
        for path, values in reversed(self.axes.items()):
            case, position = divmod(case, len(values))
            chosen[path] = values[position]
        return chosen

    def all_changes(self) -> Iterator[tuple[str, Any]]:
        return ((path, value) for path, values in self.axes.items() for value in values)

    def caption(self) -> str:
        return f"{super().caption()} varied"

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        return {
            rewrite(path, None)[0]: [rewrite(path, v)[1] for v in values] if isinstance(values, list) else values
            for path, values in plan.items()
        }

    @classmethod
    def slot(cls, plan: Any, steps: Steps, schema: paths.Schema) -> Slot:
        path, *within = steps
        return Slot() if within == ["steps"] else Slot(input_path([path, *within[1:]]), several=not within)

    @classmethod
    def changed_paths(cls, plan: Any) -> list[str]:
        return list(plan)

    @classmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        for path, values in plan.items():
            if isinstance(values, Mapping):
                first, last = (words.input(path, values[end]) for end in ("from", "to"))
                yield words.label(path), f"{values['steps']} values from {first} to {last}"
            elif len(values) > _MOST_VALUES_LISTED:
                first, last = (words.input(path, values[end]) for end in (0, -1))
                yield words.label(path), f"{len(values)} values: {first}; …; {last}"
            else:
                yield words.label(path), "; ".join(words.input(path, value) for value in values)


def _values(variable: Variable, given: Any) -> list[Any]:
    if isinstance(given, list) and given:
        return given
    if not isinstance(given, Mapping):
        raise InputError('Must be a list of at least one value, or {"from", "to", "steps"}.')
    span = Span.parse(given)
    if variable.quantity is None:
        raise InputError("This input is no number, so it takes a list of values.")
    first, last = variable.number(span.start), variable.number(span.to)
    shares = [step / max(1, span.steps - 1) for step in range(span.steps)]
    values = [float(f"{first * (1 - share) + last * share:.12g}") for share in shares]
    return list(dict.fromkeys(map(round, values))) if variable.is_whole else values
