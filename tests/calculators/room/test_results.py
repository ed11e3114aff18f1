"""What a room's result says: values, tables, design days, cost, warnings and drawings."""

import math

import numpy as np
import pytest
from pytest import approx

from calculators import no_progress, reads
from calculators.drawings import Area, Label, Line
from calculators.records import typical_years
from tests.calculators.provoking import codes_in, faults, provoke, said
from tests.calculators.room.small_rooms import (
    GREENSBORO,
    PORCH,
    ROOM,
    WALL,
    WINDOW,
    column,
    inputs,
    messages,
    run,
    steady_night,
    surface,
    valid,
)
from thermoserver.display.phrases import Phrases
from thermoserver.display.result import ResultView
from thermoserver.studies.plan import Plan

PLANT = {"heating": {"setpoint": 20}, "cooling": {"setpoint": 25}}
COSTS = {"heating_price": 0.1, "heating_efficiency": 0.8, "cooling_price": 0.3, "currency": "CHF"}
OFFICE_HOURS = {"pattern": "office", "in_use": 21}
BLIND = {"position": "outside", "transmittance": 0.1, "reflectance": 0.5}
COLD_DAY = {"month": 1, "temperature": -10, "wind_speed": 3}
TO_THE_PORCH = {"windows": [], "box.south": {"outside": {"space": "porch"}}, "spaces": [PORCH]}
LISTED = {"box": None, "volume": 50, "surfaces": [surface("front", 12), surface("back", 12), surface("top", 20, 0)]}


@pytest.fixture(scope="module")
def conditioned():
    return run(**PLANT, costs=COSTS, gains=[{"power": 150}], occupied="office", comfort_limit=25.2)


@pytest.fixture(scope="module")
def floating():
    return run(gains=[{"power": 400}])


def test_the_values_are_those_of_the_hours_and_the_months_add_up(conditioned):
    values = conditioned.values
    for plant in ("heating", "cooling"):
        hourly = column(conditioned, "series", plant)
        assert values[f"{plant}_energy"] == approx(hourly.sum() / 1000)
        assert values[f"{plant}_energy"] == approx(20 * values[f"{plant}_energy_per_area"])
        assert values[f"peak_{plant}"] == hourly.max() == hourly[values[f"peak_{plant}_hour"]] > 0
        assert column(conditioned, "monthly", f"{plant}_energy")[1] == approx(hourly[744:1416].sum() / 1000)
        assert column(conditioned, "monthly", f"peak_{plant}")[11] == hourly[-744:].max()
        assert column(conditioned, "peak_days", plant).max() == hourly.max()
    net = dict(zip(*(conditioned.tables["balance"][name] for name in ("term", "energy")), strict=True))
    assert (net["Internal gains"], net["Cooling"]) == approx((150 * 8.76, -values["cooling_energy"]))
    assert sum(net.values()) == approx(0, abs=0.1)


def test_overheating_counts_the_office_s_hours(conditioned):
    days = column(conditioned, "series", "operative_temperature").reshape(365, 24)
    excess = days[np.arange(365) % 7 < 5, 7:18] - 25.2
    assert conditioned.values["hours_above_limit"] == (excess > 0).sum() > 0
    assert conditioned.values["degree_hours_above_limit"] == approx(excess.clip(min=0).sum())
    assert conditioned.values["hours_above_adaptive"] is conditioned.values["tm52"] is None


def test_a_room_without_plant_has_no_design_loads_and_is_judged_by_the_adaptive_limit(floating):
    values = floating.values
    assert (values["heating_energy"], values["peak_cooling"], values["unmet_heating_hours"]) == (0, 0, 0)
    assert values["design_heating_load"] is values["peak_heating_hour"] is values["yearly_cost"] is None
    assert (values["tm52"], values["tm52_criteria_failed"]) == ("overheats", 3)
    assert 0 < values["hours_above_adaptive"] < 8760


def test_the_cost_is_energy_over_efficiency_times_price(conditioned):
    values = conditioned.values
    assert values["yearly_cost"] == approx(values["heating_energy"] / 0.8 * 0.1 + values["cooling_energy"] / 3 * 0.3)
    assert conditioned.labels["yearly_cost"].endswith("CHF")


