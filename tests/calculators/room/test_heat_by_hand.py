"""Heat flows that can be worked out by hand, or by another calculator."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import calculators
from calculators import InputError
from calculators.physics.room.coefficients import carroll_radiances
from calculators.physics.room.setpoints import ramped
from tests.calculators.room.simple_rooms import SIGMA, box, climate, model, side, solid, year

FILMS = 1 / 8 + 1 / 25
WALL = side(2.0)
FABRIC = 94 / (2 + FILMS)
HEATED = {"heating": {"setpoint": 20}}
ADIABATIC = side(solid(0.1, 1), outside="adiabatic")


def air_heat(temperature, pressure=101_325):
    return 1006 * pressure / (287.05 * (temperature + 273.15))


def test_a_steady_loss_is_the_sum_of_fabric_bridges_and_air():
    found = year(
        box=box(side(solid(0.2, 0.1))),
        climate=climate(elevation=1500),
        thermal_bridges=[{"psi": 0.1, "length": 30}],
        infiltration=0.5,
        ventilation=[{"flow": 0.03, "heat_recovery": 0.8}, {"air_changes": 1}],
        gains=[{"power": 100, "radiant_fraction": 0}],
        **HEATED,
    )
    per_flow = air_heat(0, 84_556)  # the standard atmosphere at 1500 m
    assert found.balance["infiltration"] == approx(-20 * per_flow * 30 / 3600, rel=1e-4)
    assert found.balance["ventilation"] == approx(-20 * per_flow * (0.006 + 60 / 3600), rel=1e-4)
    assert found.heating == approx(20 * (FABRIC + 3 + per_flow * (0.006 + 90 / 3600)) - 100, rel=1e-4)
    assert found.operative_temperature == approx(20 - 20 * FABRIC / 94 / 8 / 2)
    by_iso_6946 = 54 / 2.17 + 20 / 2.14 + 20 / 2.21
    assert found.heat_loss_coefficient == approx(by_iso_6946 + 3 + per_flow * (0.006 + 90 / 3600), rel=1e-4)


def test_glass_frames_and_doors_lose_by_their_own_resistances():
    window = {
        "width": 2,
        "height": 2,
        "glazing": {"u_value": 1.2, "shgc": 0.5},
        "frame": {"u_value": 2, "fraction": 0.25},
    }
    films = {"inside_coefficient": 8, "outside_coefficient": 25}
    found = year(
        box=box(WALL), windows=[window | films], doors=[side(0.5, surface="north", width=1, height=2)], **HEATED
    )
    assert found.balance["windows"] == approx(-20 * (3 / (1 / 1.2 - 0.165 + FILMS) + 1 / (0.5 - 0.17 + FILMS)))
    assert found.balance["doors"] == approx(-20 * 2 / (0.5 + FILMS))
    assert found.balance["walls"] == approx(-20 * 48 / (2 + FILMS))
    assert found.windows[0].u_value == approx(0.75 * 1.2 + 0.25 * 2)


@pytest.mark.parametrize(
    ("name", "outside", "roughness", "convection"),
    [
        ("north", "outdoors", "smooth", np.hypot(2, 3.3 * 1.5**0.75)),
        ("roof", "outdoors", "rough", 2 + 1.67 * (np.hypot(2, 3.3 * 1.5**0.89) - 2)),
        ("floor", "sheltered", "rough", 0.8),
    ],
)
def test_an_outer_face_loses_to_the_wind_and_radiates(name, outside, roughness, convection):
    exposed = side(0.1, outside=outside, roughness=roughness, outside_coefficient=None)
    found = year(box=box(ADIABATIC, **{name: exposed}), **HEATED)

    def loss(face):
        return convection * face + 0.9 * SIGMA * ((face + 273.15) ** 4 - 273.15**4)

    face = brentq(lambda face: loss(face) - (20 - face) / (0.1 + 1 / 8), 0, 20)
    assert found.heating == approx((15 if name == "north" else 20) * loss(face), rel=1e-4)


@pytest.mark.parametrize(("name", "area", "factor"), [("roof", 20, 1.520), ("floor", 20, 0.760), ("east", 12, 1.310)])
def test_a_cold_face_draws_by_waltons_convection(name, area, factor):
    cold = side(0, outside={"temperature": 12}, inside_coefficient=None, inside_emissivity=0)
    assert year(box=box(ADIABATIC, **{name: cold}), **HEATED).heating == approx(area * factor * 8 ** (4 / 3), rel=1e-3)


def test_two_black_faces_of_a_cube_exchange_by_their_view_factor():
    """With the other four reradiating, Hottel's factor between opposite faces is (1 + 0.2)/2."""
    radiances = carroll_radiances(np.ones(6), np.ones(6))
    assert 1 / (1 / radiances[0] + 1 / radiances[1]) == approx(4 * SIGMA * 0.6)


