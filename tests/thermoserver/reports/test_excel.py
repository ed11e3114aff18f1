"""What a spreadsheet needs: the register, single tables, signing in, and short ids."""

import base64
import csv
import io
import math
import re
from html import unescape
from urllib.parse import urlencode
from uuid import UUID

import openpyxl
import pytest
from django.test import Client

from calculators.quantities import TEMPERATURE
from tests.records import BRICK
from thermoserver.accounts import tokens
from thermoserver.core import heavy
from thermoserver.core.numbers import Scale
from thermoserver.reports import register
from thermoserver.runs.models import Run
from thermoserver.runs.submit import RunRequest, submit

RUNS = "/api/v1/runs/"
FORMULA = '=HYPERLINK("x","Łódź")'
U = 1 / (0.04 + 0.2 / 0.8 + 0.13)
BTU_PER_U = 0.1761102  # NIST SP 811, B.9


@pytest.fixture
def wall(ada, work):
    inputs = {"construction": {"layers": [{"material": BRICK, "thickness": 0.2}]}}
    return work(submit(ada, RunRequest(calculator="ztransfer", inputs=inputs, title=FORMULA, project="School")))


def rows_of(reply):
    assert reply.status_code == 200, reply.content
    if "csv" in reply["Content-Type"]:
        return list(csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig"))))
    [sheet] = openpyxl.load_workbook(io.BytesIO(reply.content))
    assert not any(cell.data_type == "f" for row in sheet for cell in row)
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]


def basic(name, password):
    return f"Basic {base64.b64encode(f'{name}:{password}'.encode()).decode()}"


@pytest.mark.both_databases
def test_the_register_has_the_caller_s_runs_with_marks_and_values(api, ada, eve, wall, queued, studied, work):
    client = api(ada)
    work(queued(x=200), queued(fault="refuse"), queued(eve), study := studied(vary={"x": [1, 2]}))
    client.patch(f"{RUNS}{wall.pk}/cover/", {"checked": True, "tags": ["b", "a"]})
    failed, large, first = rows_of(client.get(f"{RUNS}export/?format=xlsx"))
    assert (failed["status"], failed["error"], failed["square"]) == ("failed", "This cannot be done.", None)
    assert (large["square"], large["warnings"], large["checked_by"]) == (40_000, "large", None)
    assert (first["title"], first["checked_by"], first["tags"]) == (FORMULA, "ada", "a, b")
    assert first["u_value (W/(m²·K))"] == pytest.approx(U)

    for query in ("project=school", "checked=true", "calculator=ztransfer&format=csv"):
        [row] = rows_of(client.get(f"{RUNS}export/?units=ip&{query}"))
        assert (row["id"], row["title"]) == (str(wall.pk), f"'{FORMULA}")
    [heading] = [name for name in row if name.startswith("u_value (Btu")]
    assert float(row[heading]) == pytest.approx(U * BTU_PER_U)
    assert not any("W/" in name or "J/" in name for name in row)
    assert rows_of(client.get(f"{RUNS}export/?archived=true")) == []
    assert api(eve).get(f"{RUNS}export/?project=School").json()["detail"].endswith("'School' that you can see.")
    assert [row["id"] for row in rows_of(client.get("/api/v1/studies/export/"))] == [str(study.pk)]
    for query, field in [("format=pdf", "format"), ("units=cgs", "units"), ("status=lost", "status")]:
        assert client.get(f"{RUNS}export/?{query}").json()["errors"][0]["field"] == field


@pytest.mark.both_databases
def test_a_mistyped_filter_of_a_register_is_refused_and_one_of_a_list_is_not(api, ada, wall):
    hints = {
        "project=School&superseeded=false": "Did you mean 'superseded'",
        "projekt=x": "Did you mean 'project'",
        "page=2": "There are: format, units",
        "superseded=no": "true or false",
        "checked=1": "true or false",
        "project=Garage&project=School": "only once",
        "project=Shcool": "Did you mean 'School'",
        "calculator=uvalue": "Did you mean 'u-value'",
        "owner=adda": "Did you mean 'ada'",
        "tag=tender": "no tag 'tender'",
        "team=Roofs": "no team 'Roofs'",
    }
    client = api(ada)
    for route in (RUNS, "/api/v1/studies/"):
        for query, hint in hints.items():
            refusal = client.get(f"{route}export/?{query}")
            assert (refusal.status_code, hint in refusal.json()["detail"]) == (400, True), query
            assert client.get(f"{route}?{query}".replace("page=2", "")).status_code == 200
        for query in ("calculator=room", "project=school&owner=ada&checked=true", "status=failed&status=queued"):
            assert rows_of(client.get(f"{route}export/?{query}")) == []


