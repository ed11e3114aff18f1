"""Studies whose cases are all known beforehand, so that workers can share them."""

import random
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from calculators import Column, InputError, Inputs, Problem, Result, paths
from calculators.inputs import RecordFinder
from calculators.messages import say
from calculators.quantities import TEXT
from thermoserver.studies import batch, gather
from thermoserver.studies.base import MOST_CASES, Case, CaseProgress, PlanT, Study

_MOST_CASES_TRIED = 200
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
        inputs = list(self._input_columns())
        return gather.gather(self, batches, inputs, inputs[:1] if self.names_its_cases else inputs)

    def first_valid_inputs(self, find: RecordFinder) -> Inputs:
        """A refused case is only a row of a study, but a study of nothing else is refused."""
        others = random.Random(0).sample(range(1, self.case_count), min(self.case_count - 1, _MOST_CASES_TRIED))
        first: list[Problem] = []  # an error would keep its frames, and with them a copy of the inputs
        for case in (0, *sorted(others)):
            try:
                return self.validated(self.changes(case), find)
            except InputError as error:
                first = first or error.problems
                if any(self._is_stray_in_every_case(problem.field) for problem in error.problems):
                    break
        raise InputError.of(first)

    def _is_stray_in_every_case(self, field: str) -> bool:
        is_replaced = any(f"{field}.".startswith(f"{path}.") for path in self.variables)
        holder, _, key = field.rpartition(".")
        schema = self.calculator.inputs.json_schema()
        forms = paths.schemas_at(schema, holder)
        is_in_a_record = any("x-record" in form for form in forms) and key in ("based_on", "set")
        return bool(forms) and not (is_replaced or is_in_a_record or paths.schemas_at(schema, field))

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
            cells = [variable.cell(changed.get(path)) for changed in changes]
            has_numbers = any(isinstance(cell, int | float) for cell in cells)
            yield Column(path, variable.label, variable.quantity if variable.quantity and has_numbers else TEXT, cells)
