"""Finding the input that gives a wanted value."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

from pydantic import Field

from calculators import CalculationError, Check, InputError, Inputs, Result, Value, Warning, paths
from calculators.inputs import RecordFinder
from calculators.messages import input_at, join, quantity, say, term
from calculators.quantities import Kind
from thermoserver.studies.base import CaseProgress, Rewrite, Wording
from thermoserver.studies.references import Slot, Steps
from thermoserver.studies.search import Search
from thermoserver.studies.stock_sizes import StockSizes
from thermoserver.studies.variables import Variable, number_in, numeric_value

_INPUT_TOLERANCE = 1e-12
"""Of the width of the bracket."""
_LARGEST_MISS = 1e-6
"""Of the value's change across the bracket. A larger miss means that the value jumps over the target."""
_MOST_EVALUATIONS = 200
_STRETCHES = 16
"""The range is looked over in so many, for further solutions."""


class Seek(Inputs):
    input: str = Field(description="The path of the number to find.")
    between: list[Any] = Field(min_length=2, max_length=2)
    value: str = Field(description="The name of one of the calculator's values.")
    target: Any
    step: Any = Field(None, description="Rounds the solution to a stock size.")
    safe: Literal["at_least", "at_most"] | None = Field(
        None, description="The side of the target to round to. By default, the larger size."
    )


@dataclass(frozen=True)
class Goal:
    variable: Variable
    kind: Kind
    low: float
    high: float
    value: Value
    target: float
    sizes: StockSizes | None
    safe: str | None

    @classmethod
    def of(cls, seek: Seek, variable: Variable, values: Sequence[Value]) -> "Goal":
        if variable.quantity is None:
            raise InputError("Only a number can be sought.", "seek.input")
        value = numeric_value("seek.value", seek.value, values)
        low, high = sorted(number_in(f"seek.between.{i}", end, variable.quantity) for i, end in enumerate(seek.between))
        if low == high:
            raise InputError("The two ends must differ.", "seek.between")
        if seek.safe and seek.step is None:
            raise InputError("This says which way to round, and so needs a step.", "seek.safe")
        try:
            sizes = None if seek.step is None else variable.stock_sizes(low, high, seek.step)
        except InputError as error:
            raise error.under("seek") from None
        target = number_in("seek.target", seek.target, value.kind)
        return cls(variable, variable.quantity, low, high, value, target, sizes, seek.safe)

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
            brackets = _brackets(goal, miss)
            low, high = (goal.low, goal.high) if miss(goal.low) * miss(goal.high) <= 0 or not brackets else brackets[0]
            exact = _solve(goal, miss, low, high)
            solution = _stock_size(goal, exact, miss, rises=miss(high) > miss(low))
            reached = miss(solution)
            result = case(solution)
            if goal.sizes:
                result.warnings.append(_rounding(goal, exact, solution, reached))
            else:
                _check_target(result, goal, solution, reached, abs(miss(high) - miss(low)))
            result.warnings += _other_solutions(goal, exact, brackets)
            return _with_solution(result, goal, solution)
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
        steps = "" if plan.get("step") is None else f" in steps of {words.difference(plan['input'], plan['step'])}"
        side = f" ({plan['safe'].replace('_', ' ')})" if plan.get("safe") else ""
        yield words.label(plan["input"]), f"sought from {low} to {high}{steps}, for {target}{side}"

    @classmethod
    def solution(cls, plan: Any, values: Mapping[str, Any]) -> Mapping[str, Any]:
        return {plan["input"]: values["solution"]}


def _brackets(goal: Goal, miss: Callable[[float], float]) -> list[tuple[float, float]]:
    """The stretches of the range in which the target is crossed, and the points at which it is met exactly."""
    misses = {goal.low: miss(goal.low), goal.high: miss(goal.high)}
    for stretch in range(1, _STRETCHES):
        number = goal.low + (goal.high - goal.low) * stretch / _STRETCHES
        number = round(number) if goal.variable.is_whole else number
        with suppress(CalculationError):  # the solution may well lie elsewhere
            misses[number] = miss(number)
    crossed = [(a, b) for a, b in pairwise(sorted(misses)) if misses[a] * misses[b] < 0]
    return sorted(crossed + [(number, number) for number in misses if misses[number] == 0])


