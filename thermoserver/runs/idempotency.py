"""A request that repeats its key gets the run or the package that the first one made."""

import json
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django.db import IntegrityError
from django.db.models import QuerySet

from thermoserver.core import jsontext
from thermoserver.core.errors import ConflictError
from thermoserver.runs.models import Package, Run

MadeT = TypeVar("MadeT", Run, Package)


def once(own: QuerySet[MadeT], key: str, request: Mapping[str, Any], make: Callable[[dict[str, str]], MadeT]) -> MadeT:
    """`own` are the caller's. `make` stores a new one, with the columns that it is given. An empty key is none."""
    if not key:
        return make({})
    digest = jsontext.digest(json.dumps(request, sort_keys=True, default=dict))
    same_key = own.filter(idempotency_key=key)
    if not same_key.exists():
        try:
            return make({"idempotency_key": key, "request_digest": digest})
        except (IntegrityError, ConflictError):  # a repetition may have overtaken it
            if not same_key.exists():
                raise
    earlier = same_key.get()
    if earlier.request_digest != digest:
        raise ConflictError("This key was used for a different request.", "Idempotency-Key")
    return earlier
