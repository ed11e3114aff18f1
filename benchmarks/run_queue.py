"""The queue's speed, and how soon it reacts, with real processes and default settings. Run it on an idle machine."""

import contextlib
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from benchmarks.timing import Figure, show
from tests.services import eventually
from tests.system.storm import own_installation

_ROOT = Path(__file__).resolve().parent.parent
_TRIVIAL_RUNS = 200
MODES = {"embedded": False, "team": True}


@contextlib.contextmanager
def fresh(mode: str) -> Iterator[Any]:
    with tempfile.TemporaryDirectory() as home, own_installation(home, MODES[mode]) as installation:
        installation.environment["OPENBLAS_NUM_THREADS"] = "1"
        installation.command("token", "admin")
        yield installation


def inside(installation: Any, part: str) -> Any:
    command = [sys.executable, "-m", "benchmarks.queue_inside", part]
    return json.loads(subprocess.check_output(command, env=installation.environment, cwd=_ROOT))


def _latency_and_reactions(mode: str) -> Iterator[Figure]:
    with fresh(mode) as installation:
        installation.serve_with_workers()
        api = installation.client()
        api.submit("probe", {}, wait=60)
        ours, empty = [], []
        for x in range(_TRIVIAL_RUNS):
            time.sleep(0.02)
            start = time.perf_counter()
            assert api.submit("probe", {"x": x}, wait=10)["status"] == "succeeded"
            ours.append(time.perf_counter() - start)
            api.session.get(f"{installation.address}/healthz")
            empty.append(time.perf_counter() - start - ours[-1])
        p95, baseline = (1000 * statistics.quantiles(times, n=20)[-1] for times in (ours, empty))
        what = f"Submit to stored result over HTTP, 95th percentile, {mode} mode"
        yield Figure(what, f"a health check takes {baseline:.0f} ms", p95, "ms", "under 150", p95 < 150)

        def running(inputs: dict[str, Any]) -> Any:
            run = api.submit("slow-probe", inputs)
            time.sleep(2)
            return run

        run = running({"fault": "spin"})
        host = installation.processes[0]
        [child] = psutil.Process(host.pid).children()
        start = time.perf_counter()
        api.post(f"runs/{run['id']}/cancel/")
        eventually(lambda: not child.is_running(), pause=0.01)
        seconds = time.perf_counter() - start
        yield Figure(
            f"Cancelling native code, {mode} mode", "until its process is gone", seconds, "s", "at most 5", seconds <= 5
        )

        api.submit("probe", {}, wait=60)
        run = running({"seconds": 600})
        [first_worker] = api.get(f"runs/{run['id']}/")["progress"]["workers"]
        host.kill()
        start = time.perf_counter()
        installation.worker() if installation.team_mode else installation.serve("--workers", 1)
        eventually(lambda: set(api.get(f"runs/{run['id']}/")["progress"]["workers"]) - {first_worker})
        seconds = time.perf_counter() - start
        yield Figure(
            f"Resuming a run after kill -9, {mode} mode", "restart included", seconds, "s", "at most 30", seconds <= 30
        )


def _throughput() -> Figure:
    with fresh("team") as installation:
        installation.worker(2)
        celery = [
            sys.executable,
            "-m",
            "celery",
            "--app=benchmarks.bare_celery",
            "--quiet",
            "worker",
            "--concurrency=2",
        ]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(celery, env=installation.environment, cwd=_ROOT, stdout=quiet, stderr=quiet) as bare:
            try:
                ours, baseline = (500 / seconds for seconds in inside(installation, "throughput"))
            finally:
                bare.terminate()
    beside = f"{ours:.0f} a second; a bare Celery task that writes one row, {baseline:.0f}"
    return Figure(
        "Throughput of trivial runs on two workers",
        beside,
        ours / baseline,
        "times",
        "at least 0.2",
        ours >= baseline / 5,
    )


def _lists(mode: str) -> Iterator[Figure]:
    with fresh(mode) as installation:
        short, long, (search, plain) = inside(installation, "lists")
    for where, few, many in zip(("API", "admin"), short, long, strict=True):
        what, beside = f"The {where}'s list of 100,000 runs, {mode} mode", f"of 1,000 it takes {1000 * few:.0f} ms"
        yield Figure(what, beside, many / few, "times as long", "under 2", many / few < 2)
    what, beside = f"A fruitless search of 100,000 runs, {mode} mode", f"a bare scan takes {1000 * plain:.0f} ms"
    yield Figure(what, beside, search / plain, "times as long", "under 10", search / plain < 10)


def figures() -> list[Figure]:
    found = [figure for mode in MODES for figure in _latency_and_reactions(mode)]
    return [*found, _throughput(), *(figure for mode in MODES for figure in _lists(mode))]


if __name__ == "__main__":
    show(figures())
