"""A result as an input: what is copied, what is refused, what is sealed, and who is told what."""

import hashlib
import json
from uuid import uuid4

import pytest
from django.db import connection

from calculators import InputError
from calculators import quantities as q
from tests.calculators.storage.designs import ONE_HOUSE
from thermoserver.audit import rerun, staleness, verify
from thermoserver.audit.compare import compare
from thermoserver.display.study_view import view_of
from thermoserver.queue import endings
from thermoserver.reports.pdf import contents
from thermoserver.runs.figures import factor
from thermoserver.runs.models import Run, TitleBlock
from thermoserver.runs.submit import RunRequest, accept, submit

pytestmark = pytest.mark.both_databases
WALL = {"layers": [{"material": {"conductivity": 0.8}, "thickness": 0.2}]}


def square_of(run, **more):
    return {"from_run": str(run.pk), "value": "square", **more}


def column_of(run, table, column, **more):
    return {"from_run": str(run.pk), "table": table, "column": column, **more}


def refusal(send, **inputs):
    with pytest.raises(InputError) as caught:
        send(**inputs)
    return str(caught.value)


def alter(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values)


def titled(run, title):
    TitleBlock.objects.filter(run=run).update(title=title)
    return Run.objects.get(pk=run.pk)


def supersede(run, successor):
    TitleBlock.objects.filter(run=run).update(superseded_by=successor)


@pytest.fixture
def nine(queued, work):
    """Private to Ada."""
    return titled(work(queued(x=3)), "Secret <b>nine</b>")


def test_a_value_is_copied_at_submit_and_listed(api, ada, nine, queued, work):
    inputs = {"x": square_of(nine, times=2)}
    sent = api(ada).post("/api/v1/runs/", {"calculator": "probe", "inputs": inputs}).json()
    work()
    run = api(ada).get(f"/api/v1/runs/{sent['id']}/").json()
    assert (run["values"]["square"], run["inputs"], run["resolved_inputs"]["x"]) == (18**2, inputs, 18)
    link = {"id": str(nine.pk), "result_digest": nine.result_digest, "input": "x", "value": "square", "times": 2}
    assert run["links"] == [link]
    assert [each["links"] for each in api(ada).get("/api/v1/runs/?brief=true").json()["results"]] == [[link], []]
    assert run["input_digest"] == queued(x=18).input_digest


def test_commands_take_links(commands):
    first = commands.json("run", "probe", "-", stdin='{"x": 2}')
    link = json.dumps({"from_run": first["id"], "value": "square"})
    assert commands.json("run", "probe", "-", "--set", f"x={link}", stdin="{}")["values"]["square"] == 16


@pytest.mark.parametrize(
    ("given", "wanted", "expected"),
    [
        (q.ENERGY, q.Kind("heat", "J"), 3.6e6),
        (q.Kind("energy", "MJ"), q.ENERGY, 1 / 3.6),
        (q.ELECTRICITY, q.ENERGY, 1),
        (q.THICKNESS, q.LENGTH, 1),
        (q.HOURS, q.TIME, 3600),
        (q.PERCENT, q.FRACTION, 0.01),
        (q.COUNT, q.NUMBER, 1),
        (q.COUNT, q.FRACTION, None),
        (q.POWER, q.ENERGY, None),
        (q.LINEAR_TRANSMITTANCE, q.CONDUCTIVITY, None),
        (q.LINEAR_TRANSMITTANCE, q.CONDUCTANCE, None),
        (q.TEMPERATURE, q.TEMPERATURE_DIFFERENCE, None),
        (q.EQUIVALENT_AIR_THICKNESS, q.THICKNESS, None),
        (q.MONEY, q.MONEY_PER_KWH, None),
        (q.NUMBER, q.LENGTH, None),
        (q.TEXT, q.TEXT, None),
        (q.Kind("odd", "blorps"), q.LENGTH, None),
    ],
)
def test_which_kinds_fit(given, wanted, expected):
    assert factor(given, wanted) == (expected and pytest.approx(expected))


def test_a_hidden_source_is_as_unknown_as_none(nine, queued, eve):
    other = uuid4()
    hidden = refusal(queued, user=eve, x=square_of(nine))
    assert hidden.startswith("x: There is no run")
    assert hidden.replace(str(nine.pk), str(other)) == refusal(queued, x={"from_run": str(other), "value": "square"})


def test_sources_without_the_figure_are_refused(nine, queued, work):
    failed, cancelled = work(queued(fault="refuse")), queued()
    endings.cancel(cancelled)
    for link, words in [
        (square_of(queued()), "is still queued"),
        (square_of(failed), "failed, and has no result"),
        (square_of(cancelled), "was cancelled"),
        (square_of(nine, value="conductivity"), "has no number in that run: it is null"),
        (square_of(nine, value="sqare"), "square"),
        (column_of(nine, "series", "heating"), "has no table 'series'"),
        (square_of(nine, table="series"), 'either "value", or "table" and "column"'),
        (square_of(nine, times="many"), "x.times:"),
        (square_of(nine, times=1e308), "too large"),
        (square_of(nine, times=-1), "Must be at least 0, not -9"),
        (square_of(nine, from_run="7"), "There is no run '7'"),
        (square_of(nine, from_run=None), "x.from_run:"),
    ]:
        assert words in refusal(queued, x=link)
    assert "its kind of quantity is number, and this takes time (s)" in refusal(queued, seconds=square_of(nine))
    assert "fault: Only an input that is a number" in refusal(queued, fault=square_of(nine))


