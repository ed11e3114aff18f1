"""What the pages of runs, studies and comparisons say, and in whose words."""

import copy
import html
import json
import re

import pytest
import vl_convert
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculators import registry
from tests.forms import Form
from thermoserver.audit import differences, rerun
from thermoserver.audit.cases import open_case
from thermoserver.audit.redrawn import without_presentation
from thermoserver.display import vega
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import ResultView, headline_text
from thermoserver.display.side_by_side import input_rows
from thermoserver.display.study_view import StudyView, view_of
from thermoserver.display.subject import alternatives_of
from thermoserver.queue import endings
from thermoserver.review import cover
from thermoserver.review.cover import CoverChange
from thermoserver.runs.models import Run
from thermoserver.runs.submit import RunRequest, accept, submit


def layer(name, conductivity, thickness):
    material = {"name": name, "conductivity": conductivity, "density": 500, "specific_heat": 1000}
    return {"material": material, "thickness": thickness}


BRICK, EPS, PIR = layer("Brick", 0.8, 0.2), layer("EPS", 0.04, 0.08), layer("PIR", 0.025, 0.1)
WALL = {"construction": {"name": "North wall", "layers": [BRICK, EPS]}}
THICKNESS = "construction.layers.1.thickness"
CODE_NAME = re.compile(r"\b[a-z]+(?:_[a-z]+)+\b|layers\.\d|ztransfer|[{}]")


def u_value(insulation):
    """By hand, with the surface resistances of ISO 6946."""
    return 1 / (0.17 + 0.2 / 0.8 + insulation / 0.04)


def read(client, address, **query):
    """The text of a page, up to its origin, whose ids are meant to be there."""
    page = client.get(address, query).text.partition('id="content"')[2].partition('<section id="method"')[0]
    return " ".join(html.unescape(re.sub(r"<(script|svg).*?</\1>|<[^>]*>", " ", page, flags=re.S)).split())


def drawn(spec):
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def lettering(spec):
    return [html.unescape(text) for text in re.findall(r">([^<>]+)</(?:text|tspan)>", drawn(spec))]


@pytest.fixture
def american(ada):
    ada.units = "ip"
    ada.save()
    return ada


@pytest.mark.both_databases
def test_an_untitled_run_is_named_from_its_inputs_and_a_rerun_says_so(api, ada, queued, studied, work):
    run = work(queued(calculator="ztransfer", **WALL))
    assert (str(run), run.name("ip")) == ("North wall, 280 mm", "North wall, 11.02 in")
    assert api(ada).get(f"/api/v1/runs/{run.pk}/").json()["title"] == ""
    assert str(accept(ada, rerun.with_original_records(ada, run))) == "North wall, 280 mm (re-run)"
    cover.change(ada, run, CoverChange(title="Gable"))
    assert (str(run), str(accept(ada, rerun.with_current_records(ada, run)))) == ("Gable", "Gable (re-run)")

    sweep = studied(calculator="ztransfer", inputs=WALL, vary={THICKNESS: [0.1, 0.2]})
    assert str(open_case(ada, sweep, 0)) == "North wall: layer 2, thickness varied: case 1"
    with CaptureQueriesContext(connection) as queries:
        assert len([each.name("ip") for each in Run.objects.select_related("title_block")]) == 5
    assert len(queries) == 1


def test_a_faulty_or_endless_caption_costs_no_run(ada, monkeypatch):
    calculator, request = type(registry.get("ztransfer")), RunRequest(calculator="ztransfer", inputs=WALL)
    monkeypatch.setattr(calculator, "caption", lambda *_: 1 / 0)
    assert str(submit(ada, request)) == "North wall, Brick, EPS"
    monkeypatch.setattr(calculator, "caption", lambda *_: "\0" + "w" * 300)
    assert str(submit(ada, request)) == "w" * 199 + "…"


