"""The client against a real server, at times through a front that misbehaves."""

import re
import sys
import threading
import time
import urllib.request
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import numpy as np
import pandas
import pytest

import thermoserver
from tests.shared_files import ROOT
from thermoserver.api.filters import RunFilter
from thermoserver.client import Client, InputError, RunFailedError, ServerError, connection, progress
from thermoserver.client import office as office_module

WALL = {"construction": "Solid brick wall"}


@pytest.fixture(scope="module")
def server(new_installation):
    installation = new_installation()
    installation.serve_with_workers()
    yield installation.client()
    installation.stop()


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in ("THERMOSERVER_URL", "THERMOSERVER_TOKEN"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def office(server):
    with Client(server.installation.address, server.token) as client:
        yield client


@pytest.fixture
def front(server, monkeypatch):
    """Each item of its `script` answers one request: a status with headers, or "lose" to drop the server's reply."""
    state = SimpleNamespace(script=[], seen=[], pauses=[])

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            state.seen.append(self.headers)
            step = state.script.pop(0) if state.script else "pass"
            if isinstance(step, tuple):
                (status, headers), content = step, b"<html>From a proxy</html>"
            else:
                passed = {k: v for k, v in self.headers.items() if k != "Host"}
                reply = server.request(self.command, self.path.removeprefix("/api/v1/"), data=body, headers=passed)
                status, headers, content = reply.status_code, {}, reply.content
            if step != "lose":
                self.send_response(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)

        do_GET = do_POST = answer

    monkeypatch.setattr(connection, "time", SimpleNamespace(sleep=state.pauses.append, time=time.time))
    with HTTPServer(("127.0.0.1", 0), Handler) as proxy:
        threading.Thread(target=proxy.serve_forever, args=[0.01]).start()
        with Client(f"http://127.0.0.1:{proxy.server_port}", server.token) as state.client:
            yield state
        proxy.shutdown()


def test_the_manual_s_example_runs_with_settings_from_the_environment(server, monkeypatch, tmp_path):
    monkeypatch.setenv("THERMOSERVER_URL", f"{server.installation.address}/api/v1/")
    monkeypatch.setenv("THERMOSERVER_TOKEN", server.token)
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    (tmp_path / "netrc").write_text("default login other password other")
    monkeypatch.chdir(tmp_path)
    exec(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)[2], made := {})
    office, run, study = made["office"], made["run"], made["study"]
    assert run.values == thermoserver.calculate("u-value", WALL).values
    assert repr(run.values["u_value"]) in (tmp_path / "wall.csv").read_text()
    assert list(office.runs(project="School")["id"]) == [run.id]
    assert study.id in list(office.studies()["id"])
    assert office.get(study.id[:8]).frame("cases").attrs["units"]["u_value"] == "W/(m²·K)"
    assert "<img" in study._repr_html_()
    assert server.token not in repr([office, run, study, vars(office), vars(run), vars(office._connection)])


def test_a_run_gives_what_calculating_here_gives(office):
    inputs = WALL | {"outside_temperature": pandas.Series(np.arange(24.0)), "inside_temperature": np.int64(20)}
    run = office.run("wall-simulation", inputs, title="<b>Bold</b>")
    here = thermoserver.calculate("wall-simulation", inputs)
    pandas.testing.assert_frame_equal(run.frame("series"), here.frame("series"))
    assert run.frame("series").attrs == here.frame("series").attrs
    assert "&lt;b&gt;Bold" in run._repr_html_()
    assert len(repr(run)) < 200

    bad = {"construction": {"layers": [{"material": "Granit", "thickness": -1}]}}
    with pytest.raises(InputError) as remote:
        office.run("u-value", bad)
    with pytest.raises(InputError) as local:
        thermoserver.calculate("u-value", bad)
    assert remote.value.problems == local.value.problems
    with pytest.raises(InputError, match=r"^outside_temperature\.1: Must be"):
        office.run("wall-simulation", WALL | {"outside_temperature": np.array([1, np.nan])})


def test_any_method_makes_a_study(office):
    found = office.study("probe", {}, seek={"input": "x", "between": [0, 10], "value": "square", "target": 49})
    assert found.values["square"] == pytest.approx(49, rel=1e-4)
    with pytest.raises(InputError, match="vary"):
        office.study("probe", {}, varry={"x": [1, 2]})


def test_a_failure_is_raised_and_a_long_run_shows_its_progress(server, office, capsys):
    with pytest.raises(RunFailedError, match="failed: This cannot be done") as failure:
        office.run("probe", {"fault": "refuse"})
    assert failure.value.run.status == "failed"
    assert capsys.readouterr().err == ""

    with Client(office.url, server.token, progress=True) as watched:
        run = watched.run("probe", {"seconds": 60}, wait=False)
        with pytest.raises(TimeoutError) as late:
            run.wait(timeout=0.2)
        assert run.id in late.value.__notes__[0]
        assert re.search(r"\r\[[#-]{20}\] +\d+%", capsys.readouterr().err)
        with pytest.raises(RunFailedError, match="was cancelled"):
            run.cancel().wait()
        assert watched.run("probe", {"x": 3, "seconds": 1.2}).values["square"] == 9


