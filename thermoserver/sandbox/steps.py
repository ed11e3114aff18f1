"""How a run is divided into steps, and which follow an outcome. The queue and verification both go by this."""

import json
import math
from collections.abc import Mapping
from enum import StrEnum
from typing import Any, NamedTuple

from thermoserver.sandbox import messages
from thermoserver.studies.batch import failed_case
from thermoserver.studies.rounds import Round

_CHUNKS = 16
_LARGEST_CHUNK = 100


class Kind(StrEnum):
    RUN = "run"
    CASES = "cases"
    """Some consecutive cases of a tabulation."""
    GATHER = "gather"
    """A tabulation's result, once it has no cases left. For a search in rounds, its result or its next round."""
    SEARCH = "search"
    """The next cases of a search, or its result. With a `case_count`, some of the cases of its latest round."""
    PACKAGE = "package"
    """No step of a run: the PDF of a package."""


class Step(NamedTuple):
    kind: Kind
    first_case: int = 0
    case_count: int = 0

    @property
    def needs_batches(self) -> bool:
        return self.kind in (Kind.GATHER, Kind.SEARCH)

    @property
    def is_of_a_round(self) -> bool:
        return self.kind == Kind.SEARCH and self.case_count > 0

    @property
    def place(self) -> int:
        """Where its batch stands among the run's. Even places are left for the rounds, each before its cases."""
        return 2 * self.first_case + 1 if self.is_of_a_round else self.first_case


class Sequel(NamedTuple):
    batch: str | None
    """The JSON of the step's cases, or of its round, to be kept in the order of `place`."""
    steps: list[Step]
    place: int = 0


def first_steps(*, is_study: bool, case_count: int) -> list[Step]:
    """`case_count` is of the cases that are known beforehand."""
    if not case_count:
        return [Step(Kind.SEARCH if is_study else Kind.RUN)]
    return _chunks(Kind.CASES, 0, case_count)


def retracing(known: Round | list[Any]) -> Sequel:
    """In place of the first steps, for a search that knows its only round, or some items, from its stored result."""
    if isinstance(known, list):
        return Sequel(json.dumps(known), [Step(Kind.SEARCH)])
    text = json.dumps({"trials": known.trials, "state": known.state})
    return Sequel(text, _chunks(Kind.SEARCH, 0, len(known.trials)))


def _chunks(kind: Kind, first_case: int, case_count: int) -> list[Step]:
    size, end = min(_LARGEST_CHUNK, math.ceil(case_count / _CHUNKS)), first_case + case_count
    return [Step(kind, first, min(size, end - first)) for first in range(first_case, end, size)]


def sequel(step: Step, outcome: messages.Outcome) -> Sequel | None:
    """None if the outcome ends the run. When a sequel leaves a run without steps, it is time to gather."""
    if isinstance(outcome, messages.RoundOutcome):
        return Sequel(
            outcome.text, _chunks(Kind.SEARCH, outcome.first_case, outcome.case_count), 2 * outcome.first_case
        )
    if isinstance(outcome, messages.BatchOutcome):
        following = step.first_case + outcome.case_count
        if not step.case_count:
            return Sequel(outcome.text, [Step(Kind.SEARCH, following)], step.place)
        rest = step.case_count - outcome.case_count
        return Sequel(outcome.text, [Step(step.kind, following, rest)] if rest else [], step.place)
    if not (isinstance(outcome, messages.Failure) and step.case_count):
        return None
    if step.case_count == 1:
        return Sequel(json.dumps(failed_case(outcome.error)), [], step.place)
    # One of them broke a limit or the process. On its own, it costs the others nothing.
    return Sequel(None, [Step(step.kind, step.first_case + offset, 1) for offset in range(step.case_count)])


def task_of(step: Step, stored: Mapping[str, Any], plugin: str, batches: list[str]) -> messages.Task:
    """`stored` has a run's canonical inputs, its `defaulted` paths and its `warnings`."""
    common = {"calculator": stored["calculator"], "plugin": plugin, "warnings": stored["warnings"]}
    if step.kind == Kind.RUN:
        return messages.RunTask(**common, inputs=stored["inputs"], defaulted=stored["defaulted"])
    common |= {"study": stored["study"], "records": stored["records"]}
    if step.kind == Kind.CASES:
        return messages.CasesTask(**common, first_case=step.first_case, case_count=step.case_count)
    if step.is_of_a_round:
        return messages.TrialsTask(**common, first_case=step.first_case, case_count=step.case_count, batches=batches)
    return (messages.SearchTask if step.kind == Kind.SEARCH else messages.GatherTask)(**common, batches=batches)
