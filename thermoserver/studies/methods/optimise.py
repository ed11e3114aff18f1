"""The inputs that make one value least or greatest, within limits on others."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Annotated, Any, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from calculators import CalculationError, InputError, Inputs, Result, Value, Warning, paths
from calculators.inputs import RecordFinder
from calculators.messages import join, say, term
from thermoserver.studies import by_input, optimiser
from thermoserver.studies.base import Case, CaseProgress, Rewrite, Wording
from thermoserver.studies.batch import message_key
from thermoserver.studies.objective import Freedom, FreeInput, Limits, Objective, limits_on
from thermoserver.studies.optimum_report import ORDER, POINTS, OptimumReport, choice_name, solution_name
from thermoserver.studies.rounds import History, Round, SearchInRounds
from thermoserver.studies.space import Point
from thermoserver.studies.variables import Variable, numeric_value

_MOST_INPUTS = 8
_CASES_PER_INPUT, _CASES_PER_CHOICE, _MOST_CASES = 250, 20, 4000
_EFFORT_PER_INPUT, _LEAST_EFFORT, _MOST_EFFORT = 0.2, 0.4, 0.9
"""Shares of `most_cases`, up to which it looks for a better optimum. The rest is kept for refining one."""


class Optimise(Inputs):
    inputs: dict[str, Freedom] = Field(min_length=1, description="By path, at most eight.")
    minimise: str | None = Field(None, description="The name of one of the calculator's values, or a path in `inputs`.")
    maximise: str | None = None
    subject_to: dict[str, Limits] = Field(default_factory=dict, description="By the name of a value.")
    seed: by_input.Seed = 0
    avoid_warnings: StrictBool = Field(False, description="Counts a case with a warning as outside the limits.")
    most_cases: Annotated[StrictInt, Field(ge=8, le=_MOST_CASES)] | None = Field(
        None, description=f"By default {_CASES_PER_INPUT} for each input, and {_CASES_PER_CHOICE} for each choice."
    )

    @model_validator(mode="after")
    def _has_one_aim(self) -> Self:
        if (self.minimise is None) == (self.maximise is None):
            raise InputError("Give either minimise or maximise.")
        if len(self.inputs) > _MOST_INPUTS:
            raise InputError(f"At most {_MOST_INPUTS} inputs can be optimised at once.", "inputs")
        return self


class Optimisation(by_input.StudyByInput[Optimise], SearchInRounds[Optimise]):
    """Its result is that of the best case, with the further tables `solution` and `cases`."""

    method = "optimise"
    plan_type = Optimise
    plan_help = "Finds the inputs that make one value least or greatest, within limits on others."

    def check_input(self, variable: Variable) -> None:
        FreeInput.of(variable, self.plan.inputs[variable.path])

    def prepare(self) -> None:
        super().prepare()
        plan, values, limits = self.plan, self.calculator.values, []
        aim = "maximise" if plan.minimise is None else "minimise"
        self.free = [FreeInput.of(variable, plan.inputs[path]) for path, variable in self.variables.items()]
        if any(each.variable.path == getattr(plan, aim) and not each.is_numeric for each in self.free):
            raise InputError("This input can be the aim only if all its choices are numbers.", f"optimise.{aim}")
        inputs = [Value(each.path, each.label, each.quantity) for each in self.variables.values() if each.quantity]
        value = numeric_value(f"optimise.{aim}", getattr(plan, aim), [*inputs, *values])
        for name, given in plan.subject_to.items():
            try:
                limits += limits_on(numeric_value("", name, values), given)
            except InputError as error:
                raise error.under(f"optimise.subject_to.{name}") from None
        self.objective = Objective(value, aim == "maximise", limits, plan.avoid_warnings)
        self.space = [each.dimension for each in self.free]
        usual = sum(_CASES_PER_INPUT + _CASES_PER_CHOICE * len(each.among) for each in self.free)
        self.most_cases = plan.most_cases or min(usual, _MOST_CASES)
        share = _MOST_EFFORT if plan.most_cases else max(_LEAST_EFFORT, _EFFORT_PER_INPUT * len(self.free))
        self.effort = int(min(share, _MOST_EFFORT) * self.most_cases)

    def changes_of(self, trial: Any) -> dict[str, Any]:
        return {each.variable.path: each.at(share) for each, share in zip(self.free, trial, strict=True)}

    def _sample(self) -> list[Point]:
        return optimiser.sample(self.space, self.plan.seed, self.most_cases)

    def first_valid_inputs(self, find: RecordFinder) -> Inputs:
        return self.first_valid_of(map(self.changes_of, self._sample()), find)

    def advance(self, find: RecordFinder, history: History, progress_of: CaseProgress) -> Result | Round:
        if not history.trials:
            return Round(self._sample(), [], 0, "Trying a sample of the whole range.")
        rows, aim = history.calculated["rows"], self.variables.get(self.objective.value.name)
        for trial, row in zip(history.trials, rows, strict=True):
            if aim and "values" in row:
                row["values"] = {aim.path: aim.cell(self.changes_of(trial)[aim.path])} | row["values"]
        is_whole = optimiser.is_tried_in_full(self.space, self.most_cases)
        if isinstance(history.state, dict):
            if is_whole and set(map(tuple, history.trials)) != set(self._sample()):
                raise CalculationError("It should have tried every combination, but its cases are others.")
            return self._result(find, history, progress_of, history.state["ranking"])

        scores = dict(zip(map(tuple, history.trials), map(self.objective.score, rows), strict=True))
        walkers, best, tried = [optimiser.Walker(**each) for each in history.state], min(scores.values()), len(scores)
        effort = int(_MOST_EFFORT * self.most_cases) if best.violation else self.effort
        search = optimiser.Optimiser(self.space, scores, walkers, self.plan.seed, effort)
        wanted = [] if is_whole or math.isinf(best.cost) else search.next_round()
        if trials := wanted[: self.most_cases - tried]:
            fraction = max(_MOST_EFFORT * min(1, tried / effort), tried / self.most_cases)
            message = f"{tried} cases tried" + (", none within the limits yet." if best.violation else ".")
            return Round(trials, list(map(asdict, walkers)), fraction, message)

        result = self._result(find, history, progress_of)
        if wanted:
            message = say("The search was still going on after {n:,} cases, so a better case may exist.", n=tried)
            result.warnings.append(Warning("not_converged", message + " Narrow the ranges, or allow more cases."))
        return result

    def _result(
        self, find: RecordFinder, history: History, progress_of: CaseProgress, ranking: Sequence[int] = ()
    ) -> Result:
        report, tried = OptimumReport(self.free, self.objective, history, ranking), len(history.trials)
        if math.isinf(report.scores[0].cost):
            why = self.objective.why_unscored(first := history.calculated["rows"][0])
            if "error" not in first:
                said = history.calculated["messages"]
                notes = [said[message_key(code, "note")] for code in first.get("notes", ())]
                why += join(" ", [" It may need an input that was left out.", *notes])
            raise CalculationError(f"None of the {tried} cases tried has a result. The first: " + why)
        result = self.calculator.run(self.validated(self.changes_of(report.points[0]), find), progress_of(tried))
        report.add_to(result, self.calculator.values)
        return result

    @classmethod
    def retraced(cls, result: Mapping[str, Any]) -> Round | None:
        columns = dict(result["tables"].get(POINTS, {}))
        ranking = columns.pop(ORDER, [])
        if not ranking or set(ranking) != set(range(len(ranking))):
            return None
        points = dict(zip(ranking, zip(*columns.values(), strict=False), strict=False))
        trials = [points.get(case) for case in range(len(ranking))]
        return Round(trials, {"ranking": list(map(int, ranking))}, 0, "")

    def case(self, number: int, values: Mapping[str, Any] | None) -> Case:
        if values is None or number != 0:
            raise InputError("The optimisation has no result, and so no case to open.", "case")
        return Case("best case", self.solution(self.plan.model_dump(), values))

    def case_in(self, number: int, result: Mapping[str, Any] | None) -> Case:
        if result is None or number == 0:
            return super().case_in(number, result)
        shares = [result["tables"][POINTS][str(at)] for at in range(len(self.free))]
        if not 0 < number < len(shares[0]):
            raise InputError(f"The study has {len(shares[0])} cases, counted from 0.", "case")
        return Case(f"case {number + 1}", self.changes_of([column[number] for column in shares]))

    def caption(self) -> str:
        value, end = self.objective.value, "highest" if self.objective.is_maximised else "lowest"
        if value.name in self.variables:
            return f"{end} {paths.within_a_sentence(value.label)} within the limits"
        return f"{super().caption()} for the {end} " + term(value.name, paths.within_a_sentence(value.label))

    def rewritten(self, plan: Any, rewrite: Rewrite) -> Any:
        aims = {aim: rewrite(plan[aim], None)[0] for aim in ("minimise", "maximise") if plan.get(aim) in plan["inputs"]}
        return super().rewritten(plan, rewrite) | aims

    @classmethod
    def solution(cls, plan: Any, values: Mapping[str, Any]) -> dict[str, Any]:
        return {
            path: given["among"][values[choice_name(at)]] if given.get("among") else values[solution_name(at)]
            for at, (path, given) in enumerate(plan["inputs"].items())
        }

    @classmethod
    def describe(cls, plan: Any, words: Wording) -> Iterator[tuple[str, str]]:
        aim = plan.get("minimise") or plan.get("maximise")
        label = words.label(aim) if aim in plan["inputs"] else words.value_label(aim)
        yield "Lowest" if plan.get("minimise") else "Highest", label
        for name, limits in plan["subject_to"].items():
            bounds = ((side.replace("_", " "), bound) for side, bound in limits.items() if bound is not None)
            yield words.value_label(name), " and ".join(f"{side} {words.value(name, bound)}" for side, bound in bounds)
        if plan["avoid_warnings"]:
            yield "Warnings", "a case that has one counts as outside the limits"
        for path, given in plan["inputs"].items():
            if given.get("among"):
                yield words.label(path), f"one of {by_input.listed(path, given['among'], words)}"
            else:
                low, high = (words.input(path, end) for end in given["between"])
                steps = "" if given.get("step") is None else f", in steps of {words.difference(path, given['step'])}"
                yield words.label(path), f"from {low} to {high}{steps}"
