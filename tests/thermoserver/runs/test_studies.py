import json
import threading

import pytest

from calculators import InputError, registry
from materials import starter
from tests.records import BRICK, new_library, put
from tests.records import EXAMPLES as RECORDS
from thermoserver.queue import endings
from thermoserver.queue.execute import execute
from thermoserver.queue.state import progress_of
from thermoserver.runs.models import Job, Run, StoredBatch
from thermoserver.sandbox.supervisor import Supervisor
from thermoserver.studies.changes import with_changes

pytestmark = pytest.mark.both_databases

FOAM = {"conductivity": 0.04, "density": 30, "specific_heat": 1400}
WALL = {"construction": {"layers": [{"material": BRICK, "thickness": 0.2}, {"material": FOAM, "thickness": 0.1}]}}
THICKNESS = "construction.layers.1.thickness"
OTHER_RESISTANCES = 0.04 + 0.2 / 0.8 + 0.13
EXAMPLES = sorted((starter.fixtures_folder() / "examples" / "studies").glob("*"))


def cases(run):
    return run.result["tables"]["cases"]


def test_a_grid_has_a_row_for_each_case_with_records_and_units(studied, work, ada):
    library = new_library(ada)
    tuff = put(ada, library, "Tuff")
    put(ada, library, "Foam", FOAM)
    study = studied(vary={"material": ["Tuff", "Foam"], "x": {"from": 1, "to": 2, "steps": 3}, "seconds": ["1 ms"]})
    put(ada, library, "Tuff", BRICK | {"conductivity": 9}, row=tuff)
    assert cases(work(study)) == {
        "material": ["Tuff"] * 3 + ["Foam"] * 3,
        "x": [1, 1.5, 2] * 2,
        "seconds": [0.001] * 6,
        "square": [1, 2.25, 4] * 2,
        "conductivity": [0.8] * 3 + [0.04] * 3,
        "warnings": [""] * 6,
        "error": [None] * 6,
    }
    assert [assumption["input"] for assumption in study.result["assumptions"]] == ["fault"]
    assert not StoredBatch.objects.exists()


def test_a_part_of_a_named_record_varies(studied, work, ada):
    put(ada, new_library(ada), "Tuff")
    study = work(studied(vary={"material.conductivity": [1, 2], "material": ["Tuff"]}))
    assert cases(study)["conductivity"] == [1, 2]


def test_a_refused_case_is_a_row_and_warnings_reach_charts_and_exports(studied, work, api, ada):
    study = work(studied(vary={"x": [-1, 2, 200], "material": [None, "Unobtainium"]}))
    assert cases(study)["square"] == [None, None, 4, None, 40_000, None]
    assert cases(study)["error"][0].startswith("x: Must be at least 0")
    assert "There is no material called 'Unobtainium'" in cases(study)["error"][3]
    assert cases(study)["warnings"] == ["", "", "", "", "large", ""]
    assert [warning["code"] for warning in study.result["warnings"]] == ["refused_cases", "large"]
    flags = study.result["layout"]["charts"][0]["series"][-1]
    assert [cell for cell in study.result["tables"][flags["table"]][flags["y"]] if cell] == [40_000]
    assert ",large," in api(ada).get(f"/api/v1/studies/{study.pk}/export/csv/").content.decode()


def test_a_shared_study_gives_no_hint_of_private_records(studied, work, ada):
    put(ada, new_library(ada), "Zeolite foam")
    private, shared = (studied(vary={"material": [None, "Zeolit foam"]}, team=team) for team in (None, "Façades"))
    work(private, shared)
    assert "Zeolite" in cases(private)["error"][1]
    assert "Zeolite" not in shared.output.text


def test_a_case_that_kills_its_process_costs_the_others_nothing(studied, work):
    named = [{"name": f"n{x}", "set": {"x": x, "fault": "die" if x == 4 else "none"}} for x in range(20)]
    study = work(studied(cases=named))
    assert cases(study)["square"] == [None if x == 4 else x**2 for x in range(20)]
    assert "3 attempts" in cases(study)["error"][4]


def test_a_search_goes_on_over_several_jobs(studied, work):
    goal = {"input": "x", "between": [0, 9], "value": "square", "target": 2}
    study = work(studied(inputs={"seconds": 0.15}, seek=goal))
    assert study.output.seconds > 3
    assert study.result["values"]["solution"] == pytest.approx(2**0.5)


