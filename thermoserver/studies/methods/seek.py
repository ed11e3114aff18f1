"""Finding the input that gives a wanted value."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import Field

from calculators import CalculationError, Check, InputError, Inputs, Result, Value, Warning, paths
from calculators.errors import did_you_mean, quoted
from calculators.inputs import RecordFinder
from calculators.messages import input_at, join, quantity, say, term
from calculators.quantities import TEXT, Kind
from thermoserver.studies.base import CaseProgress, Rewrite, Wording
from thermoserver.studies.references import Slot, Steps
from thermoserver.studies.search import Search
from thermoserver.studies.variables import Variable, to_number

_INPUT_TOLERANCE = 1e-12
"""Of the width of the bracket."""
_LARGEST_MISS = 1e-6
"""Of the value's change across the bracket. A larger miss means that the value jumps over the target."""
_MOST_EVALUATIONS = 200


class Seek(Inputs):
    input: str = Field(description="The path of the number to find.")
    between: list[Any] = Field(min_length=2, max_length=2)
    value: str = Field(description="The name of one of the calculator's values.")
    target: Any


@dataclass(frozen=True)
class Goal:
    variable: Variable
    kind: Kind
    low: float
    high: float
    value: Value
    target: float

    @classmethod
    def of(cls, seek: Seek, variable: Variable, values: Sequence[Value]) -> "Goal":
        if variable.quantity is None:
            raise InputError("Only a number can be sought.", "seek.input")
        known = {value.name: value for value in values if value.kind != TEXT}
        if seek.value not in known:
            hint = did_you_mean(seek.value, known) or f" There are: {', '.join(known)}."
            raise InputError(f"There is no value {quoted(seek.value)}.{hint}", "seek.value")
        low, high = sorted(_number(end, variable.quantity, f"seek.between.{i}") for i, end in enumerate(seek.between))
        if low == high:
            raise InputError("The two ends must differ.", "seek.between")
        value = known[seek.value]
        return cls(variable, variable.quantity, low, high, value, _number(seek.target, value.kind, "seek.target"))

    def at(self, number: float) -> str:
        return input_at(self.variable.path) + " = " + _figure(number, self.kind)

    def gives(self, number: float) -> str:
        return _figure(number, self.value.kind)

    @property
    def name(self) -> str:
        return term(self.value.name, paths.within_a_sentence(self.value.label))


def _figure(number: float, kind: Kind) -> str:
    """Programs are told six digits."""
    return quantity(number, kind, text=f"{number:.6g} {kind.unit}".strip())


def _number(typed: object, kind: Kind, field: str) -> float:
    try:
        return to_number(typed, kind)
    except InputError as error:
        raise error.under(field) from None


class _StepIsOverError(Exception):
    pass