def test_design_days_come_from_the_climate_s_hours_and_say_so(conditioned):
    air = np.sort(typical_years.named(GREENSBORO).hours.air_temperature)
    table = conditioned.tables["design_days"]
    assert (table["kind"], table["month"]) == (["heating", "cooling"], [1, 7])
    assert table["temperature"] == approx([air[35], air[-36]], abs=0.05)
    assert table["peak_load"] == [conditioned.values[f"design_{plant}_load"] for plant in table["kind"]]
    reasons = {each.input: each.reason for each in conditioned.assumptions}
    assert "0.4th percentile" in reasons["design_days.heating.temperature"]
    assert "sunniest" in reasons["design_days.cooling.0.beam_depth"]


def test_own_days_come_before_the_climate_s_and_the_highest_of_several_counts():
    summer = {
        "month": 7,
        "temperature": 30,
        "daily_range": 10,
        "wind_speed": 3,
        "beam_depth": 0.4,
        "diffuse_depth": 2.2,
    }
    climate = typical_years.named(GREENSBORO).model_dump() | {"design_days": {"heating": COLD_DAY, "cooling": summer}}
    own = {"cooling": [summer, summer | {"month": 10}]}
    result = run(**PLANT, climate=climate, design_days=own)
    table = result.tables["design_days"]
    assert (table["month"], table["temperature"]) == ([1, 7, 10], [-10, 30, 30])
    assert result.values["design_cooling_load"] == table["peak_load"][2] > table["peak_load"][1]  # the lower sun
    assert [(each.input, each.value) for each in result.assumptions if each.input.startswith("design_days")] == [
        ("design_days.heating", "the climate's own")
    ]


def test_a_design_load_by_hand():
    """With fixed coefficients the sky plays no part, and the walls' U-value is 1/(1/20 + 3.1 + 1/8)."""
    fixed = {"construction": WALL, "inside_coefficient": 8, "outside_coefficient": 20}
    changes = {f"box.{side}": fixed for side in ("walls", "roof", "floor")} | {"windows": [], "infiltration": 0}
    heating = {"setpoint": 20, "capacity": 100}
    result = run(changes, climate=steady_night(), heating=heating, design_days={"heating": COLD_DAY})
    assert result.values["design_heating_load"] == approx(85 / 3.275 * 30, rel=2e-3)
    assert result.values["unmet_heating_hours"] == 8760
    found = messages(result)
    assert "8,760 hours, first on 1 January, 00:00 to 01:00" in found["unmet_heating"]
    assert {"assumed_wind", "assumed_sky", "no_outdoor_air"} < found.keys()


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"cooling": {"setpoint": 22, "capacity": 50}}, "unmet_cooling", "above the cooling set-point"),
        ({"gains": [{"power": 3000}]}, "very_hot", "The room reaches"),
        ({"heating": {"setpoint": OFFICE_HOURS | {"otherwise": 18}, "ramp": 2}}, "idle_ramp", "ramp of 2 s"),
        ({"windows": [WINDOW | {"blind": BLIND}]}, "blind_always_closed", "'Window 1' stays closed"),
        (LISTED | {"windows": []}, "missing_floor", "has no floor"),
        ({"box.roof": None}, "assumed_slab", "its ceiling."),
        ({"box.floor.construction.use": "ground"}, "ground_floor_outdoors", "'floor'"),
        ({"windows": [WINDOW | {"offset": 0}, WINDOW | {"offset": 1.9}]}, "overlapping_openings", "'Window 2'"),
        (TO_THE_PORCH | {"spaces.0.box.length": 3}, "shared_side_differs", "7.5 m²"),
        (TO_THE_PORCH | {"box.rotation": 40}, "shared_side_differs", "same rotation"),
    ],
)
def test_warnings(changes, code, words):
    [warning] = (each for each in run(changes).warnings if each.level == "warning")
    assert warning.code == code
    assert words in warning.message
    assert code in ROOM.warning_titles
    assert not [wrong for text in said(ROOM, inputs(changes), calculate=True)[0] if (wrong := faults(text))]