def test_after_a_crash_only_unfinished_chunks_are_redone(studied, claim, work, monkeypatch, tmp_path):
    monkeypatch.setenv("PROBE_TALLY", str(tmp_path / "tally"))
    study = studied(vary={"x": list(range(32))})
    with Supervisor() as supervisor:
        for _ in range(8):
            execute(claim(), supervisor, threading.Event())
    assert progress_of(study)["fraction"] == 0.5
    endings.lose(claim(), "its worker died")
    work(study)
    assert sorted(map(int, (tmp_path / "tally").read_text().split())) == list(range(32))
    assert study.result["values"]["case_count"] == 32


def test_a_slow_chunk_makes_way_for_a_run(studied, queued, claim, work, ben):
    study = studied(inputs={"seconds": 0.6}, vary={"x": list(range(160))})
    with Supervisor() as supervisor:
        job = claim()
        run = queued(ben, calculator="slow-probe")
        execute(job, supervisor, threading.Event())
    assert len(json.loads(StoredBatch.objects.get().text)["rows"]) < job.case_count
    assert sum(study.jobs.values_list("case_count", flat=True)) > 150
    assert claim().run_id == run.pk
    endings.cancel(study)
    assert not (study.jobs.exists() or StoredBatch.objects.exists())


def test_a_search_makes_way_for_a_run_and_tries_no_case_twice(
    studied, queued, claim, child, work, monkeypatch, tmp_path
):
    monkeypatch.setenv("PROBE_TALLY", str(tmp_path / "tally"))
    study = studied(inputs={"seconds": 0.1}, seek={"input": "x", "between": [0, 9], "value": "square", "target": 6})
    job = claim()
    run = queued(x=100)
    execute(job, child(), threading.Event())
    assert (job.queue, study.jobs.get().kind) == ("long", "search")
    assert work(run, study).finished < study.finished
    assert study.result["values"]["solution"] == pytest.approx(6**0.5)
    assert (tmp_path / "tally").read_text().split().count("9") == 1


def test_two_numbers_give_lines_and_a_heat_map(studied, work):
    vary = {THICKNESS: ["50 mm", "4 in", 0.2], "construction.layers.0.thickness": [0.1, 0.2, 0.3]}
    study = work(studied(calculator="ztransfer", inputs=WALL, vary=vary, plot=["u_value"]))
    expected = [1 / (0.17 + brick / 0.8 + foam / 0.04) for foam in (0.05, 0.1016, 0.2) for brick in (0.1, 0.2, 0.3)]
    assert cases(study)["u_value"] == pytest.approx(expected)
    assert [chart["series"][0]["mark"] for chart in study.result["layout"]["charts"]] == ["line", "cells"]


def test_seek_finds_the_insulation_for_a_u_value(studied, work):
    def seek(low, high):
        goal = {"input": THICKNESS, "between": [low, high], "value": "u_value", "target": "0.15 W/m²K"}
        return studied(calculator="ztransfer", inputs=WALL, seek=goal)

    found, missed = seek("10 mm", 1), seek(0.01, 0.1)
    work(found, missed)
    assert found.result["values"]["solution"] == pytest.approx(0.04 * (1 / 0.15 - OTHER_RESISTANCES))
    assert found.result["values"]["u_value"] == pytest.approx(0.15)
    assert "not bracketed" in missed.error
    for thickness in (0.01, 0.1):
        assert f"{1 / (OTHER_RESISTANCES + thickness / 0.04):.6g}" in missed.error


@pytest.mark.parametrize(
    ("plan", "field"),
    [
        ({}, ""),
        ({"vary": {"x": [1]}, "cases": [{"name": "a"}]}, ""),
        ({"vary": {"xx": [1]}}, "vary.xx"),
        ({"cases": [{"name": "a"}, {"name": "a", "set": {"x": 2}}]}, "cases.1.name"),
        ({"vary": {"x": []}}, "vary.x"),
        ({"vary": {"x": [1, float("nan")]}}, "vary.x.1"),
        ({"vary": {"x": {"from": 1, "to": 2, "steps": 0}}}, "vary.x.steps"),
        ({"vary": {"fault": {"from": 1, "to": 2, "steps": 2}}}, "vary.fault"),
        ({"vary": {"x": list(range(101)), "seconds": list(range(100))}}, "vary"),
        ({"vary": {"x": [1, 2]}, "inputs": {"seconds": "3 kg"}}, "seconds"),
        ({"vary": {"x": [1]}, "plot": ["cube"]}, "plot.0"),
        ({"cases": [{"name": "a", "set": {"y": 1}}]}, "cases.0.set.y"),
        ({"seek": {"input": "x", "between": [0, 1], "value": "cube", "target": 1}}, "seek.value"),
        ({"seek": {"input": "fault", "between": [0, 1], "value": "square", "target": 1}}, "seek.input"),
        ({"seek": {"input": "x", "between": [1, -1], "value": "square", "target": 1}}, "x"),
    ],
)
def test_a_bad_plan_is_refused_by_name(studied, plan, field):
    with pytest.raises(InputError) as refusal:
        studied(**plan)
    assert [problem.field for problem in refusal.value.problems] == [field]
    assert not Run.objects.exists()


