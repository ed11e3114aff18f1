"""Geometry and schedules as plain lists, and every refusal."""

import re

import numpy as np
import pytest
from pytest import approx

from calculators import InputError, paths
from calculators.records import Blind
from calculators.room import schedules
from calculators.room.geometry import USUAL_SLAB
from calculators.room.occupancy import PATTERNS
from tests.calculators.room.small_rooms import BOX, GLAZING, PORCH, ROOM, WALL, WINDOW, steady_night, surface, valid
from tests.calculators.starter import find

OPTICS_ONLY = {"glass": {"solar_transmittance": 0.8, "solar_front_reflectance": 0.08, "solar_back_reflectance": 0.08}}
SEALED = {f"box.{side}.outside": "adiabatic" for side in ("walls", "roof", "floor")} | {
    "windows": [],
    "infiltration": 0,
}
TO_THE_PORCH = {"windows": [], "box.south": {"outside": {"space": "porch"}}, "spaces": [PORCH]}
LISTED = {"box": None, "windows": [], "volume": 50}


def test_a_named_wall_overrides_all_walls_field_by_field_and_keeps_its_name_when_turned():
    changes = {"box.rotation": -30, "box.walls.absorptance": 0.3, "box.east": {"emissivity": 0.5}}
    [room] = valid(changes, finish={"inside_absorptance": 0.2}).zones()
    found = {each.name: each for each in room.surfaces}
    assert {name: (each.area, each.tilt, each.azimuth) for name, each in found.items() if each.tilt == 90} == {
        "north": (12.5, 90, 330),
        "east": (10, 90, 60),
        "south": (12.5 - 3, 90, 150),
        "west": (10, 90, 240),
    }
    assert (found["east"].absorptance, found["east"].emissivity, found["east"].inside_absorptance) == (0.3, 0.5, 0.2)
    assert (found["roof"].tilt, found["floor"].tilt, found["roof"].absorptance) == (0, 180, 0.6)
    assert (room.volume, room.floor_area) == (50, 20)
    assert vars(room.windows[0].place) == {"width": 2, "height": 1.5, "offset": 1.5, "sill": 0.5}


def test_a_door_takes_what_lies_beyond_its_wall_and_a_ground_floor_the_edge_of_the_box():
    door = {"width": 1, "height": 2, "construction": WALL}
    room, porch = valid(TO_THE_PORCH | {"box.floor.outside": "ground"}, doors=[door]).zones()
    assert [(each.name, each.area) for each in room.surfaces if each.space == "porch"] == [
        ("south", 10.5),
        ("Door 1", 2),
    ]
    assert [each.perimeter for each in room.surfaces if each.outside == "ground"] == [18]
    assert (porch.shared, len(porch.surfaces), porch.volume) == (("north",), 5, 25)


@pytest.mark.parametrize(
    ("frame", "area", "u_value"),
    [
        ({"fraction": 0.25, "u_value": 2}, 0.75, 2),
        # The mitred sill is a trapezium of (2 + 1.8)/2 × 0.1.
        ({"width": 0.1, "u_value": 2, "bottom": {"u_value": 3}}, 3 - 1.8 * 1.3, 2 + 0.19 / 0.66),
    ],
)
def test_frames_are_those_of_the_window_calculator(frame, area, u_value):
    [window] = valid({"windows.0.frame": frame}).zones()[0].windows
    assert (window.frame_area, window.frame_u_value) == approx((area, u_value))


def test_a_box_with_one_window_needs_eight_entries():
    box = {"length": 5, "width": 4, "height": 2.7, "walls": {"construction": "Insulated cavity wall"}}
    window = {"width": 2, "height": 1.2, "glazing": "Double glazing, uncoated"}
    [room] = ROOM.validate({"climate": "Miami, Florida", "box": box, "windows": [window]}, find).zones()
    assert [each.name for each in room.surfaces if each.construction is USUAL_SLAB and each.outside == "adiabatic"] == [
        "roof",
        "floor",
    ]


def test_a_library_s_blind_can_be_given_its_threshold_and_is_stored_as_before_without_one():
    blind = {"based_on": "Outside screen, dark", "set": {"closes_above": "250 W/m²"}}
    given = {"climate": steady_night(), "box": BOX, "windows": [WINDOW | {"blind": blind}]}
    assert ROOM.validate(given, find).windows[0].blind.closes_above == 250
    stored = {"position": "inside", "transmittance": 0.2, "reflectance": 0.5}
    assert Blind.parse(stored).model_dump() == stored


