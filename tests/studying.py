"""Studies calculated in this process, without the queue, for the tests and benchmarks of their methods."""

import json
import math
from typing import Annotated, Literal

import numpy as np

from calculators import CalculationError, Calculator, Inputs, Result, Value, Warning
from calculators.quantities import COUNT, NUMBER, TEMPERATURE
from thermoserver.studies.plan import Plan
from thermoserver.studies.rounds import History, SearchInRounds
from thermoserver.studies.search import Search

Number = Annotated[float, NUMBER()]


class FormulaInputs(Inputs):
    x: list[Number] = [0.0] * 8
    n: Annotated[int, COUNT()] = 0
    air: Annotated[float, TEMPERATURE()] = 20
    sort: Literal["a", "b", "c"] = "a"


def formula(f, g=lambda inputs: 0, *, warns=lambda inputs: False, refuses=lambda inputs: False):
    """A calculator whose values `f` and `g` are these functions of its inputs."""

    class Formula(Calculator[FormulaInputs]):
        name, version, title, summary, method = "formula", "1", "Formula", "A closed form.", "Evaluates it."
        inputs = FormulaInputs
        values = (Value("f", "F", NUMBER, headline=True), Value("g", "G", NUMBER))

        def calculate(self, inputs, progress):
            if refuses(inputs):
                raise CalculationError("Not here.")
            warnings = [Warning("doubtful", "This is doubtful.")] if warns(inputs) else []
            return Result({"f": f(inputs), "g": g(inputs)}, warnings=warnings)

    return Formula()


def ishigami_function(inputs):
    return math.sin(inputs.x[0]) * (1 + 0.1 * inputs.x[2] ** 4) + 7 * math.sin(inputs.x[1]) ** 2


_ONE, _TWO, _JOINT = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * (1 / 18 - 1 / 50)
ISHIGAMI_INDICES = np.array([[_ONE, _ONE + _JOINT], [_TWO, _TWO], [0, _JOINT], [0, 0]]) / (_ONE + _TWO + _JOINT)
"""First-order and total, with a fourth input that it ignores."""


def solved(calculator, inputs=None, find=None, retraced=None, **plan):
    """The result's JSON. What the queue would store between steps goes through JSON here too."""
    inputs = {"x": [0.0] * 8} if inputs is None else inputs
    study = Plan.parse(plan).to_study(calculator, inputs)

    def progress_of(case):
        return lambda *progress: None

    if isinstance(study, Search):
        return study.step(find, retraced or [], math.inf, progress_of).to_dict()
    if not isinstance(study, SearchInRounds):
        return study.gather([study.calculate(find, range(study.case_count), math.inf, progress_of)]).to_dict()
    stored, found = [], retraced or study.advance(find, History.of([]), progress_of)
    while not isinstance(found, Result):
        first = len(History.of(stored).trials)
        stored.append(json.loads(json.dumps({"trials": found.trials, "state": found.state})))
        cases = range(first, first + len(found.trials))
        stored.append(study.calculate(find, History.of(stored), cases, math.inf, progress_of))
        found = study.advance(find, History.of(stored), progress_of)
    return found.to_dict()


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def row(result, table, **wanted):
    columns = result["tables"][table]
    rows = (dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True))
    [found] = (each for each in rows if wanted.items() <= each.items())
    return found
