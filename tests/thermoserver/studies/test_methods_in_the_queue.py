"""`uncertain` and `optimise` as studies like any other: queued, shown, exported, verified and re-run."""

import copy
import re
import threading

import pytest

from calculators import InputError
from tests.reading import fetch, pages_of, workbook
from tests.records import BRICK, new_library, put
from tests.studying import codes, row
from thermoserver.audit import cases, rerun, verify
from thermoserver.audit.affected import Affected
from thermoserver.audit.reproduction import Calculation, reproduce
from thermoserver.display.comparison import compare
from thermoserver.display.listing import outcome_of
from thermoserver.display.study_view import cases_of, view_of
from thermoserver.display.vega import first_chart_spec
from thermoserver.queue import endings
from thermoserver.queue.execute import execute
from thermoserver.queue.state import progress_of
from thermoserver.runs.models import Run, StoredBatch
from thermoserver.runs.submit import accept

pytestmark = pytest.mark.both_databases

MATERIAL, THICKNESS = "construction.layers.1.material", "construction.layers.1.thickness"
LAYERS = [{"material": "Brick", "thickness": 0.2}, {"material": "Wool", "thickness": 0.1}]
THINNEST = {
    "inputs": {THICKNESS: {"between": ["40 mm", "200 mm"], "step": "40 mm"}, MATERIAL: {"among": ["Wool", "Foam"]}},
    "minimise": THICKNESS,
    "subject_to": {"u_value": {"at_most": "0.2 W/m²K"}},
}
SCATTERED = {
    "inputs": {THICKNESS: {"uniform": {"low": "100 mm", "high": "200 mm"}}},
    "samples": 16,
    "sensitivity": True,
}
UNIT = {"uniform": {"low": 0, "high": 1}}


@pytest.fixture
def wall(ada, studied):
    library = new_library(ada)
    for name, conductivity in {"Brick": 0.8, "Wool": 0.04, "Foam": 0.025}.items():
        put(ada, library, name, BRICK | {"conductivity": conductivity, "density": 100})
    stored = put(ada, library, "Wall", {"layers": LAYERS}, "construction")

    def study(**plan):
        return studied(calculator="u-value", inputs={"construction": "Wall"}, **plan)

    study.rebuild = lambda layers: put(ada, library, "Wall", {"layers": layers}, "construction", row=stored)
    return study


def test_an_optimum_among_records_is_shown_opened_and_follows_its_layer(wall, work, ada, api, pages):
    study = work(wall(optimise=THINNEST))
    assert study.result["tables"]["solution"]["value"] == [0.12, "Foam"]
    assert study.result["values"]["u_value"] == pytest.approx(1 / (0.42 + 0.12 / 0.025))
    assert verify.for_request(study, ada).verdict == "verified"
    for text in (pages(ada).get(study.get_absolute_url()).text, pages_of(fetch(api(ada), study, "pdf/"))[0]):
        assert all(words in text for words in ("Best: ", "Foam", "in steps of 40"))
        assert "place in the list" not in text
    spec = first_chart_spec(view_of(study, "si"))
    assert [(each["name"], each["x"]) for each in spec["datasets"]["highlight"]] == [("Best", 120)]
    assert spec["layer"][-1]["data"]["name"] == "highlight"
    assert len(workbook(fetch(api(ada), study, "xlsx/")).sheetnames) > 2
    for case in (0, 7):
        opened = work(cases.open_case(ada, study, case))
        assert opened.result["values"]["u_value"] == study.result["tables"]["cases"]["u_value"][case]

    wall.rebuild([{"material": "Brick", "thickness": 0.8}, *LAYERS])
    again = work(accept(ada, rerun.with_current_records(ada, study)))
    assert row(again.result, "solution", input="construction.layers.2.thickness")["value"] == 0.12
    assert again.result["values"]["u_value"] == pytest.approx(1 / (1.42 + 0.12 / 0.025))