def test_the_year_begins_on_a_monday_at_midnight():
    power = valid(gains=[{"power": {"weekday": list(range(24)), "weekend": "1 kW"}}]).gains[0].power
    days = schedules.year(power).reshape(365, 24)
    assert days[[0, 4, 7, 364]].tolist() == [list(range(24))] * 4
    assert (days[[5, 6, 12, 363]] == 1000).all()
    assert schedules.year(list(range(24))).tolist() == list(range(24)) * 365
    # 21 July is a Saturday, so a design day takes the Friday before it.
    assert schedules.weekday(list(range(8760)), day=201)[0] == 200 * 24


def test_a_pattern_shares_out_gains_and_switches_the_rest():
    def office(**figures):
        return {"pattern": "office", **figures}

    room = valid(
        gains=[{"power": office(in_use=1100, otherwise=100)}],
        ventilation=[{"flow": office(in_use="100 cfm")}],
        heating={"setpoint": office(in_use=21, otherwise=16)},
        cooling={"setpoint": office(in_use=25)},
        occupied="office",
    )
    hours = [6, 7, 10, 18, 5 * 24 + 10]
    assert schedules.year(room.gains[0].power)[hours] == approx([100, 300, 800, 100, 100])
    assert schedules.year(room.ventilation[0].flow)[hours] == approx([0, 0.0471947, 0.0471947, 0, 0], rel=1e-5)
    assert schedules.year(room.heating.setpoint)[hours].tolist() == [16, 21, 21, 16, 16]
    assert np.isnan(schedules.year(room.cooling.setpoint)[hours]).tolist() == [True, False, False, True, True]
    assert np.count_nonzero(schedules.year(room.occupied)) == 261 * 11
    assert {(len(each.weekday), len(each.weekend)) for each in PATTERNS.values()} == {(24, 24)}


@pytest.mark.parametrize("setpoint", [None, [None] * 24, {"weekday": [None] * 24, "weekend": None}])
def test_a_null_set_point_is_off_also_after_it_was_stored(setpoint):
    room = valid(climate=steady_night(), heating={"setpoint": 20}, cooling={"setpoint": setpoint})
    assert room.plants == ROOM.validate(room.model_dump(mode="json")).plants == ["heating"]


def crossed(heating, cooling=24):
    return {"heating": {"setpoint": heating}, "cooling": {"setpoint": cooling}}


