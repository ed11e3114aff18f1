"""Named alternatives, each with its own changes."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from calculators import InputError, Inputs, paths
from calculators.errors import quoted
from calculators.records.base import Name
from thermoserver.studies.base import MOST_CASES, Case, Rewrite, Wording
from thermoserver.studies.references import Slot, Steps, input_path
from thermoserver.studies.tabulation import Tabulation

_MOST_DESCRIBED = 100
_MOST_IN_A_CAPTION = 4


class NamedCase(Inputs):
    name: Annotated[Name, Field(min_length=1)]
    set: dict[str, Any] = Field(default_factory=dict, description="By path, the inputs that differ.")


def _named_apart(cases: list[NamedCase]) -> list[NamedCase]:
    names: set[str] = set()
    for index, case in enumerate(cases):
        if case.name in names:  # a chart would draw one over the other
            raise InputError(f"An earlier case is called {quoted(case.name)} too.", f"{index}.name")
        names.add(case.name)
    return cases


class Alternatives(Tabulation[list[NamedCase]]):
    method = "cases"
    plan_type = Annotated[list[NamedCase], Field(min_length=1, max_length=MOST_CASES), AfterValidator(_named_apart)]
    plan_help = "Named alternatives."
    names_its_cases = True

    def named_paths(self) -> Iterator[tuple[str, str]]:
        return ((f"cases.{index}.set.{path}", path) for index, case in enumerate(self.plan) for path in case.set)

    @property
    def case_count(self) -> int:
        return len(self.plan)

    def changes(self, case: int) -> dict[str, Any]:
        return self.plan[case].set

    def case_name(self, case: int) -> str:
        return self.plan[case].name

    def all_changes(self) -> Iterator[tuple[str, Any]]:
        return (change for case in self.plan for change in case.set.items())

    def caption(self) -> str:
        names = [case.name for case in self.plan]
        return " / ".join(names) if len(names) <= _MOST_IN_A_CAPTION else f"{len(names)} alternatives"

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        return [case | {"set": dict(rewrite(*change) for change in case.get("set", {}).items())} for case in plan]

    @classmethod
    def named_cases(cls, plan: Any) -> list[Case]:
        return [Case(case["name"], case.get("set", {})) for case in plan]

    @classmethod
    def slot(cls, plan: Any, steps: Steps, schema: paths.Schema) -> Slot:
        return Slot(input_path(steps[2:]))

    @classmethod
    def changed_paths(cls, plan: Any) -> list[str]:
        return list(dict.fromkeys(path for case in plan for path in case.get("set", ())))

    @classmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        for case in plan[:_MOST_DESCRIBED]:
            changes = (f"{words.label(path)} = {words.input(path, v)}" for path, v in case.get("set", {}).items())
            yield case["name"], "; ".join(changes) or "the starting point, from which the others differ"
        if len(plan) > _MOST_DESCRIBED:
            yield f"{len(plan) - _MOST_DESCRIBED} more", "in the spreadsheet's table of cases"
