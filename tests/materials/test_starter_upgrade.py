"""A release that adds records and figures to the starter library disturbs nobody's names or runs."""

import pytest
from django.db import connection

from materials import stored_form
from materials.models import Library, Record
from materials.services import copying, seeding, store
from materials.services.lookup import Finder
from tests.records import new_library, put
from thermoserver.accounts import people
from thermoserver.audit import first_release
from thermoserver.audit.staleness import changed_sources

pytestmark = pytest.mark.both_databases

LATECOMERS = ["Phenolic foam", "Pumice", "Flint", "Gneiss", "Brass", "Bronze"]
WINDY, WIND_AND_SKY = "Sand Point, Alaska", ("wind_speed", "sky_infrared")


@pytest.fixture
def upgrade(db):
    """Takes the starter library back to before some records, vapour figures, wind and sky. Calling it brings them."""
    Record.objects.filter(name__in=LATECOMERS).delete()
    Record.history.filter(name__in=LATECOMERS).delete()
    for row in Record.objects.filter(name__in=["Brick", "Gypsum plaster", "Granite"]):
        data = {name: value for name, value in row.data.items() if not name.startswith("vapour")}
        store.write(None, [(row, stored_form.packed_from(row, data=data))], "An older release")
    windless = Record.objects.get(name=WINDY)
    hours = {name: value for name, value in windless.data["hours"].items() if name not in WIND_AND_SKY}
    store.write(None, [(windless, stored_form.packed_from(windless, data=windless.data | {"hours": hours}))], "Older")
    Library.objects.filter(starter=True).update(starter_digest="of an older release")
    return seeding.seed_starter_library


def found(user, name):
    finder = Finder(user)
    finder("material", name)
    return finder.uses[0].row.library.name, [warning.level for warning in finder.warnings()]


def test_a_name_stays_with_the_record_that_had_it_first(ada, eve, upgrade):
    root = people.add("root", "a long password", administrator=True)
    maker, hidden = new_library(eve, "Maker", public=True), new_library(eve, "Hidden")
    opened_later, office = new_library(eve, "Later"), new_library(ada, team=ada.groups.get())
    put(eve, maker, "Phenolic foam")
    put(eve, hidden, "Pumice")
    put(eve, opened_later, "Flint")
    put(ada, office, "Bronze")
    renamed_later = put(eve, maker, "Alloy")
    copying.copy_records(ada, [Finder(ada).row("material", "Brick")], office)
    upgrade()
    put(eve, maker, "Gneiss")
    put(eve, maker, "Brass", row=renamed_later)
    opened_later.public = True
    store.save_library(eve, opened_later)

    assert found(ada, "phenolic foam") == ("Maker", ["note"])
    assert found(root, "Pumice") == ("Hidden", ["note"])
    assert found(ada, "Bronze") == found(ada, "Brick") == ("Office", ["note"])
    for name in ("Starter/Phenolic foam", "Pumice", "Flint", "Gneiss", "Brass"):
        assert found(ada, name) == ("Starter", [])


def test_no_run_goes_out_of_date(ada, queued, work, upgrade, monkeypatch):
    store_inputs = {"climate": "Izmir", "ground": "Granite", "house_ua": 100, "store": {"radius": 5}}
    store_inputs |= {"collector": "Black paint, one glass", "collector_area_per_house": 20}
    runs = [
        queued(calculator="ztransfer", construction="Solid brick wall"),
        queued(calculator="storage", **store_inputs),
        queued(calculator="wall-simulation", construction="Solid brick wall", climate=WINDY, inside_temperature=20),
    ]
    work(*runs)
    assert Finder(ada)("climate", WINDY).hours.wind_speed is None
    upgrade()
    assert all(getattr(Finder(ada)("climate", WINDY).hours, name) for name in WIND_AND_SKY)
    assert Finder(ada)("material", "Brick").vapour_resistance_factor == 10
    assert [(run.result is not None, changed_sources(ada, run)) for run in runs] == [(True, [])] * 3

    # Nor as runs of 0.1.0, even if there is no time to try them out.
    monkeypatch.setattr(first_release, "SECONDS_PER_REQUEST", 0)
    with connection.cursor() as cursor:
        for table in ("runs_runinput", "runs_runoutput"):
            cursor.execute(f"UPDATE {table} SET fields_read = NULL")
    assert [changed_sources(ada, run) for run in runs] == [[], [], []]