def test_percentiles_lead_in_the_reader_s_units_and_follow_their_layer(wall, work, ada, api, pages):
    study = work(wall(uncertain=SCATTERED))
    found = row(study.result, "percentiles", value="u_value")
    assert found["p50"] == pytest.approx(1 / (0.42 + 0.15 / 0.04), rel=0.03)
    assert verify.for_request(study, ada).verdict == "verified"
    ada.units = "ip"
    ada.save()
    for text in (pages(ada).get(study.get_absolute_url()).text, " ".join(pages_of(fetch(api(ada), study, "pdf/")))):
        assert "P10 to P90" in text
        assert f"{found['mean'] / 5.678263:.4g}" in text

    wall.rebuild([{"material": "Brick", "thickness": 0.1}, *LAYERS])
    again = work(accept(ada, rerun.with_current_records(ada, study)))
    assert row(again.result, "sensitivity", value="u_value")["input"] == "construction.layers.2.thickness"

    p10, median, p90 = (pytest.approx(1 / (0.545 + depth / 0.04), rel=0.03) for depth in (0.19, 0.15, 0.11))
    moved = Affected(study, [], [], again)
    told = [(change.label, change.after) for change in moved.changes[:3]]
    assert (told, moved.case) == ([("U-value, median", median), ("U-value, P10", p10), ("U-value, P90", p90)], "")
    spread, middle = compare([study, again], [view_of(run, "si") for run in (study, again)], "si").headlines
    [listed] = outcome_of(again, "si")["figures"]
    assert (spread.label, spread.texts[1], middle.numbers[1]) == (listed.label, listed.text, median)
    assert list(map(float, listed.text.split(" to "))) == [p10, p90]


@pytest.mark.parametrize(
    "plan",
    [
        {"vary": {"infiltration": [0.2]}},
        {"optimise": {"inputs": {"infiltration": {"among": [0.2]}}, "minimise": "heating_energy"}},
    ],
    ids=lambda plan: next(iter(plan)),
)
def test_the_cases_of_a_room_without_cooling_have_no_column_for_it(studied, work, plan):
    wall = {"layers": [{"material": BRICK, "thickness": 0.2}]}
    box = {"length": 4, "width": 4, "height": 3} | {part: {"construction": wall} for part in ("walls", "roof", "floor")}
    room = {"climate": "Greensboro, North Carolina", "box": box, "heating": {"setpoint": 20}}
    study = work(studied(calculator="room", inputs=room, **plan))
    names = " ".join(column.name for column in cases_of(study, view_of(study, "si")).columns)
    assert ("heating_energy" in names, "cooling" in names) == (True, False)


def test_a_value_that_cannot_be_judged_is_named_with_the_cause(wall, work):
    failed = work(wall(optimise=THINNEST | {"subject_to": {"max_condensate": {"at_most": 0.5}}}))
    assert re.search("give no max_condensate, which is to be limited.* since no climate was given", failed.error)
    with pytest.raises(InputError, match="'verdict' is no number"):
        wall(optimise=THINNEST | {"minimise": "verdict"})


@pytest.mark.parametrize(
    "plan",
    [
        {"uncertain": {"inputs": {"x": {"normal": {"mean": 1, "sd": 1}}}, "samples": 16, "seed": 3}},
        {"optimise": {"inputs": {"x": {"between": [0, 9], "step": 0.05}}, "maximise": "square", "most_cases": 12}},
    ],
    ids=lambda plan: next(iter(plan)),
)
def test_workers_that_overtake_each_other_and_die_give_the_same_result(studied, work, claim, child, plan):
    alone, shared, most_at_once = work(studied(**plan)), studied(**plan), 0
    endings.lose(claim(), "its worker died")
    while jobs := list(iter(claim, None)):
        most_at_once = max(most_at_once, len(jobs))
        assert len(jobs) == 1 or progress_of(shared)["message"]
        for job in reversed(jobs):
            execute(job, child(), threading.Event())
    shared.refresh_from_db()
    assert (shared.result_digest, shared.status) == (alone.result_digest, "succeeded")
    assert most_at_once > 2
    assert not StoredBatch.objects.exists()