def test_a_list_is_read_to_its_last_page(office, monkeypatch):
    monkeypatch.setattr(office_module, "_PAGE_SIZE", 2)
    for x in range(5):
        office.run("probe", {"x": x}, tags=["paged"])
    assert list(office.runs(tag="paged", checked=False)["square"]) == [16, 9, 4, 1, 0]
    assert len(office.runs(tag="paged", limit=3)) == 3
    assert list(office.runs(created_after=pandas.Timestamp.now("UTC"))["id"]) == []
    with pytest.raises(InputError, match="Did you mean 'project'"):
        office.runs(projekt="School")
    with pytest.raises(InputError, match="True or False"):
        office.runs(checked="no")


def test_a_list_has_names_warnings_and_one_unit_in_a_column(office):
    path, tags = "construction.layers.0.thickness", ["listed"]
    wall = {"construction": {"layers": [{"material": {"conductivity": 0.8}, "thickness": 0.2}]}}
    plan = {"inputs": {path: {"between": [0.1, 0.5], "step": 0.2}}, "minimise": path}
    nearest = office.study("u-value", wall, optimise=plan | {"subject_to": {"u_value": {"at_most": 0.2}}}, tags=tags)
    plan = {"inputs": {"x": {"between": [100, 102], "step": 1}}, "maximise": "square"}
    warned = office.study("probe", {}, optimise=plan, tags=tags)
    office.study("u-value", wall, uncertain={"inputs": {path: {"among": [0.2]}}, "samples": 2}, tags=tags)
    assert re.search(r"no solution: .* the nearest has u_value=1\.258 W", repr(nearest))  # 1 / (0.17 + 0.5 / 0.8)
    assert not re.search("succeeded|solution_1", repr(nearest))
    assert "(best_case_warns, large)" in repr(warned)

    table = office.studies(tag="listed")
    assert all(table["title"])
    assert [codes[:1] for codes in table["warnings"]] == [[], ["best_case_warns"], ["no_feasible_case"]]
    assert [list(table[f"solution_1 ({unit})"].dropna()) for unit in ("m", "number")] == [[0.5], [102]]
    assert table["u_value_p50"][0] == pytest.approx(1 / 0.42)
    units = table.attrs["units"]
    assert (units["u_value"], units["u_value_p90"], units["solution_1 (m)"]) == ("W/(m²·K)", "W/(m²·K)", "m")


def test_a_program_that_waits_for_a_challenge_gets_the_register(server):
    address = f"{server.installation.address}/api/v1/runs/export/"
    passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
    passwords.add_password(None, address, "anybody", server.token)
    handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPBasicAuthHandler(passwords)
    with urllib.request.build_opener(*handlers).open(address) as reply:
        assert b"id,title," in reply.read()


def test_in_a_notebook_the_bar_is_one_display_that_ends_empty(monkeypatch, capsys):
    outputs = []

    def display(bundle, *, raw, display_id):
        outputs.append(dict(bundle))
        return SimpleNamespace(update=lambda bundle, raw: outputs[-1].update(bundle))

    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=True)))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=display))
    bar = progress.Bar()
    for fraction in (0, 0.5):
        bar.show({"fraction": fraction})
    assert outputs == [{"text/plain": "[##########----------]  50% "}]
    bar.clear()
    assert (outputs, capsys.readouterr().err) == ([{"text/plain": ""}], "")


def test_retries_heed_the_server_and_make_one_run(front, office):
    in_a_minute = formatdate(time.time() + 60, usegmt=True)
    front.script += [(429, {"Retry-After": "7"}), "lose", (503, {"Retry-After": in_a_minute}), "lose"]
    run = front.client.run("probe", {"x": 4}, tags=["retried"])
    assert list(office.runs(tag="retried")["id"]) == [run.id]
    assert front.pauses[0] == 7
    assert 30 < front.pauses[2] <= 60
    assert office.run("probe", {}, idempotency_key="a").id == office.run("probe", {}, idempotency_key="a").id

    front.script += [(503, {})] * 7
    with pytest.raises(ServerError, match="answers 503"):
        front.client.runs()
    assert len(front.script) == 1


def test_no_redirect_is_followed_and_a_bad_token_is_not_tried_again(front, office):
    front.script.append((307, {"Location": f"{office.url}/api/v1/runs/"}))
    with pytest.raises(ServerError, match="redirects to"):
        front.client.runs()
    with pytest.raises(ServerError, match="401: Invalid token") as refusal:
        Client(front.client.url, "0123abcd").runs()
    assert (refusal.value.status, len(front.seen), front.pauses) == (401, 2, [])


def test_bad_settings_are_refused_without_showing_the_token(monkeypatch):
    for url, token in [(None, "secret"), ("127.0.0.1", "secret"), ("http://a:secret@127.0.0.1", "a")]:
        with pytest.raises(InputError, match=r"^url: (?!.*secret)"):
            Client(url, token)
    for token in (None, "secret\nmore"):
        with pytest.raises(InputError, match=r"^token: (?!.*secret)"):
            Client("http://127.0.0.1", token)
    monkeypatch.setenv("THERMOSERVER_URL", "http://127.0.0.1")
    monkeypatch.setenv("THERMOSERVER_TOKEN", "secret")
    assert Client("http://127.0.0.1:80/").url
    with pytest.raises(InputError, match="is for the server of THERMOSERVER_URL"):
        Client("http://127.0.0.1:81")


def test_the_client_knows_each_filter():
    assert {*office_module.FILTERS, "brief"} == RunFilter.base_filters.keys()
