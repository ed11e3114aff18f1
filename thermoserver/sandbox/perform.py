"""What the calculating process does with each kind of task."""

import io
import json
import time
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from typing import Any

from calculators import CalculationError, Calculator, Progress, Result, reads, registry
from calculators.errors import UNSTORABLE
from calculators.messages import parts_by_text, parts_of, say
from calculators.physics import compiling
from thermoserver.sandbox import versions
from thermoserver.sandbox.messages import (
    BatchOutcome,
    CasesTask,
    Failure,
    GatherTask,
    Outcome,
    ResultOutcome,
    RoundOutcome,
    RunTask,
    SearchTask,
    StudyTask,
    Task,
    TrialsTask,
    Working,
    warning_from,
)
from thermoserver.studies.base import MOST_CASES, CaseProgress
from thermoserver.studies.plan import Plan
from thermoserver.studies.rounds import History, SearchInRounds
from thermoserver.studies.search import Search
from thermoserver.studies.snapshot import Snapshot
from thermoserver.studies.tabulation import Tabulation

SLICE_SECONDS = 1.0
"""How long a study may keep its worker from other work, give or take one case."""
_PROGRESS_INTERVAL = 0.1
_LONGEST_TEXT = 10_000
_COMPILING = "Preparing the solver. The first time after an installation, this takes up to a minute."

Send = Callable[[Working], None]


class _Log(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, _LONGEST_TEXT - self.tell())])
        return len(text)


def perform(task: Task, send: Send) -> Outcome:
    start, log, reporter = time.perf_counter(), _Log(), _Reporter(send, task)
    with redirect_stdout(log), redirect_stderr(log), reads.Observation() as observation:
        try:
            with compiling.watched_by(reporter.compiling):
                outcome = _outcome(task, reporter.progress_of)
        except CalculationError as error:
            outcome = Failure(error=_storable_message(str(error)) or "The calculation failed.")
        except Exception as error:
            traceback.print_exc()
            fault = f"The calculator has a fault, which is not in your inputs. {type(error).__name__}: {error}"
            outcome = Failure(error=_storable(fault))
    if isinstance(outcome, ResultOutcome):
        outcome.pack_if_long()
    outcome.seconds, outcome.log = time.perf_counter() - start, _storable(log.getvalue().strip())
    outcome.fields_read = observation.reads
    return outcome


def _outcome(task: Task, progress_of: CaseProgress) -> Outcome:
    calculator = registry.get(task.calculator)
    if (installed := versions.plugin_key(calculator)) != task.plugin:
        return Failure(error=f"This needs {task.plugin}, and {installed} is installed.")
    if isinstance(task, RunTask):
        done: Result | Outcome = calculator.run(calculator.validate(task.inputs), progress_of(0), task.defaulted)
    else:
        assert isinstance(task, StudyTask)
        done = _advance_study(calculator, task, progress_of)
    return _stored(calculator, done, task) if isinstance(done, Result) else done


def _advance_study(calculator: Calculator[Any], task: StudyTask, progress_of: CaseProgress) -> Result | Outcome:
    typed, records = json.loads(task.study), Snapshot(task.records)
    match task, Plan.parse(typed["plan"]).to_study(calculator, typed["inputs"]):
        case CasesTask(first_case=first, case_count=count), Tabulation() as study:
            batch = study.calculate(records, range(first, first + count), SLICE_SECONDS, progress_of)
            return BatchOutcome(text=_to_json(batch), case_count=len(batch["rows"]))
        case GatherTask(batches=batches), Tabulation() as study:
            # Each text goes once it is read, since a long study's come near the memory limit.
            return study.gather([json.loads(batches.pop(0)) for _ in range(len(batches))])
        case SearchTask(batches=batches), Search() as search:
            tried = [item for text in batches for item in json.loads(text)]
            found = search.step(records, tried, SLICE_SECONDS, progress_of)
            if isinstance(found, Result):
                return found
            if not found or len(tried) + len(found) > MOST_CASES:
                raise CalculationError(say("The search has found nothing in {n:,} cases.", n=len(tried) + len(found)))
            return BatchOutcome(text=_to_json(found), case_count=len(found))
        case TrialsTask(first_case=first, case_count=count, batches=batches), SearchInRounds() as rounds:
            history = History.of(list(map(json.loads, batches)))
            batch = rounds.calculate(records, history, range(first, first + count), SLICE_SECONDS, progress_of)
            return BatchOutcome(text=_to_json(batch), case_count=len(batch["rows"]))
        case SearchTask(batches=batches) | GatherTask(batches=batches), SearchInRounds() as rounds:
            return _next_round(rounds, records, History.of(list(map(json.loads, batches))), progress_of)
    raise CalculationError("The study's method has changed its kind since the study was submitted.")


def _next_round(
    search: SearchInRounds[Any], records: Snapshot, history: History, progress_of: CaseProgress
) -> Result | RoundOutcome:
    found, tried = search.advance(records, history, progress_of), len(history.trials)
    if isinstance(found, Result):
        return found
    if not found.trials or tried + len(found.trials) > MOST_CASES:
        raise CalculationError(say("The search has found nothing in {n:,} cases.", n=tried))
    return RoundOutcome(
        text=_to_json({"trials": found.trials, "state": found.state}),
        first_case=tried,
        case_count=len(found.trials),
        fraction=min(1.0, max(0.0, found.fraction)),
        message=_storable(found.message, 200),
    )


def _stored(calculator: Calculator[Any], result: Result, task: Task) -> ResultOutcome:
    result.warnings[:0] = [warning_from(warning) for warning in task.warnings]
    whole = result.to_dict()
    headlines = [value for value in whole["layout"]["values"] if value["headline"]]
    layout: dict[str, Any] = {
        "values": headlines,
        "kinds": {v["kind"]: whole["layout"]["kinds"][v["kind"]] for v in headlines},
    }
    if ranges := whole["layout"].get("ranges"):
        layout["ranges"] = ranges
    layout["messages"] = parts_by_text([headlines, ranges, whole["warnings"]])
    summary = {"values": whole["values"], "warnings": whole["warnings"], "layout": layout}
    return ResultOutcome(
        text=_to_json(whole), summary=_to_json(summary), packages=versions.package_versions(calculator)
    )


def _to_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, default=lambda array: array.tolist())


def _storable(text: str, longest: int = _LONGEST_TEXT) -> str:
    return UNSTORABLE.sub("\ufffd", text[:longest])


def _storable_message(text: str) -> str:
    """With its parts, unless the database could not hold them."""
    plain, parts = _storable(text), json.dumps(parts_of(text), ensure_ascii=False)
    return text if plain == text and "\\u0000" not in parts and not UNSTORABLE.search(parts) else plain


class _Reporter:
    def __init__(self, send: Send, task: Task) -> None:
        self._send, self._task = send, task
        self._latest, self._sent_at = Working(), time.monotonic()

    def progress_of(self, case: int) -> Progress:
        def progress(fraction: float, message: str = "") -> None:
            if time.monotonic() - self._sent_at > _PROGRESS_INTERVAL:
                share = min(1.0, max(0.0, float(fraction)))
                if isinstance(self._task, CasesTask):
                    share = (case + share - self._task.first_case) / self._task.case_count
                self._latest = Working(fraction=share, message=_storable(str(message), 200), case=case)
                self._sent_at = time.monotonic()
                self._send(self._latest)

        progress(0)
        return progress

    def compiling(self, is_compiling: bool) -> None:
        self._send(replace(self._latest, message=_COMPILING, is_compiling=True) if is_compiling else self._latest)