def test_an_optimum_verifies_where_the_search_would_go_another_way(studied, work, child):
    """Another seed stands in for another processor."""
    study, other = (studied(**optimised({"between": [1, 9]}, most_cases=12, seed=seed)) for seed in (0, 1))
    stored = work(study).result

    def verdict(result):
        kept = Calculation("", study.calculator, study.version, study.study, 0, study.output.packages, result)
        return reproduce(kept, other.input.for_calculating, child()).verdict

    assert verdict(stored) == "verified"
    changed = [copy.deepcopy(stored) for _ in range(5)]
    changed[0]["values"]["solution_1"] *= 1.001
    changed[1]["tables"]["cases"]["square"][5] *= 1.001
    changed[2]["tables"]["tried_points"]["0"][5] *= 1.001
    changed[3]["tables"]["tried_points"]["order"][5] = 99
    for table in ("cases", "tried_points"):
        for column in changed[4]["tables"][table].values():
            column.reverse()
    assert list(map(verdict, changed)) == ["differs"] * 5


def test_a_case_that_breaks_the_calculator_costs_an_optimisation_only_that_case(studied, work):
    inputs = {"fault": {"among": ["raise", "none"]}, "x": {"among": [3, 2]}}
    result = work(studied(optimise={"inputs": inputs, "minimise": "square"})).result
    assert (result["values"]["square"], codes(result)) == (4, ["refused_cases"])


def test_a_limit_and_a_mean_may_come_from_another_run(studied, queued, work):
    nine = {"from_run": str(work(queued(x=3)).pk), "value": "square"}
    best = studied(**optimised({"between": [0, 5], "step": 1}, subject_to={"square": {"at_least": nine}}))
    spread = studied(uncertain={"inputs": {"x": {"normal": {"mean": nine, "sd": 0.001}}}, "samples": 2})
    work(best, spread)
    assert best.result["values"]["solution_1"] == 3
    assert spread.result["tables"]["cases"]["x"] == pytest.approx([9, 9], abs=0.01)


def optimised(given, **plan):
    return {"optimise": {"inputs": {"x": given}, "minimise": "square", **plan}}


@pytest.mark.parametrize(
    ("plan", "field"),
    [
        ({"uncertain": {"inputs": {"y": UNIT}}}, "uncertain.inputs.y"),
        ({"uncertain": {"inputs": {"x": {}}}}, "uncertain.inputs.x"),
        ({"uncertain": {"inputs": {"fault": UNIT}}}, "uncertain.inputs.fault"),
        ({"uncertain": {"inputs": {"x": {"normal": {"mean": 1, "sd": 0}}}}}, "uncertain.inputs.x.normal.sd"),
        ({"uncertain": {"inputs": {"x": {"uniform": {"low": "1 m", "high": 2}}}}}, "uncertain.inputs.x.uniform.low"),
        ({"uncertain": {"inputs": {"x": UNIT}, "samples": 4096, "sensitivity": True}}, "uncertain.samples"),
        (optimised({"between": [1, 1]}), "optimise.inputs.x.between"),
        (optimised({"between": [1, 10**400]}), "optimise.inputs.x.between.1"),
        (optimised({"between": [1.1, 1.5], "step": 1}), "optimise.inputs.x.step"),
        (optimised({"between": [0, 1], "among": [1]}), "optimise.inputs.x"),
        (optimised({"between": [-2, -1]}), "x"),
        (optimised({"among": [1]}, minimise="cube"), "optimise.minimise"),
        (optimised({"among": [1]}, maximise="square"), "optimise"),
        (optimised({"among": [1]}, subject_to={"cube": {"at_most": 1}}), "optimise.subject_to.cube"),
        (optimised({"among": [1]}, subject_to={"square": {"at_most": "a"}}), "optimise.subject_to.square.at_most"),
        ({"seek": {"input": "x", "between": [0, 1], "value": "square", "target": 1, "step": 0}}, "seek.step"),
    ],
)
def test_a_bad_plan_is_refused_by_name(studied, plan, field):
    with pytest.raises(InputError) as refusal:
        studied(**plan)
    assert [problem.field for problem in refusal.value.problems] == [field]
    assert not Run.objects.exists()