def test_the_pages_give_the_addresses_of_what_they_show(api, pages, ada, wall, queued, studied, work):
    def offered(address):
        text = pages(ada).get(address).text
        return [unescape(each) for each in re.findall(r'(?:Excel" autocomplete="off"|<option) value="(http.*?)"', text)]

    def ids(address):
        return [UUID(row["id"]) for row in rows_of(api(ada).get(address))]

    probe, study = work(queued()), work(studied(vary={"x": [1, 2]}))
    api(ada).patch(f"{RUNS}{probe.pk}/cover/", {"checked": True})
    ada.units = "ip"
    ada.save()
    lists = {
        "run/?order=calculator": [probe, wall],
        "run/?q=lodz+school&by=ada&status__exact=succeeded": [wall],
        "run/?mark=checked": [probe],
        "run/?calculator=probe": [probe],
        f"run/?project={wall.project_id}": [wall],
        f"run/?{urlencode({'created__gte': probe.created})}": [probe],
        f"run/?{urlencode({'created__lt': probe.created})}": [wall],
        "study/": [study],
    }
    for page, runs in lists.items():
        [address] = offered(f"/admin/runs/{page}")
        assert (ids(address), "units=ip" in address) == ([run.pk for run in runs], True)
    assert list(map(ids, offered(f"/admin/projects/{wall.project_id}/")[:2])) == [[wall.pk], []]
    for run in (wall, study):
        assert len(tables := offered(run.get_absolute_url())) > 3
        assert all(rows_of(api(ada).get(address)) for address in tables)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_study_s_rows_have_one_name_in_any_units_and_its_percentiles_are_registered(
    api, ada, studied, work, extension
):
    def table(study, name, units):
        return rows_of(api(ada).get(f"{RUNS}{study.pk}/tables/{name}/?format={extension}&units={units}"))

    path, inputs = (
        "construction.layers.0.thickness",
        {"construction": {"layers": [{"material": BRICK, "thickness": 1}]}},
    )
    plan = {"inputs": {path: {"uniform": {"low": 0.1, "high": 0.3}}}, "samples": 64, "sensitivity": True}
    spread = work(studied(calculator="u-value", inputs=inputs, uncertain=plan))
    plan = {"inputs": {path: {"between": ["1 in", "7 in"], "step": "1 in"}}, "minimise": "u_value"}
    best = work(studied(calculator="u-value", inputs=inputs, optimise=plan))
    for units in ("si", "ip"):
        for study, name in ((spread, "percentiles"), (spread, "sensitivity"), (best, "solution")):
            assert {"u_value", path} & {*table(study, name, units)[0].values()}
    assert float([*table(best, "solution", "ip")[0].values()][1]) == 7
    _, row = rows_of(api(ada).get(f"/api/v1/studies/export/?format={extension}&units=ip"))
    for key, thickness in {"p10": 0.28, "p50": 0.2, "p90": 0.12}.items():
        found = float(row[f"u_value_{key} (Btu/(h·ft²·°F))"])
        assert found == pytest.approx(BTU_PER_U / (0.17 + thickness / 0.8), rel=0.02)


def test_whole_degrees_come_back_whole_and_other_numbers_keep_their_digits():
    fahrenheit = Scale.of("temperature", TEMPERATURE.to_dict(), "ip")
    for degrees in range(-40, 400):
        stored = TEMPERATURE.parse(f"{degrees} °F")
        assert fahrenheit(stored) == fahrenheit(float(f"{stored:.12g}")) == degrees  # as typed, and as a stock size
    assert fahrenheit(math.pi) == math.pi * 1.8 + 32


def test_only_the_new_addresses_offer_basic_and_not_to_a_browser(wall):
    def challenge(route, **headers):
        return Client().get(f"/api/v1/{route}", headers=headers)["WWW-Authenticate"]

    for route in ("runs/export/", "studies/export/", f"runs/{wall.pk}/tables/values/"):
        for program in ("Microsoft.Data.Mashup", "Mozilla/4.0 (compatible; ms-office)"):
            assert challenge(route, user_agent=program) == 'Basic realm="thermoserver", Token'
        assert challenge(route, sec_fetch_mode="navigate") == "Token"
        assert challenge(route, user_agent="Mozilla/5.0 (X11) Firefox/130.0", accept_language="de") == "Token"
    assert challenge(f"runs/{wall.pk}/export/csv/?table=values") == "Token"


