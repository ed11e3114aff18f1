"""What an office meets over the years: a full disk, a database that is away, PgBouncer, and a second web server."""

import contextlib
import sqlite3
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest

from tests.installation import Client, Installation
from tests.services import PgBouncer, eventually
from tests.shared_files import ROOT
from tests.system.storm import own_installation

HOURS = {"construction": "Starter/Insulated cavity wall", "outside_temperature": [hour / 7 for hour in range(400)]}


def health(api):
    reply = api.session.get(f"{api.installation.address}/healthz")
    return reply.status_code, reply.json()["status"]


@pytest.fixture
def small_disk():
    folder = Path(tempfile.mkdtemp(prefix="thermoserver-disk-"))
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", folder], capture_output=True).returncode:
        pytest.skip("only root can mount a small disk")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)
    folder.rmdir()


@pytest.mark.slow
@pytest.mark.both_databases
def test_a_full_disk_is_named_and_all_goes_on_when_there_is_room(small_disk, tmp_path, postgres, new_installation):
    with own_installation(tmp_path if postgres else small_disk / "home", team_mode=bool(postgres)) as installation:
        installation.home = tmp_path  # for the logs
        if postgres:
            installation.environment["DATABASE_URL"] = installation.postgres.database_in(small_disk / "tables")
        installation.serve("--workers", 0)
        api = installation.client()
        waiting = api.submit("wall-simulation", HOURS)
        if not postgres:  # SQLite would write into what the starter library has left of its log
            with contextlib.closing(sqlite3.connect(small_disk / "home/thermoserver.sqlite3", timeout=60)) as database:
                assert database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0] == 0
        with contextlib.suppress(OSError), (small_disk / "filling").open("wb", buffering=0) as file:
            while file.write(bytes(4096)):
                pass

        eventually(lambda: health(api) == (503, "the database's disk is full"))
        long = HOURS | {"outside_temperature": [hour / 9973 for hour in range(80_000)]}
        reply = api.request("POST", "runs/", json={"calculator": "wall-simulation", "inputs": long})
        assert (reply.status_code, reply.headers.get("Retry-After")) == (503, "30"), reply.text
        assert "disk is full" in reply.json()["detail"]
        assert "disk is full" in api.get(f"runs/{waiting['id']}/")["progress"]["message"]
        assert api.get("status/")["outage"] == "the database's disk is full"

        installation.worker()
        (small_disk / "filling").unlink()
        assert api.ended(waiting)["status"] == "succeeded"
        eventually(lambda: health(api) == (200, "ok"))
        assert api.get("runs/")["count"] == 1


@pytest.mark.team_mode
def test_two_web_servers_share_few_connections_and_one_rate_limit(installation):
    installation.environment |= {"THERMOSERVER_CONNECTIONS": "2", "THERMOSERVER_REQUESTS_PER_MINUTE": "40"}
    # Or a busy machine would pass for an outage of Redis, in which each server counts for itself.
    installation.environment["REDIS_URL"] += "?socket_timeout=60&socket_connect_timeout=60"
    twin = Installation(installation.home / "twin")
    twin.environment, twin.processes = installation.environment, installation.processes
    for each in (installation, twin):
        each.serve()
    token = installation.client().token
    run = Client(installation, token).submit("probe", {})

    def wait_a_while(number):
        return Client((installation, twin)[number % 2], token).request("GET", f"runs/{run['id']}/?wait=2").status_code

    with psycopg.connect(installation.environment["DATABASE_URL"], autocommit=True) as observer:
        others = "SELECT count(*) - 1 FROM pg_stat_activity WHERE datname = current_database() AND usename IS NOT NULL"
        with ThreadPoolExecutor(30) as threads:
            replies, most = [threads.submit(wait_a_while, number) for number in range(50)], 0
            while not all(reply.done() for reply in replies):
                most = max(most, observer.execute(f"{others} AND pg_sleep(0.01) IS NOT NULL").fetchone()[0])
    assert sorted(reply.result() for reply in replies) == [200] * 39 + [429] * 11
    assert 2 <= most <= 4


@pytest.mark.team_mode
def test_everything_works_behind_pgbouncer_in_transaction_mode(new_installation, postgres):
    installation = new_installation(empty=True)
    with PgBouncer(postgres) as bouncer, contextlib.ExitStack() as stack:
        stack.callback(installation.stop)
        direct = installation.environment["DATABASE_URL"]
        installation.environment["DATABASE_URL"] = direct.replace(f":{postgres.port}/", f":{bouncer.port}/")
        installation.serve_with_workers(2)
        token = installation.client().token
        with ThreadPoolExecutor(8) as threads:
            runs = threads.map(lambda x: Client(installation, token).submit("probe", {"x": x}, wait=120), range(60))
        assert [run["values"]["square"] for run in runs] == [x**2 for x in range(60)]

        api = Client(installation, token)
        study = api.post("studies/?wait=120", {"calculator": "probe", "inputs": {}, "vary": {"x": [1, 2, 3]}}, 202)
        assert study["result"]["tables"]["cases"]["square"] == [1, 4, 9]
        library = api.post("libraries/", {"name": "Office"}, 201)
        files = [("file", (ROOT / "fixtures" / "starter" / "materials.json").read_bytes())]
        assert api.post(f"libraries/{library['id']}/import/", files=files)["created"]
        installation.command("backup", "all.backup")
        with psycopg.connect(direct) as observer:
            held = "SELECT FROM pg_locks JOIN pg_database ON oid = database WHERE datname = current_database()"
            assert not observer.execute(f"{held} AND locktype = 'advisory'").fetchall()
