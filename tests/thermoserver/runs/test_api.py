import pytest
from django.core.management import call_command

from calculators import registry
from thermoserver.api.shapes import RunListSerializer, RunSerializer
from thermoserver.runs.models import Run

pytestmark = pytest.mark.both_databases

RUNS = "/api/v1/runs/"


def test_the_api_needs_a_valid_token_and_the_health_check_none(client, api, ada):
    assert client.get(RUNS).status_code == 401
    assert client.get(RUNS, HTTP_AUTHORIZATION="Token \xff\x00").status_code == 401
    assert client.get("/healthz").json() == {"status": "ok"}
    signed_in = api(ada)
    assert signed_in.get(RUNS).status_code == 200
    ada.is_active = False
    ada.save()
    assert signed_in.get(RUNS).status_code == 401


def test_a_run_is_private_to_its_owner_and_team(api, pages, queued, ada, ben, eve):
    private, shared = queued(), queued(team="façades")
    for user, visible in ((ada, {private, shared}), (ben, {shared}), (eve, set())):
        assert {run["id"] for run in api(user).get(RUNS).json()["results"]} == {str(run.pk) for run in visible}
        for run in (private, shared):
            expected = 200 if run in visible else 404
            assert api(user).get(f"{RUNS}{run.pk}/").status_code == expected
            assert pages(user).get(f"/admin/runs/run/{run.pk}/change/").status_code == expected
    assert api(eve).post(f"{RUNS}{shared.pk}/cancel/").status_code == 404


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ('{"calculator": "probe", "inputs": {"x": NaN, "seconds": "1 m", "y": 1}}', {"x", "seconds", "y"}),
        ('{"calculator": "probe", "inputs": {"x": 1e999, "material": "Unobtainium"}}', {"x", "material"}),
        ('{"calculator": "probe", "inputs": {"material": "a\\u0000\\ud800"}}', {"material"}),
        ('{"calculator": "probe", "inputs": {}, "team": "Others"}', {"team"}),
        ('{"calculator": "probe", "inputs": [], "title": "\\u0000"}', {"inputs", "title"}),
        ('{"calculator": "broken", "inputs": {}}', {"calculator"}),
        ('{"calculator": "prob", "inputs": {}}', {"calculator"}),
        ("[" * 100_000, {""}),
        ("[]", {""}),
    ],
    ids=range(9),
)
def test_bad_input_is_refused_by_name_and_nothing_is_stored(api, ada, probes, body, named):
    reply = api(ada).post(RUNS, body, content_type="application/json")
    assert reply.status_code == 400
    assert {error["field"] for error in reply.json()["errors"]} == named
    assert not Run.objects.exists()


def test_a_repeated_key_gives_the_same_run_to_the_same_user(api, ada, ben, probes):
    def post(user, x):
        return api(user).post(RUNS, {"calculator": "probe", "inputs": {"x": x}}, HTTP_IDEMPOTENCY_KEY="k")

    assert post(ada, 1).json()["id"] == post(ada, 1).json()["id"] != post(ben, 1).json()["id"]
    assert post(ada, 2).status_code == 409


def test_lists_are_filtered_and_paged(api, ada, queued, work):
    work(queued(x=2), queued(x=3), queued(fault="refuse"))
    page = api(ada).get(RUNS, {"status": "succeeded", "page_size": 1}).json()
    assert (page["count"], page["results"][0]["values"]["square"]) == (2, 9)
    assert api(ada).get(page["next"]).json()["results"][0]["inputs"] == {"x": 2}


def test_a_broken_plugin_is_reported_and_the_others_serve(api, ada, probes):
    assert "ModuleNotFoundError" in api(ada).get("/api/v1/status/").json()["broken_calculators"]["broken"]
    assert "x" in api(ada).get("/api/v1/calculators/probe/").json()["input_schema"]["properties"]


def test_a_run_still_shows_when_its_plugin_is_gone(api, pages, ada, queued, work, probes):
    run = work(queued(x=7))
    probes.uninstall()
    assert "probe" not in registry.available()
    assert api(ada).get(f"{RUNS}{run.pk}/").json()["result"]["values"]["square"] == 49
    page = pages(ada).get(f"/admin/runs/run/{run.pk}/change/").text
    assert "49.00" in page
    assert "Multiplies x by itself." in page


def test_the_openapi_schema_is_valid(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/runs/{id}/cancel/" in (tmp_path / "schema.yaml").read_text()


def test_a_run_s_json_has_the_keys_that_the_schema_documents(api, ada, queued, work):
    run, client = work(queued()), api(ada)
    assert list(client.get(f"/api/v1/runs/{run.pk}/").json()) == list(RunSerializer().fields)
    assert list(client.get("/api/v1/runs/").json()["results"][0]) == list(RunListSerializer().fields)


def test_a_project_is_found_in_any_case(api, ada, probes):
    client = api(ada)
    for project in ("Hospital Øst", "HOSPITAL ØST", "Hospital Øst II"):
        client.post("/api/v1/runs/", {"calculator": "probe", "inputs": {}, "project": project})
    counts = [
        client.get("/api/v1/runs/", {"project": name}).json()["count"] for name in ("hospital øst", "Hospital Øst")
    ]
    assert counts == [2, 2]
