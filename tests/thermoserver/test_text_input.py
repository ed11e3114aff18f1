"""One job of a calculator's own text, by the command and the API."""

import json

import pytest

from calculators import InputError, registry
from tests.calculators.room.idf_texts import SIDES, study, surfaces
from thermoserver.runs.models import Run
from thermoserver.runs.text_input import kept_warnings

READ = "/api/v1/calculators/room/read/"
TWO_ZONES = study(
    "Zone, Hall; ZoneMixing, Draught, Hall;" + surfaces({f"{n}2": s for n, s in SIDES.items()}, zone="Hall")
)


def test_the_api_lists_the_jobs_and_reads_the_one_that_is_named(api, client, ada):
    def read(**body):
        return api(ada).post(READ, body, format="json")

    assert read(text=TWO_ZONES).json() == {"titles": ["Study", "Hall"], "job": None}
    job = read(text=TWO_ZONES, job="hall").json()["job"]
    assert job == read(text=TWO_ZONES, job="2").json()["job"]
    assert (job["title"], job["inputs"]["box"]["length"], job["needs"][0]["field"]) == ("Hall", 8, "climate")
    assert "Draught" in job["warnings"][0]["message"]
    assert read(text=study()).json()["job"]["title"] == "Study"
    assert (
        "no zone 'Kitchen'. It has 'Study', 'Hall'"
        in read(text=TWO_ZONES, job="Kitchen").json()["errors"][0]["message"]
    )
    assert read(text="Zone, A").json()["errors"][0]["field"] == "line 1"
    assert api(ada).post(READ.replace("room", "window"), {"text": "x"}, format="json").status_code == 400
    assert client.post(READ).status_code == 401


def test_the_command_says_how_to_add_what_the_text_cannot_hold(commands):
    refusal = commands.command("run", "room", "-", stdin=TWO_ZONES, code=None)
    assert refusal.returncode
    assert refusal.stderr.count("Give it with --set climate=NAME") == 1
    assert (
        "Did you mean 'Hall'" in commands.command("run", "room", "-", "--job", "Hal", stdin=TWO_ZONES, code=None).stderr
    )


def test_a_zone_that_is_refused_is_named(commands):
    arguments = "--set", "climate=Greensboro, North Carolina", "--set", "time_step=7"
    assert "zone 'Study'" in commands.command("run", "room", "-", *arguments, stdin=TWO_ZONES, code=None).stderr


@pytest.mark.slow
def test_the_command_runs_one_job_and_keeps_its_warnings(commands):
    (run,) = commands.json(
        "run", "room", "-", "--job", "Hall", "--set", "climate=Greensboro, North Carolina", stdin=TWO_ZONES
    )
    assert (run["title"], run["status"]) == ("Hall", "succeeded")
    assert any("Draught" in warning["message"] for warning in Run.objects.get().result["warnings"])


@pytest.mark.slow
def test_zones_that_are_no_room_do_not_stop_the_others(commands):
    lid = surfaces({"lid": next(iter(SIDES.values()))}, zone="Shaft")
    arguments = "--json", "--set", "climate=Greensboro, North Carolina"
    done = commands.command("run", "room", "-", *arguments, stdin=study(f"Zone, Void; Zone, Shaft;{lid}"), code=1)
    assert [(run["title"], run["status"]) for run in json.loads(done.stdout)] == [("Study", "succeeded")]
    assert "No run for zone 'Void'" in done.stderr
    assert "No run for zone 'Shaft'" in done.stderr


def test_a_form_sends_back_only_its_calculators_warnings():
    room = registry.get("room")
    sent = '[{"code": "%s", "message": "A\\u0000B", "level": "note"}]'
    assert [warning.message for warning in kept_warnings(room, sent % "idf_assumed")] == ["A B"]
    assert kept_warnings(room, sent % "record_gone") == kept_warnings(room, "") == []
    with pytest.raises(InputError, match="text_warnings"):
        kept_warnings(room, "[1]")