class GoalSeek(Search[Seek]):
    """Its result is that of the case that meets the target, with the further value `solution`."""

    method = "seek"
    plan_type = Seek
    plan_help = "Finds the input at which one of the values meets a target."

    def named_paths(self) -> Iterator[tuple[str, str]]:
        yield "seek.input", self.plan.input

    def prepare(self) -> None:
        self.goal = Goal.of(self.plan, self.variables[self.plan.input], self.calculator.values)

    def all_changes(self) -> Iterator[tuple[str, Any]]:
        return ((self.plan.input, end) for end in self.plan.between)

    @classmethod
    def slot(cls, plan: Any, steps: Steps, schema: paths.Schema) -> Slot:
        return Slot(value=plan["value"]) if steps[0] == "target" else Slot(plan["input"])

    def first_valid_inputs(self, find: RecordFinder) -> Inputs:
        """Both ends must be valid."""
        first, _ = (self.validated({path: end}, find) for path, end in self.all_changes())
        return first

    def step(
        self, find: RecordFinder, tried: Sequence[Any], seconds: float, progress_of: CaseProgress
    ) -> Result | list[Any]:
        """The search is deterministic, so it resumes by starting again with the misses that it knows."""
        goal, misses, deadline = self.goal, dict[float, float](tried), time.monotonic() + seconds

        def case(number: float) -> Result:
            if len(misses) > len(tried) and time.monotonic() > deadline:
                raise _StepIsOverError
            try:
                return self.calculator.run(self.validated({goal.variable.path: number}, find), progress_of(len(misses)))
            except CalculationError as error:
                raise CalculationError(say("At {at}: {why}", at=goal.at(number), why=str(error))) from None

        def miss(number: float) -> float:
            if number not in misses:
                if (reached := case(number).values[goal.value.name]) is None:
                    raise CalculationError(say("At {at} there is no {name}.", at=goal.at(number), name=goal.name))
                misses[number] = float(reached) - goal.target
            return misses[number]

        try:
            solution = _solve(goal, miss)
            return _with_solution(case(solution), goal, solution, miss)
        except _StepIsOverError:
            return list(misses.items())[len(tried) :]

    def caption(self) -> str:
        goal = self.goal
        return f"{super().caption()} for " + goal.name + " " + quantity(goal.target, goal.value.kind)

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        return plan | {"input": rewrite(plan["input"], None)[0]}

    @classmethod
    def changed_paths(cls, plan: Any) -> list[str]:
        return [plan["input"]]

    @classmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        low, high = (words.input(plan["input"], end) for end in plan["between"])
        target = words.result(plan["value"], plan["target"])
        yield words.label(plan["input"]), f"sought from {low} to {high}, for {target}"

    @classmethod
    def solution(cls, plan: Any, values: Mapping[str, Any]) -> Mapping[str, Any]:
        return {plan["input"]: values["solution"]}


def _solve(goal: Goal, miss: Callable[[float], float]) -> float:
    from scipy.optimize import brentq

    if miss(goal.low) * miss(goal.high) > 0:
        ends = join(" and ", (goal.gives(miss(n) + goal.target) + " at " + goal.at(n) for n in (goal.low, goal.high)))
        raise CalculationError(
            say(
                "The target of {target} {lies}: {name} is {ends}. Widen the range.",
                target=goal.gives(goal.target),
                lies=term("is not bracketed", "cannot be reached within this range"),
                name=goal.name,
                ends=ends,
            )
        )
    if goal.variable.is_whole:
        return _nearest_whole(miss, int(goal.low), int(goal.high))
    width = _INPUT_TOLERANCE * (goal.high - goal.low)
    return float(brentq(miss, goal.low, goal.high, xtol=width, maxiter=_MOST_EVALUATIONS, disp=False))


def _with_solution(result: Result, goal: Goal, solution: float, miss: Callable[[float], float]) -> Result:
    check = Check("target reached", miss(solution), _LARGEST_MISS * abs(miss(goal.high) - miss(goal.low)))
    gap = say(
        "At {at}, {name} is {value}.",
        at=goal.at(solution),
        name=goal.name,
        value=goal.gives(miss(solution) + goal.target),
    )
    if check.passed:
        result.checks.append(check)
    elif goal.variable.is_whole:
        result.warnings.append(Warning("nearest_whole_number", "No whole number meets the target exactly. " + gap))
    else:
        raise CalculationError("The value jumps over the target of " + goal.gives(goal.target) + ". " + gap)
    own = [replace(v, headline=v.headline or v is goal.value) for v in result.declared if v.name != "solution"]
    result.declared = [Value("solution", goal.variable.label, goal.kind, True, "The input that was sought."), *own]
    result.values = {"solution": solution} | {value.name: result.values[value.name] for value in own}
    return result


def _nearest_whole(miss: Callable[[float], float], low: int, high: int) -> int:
    while high - low > 1 and miss(low) != 0:
        middle = (low + high) // 2
        low, high = (middle, high) if miss(middle) * miss(low) > 0 else (low, middle)
    return min(low, high, key=lambda number: abs(miss(number)))
