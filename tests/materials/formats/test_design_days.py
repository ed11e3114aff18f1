import csv
import json

import pytest

from calculators.records import DesignDays
from materials.formats import FormatError, parse, read
from materials.services import exporting, importing
from materials.services.lookup import Finder
from tests.materials.formats import sunny_year as made
from tests.materials.formats.site_files import CONDITIONS, DDY, day
from tests.materials.formats.test_archives import zipped
from tests.materials.formats.weather_files import climate_of, to_bytes
from tests.records import EXAMPLES, new_library
from tests.shared_files import SHARED, sample

FIGURES = {"heating", "cooling"}
CLEAR = {"wind_speed": 4, "beam_depth": 0.4, "diffuse_depth": 2.2}
DAYS = {
    "heating": {"month": 1, "temperature": -21, "wind_speed": 4},
    "cooling": [
        {"month": 7, "temperature": 32, "daily_range": 11} | CLEAR,
        {"month": 10, "temperature": 25, "daily_range": 9} | CLEAR,
    ],
}


@pytest.fixture(scope="module")
def epw():
    return to_bytes(made.epw(CONDITIONS))


def test_one_cooling_day_is_a_list_of_one():
    assert DesignDays.parse({"cooling": DAYS["cooling"][0]}) == DesignDays.parse({"cooling": DAYS["cooling"][:1]})


def test_denvers_header_gives_the_days_of_the_reference():
    [climate] = read(sample("weather/725650TYCST.epw"))
    with (SHARED / "reference/room/design_days.csv").open() as table:
        expected = {row["kind"]: row for row in csv.DictReader(table)}
    for kind, found in (("heating", climate.design_days.heating), ("cooling", *climate.design_days.cooling)):
        assert found.model_dump() == {name: float(expected[kind][name]) for name in found.model_fields_set}
        assert {"month", "temperature", "wind_speed"} <= found.model_fields_set


def test_a_side_of_the_header_in_another_layout_is_left_out_with_a_warning(epw):
    climate, [warning] = climate_of(epw.replace(b"Heating,2,", b"Heating,"))
    cooling = [{"month": 8, "temperature": 31, "daily_range": 10, "wind_speed": 3.5}]
    assert climate.design_days.model_dump(include=FIGURES) == {"cooling": cooling}
    assert "line 2 give no heating day" in warning


def test_a_lone_file_gives_the_usual_days_for_the_dry_bulb():
    contents = parse([("hill.txt", DDY)])
    [days] = contents.records
    assert (days.kind, days.name, contents.warnings) == ("design-days", "Hill_VT_USA", [])
    assert days.model_dump(include=FIGURES) == DAYS


def test_days_with_other_names_are_chosen_by_their_temperatures():
    old_layout = "DesignDay,Frost,-14,0,-14,99000,5,0,0,0,0,21,12,WinterDesignDay,0,Wet-Bulb;"
    contents = parse(
        [("own.ddy", (old_layout + day("Cold", 1, -9) + day("A", 7, 30, 8) + day("B", 7, 33, 8)).encode())]
    )
    [days] = contents.records
    assert days.heating.model_dump() == {"month": 12, "temperature": -14, "wind_speed": 5}
    assert [(each.temperature, each.beam_depth) for each in days.cooling] == [(33, None)]
    assert ["'Frost'" in contents.warnings[0], "hottest" in contents.warnings[1]] == [True, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (day("A", 13, 30, 8), "line 3: Design day 'Hill A', month: .*12"),
        (day("A", 7, "hot", 8), "line 4: Design day 'Hill A', temperature: 'hot' is not a number"),
        (day("A", 7, 30, 8)[:-9], "line 4: .*cut off"),
        (day("Ann Clg .4% Condns WB=>MDB", 7, 30, 8), "line 1: .*no design day for the dry bulb"),
    ],
)
def test_a_faulty_day_is_refused_by_line(text, message):
    with pytest.raises(FormatError, match=f"^a.ddy, {message}"):
        parse([("a.ddy", text.encode())])


def test_in_an_archive_they_go_on_the_climate_of_their_name(epw):
    other = epw.replace(b"LOCATION,Hill", b"LOCATION,Dale")
    members = {"Hill.DDY": DDY, "dale.epw": other, "dale.ddy": DDY[:-9], "hill.epw": epw, "lone.ddy": DDY}
    contents = parse([("sites.zip", zipped(members))])
    found = {record.name: record for record in contents.records}
    assert found.keys() == {"Hill", "Dale", "Hill_VT_USA"}
    assert found["Hill"].design_days.model_dump(include=FIGURES) == DAYS
    assert found["Dale"].design_days.heating.model_dump() == {"month": 2, "temperature": -9, "wind_speed": 2.5}
    assert [(item.name, "cut off" in item.reason) for item in contents.skipped] == [("dale.ddy", True)]


def test_a_site_s_unpacked_files_give_the_climate_of_its_archive(epw):
    files = {"hill.ddy": DDY, "hill.stat": b"Statistics", "Hill.EPW": epw, "hill.wea": b"place Hill"}
    contents = parse(list(files.items()))
    found = {record.kind: record for record in contents.records}
    assert found["climate"].design_days.model_dump(include=FIGURES) == DAYS
    assert found["design-days"].model_dump(include=FIGURES) == DAYS
    assert [found["climate"]] == parse([("hill.zip", zipped(files))]).records
    assert [item.name for item in contents.skipped] == ["hill.stat", "hill.wea"]
    elsewhere, _ = parse([("dale.epw", epw), ("hill.ddy", DDY)]).records
    assert elsewhere == parse([("dale.epw", epw)]).records[0]


def test_they_survive_each_export_and_a_weather_file_that_has_none(ada, epw, pages):
    library, site = new_library(ada), ("site.zip", zipped({"a.epw": epw, "b.ddy": DDY}))
    importing.import_files(ada, library, [site, ("lone.ddy", DDY)])
    for name in ("json", "xlsx", "csv"):
        export = exporting.export_library(ada, library, name).content
        assert len(importing.import_files(ada, library, [(name, export)]).unchanged) == 2
    importing.import_files(ada, library, [("a.epw", to_bytes(made.lines_of(made.epw)))])
    assert Finder(ada)("climate", "Hill").design_days.model_dump(include=FIGURES) == DAYS
    assert all("October" in pages(ada).get(row.page_url).text for row in library.records.all())


def test_a_climate_may_name_design_days_that_come_after_it():
    climate = {"kind": "climate", "name": "Hill", **EXAMPLES["climate"], "design_days": "Hill_VT_USA"}
    library = json.dumps({"format": "thermoserver-library", "version": 1, "records": [climate]}).encode()
    days, hill = parse([("a.json", library), ("b.ddy", DDY)]).records
    assert hill.design_days == days
