"""Holding a request until its run, or its package, has ended."""

import threading
import time

from thermoserver.core import pooled
from thermoserver.runs.models import OPEN, Package, Run

LONGEST_WAIT = 300
MOST_WAITING_REQUESTS = 16
"""The web server has as many threads again, so that waiting clients cannot lock out the rest."""
_waiting = threading.BoundedSemaphore(MOST_WAITING_REQUESTS)


def wait_for(run: Run | Package, seconds: float) -> None:
    """Return when `run` has ended or the time is up, or at once if too many requests are waiting."""
    if not (seconds and run.is_open and _waiting.acquire(blocking=False)):
        return
    try:
        start = time.monotonic()
        unfinished = type(run).objects.filter(pk=run.pk, status__in=OPEN)
        while (waited := time.monotonic() - start) < min(seconds, LONGEST_WAIT) and unfinished.exists():
            pooled.hand_back()
            time.sleep(min(0.25, 0.01 + waited / 20))
    finally:
        _waiting.release()
    run.refresh_from_db()
