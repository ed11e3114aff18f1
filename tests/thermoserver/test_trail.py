"""Reports, comparisons, the impact and the marks say all that is known."""

import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from threading import Barrier

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from materials.services import store
from tests.records import BRICK, new_library, put
from thermoserver.audit import impact as impact_module
from thermoserver.audit import staleness
from thermoserver.audit.impact import Impact
from thermoserver.queue import endings
from thermoserver.runs.models import Run

pytestmark = pytest.mark.both_databases


@pytest.fixture
def correct(ada):
    """Saves Ada's private material Tuff with this conductivity."""
    library, rows = new_library(ada), [None]

    def save(conductivity, name="Tuff"):
        rows.append(put(ada, library, name, BRICK | {"conductivity": conductivity}, row=rows[-1]))
        return rows[-1]

    save(0.8)
    return save


def first_page(client, run):
    content = client.get(f"/api/v1/runs/{run.pk}/export/pdf/").content
    return " ".join(PdfReader(io.BytesIO(content)).pages[0].extract_text().split())


def test_a_report_says_on_its_first_page_that_a_source_was_corrected(api, ada, ben, queued, work, correct):
    run = work(queued(material="Tuff", team="Façades"))
    assert "corrected" not in first_page(api(ada), run)
    record = correct(0.5, "Secret tuff")
    assert "has been corrected since" in (own := first_page(api(ada), run))
    assert "Office/Tuff has changed" in own
    assert "Office/Tuff has changed since this used it." in (other := first_page(api(ben), run))
    assert "Secret" not in other
    assert "Out of date,Office/Tuff" in api(ada).get(f"/api/v1/runs/{run.pk}/export/csv/").content.decode().replace(
        '"', ""
    )
    store.delete_record(ada, record)
    assert "Office/Tuff has changed, and has since been deleted." in first_page(api(ada), run)


def test_a_corrected_record_of_an_unseen_library_is_not_called_deleted(api, ben, queued, work, correct):
    run, client = work(queued(material="Tuff", team="Façades")), api(ben)
    record = correct(0.5)
    again = client.post(f"/api/v1/runs/{run.pk}/rerun/", {"records": "current"}).json()["id"]
    work()
    shown = client.get(f"/api/v1/runs/{again}/").json()
    assert [each["message"] for each in shown["changed_sources"]] == ["Office/Tuff has changed since this used it."]
    assert "'Tuff' is in no library that you can see, so its version 1" in shown["result"]["warnings"][0]["message"]
    store.delete_record(run.owner, record)
    assert staleness.notices(ben, run) == ["Office/Tuff has changed since this used it."]


def test_a_verification_is_logged(api, ben, queued, work):
    url, client = f"/api/v1/runs/{work(queued(team='Façades')).pk}/", api(ben)
    client.post(f"{url}verify/")
    line = client.get(url).json()["log"][-1]
    assert (line["user"], line["text"].partition(".")[0]) == ("ben", "Verification: verified")


def test_two_studies_are_compared_case_by_case(api, pages, ada, studied, work, correct):
    first = studied(vary={"x": [1, 2], "material": ["Office/Tuff", None]})
    correct(0.4)
    second = studied(vary={"material": [None, "Tuff"], "x": [3, 2, 1]})
    other = studied(vary={"seconds": [0], "material": ["Tuff"]})
    work()
    cases = api(ada).get(f"/api/v1/studies/{first.pk}/compare/{second.pk}/").json()["cases"]
    assert [(case["first"], case["second"]) for case in cases] == [(0, 5), (2, 4), (None, 0), (None, 3)]
    assert [(v["name"], v["first"], v["second"], v["relative"]) for v in cases[0]["values"]] == [
        ("conductivity", 0.8, 0.4, -0.5)
    ]
    page = pages(ada).get(f"/admin/runs/run/{first.pk}/compare/", {"with": second.pk}).content.decode()
    assert all(words in page for words in ("X 1 · Office/Tuff", "-50.0 %", "is only in study B"))
    unlike = api(ada).get(f"/api/v1/studies/{first.pk}/compare/{other.pk}/").json()["cases"]
    assert [case["values"] for case in unlike] == [[]] * 5


def test_studies_of_different_layers_share_no_case(api, ada, studied, work):
    wall = {"construction": {"layers": [{"resistance": 1}, {"resistance": 2}]}}
    first, second = (
        studied(calculator="ztransfer", inputs=wall, vary={f"construction.layers.{n}.resistance": [3]}) for n in (0, 1)
    )
    work()
    cases = api(ada).get(f"/api/v1/studies/{first.pk}/compare/{second.pk}/").json()["cases"]
    assert [(case["first"], case["second"]) for case in cases] == [(0, None), (None, 0)]