def test_columns_fill_lists_of_their_kind_and_length(ada, queued, work):
    house = work(queued(calculator="storage", **ONE_HOUSE))
    loads = column_of(house, "energy", "load", times=0.5)

    def store(**changes):
        return submit(ada, RunRequest(calculator="storage", inputs=ONE_HOUSE | {"house_ua": None} | changes))

    expected = [each / 2 for each in house.result["tables"]["energy"]["load"]]
    assert store(monthly_heating_energy=loads).input.resolved["monthly_heating_energy"] == expected
    assert "This takes one number" in refusal(store, hot_water_energy=loads)
    assert "this takes power (W)" in refusal(store, hourly_heating_load=loads)
    assert "This takes a list" in refusal(
        store, monthly_heating_energy={"from_run": str(house.pk), "value": "solar_energy"}
    )
    air = column_of(house, "monthly", "air_temperature")
    hours = {"hours": {"air_temperature": air, "global_horizontal": [0] * 8760}}
    assert "has 12 rows, and this takes 8,760" in refusal(store, climate=ONE_HOUSE["climate"] | hours)


def test_a_link_may_stand_in_a_change_to_a_record(nine, queued, work):
    wall = work(queued(calculator="u-value", construction=WALL))
    link = {"from_run": str(wall.pk), "value": "thickness", "times": 2}
    changed = {"based_on": "Solid brick wall", "set": {"layers.0.thickness": link}}
    run = queued(calculator="u-value", construction=changed)
    assert run.input.resolved["construction"]["layers"][0]["thickness"] == 0.4
    assert run.links.get().input == "construction.layers.0.thickness"


def test_studies_take_links_in_inputs_and_plans(ada, nine, studied, work, pages, child):
    link = square_of(nine)
    grid = work(studied(vary={"x": [1, link]}))
    assert grid.result["tables"]["cases"]["square"] == [1, 81]
    of_column = studied(vary={"x": column_of(grid, "cases", "square")})
    span = studied(vary={"x": {"from": 1, "to": link, "steps": 3}})
    named = studied(inputs={"x": link}, cases=[{"name": "A"}, {"name": "B", "set": {"x": link | {"times": 2}}}])
    sought = studied(seek={"input": "x", "between": [0, link], "value": "square", "target": link})
    work(of_column, span, named, sought)
    squares = [each.result["tables"]["cases"]["square"] for each in (of_column, span, named)]
    assert squares == [[1, 81**2], [1, 25, 81], [81, 324]]
    assert sought.summary["values"]["solution"] == pytest.approx(3)
    assert "vary.seconds.0: " in refusal(studied, vary={"seconds": [link]})
    for study in (of_column, span, named, sought):
        assert "Fed by" in pages(ada).get(study.get_absolute_url()).text
        assert verify.verify(study, ada, child()).verdict == "verified"
        for records in ("original", "current"):
            assert accept(ada, rerun.with_records(ada, study, records)).input_digest == study.input_digest
    cases = [accept(ada, rerun.of_case(ada, named, number)) for number in (0, 1)]
    assert [case.input.sent["x"] for case in cases] == [link, link | {"times": 2}]


def test_a_run_without_links_keeps_the_seal_of_the_first_release(nine):
    given = nine.input
    covered = [
        [str(nine.pk), nine.owner_id, None, nine.created.isoformat(), "probe", "1"],
        ["", 0, "None", "", nine.input_digest],
        ['{"x":3}', "", given.defaulted, [], given.description_id],
        [],
    ]
    assert nine.submission_seal == hashlib.sha256(json.dumps(covered, separators=(",", ":")).encode()).hexdigest()


@pytest.mark.parametrize(
    ("statement", "damage"),
    [
        ("UPDATE runs_link SET times = 3", "links"),
        ("UPDATE runs_link SET source_id = run_id", "links"),
        ("UPDATE runs_link SET figures_text = '8'", "links"),
        ("DELETE FROM runs_link", "links"),
        ("UPDATE runs_runoutput SET text = '{}' WHERE run_id IN (SELECT source_id FROM runs_link)", "which feeds it"),
        ("UPDATE runs_run SET result_digest = 'a' WHERE id IN (SELECT source_id FROM runs_link)", "which feeds it"),
    ],
)
def test_verify_notices_an_altered_link_or_source(ada, nine, queued, work, child, statement, damage):
    run = work(queued(x=square_of(nine)))
    assert verify.verify(run, ada, child()).verdict == "verified"
    alter(statement)
    finding = verify.verify(Run.objects.get(pk=run.pk), ada, child())
    assert finding.verdict == "damaged"
    assert damage in finding.message