def test_a_peak_well_above_the_design_load_is_a_warning_until_a_capacity_is_chosen():
    def found(plant, code="heating_peak_above_design", **more):
        result = run(**plant, **more)
        return result, next(each for each in result.warnings if each.code == code)

    mild = {"design_days": {"heating": COLD_DAY | {"temperature": 5}}}
    result, warning = found({"heating": {"setpoint": 20}}, **mild)
    count = (column(result, "series", "heating") > result.values["design_heating_load"]).sum()
    assert warning.level == "warning"
    assert f"in {count:,} hours. The year has harder days" in warning.message
    assert found({"heating": {"setpoint": 20, "capacity": 5000}}, **mild)[1].level == "note"
    assert "a Sunday" in found({"heating": {"setpoint": {"weekday": 20, "weekend": 5}}}, **mild)[1].message


def test_a_ramp_cannot_start_from_off():
    assert "give a set-back" in messages(run(heating={"setpoint": OFFICE_HOURS, "ramp": "2 h"}))["idle_ramp"]
    assert "idle_ramp" not in messages(run(heating={"setpoint": OFFICE_HOURS | {"otherwise": 16}, "ramp": "2 h"}))


def test_the_first_page_says_how_plant_and_blinds_are_run():
    blind = BLIND | {"closes_above": 250}
    heating = {"setpoint": OFFICE_HOURS | {"otherwise": 16}, "capacity": 900}
    cooling = {"setpoint": OFFICE_HOURS | {"in_use": 25}}
    tables = run(heating=heating, cooling=cooling, windows=[WINDOW | {"blind": blind}]).illustrated().tables
    assert "Heating has 900 W and is set back to 16 °C." in tables["room"].note
    assert f"Cooling is off in {8760 - 261 * 11:,} hours" in tables["room"].note
    assert "at most 70 % of the people" in tables["room"].note
    assert tables["fabric"].note.startswith("U-values have no correction for fasteners")
    assert tables["openings"].note == "Blinds are closed in sun above 250 W/m²."


def test_a_space_has_a_series_under_any_name():
    result = run(TO_THE_PORCH | {"box.south.outside.space": "air", "spaces.0.name": "air"}, **PLANT)
    assert (
        column(result, "series", "space_air_temperature").min() < 10 < column(result, "series", "air_temperature").min()
    )
    assert result.illustrated().tables["fabric"]["name"][-1] == "air, floor"
    air, spaces = column(result, "series", "space_air_temperature"), result.tables["spaces"]
    assert (spaces["max_air_temperature"][0], spaces["hours_above_limit"][0]) == (air.max(), (air > 26).sum())


def parts(result, kind):
    return [part for drawing in result.illustrated().drawings for part in drawing.parts if isinstance(part, kind)]


def size(area):
    x, y = np.transpose(area.outline)
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


def test_the_drawing_has_each_window_to_scale_with_its_shades():
    shaded = WINDOW | {"overhang": {"depth": 1}, "fins": {"depth": 0.5}}
    result = run(windows=[shaded, WINDOW | {"surface": "north", "width": 1}])
    areas = {area.name: area for area in parts(result, Area)}
    # A parallel projection keeps the ratios of areas within a plane.
    assert size(areas["Window 1"]) / size(areas["south"]) == approx(3 / 12.5)
    assert size(areas["Window 2"]) / size(areas["north"]) == approx(1.5 / 12.5)
    assert size(areas["Overhang of Window 1"]) / size(areas["roof"]) == approx(2 / 20)
    assert size(areas["Fin of Window 1"]) / size(areas["east"]) == approx(0.75 / 10)
    assert [label.text for label in parts(result, Label) if isinstance(label.text, int)] == [1, 2]


def test_north_turns_against_the_box():
    def direction(result, name):
        start, end = next(area for area in parts(result, Area) if area.name == name).outline[:2]
        return np.subtract(end, start) / np.hypot(*np.subtract(end, start))

    # Turned by 90°, the wall called south faces west, and its left end is the northern one.
    result = run({"box.rotation": 90})
    [arrow] = parts(result, Line)
    pointing = np.subtract(*arrow.points[::-1])
    assert pointing / np.hypot(*pointing) == approx(-direction(result, "south"))