@pytest.mark.parametrize("between", [side(0.3), side(solid(0.003, 0.01)), side(solid(0.3, 1, 2400))])
def test_a_space_lies_in_series_behind_a_wall_of_any_weight(between):
    porch = {"name": "porch", "box": box(side(1.0), north="shared") | {"width": 2}, "infiltration": 1}
    found = year(box=box(ADIABATIC, south=between | {"outside": {"space": "porch"}}), spaces=[porch], **HEATED)
    inner, outer = 15 / (0.3 + FILMS), 47 / (1 + FILMS) + air_heat(0) * 30 / 3600
    assert found.heating == approx(20 / (1 / inner + 1 / outer), rel=1e-5)
    assert found.space_temperatures["porch"] == approx(20 * inner / (inner + outer), rel=1e-5)


@pytest.mark.parametrize("resistance", [0.1, 4.0])
def test_a_floor_on_the_ground_loses_as_the_ground_floor_calculator_says(resistance):
    floor = side(resistance, outside="ground", inside_coefficient=1 / 0.17)
    found = year(box=box(ADIABATIC, floor=floor, length=10, width=8), climate=climate(5, yearly=10), **HEATED)
    given = {"construction": floor["construction"], "area": 80, "perimeter": 36, "ground_conductivity": 2}
    u_value = calculators.calculate("ground-floor", given | {"wall_thickness": 0.3}).values["u_value"]
    assert found.surfaces[5].u_value == approx(u_value)
    assert found.heating.mean() == approx(80 * u_value * 15, rel=2e-3)
    # ISO 13370's periodic coefficient, and its lag of a month behind the coldest day, 1 January.
    swing = 2 * np.fft.rfft(found.heating)[1] / 8760
    coefficient = 0.74 * 36 * np.log(3.2 / (0.3 + 2 * (resistance + 0.21)) + 1)
    assert abs(swing) == approx(10 * coefficient * np.sinc(1 / 12) ** 2, rel=0.04)  # monthly steps flatten a wave
    assert 28 < -np.angle(swing) * 365 / (2 * np.pi) < 45


def test_the_ground_under_a_narrow_floor_swings_no_more_than_the_air():
    found = year(box=box(ADIABATIC, floor=side(0.5, outside="ground"), width=0.5), climate=climate(5, yearly=10))
    assert 15 < np.ptp(found.air_temperature) < 20


def test_studs_and_air_gaps_count_as_in_the_u_value_calculator():
    studs = solid(0.14, 0.04, 30) | {"bridge": {"material": solid(0, 0.13, 500)["material"], "fraction": 0.15}}
    construction = {"layers": [solid(0.1, 0.8), {"air_gap": 0.03}, studs, solid(0.0125, 0.25)]}
    wall = {"construction": construction, "inside_coefficient": 1 / 0.13, "outside_coefficient": 25}
    room = model(box=box(ADIABATIC, north=wall | {"outside": "outdoors"}), **HEATED)
    u_value = calculators.calculate("u-value", {"construction": construction}).values["u_value"]
    assert room.year().heating == approx(15 * 20 * u_value, rel=1e-5)
    assert [warning.code for warning in room.warnings] == ["bridged_layers"]
    assert "box.north.construction.layers.1.resistance" in [assumption.input for assumption in room.assumptions]


def test_ventilated_cladding_keeps_the_sun_off():
    clad = side(solid(0.02, 0.13), {"air_gap": 0.03, "ventilated": True}, 2.0, outside_coefficient=None)
    found = year(box=box(ADIABATIC, south=clad | {"outside": "outdoors"}), climate=climate(sun=800), **HEATED)
    assert found.heating == approx(15 * 20 / (0.13 + 2 + 1 / 8), rel=1e-5)


def test_a_refused_construction_is_named_by_its_place():
    metal = solid(0.1, 0.04) | {"bridge": {"material": solid(0, 50)["material"], "fraction": 0.01}}
    with pytest.raises(InputError, match=r"box\.roof\.construction\.layers\.0\.bridge\.material"):
        model(box=box(WALL, roof=side(metal)))
    with pytest.raises(InputError, match=r"box\.north\.construction\.layers: .*too thick"):
        model(box=box(side(solid(200, 0.1))))


