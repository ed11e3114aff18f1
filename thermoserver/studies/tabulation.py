"""Studies whose cases are all known beforehand, so that workers can share them."""

import random
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from calculators import Column, InputError, Inputs, Result
from calculators.inputs import RecordFinder
from calculators.messages import say
from calculators.quantities import TEXT
from thermoserver.studies import batch, gather, plots
from thermoserver.studies.base import MOST_CASES, MOST_CASES_TRIED, Case, CaseProgress, PlanT, Study
from thermoserver.studies.gather import Gathered, StudyResult

_MOST_PORTRAITS = 12


class Tabulation(Study[PlanT]):
    """Its result has the table `cases`. Cases are counted from 0."""

    names_its_cases: ClassVar[bool] = False
    """Whether `case_name` alone tells the cases apart, in charts and short tables."""

    @property
    @abstractmethod
    def case_count(self) -> int: ...

    @abstractmethod
    def changes(self, case: int) -> Mapping[str, Any]: ...

    def check_size(self) -> None:
        if not 0 < self.case_count <= MOST_CASES:
            message = say("This makes {n:,} cases, and a study may have {most:,}.", n=self.case_count, most=MOST_CASES)
            raise InputError(message, self.method)

    def case_name(self, case: int) -> str:
        """For people, who count from 1."""
        return f"case {case + 1}"

    def calculate(self, find: RecordFinder, cases: range, seconds: float, progress_of: CaseProgress) -> batch.Batch:
        """At least the first of `cases`, and as many more as fit into `seconds`, so that other work gets its turn."""

        def result_of(case: int) -> Result:
            changes = {**self.changes(case), **self.calculator.abridged}
            return self.calculator.run(self.validated(changes, find), progress_of(case))

        portraits = self.names_its_cases and self.case_count <= _MOST_PORTRAITS
        return batch.calculate(result_of, cases, seconds, self.curves, portraits=portraits)

    def gather(self, batches: list[batch.Batch]) -> Result:
        return gather.gather(self, batches, list(self._input_columns()), self.sum_up)

    def sum_up(self, result: StudyResult, cases: Gathered) -> None:
        """Add to the table of cases what it says as a whole. By default, charts of the values against the inputs."""
        drawn = cases.inputs[:1] if self.names_its_cases else cases.inputs
        plots.add_charts(result, self, cases.plotted, drawn, cases.outputs, cases.rows)

    def first_valid_inputs(self, find: RecordFinder) -> Inputs:
        others = random.Random(0).sample(range(1, self.case_count), min(self.case_count - 1, MOST_CASES_TRIED))
        return self.first_valid_of(map(self.changes, (0, *sorted(others))), find)

    def case(self, number: int, values: Mapping[str, Any] | None) -> Case:
        if not 0 <= number < self.case_count:
            raise InputError(f"The study has {self.case_count} cases, counted from 0.", "case")
        return Case(self.case_name(number), self.changes(number))

    def paths_in_context(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        seen = set()
        for changes in map(self.changes, range(self.case_count)):
            for path in changes:
                chosen = {outer: value for outer, value in changes.items() if path.startswith(f"{outer}.")}
                if (key := (path, repr(chosen))) not in seen:
                    seen.add(key)
                    yield path, chosen

    def _input_columns(self) -> Iterator[Column]:
        cases = range(self.case_count)
        if self.names_its_cases:
            yield Column("name", "Case", TEXT, [self.case_name(case) for case in cases])
        changes = [self.changes(case) for case in cases]
        for path, variable in self.variables.items():
            yield variable.column([changed.get(path) for changed in changes])