def test_a_superseded_run_is_not_rerun(api, ada, queued, work, correct):
    old = work(queued(material="Tuff"))
    impact = Impact(ada, correct(0.5))
    api(ada).patch(f"/api/v1/runs/{old.pk}/cover/", {"superseded_by": str(queued(material="Tuff").pk)})
    assert (impact.queue_reruns(), impact.affected()[0].note) == (0, "It is superseded, so it is not re-run.")


def test_an_issued_run_keeps_its_row_in_the_impact_after_a_rerun(api, ada, queued, work, correct):
    layers = [{"material": "Tuff", "thickness": 0.4}]
    issued = work(queued(calculator="ztransfer", construction={"layers": layers}))
    assert api(ada).patch(f"/api/v1/runs/{issued.pk}/cover/", {"issued": True}).status_code == 200
    Impact(ada, correct(0.5)).queue_reruns()
    work()
    impact = Impact(ada, correct(0.4))
    first, second = impact.to_dict()["runs"]
    assert (first["id"], first["issued"], first["rerun"], second["issued"]) == (str(issued.pk), True, None, False)
    assert first["note"] == f"The later run {second['id'][:8]} is out of date too. Not re-run yet."
    assert f"{issued.pk},ada,yes," in impact.export("csv").decode()

    assert impact.queue_reruns() == 1
    work()
    first, second = impact.to_dict()["runs"]
    [u_value] = (change for change in first["changes"] if change["name"] == "u_value")
    assert (u_value["before"], u_value["after"]) == pytest.approx([1 / 0.67, 1 / 1.17])
    assert first["rerun"] == second["rerun"]


def test_the_impact_on_a_study_shows_one_case(ada, studied, work, correct):
    layers = [{"material": "Tuff", "thickness": 0.1}, {"resistance": 2}]
    vary = {"construction.layers.0.thickness": [0.1, 0.4, 0.2]}
    work(studied(calculator="ztransfer", inputs={"construction": {"layers": layers}}, vary=vary))
    impact = Impact(ada, correct(0.4))
    impact.queue_reruns()
    work()
    [affected] = impact.to_dict()["runs"]
    [case] = {int(change["name"].rpartition(".")[2]) for change in affected["changes"] if "." in change["name"]}
    thickness = vary["construction.layers.0.thickness"][case]
    [u_value] = (change for change in affected["changes"] if "cases.u_value" in change["name"])
    assert (u_value["before"], u_value["after"]) == pytest.approx([1 / (2.17 + thickness / k) for k in (0.8, 0.4)])
    assert f"{thickness} m" in affected["case"]


@pytest.mark.parametrize("vary", [None, {"construction.layers.0.thickness": [0.3, 0.4]}])
def test_the_impact_leads_with_the_run_s_first_headline(pages, commands, ada, queued, studied, work, correct, vary):
    inputs = {"construction": {"layers": [{"material": "Tuff", "thickness": 0.3}, {"resistance": 2}]}}
    work(
        studied(calculator="ztransfer", inputs=inputs, vary=vary) if vary else queued(calculator="ztransfer", **inputs)
    )
    record = correct(0.4)
    printed = commands.command("impact", "Office/Tuff", "--rerun", "--user", "ada").stdout
    [affected] = Impact(ada, record).affected()
    assert "u_value" not in affected.largest.name
    thickness = float(affected.case.split()[-2]) if vary else 0.3
    before, after = (1 / (2.17 + thickness / conductivity) for conductivity in (0.8, 0.4))
    assert re.search(rf"difference[-\s]*\S*u_value\S* +{before:.4f} +{after:.4f}", printed)
    page = pages(ada).get(f"/admin/impact/{record.pk}/").content.decode()
    assert f"</strong> U-value: {before:.4f} → {after:.4f}" in page


