"""The limits that docs/running.md states."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import redis

from tests.installation import Client
from tests.services import eventually
from thermoserver.api.limits import RateLimit
from thermoserver.api.request_counts import RequestCounts

pytestmark = pytest.mark.both_databases

RUN = {"calculator": "probe", "inputs": {}}


def post(client, text):
    return client.post("/api/v1/runs/", text, content_type="application/json")


def test_a_json_body_may_have_20_mb(api, ada, probes):
    body = '{"calculator": "probe", "inputs": {}}'
    assert post(api(ada), body.ljust(20_000_000)).status_code == 202
    refused = post(api(ada), body.ljust(20_000_001))
    assert (refused.status_code, "at most 20 MB" in refused.json()["detail"]) == (413, True)


@pytest.mark.parametrize(("depth", "too_deep"), [(32, False), (33, True), (100_000, True)])
def test_json_may_be_32_levels_deep(api, ada, depth, too_deep):
    refused = post(api(ada), '{"a":' * depth + "1" + "}" * depth)
    assert (refused.status_code, "nested more than 32" in refused.json()["detail"]) == (400, too_deep)


@pytest.mark.parametrize(("instant", "status"), [("2000-01-01T00:00-19:57", 200), ("0001-01-01T00:00+05:00", 400)])
def test_a_far_offset_in_a_filter_is_no_server_error(api, ada, instant, status):
    assert api(ada).get("/api/v1/runs/", {"created_after": instant}).status_code == status


def test_each_user_has_a_number_of_requests_a_minute(api, ada, ben, settings, monkeypatch):
    settings.REQUESTS_PER_MINUTE = 3
    monkeypatch.setattr(RateLimit, "counts", RequestCounts())
    replies = [api(ada).get("/api/v1/runs/") for _ in range(4)]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 429]
    assert 0 < int(replies[-1]["Retry-After"]) <= 60
    assert api(ben).get("/api/v1/runs/").status_code == 200
    clock = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: clock() + 60)
    assert api(ada).get("/api/v1/runs/").status_code == 200


@pytest.mark.team_mode
def test_a_servers_first_requests_are_counted_with_the_others_when_they_come_at_once(broker, settings, monkeypatch):
    settings.TEAM_MODE = True
    settings.BROKER_URL = f"{broker.new_url()}?socket_timeout=60&socket_connect_timeout=60"
    RequestCounts().add(1)
    clients, from_url = [], redis.Redis.from_url

    def slowly(*arguments, **options):
        time.sleep(0.05)  # as the first import of the library is
        clients.append(from_url(*arguments, **options))
        return clients[-1]

    monkeypatch.setattr(redis.Redis, "from_url", slowly)
    counts, together = RequestCounts(), threading.Barrier(10)

    def request(_):
        together.wait()
        return counts.add(1).requests

    with ThreadPoolExecutor(10) as threads:
        assert sorted(threads.map(request, range(10))) == list(range(2, 12))
    assert len(clients) == 1


def test_each_user_has_a_share_of_the_queue(api, ada, ben, settings, probes):
    settings.MOST_QUEUED = 2
    replies = [api(ada).post("/api/v1/runs/", RUN) for _ in range(3)]
    assert [reply.status_code for reply in replies] == [202, 202, 429]
    assert api(ben).post("/api/v1/runs/", RUN).status_code == 202
    api(ada).post(f"/api/v1/runs/{replies[0].json()['id']}/cancel/")
    assert api(ada).post("/api/v1/runs/", RUN).status_code == 202


def test_16_requests_wait_and_the_others_are_answered_at_once(installation):
    installation.serve("--workers", 0)
    api = installation.client()
    run = api.submit("probe", {})
    with ThreadPoolExecutor(40) as pool:
        waits = [pool.submit(Client(installation, api.token).ended, run) for _ in range(40)]
        try:
            eventually(lambda: sum(wait.done() for wait in waits) >= 24)
        finally:
            api.post(f"runs/{run['id']}/cancel/")
    assert sorted(wait.result()["status"] for wait in waits) == ["cancelled"] * 16 + ["queued"] * 24
