"""Schemathesis against a live server that holds some of everything. THERMOSERVER_FUZZ multiplies the effort."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.release import team_at_work

pytestmark = pytest.mark.both_databases

EXAMPLES = 3 * int(os.environ.get("THERMOSERVER_FUZZ", 1))
NAMES = {"calculator": "probe", "library": "Office", "user": "admin", "team": "Façades"}
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]


def own_ids(api):
    """By the route's first word. Without them, nearly every request would end as a 404."""
    ids = {kind: api.get(f"{kind}/")["results"][-1]["id"] for kind in ("runs", "studies", "teams")}
    ids["projects"] = api.post("projects/", {"name": "Fuzzed"}, 201)["id"]
    project = api.post("projects/", {"name": "Issued", "independent_check": False}, 201)["id"]
    finished = api.get("studies/")["results"][0]["id"]
    api.request("PATCH", f"runs/{finished}/cover/", json={"project": "Issued"}).raise_for_status()
    ids["packages"] = api.post(f"projects/{project}/packages/", {"runs": [finished]}, 202)["id"]
    ids["libraries"] = api.get("libraries/", name="Office")["results"][0]["id"]
    for kind in (
        "materials",
        "constructions",
        "glass-types",
        "glazings",
        "frames",
        "blinds",
        "fluids",
        "climates",
        "collectors",
    ):
        original = api.get(f"{kind}/", library="Starter")["results"][0]["id"]
        ids[kind] = api.post(f"{kind}/{original}/copy/", {"library": "Office", "name": "Own"}, 201)["id"]
    days = {"library": "Office", "name": "Own", "heating": {"month": 1, "temperature": -12}}  # the starter has none
    ids["design-days"] = api.post("design-days/", days, 201)["id"]
    return ids | {"records": ids["collectors"]}


def test_no_request_gets_a_server_error_or_a_reply_outside_the_schema(installation):
    api = team_at_work.fill(installation)
    ids = own_ids(api)
    document = api.session.get(f"{installation.address}/api/schema/?format=json").json()
    operations = [found.ok() for found in schemathesis.openapi.from_dict(document).get_all_operations()]
    # Deletions come last, and those of the library and the project are the last of all.
    operations.sort(
        key=lambda op: (op.method.upper() == "DELETE", op.path.endswith(("libraries/{id}/", "projects/{id}/")))
    )
    assert "calculator" in document["components"]["schemas"]["RunRequest"]["properties"]
    failures, answered = [], set()

    def probe(operation):
        modes = [operation.as_strategy(generation_mode=mode) for mode in GenerationMode]

        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(st.one_of(modes), st.sampled_from([True, False]))
        def send(case, use_names):
            if "id" in case.path_parameters:
                case.path_parameters["id"] = ids[operation.path.split("/")[3]]
            case.query.pop("wait", None)  # no worker is running
            if isinstance(case.body, dict) and use_names:
                case.body |= {key: name for key, name in NAMES.items() if key in case.body}
            reply = case.call(installation.address, api.session, {"Authorization": f"Token {api.token}"}, timeout=300)
            if reply.status_code < 300:
                answered.add(operation.label)
            case.validate_response(reply, checks=CHECKS)

        send()

    for operation in operations:
        try:
            probe(operation)
        except (Exception, BaseExceptionGroup) as failure:
            failures.append(f"{operation.label}: {getattr(failure, 'exceptions', failure)!r}"[:2000])
    if failures:
        pytest.fail("\n\n".join(failures) + installation.processes[-1].output()[-5000:], pytrace=False)
    print(f"{len(answered)} of {len(operations)} operations gave a success")
    assert len(answered) > len(operations) / 2
