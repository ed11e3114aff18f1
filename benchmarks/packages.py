"""A worker makes a package of 100 runs, of which ten are a room's year of hours."""

import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from benchmarks.timing import Figure, show
from tests.installation import Client, Installation

_RUNS = {"room": 10, "wall-simulation": 10, "condensation": 10, "glazing": 15, "window": 15, "u-value": 40}
_PAUSE = 0.05
_LOOKS_PER_REQUEST = 10


def figures() -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder))
        try:
            return _measure(installation)
        finally:
            installation.stop()


def _measure(installation: Installation) -> list[Figure]:
    worker = psutil.Process(installation.worker().pid)
    installation.serve("--workers", 0)
    api = installation.client()
    project = api.post("projects/", {"name": "School", "independent_check": False}, 201)["id"]
    runs = _calculated(api)
    before, start = _megabytes(worker), time.monotonic()
    package = api.post(f"projects/{project}/packages/", {"runs": runs}, 202)
    peak, shown = 0.0, set()
    while not package["finished"]:
        for _ in range(_LOOKS_PER_REQUEST):
            time.sleep(_PAUSE)
            peak = max(peak, _megabytes(worker))
        package = api.get(f"packages/{package['id']}/")
        shown.add(package["progress"] and package["progress"]["message"])
    assert package["status"] == "succeeded", package["error"]
    seconds = time.monotonic() - start
    (installation.home / "package.pdf").write_bytes(api.request("GET", f"packages/{package['id']}/export/pdf/").content)
    start = time.monotonic()
    installation.command("verify", "package.pdf")
    made = f"{package['page_count']} pages and {package['size'] / 1e6:.1f} MB in {seconds:.0f} s"
    return [
        Figure(
            f"A package of {len(runs)} runs: the worker's memory, with its children",
            f"{before:.0f} MB before; {made}, verified in {time.monotonic() - start:.0f} s",
            peak,
            "MB",
            "under 1,000",
            peak < 1000,
        ),
        Figure("Steps of progress shown meanwhile", "asked twice a second", len(shown), "steps", "5", len(shown) >= 5),
    ]


def _calculated(api: Client) -> list[str]:
    runs: list[Any] = []
    for name, count in _RUNS.items():
        examples = api.get(f"calculators/{name}/")["examples"]
        for number in range(count):
            inputs = examples[0 if name == "room" else number % len(examples)]["inputs"]
            body = {"calculator": name, "inputs": inputs, "project": "School", "title": f"{name} {number + 1}"}
            runs.append(api.post("runs/", body, 202)["id"])
    while api.get("runs/", brief=True, status=["queued", "running"])["count"]:
        time.sleep(1)
    return runs


def _megabytes(worker: psutil.Process) -> float:
    total = 0
    for process in (worker, *worker.children(recursive=True)):
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


if __name__ == "__main__":
    show(figures())
