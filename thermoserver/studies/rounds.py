"""Searches that propose several cases at a time, so that workers can share them."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calculators import Result
from calculators.inputs import RecordFinder
from thermoserver.studies import batch
from thermoserver.studies.base import CaseProgress, PlanT, Study


@dataclass
class Round:
    trials: list[Any]
    """An item of JSON for each case to calculate. There is at least one."""
    state: Any
    """JSON: whatever the method wants to know when it proposes the next round."""
    fraction: float
    message: str
    """Like `fraction`, the progress that is shown meanwhile."""


@dataclass
class History:
    trials: list[Any]
    calculated: batch.Batch
    """It has a row for each trial, once their round is over."""
    state: Any
    """That of the last round. None before the first."""

    @classmethod
    def of(cls, stored: Sequence[Any]) -> "History":
        """`stored` holds each round, and after it the batches of its cases."""
        history = cls([], batch.empty_batch(), None)
        for item in stored:
            if "trials" in item:
                history.trials += item["trials"]
                history.state = item["state"]
            else:
                batch.add(history.calculated, batch.with_messages(item))
        return history


class SearchInRounds(Study[PlanT]):
    """A round must follow from the history alone. Then the result is the same on any number of workers."""

    @abstractmethod
    def advance(self, find: RecordFinder, history: History, progress_of: CaseProgress) -> Result | Round:
        """The study's result, or else its next round."""

    @classmethod
    def retraced(cls, result: Mapping[str, Any]) -> Round | None:
        """One round of all the trials of a stored `result`, after which `advance` gives that result at once.

        A search's path may turn on last digits, which differ between processors. Without this, verifying searches anew.
        """
        return None

    @abstractmethod
    def changes_of(self, trial: Any) -> Mapping[str, Any]: ...

    def calculate(
        self, find: RecordFinder, history: History, cases: range, seconds: float, progress_of: CaseProgress
    ) -> batch.Batch:
        def result_of(case: int) -> Result:
            changes = {**self.changes_of(history.trials[case]), **self.calculator.abridged}
            return self.calculator.run(self.validated(changes, find), progress_of(case))

        return batch.calculate(result_of, cases, seconds, ())
