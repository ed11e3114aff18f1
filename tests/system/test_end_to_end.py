"""A real wall and a real weather file, by command line and by API."""

import json
import re

import pytest
import requests
from celery import Celery

from tests.security.signing_in import sign_in
from tests.services import eventually
from tests.shared_files import ROOT, sample

pytestmark = pytest.mark.both_databases

IDF, EPW = "idf/ASHRAE_2005_HOF_Materials.idf", "weather/mannheim.epw"
EXAMPLES = ROOT / "fixtures" / "examples"
# Metal, air space, insulation board and gypsum board as the IDF gives them, between the surfaces of ISO 6946.
LIGHT_WALL_U = 1 / (0.04 + 0.0008 / 45.28 + 0.0508 / 0.03 + 0.15 + 0.019 / 0.16 + 0.13)


def test_a_year_by_command_line_and_by_api(installation):
    report = installation.json("library", "import", sample(IDF), sample(EPW), "--library", "Office A")
    [climate] = [item["name"] for item in report["created"] if item["kind"] == "climate"]
    inputs = {"construction": "Light Exterior Wall", "climate": climate, "absorptance": 0, "inside_temperature": 21}
    by_command = installation.json("run", "wall-simulation", "-", "--set", "azimuth=180", stdin=json.dumps(inputs))

    installation.serve_with_workers()
    api = installation.client()
    library = api.get("libraries/", name="office a")["results"][0]
    files = [("file", (sample(name).name, sample(name).read_bytes())) for name in (IDF, EPW)]
    assert api.post(f"libraries/{library['id']}/import/", files=files)["unchanged"] == report["created"]
    by_api = api.submit("wall-simulation", inputs | {"azimuth": 180}, wait=120)

    assert (by_api["status"], by_api["result_digest"]) == ("succeeded", by_command["result_digest"])
    air = [float(line.split(",")[6]) for line in sample(EPW).read_text("latin-1").splitlines()[8:]]
    values = by_api["result"]["values"]
    steady_loss = LIGHT_WALL_U * sum(21 - temperature for temperature in air) / 1000
    assert values["heat_loss"] - values["heat_gain"] == pytest.approx(steady_loss, rel=1e-6)
    assert len(by_api["result"]["tables"]["series"]["hour"]) == 8760
    assert api.get("status/")["mode"] == ("team" if installation.team_mode else "embedded")


@pytest.mark.team_mode
def test_a_year_goes_through_a_celery_task_into_the_admin(installation):
    password = installation.json("user", "add", "ada")["password"]
    report = installation.json("library", "import", sample(IDF), sample(EPW), "--library", "Own", "--user", "ada")
    [climate] = [item["name"] for item in report["created"] if item["kind"] == "climate"]
    installation.serve_with_workers()
    inputs = {"construction": "Light Exterior Wall", "climate": climate}
    run = installation.client("ada").submit("wall-simulation", inputs, wait=120)

    with Celery(broker=installation.environment["REDIS_URL"], fixups=[], set_as_current=False) as celery:
        [worker] = eventually(celery.control.inspect(timeout=2, limit=1).stats).values()
    assert worker["total"]["thermoserver.calculate"] >= 1
    cookies = sign_in(installation.address, "ada", password).cookies
    with requests.Session() as browser:
        browser.trust_env = False
        page = browser.get(f"{installation.address}/admin/runs/run/{run['id']}/change/", cookies=cookies).text
    for words in ("Own/Light Exterior Wall, version 1", f"{LIGHT_WALL_U:.4f}", run["result_digest"]):
        assert words in page


def test_the_first_start_serves_at_once_and_its_example_goes_on_after_a_stop(new_installation):
    installation = new_installation(empty=True)
    server = installation.serve("--example")
    assert re.search(r"Example: .* succeeded.*\nSign in as admin with the password \w{20}", server.output())
    eventually(lambda: "2/9" in server.output(), 200)
    [project] = installation.client().get("projects/")["results"]
    assert f"{installation.address}/admin/projects/{project['id']}/" in server.output()
    assert installation.client().get("materials/", library="Starter")["count"] >= 50
    server.terminate()
    assert server.wait() == 0
    assert re.search("Stopped before the example was finished|Example school succeeded", server.output())
    assert "Traceback" not in server.output()

    if installation.team_mode:  # test_school.py has the whole school in embedded mode
        server = installation.serve("--example")
        eventually(lambda: re.search("Example: (?!its first step)|Traceback", server.output()), 400)
        assert re.search(r"Revision A, \d+ pages, signed.*Example: .* succeeded", server.output(), re.DOTALL)
        assert installation.client().get("runs/", status="succeeded")["count"] == 8
        server.terminate()
        assert server.wait() == 0
        assert "Traceback" not in server.output()  # as of a thread that connected before the pool was there


def test_a_card_deck_gives_a_run_for_each_job(commands):
    runs = commands.json("run", "ztransfer", EXAMPLES / "two-jobs.deck")
    assert [run["status"] for run in runs] == ["succeeded"] * 2


def test_refused_input_exits_with_2_and_a_failed_run_with_1(commands):
    thickness = "construction.layers.0.thickness"
    refused = commands.command("run", "ztransfer", EXAMPLES / "cavity-wall.toml", "--set", f"{thickness}=-1", code=2)
    assert refused.stderr.startswith(f"{thickness}: Must be above 0")
    assert "Cannot read nothing.json" in commands.command("run", "probe", "nothing.json", code=2).stderr
    assert commands.json("run", "probe", "-", stdin='fault = "refuse"', code=1)["error"] == "This cannot be done."


def test_users_teams_and_the_list_of_calculators(commands):
    assert commands.json("user", "add", "ada", "--team", "Façades")["teams"] == ["Façades"]
    run = commands.json("run", "probe", "-", "--user", "ada", "--team", "Façades", stdin="x = 2")
    assert (run["owner"], run["team"]) == ("ada", "Façades")
    assert "Did you mean 'ada'" in commands.command("token", "adda", code=2).stderr
    listed = commands.command("calculators")
    assert "ztransfer" in listed.stdout
    assert "broken failed to load" in listed.stderr
    assert "W/(m²·K)" in commands.command("calculators", "ztransfer").stdout
