"""A run on one line of a list."""

from typing import Any

from django.utils.text import Truncator

from calculators import registry
from thermoserver.core.wording import Wording
from thermoserver.display.listed_values import percentiles
from thermoserver.display.result import ResultView
from thermoserver.runs.models import Run

_MOST_FIGURES, _LONGEST_ERROR = 2, 120


def calculator_title(name: str) -> str:
    """One that is no longer installed is known only by its name."""
    return calculator.title if (calculator := registry.available().get(name)) else name


def outcome_of(run: Run, units: str) -> dict[str, Any]:
    """For runs/outcome.html."""
    if not (summary := run.summary):
        return {"error": Truncator(Wording(units)(run.error_message)).chars(_LONGEST_ERROR)}
    view = ResultView(summary, units)
    if percentiles(summary):
        return {"figures": view.headlines[:1], "warnings": len(view.warnings)}
    if run.tabulates_cases:  # the ranges of its values are too long for a line
        return {"cases": run.case_count, "warnings": len(view.warnings)}
    return {"figures": view.headlines[:_MOST_FIGURES], "warnings": len(view.warnings)}
