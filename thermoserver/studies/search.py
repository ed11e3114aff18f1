"""Studies that choose each case by the results of those before it."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic_core import to_jsonable_python

from calculators import InputError, Result
from calculators.inputs import RecordFinder
from thermoserver.studies.base import Case, CaseProgress, PlanT, Study


class Search(Study[PlanT]):
    """It goes in steps, between which other work gets its turn, and from which any worker can resume."""

    @abstractmethod
    def step(
        self, find: RecordFinder, tried: Sequence[Any], seconds: float, progress_of: CaseProgress
    ) -> Result | list[Any]:
        """The study's result or, once `seconds` are up, an item of JSON for each further case that it has tried.

        `tried` holds the items of all earlier steps. A step that gives no result must try at least one case.
        """

    @classmethod
    def retraced(cls, result: Mapping[str, Any]) -> list[Any]:
        """The items with which `tried` starts when this stored `result` is verified."""
        return []

    def case(self, number: int, values: Mapping[str, Any] | None) -> Case:
        if number != 0:
            raise InputError("A search has one case to open: its solution, which is case 0.", "case")
        if values is None or (changes := self.solution(to_jsonable_python(self.plan), values)) is None:
            raise InputError("The search has no solution.", "case")
        return Case("solution", changes)