@pytest.mark.parametrize(("plant", "outdoors", "sign"), [("heating", 0, 1), ("cooling", 40, -1)])
def test_a_small_plant_leaves_its_hours_unmet(plant, outdoors, sign):
    found = year(box=box(WALL), climate=climate(outdoors), **{plant: {"setpoint": 20, "capacity": 500}})
    assert getattr(found, plant) == approx(500)
    assert found.air_temperature == approx(outdoors + sign * 500 / FABRIC)
    assert getattr(found, f"unmet_{plant}").all()


@pytest.mark.parametrize(
    ("outdoors", "flow", "cooling", "air", "load"),
    [
        (10, 1.0, None, 24, 0),
        (10, 1.0, 26, 24, 0),
        (10, 0.01, None, 10 + 2000 / (FABRIC + 0.01 * air_heat(10)), 0),
        (10, 0.01, 26, 26, 2000 - 16 * (FABRIC + 0.01 * air_heat(10))),
        (10, 1.0, 22, 22, 2000 - 12 * FABRIC),
        (30, 1.0, 26, 26, 2000 + 4 * FABRIC),
        (30, 1.0, None, 30 + 2000 / (FABRIC + air_heat(30)), 0),
    ],
)
def test_a_window_opens_just_enough_and_only_to_cooler_air(outdoors, flow, cooling, air, load):
    found = year(
        box=box(WALL),
        climate=climate(outdoors),
        gains=[{"power": 2000, "radiant_fraction": 0}],
        ventilation=[{"flow": flow, "above": 24}],
        cooling=cooling and {"setpoint": cooling},
    )
    assert found.air_temperature == approx(air)
    assert found.cooling == approx(load)


def test_windows_open_in_the_order_of_their_temperatures_and_never_against_the_heating():
    given = {"box": box(WALL), "gains": [{"power": 2000, "radiant_fraction": 0}]}
    windows = [{"flow": 1, "above": 25}, {"flow": 0.001, "above": 22}]
    assert year(**given, ventilation=windows).air_temperature == approx(25)
    heated = year(**given, ventilation=[{"flow": 1, "above": 15}], **HEATED)
    assert heated.air_temperature == approx(20)
    assert heated.heating == approx(0, abs=1e-6)


def test_a_ramp_spreads_each_rise_from_its_start():
    found = ramped(np.array([10, 10, 18, 18, 18, 12, 20, 10, np.nan, 20.0]), 7200, 2)
    wanted = [[10, 10], [10, 10], [11, 13], [15, 17], [18, 18], [12, 12], [13, 15], [10, 10], [np.nan] * 2, [20, 20]]
    assert found == approx(np.array(wanted), nan_ok=True)  # switching on is no rise
    assert ramped(np.array([10.0, 20]), 0, 2).tolist() == [[10, 10], [20, 20]]


def test_a_very_heavy_tight_room_still_finds_its_periodic_year():
    """Its time constant is six years."""
    vault = side(10.0, solid(2, 2, 2400))
    found = year(box=box(vault), climate=climate(10, yearly=10), gains=[{"power": 100, "radiant_fraction": 0}])
    assert found.air_temperature.mean() == approx(10 + 100 * (11 + FILMS) / 94, abs=0.05)


def test_a_room_whose_heat_cannot_leave_is_refused():
    with pytest.raises(InputError, match="does not settle"):
        year(box=box(ADIABATIC), gains=[{"power": 500}], cooling={"setpoint": 25, "capacity": 100})
    assert year(box=box(ADIABATIC), gains=[{"power": 500}], cooling={"setpoint": 25}).cooling == approx(500, rel=1e-4)


def test_impossible_sinks_of_heat_are_refused_by_name():
    with pytest.raises(InputError, match=r"^gains"):
        year(box=box(WALL), gains=[{"power": -1e6}])
    with pytest.raises(InputError, match=r"^thermal_bridges"):
        year(box=box(side(2.0, solid(0.1, 1))), thermal_bridges=[{"psi": -1, "length": 100}], **HEATED)


def test_a_flow_that_is_measured_at_20_degrees_weighs_as_much_in_any_weather():
    fan = {"ventilation": [{"flow": 0.03, "measured_at": 20}], "design_days": {"heating": {"temperature": -30}}}
    inputs = {"climate": climate(-10), "box": box(WALL), "time_step": 3600} | HEATED | fan
    values, loss = calculators.calculate("room", inputs).values, FABRIC + 0.03 * air_heat(20)
    assert (values["peak_heating"], values["design_heating_load"]) == approx((30 * loss, 50 * loss), rel=1e-4)
