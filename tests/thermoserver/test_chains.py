"""A correction is followed along the links between runs, which are re-run in order."""

import csv
import threading

import pytest
from django.db import connection

import calculators
from calculators.room.examples import EXAMPLES as ROOMS
from calculators.storage.examples import ONE_HOUSE
from materials.models import Record
from tests.records import BRICK, new_library, put
from tests.thermoserver.test_links import column_of, square_of, supersede, titled
from thermoserver.audit import staleness
from thermoserver.audit.impact import Impact
from thermoserver.queue import endings, sweeper
from thermoserver.queue.execute import execute
from thermoserver.runs import jobs
from thermoserver.runs.models import Job, Run, WaitingRerun
from thermoserver.sandbox.messages import Failure

pytestmark = pytest.mark.both_databases


@pytest.fixture
def brick(ada):
    return put(ada, new_library(ada, team=ada.groups.get()), "Clinker")


def corrected(user, record, conductivity=2):
    put(user, record.library, record.name, BRICK | {"conductivity": conductivity}, row=record)
    return Record.objects.get(pk=record.pk)


def conductivity_of(run, **more):
    return square_of(run, value="conductivity", **more)


@pytest.fixture
def chain(brick, queued, work):
    """The middle one also reads the brick itself, so that it would be tempting to re-run it at once."""
    first = titled(work(queued(material="Clinker")), "First")
    middle = titled(work(queued(team="Façades", material="Clinker", x=conductivity_of(first))), "Middle")
    return first, middle, titled(work(queued(team="Façades", x=square_of(middle))), "Last")


def notes(user, record):
    return [each["note"] for each in Impact(user, record).to_dict()["runs"]]


def test_the_chain_is_rerun_in_order_and_nothing_is_held(ada, brick, chain, api, pages, claim, child):
    brick, route = corrected(ada, brick), f"/api/v1/materials/{brick.pk}/impact/"
    assert "Office/Clinker has changed" in staleness.notices(ada, chain[2])[0]
    assert f"/admin/impact/{brick.pk}/" in pages(ada).get(chain[2].get_absolute_url()).text
    for _ in range(2):
        listed = api(ada).post(route).json()["runs"]
    assert [each["fed_by"] for each in listed] == [[], [str(chain[0].pk)], [str(chain[1].pk)]]
    assert [each["waiting"] for each in listed] == [False, True, True]
    assert (listed[2]["through"], listed[2]["note"]) == (
        ["the result of “Middle”"],
        "It waits for the re-run of “Middle”.",
    )
    assert "Re-run them" not in pages(ada).get(f"/admin/impact/{brick.pk}/").text
    for run in chain:
        assert Job.objects.get().run.parent == run
        execute(claim(), child(), threading.Event())
    last = api(ada).post(route).json()["runs"][2]
    assert (last["largest_change"]["before"], last["largest_change"]["after"]) == pytest.approx((0.8**4, 2**4))
    assert (Run.objects.count(), WaitingRerun.objects.count()) == (6, 0)
    assert not staleness.notices(ada, Run.objects.get(pk=last["rerun"]))


def test_a_second_correction_reruns_the_latest(ada, brick, chain, work):
    for conductivity in (2, 3):
        brick = corrected(ada, brick, conductivity)
        assert Impact(ada, brick).queue_reruns() == 3
        work()
    last = Impact(ada, brick).affected()[-1]
    assert (last.earlier, last.largest.before, last.largest.after) == ([chain[2]], 16, 81)


def test_the_sweeper_goes_on_if_the_worker_died_in_between(ada, brick, chain, work, monkeypatch):
    Impact(ada, corrected(ada, brick)).queue_reruns()
    with monkeypatch.context() as patch:
        patch.setattr(jobs.ended, "send_robust", lambda _: None)
        work()
    assert not Job.objects.exists()
    sweeper.sweep()
    assert Job.objects.get().run.parent == chain[1]


def test_a_failure_stops_what_follows_and_is_named(ada, brick, chain, work, claim):
    Impact(ada, brick := corrected(ada, brick)).queue_reruns()
    endings.finish(claim(), Failure(error="No."))
    sweeper.sweep()
    stopped = "It is not re-run, since the re-run of “First” failed."
    assert notes(ada, brick) == ["The re-run is failed. No.", stopped, stopped]
    assert not (WaitingRerun.objects.exists() or Impact(ada, brick).queue_reruns())


