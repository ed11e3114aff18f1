"""Fixtures that need Django to be set up first."""

import os
import threading

import pytest
from django.test import Client
from rest_framework.test import APIClient

from calculators import registry
from tests.commands import InProcess
from thermoserver.accounts import people, tokens
from thermoserver.queue.claim import next_job
from thermoserver.queue.execute import execute
from thermoserver.runs.models import PACKAGER
from thermoserver.runs.submit import RunRequest, StudyRequest, submit
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.sandbox.versions import plugin_key


@pytest.fixture
def ada(db):
    """A member of the team Façades."""
    return _person("ada", "Façades")


@pytest.fixture
def ben(db):
    """Ada's teammate."""
    return _person("ben", "Façades")


@pytest.fixture
def eve(db):
    """In no team."""
    return _person("eve")


def _person(name, *teams):
    return people.add(name, "a long password", teams=teams)


@pytest.fixture
def api(db):
    """``api(user)`` is a client that sends that user's token."""

    def client_of(user):
        client = APIClient()
        client.default_format = "json"
        client.credentials(HTTP_AUTHORIZATION=f"Token {tokens.issue(user)}")
        return client

    return client_of


@pytest.fixture
def pages(db):
    """``pages(user)`` is a client that is signed in to the admin."""

    def client_of(user):
        client = Client()
        client.force_login(user)
        return client

    return client_of


@pytest.fixture
def queued(probes, ada):
    """Submits a run of the probe, by default as Ada."""

    def submit_one(user=ada, calculator="probe", team=None, **inputs):
        return submit(user, RunRequest(calculator=calculator, inputs=inputs, team=team))

    return submit_one


@pytest.fixture
def studied(probes, ada):
    """Submits a study, by default of the probe and as Ada."""

    def submit_one(user=ada, calculator="probe", inputs=None, **plan):
        return submit(user, StudyRequest.parse({"calculator": calculator, "inputs": inputs or {}, **plan}))

    return submit_one


@pytest.fixture
def claim(probes):
    plugins = [*map(plugin_key, registry.available().values()), PACKAGER]
    return lambda worker="worker": next_job(worker, plugins)


@pytest.fixture(scope="session")
def child():
    """``child()`` is the supervisor of this test process's one calculating child, which has the test's environment."""
    supervisor, started_with = Supervisor(), {}

    def current():
        wanted = {name: value for name, value in os.environ.items() if name.startswith(("PROBE_", "PYTHONPATH"))}
        if wanted != started_with:
            supervisor.stop()
            started_with.clear()
            started_with.update(wanted)
        return supervisor

    yield current
    supervisor.stop()


@pytest.fixture
def work(claim, child):
    """Empties the queue, calculating in a real child process, and reloads the runs that it is given."""

    def work_off(*runs):
        while job := claim():
            execute(job, child(), threading.Event())
        for run in runs:
            run.refresh_from_db()
        return runs[0] if runs else None

    return work_off


@pytest.fixture
def commands(db, probes, tmp_path, monkeypatch):
    """Like an `installation` that only runs commands, but in this process, on the test's database."""
    monkeypatch.chdir(tmp_path)
    return InProcess(tmp_path)
