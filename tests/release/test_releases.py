"""The two promises, against what `make snapshot` recorded of each release."""

import argparse
import json
import subprocess
import sys
from functools import cache
from importlib.metadata import version

import pytest
from django.db.migrations.loader import MigrationLoader
from drf_spectacular.generators import SchemaGenerator

from calculators import registry
from materials import formats
from tests.installation import Client
from tests.reading import pages_of
from tests.release import interface, python_paths, team_at_work
from thermoserver import calculate
from thermoserver.backup import archive

pytestmark = pytest.mark.both_databases


def each(releases):
    return pytest.mark.parametrize("release", releases, ids=lambda path: path.name)


def needs_migrating(release):
    with (release / "backup.gz").open("rb") as file:
        return set(map(tuple, archive.check(file)["migrations"])) != set(MigrationLoader(None).graph.nodes)


RELEASES = sorted(interface.RELEASES.iterdir())
each_release = each(RELEASES)
names_now = cache(interface.names)

AS_IT_WAS = """
import sys, django
django.setup()
from thermoserver.backup import archive, restore
with open(sys.argv[1], "rb") as file:
    restore.rebuild_as_it_was(file, set(map(tuple, archive.check(file)["migrations"])))
"""


def test_this_release_has_its_snapshot():
    assert (interface.RELEASES / version("thermoserver") / "backup.gz").exists()


@each_release
def test_no_name_has_been_removed(release):
    assert interface.removed(json.loads((release / "names.json").read_bytes()), names_now()) == []


@each_release
def test_every_python_path_still_works(release):
    assert python_paths.broken(json.loads((release / "python.json").read_bytes())) == []


def test_changed_positional_arguments_would_be_noticed():
    def command(*arguments, verbs=("show",)):
        parser = argparse.ArgumentParser()
        choice = parser.add_subparsers()
        for inner in map(choice.add_parser, verbs):
            for name, count in arguments:
                inner.add_argument(name, nargs=count)
        return {"runs": list(interface.command_words(parser))}

    run, file = ("run", None), ("file", "?")
    before = command(run, file)
    assert interface.removed(before, command(("run", "?"), file, ("more", "*"), verbs=("show", "new"))) == []
    assert interface.removed(command(run), command(run, verbs=("show", "new"))) == []
    assert "runs: show <1 run>" in interface.removed(before, command(file, run))
    assert "runs: show <2 file>" in interface.removed(before, command(run))
    assert "runs: show <2 file> takes 0" in interface.removed(before, command(run, ("file", None)))
    assert interface.removed(before, command(run, file, ("more", None))) == ["runs: show demands <3 more>"]


@pytest.mark.parametrize(
    ("verdict", "difference", "stands"),
    [
        ("newer_version", 1e-9, True),
        ("newer_version", 1e-5, False),
        ("newer_version", None, False),  # recalculating failed
        ("intact", None, False),
        ("damaged", None, False),
    ],
)
def test_a_newer_version_must_give_the_old_numbers(verdict, difference, stands):
    assert team_at_work.stands({"verdict": verdict, "largest_difference": difference}, has_result=True) is stands


def test_a_removed_route_or_calculator_would_be_noticed(monkeypatch):
    before, schema = names_now(), SchemaGenerator().get_schema(public=True)
    del schema["paths"]["/api/v1/runs/{id}/cancel/"]
    del schema["components"]["schemas"]["Run"]["properties"]["result_digest"]
    body = schema["paths"]["/api/v1/runs/"]["post"]["requestBody"]["content"]["application/json"]["schema"]
    schema["components"]["schemas"][body["$ref"].rpartition("/")[2]]["required"].append("title")
    monkeypatch.setattr(SchemaGenerator, "get_schema", lambda *_, **__: schema)
    monkeypatch.setattr(registry, "available", dict)
    assert {
        "POST /api/v1/runs/{id}/cancel/: 200",
        "GET /api/v1/runs/{id}/: 200.result_digest",
        "POST /api/v1/runs/: body.title?",
        "ztransfer inputs: construction.layers.*.thickness",
        "ztransfer results: modes.rate [1/s]",
    } <= set(interface.removed(before, interface.names()))


@each_release
def test_its_backup_opens_whole(release, installation):
    installation.command("restore", release / "backup.gz")
    assert_opens_whole(release, installation)


@each([release for release in RELEASES if needs_migrating(release)])
def test_its_database_opens_whole(release, new_installation):
    """Restoring migrates a copy on SQLite, so only this takes PostgreSQL through the migrations with rows in it."""
    installation = new_installation(empty=True)
    environment = installation.environment | {"DJANGO_SETTINGS_MODULE": "thermoserver.settings"}
    subprocess.run([sys.executable, "-c", AS_IT_WAS, release / "backup.gz"], env=environment, check=True)
    if installation.team_mode:
        installation.command("migrate")
    try:
        assert_opens_whole(release, installation)
    finally:
        installation.stop()


@each_release
def test_its_library_file_is_read_whole(release):
    wall = calculate("u-value", {"construction": "Tuff wall"}, records=[release / "library.json"])
    assert wall.values["u_value"] == pytest.approx(1 / (0.13 + 0.24 / 0.7 + 2 + 0.04))
    assert "Größe 1,5 m² 🧱" in [record.notes for record in formats.read(release / "library.json")]


@pytest.mark.slow
@each([release for release in RELEASES if (release / "package.pdf").exists()])
def test_its_package_still_verifies(release):
    command = [sys.executable, "-m", "thermoserver", "verify", release / "package.pdf", "--json"]
    found = json.loads(subprocess.run(command, capture_output=True).stdout)
    assert (found["faults"], len(found["runs"])) == ([], 4)
    assert [finding for finding in found["runs"] if not team_at_work.stands(finding, has_result=True)] == []


def assert_opens_whole(release, installation):
    seen = json.loads((release / "seen.json").read_bytes())
    installation.serve("--workers", 0)
    api = Client(installation, seen.pop("token"))
    team_at_work.assert_whole(installation, api, seen)
    [climate] = api.get("climates/", library="Starter", search="Miami")["results"]
    [brick] = api.get("materials/", library="Starter", name="Brick")["results"]
    assert (len(climate["vapour_pressure"]), brick["vapour_resistance_factor"]) == (12, 10)
    [before_the_correction] = api.get("runs/", tag="east")["results"]
    [source] = api.get(f"runs/{before_the_correction['id']}/")["changed_sources"]
    assert source["name"] == "Office/Tuff"
    first, _ = pages_of(api.request("GET", f"runs/{before_the_correction['id']}/export/pdf/").content)
    assert all(part in first for part in ("OUT OF DATE", "Tuff 240 0.8", "Issued by ada"))