def test_a_cancelled_chain_stays_so_until_it_is_asked_for_again(ada, brick, chain, work):
    Impact(ada, brick := corrected(ada, brick)).queue_reruns()
    endings.cancel(Job.objects.get().run)
    sweeper.sweep()
    assert not (Job.objects.exists() or WaitingRerun.objects.exists())
    assert Impact(ada, brick).queue_reruns() == 3
    work()
    assert notes(ada, brick) == ["", "", ""]


def test_new_figures_that_an_input_refuses_are_reported(ada, brick, queued, work):
    first = work(queued(material="Clinker"))
    store = ONE_HOUSE | {"heat_exchanger_ratio": conductivity_of(first, times=6)}
    work(queued(calculator="storage", **store))
    Impact(ada, brick := corrected(ada, brick)).queue_reruns()
    work()
    assert notes(ada, brick)[1] == "It cannot be re-run: heat_exchanger_ratio: Must be at most 10, not 12."


def test_a_hidden_source_is_neither_named_nor_rerun(ada, ben, brick, chain):
    impact = Impact(ben, corrected(ada, brick))
    assert impact.queue_reruns() == 0
    assert "First" not in str(impact.to_dict())
    assert (
        notes(ben, impact.record)
        == ["It is not re-run, since it depends on an out-of-date run that is not shared with you."] * 2
    )


def test_the_successor_of_a_source_takes_its_place(ada, brick, chain, queued, work):
    supersede(chain[0], successor := work(queued(material="Clinker", x=5)))
    Impact(ada, corrected(ada, brick)).queue_reruns()
    work()
    assert chain[1].children.get().links.get().source.parent == successor
    assert chain[2].children.get().summary["values"]["square"] == 16


def test_the_command_calculates_the_whole_chain(ada, brick, chain, commands):
    corrected(ada, brick)
    connection.check_constraints()  # deferred ones would keep the command from preparing PostgreSQL
    found = commands.json("impact", "Office/Clinker", "--rerun", "--user", "ada")["runs"]
    assert found[2]["largest_change"]["after"] == 16


@pytest.mark.slow
def test_correcting_one_brick_tells_how_much_the_cost_of_heat_moved(ada, brick, queued, work):
    def junction(material):
        wall = {
            "layers": [
                {"material": material, "thickness": 0.1},
                {"material": BRICK | {"conductivity": 0.04}, "thickness": 0.1},
            ]
        }
        return {"junction": {"type": "slab", "layer": 0, "construction": wall, "material": BRICK, "thickness": 0.2}}

    def room(psi):
        return ROOMS[0].inputs | {"thermal_bridges": [{"psi": psi, "length": 20}]}

    def store(load):
        site = {"climate": ROOMS[0].inputs["climate"], "resolution": "hourly", "costs": {"electricity_price": 0.2}}
        return site | {
            "store": {"shape": "sphere", "radius": 12},
            "collector_area_per_house": 400,
            "hourly_heating_load": load,
        }

    def by_hand(material):
        psi = calculators.calculate("thermal-bridge", junction(material)).values["psi"]
        load = calculators.calculate("room", room(psi)).tables["series"]["heating"]
        return calculators.calculate("storage", store([200 * each for each in load.tolist()])).values["heat_cost"]

    first = work(queued(calculator="thermal-bridge", **junction("Clinker")))
    middle = work(queued(calculator="room", **room(square_of(first, value="psi"))))
    work(queued(calculator="storage", **store(column_of(middle, "series", "heating", times=200))))
    Impact(ada, brick := corrected(ada, brick)).queue_reruns()
    work()
    [moved] = (each for each in Impact(ada, brick).affected()[-1].changes if each.name == "heat_cost")
    assert (moved.before, moved.after) == pytest.approx(
        (by_hand(BRICK), by_hand(BRICK | {"conductivity": 2})), rel=1e-9
    )
    assert moved.before != moved.after


def test_programs_find_the_titles_and_cells_of_the_first_release(ada, brick, queued, work, api):
    run = work(queued(material="Clinker"))
    title, impact = f"probe {str(run.pk)[:8]}", Impact(ada, corrected(ada, brick))
    [listed] = impact.to_dict()["runs"]
    assert (listed["title"], listed["name"]) == (title, "Clinker")
    head, row, *_ = csv.reader(impact.export("csv").decode("utf-8-sig").splitlines())
    assert (row[1], row[4], row[head.index("Name")]) == (title, "no", "Clinker")
    exported = api(ada).get(f"/api/v1/runs/{run.pk}/export/csv/").content.decode()
    assert f"Title,{title},Clinker" in exported
    assert 'Calculator,"probe, version 1",Probe' in exported
