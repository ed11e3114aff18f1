"""What every study method is. Each derives from one of three bases, and no other module knows it by name."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

from calculators import Calculator, InputError, Inputs, Problem, Progress, paths
from calculators.inputs import RecordFinder
from thermoserver.studies.changes import with_changes
from thermoserver.studies.references import Slot, Steps
from thermoserver.studies.variables import Variable, numeric_value

MOST_CASES = 10_000
MOST_CASES_TRIED = 200
"""At submit, for one that is valid."""
MOST_PATHS = 50
MOST_CASES_WITH_CURVES = 40

PlanT = TypeVar("PlanT")

CaseProgress = Callable[[int], Progress]
"""Called at the start of each case, which starts its time limit."""


Rewrite = Callable[[str, Any], tuple[str, Any]]
"""Takes a path and a value for it, or None, and gives those that stand for them today."""


class Case(NamedTuple):
    name: str
    changes: Mapping[str, Any]
    """By path."""


class Wording(Protocol):
    """Spells the parts of a plan for a reader, in their units."""

    def label(self, path: str) -> str: ...

    def input(self, path: str, value: Any) -> str: ...

    def result(self, name: str, value: Any) -> str:
        """Such as "U-value = 0.2 W/(m²·K)"."""

    def value_label(self, name: str) -> str: ...

    def value(self, name: str, value: Any) -> str: ...

    def difference(self, path: str, value: Any) -> str:
        """Between two values of an input, such as a step."""


class Study(ABC, Generic[PlanT]):
    """A plan checked against its calculator. Name the subclass in the entry point group ``thermoserver.studies``."""

    method: ClassVar[str]
    """The key of its plan in a request, and the name of its entry point."""
    plan_type: ClassVar[Any]
    """The annotation by which pydantic validates that plan."""
    plan_help: ClassVar[str]

    def __init__(
        self, calculator: Calculator[Any], inputs: Mapping[str, Any], plan: PlanT, plot: Sequence[str] = ()
    ) -> None:
        self.calculator, self.inputs, self.plan, self.plot = calculator, inputs, plan, plot
        self.variables: dict[str, Variable] = {}
        problems: list[Problem] = []
        for field, path in self.named_paths():
            try:
                if path not in self.variables:
                    self._add_variable(path)
            except InputError as error:
                problems += error.under(field).problems
        if problems:
            raise InputError.of(problems[:MOST_PATHS])
        self.prepare()
        self.check_size()
        self._check_plot()

    @abstractmethod
    def named_paths(self) -> Iterator[tuple[str, str]]:
        """Each field of the plan that names an input, with that input's path."""

    def prepare(self) -> None:
        """Work out what follows from the plan and `variables`. Raise InputError for what does not fit them."""

    def check_size(self) -> None:
        """Raise InputError for too few cases, or too many."""

    def check_input(self, variable: Variable) -> None:
        """Raise InputError if the plan cannot change this input as it asks. It is reported with all bad paths."""

    @abstractmethod
    def all_changes(self) -> Iterator[tuple[str, Any]]:
        """Each path with each value that the plan gives it. The records among them are copied at submit."""

    @abstractmethod
    def first_valid_inputs(self, find: RecordFinder) -> Inputs:
        """Kept for display. Raise InputError if the study is not worth starting."""

    @abstractmethod
    def case(self, number: int, values: Mapping[str, Any] | None) -> Case:
        """The case to open as a full run. `values` are those of the study's result, if it has one."""

    def case_in(self, number: int, result: Mapping[str, Any] | None) -> Case:
        """Like `case`, for a method that needs more of its `result` than the values."""
        return self.case(number, result and result["values"])

    @classmethod
    @abstractmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        """Labels and texts for pages and reports. `plan` is as it was stored, and its calculator may be gone."""

    @classmethod
    def solution(cls, plan: Any, values: Mapping[str, Any]) -> Mapping[str, Any] | None:
        """If the result is that of one case, its changes. `plan` is as it was stored."""
        return None

    @classmethod
    def named_cases(cls, plan: Any) -> Sequence[Case]:
        """Those that pages and reports set side by side, if it has such. `plan` is as it was stored."""
        return ()

    @classmethod
    def changed_paths(cls, plan: Any) -> Sequence[str]:
        """The inputs that it changes, which pages then show as varied. `plan` is as it was stored."""
        return ()

    @classmethod
    def slot(cls, plan: Any, steps: Steps, schema: paths.Schema) -> Slot:
        """What a link to another run must give at these steps into `plan`, which is as it was sent.

        By default, a value of the first input whose path is a key on the way.
        """
        return Slot(next((step for step in steps if isinstance(step, str) and paths.schemas_at(schema, step)), ""))

    def caption(self) -> str:
        """What it changes, in a few words, for a study that has no title."""
        return " and ".join(paths.within_a_sentence(variable.label) for variable in self.variables.values())

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        """`plan`, as it was stored, for a re-run in which the layers of its records have moved."""
        raise InputError("The layers that this study changes have moved. Make it again, with today's paths.")

    def paths_in_context(self) -> Iterator[tuple[str, Mapping[str, Any]]]:
        """Each path, with each choice that the plan makes among the records into which it leads."""
        for path in self.variables:
            choices = [{outer: value} for outer, value in self.all_changes() if path.startswith(f"{outer}.")]
            yield from ((path, chosen) for chosen in choices or [{}])

    @property
    def case_count(self) -> int:
        """How many cases are known before any is calculated."""
        return 0

    @property
    def curves(self) -> list[str]:
        """The TABLE.COLUMN entries of `plot`."""
        return [name for name in self.plot if "." in name]

    def with_changes(self, changes: Mapping[str, Any]) -> Any:
        # A record is chosen before its parts are set.
        in_order = dict(sorted(changes.items(), key=lambda item: item[0].count(".")))
        return with_changes(self.calculator, self.inputs, in_order)

    def validated(self, changes: Mapping[str, Any], find: RecordFinder) -> Inputs:
        valid: Inputs = self.calculator.validate(self.with_changes(changes), find)
        return valid

    def first_valid_of(self, cases: Iterable[Mapping[str, Any]], find: RecordFinder) -> Inputs:
        """A refused case is only a row of a study, but a study of nothing else is refused."""
        first: list[Problem] = []  # an error would keep its frames, and with them a copy of the inputs
        for changes in islice(cases, MOST_CASES_TRIED + 1):
            try:
                return self.validated(changes, find)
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

    def _add_variable(self, path: str) -> None:
        if len(self.variables) == MOST_PATHS:
            raise InputError(f"A study may change at most {MOST_PATHS} inputs.")
        self.variables[path] = Variable.at(self.calculator.inputs.json_schema(), path)
        self.check_input(self.variables[path])

    def _check_plot(self) -> None:
        for index, name in enumerate(self.plot):
            if "." not in name:
                numeric_value(f"plot.{index}", name, self.calculator.values)
        if self.curves and self.case_count > MOST_CASES_WITH_CURVES:
            raise InputError(f"A table's column can be drawn for at most {MOST_CASES_WITH_CURVES} cases.", "plot")
