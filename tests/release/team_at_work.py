"""A little of everything that a server stores, and a way to tell whether another server holds the same."""

import re

from tests.security.signing_in import sign_in

PASSWORD = "only for the tests"
TUFF = {"name": "Tuff", "conductivity": 0.8, "density": 1800, "specific_heat": 840, "notes": "Größe 1,5 m² 🧱"}
WALL = {"construction": {"layers": [{"material": "Tuff", "thickness": "240 mm"}, {"resistance": 2}]}}
_TOLERANCE = 1e-6
_FINISHED = ("succeeded", "failed", "cancelled")
# These tell of today's libraries and queue, not of what was stored.
_LIVE = {"changed_sources", "progress"}


def fill(installation, more_runs=(), *, with_package=False):
    """Leaves the server running without a worker, and one run queued. Returns the client of the user ada."""
    installation.command("user", "add", "ada", "--team", "Façades", "--password-stdin", stdin=PASSWORD)
    worker = installation.worker()
    installation.serve("--workers", 0)
    api = installation.client("ada", "--days", 36_500)
    library = api.post("libraries/", {"name": "Office", "team": "Façades"}, 201)
    api.post(f"libraries/{library['id']}/shares/", {"user": "admin", "right": "view"}, 201)
    tuff = api.post("materials/", TUFF | {"library": "Office"}, 201)
    api.post("constructions/", WALL["construction"] | {"name": "Tuff wall", "library": "Office"}, 201)
    gone = api.post("materials/", TUFF | {"library": "Office", "name": "Gone"}, 201)
    api.request("DELETE", f"materials/{gone['id']}/").raise_for_status()

    run = api.post("runs/?wait=120", {"calculator": "ztransfer", "inputs": WALL, "team": "Façades"}, 202)
    api.post(f"runs/{run['id']}/comments/", {"text": "Agrees with the drawing."}, 201)
    api.request("PATCH", f"runs/{run['id']}/cover/", json={"tags": ["east"], "issued": True}).raise_for_status()
    correction = {"conductivity": 0.7, "reason": "Measured"}
    api.request("PATCH", f"materials/{tuff['id']}/", json=correction).raise_for_status()
    study = {"calculator": "ztransfer", "inputs": WALL, "vary": {"construction.layers.1.resistance": [1, 2, -1]}}
    ended = [run, api.post("studies/?wait=120", study, 202)]
    source = api.submit("u-value", {"construction": "Tuff wall"}, wait=120)
    layer = {"material": "Tuff", "thickness": {"from_run": source["id"], "value": "thickness"}}
    ended += [source, api.submit("u-value", {"construction": {"layers": [layer]}}, wait=120)]
    ended += [api.submit(calculator, inputs, wait=300) for calculator, inputs in more_runs]
    assert [run["status"] for run in ended] == ["succeeded"] * len(ended)
    if with_package:
        _issue_a_package(installation, api, source)

    worker.terminate()
    worker.wait()
    api.post(f"runs/{api.submit('ztransfer', WALL)['id']}/cancel/")
    api.submit("ztransfer", WALL | {"time_step": 1800})
    return api


def _issue_a_package(installation, api, source):
    """Of a linked run, and of a study of each method that does not list its cases."""
    project = api.post("projects/", {"name": "École", "number": "27-014", "client": "The town"}, 201)
    api.post(f"projects/{project['id']}/members/", {"user": "admin", "role": "engineer"}, 201)
    layer = {"material": "Tuff", "thickness": {"from_run": source["id"], "value": "thickness"}}
    wall = {"calculator": "u-value", "project": "École", "inputs": {"construction": {"layers": [layer]}}}
    thickness = "construction.layers.0.thickness"
    plans = {
        "seek": {"input": thickness, "between": [0.1, 1], "value": "u_value", "target": 1, "step": 0.05},
        "uncertain": {"inputs": {thickness: {"normal": {"mean": 0.3, "sd": 0.01}}}, "samples": 32},
        "optimise": {
            "inputs": {thickness: {"between": [0.1, 1]}},
            "minimise": "thickness",
            "subject_to": {"u_value": {"at_most": 1}},
        },
    }
    runs = [api.post("runs/?wait=120", wall, 202)]
    runs += [api.post("studies/?wait=120", wall | {method: plan}, 202) for method, plan in plans.items()]
    for run in runs:
        installation.command("runs", "accept", run["id"], "--user", "admin")
    package = api.post(f"projects/{project['id']}/packages/?wait=120", {"title": "Tender"}, 202)
    assert package["status"] == "succeeded", package


def seen_by(api):
    """By route, what the API shows of it all."""
    routes = ["teams/"]
    for kind in ("runs", "studies"):
        routes += [f"{kind}/{run['id']}/" for run in api.get(f"{kind}/", status=_FINISHED)["results"]]
    [library] = api.get("libraries/", name="Office")["results"]
    routes += [f"libraries/{library['id']}/{end}" for end in ("", "shares/", "history/", "changes/")]
    routes += [f"{kind}/{each['id']}/" for kind in ("projects", "packages") for each in api.get(f"{kind}/")["results"]]
    for kind in ("materials", "constructions"):
        routes += [f"{kind}/{record['id']}/" for record in api.get(f"{kind}/", library="Office")["results"]]
    return {route: {key: value for key, value in api.get(route).items() if key not in _LIVE} for route in routes}


def assert_whole(installation, api, seen):
    """`installation` is serving, and has restored what `seen_by` saw."""
    for route, before in seen.items():
        _assert_holds(api.get(route), before, route)
    findings = installation.json("verify", code=None)
    assert len(findings) > sum(bool(re.match("runs|studies", route)) for route in seen)
    succeeded = {shown["id"] for shown in seen.values() if shown.get("status") == "succeeded" and "calculator" in shown}
    assert succeeded <= {finding["run"] for finding in findings}
    assert [finding for finding in findings if not stands(finding, finding["run"] in succeeded)] == []
    assert sign_in(installation.address, "ada", PASSWORD).status_code == 302


def stands(finding, has_result):
    """A result must have been calculated again, to the same numbers. A newer version of its plugin is no excuse."""
    if finding["verdict"] == "intact":
        return not has_result
    difference = finding["largest_difference"]
    return finding["verdict"] in ("verified", "newer_version") and difference is not None and difference <= _TOLERANCE


def _assert_holds(now, before, path):
    """A later release may add keys."""
    if isinstance(before, dict):
        for key, value in before.items():
            _assert_holds(now[key], value, f"{path} {key}")
    elif isinstance(before, list):
        for index, pair in enumerate(zip(now, before, strict=True)):
            _assert_holds(*pair, f"{path} {index}")
    else:
        assert now == before, path
