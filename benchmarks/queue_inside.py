"""The parts of the queue's benchmark that run inside an installation. Each prints its figures as JSON."""

import json
import os
import sys
import time
import uuid
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any

import django

from benchmarks.timing import best_wall_times

os.environ["DJANGO_SETTINGS_MODULE"] = "thermoserver.settings"
django.setup()

from django.contrib.auth.models import Group  # noqa: E402
from django.db import connection  # noqa: E402
from django.db.models import F, Q  # noqa: E402
from django.db.models.lookups import IContains  # noqa: E402
from django.test import Client  # noqa: E402

from materials import starter  # noqa: E402
from materials.services.lookup import Finder  # noqa: E402
from thermoserver.accounts import people  # noqa: E402
from thermoserver.queue import claim, endings  # noqa: E402
from thermoserver.runs import submit  # noqa: E402
from thermoserver.runs.models import Job, Run, RunInput, Status, TitleBlock  # noqa: E402
from thermoserver.sandbox.messages import ResultOutcome  # noqa: E402
from thermoserver.studies.tabulation import Tabulation  # noqa: E402

JOBS = 500
_SHADING = starter.fixtures_folder() / "examples" / "studies" / "least-shading.json"
STUDY = submit.StudyRequest.parse(
    {
        "calculator": "storage",
        "inputs": {"climate": "Gaziantep", "ground": "Limestone", "house_ua": 345, "store": {"radius": 5}},
        "vary": {
            "store.radius": {"from": 3, "to": 7, "steps": 25},
            "collector_area_per_house": {"from": 15, "to": 50, "steps": 40},
        },
    }
)


def _until(done: Callable[[], bool]) -> None:
    while not done():
        time.sleep(0.02)


def throughput() -> list[float]:
    """Seconds from the first submission to the last stored row: ours, and the bare task's."""
    from benchmarks.bare_celery import write_row

    user = people.first_administrator()

    def ours() -> None:
        for x in range(JOBS):
            submit.submit(user, submit.RunRequest(calculator="probe", inputs={"x": x}))
        _until(lambda: not Job.objects.exists())

    def bare() -> None:
        wanted = Group.objects.count() + JOBS
        for _ in range(JOBS):
            write_row.delay(uuid.uuid4().hex)
        _until(lambda: Group.objects.count() == wanted)

    return best_wall_times(ours, bare, rounds=3)


def study() -> list[float]:
    """Seconds for the study by whatever workers are alive, and for a plain loop over its cases."""
    user = people.first_administrator()
    prepared = submit.prepare(user, STUDY)
    cases, calculator, finder = STUDY.to_study(prepared.calculator, STUDY.inputs), prepared.calculator, Finder(user)
    assert isinstance(cases, Tabulation)
    inputs = [cases.with_changes(cases.changes(case)) for case in range(cases.case_count)]

    def ours() -> None:
        run = submit.submit(user, STUDY)
        _until(lambda: not run.jobs.exists())
        assert Run.objects.get(pk=run.pk).summary["values"]["refused_count"] == 0  # type: ignore[index]

    return best_wall_times(ours, lambda: [calculator.run(calculator.validate(i, finder)) for i in inputs], rounds=3)


def rooms() -> list[float]:
    """Seconds for a study of rooms by whatever workers are alive."""
    user, example = people.first_administrator(), json.loads(_SHADING.read_text())
    gains = {"gains.0.power.in_use": {"normal": {"mean": 2400, "sd": 300}}}
    plan = {"inputs": gains | {"infiltration": {"uniform": {"low": 0.1, "high": 0.5}}}, "samples": 256}
    request = submit.StudyRequest.parse({"calculator": "room", "inputs": example["inputs"], "uncertain": plan})

    def ours() -> None:
        run = submit.submit(user, request)
        _until(lambda: not run.jobs.exists())
        assert Run.objects.get(pk=run.pk).summary["values"]["refused_count"] == 0  # type: ignore[index]

    return best_wall_times(ours, rounds=3)


def lists() -> list[list[float]]:
    """Seconds for the API's list and the admin's, with 1,000 runs and with 100,000, all of one member.

    Last come those of a search that finds nothing among them, and of a bare scan that knows no accents.
    """
    member = people.add("member", people.new_password(), teams=["Team"])
    named = {"title": "Gable wall, 160 mm of wood fibre", "project": "Müllerstraße school"}
    example = submit.submit(member, submit.RunRequest.parse({"calculator": "probe", "inputs": {}, **named}))
    summary = {
        "values": {f"value_{n}": n / 7 for n in range(20)},
        "warnings": [],
        "layout": {"values": [], "kinds": {}},
    }
    job = claim.next_job("benchmark", ["probe 1"])
    assert job is not None
    endings.finish(job, ResultOutcome(text="{}", summary=json.dumps(summary)))
    example = Run.objects.get(status=Status.SUCCEEDED)
    client = Client(headers={"host": "localhost"})
    client.force_login(member)

    def get(url: str) -> None:
        assert client.get(url).status_code == 200

    times = []
    for count in (1000, 100_000):
        _multiply(example, count - Run.objects.count())
        times.append(best_wall_times(partial(get, "/api/v1/runs/"), partial(get, "/admin/runs/run/"), rounds=15))
    columns = (F(name) for name in ("title", "caption", "project"))
    plain = TitleBlock.objects.filter(Q(*(IContains(each, "zeolite") for each in columns), _connector=Q.OR))
    return [*times, best_wall_times(partial(get, "/admin/search/?q=zeolite"), lambda: list(plain[:9]), rounds=5)]


def _multiply(example: Run, copies: int) -> None:
    def like(row: Any, **changed: Any) -> Any:
        return type(row)(**{field.attname: getattr(row, field.attname) for field in row._meta.fields} | changed)

    runs = [like(example, id=uuid.uuid4(), created=example.created - timedelta(seconds=n)) for n in range(copies)]
    Run.objects.bulk_create(runs, batch_size=1000)
    for model, row in ((TitleBlock, example.title_block), (RunInput, example.input)):
        model.objects.bulk_create((like(row, run_id=run.pk) for run in runs), batch_size=1000)
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # as the server would have done by itself over the years


if __name__ == "__main__":
    print(json.dumps({"throughput": throughput, "study": study, "rooms": rooms, "lists": lists}[sys.argv[1]]()))