def test_listed_surfaces_are_drawn_with_their_areas():
    result = run(LISTED | {"windows.0.surface": "front"})
    assert {area.name: size(area) for area in parts(result, Area)} == approx(
        {"front": 12, "back": 12, "top": 20, "Window 1": 3}
    )
    assert ROOM.caption(valid(LISTED | {"windows": []})) == "Room of 50 m³, Greensboro, North Carolina"


def test_numbers_alone_cost_no_drawing_and_read_no_source():
    with reads.Observation() as observation:
        result = run({"box.walls.construction.source": "Ours"})
        assert not result.drawings
        result.illustrated()
    assert "source" not in str(observation.reads)


@pytest.mark.slow
def test_an_inch_pound_reader_meets_no_si_unit_and_no_code(monkeypatch):
    # The climate's own slips are tested with the walls. Its hours would make each of these ten times slower.
    climate, validate = steady_night(), ROOM.inputs.parse
    monkeypatch.setattr(ROOM, "validate", lambda data: validate({**data, "climate": climate}), raising=False)
    monkeypatch.setattr("tests.calculators.provoking._unnamed", lambda data: data | {"climate": None})
    start = inputs(TO_THE_PORCH | {"windows": [WINDOW | {"surface": "east"}]}, **PLANT, costs=COSTS)
    heard = provoke(ROOM, [start], pairs=20, calculations=6)
    codes = codes_in(ROOM.inputs.json_schema())
    assert len(heard) > 100
    assert not [(wrong, text) for text in heard if (wrong := faults(text, codes))]


def test_a_pitched_roof_on_a_box_takes_the_place_of_its_ceiling():
    box = valid().box
    half = box.length * box.width / 2 / np.cos(np.radians(30))
    pitches = [{"name": f"pitch {a}", "area": half, "tilt": 30, "azimuth": a, "construction": WALL} for a in (0, 180)]
    result = run({"box.roof": None}, surfaces=pitches)
    assert "roof" not in column(result, "surfaces", "name")
    assert "assumed_slab" not in [warning.code for warning in result.illustrated().warnings]
    assert "roof" in column(run({"box.roof": None}, surfaces=pitches[:1]), "surfaces", "name")


def test_overheating_leads_without_cooling_and_no_absent_plant_is_shown(conditioned, floating):
    free, cooled = (ResultView(result.to_dict()) for result in (floating, conditioned))
    assert [figure.name for figure in free.headlines] == ["hours_above_limit", "tm52"]
    assert not {"cooling_energy", "peak_heating"} & {figure.name for figure in free.values}
    assert [figure.name for figure in cooled.headlines[:2]] == ["heating_energy", "cooling_energy"]


def test_a_ramp_is_given_in_seconds_and_read_in_hours():
    for units in ("si", "ip"):
        words = Phrases(ROOM.inputs.json_schema(), units)
        assert [words.cell("heating.ramp", seconds) for seconds in (7200, 1200)] == [("2", "h"), ("0.333333", "h")]


def test_a_space_s_window_has_one_number_in_the_drawing_and_both_tables():
    result = run(TO_THE_PORCH | {"windows": [WINDOW | {"surface": "east"}], "spaces.0.windows": [WINDOW]}).illustrated()
    assert {label.text for label in parts(result, Label) if isinstance(label.text, int)} == {1, 2}
    assert result.tables["openings"]["number"] == result.tables["windows"]["number"] == [1, 2]
    assert result.tables["windows"]["space"] == [None, "porch"]


def test_a_study_without_cooling_gives_no_range_of_it():
    study = Plan.parse({"vary": {"infiltration": [0.3, 0.6]}}).to_study(
        ROOM, inputs(climate=steady_night().model_dump())
    )
    result = study.gather([study.calculate(None, range(2), math.inf, lambda _: no_progress)])
    assert [each["name"] for each in result.ranges] == ["hours_above_limit"]
