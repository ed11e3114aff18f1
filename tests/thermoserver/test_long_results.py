"""Long tables are thinned for charts, paged for reading, and whole in the API and the spreadsheets."""

import html
import json
import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators import InputError, registry
from materials.services import suggestions
from thermoserver.display.study_view import view_of
from thermoserver.display.thinning import kept_rows
from thermoserver.reports import sheets
from thermoserver.reports.pdf import contents
from thermoserver.runs.models import outputs
from thermoserver.runs.submit import RunRequest, submit

WALL = {"construction": "Solid brick wall"}
HOURS = [round(5 * math.sin(hour / 3.82), 3) for hour in range(8760)]
HOURS[5000], HOURS[7001] = 47.25, -38.5


@pytest.fixture
def year(ada, work):
    return work(submit(ada, RunRequest(calculator="wall-simulation", inputs=WALL | {"outside_temperature": HOURS})))


@given(st.integers(0, 10**6), st.integers(1, 5), st.sampled_from(["line", "points"]))
def test_thinning_keeps_the_extremes_of_each_group(seed, count, mark):
    random = np.random.default_rng(seed)
    y, groups = random.standard_cauchy(3000), random.integers(count, size=3000)
    kept = np.array(kept_rows(mark, range(3000), y.tolist(), groups.tolist(), 400))
    assert len(kept) <= 400 + 4 * count
    assert (np.diff(kept) > 0).all()
    for group in range(count):
        whole, drawn = y[groups == group], y[kept][groups[kept] == group]
        assert (drawn.min(), drawn.max()) == (whole.min(), whole.max())


def test_thinning_keeps_every_day_s_peak_and_a_gap():
    y = [math.sin(math.tau * hour / 24) * (1 + hour // 24 % 7) for hour in range(8760)]
    y[4001] = None
    kept = set(kept_rows("line", range(8760), y, None, 1500))
    assert {*range(6, 8760, 24), *range(18, 8760, 24), 0, 4001, 8759} <= kept
    assert len(kept) <= 1503


def test_a_year_s_page_is_small_and_leads_to_every_row_and_to_its_inputs(pages, ada, year):
    client, address = pages(ada), year.get_absolute_url()
    page = client.get(address).text
    assert len(page.encode()) < 1_000_000
    specs = map(json.loads, re.findall(r'<script type="application/json">(.*?)</script>', page))
    drawn = {row["y"] for spec in specs for row in spec.get("datasets", {}).get("line", ())}
    for column in ("inside_flux", "outside_surface_temperature"):
        cells = year.result["tables"]["series"][column]
        assert {float(f"{extreme(cells):.7g}") for extreme in (min, max)} <= drawn
    assert 'href="?table=series"' in page
    assert "(thinned, with every peak)" in str(contents.of_run(year, view_of(year, "si"), [], appendix=False))

    rows = html.unescape(client.get(f"{address}?table=series&p=21").text)
    assert ">47.25<" in rows
    assert "4801 to 5040 of 8760 rows" in rows
    assert client.get(f"{address}?table=none").status_code == 404
    assert "--data-binary @request.json" in page
    assert client.get(f"{address}?download=inputs").json() == WALL | {"outside_temperature": HOURS}
    assert client.get(f"{address}?download=request").json()["calculator"] == "wall-simulation"


def test_a_later_page_of_cases_opens_its_own_cases(pages, ada, studied, work):
    study = work(studied(vary={"x": {"from": 1, "to": 2, "steps": 250}}))
    page = pages(ada).get(f"{study.get_absolute_url()}?table=cases&p=2").text
    assert re.findall(r'name="case" value="(\d+)"', page) == [str(case) for case in range(240, 250)]


@pytest.mark.both_databases
def test_a_result_read_in_pieces_is_the_stored_text(api, ada, year, monkeypatch):
    monkeypatch.setattr(outputs, "_SLICE", 50_000)
    pieces = list(year.output.pieces())
    assert b"".join(pieces).decode() == year.output.text
    assert max(map(len, pieces)) <= 50_000
    assert api(ada).get("/api/v1/runs/").json()["results"][0]["inputs"]["outside_temperature"] == HOURS


def test_a_table_too_long_for_a_workbook_is_refused_with_the_way_out(api, ada, year, monkeypatch):
    monkeypatch.setattr(sheets, "_MOST_ROWS", 8000)
    reply = api(ada).get(f"/api/v1/runs/{year.pk}/export/xlsx/")
    assert (reply.status_code, reply.json()["detail"].endswith("Export it as CSV.")) == (400, True)


def test_only_the_first_unknown_names_of_a_study_cost_a_search(studied, monkeypatch, django_assert_max_num_queries):
    searched = []
    monkeypatch.setattr(suggestions, "did_you_mean", lambda name, known: searched.append(name) or "")
    names = [*(f"Granit {number}" for number in range(500)), "Starter/Granite"]
    cases = {"construction.layers.0.material": names[::-1]}
    with django_assert_max_num_queries(80):
        studied(calculator="ztransfer", inputs=WALL, vary=cases)
    assert len(searched) == 5
    study = studied(calculator="ztransfer", inputs=WALL, vary={"construction.layers.0.material": names[490:]})
    assert [each["name"] for each in json.loads(study.input.canonical)["records"] if "record" in each] == [
        "Solid brick wall",
        "Starter/Granite",
    ]


def test_a_stray_key_refuses_a_study_after_one_case(studied, monkeypatch):
    calculator, tried = type(registry.get("probe")), []
    validate = calculator.validate
    monkeypatch.setattr(calculator, "validate", lambda *given: tried.append(1) or validate(*given))
    with pytest.raises(InputError, match="colour"):
        studied(inputs={"colour": "red"}, vary={"x": {"from": 1, "to": 2, "steps": 300}})
    assert len(tried) == 1