REFUSALS = [
    ({"climate": steady_night().model_dump() | {"hours": None}}, "climate", "only monthly means"),
    ({"infiltration": [1] * 23}, "infiltration", "24 values.*8,760.*not 23"),
    ({"gains": [{"power": [1] * 8784}]}, "gains.0.power", "not 8,784"),
    ({"occupied": {"weekday": [1] * 8760, "weekend": 0}}, "occupied.weekday", "24 values"),
    ({"infiltration": {"weekday": 1}}, "infiltration.weekend", "required"),
    ({"infiltration": [None] * 24}, "infiltration.0", "Must be a number"),
    ({"gains": [{"power": {"pattern": "office"}}]}, "gains.0.power.in_use", "required"),
    ({"occupied": "ofice"}, "occupied.pattern", "'office'"),
    (crossed(25), "heating.setpoint", "25 °C in every hour, above the cooling set-point of 24 °C"),
    (crossed([20] * 7 + [25] * 17), "heating.setpoint", r"from 07:00 to 08:00 \(hour 7\)"),
    (crossed({"weekday": 20, "weekend": 25}), "heating.setpoint", r"on 6 January, 00:00 to 01:00 \(hour 120\)"),
    (crossed(20, [24] * 8759 + [19]), "heating.setpoint", r"31 December, 23:00 to 24:00 \(hour 8759\)"),
    ({"windows.0.width": 5.1}, "windows.0.width", "width of 'south' is only 5 m"),
    ({"windows.0.sill": 1.1}, "windows.0.sill", "reaches to 2.6 m.*'south'"),
    ({"windows": [WINDOW] * 5}, "windows.4", "openings in 'south' take 15 m².*only 12.5 m²"),
    ({"doors": [{"width": 4, "height": 2.5, "construction": WALL}]}, "doors.0", "'south'"),
    ({"surfaces": [surface("bay", 2)], "windows.0.surface": "bay"}, "windows.0", "'bay'"),
    ({"box.south": {"outside": "sheltered"}}, "windows.0.surface", "'south' does not face outdoors"),
    ({"windows.0.surface": "suoth"}, "windows.0.surface", "Did you mean 'south'"),
    ({"surfaces": [surface("roof")]}, "surfaces.0.name", "already called 'roof'"),
    ({"surfaces": [surface("a"), surface("a")]}, "surfaces.1.name", "already called 'a'"),
    (TO_THE_PORCH | {"spaces": []}, "box.south.outside.space", "No space is called 'porch'"),
    (TO_THE_PORCH | {"spaces": [PORCH] * 2}, "spaces.1.name", "already called 'porch'"),
    ({"spaces": [PORCH]}, "spaces.0.name", "No surface of the room faces 'porch'"),
    (TO_THE_PORCH | {"spaces.0.windows": [WINDOW | {"surface": "north"}]}, "spaces.0.windows.0.surface", "'north'"),
    ({"windows.0.glazing": {"panes": [OPTICS_ONLY]}}, "windows.0.glazing", "thickness"),
    ({"windows.0.glazing": GLAZING | {"u_value": 6.1}}, "windows.0.glazing.u_value", "no resistance.*6.06"),
    ({"windows.0.frame": {"u_value": 5.9, "fraction": 0.2}}, "windows.0.frame.u_value", "no resistance.*5.88"),
    ({"windows.0.frame": {"u_value": 2, "width": 0.8}}, "windows.0.frame", "leaves no glass"),
    (
        {"windows.0.blind": {"position": "inside", "transmittance": 0.6, "reflectance": 0.5}},
        "windows.0.blind.reflectance",
        "more than all the light",
    ),
    (LISTED | {"surfaces": [surface("a"), surface("b", 20), surface("c")]}, "surfaces.1.area", "'b'.*cannot enclose"),
    (SEALED, "box", "no path"),
    (SEALED | {"ventilation": [{"flow": 1, "heat_recovery": 1}], "cooling": {"setpoint": None}}, "box", "no path"),
    (LISTED | {"surfaces": [surface(str(n)) for n in range(201)]}, "surfaces", "201 surfaces.*200"),
    ({"box": None}, "box", "required"),
    (LISTED | {"volume": None, "surfaces": [surface(name) for name in "abc"]}, "volume", "required"),
    ({"box.walls": None}, "box.walls.construction", "north wall has no construction"),
    ({"box.floor": {"outside": "ground"}}, "box.floor.construction", "required"),
    (LISTED | {"surfaces": [surface("slab", outside="ground")]}, "surfaces.0.perimeter", "required"),
    ({"surfaces": [surface("bay", azimuth=None)]}, "surfaces.0.azimuth", "required"),
    ({"ventilation": [{"flow": 1, "air_changes": 1}]}, "ventilation.0", "exactly one"),
    ({"time_step": 700}, "time_step", "divide the hour"),
    ({"heating": {"setpoint": 20}, "costs": {"cooling_price": 1}}, "costs.heating_price", "required"),
]


@pytest.mark.parametrize(("changes", "field", "words"), REFUSALS, ids=[each[1] for each in REFUSALS])
def test_refusals(changes, field, words):
    with pytest.raises(InputError) as refusal:
        valid(changes)
    first = refusal.value.problems[0]
    assert first.field == field
    assert re.search(words, first.message), first.message


@pytest.mark.parametrize(
    "changes",
    [
        crossed(24),
        crossed([25] * 12 + [None] * 12, [None] * 12 + [20] * 12),
        SEALED | {"cooling": {"setpoint": 24}},
        SEALED | {"thermal_bridges": [{"psi": 0.1, "length": 3}]},
        {"windows.0.width": "16.4042 ft", "windows.0.height": "8.2021 ft"},
        LISTED | {"surfaces": [surface(str(n)) for n in range(200)]},
        {"occupied": [True] * 8 + [False] * 16},
    ],
)
def test_what_lies_just_within_the_limits_is_accepted(changes):
    assert valid(changes).zones()[0].volume == 50


def test_a_layer_is_named_by_its_wall():
    with pytest.raises(InputError) as refusal:
        valid({"box.roof.construction.layers.1.thickness": -1})
    [problem] = refusal.value.problems
    assert paths.long_label(ROOM.inputs.json_schema(), problem.field) == "Roof or ceiling layer 2, thickness"
