"""Notes are shown apart from warnings, and flag nothing."""

import copy
import io

import pypdf
import pytest

from thermoserver.audit import differences
from thermoserver.audit.redrawn import without_presentation
from thermoserver.display.result import ResultView
from thermoserver.display.run import key_cases
from thermoserver.runs.submit import RunRequest, StudyRequest, submit

FLOOR = {"construction": {"layers": [{"resistance": 2}]}, "surfaces": "floor"}


def test_a_note_is_no_warning_in_a_list_a_page_or_a_report(ada, work, client, api):
    run = work(submit(ada, RunRequest(calculator="ztransfer", inputs=FLOOR)))
    assert [(w["code"], w["level"]) for w in run.result["warnings"]] == [("floor_over_air", "note")]
    client.force_login(ada)
    assert "warning" not in client.get("/admin/runs/run/").text
    page = client.get(run.get_absolute_url()).content.decode()
    assert "over outdoor air" in page.partition('id="notes"')[2]
    assert "notice warning" not in page
    report = pypdf.PdfReader(io.BytesIO(api(ada).get(f"/api/v1/runs/{run.pk}/export/pdf/").content))
    text = " ".join(page.extract_text() for page in report.pages)
    assert ("Notes on the method" in text, "Warnings" in text) == (True, False)

    del (released := copy.deepcopy(run.result))["warnings"][0]["level"]
    assert (len(ResultView(released).warnings), ResultView(released).notes) == (1, [])


@pytest.fixture
def study(ada, work):
    plan = {"vary": {"construction.use": ["floor", "ground"]}, "plot": ["u_value", "layers.resistance"]}
    return work(submit(ada, StudyRequest(calculator="ztransfer", inputs=FLOOR, **plan)))


def test_a_study_stores_every_code_and_flags_only_warnings(study):
    result = study.result
    assert result["tables"]["cases"]["warnings"] == ["floor_over_air", "ground_ignored"]
    assert (result["values"]["warned_count"], result["values"]["flagged_count"]) == (2, 1)
    assert {w["code"]: w["level"] for w in result["warnings"]} == {
        "floor_over_air": "note",
        "ground_ignored": "warning",
    }
    assert key_cases(study, ResultView(result)).columns[-1].cells == ["", "ground_ignored"]
    bars, curves = (chart["series"][-1] for chart in result["layout"]["charts"])
    assert result["tables"][bars["table"]][bars["y"]] == [None, pytest.approx(1 / 2.21)]
    assert result["tables"][curves["table"]][curves["group"]] == ["floor", "ground (warns: ground_ignored)"]


def test_a_code_that_was_added_since_is_no_difference_but_a_lost_one_or_a_number_is(study):
    def changed(before, after):
        found = [
            *differences.of_values(before["layout"]["values"], before, after),
            *differences.of_tables(before, after),
        ]
        return {change.name for change in without_presentation(found, before, after) if change.size}

    now, then = study.result, copy.deepcopy(study.result)
    then["values"]["warned_count"] = 1
    then["tables"]["cases"]["warnings"][0] = then["tables"]["plot_u_value"]["codes"][0] = ""
    then["tables"]["plot_u_value"]["warned"][0] = None
    assert changed(then, now) == set()
    assert "cases.warnings.0" in changed(now, then)
    alarmed = copy.deepcopy(now)
    alarmed["tables"]["cases"]["warnings"][0] += ", unlikely_value"
    alarmed["values"]["flagged_count"] += 1
    assert changed(alarmed, now) == set()
    undrawn = now | {"tables": {name: table for name, table in now["tables"].items() if name != "plot_u_value"}}
    assert changed(then, undrawn) == set()
    then["tables"]["cases"]["u_value"][0] *= 2
    assert changed(then, now) == {"cases.u_value.0"}