def test_a_second_correction_offers_only_the_latest_of_each_line(api, pages, ada, queued, work, correct):
    originals, client = [queued(material="Tuff", x=x) for x in range(2)], api(ada)
    work()
    client.patch(f"/api/v1/runs/{originals[0].pk}/cover/", {"issued": True})
    for conductivity, percent in ((0.4, -50), (0.5, 25), (0.6, 20)):
        latest = {str(run.pk) for run in Run.objects.filter(children=None)}
        url = f"/api/v1/materials/{(record := correct(conductivity)).pk}/impact/"
        assert client.post(url).status_code == client.post(url).status_code == 202
        work()
        rows = client.get(url).json()["runs"]
        moved = dict.fromkeys(latest, percent) | {str(originals[0].pk): 100 * (conductivity / 0.8 - 1)}
        assert len(rows) == len(moved)
        assert {row["id"]: row["largest_change"]["percent"] for row in rows} == pytest.approx(moved)
    assert Run.objects.count() == 8
    page = pages(ada).get(f"/admin/impact/{record.pk}/").content.decode()
    assert (page.count("+20.0 %</strong>"), page.count("an issued run")) == (2, 1)


def test_the_impact_s_queries_do_not_grow_with_the_runs(api, pages, ada, queued, studied, work, correct):
    def queries(more):
        record = correct(0.8)
        for _ in range(more):
            queued(material="Tuff"), studied(vary={"material": ["Tuff"]})
        work()
        record = correct(0.1 * more)
        Impact(ada, record).queue_reruns()
        work()
        with CaptureQueriesContext(connection) as captured:
            assert len(client.get(f"/api/v1/materials/{record.pk}/impact/").json()["runs"]) >= 2 * more
            browser.get(f"/admin/impact/{record.pk}/")
        # Those of the history grow with the record's versions.
        return sum(bool(re.search('FROM "(runs_|materials_(?!historical))', query["sql"])) for query in captured)

    client, browser = api(ada), pages(ada)
    assert queries(1) == queries(4)


@pytest.mark.team_mode
@pytest.mark.django_db(transaction=True)
def test_two_people_who_rerun_at_once_queue_each_run_once(ada, ben, queued, work, monkeypatch):
    library = new_library(ada, team=ada.groups.get())
    tuff = put(ada, library, "Tuff")
    work(queued(material="Tuff", team="Façades"))
    corrected, both_prepared = put(ada, library, "Tuff", BRICK | {"conductivity": 1}, row=tuff), Barrier(2)

    def accept_together(*arguments, accept=impact_module.accept):
        both_prepared.wait(60)
        return accept(*arguments)

    def rerun_as(user):
        try:
            return Impact(user, corrected).queue_reruns()
        finally:
            connection.close()

    monkeypatch.setattr(impact_module, "accept", accept_together)
    monkeypatch.setattr(impact_module.chains, "taking_turns", nullcontext)  # as on two machines
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(rerun_as, (ada, ben))) == [0, 1]


def test_only_a_run_with_a_result_supersedes_and_a_superseded_one_is_not_issued(api, ada, queued, work):
    run, failed = queued(), queued(fault="refuse")
    work()
    cancelled, waiting, client = queued(), queued(), api(ada)
    endings.cancel(cancelled)

    def mark(**fields):
        return client.patch(f"/api/v1/runs/{run.pk}/cover/", fields)

    for bad in (failed, cancelled):
        assert mark(superseded_by=str(bad.pk)).json()["errors"][0]["field"] == "superseded_by"
    assert mark(superseded_by=str(waiting.pk), issued=True).json()["errors"][0]["field"] == "issued"
    assert mark(superseded_by=str(waiting.pk)).status_code == 200
    assert "superseded" in mark(issued=True).json()["detail"]
    endings.cancel(waiting)
    shown = mark(issued=True).json()
    assert (shown["superseded_by"], shown["issued_by"]) == (None, "ada")
    assert "has ended without a result" in shown["log"][-2]["text"]


def test_a_second_person_s_check_is_recorded(api, pages, ada, ben, queued, work):
    run = work(queued(team="Façades"))
    url = f"/api/v1/runs/{run.pk}/cover/"
    for user in (ada, ben, ben):
        shown = api(user).patch(url, {"checked": True}).json()
    assert (shown["checked_by"], [mark["user"] for mark in shown["further_marks"]]) == ("ada", ["ben"])
    assert [line["user"] for line in shown["log"] if line["text"] == "Marked as checked."] == ["ada", "ben"]
    assert re.search(
        r"Checked by ada [-\d :]+ UTC checked by its author by ben [-\d :]+ UTC", first_page(api(ada), run)
    )
    assert "Checked by ben" in pages(ada).get(run.get_absolute_url()).content.decode()
    shown = api(ada).patch(url, {"checked": False}).json()
    assert (shown["checked_by"], shown["further_marks"]) == ("ben", [])
