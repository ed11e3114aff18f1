"""Results that a page shows at once. They are never stored, and come from a few processes that can be killed."""

import queue
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from json import loads
from typing import Any

from django.conf import settings

from calculators import CalculationError, Calculator
from thermoserver.core import blobs
from thermoserver.runs.submit import Prepared
from thermoserver.sandbox.messages import Failure, ResultOutcome, RunTask
from thermoserver.sandbox.supervisor import ChildDiedError, Supervisor
from thermoserver.sandbox.versions import plugin_key

_PROCESSES = 2

# The last one used is used next, so that one typist keeps only one process warm.
_idle: queue.LifoQueue[Supervisor] = queue.LifoQueue()
for _ in range(_PROCESSES):
    _idle.put(Supervisor(preload=True))


@contextmanager
def idle_process(wait: float = 0) -> Iterator[Supervisor | None]:
    """With little or no waiting, so that these never hold more than a few of the web server's threads."""
    supervisor = None
    with suppress(queue.Empty):
        supervisor = _idle.get(timeout=wait)
    try:
        yield supervisor
    finally:
        if supervisor:
            _idle.put(supervisor)


def quick_result(supervisor: Supervisor, calculator: Calculator[Any], prepared: Prepared) -> dict[str, Any]:
    """The result's JSON. Raises CalculationError if there is none."""
    stored = loads(prepared.canonical_text, object_hook=lambda node: _inlined(node, prepared.blobs))
    inputs = {**stored["inputs"], **calculator.abridged}
    task = RunTask(calculator=calculator.name, plugin=plugin_key(calculator), inputs=inputs)
    seconds = min(settings.PREVIEW_SECONDS, calculator.time_limit)
    try:
        outcome = supervisor.calculate(task, seconds, calculator.memory_limit, lambda *_: None)
    except ChildDiedError as death:
        raise CalculationError(f"The calculation stopped: {death}.") from None
    if isinstance(outcome, Failure):
        raise CalculationError(outcome.error)
    assert isinstance(outcome, ResultOutcome)
    return outcome.result


def _inlined(node: dict[str, Any], texts: dict[str, str]) -> Any:
    return loads(texts[next(iter(node.values()))]) if blobs.is_reference(node) else node
