"""Finding the input that gives a wanted value."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from pydantic import Field

from calculators import CalculationError, Check, InputError, Inputs, Result, Value, Warning, paths
from calculators.inputs import RecordFinder
from calculators.messages import input_at, join, quantity, say, term
from calculators.quantities import TEXT, Kind
from thermoserver.studies.base import CaseProgress, Rewrite, Wording
from thermoserver.studies.crossing import LARGEST_MISS, Crossing, Miss, Scan
from thermoserver.studies.references import Slot, Steps
from thermoserver.studies.safe_sides import is_plainly_unsafe
from thermoserver.studies.search import Search
from thermoserver.studies.stock_sizes import StockSizes
from thermoserver.studies.variables import Variable, number_in, numeric_value

_UNSAFE_SIGNS = {"at_least": -1, "at_most": 1, None: 0}
"""Of a miss."""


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

    def is_passed(self, miss: float, wrong_sign: float) -> bool:
        """Whether the value is at the target, or on the side of it that a miss of `wrong_sign` is not."""
        return miss * wrong_sign <= LARGEST_MISS * (abs(self.target) or 1)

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
        stored = next((item["solution"] for item in tried if isinstance(item, dict)), math.nan)
        tried = [item for item in tried if not isinstance(item, dict)]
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
            scan = Scan(miss, goal.low, goal.high, is_whole=goal.variable.is_whole)
            if (found := scan.crossing(_UNSAFE_SIGNS[goal.safe], math.nan if goal.sizes else stored)) is None:
                raise _not_bracketed(goal, miss)
            solution = _stock_size(goal, goal.sizes, found, miss) if goal.sizes else found.at
            remarks = [_rounding(goal, found, solution, miss)] if goal.sizes else []
            result = case(solution)
            if not goal.sizes:
                _check_target(result, goal, found, miss)
            result.warnings += [*remarks, *_other_solutions(goal, found, scan)]
            beside = _beside_a_stock_size(goal, found, miss(solution), miss) if goal.sizes else {}
            return _with_solution(result, goal, solution, beside)
        except _StepIsOverError:
            return list(misses.items())[len(tried) :]

    @classmethod
    def retraced(cls, result: Mapping[str, Any]) -> list[Any]:
        solution = result["values"].get("solution")
        return [{"solution": solution}] if isinstance(solution, int | float) else []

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


def _other_solutions(goal: Goal, found: Crossing, scan: Scan) -> Iterator[Warning]:
    message = ""
    # Every count has short plateaus. Within one stock size they leave nothing to choose.
    if found.plateau and not (goal.sizes and found.plateau[1] - found.plateau[0] < goal.sizes.step):
        message += " The value stays at it for a stretch, and " + goal.at(found.at) + " is the edge of that."
    if others := scan.others_than(found):
        low, high = (_figure(end, goal.kind) for end in others[0])
        where = "at " + low if low == high else "between " + low + " and " + high
        message += " Another lies " + where + ". Narrow the range to the one that you want."
    if message:
        yield Warning("several_solutions", "Several inputs meet the target." + message)


def _exact(goal: Goal, found: Crossing, miss: Miss) -> float:
    """If the target lies between two whole numbers, their middle."""
    if not (goal.variable.is_whole and miss(found.at)):
        return found.at
    return found.at + (0.5 if miss(found.at) * miss(found.bracket[0]) > 0 else -0.5)


def _stock_size(goal: Goal, sizes: StockSizes, found: Crossing, miss: Miss) -> float:
    """The sizes on both sides are calculated, since a value may jump, stay or turn between them."""
    exact = _exact(goal, found, miss)
    around = [round(size) if goal.variable.is_whole else size for size in sizes.around(exact)]
    larger = [size for size in around if size > exact or sizes.is_at(size, exact)]

    def fits(size: float) -> bool:
        if goal.safe:
            return goal.is_passed(miss(size), _UNSAFE_SIGNS[goal.safe])
        if found.plateau:
            return miss(size) == 0
        if not sizes.is_at(size, exact):
            return size > exact
        return goal.is_passed(miss(size), math.copysign(1, miss(found.bracket[0])))

    refusal = None
    for size in sorted(around, key=lambda size: abs(size - exact)):
        try:
            if fits(size):
                return size
        except CalculationError as error:
            refusal = error
    if refusal:
        raise refusal
    if not larger or (goal.safe and around[0] > exact):
        raise CalculationError("The range has no stock size on the safe side of " + goal.at(exact) + ". Widen it.")
    return larger[0]


def _rounding(goal: Goal, found: Crossing, size: float, miss: Miss) -> Warning:
    if (exact := _exact(goal, found, miss)) != found.at:
        where = "The target lies between " + goal.at(exact - 0.5) + " and " + _figure(exact + 0.5, goal.kind)
    elif _target_reached(found, miss).passed:
        where = "The target is reached at " + goal.at(exact)
    else:
        where = "The value never meets the target, but jumps over it at " + goal.at(exact)
    message = where + say(
        ". At the stock size of {size}, {name} is {value}.",
        size=_figure(size, goal.kind),
        name=goal.name,
        value=goal.gives(miss(size) + goal.target),
    )
    if not goal.is_passed(miss(size), _UNSAFE_SIGNS[goal.safe]):
        advice = " That is on the wrong side of the target, as is the size before it: take a finer step."
        return Warning("stock_size_misses", message + advice)
    is_met = goal.is_passed(abs(miss(size)), 1)
    if not (goal.safe or is_met) and is_plainly_unsafe(goal.kind, goal.value, is_above=miss(size) > 0):
        advice = " That is " + _side(goal, miss(size)) + " the target: it was rounded up, though less seems safer here."
        return Warning("stock_size_misses", message + advice + " Say on which side the value must stay.")
    return Warning("stock_size", message, "note")


def _side(goal: Goal, miss: float) -> str:
    side = "above" if miss > 0 else "below"
    if goal.value.kind.ip_offset or not goal.target:  # a temperature has no share
        return side
    return f"{float(f'{100 * abs(miss / goal.target):.2g}'):g} % {side}"


def _beside_a_stock_size(goal: Goal, found: Crossing, missed_by: float, miss: Miss) -> dict[Value, Any]:
    """Headlines, so that no miss passes unseen."""
    against = "Against the target of " + quantity(goal.target, goal.value.kind, ".4g")
    exact = _exact(goal, found, miss)
    is_reached = exact == found.at and _target_reached(found, miss).passed
    return {
        Value("against_target", against, TEXT, True): (
            "met" if goal.is_passed(abs(missed_by), 1) else _side(goal, missed_by)
        ),
        Value("exact_solution", "Exact solution" if is_reached else "The target is passed at", goal.kind, True): exact,
    }


def _not_bracketed(goal: Goal, miss: Miss) -> CalculationError:
    ends = join(" and ", (goal.gives(miss(n) + goal.target) + " at " + goal.at(n) for n in (goal.low, goal.high)))
    return CalculationError(
        say(
            "The target of {target} {lies}: {name} is {ends}. Widen the range.",
            target=goal.gives(goal.target),
            lies=term("is not bracketed", "cannot be reached within this range"),
            name=goal.name,
            ends=ends,
        )
    )


def _target_reached(found: Crossing, miss: Miss) -> Check:
    low, high = found.bracket
    return Check("target reached", miss(found.at), LARGEST_MISS * abs(miss(high) - miss(low)))


def _check_target(result: Result, goal: Goal, found: Crossing, miss: Miss) -> None:
    gap = say(
        "At {at}, {name} is {value}.",
        at=goal.at(found.at),
        name=goal.name,
        value=goal.gives(miss(found.at) + goal.target),
    )
    if (check := _target_reached(found, miss)).passed:
        result.checks.append(check)
    elif goal.variable.is_whole:
        result.warnings.append(Warning("nearest_whole_number", "No whole number meets the target exactly. " + gap))
    else:
        raise CalculationError("The value jumps over the target of " + goal.gives(goal.target) + ". " + gap)


def _with_solution(result: Result, goal: Goal, solution: float, beside: Mapping[Value, Any]) -> Result:
    label = goal.variable.label + (", stock size" if goal.sizes else "")
    added = {"solution": solution} | {value.name: figure for value, figure in beside.items()}
    own = [replace(v, headline=v.headline or v.name == goal.value.name) for v in result.declared if v.name not in added]
    if beside:
        own.sort(key=lambda value: value.name != goal.value.name)
    first = Value("solution", label, goal.kind, True, "The input that was sought.")
    result.declared = [first, *own[:1], *beside, *own[1:]]
    result.values = {value.name: (result.values | added)[value.name] for value in result.declared}
    return result
