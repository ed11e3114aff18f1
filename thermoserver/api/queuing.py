"""The option `wait` and the idempotency key, of the routes that queue runs and packages."""

import math
from urllib.parse import urlencode

from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.reverse import reverse

from calculators.errors import InputError, quoted
from thermoserver.core import heavy
from thermoserver.queue.waiting import LONGEST_WAIT, wait_for
from thermoserver.runs.models import Package, Run

WAIT = OpenApiParameter(
    "wait", float, description=f"Hold the reply until the work ends, for this many seconds up to {LONGEST_WAIT}."
)
KEY = OpenApiParameter(
    "Idempotency-Key",
    str,
    OpenApiParameter.HEADER,
    description="A request that repeats its key gets the same run or package.",
)


def idempotency_key(request: Request) -> str:
    key = request.headers.get("Idempotency-Key", "")
    if len(key) > 200 or not key.isprintable():
        raise InputError("Must be at most 200 printable characters.", "Idempotency-Key")
    return key


def seconds_to_wait(request: Request) -> float:
    text = request.query_params.get("wait") or "0"
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise InputError(f"Must be a number of seconds, not {quoted(text)}.", "wait")
    return seconds


def after_accepting(request: Request, queued: Run | Package, route: str, seconds: float) -> dict[str, str]:
    """Waits, and returns the reply's headers. A helper leaves the waiting to the web process."""
    headers = {"Location": reverse(route, [queued.pk], request=request)}
    if seconds and heavy.is_in_helper(request):
        headers[heavy.GO_ON_AT] = f"{reverse(route, [queued.pk])}?{urlencode({'wait': seconds})}"
    else:
        wait_for(queued, seconds)
    return headers
