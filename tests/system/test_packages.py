"""A package through real workers, in this run's mode."""

import gzip

import pytest

from tests.services import eventually

pytestmark = pytest.mark.both_databases


def test_a_package_outlives_its_worker_and_its_server(installation, new_installation):
    installation.environment["THERMOSERVER_LEASE_SECONDS"] = "2"
    doomed = installation.worker()
    installation.serve("--workers", 0)
    api = installation.client()
    project = api.post("projects/", {"name": "School", "independent_check": False}, 201)["id"]
    body = {"calculator": "probe", "inputs": {}, "project": "School"}
    runs = [api.post("runs/?wait=120", body, 202)["id"] for _ in range(3)]
    route = f"packages/{api.post(f'projects/{project}/packages/', {'runs': runs}, 202)['id']}/"
    eventually(lambda: api.get(route)["status"] == "running")
    doomed.kill()
    installation.worker()
    package = api.get(route, wait=200)
    assert package["status"] == "succeeded", package["error"]
    pdf = api.request("GET", f"{route}export/pdf/").content

    installation.command("backup", backup := installation.home / "backup.gz")
    secret = (installation.home / "signing-key.pem").read_bytes().splitlines()[2]
    assert secret not in gzip.decompress(backup.read_bytes())
    (other := new_installation()).command("restore", backup)
    other.command("package", "School", "a.pdf", "--stored")
    assert (other.home / "a.pdf").read_bytes() == pdf
    assert f"{package['key']}, which this server does not know" in other.command("verify").stdout
