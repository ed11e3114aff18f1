"""Finding a run by the start of its id."""

import re
from typing import Any
from uuid import UUID

from django.db.models import QuerySet

from calculators import InputError
from thermoserver.runs.models import Run

PATTERN = "[0-9a-fA-F-]{4,36}"


def find(runs: QuerySet[Run, Any], start: str, field: str = "") -> Run | None:
    """`runs` are those that the caller may see, so that no other makes a start ambiguous, and shows itself by that."""
    digits = start.lower().replace("-", "")
    if not re.fullmatch("[0-9a-f]{4,32}", digits):
        return None
    ends = UUID(digits.ljust(32, "0")), UUID(digits.ljust(32, "f"))
    found: list[Run] = list(runs.filter(pk__range=ends).order_by()[:2])
    if len(found) > 1:
        raise InputError(f"Several runs have an id that starts with {start}.", field)
    return found[0] if found else None