def test_a_sweep_leads_with_its_range_in_the_readers_words(american, pages, studied, work):
    plan = {THICKNESS: ["-1 in", "2 in", "4 in", "240 in"], "surfaces": ["wall", "roof"]}
    study = work(studied(calculator="ztransfer", inputs=WALL, vary=plan))
    page, view = read(pages(american), study.get_absolute_url()), view_of(study, "ip")
    assert f"to {(1 / (1 / u_value(0.0508) - 0.03)) / 5.678263:.4f} Btu/(h·ft²·°F)" in page  # a roof has 0.03 less
    assert "Lowest 240 in · Wall Highest 2 in · Roof" in page
    assert "Layer 2, thickness -1 in; 2 in; 4 in; 240 in" in page
    assert "No result in 2 of 8 cases" in page
    assert "Layer 2, thickness: Must be above 0 in, not -1 in." in page
    assert "Unlikely value, in 2 of 8 cases" in page
    assert (CODE_NAME.findall(page), re.findall(r"\d mm?\b|W/", page)) == ([], [])
    assert [row[0] for row in view.key_cases().rows(3)] == ["1", "2", "3"]
    legend = lettering(vega.chart_specs(view, interactive=False)[0])
    assert {"Wall", "Roof", "Layer 2, thickness (in)"} <= set(legend)
    assert any("Unlikely value" in text for text in legend)
    assert headline_text(study.summary, "si").startswith(f"8 cases; U-value {u_value(6.096):.6f} to")

    cases = study.result["tables"]["cases"]
    assert (cases["surfaces"][0], cases["error"][0].partition(":")[0]) == ("wall", THICKNESS)


def test_a_study_of_the_first_release_is_worded_and_still_verifies(studied, work):
    plan = {THICKNESS: [-1, 0.1, 0.2], "construction.layers.0.thickness": [0.1, 0.254]}
    study = work(studied(calculator="ztransfer", inputs=WALL, vary=plan))
    now = study.result
    then = json.loads(re.sub(r"(Layer \d), thickness", r"\1: thickness", json.dumps(now)))
    for key in ("messages", "ranges"):
        del then["layout"][key]
    del then["tables"]["flagged"]
    then["layout"]["tables"] = [table for table in then["layout"]["tables"] if table["name"] != "flagged"]
    then["tables"]["cases"]["error"][0] = f"{THICKNESS}: Must be positive."
    view = StudyView(study, then, "ip")
    assert view.errors[0] == "Layer 2, thickness: Must be positive."
    assert "Layer 1, thickness 10 in" in lettering(vega.chart_specs(view, interactive=False)[0])

    def differing(after):
        return {c.name for c in without_presentation(differences.of_tables(then, after), then, after) if c.size}

    assert then["tables"]["plot_u_value"]["family"] != now["tables"]["plot_u_value"]["family"]
    assert differing(now) == set()
    other = copy.deepcopy(now)
    other["tables"]["cases"]["error"][1], other["tables"]["plot_u_value"]["x"][0] = None, 0.5
    assert {name.rpartition(".")[0] for name in differing(other)} == {"cases.error", "plot_u_value.x"}


@pytest.mark.parametrize("installed", [True, False])
def test_each_alternative_is_described_in_full(ada, pages, studied, work, monkeypatch, installed):
    cases = [
        {"name": "PIR behind a cavity", "set": {"construction.layers": [BRICK, {"air_gap": "25 mm"}, PIR]}},
        {"name": "Refused", "set": {THICKNESS: -1}},
        {"name": "As drawn"},
    ]
    study = work(studied(calculator="ztransfer", inputs=WALL, cases=cases))
    if not installed:
        monkeypatch.setattr(registry, "available", dict)
    view = view_of(study, "si")
    alternatives = alternatives_of(study, view, "si")
    assert {row.label: row.texts for row in alternatives.differences} == {
        "Layer 2, air gap": ["25", "–", "–"],
        "Layer 2 or 3, material": ["PIR", "EPS", "EPS"],
        "Layer 2 or 3, material, conductivity": ["0.025", "0.04", "0.04"],
        "Layer 2 or 3, thickness": ["100", "-1000", "80"],
    }
    assert alternatives.headlines[0].texts[1:] == ["–", f"{u_value(0.08):.4f}"]
    assert [each.subject.tables[0].length for each in alternatives.each] == [3, 2, 2]
    bars = lettering(vega.chart_specs(view, interactive=False)[0])
    assert {"PIR behind a cavity", "Refused", "As drawn", "no result", f"{u_value(0.08):.4f}"} <= set(bars)
    page = read(pages(ada), study.get_absolute_url())
    assert ("as they stand" in page, CODE_NAME.findall(page)) == (False, [])
    assert ("Open as a run" in page, "no longer installed" in page) == (installed, not installed)


