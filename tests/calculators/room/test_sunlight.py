"""Shades, blinds and the sun indoors."""

import numpy as np
import pytest
from pytest import approx

import calculators
from calculators.physics.glazing import hemisphere
from calculators.physics.room.building import Shades
from calculators.physics.room.light_kernels import lit_shares
from calculators.physics.room.slabs import slabs_of
from calculators.physics.room.sunlight import absorbed_sunlight
from calculators.physics.room.window_light import window_light
from calculators.physics.sun.position import Site, sun_position
from tests.calculators.room.simple_rooms import box, climate, model, side, solid, year

_PANE = {"solar_transmittance": 0.834, "solar_front_reflectance": 0.075, "solar_back_reflectance": 0.075}
_PANE |= {"thickness": 0.003, "conductivity": 1, "front_emissivity": 0.84, "back_emissivity": 0.84}
DOUBLE = {"panes": [{"glass": _PANE}] * 2, "gaps": [{"width": 0.012}]}
WALL = side(2.0, solid(0.1, 1), inside_coefficient=None, outside_coefficient=None)
SUNNY = {"climate": climate(5, 5, 10, sun=600), "heating": {"setpoint": 20}, "cooling": {"setpoint": 26}}


def room(rotation=0, **window):
    return SUNNY | {
        "box": box(WALL, rotation=rotation),
        "windows": [{"width": 3, "height": 2, "glazing": DOUBLE} | window],
    }


def absorbed(**inputs):
    made = model(**inputs)
    return made, absorbed_sunlight(made.building, slabs_of(made.building, 3600), made.weather.sky)


def of_window(made):
    return window_light(made.building.windows[0], made.weather.sky)


def cast(width, height, shades, ray):
    """The lit share of a grid of points, each of whose rays is tested against the three rectangles."""
    x, y = np.meshgrid(*((np.arange(300) + 0.5) / 300 * size for size in (width, height)))
    top = height + shades.overhang_gap
    far = (top - y) / ray[1]
    at = x + far * ray[0]
    hit = (far > 0) & (far * ray[2] < shades.overhang_depth) & (at > -shades.left) & (at < width + shades.right)
    for plane in (-shades.fin_gap, width + shades.fin_gap):
        far = (plane - x) / ray[0]
        at = y + far * ray[1]
        hit |= (far > 0) & (far * ray[2] < shades.fin_depth) & (at > 0) & (at < top)
    return 1 - hit.mean()


def test_shadows_agree_with_cast_rays():
    random = np.random.default_rng(1)
    for _ in range(60):
        (width, height), ray = random.uniform(0.5, 3, 2), random.normal(size=3)
        ray[2] = abs(ray[2])
        shades = Shades(*random.uniform(0, 1.5, 6) * (random.random(6) < 0.7))
        found = lit_shares(width, height, np.array(shades), ray[:, None].copy())
        assert found[0] == approx(cast(width, height, shades, ray), abs=0.01)


def test_an_endless_overhang_hides_the_sky_by_its_view_factor():
    given = room(surface="north", overhang={"depth": 1.5, "left": 2000, "right": 2000})
    made = model(**given, sky_model="isotropic", ground_reflectance=0)
    plane = made.weather.sky.on_plane(90, 0)
    hidden = (2 + 1.5 - np.hypot(2, 1.5)) / (2 * 2)  # by crossed strings
    assert of_window(made).incident[plane.beam == 0] == approx(
        plane.sky[plane.beam == 0] * (1 - hidden / 0.5), rel=2e-3
    )


def test_the_quick_sun_is_where_the_exact_one_is():
    for site in (Site(40, -105, -7, 1650), Site(-34, 151, 10), Site(78, 15, 1)):
        exact, quick = sun_position(site), sun_position(site, quick=True)
        assert quick.zenith == approx(exact.zenith, abs=0.02)
        assert np.abs(np.sin(np.radians(quick.azimuth - exact.azimuth)) * np.sin(np.radians(exact.zenith))).max() < 4e-4