def test_a_long_register_is_heavy_and_bounded(api, ada, queued, monkeypatch):
    def place_of(query):
        return api(ada).get(f"{RUNS}export/?{query}", **{heavy.PLACE: heavy.WEB}).wsgi_request.META[heavy.PLACE]

    queued(), queued()
    assert (place_of("format=csv"), place_of("format=xlsx")) == (heavy.WEB, heavy.HANDED_OVER)
    monkeypatch.setattr(heavy, "MOST_RECORDS", 1)
    assert place_of("format=csv") == heavy.HANDED_OVER
    monkeypatch.setattr(register, "MOST_CELLS", 10)
    assert "as CSV" in api(ada).get(f"{RUNS}export/?format=xlsx").json()["detail"]
    monkeypatch.setattr(register, "MOST_RUNS", 1)
    assert "Choose fewer" in api(ada).get(f"{RUNS}export/").json()["detail"]


def test_any_table_comes_alone_in_either_format(api, ada, wall):
    client, tables = api(ada), wall.result["tables"]
    assert any(table["chart_only"] for table in wall.result["layout"]["tables"])
    for extension in ("csv", "xlsx"):
        address = f"{RUNS}{wall.pk.hex[:8]}/export/{extension}/?table="
        for name, columns in tables.items():
            assert len(rows_of(client.get(address + name))) == len(next(iter(columns.values())))
        assert client.get(f"{address}nothing").json()["errors"][0]["field"] == "table"
    for query, field in [("unit=ip", "unit"), ("format=pdf", "format")]:
        assert client.get(f"{RUNS}{wall.pk}/tables/values/?{query}").json()["errors"][0]["field"] == field


def test_a_token_is_taken_as_bearer_or_basic_s_password_and_a_real_password_never(ada, pages):
    token = tokens.issue(ada)
    for header in (f"Token {token}", f"Bearer {token}", f"bearer  {token}", basic("", token), basic("Zoë", token)):
        assert Client().get(RUNS, HTTP_AUTHORIZATION=header).status_code == 200
    for header in (
        "",
        basic("ada", "a long password"),
        basic(token, ""),
        "Basic \xff=",
        "Basic a",
        "Bearer",
        "Bearer 0",
    ):
        reply = Client().get(RUNS, HTTP_AUTHORIZATION=header)
        assert (reply.status_code, reply["WWW-Authenticate"]) == (401, "Token")
    assert Client().get("/admin/", HTTP_AUTHORIZATION=basic("ada", token)).status_code == 302
    assert pages(ada).get(RUNS, HTTP_AUTHORIZATION=basic("proxy", "its password")).status_code == 200


def test_another_site_s_form_cannot_write_with_the_basic_that_a_browser_adds(ada):
    def post(**headers):
        return Client().post("/api/v1/projects/", {"name": "School"}, "application/json", headers=headers).status_code

    token = tokens.issue(ada)
    assert post(authorization=basic("", token), origin="https://elsewhere.example") == 401
    assert post(authorization=basic("", token)) == 201


@pytest.mark.both_databases
def test_the_start_of_an_id_finds_only_what_the_caller_sees(api, ada, eve, queued, work, monkeypatch):
    def with_id(start, user):
        with monkeypatch.context() as patch:
            patch.setitem(vars(Run._meta.pk), "_get_default", lambda: UUID(start.ljust(32, "0")))
            return queued(user)

    first, second, hidden = with_id("abcd1", ada), with_id("abcd2", ada), with_id("abcd11", eve)
    work()
    client = api(ada)
    assert client.get(f"{RUNS}ABCD1/").json()["id"] == str(first.pk)
    assert api(eve).get(f"{RUNS}abcd/").json()["id"] == str(hidden.pk)
    assert "Several runs" in client.get(f"{RUNS}abcd/").json()["detail"]
    unseen, unknown = client.get(f"{RUNS}abcd11/"), client.get(f"{RUNS}abcd12/")
    assert (unseen.status_code, unseen.content) == (404, unknown.content)
    assert client.get(f"{RUNS}abcd1/compare/abcd2/").status_code == 200
    assert client.get(f"{RUNS}abcd1/compare/abcd11/").status_code == 404
    assert "no such run" in client.patch(f"{RUNS}abcd1/cover/", {"superseded_by": "abcd11"}).json()["detail"]
    assert client.patch(f"{RUNS}abcd1/cover/", {"superseded_by": "abcd2"}).json()["superseded_by"] == str(second.pk)


def test_runs_list_shows_the_marks(commands, api, ada, queued, work):
    marked, plain = work(queued()), work(queued(x=2))
    api(ada).patch(f"{RUNS}{marked.pk}/cover/", {"checked": True, "issued": True})
    api(ada).patch(f"{RUNS}{marked.pk}/cover/", {"superseded_by": str(plain.pk)})
    _, latest, earlier = commands.command("runs", "list", "--user", "ada").stdout.splitlines()
    assert "checked, issued, superseded" in earlier
    assert "checked" not in latest
