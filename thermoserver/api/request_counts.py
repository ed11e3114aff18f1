"""Each user's requests in their current minute. A team's web servers count together, in Redis."""

import threading
import time
from typing import Any, NamedTuple

from django.conf import settings

_MINUTE = 60
_PATIENCE_SECONDS = 0.25
_PAUSE_AFTER_FAILURE = 5


class Count(NamedTuple):
    requests: int
    seconds_left: float


class RequestCounts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minutes: dict[int, tuple[float, int]] = {}
        """By user: when their minute ends, and their requests in it."""
        self._client: Any = None
        self._redis_away_until = 0.0

    def add(self, user: int) -> Count:
        """While Redis is away, each process goes by what it has seen itself."""
        own = self._add_here(user)
        return self._add_in_redis(user) or own if settings.TEAM_MODE else own

    def _add_here(self, user: int) -> Count:
        now = time.monotonic()
        with self._lock:
            end, requests = self._minutes.get(user, (now, 0))
            if now >= end:
                end, requests = now + _MINUTE, 0
            self._minutes[user] = end, requests + 1
        return Count(requests + 1, end - now)

    def _add_in_redis(self, user: int) -> Count | None:
        from redis import RedisError

        if time.monotonic() < self._redis_away_until:
            return None
        key = f"thermoserver:requests:{user}"
        try:
            _, requests, left = self._redis().pipeline().set(key, 0, ex=_MINUTE, nx=True).incr(key).pttl(key).execute()
        except RedisError:
            self._redis_away_until = time.monotonic() + _PAUSE_AFTER_FAILURE
            return None
        return Count(requests, left / 1000)

    def _redis(self) -> Any:
        # Only one is ever made: a client that is dropped closes its connections under the threads that use them.
        with self._lock:
            self._client = self._client or _new_client()
            return self._client


def _new_client() -> Any:
    from redis import Redis  # without a broker, nothing loads it
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    waits = {"socket_timeout": _PATIENCE_SECONDS, "socket_connect_timeout": _PATIENCE_SECONDS}
    return Redis.from_url(settings.BROKER_URL, retry=Retry(NoBackoff(), 0), **waits)