def test_a_search_leads_with_its_solution_or_says_why_it_has_none(american, pages, studied, work):
    def seek(highest):
        plan = {"input": THICKNESS, "between": ["1 in", highest], "value": "u_value", "target": u_value(0.1016)}
        return read(pages(american), work(studied(calculator="ztransfer", inputs=WALL, seek=plan)).get_absolute_url())

    assert "Found: Layer 2, thickness 4.000 in" in seek("10 in")
    failed = seek("2 in")
    assert "cannot be reached within this range" in failed
    assert "at Layer 2, thickness = 2 in" in failed
    assert (CODE_NAME.findall(failed), "W/" in failed) == ([], False)


def test_a_run_without_a_result_shows_what_was_asked_for(ada, pages, queued):
    run = queued(calculator="ztransfer", **WALL)
    waiting = read(pages(ada), run.get_absolute_url())
    assert "Waiting for its turn" in waiting
    assert "Layers of North wall" in waiting
    assert "2 EPS 80 0.04" in waiting
    endings.cancel(run, ada)
    assert "This run was cancelled" in read(pages(ada), run.get_absolute_url())


def test_a_comparison_matches_layers_by_what_they_are(ada, pages, queued, work):
    first = queued(calculator="ztransfer", **WALL)
    second = queued(calculator="ztransfer", construction={"layers": [PIR, BRICK, EPS | {"thickness": 0.12}]})
    other, waiting = queued(x=2), queued(seconds=0)
    endings.cancel(waiting, ada)
    work()
    address = f"/admin/runs/run/{first.pk}/compare/"
    page = read(pages(ada), address, **{"with": second.pk}).partition("Inputs that differ")[2].partition("From A")[0]
    assert "Layer 2 → 3, thickness mm 80 120 +40.0 (+50.0 %)" in page
    assert "Layer 1, material – PIR" in page
    assert "Brick" not in page
    for unlike in (other, waiting):
        assert "Layer 1, thickness mm 200 –" in read(pages(ada), address, **{"with": unlike.pk})


def test_the_api_and_the_command_match_layers_too(api, ada, queued, commands):
    first = queued(calculator="ztransfer", **WALL)

    def compared(*layers):
        second = queued(calculator="ztransfer", construction=WALL["construction"] | {"layers": list(layers)})
        rows = api(ada).get(f"/api/v1/runs/{first.pk}/compare/{second.pk}/").json()["matched_inputs"]
        return second, [(r["first_name"], r["second_name"], r["first"], r["second"]) for r in rows if r["differs"]]

    at = "construction.layers."
    second, rows = compared(PIR, BRICK, EPS | {"thickness": 0.12})
    assert [row for row in rows if row[0]] == [(f"{at}1.thickness", f"{at}2.thickness", 0.08, 0.12)]
    assert (None, f"{at}0.material.name", None, "PIR") in rows
    printed = commands.command("runs", "compare", str(first.pk), str(second.pk), "--user", "ada").stdout
    assert f"{at}1.thickness → {at}2.thickness" in printed
    assert "Brick" not in printed
    assert sorted(compared(EPS, BRICK)[1]) == [(f"{at}0", f"{at}1", 0, 1), (f"{at}1", f"{at}0", 1, 0)]


