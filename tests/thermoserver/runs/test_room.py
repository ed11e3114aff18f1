"""What a run adds to the database."""

import hashlib
import json
import math
import zlib

import pytest
from django.db import connection

from calculators.walls.examples import CAVITY_WALL
from thermoserver.audit.verify import for_request
from thermoserver.core.blobs import Blob

pytestmark = pytest.mark.both_databases

HOURS = [round(10 * math.sin(hour), 3) + 0.0 for hour in range(2000)]
INPUTS = {"construction": CAVITY_WALL, "outside_temperature": HOURS}


def stored(columns, table):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {columns} FROM {table}")
        return cursor.fetchall()


def test_a_long_result_is_stored_compressed_under_the_digest_of_its_text(ada, queued, work):
    run = work(queued(calculator="wall-simulation", **INPUTS))
    [(plain, packed)] = stored("text, packed_text", "runs_runoutput")
    text = zlib.decompress(packed)
    assert (plain, hashlib.sha256(text).hexdigest()) == ("", run.result_digest)
    assert len(packed) < len(text) / 2
    assert run.result["tables"]["series"]["outside_temperature"] == HOURS
    assert for_request(run, ada).verdict == "verified"
    for damaged in (bytes(packed)[:-9], zlib.compress(text.replace(b"1", b"2"))):
        with connection.cursor() as cursor:
            cursor.execute("UPDATE runs_runoutput SET packed_text = %s", [damaged])
        assert for_request(run, ada).damage == ["its result"]


def test_an_inline_list_is_stored_once_and_comes_back_as_it_was_sent(api, pages, ada, work):
    client, body = api(ada), {"calculator": "wall-simulation", "inputs": INPUTS}
    cases = [
        {"name": "Own", "set": {"outside_temperature": HOURS}},
        {"name": "Warm", "set": {"inside_temperature": 25}},
    ]
    runs = [client.post("/api/v1/runs/", body).json() for _ in range(2)]
    study = client.post("/api/v1/studies/", body | {"cases": cases}).json()
    work()
    figure = json.dumps(HOURS[1:4], separators=(",", ":"))[1:-1]
    assert not any(figure in "".join(row) for row in stored("typed_text, plan_text, canonical_text", "runs_runinput"))
    [blob] = Blob.objects.filter(text__contains=figure)
    assert [run["inputs"] for run in client.get("/api/v1/runs/").json()["results"]] == [INPUTS, INPUTS]
    assert (study["inputs"], study["study"]["cases"]) == (INPUTS, cases)
    assert client.post(f"/api/v1/studies/{study['id']}/verify/").json()["verdict"] == "verified"

    with connection.cursor() as cursor:
        cursor.execute("UPDATE materials_blob SET text = '[1]' WHERE digest = %s", [blob.pk])
    assert client.post(f"/api/v1/runs/{runs[0]['id']}/verify/").json()["verdict"] == "damaged"
    assert [run["inputs"] for run in client.get("/api/v1/runs/").json()["results"]] == [None, None]
    assert pages(ada).get(f"/admin/runs/run/{runs[0]['id']}/", follow=True).status_code == 200
    for records in ("original", "current"):
        refusal = client.post(f"/api/v1/runs/{runs[0]['id']}/rerun/", {"records": records})
        assert (refusal.status_code, "has been altered" in refusal.text) == (400, True)


def test_a_brief_list_leaves_out_the_inputs_alone(api, ada, queued):
    queued(x=3)
    [whole], [brief], [not_brief] = (
        api(ada).get("/api/v1/runs/", query).json()["results"] for query in ({}, {"brief": "true"}, {"brief": "false"})
    )
    assert whole == not_brief == brief | {"inputs": {"x": 3}}
    assert "inputs" not in brief
    assert api(ada).get("/api/v1/runs/?brief=ture").json()["errors"][0]["field"] == "brief"


def test_status_gives_programs_the_plain_title_of_an_untitled_run(commands, queued):
    run = queued()
    assert [each["title"] for each in commands.json("status")["runs"]] == [f"probe {run.pk.hex[:8]}"]


def test_status_tells_what_takes_the_room(commands, queued, work):
    before = commands.json("status")["bytes"]
    run = work(queued(calculator="wall-simulation", **INPUTS))
    grown = commands.json("status")["bytes"]["results"] - before["results"]
    assert 0.7 < grown / len(run.output.packed_text) < 1.5