def _other_solutions(goal: Goal, found: float, brackets: list[tuple[float, float]]) -> Iterator[Warning]:
    slack = _LARGEST_MISS * (goal.high - goal.low)
    if others := [(low, high) for low, high in brackets if not low - slack <= found <= high + slack]:
        low, high = (_figure(end, goal.kind) for end in others[0])
        where = "at " + low if low == high else "between " + low + " and " + high
        advice = ". Narrow the range to the one that you want."
        yield Warning("several_solutions", "Several inputs meet the target. Another lies " + where + advice)


def _stock_size(goal: Goal, exact: float, miss: Callable[[float], float], *, rises: bool) -> float:
    if goal.sizes is None:
        return exact
    if goal.variable.is_whole and miss(exact):  # it is the nearest, and the target lies to one side of it
        exact += 0.5 if (miss(exact) < 0) == rises else -0.5
    upwards = goal.safe is None or (goal.safe == "at_least") == rises
    if (size := goal.sizes.next_to(exact, upwards=upwards)) is None:
        raise CalculationError("The range has no stock size on the safe side of " + goal.at(exact) + ". Widen it.")
    return round(size) if goal.variable.is_whole else size


def _rounding(goal: Goal, exact: float, size: float, miss: float) -> Warning:
    message = say(
        "The target is reached at {exact}. At the stock size of {size}, {name} is {value}.",
        exact=goal.at(exact),
        size=_figure(size, goal.kind),
        name=goal.name,
        value=goal.gives(miss + goal.target),
    )
    wrong_by = {"at_least": -miss, "at_most": miss}.get(goal.safe or "", 0)
    if wrong_by > _LARGEST_MISS * (abs(goal.target) or 1):
        return Warning("stock_size_misses", message + " That is on the wrong side of the target: take a finer step.")
    return Warning("stock_size", message, "note")


def _solve(goal: Goal, miss: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    if miss(low) * miss(high) > 0:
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
        return _nearest_whole(miss, int(low), int(high))
    if low == high:
        return low
    width = _INPUT_TOLERANCE * (goal.high - goal.low)
    return float(brentq(miss, low, high, xtol=width, maxiter=_MOST_EVALUATIONS, disp=False))


def _check_target(result: Result, goal: Goal, solution: float, miss: float, change: float) -> None:
    check = Check("target reached", miss, _LARGEST_MISS * change)
    gap = say(
        "At {at}, {name} is {value}.",
        at=goal.at(solution),
        name=goal.name,
        value=goal.gives(miss + goal.target),
    )
    if check.passed:
        result.checks.append(check)
    elif goal.variable.is_whole:
        result.warnings.append(Warning("nearest_whole_number", "No whole number meets the target exactly. " + gap))
    else:
        raise CalculationError("The value jumps over the target of " + goal.gives(goal.target) + ". " + gap)


def _with_solution(result: Result, goal: Goal, solution: float) -> Result:
    own = [replace(v, headline=v.headline or v is goal.value) for v in result.declared if v.name != "solution"]
    result.declared = [Value("solution", goal.variable.label, goal.kind, True, "The input that was sought."), *own]
    result.values = {"solution": solution} | {value.name: result.values[value.name] for value in own}
    return result


def _nearest_whole(miss: Callable[[float], float], low: int, high: int) -> int:
    while high - low > 1 and miss(low) != 0:
        middle = (low + high) // 2
        low, high = (middle, high) if miss(middle) * miss(low) > 0 else (low, middle)
    return min(low, high, key=lambda number: abs(miss(number)))
