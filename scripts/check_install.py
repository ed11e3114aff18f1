"""Installs the last commit as a wheel and by its git URL, each into a clean environment, and uses it there.

It needs only Python, git and a package index.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent
_PAGES = (
    "healthz",
    "admin/login/",
    "api/docs/",
    "charts.js",
    "static/admin/css/base.css",
    "static/thermoserver/theme.css",
    "static/thermoserver/editor/editor.js",
    "static/drf_spectacular_sidecar/swagger-ui-dist/swagger-ui.css",
)
_LONGEST_START = 180


def main() -> None:
    url = f"git+{CHECKOUT.as_uri()}@{_run(['git', 'rev-parse', 'HEAD'], CHECKOUT).strip()}"
    outside = {k: v for k, v in os.environ.items() if not k.startswith(("THERMOSERVER", "PYTHON", "DJANGO"))}
    for way in ("wheel", "git URL"):
        with tempfile.TemporaryDirectory(prefix="thermoserver-install-") as name:
            folder, source = Path(name), url
            programs = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
            _run([sys.executable, "-m", "venv", programs.parent], folder)
            if way == "wheel":
                _run([programs / "pip", "wheel", "--no-deps", url], folder, outside)
                [source] = map(str, folder.glob("*.whl"))
            _run([programs / "pip", "install", source], folder, outside)
            use(programs / "thermoserver", folder, outside)
            print(f"Installed from a {way}: commands, examples, starter library, a room, pages, API and reports work.")


def use(program: Path, folder: Path, outside: Mapping[str, str]) -> None:
    """What a new user does first. Raises if any of it fails."""
    environment = {**outside, "THERMOSERVER_HOME": str(folder / "home"), "DATABASE_URL": "", "REDIS_URL": ""}

    def command(*arguments: str) -> str:
        return _run([program, *arguments], folder, environment)

    command("examples")
    # This example names its glass types, so it needs the starter library.
    run = json.loads(command("run", "glazing", "examples/double-glazing.toml", "--json"))
    _require({record["library"] for record in run["records"]} == {"Starter"}, "the run used no starter records")
    # A room needs its compiled kernels, and a place to keep them that is writable after any install.
    room = json.loads(command("run", "room", "examples/classroom.toml", "--json"))
    _require(room["values"]["heating_energy"] > 0, "the classroom needs no heating")
    token, log = command("token", "admin").strip(), folder / "serve.log"
    with log.open("wb") as file:
        serve = [str(program), "serve", "--port", "0", "--workers", "1"]
        server = subprocess.Popen(serve, cwd=folder, env=environment, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + _LONGEST_START
        while not (started := re.search(r"is at (\S+/)", log.read_text())):
            _require(server.poll() is None and time.monotonic() < deadline, f"serve failed: {log.read_text()}")
            time.sleep(0.1)
        _use_server(started[1], token, run)
    finally:
        server.terminate()
        server.wait()


def _use_server(address: str, token: str, run: dict[str, Any]) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fetch(route: str, body: Any = None) -> bytes:
        headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
        request = urllib.request.Request(address + route, body and json.dumps(body).encode(), headers)
        with opener.open(request, timeout=_LONGEST_START) as reply:
            return bytes(reply.read())

    for page in _PAGES:
        _require(bool(fetch(page)), f"{page} is empty")
    listed = json.loads(fetch("api/v1/status/"))
    _require(not listed["broken_calculators"], f"calculators failed to load: {listed['broken_calculators']}")
    again = json.loads(fetch("api/v1/runs/?wait=120", {"calculator": run["calculator"], "inputs": run["inputs"]}))
    _require(again["result_digest"] == run["result_digest"], f"the server's run differs: {again['error']}")
    _require(fetch(f"api/v1/runs/{run['id']}/export/pdf/").startswith(b"%PDF"), "the report is no PDF")


def _run(command: Sequence[str | Path], folder: Path, environment: Mapping[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    _require(done.returncode == 0, f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def _require(condition: bool, failure: str) -> None:
    if not condition:
        raise RuntimeError(failure)


if __name__ == "__main__":
    main()