def test_a_case_opens_as_a_full_run_with_the_study_s_records(api, ada, probes, work):
    library = new_library(ada)
    tuff = put(ada, library, "Tuff")
    put(ada, library, "Foam", FOAM)
    client = api(ada)
    body = {"calculator": "probe", "inputs": {}, "vary": {"material": ["Foam", "Tuff"], "x": [2, 3]}}
    study = client.post("/api/v1/studies/", body).json()
    put(ada, library, "Tuff", BRICK | {"conductivity": 9}, row=tuff)
    opened = client.post(f"/api/v1/studies/{study['id']}/cases/3/").json()
    work()
    run = client.get(f"/api/v1/runs/{opened['id']}/").json()
    assert run["values"] == {"square": 9, "conductivity": 0.8}
    assert [(record["name"], record["version"]) for record in run["records"]] == [("Tuff", 1)]
    assert client.post(f"/api/v1/studies/{study['id']}/cases/4/").status_code == 400
    assert [[r["id"] for r in client.get(f"/api/v1/{route}/").json()["results"]] for route in ("runs", "studies")] == [
        [run["id"]],
        [study["id"]],
    ]


def test_a_study_is_shared_out_among_processes_by_the_command(installation):
    document = {"calculator": "probe", "inputs": {}, "vary": {"x": {"from": 0, "to": 9999, "steps": 10_000}}}
    study = installation.json("study", "-", "--workers", 2, stdin=json.dumps(document))
    assert study["result"]["tables"]["cases"]["square"] == [x**2 for x in range(10_000)]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_example_studies_are_accepted_and_their_first_chunk_calculates(studied, claim, supervisor, path):
    study = studied(**json.loads(path.read_text()))
    execute(claim(), supervisor, threading.Event())
    while not study.tabulates_cases and (step := claim()):
        execute(step, supervisor, threading.Event())
        if step.step.is_of_a_round:
            break
    study.refresh_from_db()
    rows = [row for batch in study.batches.all() for row in json.loads(batch.text).get("rows", ())]
    assert (rows and not any("error" in row for row in rows)) or study.status == "succeeded"
    assert not Job.objects.exclude(failures=0).exists()


@pytest.fixture(scope="module")
def supervisor():
    with Supervisor() as shared:
        yield shared


def test_a_part_of_a_default_record_varies(studied, work):
    store = {"climate": RECORDS["climate"], "house_ua": 100, "store": {"radius": 5}}
    storage = registry.get("storage")
    ground = storage.validate(store).ground.model_dump()
    implied, spelled = (
        studied(calculator="storage", inputs=inputs, vary={"ground.conductivity": [1, 2]})
        for inputs in (store, store | {"ground": ground})
    )
    work(implied, spelled)
    assert cases(implied) == cases(spelled)
    assert cases(implied)["error"] == [None, None]
    assert implied.input.resolved["ground"]["source"].endswith("(changed: conductivity)")
    assert with_changes(storage, store, {f"ground.{name}": value for name, value in BRICK.items()})["ground"] == BRICK


def test_a_case_without_the_plotted_column_keeps_its_values(studied, work):
    stone = {"construction": {"layers": [{"material": BRICK, "thickness": 0.5}]}}
    study = work(
        studied(calculator="ztransfer", inputs=stone, vary={"time_step": [7200, 60]}, plot=["coefficients.cross"])
    )
    assert cases(study)["u_value"] == pytest.approx([1 / (0.17 + 0.5 / 0.8)] * 2)
    assert cases(study)["warnings"] == ["", "ill_conditioned, not_plotted"]
    assert len(set(study.result["tables"]["coefficients_cross"]["case"])) == 1
