"""thermoserver as its users meet it: commands and servers in processes of their own."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import requests

from tests.services import eventually

PLUGINS = Path(__file__).parent / "plugins"


class Installation:
    """One data folder, in embedded mode unless it is given a database and a broker."""

    def __init__(self, home, database_url="", redis_url=""):
        self.home = Path(home)
        self.home.mkdir(exist_ok=True)
        self.team_mode = bool(redis_url)
        self.program = [sys.executable, "-m", "thermoserver"]
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("THERMOSERVER")}
        self.environment |= {
            "THERMOSERVER_HOME": str(home),
            "DATABASE_URL": database_url,
            "REDIS_URL": redis_url,
            "PYTHONPATH": str(PLUGINS),
            "THERMOSERVER_PREVIEW_SECONDS": "80",  # so that a busy machine still previews
        }
        self.processes = []
        self._tokens = {}

    def command(self, *arguments, stdin=None, code=0):
        done = subprocess.run(
            [*self.program, *map(str, arguments)],
            input=stdin,
            env=self.environment,
            cwd=self.home,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert code in (None, done.returncode), done.stdout + done.stderr
        assert "Traceback" not in done.stderr, done.stderr
        return done

    def json(self, *arguments, **options):
        return json.loads(self.command(*arguments, "--json", **options).stdout)

    def start(self, *arguments, ready, program=None):
        """A process whose `output()` has matched the pattern `ready`."""
        log = self.home / f"process-{len(self.processes)}.log"
        with log.open("wb") as file:
            command = [*(program or self.program), *map(str, arguments)]
            process = subprocess.Popen(command, env=self.environment, cwd=self.home, stdout=file, stderr=file)
        self.processes.append(process)
        process.output = log.read_text

        def started():
            assert process.poll() is None, log.read_text()
            return re.search(ready, log.read_text())

        process.announcement = eventually(started, 400)
        return process

    def serve(self, *options, port=0):
        server = self.start("serve", "--port", port, *options, ready=r"is at (http://\S+:(\d+))/")
        self.address, self.port = server.announcement.groups()
        return server

    def worker(self, slots=1, *options):
        return self.start("worker", "--concurrency", slots, *options, ready="Working on")

    def serve_with_workers(self, slots=1):
        if self.team_mode:
            self.worker(slots)
        return self.serve("--workers", 0 if self.team_mode else slots)

    def client(self, name="admin", *options):
        if (key := (name, *options)) not in self._tokens:  # a command takes seconds to start
            self._tokens[key] = self.command("token", *key).stdout.strip()
        return Client(self, self._tokens[key])

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()


class Client:
    """Calls the live API, and returns the JSON of a reply that has the expected status."""

    def __init__(self, installation, token):
        self.installation, self.token = installation, token
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.headers["Authorization"] = f"Token {token}"

    def request(self, method, route, **options):
        return self.session.request(method, f"{self.installation.address}/api/v1/{route}", timeout=300, **options)

    def get(self, route, **query):
        return _json(self.request("GET", route, params=query), 200)

    def post(self, route, body=None, status=200, **options):
        return _json(self.request("POST", route, json=body, **options), status)

    def submit(self, calculator, inputs, wait=0):
        return self.post(f"runs/?wait={wait}", {"calculator": calculator, "inputs": inputs}, 202)

    def ended(self, run):
        return self.get(f"runs/{run['id']}/", wait=120)


def _json(reply, status):
    assert reply.status_code == status, reply.text
    return reply.json()