def test_layers_that_only_changed_places_are_a_difference():
    words = Phrases(registry.get("ztransfer").inputs.json_schema(), "si")
    rows = input_rows(words, [WALL, {"construction": {"name": "North wall", "layers": [EPS, BRICK]}}])
    assert sorted((row.label, row.texts) for row in rows if row.differs) == [
        ("Layer 1 → 2 (Brick), place", ["1", "2"]),
        ("Layer 2 → 1 (EPS), place", ["2", "1"]),
    ]


@pytest.mark.both_databases
def test_a_successor_is_picked_from_the_runs_that_one_may_see(ada, ben, eve, pages, queued, work):
    old, new, other, cancelled = (queued(team="Façades") for _ in range(4))
    private = queued(eve)
    endings.cancel(cancelled, ada)
    work(old, new, other)
    for run, title in ((new, "Façade <b>east</b>"), (cancelled, "Façade west"), (private, "Façade secret")):
        cover.change(run.owner, run, CoverChange(title=title))
    client, address = pages(ada), old.get_absolute_url()

    def offered(purpose, words):
        found = client.get(address, {"offer": purpose, "q": words}).text
        assert "<b>" not in found
        return {run for run in (new, other, cancelled, private) if str(run.pk) in found}

    assert offered("supersede", "") == {new, other}
    assert offered("supersede", "FAÇADE") == offered("supersede", str(new.pk)[:8]) == {new}
    assert offered("compare", "façade") == {new, cancelled}
    assert offered("compare", "nothing\0") == set()

    def buttons():
        form = Form(client, address, "tags")
        form.fields = {"seen": client.get(address).context["seen_marks"]}
        return form

    stale = buttons()
    assert buttons().send(successor=new.pk).status_code == 302
    assert "in the meantime" in stale.send(successor=other.pk).text
    assert "in the meantime" in stale.send(successor="").text
    assert "There is no such run" in buttons().send(successor=private.pk).text
    assert "Marked as superseded by “Façade <b>east</b>”" in html.unescape(client.get(address).text)
    assert Form(client, address, "tags").send(do="cover", superseded_by=other.pk).status_code == 302
    assert Run.objects.get(pk=old.pk).title_block.superseded_by == other
    buttons().send(successor="")
    assert Run.objects.get(pk=old.pk).title_block.superseded_by is None


def result_with(chart, **columns):
    described = [{"name": name, "label": name, "kind": "number", "full_precision": False} for name in columns]
    axis = {"label": "", "kind": "number", "log": False, "reverse": False}
    layout = {
        "tables": [{"name": "t", "label": "", "note": "", "columns": described}],
        "charts": [{"title": "", "x": axis, "y": axis, "markers": [], **chart}],
        "kinds": {"number": {"unit": "", "ip_unit": ""}},
    }
    return ResultView({"tables": {"t": columns}, "warnings": [], "layout": layout})


def test_a_legend_draws_dashed_lines_dashed_and_an_axis_groups_its_digits():
    series = [{"table": "t", "x": "x", "y": y, "mark": "line", "dashed": y == "b"} for y in "ab"]
    [spec] = vega.chart_specs(result_with({"series": series}, x=[0, 1], a=[0, 20_000], b=[1, 2]), interactive=False)
    symbols = re.findall(r'role-legend-symbol.*?stroke-dasharray="([\d,]+)"', drawn(spec))
    assert symbols == ["1,0", "5,3"]
    assert {"5000", "20\N{NO-BREAK SPACE}000"} <= set(lettering(spec))


@pytest.mark.parametrize("size", [(300, 100), (200, 400)])
def test_equal_scales_hold_at_any_size(size):
    chart = {"series": [{"table": "t", "x": "x", "y": "y", "mark": "line"}], "equal_scales": True}
    [spec] = vega.chart_specs(result_with(chart, x=[1, 5], y=[10, 12]), interactive=False)
    svg = drawn(spec | dict(zip(("width", "height"), size, strict=True)))
    left, bottom, right, top = map(float, re.search(r'mark-line.*? d="M(.+?),(.+?)L(.+?),(.+?)"', svg).groups())
    assert (right - left) / (bottom - top) == pytest.approx(2, rel=1e-3)