def test_a_window_transmits_what_the_glazing_calculator_says():
    given = {"climate": SUNNY["climate"], "sky_model": "isotropic"}
    theirs = calculators.calculate("glazing", DOUBLE | given | {"azimuth": 250})
    found = year(**room(70) | given).windows[0]
    assert found.transmitted_solar == approx(theirs.values["transmitted_solar"], rel=1e-3)
    assert found.incident_solar == approx(theirs.values["incident_solar"], rel=1e-3)
    assert found.u_value == approx(theirs.values["en673_u_value"], rel=0.02)


def test_the_beam_strikes_the_sides_that_it_points_to():
    _, light = absorbed(**room(sill=1), finish={"inside_absorptance": 1})
    north, east, south, west, roof, floor = light.at_faces[:6, 1]  # the south wall gets diffuse light alone
    morning, noon, evening = 24 * 354 + 9, 24 * 171 + 11, 24 * 354 + 14
    assert roof == approx(south)
    assert floor[noon] > 1.5 * south[noon]
    assert [north[noon], east[noon]] == approx([south[noon]] * 2)
    assert min(west[morning], north[morning]) > 2 * south[morning] == approx(2 * east[morning])
    assert min(east[evening], north[evening]) > 2 * south[evening] == approx(2 * west[evening])


def test_without_a_box_the_beam_falls_on_the_floor():
    places = {"south": (90, 180), "north": (90, 0), "roof": (0, 0), "floor": (180, 0)}
    surfaces = [WALL | {"name": name, "area": 20, "tilt": t, "azimuth": a} for name, (t, a) in places.items()]
    made, light = absorbed(**room() | {"box": None}, surfaces=surfaces, volume=60, finish={"inside_absorptance": 1})
    south, north, roof, floor = light.at_faces[:4, 1]
    assert north == approx(south)
    assert 20 * (floor - roof) == approx(6 * of_window(made).beam)


def test_a_turned_box_is_the_same_room():
    shaded = {"offset": 0.2, "overhang": {"depth": 1, "left": 1}, "fins": {"depth": 0.4}}
    turned = room(90, surface="east", **shaded)
    turned["box"] |= {"length": 4, "width": 5}
    assert year(**turned).cooling == approx(year(**room(**shaded)).cooling, abs=1e-6)


@pytest.mark.parametrize(("latitude", "sunny", "shady"), [(35, "south", "north"), (-35, "north", "south")])
def test_the_window_towards_the_equator_is_the_sunny_one(latitude, sunny, shady):
    site = {"climate": climate(10, sun=500, latitude=latitude)}
    towards, away = (year(**room(surface=wall) | site).transmitted_solar.sum() for wall in (sunny, shady))
    assert towards > 2 * away


@pytest.mark.parametrize("position", ["outside", "inside"])
def test_a_blind_closes_in_strong_sun_and_passes_its_share(position):
    blind = {"position": position, "transmittance": 0.2, "reflectance": 0.5, "closes_above": 300}
    (made, light), (_, bare) = absorbed(**room(blind=blind)), absorbed(**room())
    closed, glazing = made.weather.sky.on_plane(90, 180).total > 300, made.building.windows[0].glazing
    assert 0 < closed.sum() < 4000
    assert light.check.passed
    assert light.transmitted[0, ~closed] == approx(bare.transmitted[0, ~closed])
    assert not of_window(made).beam[closed].any()

    diffuse = calculators.calculate("glazing", DOUBLE).values
    bounces = 1 / (1 - 0.5 * diffuse["diffuse_reflectance"])
    if position == "outside":
        wanted = 6 * of_window(made).incident * 0.2 * bounces * diffuse["diffuse_transmittance"]
        assert not light.by_blinds.any()
    else:
        wanted = bare.transmitted[0] * 0.2 * bounces
        on_blind = 0.3 / 0.2 * wanted[closed].sum()
        assert on_blind < light.by_blinds.sum() < 1.03 * on_blind  # it takes a little of the room's light too
    assert light.transmitted[0, closed] == approx(wanted[closed])
    assert hemisphere.exact(glazing.from_outside[0]) == approx(diffuse["diffuse_transmittance"])


@pytest.mark.parametrize("position", ["outside", "inside"])
def test_a_blind_that_passes_everything_lets_as_much_out_as_none(position):
    _, light = absorbed(**room(blind={"position": position, "transmittance": 1, "reflectance": 0}))
    open_blind, closed_blind = light.windows[0].from_inside.T
    assert closed_blind == approx(open_blind)
