"""Calculating in the caller's own process, with the starter library."""

from collections.abc import Mapping
from typing import Any

from calculators import Inputs, Progress, Result, Warning, no_progress, registry
from calculators.records import consequences
from thermoserver.notebook import card
from thermoserver.notebook.records import Finder, Records


class NotebookResult(Result):
    """A `Result` that shows its headline values, warnings and first chart."""

    title = ""

    def _repr_html_(self) -> str:
        return card.of_result(self.title, self.to_dict())


def calculate(
    name: str, inputs: Mapping[str, Any] | Inputs, *, records: Records = (), progress: Progress = no_progress
) -> NotebookResult:
    """The checked result of the calculator `name`. Nothing is stored.

    `inputs` may name the starter library's records, and those of `records`, which come first: records, dictionaries
    with a ``kind`` and a ``name``, or the paths of files to import. Refused input raises `InputError`.
    """
    calculator = registry.get(name)
    valid = calculator.validate(inputs, Finder(records))
    result = NotebookResult(**vars(calculator.run(valid, progress).illustrated()))
    result.title = calculator.title
    result.warnings[:0] = [Warning("figures_disagree", str(each)) for each in consequences.contradictions(valid)]
    return result