def test_an_altered_result_feeds_nothing(nine, queued):
    alter("UPDATE runs_runoutput SET text = replace(text, '9.0', '8.0')")
    assert "has been altered" in refusal(queued, x=square_of(nine))


def test_pages_and_reports_name_only_what_the_reader_may_see(ada, ben, nine, queued, work, pages, api):
    shared = titled(work(queued(team="Façades", x=square_of(nine))), "Shared")
    titled(queued(x=square_of(shared)), "Secret end")
    supersede(nine, titled(queued(), "Secret successor"))

    def told(user):
        addresses = (shared.get_absolute_url(), f"/admin/runs/run/{shared.pk}/compare/?with={shared.pk}")
        report = contents.of_run(shared, view_of(shared, "si"), staleness.notices(user, shared), reader=user)
        picked = pages(user).get("/admin/pick-result/probe/", {"input": "x", **square_of(nine)}).text
        whole = api(user).get(f"/api/v1/runs/{shared.pk}/").text
        return [*(pages(user).get(each).text for each in addresses), str(report), picked, whole]

    assert all("Secret" in each for each in told(ada))
    assert all("Secret end" in each for each in told(ada)[0:3:2])
    assert "<b>nine" not in told(ada)[0]
    assert not any("Secret" in each or "Feeds" in each for each in told(ben))
    assert staleness.notices(ben, shared) == [
        "A run that feeds this one, and is not shared with you, has been superseded."
    ]
    assert api(ben).get(f"/api/v1/runs/{shared.pk}/export/xlsx/").status_code == 200


def test_a_superseded_source_outdates_the_chain_and_a_rerun_follows_it(ada, nine, queued, work):
    middle = work(queued(x=square_of(nine)))
    end = work(queued(x=square_of(middle)))
    assert not staleness.changed_sources(ada, end)
    supersede(nine, four := work(queued(x=2)))
    assert [(each.id, each.kind) for each in staleness.changed_sources(ada, end)] == [(middle.pk, "run")]
    assert "It depends on “Secret <b>nine</b>”, which has been superseded." in staleness.notices(ada, end)[0]

    same = accept(ada, rerun.with_original_records(ada, middle))
    assert (same.links.get().source, same.input_digest) == (nine, middle.input_digest)
    today = work(accept(ada, rerun.with_current_records(ada, middle)))
    last = work(accept(ada, rerun.with_current_records(ada, end)))
    assert (today.links.get().source, last.links.get().source, last.summary["values"]["square"]) == (four, today, 256)
    assert not staleness.changed_sources(ada, last)
    assert [each["id"] for [each] in compare(middle, today)["links"].values()] == [str(nine.pk), str(four.pk)]


def test_a_run_may_supersede_its_own_source(ada, nine, queued, work):
    supersede(nine, step := work(queued(x=square_of(nine))))
    assert not staleness.notices(ada, step)
    assert accept(ada, rerun.with_current_records(ada, step)).links.get().source == nine


def test_copies_keep_a_link_or_else_its_figures(ada, ben, nine, queued, work, pages):
    run = work(queued(team="Façades", x=square_of(nine)))
    assert str(nine.pk) in pages(ada).get(run.get_absolute_url()).context["snippets"]["curl"]
    forms = [pages(user).get(f"/admin/runs/run/add/?from={run.pk}").context for user in (ada, ben)]
    assert [each["form"].initial["inputs"] for each in forms] == [{"x": square_of(nine)}, {"x": 9}]
    assert "Its source is not shared with you" in forms[1]["notices"][0]
    again = accept(ben, rerun.with_current_records(ben, run))
    assert (again.input_digest, [each["code"] for each in again.input.warnings]) == (run.input_digest, ["source_gone"])


def test_the_picker_offers_what_fits_and_the_preview_takes_it(ada, eve, nine, queued, work, pages):
    wall = work(queued(calculator="u-value", construction=WALL), queued(fault="refuse"))

    def offered(user, calculator, path, **more):
        runs = pages(user).get(f"/admin/pick-result/{calculator}/", {"input": path, **more}).json()["runs"]
        return {run["id"]: [figure["names"] for figure in run["figures"]] for run in runs}

    assert offered(ada, "probe", "x", q="secret") == {str(nine.pk): [{"value": "square"}]}
    assert offered(ada, "u-value", "construction.layers.0.thickness") == {str(wall.pk): [{"value": "thickness"}]}
    assert offered(eve, "probe", "x") == offered(ada, "probe", "seconds") == offered(ada, "probe", "\0") == {}
    assert pages(ada).get("/admin/pick-result/probe/", {"input": "fault", **square_of(nine)}).json() == {}
    preview = pages(ada).post("/admin/preview/probe/", {"inputs": json.dumps({"x": square_of(nine)})}).json()
    assert float(preview["headlines"][0]["text"]) == 81


def test_the_page_of_a_run_with_a_broken_link_still_offers_verify(ada, nine, queued, work, pages):
    run = work(queued(x=square_of(nine)))
    alter("UPDATE runs_link SET figures_text = 'nine'")
    assert "Verify" in pages(ada).get(run.get_absolute_url()).text
