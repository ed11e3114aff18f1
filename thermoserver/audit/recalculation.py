"""Calculates a stored run again, outside the queue, and stores nothing."""

import time
from collections.abc import Mapping
from typing import Any, Protocol

from calculators import CalculationError, Calculator
from thermoserver.sandbox import steps, versions
from thermoserver.sandbox.messages import Failure, Outcome, ResultOutcome
from thermoserver.sandbox.supervisor import ChildDiedError, Supervisor
from thermoserver.studies.rounds import Round


class OutOfTimeError(Exception):
    pass


class Divided(Protocol):
    """What decides a run's steps."""

    @property
    def study(self) -> str: ...

    @property
    def case_count(self) -> int: ...


def recalculate(
    run: Divided,
    stored: Mapping[str, Any],
    calculator: Calculator[Any],
    supervisor: Supervisor,
    deadline: float,
    retraced: Round | list[Any] | None = None,
) -> Any:
    """By the same steps as in the queue, one after the other. `stored` has the form of `for_calculating`.

    A search sets out from `retraced`, which its method has taken from its stored result.
    """
    plugin = versions.plugin_key(calculator)
    batches: list[str] = []

    def watch(*_: object) -> None:
        if time.monotonic() > deadline:
            raise OutOfTimeError

    def perform(step: steps.Step) -> Outcome:
        watch()
        task = steps.task_of(step, stored, plugin, batches)
        try:
            return supervisor.calculate(task, calculator.time_limit, calculator.memory_limit, watch)
        except ChildDiedError as death:
            return Failure(error=str(death))

    pending = steps.first_steps(is_study=bool(run.study), case_count=run.case_count)
    if retraced:
        start = steps.retracing(retraced)
        batches += filter(None, [start.batch])
        pending = start.steps
    while sequel := steps.sequel(step := pending.pop(0), outcome := perform(step)):
        batches += filter(None, [sequel.batch])
        pending = [*sequel.steps, *pending] or [steps.Step(steps.Kind.GATHER)]
    if isinstance(outcome, Failure):
        raise CalculationError(outcome.error)
    assert isinstance(outcome, ResultOutcome)
    return outcome.result
